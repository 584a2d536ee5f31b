//! Short answers: reduced bases, and vectors reduced against them.

use super::forms::{hnf, hnf_transform};
use crate::context::Context;
use crate::engine::SmithTransform;
use crate::exact::product;
use crate::int::Int;
use crate::lll::{self, Reduced};
use crate::matrix::Dense;

/// Surplus generators are replaced by their Hermite basis, unless there are at most this many for
/// each column and the Hermite basis has entries over this many times as long.
const FEW_GENERATORS: usize = 2;
const LENGTHENING: usize = 8;

/// An LLL-reduced basis of `L(A)`. If a transform is wanted, its last rows are a reduced basis of
/// the kernel, and the others are reduced against them.
pub fn lll(ctx: &Context, a: &Dense, want_transform: bool) -> Reduced {
    let h = (a.rows() > a.cols()).then(|| hnf(ctx, a));
    let keeps_generators = h.as_ref().is_none_or(|h| {
        a.rows() <= FEW_GENERATORS * a.cols() && h.max_bits() > LENGTHENING * a.max_bits()
    });
    let direct = keeps_generators.then(|| lll::reduce(ctx, a.clone(), want_transform)).flatten();
    let Reduced { basis, transform } = direct.unwrap_or_else(|| match want_transform {
        true => through_hermite_transform(ctx, a),
        false => of_independent_rows(ctx, h.unwrap_or_else(|| hnf(ctx, a)), false),
    });
    Reduced { transform: reduced_by_kernel(ctx, transform, basis.rows()), basis }
}

fn of_independent_rows(ctx: &Context, basis: Dense, want_transform: bool) -> Reduced {
    lll::reduce(ctx, basis, want_transform).expect("the rows are independent")
}

fn through_hermite_transform(ctx: &Context, a: &Dense) -> Reduced {
    let (h, u) = hnf_transform(ctx, a);
    let Reduced { basis, transform } = of_independent_rows(ctx, h, true);
    let (leading, kernel) = split_rows(u, basis.rows());
    Reduced { basis, transform: product(ctx, &transform, &leading).stacked(kernel) }
}

fn split_rows(mut matrix: Dense, count: usize) -> (Dense, Dense) {
    let rest =
        Dense::from_fn(matrix.rows() - count, matrix.cols(), |i, j| matrix[(count + i, j)].take());
    matrix.resize_rows(count);
    (matrix, rest)
}

/// For a transform whose rows from `rank` on are a basis of the kernel. One that was not wanted is
/// empty, and stays so.
fn reduced_by_kernel(ctx: &Context, transform: Dense, rank: usize) -> Dense {
    if transform.is_empty() || transform.rows() == rank {
        return transform;
    }
    let (leading, kernel) = split_rows(transform, rank);
    let (kernel, leading) = lll::reduce_with_targets(ctx, kernel, leading);
    leading.stacked(kernel)
}

// Each of these takes a canonical answer, and shortens it if the caller asked for that.

pub fn basis(ctx: &Context, basis: Dense) -> Dense {
    if ctx.wants_short() { lll::reduced_basis(ctx, basis) } else { basis }
}

/// One solution, and a basis of the homogeneous ones.
pub fn solution(ctx: &Context, x: Vec<Int>, basis: Dense) -> (Vec<Int>, Dense) {
    if !ctx.wants_short() {
        return (x, basis);
    }
    let (basis, x) = lll::reduce_with_targets(ctx, basis, Dense::from_row(&x));
    (x.row(0).to_vec(), basis)
}

pub fn transform(ctx: &Context, u: Dense, rank: usize) -> Dense {
    if ctx.wants_short() { reduced_by_kernel(ctx, u, rank) } else { u }
}

pub fn smith_transform(ctx: &Context, transforms: SmithTransform) -> SmithTransform {
    if !ctx.wants_short() {
        return transforms;
    }
    let SmithTransform { s, u, v } = transforms;
    let v = reduced_by_kernel(ctx, v.into_transposed(), s.len()).into_transposed();
    SmithTransform { u: reduced_by_kernel(ctx, u, s.len()), v, s }
}
