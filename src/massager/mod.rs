//! `SmithMassager` for a nonsingular integer matrix `A`, as a Las Vegas algorithm.
//!
//! A massager is a set of independent generators of the group `G = A⁻¹Zⁿ / Zⁿ`, whose order is
//! `|det A|`. Every candidate generates a subgroup, by construction. The determinant modulo a prime
//! hints at what is missing, and a certificate proves that nothing is.

mod certificate;
mod deflation;
mod joint;
mod projections;
mod search;
#[cfg(test)]
mod tests;

use crate::context::Context;
use crate::exact::Solver;
use crate::int::Int;
use crate::relations::{Basis, hermite_basis};
use crate::residue::Massager;
use certificate::Verdict;
pub use joint::{JOINT_VECTORS, reduce_denominator};
use search::Search;

pub struct Certified {
    pub massager: Massager,
    /// Whether the determinant is negative.
    negative: bool,
    /// The Hermite form, if the certificate needed it.
    basis: Option<Basis>,
}

impl Certified {
    pub fn determinant(&self) -> Int {
        let magnitude = self.massager.determinant();
        if self.negative { -magnitude } else { magnitude }
    }

    pub fn into_hermite_form(self, ctx: &Context) -> Basis {
        self.basis.unwrap_or_else(|| hermite_basis(ctx, self.massager))
    }
}

pub fn smith_massager(ctx: &Context, solver: &Solver) -> Certified {
    let mut search = Search::new(ctx, solver);
    loop {
        let massager = search.candidate(ctx);
        let inverse_bits = search.projections.inverse_bits();
        match certificate::certify(ctx, solver, &massager, &search.witness, inverse_bits) {
            Verdict::Complete { negative, basis } => {
                return Certified { massager, negative, basis };
            }
            Verdict::Incomplete => search.redraw(ctx),
        }
    }
}
