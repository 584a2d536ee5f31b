//! A few long rows, or a few long last columns. The Hermite form of the rest comes first, so that
//! long numbers meet only short ones.

use super::{Found, Problem, Reduction};
use crate::context::Context;
use crate::engine::echelon::reduce_echelon;
use crate::engine::{self, Core, Oracle};
use crate::estimate::Question;
use crate::exact::add_product;
use crate::int::{DIGIT_BITS, Int};
use crate::matrix::{Dense, complement};
use crate::memory::probe_words;
use std::borrow::Cow;

/// A line is long if it has this many times the bits of the median one.
const LONG_RATIO: usize = 4;
/// At most one line in this many may be long.
const RARITY: usize = 4;
/// Of the random columns that stand in for the long ones.
const FILLER_BITS: u32 = 8;

/// The long ones among lines of these lengths, if they are few, and on average longer than a minor of
/// the others. For each of them costs a solve at that length.
fn long_lines(problem: &Problem, lengths: impl Fn() -> Vec<usize>) -> Option<Vec<usize>> {
    let survey = problem.survey();
    let most_bits = survey.max_bits as f64;
    if survey.max_bits <= DIGIT_BITS as usize || most_bits < 2.0 * survey.bits_per_row() {
        return None;
    }
    probe_words(4 * survey.rows.max(survey.cols));
    let lengths = lengths();
    let median = *lengths.clone().select_nth_unstable(lengths.len() / 2).1;
    let long: Vec<usize> =
        (0..lengths.len()).filter(|&k| lengths[k] > LONG_RATIO * median).collect();
    let long_bits: usize = long.iter().map(|&k| lengths[k]).sum();
    let is_few = !long.is_empty() && RARITY * long.len() <= survey.order();
    (is_few && long_bits >= long.len() * median * survey.order()).then_some(long)
}

pub struct LongRows<'a> {
    a: &'a Dense,
    long: Vec<usize>,
}

impl LongRows<'_> {
    pub fn find<'a>(_: &Context, problem: &'a Problem) -> Found<'a> {
        let (Question::Hermite, a) = (problem.question, problem.a) else { return None };
        let long =
            long_lines(problem, || (0..a.rows()).map(|i| Int::max_bits(a.row(i))).collect())?;
        Some(Box::new(LongRows { a, long }))
    }
}

impl Reduction for LongRows<'_> {
    /// The unit pivots of the short rows clear most columns of the long ones.
    fn hermite(&self, ctx: &Context, ask: &dyn Oracle) -> Option<Dense> {
        let short = self.a.select_rows(&complement(&self.long, self.a.rows()));
        let short = ask.hermite(ctx, Cow::Owned(short));
        let core = Core::of(&short);
        if core.unit_rows.is_empty() {
            return None;
        }
        let mut long = self.a.select(&self.long, &core.cols);
        let multipliers = self.a.select(&self.long, &core.unit_cols).negated();
        add_product(
            ctx,
            long.view_mut(),
            multipliers.view(),
            short.select(&core.unit_rows, &core.cols).view(),
        );

        let of_core = ask.hermite(ctx, Cow::Owned(long.stacked(core.matrix(&short))));
        let mut rows = Dense::zeros(of_core.rows(), self.a.cols());
        rows.place_cols(&core.cols, of_core);
        // No two of these rows start in the same column.
        Some(ask.hermite(ctx, Cow::Owned(short.select_rows(&core.unit_rows).stacked(rows))))
    }
}

/// Elsewhere a long column has its own gcd and modular products, which the engine does as well.
pub struct LongLastColumns<'a> {
    a: &'a Dense,
    short_cols: usize,
}

impl LongLastColumns<'_> {
    pub fn find<'a>(_: &Context, problem: &'a Problem) -> Found<'a> {
        let (Question::Hermite, a) = (problem.question, problem.a) else { return None };
        let column_bits = |j| a.column(j).map(Int::bits).max().unwrap_or(0);
        let long = long_lines(problem, || (0..a.cols()).map(column_bits).collect())?;
        let short_cols = a.cols() - long.len();
        let has_long_pivots = (short_cols + 1..=a.cols()).contains(&a.rows());
        (long[0] == short_cols && has_long_pivots)
            .then(|| Box::new(LongLastColumns { a, short_cols }) as _)
    }
}

impl Reduction for LongLastColumns<'_> {
    /// With any columns put before the long ones, the Hermite form is a unimodular multiple of the
    /// rows. Random ones take the last pivots, so that the long columns are only multiplied.
    fn hermite(&self, ctx: &Context, ask: &dyn Oracle) -> Option<Dense> {
        let (l, c, short) = (self.a.rows(), self.a.cols(), self.short_cols);
        let part = |cols| self.a.view().col_range(cols).to_matrix();
        let filler = Dense::from_fn(l, l - short, |_, _| ctx.random_bits(FILLER_BITS).into());
        let mut h = engine::hermite(ctx, &part(0..short).beside(filler).beside(part(short..c)));

        let top = (0..h.rows()).take_while(|&i| h.leading_column(i) < Some(short)).count();
        let mut take =
            |i: usize, j: usize| h[(i, if j < short { j } else { j + l - short })].take();
        let upper = Dense::from_fn(top, c, &mut take);
        let lower = h.block(top..h.rows(), l..h.cols()).to_matrix();
        let lower = ask.hermite(ctx, Cow::Owned(lower));
        Some(reduce_echelon(ctx, upper.stacked(Dense::zeros(lower.rows(), short).beside(lower))))
    }
}
