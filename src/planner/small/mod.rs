//! The small engine as a base case. It goes first, before any search for structure and before the
//! input is copied, where it is sure to be quick. Otherwise it competes with the engine.

use crate::context::Context;
use crate::engine::{Oracle, SmithTransform};
use crate::error::Error;
use crate::estimate::Question;
use crate::exact::Solution;
use crate::int::Int;
use crate::matrix::Dense;
use crate::reductions::{Found, Problem, Reduction};
use crate::residue::{Massager, SmithPair};
use crate::small::{self, LOW_RANK, Measured, Operation, Size};

mod first;

pub use first::{MOST_LIMBS, goes_first, takes_shape};

/// How much longer than its estimate a Smith transform takes on a structured matrix.
const STRUCTURE_PENALTY: f64 = 3.0;

/// Row insertion mostly takes a few passes over a sparse matrix of entries this short.
const INCIDENCE_BITS: usize = 1;

/// The outputs of an operation, if the small engine goes first.
pub fn answer_first<const OUT: usize, const IN: usize>(
    ctx: &Context,
    operation: &Operation<OUT, IN>,
    inputs: [&Dense; IN],
) -> Option<[Dense; OUT]> {
    (ctx.shortcuts() && takes(&inputs) && goes_first(ctx.tuning, operation, inputs))
        .then(|| operation.on_dense(ctx, inputs).ok())?
}

fn takes(inputs: &[&Dense]) -> bool {
    inputs.iter().all(|a| takes_shape(a.rows(), a.cols()))
        && inputs.iter().all(|a| a.max_bits() <= 64 * MOST_LIMBS)
}

/// How a finder judges an operation on its inputs.
#[derive(Clone, Copy)]
enum Rule {
    First,
    Cheaper,
}

pub struct Small<'a>(&'a Dense);

impl Small<'_> {
    pub fn first<'a>(ctx: &Context, problem: &'a Problem) -> Found<'a> {
        Self::find(ctx, problem, Rule::First)
    }

    pub fn if_cheaper<'a>(ctx: &Context, problem: &'a Problem) -> Found<'a> {
        Self::find(ctx, problem, Rule::Cheaper)
    }

    fn find<'a>(ctx: &Context, problem: &'a Problem, rule: Rule) -> Found<'a> {
        let a = problem.a;
        let is_chosen = match problem.question {
            Question::Hermite => rule.accepts(ctx, problem, &small::HNF, [a]),
            Question::HermiteTransform => rule.accepts(ctx, problem, &small::HNF_TRANSFORM, [a]),
            Question::Kernel => rule.accepts(ctx, problem, &small::KERNEL, [a]),
            Question::Relations(f) => rule.accepts(ctx, problem, &small::RELATIONS, [a, f]),
            Question::Smith => rule.accepts(ctx, problem, &small::SMITH, [a]),
            Question::SmithTransform => rule.accepts(ctx, problem, &small::SMITH_TRANSFORM, [a]),
            Question::Determinant => rule.accepts(ctx, problem, &small::DETERMINANT, [a]),
            Question::Solve(b) => rule.accepts(ctx, problem, &small::SOLVE, [a, b]),
            Question::Saturation => rule.accepts(ctx, problem, &small::SATURATION, [a]),
            Question::Massager => rule.accepts(ctx, problem, &small::MASSAGER, [a]),
        };
        is_chosen.then(|| Box::new(Small(a)) as _)
    }
}

impl Rule {
    fn accepts<const OUT: usize, const IN: usize>(
        self,
        ctx: &Context,
        problem: &Problem,
        operation: &Operation<OUT, IN>,
        inputs: [&Dense; IN],
    ) -> bool {
        takes(&inputs)
            && match self {
                Self::First => goes_first(ctx.tuning, operation, inputs),
                Self::Cheaper => {
                    let sizes = inputs.map(Measured::size);
                    let penalty = match first::is_plain(inputs[0], sizes[0]) {
                        true => 1.0,
                        false => structure_penalty(problem.question, sizes[0]),
                    };
                    problem.beats_engine(ctx, penalty * (operation.estimate)(sizes))
                }
            }
    }
}

