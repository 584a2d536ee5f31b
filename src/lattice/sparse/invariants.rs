//! Rank, determinant and invariant factors, which need nothing carried back.

use super::chain::Chain;
use super::compression::compressed;
use crate::context::Context;
use crate::exact::{Profile, ProvenProfile};
use crate::int::Int;
use crate::lattice;
use crate::matrix::Dense;
use crate::memory::Buffer;
use crate::reductions::permutation_sign;
use crate::sparse::{Elimination, Rows, Sparse};

/// A block can have a new content after each pivot, and each division nests one call.
const MOST_DIVISIONS: usize = 6;

/// `work` on the block divided by its content. Gives the block back if that is 1, or if too many
/// divisions are open for a small stack.
pub(super) fn without_content<T>(
    ctx: &Context,
    block: Sparse,
    content: &Int,
    work: impl FnOnce(&Sparse) -> T,
) -> Result<T, Sparse> {
    if content.is_one() {
        return Err(block);
    }
    let mut kept = Some(block);
    ctx.nested(MOST_DIVISIONS, || Some(work(&kept.take()?.divided_by(ctx, content))))
        .ok_or_else(|| kept.expect("the work has not started"))
}

/// A dense matrix with the nonzero invariant factors of a block.
fn equivalent(ctx: &Context, mut block: Sparse) -> Dense {
    if block.rows() < block.cols() {
        block = block.transposed();
    }
    compressed(ctx, &block)
}

pub fn rank(ctx: &Context, a: &Sparse) -> usize {
    let Elimination { record, core } = Elimination::of(ctx, a, Rows::Untracked);
    let mut total = record.pivots().len();
    drop(record);
    core.for_each_block(|block| total += rank_of_block(ctx, block.matrix));
    total
}

fn rank_of_block(ctx: &Context, block: Sparse) -> usize {
    if block.rows().min(block.cols()) == 1 {
        return 1;
    }
    let content = block.content(ctx);
    let dense = match without_content(ctx, block, &content, |primitive| rank(ctx, primitive)) {
        Ok(rank) => return rank,
        Err(block) => equivalent(ctx, block),
    };
    let profile = Profile::modulo_prime(ctx, &dense, 0);
    if profile.rank() == dense.rows().min(dense.cols()) {
        return profile.rank();
    }
    ProvenProfile::starting_from(ctx, &dense, profile).profile.rank()
}

/// The nonzero invariant factors, each dividing the next.
pub fn invariant_factors(ctx: &Context, a: &Sparse) -> Buffer<Int> {
    let Elimination { record, core } = Elimination::of(ctx, a, Rows::Untracked);
    let ones = record.pivots().len();
    drop(record);
    factors_with_core(ctx, ones, core)
}

/// Those of a matrix whose elimination took `pivots` steps.
pub(super) fn factors_with_core(ctx: &Context, pivots: usize, core: Sparse) -> Buffer<Int> {
    let mut diagonal = Buffer::new();
    core.for_each_block(|block| diagonal.append(&mut factors_of_block(ctx, block.matrix)));
    let mut factors = Buffer::filled(pivots, Int::ONE);
    factors.append(&mut Chain::of(ctx, diagonal, false).orders);
    factors
}

fn factors_of_block(ctx: &Context, block: Sparse) -> Buffer<Int> {
    let content = block.content(ctx);
    if block.rows().min(block.cols()) == 1 {
        return Buffer::filled(1, content);
    }
    match without_content(ctx, block, &content, |primitive| invariant_factors(ctx, primitive)) {
        Ok(factors) => ctx.polling(&factors).map(|factor| factor * &content).collect(),
        Err(block) => {
            lattice::invariant_factors(ctx, &equivalent(ctx, block)).into_iter().collect()
        }
    }
}

/// For a square matrix. After the elimination it is block triangular, up to the order of its lines.
pub fn determinant(ctx: &Context, a: &Sparse) -> Int {
    let Elimination { record, core } = Elimination::of(ctx, a, Rows::Untracked);
    let (mut rows, mut cols, mut factors) = (Buffer::new(), Buffer::new(), Buffer::new());
    for pivot in record.pivots() {
        rows.push(pivot.row);
        cols.push(pivot.col);
        factors.push(pivot.inverse.clone());
    }
    drop(record);
    core.for_each_block(|mut block| {
        if block.rows.len() == block.cols.len() {
            rows.append(&mut block.rows);
            cols.append(&mut block.cols);
            factors.push(determinant_of_block(ctx, block.matrix));
        }
    });
    if rows.len() < a.rows() {
        return Int::ZERO;
    }
    &permutation_sign(&rows, &cols) * &Int::product(&factors)
}

fn determinant_of_block(ctx: &Context, block: Sparse) -> Int {
    let (content, n) = (block.content(ctx), block.rows());
    let of_dense = |block: Sparse| lattice::determinant(ctx, &block.to_dense());
    if block.is_dense(ctx) {
        return of_dense(block);
    }
    let scaled = |primitive: &Sparse| &determinant(ctx, primitive) * &content.pow(n);
    without_content(ctx, block, &content, scaled).unwrap_or_else(of_dense)
}
