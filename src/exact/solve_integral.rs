//! Systems `X A = C G` whose solution is integral. Lifting ends with a zero residual, which is
//! the proof.
//!
//! `C` is typically a Hermite basis, with a few very large columns. Lifting through those would
//! cost a matrix product per digit, so they are first reduced modulo the rows of `A`.

use super::high_order::Jump;
use super::lifting::Lifting;
use super::product::{add_product, product};
use super::radix::Radix;
use super::sizes::{column_bits, places};
use super::{Guess, Side, Solver};
use crate::context::{Context, cost};
use crate::int::{DIGIT_BITS, Int};
use crate::matrix::{Dense, ViewMut, complement};
use std::borrow::Cow;
use std::ops::Range;

const SHIFT: usize = DIGIT_BITS as usize;

/// `C G = small + digits * Q * A`, where `digits` are those of the large columns of `C`. For place `t`
/// of column `j`, the row of `Q` is `2^(50 t) G[j] / A` rounded toward zero. Any integers would be
/// correct; these make `small` small.
struct Reduced {
    /// The columns of `C` that are not large.
    others: Vec<usize>,
    /// The rows `2^(50 t) G[j] - Q_t A`, which take the place of the large columns in `small`.
    remainders: Dense,
    digits: Dense,
    /// The large column and the place of each column of `digits`.
    places: Vec<(usize, usize)>,
    /// `Q_t - 2^50 Q_(t-1)`, which is one digit except at place 0.
    increments: Dense,
}

impl Reduced {
    /// These rows of `small`.
    fn small_rows(&self, ctx: &Context, c: &Dense, g: Option<&Dense>, rows: Range<usize>) -> Dense {
        let kept = c.select(&rows.clone().collect::<Vec<_>>(), &self.others);
        let mut small = match g {
            Some(g) => product(ctx, &kept, &g.select_rows(&self.others)),
            None => {
                let mut small = Dense::zeros(rows.len(), c.cols());
                small.place_cols(&self.others, kept);
                small
            }
        };
        let digits = self.digits.view().row_range(rows);
        add_product(ctx, small.view_mut(), digits, self.remainders.view());
        small
    }
}

/// Turns each row of increments into `2^50` times the row before plus the increment, except at
/// place 0. `last` is the row before the first, and becomes the last.
fn accumulate_rows(ctx: &Context, mut rows: ViewMut, places: &[(usize, usize)], last: &mut Dense) {
    for (r, &(_, place)) in places.iter().enumerate() {
        let entry_ns = cost::SPILLED + place as f64 * cost::COPY;
        let pairs = rows.row(r).chunks_mut(64).zip(last.entries_mut().chunks_mut(64));
        ctx.for_each(entry_ns * 64.0 * pairs.len() as f64, pairs, |(row, last)| {
            for (entry, last) in row.iter_mut().zip(last) {
                if place > 0 {
                    entry.accumulate(&*last << SHIFT);
                }
                last.clone_from(entry);
            }
        });
    }
}

/// The columns to reduce, and the time that is then left in units of a lifting step of all rows.
fn choose_large_columns(ctx: &Context, digits: &[usize], rows: usize) -> (Vec<usize>, f64) {
    let mut order: Vec<usize> = (0..digits.len()).collect();
    order.sort_by_key(|&j| std::cmp::Reverse(digits[j]));
    let longest = order.first().map_or(0, |&j| digits[j]);
    let (mut best, mut total) = ((0, longest as f64), 0);
    for count in (1..=order.len()).take_while(|&count| digits[order[count - 1]] > 1) {
        total += digits[order[count - 1]];
        let reduction = (3 * (count + 4) * longest + 2 * total) as f64 / rows as f64 + 1.0;
        let steps = order.get(count).map_or(0, |&j| digits[j]).max(1) as f64
            + reduction * ctx.tuning.large_column_penalty;
        if steps < best.1 {
            best = (count, steps);
        }
    }
    order.truncate(best.0);
    order.sort_unstable();
    (order, best.1)
}