/// Structure often brings many invariant factors, which slow the small engine more than the other.
fn structure_penalty(question: Question, a: Size) -> f64 {
    let is_like_incidence = a.bits <= INCIDENCE_BITS && a.rows.min(a.cols) > LOW_RANK;
    match question {
        Question::Hermite if is_like_incidence => f64::INFINITY,
        Question::SmithTransform | Question::Massager => STRUCTURE_PENALTY,
        _ => 1.0,
    }
}

/// Another way may give another transform or massager, and no answer may depend on the memory at hand.
fn with_no_other_way<T>(outcome: Result<T, Error>) -> T {
    outcome.unwrap_or_else(|error| error.raise())
}

impl Reduction for Small<'_> {
    fn hermite(&self, ctx: &Context, _: &dyn Oracle) -> Option<Dense> {
        small::HNF.on_dense(ctx, [self.0]).ok().map(|[h]| h)
    }

    fn hermite_transform(&self, ctx: &Context, _: &dyn Oracle) -> Option<(Dense, Dense)> {
        let [h, u] = with_no_other_way(small::HNF_TRANSFORM.on_dense(ctx, [self.0]));
        Some((h, u))
    }

    fn saturation(&self, ctx: &Context, _: &dyn Oracle) -> Option<Dense> {
        small::SATURATION.on_dense(ctx, [self.0]).ok().map(|[h]| h)
    }

    fn kernel(&self, ctx: &Context, _: &dyn Oracle) -> Option<Dense> {
        small::KERNEL.on_dense(ctx, [self.0]).ok().map(|[h]| h)
    }

    fn relations(&self, ctx: &Context, _: &dyn Oracle, f: &Dense) -> Option<Dense> {
        small::RELATIONS.on_dense(ctx, [self.0, f]).ok().map(|[h]| h)
    }

    fn massager(&self, ctx: &Context, _: &dyn Oracle) -> Option<Result<Massager, Error>> {
        let massager = |[s, f]: [Dense; 2]| SmithPair::new(s.entries().to_vec(), f).known_coprime();
        match small::MASSAGER.on_dense(ctx, [self.0]) {
            Err(Error::Singular) => Some(Err(Error::Singular)),
            outcome => Some(Ok(massager(with_no_other_way(outcome)))),
        }
    }

    fn smith(&self, ctx: &Context, _: &dyn Oracle) -> Option<Vec<Int>> {
        small::SMITH.on_dense(ctx, [self.0]).ok().map(|[s]| s.entries().to_vec())
    }

    fn smith_transform(
        &self,
        ctx: &Context,
        _: &dyn Oracle,
        [want_u, want_v]: [bool; 2],
    ) -> Option<SmithTransform> {
        let [s, u, v] = with_no_other_way(small::SMITH_TRANSFORM.on_dense(ctx, [self.0]));
        let [u, v] = [(u, want_u), (v, want_v)]
            .map(|(multiplier, wanted)| if wanted { multiplier } else { Dense::zeros(0, 0) });
        Some(SmithTransform { s: s.entries().to_vec(), u, v })
    }

    fn determinant(&self, ctx: &Context, _: &dyn Oracle) -> Option<Int> {
        small::DETERMINANT.on_dense(ctx, [self.0]).ok().map(|[mut d]| d[(0, 0)].take())
    }

    fn solve(&self, ctx: &Context, _: &dyn Oracle, b: &Dense) -> Option<Result<Solution, Error>> {
        let solution = |[numerators, mut d]: [Dense; 2]| Solution {
            numerators,
            denominator: d[(0, 0)].take(),
        };
        let outcome = small::SOLVE.on_dense(ctx, [self.0, b]);
        (outcome != Err(Error::Memory)).then(|| outcome.map(solution))
    }
}
