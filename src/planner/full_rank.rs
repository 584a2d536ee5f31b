//! Independent rows have no kernel, and independent columns saturate to everything. One minor that
//! is not zero modulo a prime proves either, at less cost than any other search.

use crate::context::Context;
use crate::engine::Oracle;
use crate::estimate::{Question, density};
use crate::exact::residues;
use crate::matrix::Dense;
use crate::reductions::{Found, Problem, Reduction};
use crate::word::{determinant, prime_for_attempt};

/// A larger matrix of lower density may have structure that answers in less than cubic time.
const FEW_LINES: usize = 192;
const HIGH_DENSITY: f64 = 0.7;

/// The rank, which is the lesser dimension.
pub struct FullRank(usize);

impl FullRank {
    pub fn find<'a>(ctx: &Context, problem: &'a Problem) -> Found<'a> {
        let a = problem.a;
        let rank = match problem.question {
            Question::Kernel if a.rows() <= a.cols() => a.rows(),
            Question::Saturation if a.cols() <= a.rows() => a.cols(),
            _ => return None,
        };
        if rank > FEW_LINES && density(a) < HIGH_DENSITY {
            return None;
        }
        let prime = prime_for_attempt(ctx, 0);
        let square = if problem.is_square() {
            residues(ctx, a, prime)
        } else {
            residues(ctx, &a.block(0..rank, 0..rank).to_matrix(), prime)
        };
        (determinant(ctx, square, prime) != 0).then(|| Box::new(Self(rank)) as _)
    }
}

impl Reduction for FullRank {
    fn saturation(&self, _: &Context, _: &dyn Oracle) -> Option<Dense> {
        Some(Dense::identity(self.0))
    }

    fn kernel(&self, _: &Context, _: &dyn Oracle) -> Option<Dense> {
        Some(Dense::zeros(0, self.0))
    }
}