impl Solver<'_> {
    /// `X` with `X A = C G`, which must be integral. `G` is the identity if it is not given.
    pub fn solve_integral(&self, ctx: &Context, c: &Dense, g: Option<&Dense>) -> Dense {
        self.solve_integral_times(ctx, c, g, None)
    }

    /// The same times `right`, if that is given, which is much cheaper than forming `X` first.
    pub fn solve_integral_times(
        &self,
        ctx: &Context,
        c: &Dense,
        g: Option<&Dense>,
        right: Option<&Dense>,
    ) -> Dense {
        let times = |left: Dense, right: Option<&Dense>| match right {
            Some(right) => product(ctx, &left, right),
            None => left,
        };
        // Cramer's rule bounds the inverse. Hadamard's bound would not do: it is on the determinant alone.
        let (n, integral) = (self.matrix().rows(), "the solution is integral");
        let inverse_bits = self.lengths().minor_bits() + n * SHIFT;
        if self.has_long_entries(ctx, c.max_bits()) {
            let g = g.map_or_else(|| Cow::Owned(Dense::identity(n)), Cow::Borrowed);
            return times(
                self.long_integral_solution(ctx, c, &g, inverse_bits).expect(integral),
                right,
            );
        }
        let mut reduced = self.reduce_large_columns(ctx, c, g, None);
        let small = reduced.small_rows(ctx, c, g, 0..c.rows());
        reduced.remainders = Dense::zeros(0, 0);
        let most_bits = small.max_bits() + inverse_bits;
        let mut x =
            times(self.lift_integral_by_words(ctx, small, most_bits).expect(integral), right);
        // In bands, so that the rows of Q take no more room than the solution.
        let (increments, mut last) = (times(reduced.increments, right), Dense::zeros(1, x.cols()));
        let band = c.rows().max(ctx.tuning.expansion_rows);
        for (first, places) in (0..).step_by(band).zip(reduced.places.chunks(band)) {
            let rows = first..first + places.len();
            let mut quotients = increments.view().row_range(rows.clone()).to_matrix();
            accumulate_rows(ctx, quotients.view_mut(), places, &mut last);
            add_product(ctx, x.view_mut(), reduced.digits.view().col_range(rows), quotients.view());
        }
        x
    }

    /// `B A⁻¹`, if it is integral and has at most about `most_bits` bits.
    pub(super) fn lift_integral_by_words(
        &self,
        ctx: &Context,
        b: Dense,
        most_bits: usize,
    ) -> Option<Dense> {
        let operands = self.operands(ctx, Side::Left);
        let mut lifting = Lifting::new(ctx, operands, b.view());
        let mut x = Dense::zeros(b.rows(), b.cols());
        drop(b);
        let most_steps = operands.steps_for(most_bits) + 2;
        let likely_steps = operands.steps_for(self.hadamard_bound(ctx) as usize);
        while !lifting.is_finished() {
            (lifting.digits.len() < most_steps).then_some(())?;
            ctx.report("lifting", lifting.digits.len(), likely_steps);
            let digit = lifting.step(ctx);
            lifting.digits.push(digit);
        }
        let digits = std::mem::take(&mut lifting.digits);
        drop(lifting);
        let radix = Radix::new(operands.prime.value(), digits.len());
        radix.convert(ctx, &digits, &Int::ONE, None, x.entries_mut());
        Some(x)
    }

    /// True if `C A⁻¹` is found to be integral. Gives up when its entries would be larger than the
    /// guess at `A⁻¹` explains.
    pub fn confirms_integral(&self, ctx: &Context, c: &Dense, inverse: Guess) -> bool {
        let inverse_bits = inverse.integer_bits;
        if self.has_long_entries(ctx, 0) {
            let identity = Dense::identity(c.cols());
            return self.long_integral_solution(ctx, c, &identity, inverse_bits).is_some();
        }
        let mut reduced = self.reduce_large_columns(ctx, c, None, Some(inverse));
        // Only a solution needs the quotients.
        reduced.increments = Dense::zeros(0, 0);
        let operands = self.operands(ctx, Side::Left);
        // C = pᵗ C R modulo the rows of A, so C A⁻¹ is integral if C R A⁻¹ is, and that is short.
        let residue = Jump::over(ctx, operands, inverse_bits).residue(ctx, operands);
        // In bands, since a row under lifting takes several times its own room.
        let (n, height) = (c.rows(), ctx.tuning.lifted_rows);
        (0..n).step_by(height).all(|top| {
            let small = reduced.small_rows(ctx, c, None, top..n.min(top + height));
            let (b, inverse_bits) = match &residue {
                Some(residue) => (product(ctx, &small, residue), 0),
                None => (small, inverse_bits),
            };
            let most_steps = operands.steps_for(b.max_bits() + inverse_bits + 2 * SHIFT);
            let (mut lifting, rows) = (Lifting::new(ctx, operands, b.view()), b.rows());
            drop(b);
            (0..most_steps).any(|step| {
                ctx.report("certificate", top + rows * step / most_steps, n);
                lifting.step(ctx);
                lifting.drop_finished(ctx) == 0
            })
        })
    }

    /// The time of [`Self::confirms_integral`] for a square `C` with columns of these bit lengths.
    pub fn confirmation_ns(
        &self,
        ctx: &Context,
        column_bits: &[usize],
        inverse_bits: usize,
    ) -> f64 {
        if self.has_long_entries(ctx, 0) {
            return self.long_integral_ns(ctx, inverse_bits);
        }
        let n = self.matrix().rows();
        let digits: Vec<usize> = column_bits.iter().map(|&bits| Int::digits_for(bits)).collect();
        let steps = choose_large_columns(ctx, &digits, n).1 + 1.0;
        steps * self.step_ns(ctx, Side::Right, n)
            + Jump::over(ctx, self.operands(ctx, Side::Right), inverse_bits).nanoseconds
    }

    fn reduce_large_columns(
        &self,
        ctx: &Context,
        c: &Dense,
        g: Option<&Dense>,
        guess: Option<Guess>,
    ) -> Reduced {
        let n = self.matrix().rows();
        let all_counts: Vec<usize> =
            column_bits(c.view()).into_iter().map(Int::digits_for).collect();
        let (large, _) = choose_large_columns(ctx, &all_counts, c.rows());
        let others = complement(&large, c.cols());
        let generators = match g {
            Some(g) => g.select_rows(&large),
            None => Dense::from_fn(large.len(), n, |k, j| i64::from(large[k] == j).into()),
        };
        let counts: Vec<usize> = large.iter().map(|&j| all_counts[j]).collect();
        let solution = match guess {
            Some(guess) => self.solve_guided(ctx, Side::Left, &generators, guess),
            None => self.solve(ctx, Side::Left, &generators),
        };
        let (mut last_quotients, denominator) = (solution.numerators, solution.denominator);
        ctx.for_each_entry_with_gmp(
            cost::modular_product(denominator.bits()),
            last_quotients.view_mut(),
            |j, _, entry| {
                let magnitude = (&entry.abs() << (SHIFT * (counts[j] - 1))).div_mod(&denominator).0;
                *entry = if entry.is_negative() { -magnitude } else { magnitude };
            },
        );

        let places = places(&counts, 0..large.len());
        let increments = ctx.gather(places.len(), n, |r, col| {
            let (j, place) = places[r];
            let (last, below) = (&last_quotients[(j, col)], counts[j] - 1 - place);
            if place == 0 { last >> (SHIFT * below) } else { last.digit(below).into() }
        });
        // The remainders 2^(50 t) G[j] - Q_t A follow from each other as the rows of Q do.
        let mut remainders = ctx.gather(places.len(), n, |r, col| {
            if places[r].1 == 0 { -&generators[(places[r].0, col)] } else { Int::ZERO }
        });
        add_product(ctx, remainders.view_mut(), increments.view(), self.matrix().view());
        accumulate_rows(ctx, remainders.view_mut(), &places, &mut Dense::zeros(1, n));
        let digits = ctx.gather(c.rows(), places.len(), |i, r| {
            c[(i, large[places[r].0])].digit(places[r].1).into()
        });
        Reduced { others, remainders: remainders.negated(), digits, places, increments }
    }
}
