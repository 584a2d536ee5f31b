//! Questions about square matrices.

use crate::context::Context;
use crate::error::Error;
use crate::exact::{JointSolution, Profile, Side, Solution, Solver, product};
use crate::int::Int;
use crate::massager::{JOINT_VECTORS, reduce_denominator, smith_massager};
use crate::matrix::Dense;

pub fn solve(ctx: &Context, a: &Dense, b: &Dense) -> Result<Solution, Error> {
    let profile = Profile::of_full_column_rank(ctx, a).ok_or(Error::Singular)?;
    let solver = &profile.solver;
    Ok(solve_jointly(ctx, solver, b).unwrap_or_else(|| solver.solve(ctx, Side::Left, b)))
}

/// Random right-hand sides beside a few short ones lower the precision for all.
fn solve_jointly(ctx: &Context, solver: &Solver, b: &Dense) -> Option<Solution> {
    const RANDOM_BITS: u32 = 12;
    let is_light = (1..=JOINT_VECTORS).contains(&b.rows()) && b.max_bits() <= Int::INLINE_BITS;
    if !is_light || !solver.suits_joint_solutions(ctx, Side::Left, JOINT_VECTORS) {
        return None;
    }
    let random = Dense::from_fn(JOINT_VECTORS - b.rows(), b.cols(), |_, _| {
        ctx.random_bits(RANDOM_BITS).into()
    });
    let (all, index_bits) = (b.clone().stacked(random), solver.likely_determinant_bits(ctx));
    let JointSolution { denominator, numerators } =
        solver.solve_jointly(ctx, Side::Left, &all, index_bits, reduce_denominator)?;
    let mut wanted = Dense::identity(JOINT_VECTORS);
    wanted.resize_rows(b.rows());
    // The rows of D are a basis of all relations, so those of D⁻¹ have the least denominator of X.
    let inverse = solve(ctx, &denominator.into_transposed(), &wanted).expect("it is a basis");
    let numerators =
        product(ctx, &numerators, &inverse.numerators.into_transposed()).into_transposed();
    Some(Solution { numerators, denominator: inverse.denominator })
}

pub fn determinant(ctx: &Context, a: &Dense) -> Int {
    Profile::of_full_column_rank(ctx, a)
        .map_or(Int::ZERO, |profile| smith_massager(ctx, &profile.solver).determinant())
}
