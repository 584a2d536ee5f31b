//! Solving `k` systems together, at a `k`-th of the precision that each would need alone.
//!
//! The rows `u` for which `u X` is integral form a lattice, whose determinant divides `det A`. So it
//! has a basis `D` with entries a `k`-th as long, and `X = D⁻¹ Y` for a `Y` that is as short. Lattice
//! reduction finds `D` from a few random combinations of the columns of `X`. The lifting takes fewer
//! products than that of one vector, and reads the matrix far less often.

use super::estimate::Method;
use super::lifting::Lifting;
use super::operands::Operands;
use super::product::product;
use super::radix::Radix;
use super::solve_rational::{
    CONFIDENCE_BITS, Probe, Sizes, WEIGHT_BITS, likely_determinant_bits, next_attempt,
};
use super::{Side, Solver};
use crate::context::{Context, cost};
use crate::int::{DIGIT_BITS, Int};
use crate::matrix::Dense;

/// Lattice reduction, for each vector and each bit of the determinant.
const REDUCTION_NS: f64 = 150.0;
/// Combinations beyond one for each system. All of them miss a prime `p` about once in `p⁵` times.
const SPARE_COMBINATIONS: usize = 4;
/// After a failure, the precision grows by one part in this many.
const GROWTH: usize = 4;

/// Gives a reduced basis of the lattice of independent rows. It comes from a higher layer.
pub type Reducer = fn(&Context, Dense) -> Dense;

/// `X = D⁻¹ Y`, transposed.
pub struct JointSolution {
    /// `Dᵀ`. The rows of `D` are a basis of all rows `u` for which `u X` is integral.
    pub denominator: Dense,
    /// `Yᵀ`.
    pub numerators: Dense,
}

impl Solver<'_> {
    /// Whether solving jointly beats solving for one vector, which is when a step waits for memory.
    pub fn suits_joint_solutions(&self, ctx: &Context, side: Side, count: usize) -> bool {
        let n = self.matrix().rows();
        n >= ctx.tuning.joint_dimension.max(count + 1)
            && self.plan(ctx, side, 1, 0).0 == Method::Lifting
            && self.operands(ctx, side).positions() == n
    }

    /// The likely length of the determinant of a well-conditioned matrix.
    pub fn likely_determinant_bits(&self, ctx: &Context) -> usize {
        likely_determinant_bits(self.hadamard_bound(ctx), self.matrix().rows())
    }

    /// The time of [`Self::solve_jointly`].
    pub fn joint_ns(&self, ctx: &Context, side: Side, count: usize, index_bits: usize) -> f64 {
        let (operands, digits) = (self.operands(ctx, side), Int::digits_for(index_bits) as f64);
        let steps = operands.steps_for(precision(count, index_bits, DIGIT_BITS as usize));
        let entries = (count * operands.dimension()) as f64;
        let conversion_ns =
            digits * digits / count as f64 * cost::WORD_PRODUCT + 4.0 * cost::SPILLED;
        steps as f64 * operands.step_ns(count)
            + (count * index_bits) as f64 * REDUCTION_NS
            + entries * conversion_ns
    }

    /// `index_bits` is a guess at the length of `det D`. Nothing if the first solution turns out
    /// to be so short that it is better found alone.
    pub fn solve_jointly(
        &self,
        ctx: &Context,
        side: Side,
        b: &Dense,
        index_bits: usize,
        reduce: Reducer,
    ) -> Option<JointSolution> {
        let (operands, right_bits) = (self.operands(ctx, side), b.max_bits());
        let mut lifting = Lifting::new(ctx, operands, b.view());
        let mut steps = operands.steps_for(precision(b.rows(), index_bits, right_bits));

        let (mut probe, mut tried) = (Probe::of_first_solution(ctx, b.cols()), 0);
        while tried < steps / 2 {
            tried = next_attempt(operands, tried, usize::MAX).min(steps);
            if probe.guess(ctx, operands, &mut lifting, tried).is_some() {
                return None;
            }
        }
        loop {
            lifting.advance_to(ctx, steps);
            let attempt = Attempt { ctx, operands, digits: &lifting.digits, right_bits };
            if let Some(solution) = attempt.reconstruct(reduce) {
                return Some(solution);
            }
            steps += steps / GROWTH + 1;
        }
    }
}

/// The likely precision for `count` systems. `W` has the weights, and `Y W` is to be found.
fn precision(count: usize, index_bits: usize, right_bits: usize) -> usize {
    let short_bits = index_bits / count + right_bits + WEIGHT_BITS as usize + CONFIDENCE_BITS;
    precision_to_show(count, short_bits)
}

