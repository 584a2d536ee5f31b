//! Lattices and systems with one modulus for each column.

use crate::context::Context;
use crate::int::Int;
use crate::matrix::Dense;
use crate::planner::small::answer_first;
use crate::planner::{hermite_modulo, relations_of_rows};
use crate::small;

fn magnitudes(moduli: &[Int]) -> Vec<Int> {
    moduli.iter().map(Int::abs).collect()
}

/// The Hermite basis of `L(A) + L(diag(moduli))`.
pub fn hnf_modular(ctx: &Context, a: &Dense, moduli: &[Int]) -> Dense {
    hermite_modulo(ctx, a, &magnitudes(moduli))
}

/// The nonzero rows of the Howell form over `Z/(modulus)`, for a positive modulus.
pub fn howell(ctx: &Context, a: &Dense, modulus: &Int) -> Dense {
    Dense::require(a.cols(), a.cols());
    let (mut h, mut rank) = (hnf_modular(ctx, a, &vec![modulus.clone(); a.cols()]), 0);
    for i in 0..h.rows() {
        if h[(i, i)] != *modulus {
            h.swap_rows(rank, i);
            rank += 1;
        }
    }
    h.resize_rows(rank);
    h
}

/// The least scale for which `x A ≡ scale b` is solvable (or 0), the reduced solution, and the
/// Hermite basis of the homogeneous solutions. They are the blocks of `Rel(diag(moduli), [-b; A])`.
pub fn congruences(ctx: &Context, a: &Dense, b: &[Int], moduli: &[Int]) -> (Int, Vec<Int>, Dense) {
    Dense::require(a.rows(), a.rows());
    let inputs = [a, &Dense::from_row(b), &Dense::from_row(moduli)];
    if let Some([mut scale, x, h]) = answer_first(ctx, &small::CONGRUENCES, inputs) {
        return (scale[(0, 0)].take(), x.entries().to_vec(), h);
    }
    let (n, minus_b) = (a.rows(), Dense::from_row(b).negated());
    let mut h = relations_of_rows(ctx, &magnitudes(moduli), minus_b, a);
    let solvable = usize::from(h.rows() > 0 && !h[(0, 0)].is_zero());
    let mut x = if solvable == 1 { h.row(0).to_vec() } else { vec![Int::ZERO; n + 1] };
    (x.remove(0), x, Dense::from_fn(h.rows() - solvable, n, |i, j| h[(solvable + i, 1 + j)].take()))
}
