//! Row insertion as a base case: to the end on small matrices, and as an attempt on the others.

use crate::context::Context;
use crate::engine::{self, Core, Oracle};
use crate::estimate::{Allowance, Question, many_even_factors};
use crate::exact::content;
use crate::int::{DIGIT_BITS, Int};
use crate::matrix::Dense;
use crate::memory::probe_words;
use crate::reductions::{Found, Problem, Reduction};
use crate::small::insertion;

/// On an easy matrix insertion takes a few passes. It gets no more than that, and no more than this
/// share of the engine's estimate.
const EASY_ENTRY_NS: f64 = 60.0;
const EASY_SHARE: f64 = 0.4;
/// Multipliers this much longer than the entries have started to grow, and then they keep growing.
const GROWTH_BITS: usize = 24;
/// The engine's estimate is for few invariant factors. It takes some times longer on a triangular
/// matrix, and on one with many factors, the more so if they are long.
const TRIANGULAR_SHARE: f64 = 1.0;
const SHORT_FACTORS_SHARE: f64 = 1.5;
const SHARE_PER_LONG_FACTOR: f64 = 0.4;
/// On more lines than this the engine wins, however many factors there are.
const MOST_FACTORED_LINES: usize = 64;
/// Two entries of a diagonal rarely share so many bits by chance.
const SHARED_BITS: usize = 7;
/// The Hermite forms that a Smith form may take after the first.
const MOST_ALTERNATIONS: usize = 4;

/// The Hermite basis that insertion found.
pub struct Insertion(Dense);

impl Insertion {
    pub fn if_cheaper<'a>(ctx: &Context, problem: &'a Problem) -> Found<'a> {
        if !helps(problem) || !problem.beats_engine(ctx, insertion::estimate_ns(problem.survey())) {
            return None;
        }
        // The estimate expects the lattice to settle after a few rows beyond the rank.
        let is_tall = problem.a.rows() > 2 * problem.a.cols();
        let allowance = if is_tall { problem.allowance(ctx, 1.0) } else { Allowance::UNLIMITED };
        Self::run(ctx, problem, allowance, usize::MAX)
    }

    /// For matrices whose entries may stay short, such as incidence matrices.
    pub fn if_easy<'a>(ctx: &Context, problem: &'a Problem) -> Found<'a> {
        if !helps(problem) || !looks_easy(problem.a) {
            return None;
        }
        let passes_share = EASY_ENTRY_NS * problem.a.entries().len() as f64 / problem.engine_ns();
        let allowance = problem.allowance(ctx, EASY_SHARE.min(passes_share));
        Self::run(ctx, problem, allowance, problem.survey().max_bits.min(GROWTH_BITS) + GROWTH_BITS)
    }

    /// For matrices on which the engine would be slow.
    pub fn if_hard<'a>(ctx: &Context, problem: &'a Problem) -> Found<'a> {
        if !helps(problem) {
            return None;
        }
        // For a Smith form the engine needs no recursion, and only long factors slow it enough.
        let needs_basis = matches!(problem.question, Question::Hermite);
        if let Some(diagonal) = problem.triangular_diagonal(ctx) {
            let share = SHARE_PER_LONG_FACTOR * shared_factors(ctx, &diagonal) as f64
                + if needs_basis { TRIANGULAR_SHARE } else { 0.0 };
            return Self::run(ctx, problem, problem.allowance(ctx, share), usize::MAX);
        }
        let a = problem.a;
        if !needs_basis || a.rows().max(a.cols()) > MOST_FACTORED_LINES {
            return None;
        }
        let factors = many_even_factors(a.rows(), a.cols(), |i, j| a[(i, j)].digit(0) & 1 == 1)?;
        let bits = problem.survey().max_bits;
        let long_factors = if bits > DIGIT_BITS as usize { factors } else { 0 };
        let share = SHORT_FACTORS_SHARE + SHARE_PER_LONG_FACTOR * long_factors as f64;
        // Multipliers outgrow the input when a few factors are far longer than the others.
        Self::run(ctx, problem, problem.allowance(ctx, share), 2 * bits + GROWTH_BITS)
    }

    fn run<'a>(
        ctx: &Context,
        problem: &Problem,
        allowance: Allowance,
        most_bits: usize,
    ) -> Found<'a> {
        let basis = insertion::hnf(ctx, problem.a, &row_order(ctx, problem), allowance, most_bits)?;
        Some(Box::new(Self(basis)))
    }
}

