//! Projections that are solved together. Their common denominator is a small matrix, whose massager
//! gives independent generators of their group.

use super::smith_massager;
use crate::context::Context;
use crate::exact::{JointSolution, Profile, Side, Solver};
use crate::int::Int;
use crate::lll::reduced_basis;
use crate::matrix::Dense;
use crate::residue::Massager;

/// The vectors of the first round. So few cost little more than one, and rarely miss a small prime.
pub const JOINT_VECTORS: usize = 4;

/// The denominator steers the massager, which must not depend on the caller's `delta`.
pub fn reduce_denominator(ctx: &Context, rows: Dense) -> Dense {
    ctx.with_default_delta(|| reduced_basis(ctx, rows))
}

/// The group that the solutions generate, whose order is expected to have `order_bits` bits, and about
/// the length of their integer parts. Nothing if single solutions are short.
pub fn joint_subgroup(
    ctx: &Context,
    solver: &Solver,
    vectors: &Dense,
    order_bits: usize,
) -> Option<(Massager, usize)> {
    let JointSolution { denominator, numerators } =
        solver.solve_jointly(ctx, Side::Right, vectors, order_bits, reduce_denominator)?;
    let profile = Profile::of_full_column_rank(ctx, &denominator).expect("it is a basis");
    // Which certificate runs may depend on how the processor rounds.
    let of_denominator = ctx.keeping_random(|| smith_massager(ctx, &profile.solver).massager);
    // Since the denominator has all relations of the solutions, the numerators map its group one to one.
    let subgroup = of_denominator.premultiplied(ctx, numerators.view()).known_coprime();
    // An entry of the inverse of the denominator is a minor over the determinant.
    let minor_bits = (denominator.rows() - 1) * denominator.max_bits();
    let order_bits = subgroup.s().iter().map(Int::bits).sum();
    Some((subgroup, (numerators.max_bits() + minor_bits).saturating_sub(order_bits)))
}
