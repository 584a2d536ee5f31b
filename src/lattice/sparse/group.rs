//! The group `Z^c / L(A)`, and the homology `ker B / L(A)` inside it.

use super::cokernel::Cokernel;
use super::equations::{Expressions, any_kernel};
use super::invariants::{factors_with_core, invariant_factors, rank};
use crate::context::Context;
use crate::error::Error;
use crate::int::Int;
use crate::memory::Buffer;
use crate::sparse::{Elimination, Rows, Sparse};

/// The summands are the torsion in increasing order, and then the free ones.
pub struct Group {
    pub torsion: Buffer<Int>,
    pub free_rank: usize,
    pub generators: Option<Sparse>,
    pub coordinates: Option<Sparse>,
}

impl Group {
    /// The quotient of a free group of rank `ambient` by a subgroup with these invariant factors.
    fn from_factors(ambient: usize, factors: &[Int]) -> Self {
        let torsion = factors.iter().filter(|factor| !factor.is_one()).cloned().collect();
        Self { torsion, free_rank: ambient - factors.len(), generators: None, coordinates: None }
    }

    fn from_cokernel(
        ctx: &Context,
        cokernel: Cokernel,
        generators: bool,
        vectors: Option<&Sparse>,
    ) -> Self {
        let coordinates = vectors.map(|vectors| cokernel.coordinates(ctx, vectors));
        let torsion: Buffer<Int> =
            cokernel.orders.iter().filter(|x| !x.is_zero()).cloned().collect();
        let free_rank = cokernel.orders.len() - torsion.len();
        Self {
            torsion,
            free_rank,
            generators: generators.then_some(cokernel.generators),
            coordinates,
        }
    }
}

/// With generators if they are wanted, and the coordinates of the vectors if there are any.
pub fn group(ctx: &Context, a: &Sparse, generators: bool, vectors: Option<&Sparse>) -> Group {
    if !generators && vectors.is_none() {
        return Group::from_factors(a.cols(), &invariant_factors(ctx, a));
    }
    let cokernel = Cokernel::in_smith_form(ctx, a, generators, vectors.is_some());
    Group::from_cokernel(ctx, cokernel, generators, vectors)
}

/// `B` maps the cokernel of `A` into a free group. So all the torsion consists of cycles, and the
/// free part of the homology is the kernel of `B` on the free summands.
pub fn homology(
    ctx: &Context,
    a: &Sparse,
    b: &Sparse,
    generators: bool,
    vectors: Option<&Sparse>,
) -> Result<Group, Error> {
    if a.times(ctx, b).nonzeros() > 0 {
        return Err(Error::NotComplex);
    } else if !generators && vectors.is_none() {
        // The row of B at a pivot column is a combination of the others.
        let Elimination { record, core } = Elimination::of(ctx, a, Rows::Untracked);
        let spanning = b.select_rows((0..b.rows()).filter(|&j| !record.has_pivot_in(j)));
        let factors = factors_with_core(ctx, record.pivots().len(), core);
        return Ok(Group::from_factors(a.cols() - rank(ctx, &spanning), &factors));
    }
    let mut cokernel = Cokernel::in_smith_form(ctx, a, true, vectors.is_some());
    let (all, finite) = (cokernel.orders.len(), cokernel.orders.partition_point(|x| !x.is_zero()));
    let with_free_part = |rows: &Sparse, combinations: &Sparse| {
        let free = combinations.times(ctx, &rows.select_rows(finite..all));
        rows.select_rows(0..finite).stacked(free)
    };
    let cycles = any_kernel(ctx, &cokernel.generators.select_rows(finite..all).times(ctx, b));
    cokernel.generators = with_free_part(&cokernel.generators, &cycles);
    if vectors.is_some() {
        // A kernel is saturated, so its basis has a right inverse.
        let identity = Sparse::identity(cycles.rows());
        let duals = Expressions::of(ctx, &cycles.transposed(), &identity, false).solutions;
        cokernel.functionals = with_free_part(&cokernel.functionals, &duals);
    }
    cokernel.orders.truncate(finite + cycles.rows());
    Ok(Group::from_cokernel(ctx, cokernel, generators, vectors))
}
