//! Rational solutions of nonsingular systems, at a precision that follows the solution's size.
//!
//! One random combination of the unknowns is lifted until it looks like a fraction; that suggests
//! a denominator `d`. Then `Y = d X mod P` satisfies `Y A ≡ d B (mod P)`, and once both sides are
//! smaller than `P / 2` they are equal. That comparison of sizes is the proof.

use super::content::scale;
use super::euclid::{gcd_ns, reconstruct};
use super::lifting::Lifting;
use super::operands::Operands;
use super::product::product;
use super::radix::Radix;
use super::{Side, Solution, Solver};
use crate::context::{Context, cost};
use crate::int::{DIGIT_BITS, Int};
use crate::matrix::Dense;

pub(super) const WEIGHT_BITS: u32 = 12;
/// A fraction this much smaller than the modulus is unlikely to be an accident.
pub(super) const CONFIDENCE_BITS: usize = 24;
/// The fixed part of an attempt at reconstruction.
const ATTEMPT_NS: f64 = 2e3;
/// Entries that are tried for missed factors before all are converted.
const SAMPLES: usize = 6;

impl Solver<'_> {
    pub(super) fn solve_by_lifting(&self, ctx: &Context, side: Side, b: &Dense) -> Solution {
        let (operands, n) = (self.operands(ctx, side), b.cols());
        let mut all = Lifting::new(ctx, operands, b.view());
        let mut probe = Probe::draw(ctx, operands, b);
        let mut margin = ctx.tuning.denominator_margin_bits;
        let likely_steps = operands.steps_for(likely_precision(self.hadamard_bound(ctx), b));
        let mut steps = 0;
        loop {
            steps = next_attempt(operands, steps, likely_steps);
            let Some((numerator, denominator)) = probe.guess(ctx, operands, &mut all, steps) else {
                continue;
            };
            let sizes = Sizes::new(numerator.bits(), operands.bits, n, b.max_bits());
            let precision = operands.steps_for(sizes.precision(&denominator) + margin);
            all.advance_to(ctx, precision);
            if let Some(solution) =
                recover(ctx, operands, &all.digits[..precision], denominator, &sizes)
            {
                return solution;
            }
            // The weights may suit the matrix so well that they hide the denominator.
            probe = Probe::draw(ctx, operands, b);
            margin = 2 * margin + 8;
        }
    }
}

/// A random matrix falls short of Hadamard's bound by log2(e) / 2 bits for each row.
pub(super) fn likely_determinant_bits(hadamard_bound: f64, n: usize) -> usize {
    (hadamard_bound - 0.72 * n as f64).max(0.0) as usize
}

/// The bits from which a probe is likely to be reconstructed, given Hadamard's bound.
pub(super) fn likely_precision(hadamard_bound: f64, b: &Dense) -> usize {
    let determinant_bits = likely_determinant_bits(hadamard_bound, b.cols());
    let weight_bits = if b.rows() > 1 { 2 } else { 1 } * WEIGHT_BITS as usize;
    let excess = (b.max_bits() + weight_bits + 8).saturating_sub(determinant_bits / b.cols());
    2 * (determinant_bits + excess) + CONFIDENCE_BITS
}

/// Spaces the attempts so that they and the steps beyond the need waste about the same time.
pub(super) fn next_attempt(operands: &Operands, steps: usize, likely_steps: usize) -> usize {
    let attempt_ns = ATTEMPT_NS + gcd_ns(steps * DIGIT_BITS as usize / 2);
    let ratio = attempt_ns / (steps.max(1) as f64 * operands.step_ns(1));
    let growth = (2.0 * ratio).sqrt().clamp(if steps < likely_steps { 0.5 } else { 0.05 }, 3.0);
    let next = (steps + 1 + (steps as f64 * growth) as usize).max(3);
    if steps < likely_steps && next as f64 * (1.0 + growth / 2.0) > likely_steps as f64 {
        likely_steps
    } else {
        next
    }
}

/// Small positive weights for a random combination.
pub(super) fn random_weights(ctx: &Context, count: usize) -> Dense {
    Dense::from_fn(1, count, |_, _| Int::from(ctx.random_bits(WEIGHT_BITS) + 1))
}

/// The digits of one random combination of all unknowns.
pub(super) struct Probe<'a> {
    /// Lifts a combination of the right-hand sides, if there are several.
    combined: Option<Lifting<'a>>,
    weights: Dense<i64>,
    digits: Vec<i128>,
}

impl<'a> Probe<'a> {
    fn draw(ctx: &Context, operands: &'a Operands, b: &Dense) -> Self {
        let combined = (b.rows() > 1).then(|| {
            Lifting::new(ctx, operands, product(ctx, &random_weights(ctx, b.rows()), b).view())
        });
        Self { combined, ..Self::of_first_solution(ctx, b.cols()) }
    }

