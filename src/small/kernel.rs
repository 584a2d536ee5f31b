//! Kernels, and what is a kernel in disguise: transforms and relations.

use super::arithmetic::{Grid, Num, Scratch};
use super::basis::Basis;
use super::echelon::{Echelon, Goal, Side};
use super::hermite::hnf;
use super::independence::has_independent_rows;
use super::split::Split;
use std::iter::once;

/// The Hermite basis of `{p : p A = 0}`.
pub fn kernel<'a>(s: &'a Scratch, a: &Grid<'a>) -> Grid<'a> {
    if has_independent_rows(s, a) {
        return Grid::zeros(s, 0, a.rows());
    }
    kernel_of(s, a.rows(), a.cols(), |i, j| a[(i, j)])
}

/// The Hermite basis of `{p : p F ∈ L(M)}`. The core of the Hermite form of `M` can stand for it.
pub fn relations<'a>(s: &'a Scratch, m: &Grid<'a>, f: &Grid<'a>) -> Grid<'a> {
    /// With so few rows of `M`, a second gcd costs more than the core saves.
    const FEW_ROWS: usize = 4;
    if m.rows() <= FEW_ROWS || m.rows() < m.cols() {
        return relations_by_kernel(s, m, f);
    }
    let h = hnf(s, m);
    let split = Split::of(s, &h);
    if split.units == m.cols() {
        return Grid::identity(s, f.rows());
    }
    relations_by_kernel(s, &split.core(s, &h), &split.project(s, &h, f))
}

/// They are the first columns of the kernel of `F` above `M`.
fn relations_by_kernel<'a>(s: &'a Scratch, m: &Grid<'a>, f: &Grid<'a>) -> Grid<'a> {
    let n = f.rows();
    let stacked = |i: usize, j: usize| if i < n { f[(i, j)] } else { m[(i - n, j)] };
    let kernel = kernel_of(s, n + m.rows(), f.cols(), stacked);
    kernel.block(s, 0..kernel.leading_rows(n), 0..n)
}

/// The Hermite basis of the integer vectors in the rational span of the rows. With `T` a basis of the
/// columns of some independent rows `R` that span it, the rows of `T⁻ᵀ R` are saturated.
pub fn saturation<'a>(s: &'a Scratch, a: &Grid<'a>) -> Grid<'a> {
    let transposed = a.transposed(s);
    // A multiple of 2^64 defeats the first proof, and the second mostly takes one group of primes.
    let rank = || Echelon::of(s, transposed.transposed(s), a.cols(), Goal::Ratios).rank();
    if has_independent_rows(s, &transposed) || (a.rows() >= a.cols() && rank() == a.cols()) {
        return Grid::identity(s, a.cols());
    }
    let h = hnf(s, &transposed);
    // The pivot columns of `h` are `T`, and name the rows `R`.
    let pivots =
        s.collect(h.rows(), |k| h.row(k).iter().take_while(|entry| entry.is_zero()).count());
    let mut saturated = Grid::zeros(s, h.rows(), a.cols());
    for (k, &pivot) in pivots.iter().enumerate() {
        let divisor = s.divisor(h[(k, pivot)]);
        for j in 0..a.cols() {
            let earlier = (0..k).map(|t| (-h[(t, pivot)], saturated[(t, j)]));
            saturated[(k, j)] =
                s.sum_over(once((a[(pivot, j)], Num::ONE)).chain(earlier), &divisor);
        }
    }
    if h.rows() == 0 { saturated } else { hnf(s, &saturated) }
}

/// The nonzero rows of the Hermite form `H`, and the `U` for which `[H U]` is the Hermite form of
/// `[A I]`. That is also the kernel of `-I` above `A`, which is cheaper for a tall matrix.
pub fn hnf_transform<'a>(s: &'a Scratch, a: &Grid<'a>) -> (Grid<'a>, Grid<'a>) {
    let (rows, cols) = (a.rows(), a.cols());
    let unit = |i: usize, j: usize| Num::from(i32::from(i == j));
    let both = if rows > cols {
        kernel_of(
            s,
            cols + rows,
            cols,
            |i, j| if i < cols { -unit(i, j) } else { a[(i - cols, j)] },
        )
    } else {
        hnf(s, &a.beside(s, rows, rows, unit))
    };
    (both.block(s, 0..both.leading_rows(cols), 0..cols), both.block(s, 0..rows, cols..cols + rows))
}

#[inline]
fn kernel_of<'a>(
    s: &'a Scratch,
    rows: usize,
    cols: usize,
    entry: impl Fn(usize, usize) -> Num<'a>,
) -> Grid<'a> {
    kernel_of_reversed(s, Grid::from_fn(s, cols, rows, |j, k| entry(rows - 1 - k, j)))
}

/// The columns of `vectors` are the rows of `A`, last first. A row is free if it is a rational
/// combination of later ones. The free coordinates of a kernel vector determine the others, and
/// must make them integers.
fn kernel_of_reversed<'a>(s: &'a Scratch, vectors: Grid<'a>) -> Grid<'a> {
    let n = vectors.cols();
    let echelon = Echelon::of(s, vectors, n, Goal::Ratios);
    let free = echelon.others.len();
    let mut h = Grid::zeros(s, free, n);
    if free == 0 {
        return h;
    }
    let basis = integral_combinations(s, &echelon);
    basis.spread(&mut h, |i| n - 1 - echelon.others[free - 1 - i]);
    let products = echelon.multiplied(s, &basis, Side::ReversedRows);
    for (k, &pivot) in echelon.pivots.iter().enumerate() {
        products.row(k).iter().enumerate().for_each(|(i, &entry)| h[(i, n - 1 - pivot)] = -entry);
    }
    h
}

/// The basis of the free coordinates that make the others integers, taking those one at a time.
fn integral_combinations<'a>(s: &'a Scratch, echelon: &Echelon<'a>) -> Basis<'a> {
    let (free, denominator) = (echelon.others.len(), echelon.determinant.abs());
    // `rest` is the denominator over the determinant of the basis so far.
    let (mut basis, mut rest) = (Basis::identity(s, free), denominator);
    for k in 0..echelon.rank() {
        if rest.is_one() {
            break;
        }
        let mut condition = s.collect(free, |i| echelon.value(s, k, free - 1 - i));
        if !basis.heavy.is_empty() {
            let (index, products) =
                (s.divisor(s.quotient(denominator, rest)), s.filled(free, Num::ZERO));
            basis.times_column(s, condition, &index, |i, product| products[i] = product);
            condition = products;
        }
        let (step, smaller) = Basis::of_congruence(s, condition, rest);
        (basis, rest) = (step.times(s, basis, denominator), smaller);
    }
    basis
}