fn helps(problem: &Problem) -> bool {
    matches!(problem.question, Question::Hermite | Question::Smith)
}

/// Rows with few columns first, and long rows last. Otherwise from the bottom, because the last rows
/// of a nearly triangular matrix reduce the first.
fn row_order(ctx: &Context, problem: &Problem) -> Vec<usize> {
    if let Some(rows) = problem.triangular_rows(ctx) {
        return rows.to_vec();
    }
    probe_words(3 * problem.a.rows());
    let mut rows: Vec<usize> = (0..problem.a.rows()).rev().collect();
    if problem.survey().max_bits > DIGIT_BITS as usize {
        let length_class =
            |&i: &usize| Int::digits_for(Int::max_bits(problem.a.row(i))).max(1).ilog2();
        rows.sort_by_cached_key(length_class);
    }
    rows
}

/// Whether some of a sample of the rows are sparse, or have entries of a bit or two.
fn looks_easy(a: &Dense) -> bool {
    const SAMPLED_ROWS: usize = 8;
    const ENOUGH_ROWS: usize = 3;
    let is_easy = |&i: &usize| {
        let nonzeros = || a.row(i).iter().filter(|entry| !entry.is_zero()).count();
        Int::max_bits(a.row(i)) <= 2 || 2 * nonzeros() <= a.cols()
    };
    (0..a.rows()).step_by(a.rows().div_ceil(SAMPLED_ROWS)).filter(is_easy).count() >= ENOUGH_ROWS
}

/// The neighbours on a diagonal that have a common factor. Each hints at an invariant factor.
fn shared_factors(ctx: &Context, diagonal: &[Int]) -> usize {
    let gcds = ctx.polling(diagonal).zip(&diagonal[1..]).map(|(first, second)| first.gcd(second));
    gcds.filter(|gcd| gcd.bits() >= SHARED_BITS).count()
}

impl Reduction for Insertion {
    fn hermite(&self, _: &Context, _: &dyn Oracle) -> Option<Dense> {
        Some(self.0.clone())
    }

    /// Kannan and Bachem's alternation: Hermite forms of transposes, until one is diagonal.
    fn smith(&self, ctx: &Context, ask: &dyn Oracle) -> Option<Vec<Int>> {
        let (mut basis, mut alternations) = (self.0.clone(), 0);
        let nontrivial = loop {
            let core = Core::of(&basis).matrix(&basis);
            if let Some(diagonal) = equivalent_diagonal(ctx, &core) {
                break engine::smith_of_diagonal(ctx, &diagonal);
            }
            let transposed = core.into_transposed();
            let problem = Problem::new(&transposed, Question::Hermite);
            let shared = problem
                .triangular_diagonal(ctx)
                .map_or(0, |diagonal| shared_factors(ctx, &diagonal));
            let share = TRIANGULAR_SHARE + SHARE_PER_LONG_FACTOR * shared as f64;
            let (order, allowance) = (row_order(ctx, &problem), problem.allowance(ctx, share));
            alternations += 1;
            let attempt = || insertion::hnf(ctx, &transposed, &order, allowance, usize::MAX);
            match (alternations <= MOST_ALTERNATIONS).then(attempt).flatten() {
                Some(next) => basis = next,
                None => break engine::smith(ctx, ask, &transposed),
            }
        };
        Some([vec![Int::ONE; self.0.rows() - nontrivial.len()], nontrivial].concat())
    }
}

/// For a basis that is one row, or whose pivots divide their rows, so that column operations alone
/// make it diagonal.
fn equivalent_diagonal(ctx: &Context, basis: &Dense) -> Option<Vec<Int>> {
    if basis.rows() == 1 {
        return Some(vec![content(ctx, basis, &Int::ZERO)]);
    }
    let dividing_pivot = |i: usize| {
        let pivot = &basis[(i, basis.leading_column(i)?)];
        ctx.polling(basis.row(i)).all(|entry| pivot.divides(entry)).then(|| pivot.clone())
    };
    (0..basis.rows()).map(dividing_pivot).collect()
}
