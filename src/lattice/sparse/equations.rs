//! Kernels and solutions.

use super::relations::{hermite_kernel, relations_modulo};
use crate::context::Context;
use crate::int::Int;
use crate::memory::Buffer;
use crate::sparse::{Elimination, Entry, Rows, Sparse, nonzeros};

/// This many random rows beyond the number of moduli almost always generate everything.
const SPARE_GENERATORS: usize = 16;

/// A basis of `{p : p A = 0}`: the kernel of the core, lifted.
pub fn any_kernel(ctx: &Context, a: &Sparse) -> Sparse {
    let Elimination { record, core } = Elimination::of(ctx, a, Rows::Tracked);
    // The last rows enter most vectors, so they should be the shortest.
    let mut rows = record.other_rows();
    rows.sort_unstable_by_key(|&i| (std::cmp::Reverse(core.row(i).len()), i));
    let kernel = hermite_kernel(ctx, &core.select_rows(rows.iter().copied()));
    record.lift(ctx, &kernel.spread(a.rows(), &rows))
}

/// A basis of the `(t, x)` with `t B = x A`, in echelon form on `t`.
pub struct Expressions {
    /// The `t` that are not zero, and their `x`.
    pub scales: Sparse,
    pub solutions: Sparse,
    /// The other `x`, if they are wanted.
    pub kernel: Sparse,
}

impl Expressions {
    pub fn of(ctx: &Context, a: &Sparse, b: &Sparse, wants_kernel: bool) -> Self {
        let Elimination { record, core } = Elimination::of(ctx, a, Rows::Tracked);
        let (k, rows) = (b.rows(), record.other_rows());
        let stacked =
            record.project(ctx, b).negated().stacked(core.select_rows(rows.iter().copied()));
        let end = if wants_kernel { stacked.rows() } else { k };
        let relations = relations_modulo(ctx, &stacked, &Buffer::zeros(a.cols()), end);
        let solved = relations.iter().take_while(|row| row[0].col < k).count();

        let scales = relations.select_rows(0..solved).map(k, |x| (x.col < k).then(|| x.clone()));
        let on_core = relations.map(a.rows(), |x| Some(x.at(rows[x.col.checked_sub(k)?])));
        Self {
            solutions: record.solutions(ctx, &scales.times(ctx, b), &on_core),
            kernel: record.lift(ctx, &on_core.select_rows(solved..on_core.rows())),
            scales,
        }
    }
}

fn one_row(values: &[Int]) -> Sparse {
    Sparse::from_rows(values.len(), [nonzeros(values, |j| j)])
}

/// The least scale for which `x A ≡ scale b` is solvable (or 0), the reduced solution as one row,
/// and the Hermite basis of the homogeneous solutions, or no rows if that is not wanted. They are
/// the blocks of `Rel(diag(moduli), [-b; A])`. Moduli are not negative.
pub fn congruences(
    ctx: &Context,
    a: &Sparse,
    b: &[Int],
    moduli: &[Int],
    wants_basis: bool,
) -> (Int, Sparse, Sparse) {
    if !wants_basis && let Some((scale, x)) = from_last_rows(ctx, a, b, moduli) {
        return (scale, x, Sparse::new(a.rows()));
    }
    let (n, f) = (a.rows(), one_row(b).negated().stacked(a.clone()));
    let relations = relations_modulo(ctx, &f, moduli, if wants_basis { n + 1 } else { 1 });
    let scale = relations.entries().first().filter(|pivot| pivot.col == 0);
    let blocks = relations.map(n, |entry| Some(entry.at(entry.col.checked_sub(1)?)));
    match scale {
        Some(scale) => {
            (scale.value.clone(), blocks.select_rows([0]), blocks.select_rows(1..blocks.rows()))
        }
        None => (Int::ZERO, Sparse::zeros(1, n), blocks),
    }
}

/// If the last few rows generate the whole finite group, every earlier row has the pivot 1, and so
/// the reduced solution is zero there. The index of their relations tells whether they do.
fn from_last_rows(ctx: &Context, a: &Sparse, b: &[Int], moduli: &[Int]) -> Option<(Int, Sparse)> {
    let (n, few) = (a.rows(), moduli.len() + SPARE_GENERATORS.min(ctx.tuning.sparse_chunk));
    if n < 2 * few || moduli.iter().any(Int::is_zero) {
        return None;
    }
    let last: Buffer<usize> = (n - few..n).collect();
    let (scale, x, basis) = congruences(ctx, &a.select_rows(n - few..n), b, moduli, true);
    let pivots: Buffer<Int> = basis.iter().map(|row| row[0].value.clone()).collect();
    (Int::product(&pivots) == Int::product(moduli)).then(|| (scale, x.spread(n, &last)))
}

/// The same scale with some solution and some basis, for which pivots can be taken in any order.
pub fn any_congruences(
    ctx: &Context,
    a: &Sparse,
    b: &[Int],
    moduli: &[Int],
    wants_basis: bool,
) -> (Int, Sparse, Sparse) {
    if a.is_dense(ctx) || !moduli.iter().any(Int::is_zero) {
        return congruences(ctx, a, b, moduli, wants_basis);
    }
    // The rows of the moduli are independent, so forgetting their multiples keeps a basis a basis.
    let diagonal = Sparse::from_rows(a.cols(), nonzeros(moduli, |j| j).map(|entry| [entry]));
    let found = Expressions::of(ctx, &a.clone().stacked(diagonal), &one_row(b), wants_basis);
    let on_rows_of_a = |x: &Sparse| x.map(a.rows(), |x| (x.col < a.rows()).then(|| x.clone()));
    let basis = on_rows_of_a(&found.kernel);
    match found.scales.entries() {
        [Entry { value, .. }] => (value.clone(), on_rows_of_a(&found.solutions), basis),
        _ => (Int::ZERO, Sparse::zeros(1, a.rows()), basis),
    }
}
