//! Smith forms, transforms and massagers, by way of the core of a Hermite form.

use super::arithmetic::{Grid, Num, Scratch};
use super::basis::Basis;
use super::conditioning::{Conditioned, condition};
use super::hermite::{
    by_gcd_steps, from_solution, hnf, hnf_from_echelon, probe, probed_echelon, with_determinant,
};
use super::kernel::hnf_transform;
use super::modular::basis_modulo;
use super::split::Split;
use std::iter::once;

/// A larger core is first reduced modulo the product of its factors but the last.
const SMALL_CORE: usize = 4;

/// The last of `count` factors are given, and the others are 1.
fn after_ones<'a>(s: &'a Scratch, count: usize, last: &Grid<'a>) -> Grid<'a> {
    let ones = count - last.cols();
    Grid::from_fn(s, 1, count, |_, k| k.checked_sub(ones).map_or(Num::ONE, |k| last[(0, k)]))
}

fn diagonal<'a>(s: &'a Scratch, h: &Grid<'a>) -> Grid<'a> {
    Grid::from_fn(s, 1, h.rows(), |_, j| h[(j, j)])
}

/// The product of the first `count` pivots.
fn pivot_product<'a>(s: &'a Scratch, h: &Grid<'a>, count: usize) -> Num<'a> {
    (0..count).fold(Num::ONE, |product, j| s.product(product, h[(j, j)]))
}

/// Whether each pivot of a square Hermite basis divides its row and the next pivot.
fn has_smith_diagonal<'a>(s: &'a Scratch, h: &Grid<'a>) -> bool {
    (1..h.rows()).all(|next| {
        let is_multiple = |&entry: &Num<'a>| s.remainder(entry, h[(next - 1, next - 1)]).is_zero();
        h.row(next - 1)[next..].iter().all(is_multiple) && is_multiple(&h[(next, next)])
    })
}

/// The nonzero invariant factors, as one row.
pub fn smith<'a>(s: &'a Scratch, a: &Grid<'a>) -> Grid<'a> {
    let n = a.cols();
    if a.rows() < n {
        return smith(s, &a.transposed(s));
    } else if let Some(h) = by_gcd_steps(s, a) {
        return of_hermite_form(s, &h);
    }
    let echelon = probed_echelon(s, a);
    if echelon.rank() < a.rows() {
        return of_hermite_form(s, &hnf_from_echelon(s, a, &echelon));
    }
    let solution = (0..n).rev().map(|i| echelon.value(s, i, 0));
    of_nonsingular(s, a, echelon.determinant.abs(), solution)
}

/// Each entry of a solution `adj(A) b` is a multiple of the product of all factors but the last.
fn of_nonsingular<'a>(
    s: &'a Scratch,
    a: &Grid<'a>,
    determinant: Num<'a>,
    solution: impl Iterator<Item = Num<'a>>,
) -> Grid<'a> {
    let (n, modulus) = (a.cols(), s.content(solution, determinant));
    let mut factors = if modulus.is_one() {
        Grid::from_fn(s, 1, n, |_, _| Num::ONE)
    } else {
        let basis = if modulus.limbs() == 1 {
            basis_modulo(s, a, s.filled(n, modulus))
        } else {
            // The other primes divide the last factor only, and stay out of the elimination.
            let part = s.part_made_of(determinant, modulus);
            with_determinant(s, a, part, s.quotient(part, modulus))
        };
        let rows = Grid::from_fn(s, basis.heavy.len(), basis.heavy.len(), |i, h| {
            basis.entries[(basis.heavy[i], h)]
        });
        after_ones(s, n, &of_triangular(s, &rows))
    };
    let earlier = factors.entries()[..n - 1]
        .iter()
        .fold(Num::ONE, |product, &factor| s.product(product, factor));
    factors[(0, n - 1)] = s.quotient(determinant, earlier);
    factors
}

fn of_hermite_form<'a>(s: &'a Scratch, h: &Grid<'a>) -> Grid<'a> {
    let core = Split::of(s, h).core(s, h);
    let n = core.rows();
    let factors = if n > 0 && n < core.cols() {
        smith(s, &core)
    } else if n > SMALL_CORE {
        let determinant = pivot_product(s, &core, n);
        let solution = adjugate_times(s, &core, determinant, probe);
        of_nonsingular(s, &core, determinant, solution.entries().iter().copied())
    } else {
        of_triangular(s, &core)
    };
    after_ones(s, h.rows(), &factors)
}

/// The column `adj(C) b`, for a triangular `C` with this determinant.
fn adjugate_times<'a>(
    s: &'a Scratch,
    c: &Grid<'a>,
    determinant: Num<'a>,
    b: impl Fn(usize) -> Num<'a>,
) -> Grid<'a> {
    let (n, mut x) = (c.rows(), Grid::zeros(s, c.rows(), 1));
    for i in (0..n).rev() {
        let known = (i + 1..n).map(|t| (-c[(i, t)], x[(t, 0)]));
        x[(i, 0)] = s.sum_over(once((determinant, b(i))).chain(known), &s.divisor(c[(i, i)]));
    }
    x
}