/// The precision from which vectors of this length are shorter than those that any lattice has by chance.
fn precision_to_show(count: usize, short_bits: usize) -> usize {
    let width = count + SPARE_COMBINATIONS;
    short_bits * (count + width) / width + CONFIDENCE_BITS
}

struct Attempt<'a> {
    ctx: &'a Context<'a>,
    operands: &'a Operands,
    /// Those of `X` modulo `P`.
    digits: &'a [Dense<i64>],
    right_bits: usize,
}

impl Attempt<'_> {
    fn reconstruct(&self, reduce: Reducer) -> Option<JointSolution> {
        let (ctx, count, n) = (self.ctx, self.digits[0].rows(), self.digits[0].cols());
        let width = count + SPARE_COMBINATIONS;
        let weights = Dense::from_fn(width, n, |_, _| Int::from(ctx.random_bits(WEIGHT_BITS)));
        let radix = Radix::new(self.operands.prime.value(), self.digits.len());
        let modulus = radix.power(self.digits.len());

        // The lattice of all (u, w) with w ≡ u X W modulo P.
        let top = Dense::identity(count).beside(self.combinations(&radix, &weights));
        let bottom =
            Dense::zeros(width, count).beside(Dense::diagonal(&vec![modulus.clone(); width]));
        let mut short = reduce(ctx, top.stacked(bottom));
        short.resize_rows(count);
        if precision_to_show(count, short.max_bits()) > modulus.bits() {
            return None;
        }
        let [denominator, combined] = [0..count, count..count + width]
            .map(|cols| short.view().col_range(cols).to_matrix().into_transposed());
        let numerators = self.proven_numerators(&radix, &denominator, short.max_bits())?;
        // Then the rows are part of a basis and span all (u, u X W), so they miss no integral u X.
        (product(ctx, &weights, &numerators) == combined)
            .then_some(JointSolution { denominator, numerators })
    }

    /// `X W` modulo `P`. The rows of `weights` are the columns of `W`.
    fn combinations(&self, radix: &Radix, weights: &Dense) -> Dense {
        let weights = weights.map(|weight| weight.digit(0));
        let dot = |x: &[i64], y: &[i64]| {
            x.iter().zip(y).map(|(&x, &y)| i128::from(x) * i128::from(y)).sum()
        };
        Dense::from_fn(self.digits[0].rows(), weights.rows(), |i, j| {
            self.ctx.poll();
            let sums = self.digits.iter().map(|digit| dot(digit.row(i), weights.row(j)));
            radix.evaluate(&sums.collect::<Vec<i128>>())
        })
    }

    /// `Yᵀ = (D X)ᵀ`, if it is integral and has about `bits` bits. `Y A ≡ D B` modulo a power of the
    /// prime, and the two sides are equal if both are below half of that.
    fn proven_numerators(&self, radix: &Radix, denominator: &Dense, bits: usize) -> Option<Dense> {
        let (ctx, count, n) = (self.ctx, self.digits[0].rows(), self.digits[0].cols());
        let right_bits = self.right_bits + count.ilog2() as usize + 1;
        let sizes = Sizes::new(bits, self.operands.bits, n, right_bits);
        let longest = denominator.entries().iter().max_by_key(|entry| entry.bits())?;
        let steps = self.operands.steps_for(sizes.precision(longest) + CONFIDENCE_BITS);
        let (digits, modulus) = (self.digits.get(..steps)?, radix.power(steps));

        // Y is linear in the digits of X: one product with the table of Dᵀ pᵗ.
        let (prime, mut multiple) = (Int::from(self.operands.prime.value()), denominator.clone());
        let mut table = Dense::zeros(0, count);
        for _ in 0..steps {
            let next = multiple.map(|entry| (entry * &prime).centred(&modulus));
            table.append_rows(std::mem::replace(&mut multiple, next));
            ctx.poll();
        }
        let stacked =
            ctx.gather(n, steps * count, |j, k| Int::from(digits[k / count][(k % count, j)]));
        let mut numerators = product(ctx, &stacked, &table);
        let entry_ns = 2.0 * cost::SPILLED + steps as f64 * cost::INLINE;
        ctx.for_each_entry_with_gmp(entry_ns, numerators.view_mut(), |_, _, entry| {
            *entry = entry.take().centred(&modulus)
        });
        let found = Sizes::new(numerators.max_bits(), self.operands.bits, n, right_bits);
        Sizes::fits(found.precision(longest), &modulus).then_some(numerators)
    }
}
