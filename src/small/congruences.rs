//! The operations that take one modulus for each column. Its sign is ignored, and it may be zero.

use super::arithmetic::{Divisor, Grid, Num, Scratch};
use super::basis::Basis;
use super::cost;
use super::hermite::hnf;
use super::kernel::relations;
use super::modular::basis_modulo;

/// With this many more rows than columns, most matrices generate everything.
const SPARE_ROWS: usize = 4;

/// Up to this many limbs, elimination runs on straight-line code.
const SHORT_LIMBS: usize = 4;

/// The rows of `diag(moduli)` that are not zero.
fn modulus_rows<'a>(s: &'a Scratch, moduli: &[Num<'a>]) -> Grid<'a> {
    let cols = s.indices(moduli.len(), |j| !moduli[j].is_zero());
    Grid::from_fn(
        s,
        cols.len(),
        moduli.len(),
        |i, j| if j == cols[i] { moduli[j] } else { Num::ZERO },
    )
}

/// The Hermite basis of `L(A) + L(diag(moduli))`.
pub fn hnf_modular<'a>(s: &'a Scratch, a: Grid<'a>, moduli: &Grid<'a>) -> Grid<'a> {
    let (rows, cols) = (a.rows(), a.cols());
    if moduli.entries().iter().any(|modulus| modulus.is_zero()) {
        let below = modulus_rows(s, moduli.entries());
        let stacked = |i: usize, j: usize| if i < rows { a[(i, j)] } else { below[(i - rows, j)] };
        return hnf(s, &Grid::from_fn(s, rows + below.rows(), cols, stacked));
    }
    let mut generators = if cost::prefers_hnf_first(&a, moduli) { hnf(s, &a) } else { a };
    let moduli = &*s.collect(cols, |j| moduli[(0, j)].abs());
    let enough = cols + SPARE_ROWS;
    if generators.rows() > enough + 1 {
        let first = basis_modulo(s, &generators.block(s, 0..enough, 0..cols), moduli);
        if first.heavy.is_empty() {
            return first.to_grid(s);
        }
        // Last, they are the first to be chosen for pivots.
        let (later, first) = (generators.rows() - enough, first.to_grid(s));
        let stacked = |i: usize, j: usize| {
            if i < later { generators[(enough + i, j)] } else { first[(i - later, j)] }
        };
        generators = Grid::from_fn(s, later + cols, cols, stacked);
    }
    basis_modulo(s, &generators, moduli).to_grid(s)
}

/// The nonzero rows of the Howell form, for a positive modulus.
pub fn howell<'a>(s: &'a Scratch, a: Grid<'a>, modulus: Num<'a>) -> Grid<'a> {
    let cols = a.cols();
    let h = hnf_modular(s, a, &Grid::from_fn(s, 1, cols, |_, _| modulus));
    let kept = s.indices(cols, |i| h[(i, i)] != modulus);
    Grid::from_fn(s, kept.len(), cols, |i, j| h[(kept[i], j)])
}

/// The least scale for which `x A ≡ scale b` is solvable (or 0), the reduced solution, and the
/// Hermite basis of the homogeneous solutions. They are the blocks of `Rel(diag(moduli), [-b; A])`.
pub fn congruences<'a>(
    s: &'a Scratch,
    a: &Grid<'a>,
    b: &Grid<'a>,
    moduli: &Grid<'a>,
) -> [Grid<'a>; 3] {
    let (n, cols, moduli) = (a.rows(), a.cols(), moduli.entries());
    let f = |i: usize, j: usize| if i == 0 { -b[(0, j)] } else { a[(i - 1, j)] };
    let h = if moduli.iter().any(|modulus| modulus.is_zero()) {
        relations(s, &modulus_rows(s, moduli), &Grid::from_fn(s, n + 1, cols, f))
    } else {
        relations_modulo(s, &Grid::from_fn(s, n + 1, cols, f), moduli).to_grid(s)
    };
    let solvable = h.leading_rows(1);
    let first_row = |j: usize| if solvable == 1 { h[(0, j)] } else { Num::ZERO };
    [
        Grid::scalar(s, first_row(0)),
        Grid::from_fn(s, 1, n, |_, j| first_row(1 + j)),
        h.block(s, solvable..h.rows(), 1..n + 1),
    ]
}

/// The basis of `Rel(diag(moduli), F)`, for moduli that are not zero.
fn relations_modulo<'a>(s: &'a Scratch, f: &Grid<'a>, moduli: &[Num<'a>]) -> Basis<'a> {
    let (n, cols) = (f.rows(), f.cols());
    // Every multiple of the least common multiple is a relation.
    let common = moduli.iter().fold(Num::ONE, |common, modulus| lcm(s, common, modulus.abs()));
    let longest = moduli.iter().map(|modulus| modulus.limbs()).max().unwrap_or(0);
    if common.limbs() <= SHORT_LIMBS.max(2 * longest) && cols > 1 {
        let all_moduli =
            s.collect(cols + n, |j| moduli.get(j).map_or(common, |modulus| modulus.abs()));
        return basis_modulo(s, f, all_moduli);
    }
    // Moduli with little in common leave few heavy columns, so each congruence is cheap.
    let (mut basis, products) = (Basis::identity(s, n), s.filled(n, Num::ZERO));
    for (j, modulus) in moduli.iter().map(|modulus| modulus.abs()).enumerate() {
        let column = s.collect(n, |i| f[(i, j)]);
        basis.times_column(s, column, &Divisor::ONE, |i, product| {
            products[i] = s.remainder(product, modulus)
        });
        basis = Basis::of_congruence(s, products, modulus).0.times(s, basis, common);
    }
    basis
}

fn lcm<'a>(s: &'a Scratch, a: Num<'a>, b: Num<'a>) -> Num<'a> {
    if a.is_one() || a == b { b } else { s.product(a, s.quotient(b, s.gcd(a, b))) }
}