    pub fn of_first_solution(ctx: &Context, n: usize) -> Self {
        let weights = random_weights(ctx, n).map(|weight| weight.digit(0));
        Self { combined: None, weights, digits: Vec::new() }
    }

    /// The combination as a fraction, if it looks like one after this many steps.
    pub fn guess(
        &mut self,
        ctx: &Context,
        operands: &Operands,
        all: &mut Lifting<'a>,
        steps: usize,
    ) -> Option<(Int, Int)> {
        let lifting = self.combined.as_mut().unwrap_or(all);
        lifting.advance_to(ctx, steps);
        let digits = &lifting.digits[..steps];
        for digit in &digits[self.digits.len()..] {
            self.digits.push(
                digit
                    .entries()
                    .iter()
                    .zip(self.weights.entries())
                    .map(|(&x, &weight)| i128::from(x) * i128::from(weight))
                    .sum(),
            );
        }
        let radix = Radix::new(operands.prime.value(), digits.len());
        let modulus = radix.power(digits.len());
        let (numerator, denominator) =
            reconstruct(ctx, &radix.evaluate(&self.digits), &modulus, modulus.bits() / 2);
        (numerator.bits() + denominator.bits() + CONFIDENCE_BITS < modulus.bits())
            .then_some((numerator, denominator))
    }
}

/// Bit lengths.
pub(super) struct Sizes {
    /// Of the numerators, as far as the probe tells.
    numerator: usize,
    /// A proven bound on what multiplying by `A` adds.
    product: usize,
    /// Of `B`.
    right: usize,
}

impl Sizes {
    pub fn new(numerator: usize, matrix_bits: usize, n: usize, right: usize) -> Self {
        Self { numerator, product: matrix_bits + n.ilog2() as usize + 1, right }
    }

    /// The bits that the proof needs if the guess is right.
    pub fn precision(&self, denominator: &Int) -> usize {
        (self.numerator + self.product).max(denominator.bits() + self.right)
    }

    /// Whether a magnitude of this many bits is below half the modulus.
    pub fn fits(bits: usize, modulus: &Int) -> bool {
        bits + 2 <= modulus.bits()
    }

    fn is_too_long(&self, numerator: &Int, modulus: &Int) -> bool {
        !Self::fits(numerator.bits() + self.product, modulus)
    }

    /// What a numerator that is too long asks of a denominator of this many bits.
    fn missed_factor(
        &self,
        ctx: &Context,
        numerator: &Int,
        bits: usize,
        modulus: &Int,
    ) -> Option<Int> {
        let (_, factor) =
            reconstruct(ctx, numerator, modulus, (modulus.bits() + self.numerator) / 2);
        (!factor.is_one() && Self::fits(factor.bits() + bits + self.right, modulus))
            .then_some(factor)
    }

    /// The factor that the guess lacks, if it is small, after multiplying the centred numerators by it.
    /// Then the solution is proven.
    pub fn complete(
        &self,
        ctx: &Context,
        numerators: &mut Dense,
        guess: &Int,
        modulus: &Int,
    ) -> Option<Int> {
        let mut missed = Int::ONE;
        while let Some(long) = numerators.entries().iter().find(|x| self.is_too_long(x, modulus)) {
            let factor = self.missed_factor(ctx, long, (guess * &missed).bits(), modulus)?;
            missed = &missed * &factor;
            scale(ctx, numerators, &factor);
            let entry_ns = cost::multiply_add(factor.bits(), modulus.bits());
            ctx.for_each_entry_with_gmp(entry_ns, numerators.view_mut(), |_, _, entry| {
                *entry = entry.take().centred(modulus)
            });
        }
        Self::fits((guess * &missed).bits() + self.right, modulus).then_some(missed)
    }
}

/// The proven solution, if its denominator is a small multiple of the guess.
fn recover(
    ctx: &Context,
    operands: &Operands,
    digits: &[Dense<i64>],
    mut guess: Int,
    sizes: &Sizes,
) -> Option<Solution> {
    let radix = Radix::new(operands.prime.value(), digits.len());
    let modulus = radix.power(digits.len());
    let mut numerators = Dense::zeros(digits[0].rows(), digits[0].cols());
    let count = numerators.entries().len();
    for _ in 0..if count > 16 * SAMPLES { SAMPLES } else { 0 } {
        let index = ctx.random_bits(48) as usize % count;
        let sample = (&radix.entry(digits, index) * &guess).centred(&modulus);
        if sizes.is_too_long(&sample, &modulus) {
            guess = &guess * &sizes.missed_factor(ctx, &sample, guess.bits(), &modulus)?;
        }
    }
    radix.convert(ctx, digits, &guess, Some(&modulus), numerators.entries_mut());
    let missed = sizes.complete(ctx, &mut numerators, &guess, &modulus)?;
    Some(Solution { numerators, denominator: &guess * &missed })
}