/// For a square Hermite basis, or one without rows.
fn of_triangular<'a>(s: &'a Scratch, h: &Grid<'a>) -> Grid<'a> {
    if has_smith_diagonal(s, h) {
        return diagonal(s, h);
    }
    // Primes that divide only the last pivot divide only the last factor.
    let (n, leading) = (h.rows(), pivot_product(s, h, h.rows() - 1));
    let determinant = s.product(leading, h[(n - 1, n - 1)]);
    if n == 2 {
        let first = s.content([h[(0, 1)], h[(1, 1)]], leading);
        return Grid::from_fn(
            s,
            1,
            2,
            |_, j| if j == 0 { first } else { s.quotient(determinant, first) },
        );
    }
    let modulus = s.part_made_of(determinant, leading);
    let mut factors = condition(s, h, modulus).factors;
    factors[(0, n - 1)] = s.product(factors[(0, n - 1)], s.quotient(determinant, modulus));
    factors
}

/// The nonzero invariant factors, as one row, and `U` and `V`.
pub fn smith_transform<'a>(s: &'a Scratch, a: &Grid<'a>) -> [Grid<'a>; 3] {
    let (rows, cols) = (a.rows(), a.cols());
    if rows < cols {
        let [factors, u, v] = smith_transform(s, &a.transposed(s));
        return [factors, v.transposed(s), u.transposed(s)];
    }
    let (h, outer_u) = hnf_transform(s, a);
    let split = Split::of(s, &h);
    let (matrix, units, rank) = (split.core(s, &h), split.units, h.rows());
    let [inner_factors, inner_u, inner_v] = if rank == units {
        [Grid::zeros(s, 1, 0), Grid::zeros(s, 0, 0), Grid::identity(s, cols - units)]
    } else if rank == cols {
        triangular_transform(s, matrix)
    } else {
        smith_transform(s, &matrix)
    };
    let core_rows = &split.rows[units..];
    let u = Grid::from_fn(s, rows, rows, |i, j| match i.checked_sub(units) {
        None => outer_u[(split.rows[i], j)],
        Some(k) if i < rank => {
            s.sum(inner_u.row(k).iter().zip(core_rows).map(|(&x, &row)| (x, outer_u[(row, j)])))
        }
        Some(_) => outer_u[(i, j)],
    });
    let of_core = split.extend(s, &h, &inner_v);
    let v = Grid::from_fn(s, cols, cols, |i, j| match j.checked_sub(units) {
        None => i32::from(i == split.cols[j]).into(),
        Some(k) => of_core[(i, k)],
    });
    [after_ones(s, rank, &inner_factors), u, v]
}

/// The invariant factors above 1, and those columns of `V` modulo them, unless columns are dependent.
pub fn massager<'a>(s: &'a Scratch, a: &Grid<'a>) -> Option<[Grid<'a>; 2]> {
    let (h, n) = (hnf(s, a), a.cols());
    let split = (h.rows() == n).then(|| Split::of(s, &h))?;
    let [factors, _, v] = triangular_transform(s, split.core(s, &h));
    let kept =
        factors.entries().iter().take_while(|factor| factor.is_one()).count()..factors.cols();
    let factors = factors.block(s, 0..1, kept.clone());
    let v = split.extend(s, &h, &v.block(s, 0..v.rows(), kept));
    let f = Grid::from_fn(s, n, v.cols(), |i, j| s.div_mod(v[(i, j)], factors[(0, j)]).1);
    Some([factors, f])
}

/// For a square Hermite basis `C`. After a few column additions `D`, the Hermite form `H = U C D`
/// has the Smith form `S` as its diagonal. Then `S⁻¹ H` is unit triangular, and `V = D H⁻¹ S`.
fn triangular_transform<'a>(s: &'a Scratch, c: Grid<'a>) -> [Grid<'a>; 3] {
    let n = c.rows();
    if has_smith_diagonal(s, &c) {
        return [diagonal(s, &c), Grid::identity(s, n), clearing_matrix(s, &c)];
    }
    // The additions are chosen for the primes that have been seen before the last pivot. They can
    // bring another prime there, which the next round includes.
    let (determinant, mut suspects) = (pivot_product(s, &c, n), pivot_product(s, &c, n - 1));
    let x = adjugate_times(s, &c, determinant, |i| i32::from(i + 1 == n).into());
    loop {
        let Conditioned { additions, .. } = condition(s, &c, s.part_made_of(determinant, suspects));
        let inverse = clearing_matrix(s, &additions.transposed(s)).transposed(s);
        let solution = inverse.times(s, &x);
        let h =
            from_solution(s, solution.entries(), determinant, || c.times(s, &additions)).to_grid(s);
        if has_smith_diagonal(s, &h) {
            let mut u = h.times(s, &inverse);
            Basis { heavy: s.collect(n, |j| j), entries: c }.express(s, &mut u);
            return [diagonal(s, &h), u, additions.times(s, &clearing_matrix(s, &h))];
        }
        suspects = s.product(suspects, pivot_product(s, &h, n - 1));
    }
}

/// `H⁻¹ S`, for a triangular `H` whose diagonal `S` divides its rows.
fn clearing_matrix<'a>(s: &'a Scratch, h: &Grid<'a>) -> Grid<'a> {
    let n = h.rows();
    let mut inverse = Grid::identity(s, n);
    for i in (0..n.saturating_sub(1)).rev() {
        let pivot = s.divisor(-h[(i, i)]);
        for j in i + 1..n {
            inverse[(i, j)] = s.sum_over((i + 1..=j).map(|t| (h[(i, t)], inverse[(t, j)])), &pivot);
        }
    }
    inverse
}
