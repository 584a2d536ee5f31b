//! Systems `X A = C G` whose solution is integral, where `A` has long entries.
//!
//! `C` is typically a Hermite basis, with a few columns as long as the determinant. Their share of
//! `X` is found to within a few units from one rational solution each, and lifting finds the rest.

use super::binary_inverse::BinaryInverse;
use super::division::divide_each;
use super::estimate::{Method, long_radix_bits};
use super::long_lifting::{LongLifting, LongOperands};
use super::product::{add_product, product};
use super::sizes::column_bits;
use super::{Side, Solution, Solver};
use crate::context::{Context, cost};
use crate::int::{DIGIT_BITS, Int};
use crate::matrix::{Dense, complement};

/// A column counts as long from this many times the average entry of `A`.
const LONG_COLUMN_RATIO: f64 = 1.5;
/// What is left for lifting is this short if `A` is well-conditioned.
const LIKELY_REST_BITS: usize = 50;
const RADIX_GROWTH: usize = 8;

impl Solver<'_> {
    /// Whether this way beats cutting the columns of `C`, which have up to `bits` bits, into digits.
    pub(super) fn has_long_entries(&self, ctx: &Context, bits: usize) -> bool {
        let digits = Int::digits_for(bits) as f64;
        let by_digits_ns = digits * digits * cost::WORD_PRODUCT;
        self.plan(ctx, Side::Left, 1, 0).0 != Method::Lifting
            || cost::transforms(2 * bits, 0.0, 2.0, 2.0) * ctx.tuning.transform_penalty
                < by_digits_ns
    }

    /// The time of [`Self::long_integral_solution`] for a square `C` with one long column.
    pub(super) fn long_integral_ns(&self, ctx: &Context, inverse_bits: usize) -> f64 {
        let (n, minor_bits) = (self.matrix().rows(), self.lengths().minor_bits());
        let share = (inverse_bits as f64 / minor_bits.max(1) as f64).min(1.0);
        self.plan(ctx, Side::Left, 1, 0).1
            + cost::transforms(2 * minor_bits, 0.0, (n * n) as f64, 0.0)
            + share * self.plan(ctx, Side::Left, n, 0).1
    }

    /// `X`, if it is integral. May give up if `A⁻¹` has entries of more than `inverse_bits` bits.
    pub(super) fn long_integral_solution(
        &self,
        ctx: &Context,
        c: &Dense,
        g: &Dense,
        inverse_bits: usize,
    ) -> Option<Dense> {
        let (a, lengths) = (self.matrix(), column_bits(c.view()));
        let average_bits = self.lengths().total_bits / a.entries().len().max(1) as f64;
        let long_bits = (LONG_COLUMN_RATIO * average_bits) as usize + DIGIT_BITS as usize;
        let mut long: Vec<usize> = (0..c.cols()).filter(|&j| lengths[j] > long_bits).collect();
        if 2 * long.len() > c.rows() {
            long.clear();
        }
        let others = complement(&long, c.cols());
        let mut rest = product(ctx, &c.select_cols(&others), &g.select_rows(&others));
        let (c, g) = (c.select_cols(&long), g.select_rows(&long));
        let mut x = self.approximate_solution(ctx, &c, &g);

        // C G - X A is short, because X is nearly right. So the low bits of its terms determine it.
        let bits = a.max_bits() + (a.rows() * (long.len() + 1)).max(1).ilog2() as usize + 3;
        let low = |matrix: &Dense| matrix.map(|entry| entry.bit_range(0, bits));
        let mut error = product(ctx, &low(&c), &low(&g));
        add_product(ctx, error.view_mut(), low(&x).negated().view(), a.view());
        add_entries(&mut rest, error, |entry| entry.centred_low_bits(bits));

        let most_bits = rest.max_bits() + inverse_bits + DIGIT_BITS as usize;
        add_entries(&mut x, self.lift_integral(ctx, rest, most_bits)?, |entry| entry);
        Some(x)
    }

    /// Integers that differ from `C G A⁻¹` by less than the columns of `C` plus one.
    fn approximate_solution(&self, ctx: &Context, c: &Dense, g: &Dense) -> Dense {
        let (Solution { numerators, denominator }, point) =
            (self.solve_unreduced(ctx, Side::Left, g), c.max_bits());
        let mut fixed_point = numerators.map(|entry| entry << point);
        divide_each(ctx, fixed_point.view_mut(), &denominator, |entry, quotient| *entry = quotient);
        let mut x = Dense::zeros(c.rows(), g.cols());
        // In bands, since the products are twice as long as what is kept of them.
        let band = ctx.tuning.expansion_rows;
        for (top, _, mut rows) in x.view_mut().tiles(band, g.cols()) {
            let left = c.view().row_range(top..top + rows.rows());
            add_product(ctx, rows.reborrow(), left, fixed_point.view());
            let row_ns = (g.cols() * point / 64) as f64 * cost::COPY;
            ctx.for_each_row(row_ns, rows, |_, row| {
                row.iter_mut().for_each(|entry| *entry = &*entry >> point)
            });
        }
        x
    }

    /// `B A⁻¹` if it is integral, and perhaps only if it has at most `most_bits` bits.
    fn lift_integral(&self, ctx: &Context, b: Dense, most_bits: usize) -> Option<Dense> {
        let (method, solve_ns) = self.plan(ctx, Side::Left, b.rows(), 0);
        // A border has few long lines, and a short solution takes few steps through them.
        if matches!(method, Method::Lifting | Method::Border(_)) {
            return self.lift_integral_by_words(ctx, b, most_bits);
        }
        if let Some(start) = BinaryInverse::start(ctx, self.matrix(), solve_ns) {
            // The radix grows with the solution, so that a short one is cheap.
            let (mut radix_bits, longest_radix) =
                (LIKELY_REST_BITS, long_radix_bits(self.lengths(), b.rows()));
            loop {
                let is_last = radix_bits >= longest_radix;
                let operands =
                    LongOperands::new(ctx, self.matrix().clone(), start.clone(), radix_bits);
                let limit = if is_last { most_bits } else { 0 };
                let solution = LongLifting::new(&operands, b.clone()).into_integral(ctx, limit);
                if is_last || solution.is_some() {
                    return solution;
                }
                radix_bits = (RADIX_GROWTH * radix_bits).min(longest_radix);
            }
        }
        let solution = self.solve(ctx, Side::Left, &b);
        solution.denominator.is_one().then_some(solution.numerators)
    }
}

fn add_entries(sums: &mut Dense, mut terms: Dense, adjust: impl Fn(Int) -> Int) {
    for (sum, term) in sums.entries_mut().iter_mut().zip(terms.entries_mut()) {
        sum.accumulate(adjust(term.take()));
    }
}
