//! Arithmetic modulo a group of primes at once, one in each lane of a vector of doubles.
//!
//! Every value is an integer below 2^53, so sums and products are exact in any rounding mode, fused
//! or not.

use super::primes::{Group, PRIME_BITS, TABLE};
use super::vector::{LANES, Lanes, Vectorized, vectorized};
use crate::context::Simd;
use std::array::from_fn;
use std::ops::Range;

pub const PAIRS: usize = LANES / 2;
/// A residue is at most 2^24 + 9 in magnitude. So one product of two, this many more, and a prime
/// add up to less than 2^53.
const MOST_TERMS: usize = 30;

/// One group of primes.
#[derive(Clone, Copy)]
pub struct Field<const WIDTH: usize> {
    pub simd: Simd,
    pub index: usize,
    group: &'static Group,
}

impl<const WIDTH: usize> Field<WIDTH> {
    #[inline(always)]
    pub fn new(simd: Simd, index: usize) -> Self {
        Self { simd, index, group: &TABLE[index] }
    }

    #[inline(always)]
    pub fn minus(&self, a: Lanes, b: Lanes) -> Lanes {
        a.minus::<WIDTH>(b)
    }

    /// `a b`, not reduced.
    #[inline(always)]
    pub fn mul_wide(&self, a: Lanes, b: Lanes) -> Lanes {
        a.times::<WIDTH>(b)
    }

    #[inline(always)]
    fn reduce(&self, sum: Lanes) -> Lanes {
        // Doubles near this one are integers, so adding it rounds to one.
        const ROUNDER: Lanes = Lanes::all((3u64 << 51) as f64);
        let rounded = sum.times_plus::<WIDTH>(self.group.reciprocals, ROUNDER);
        let minus_quotient = self.minus(ROUNDER, rounded);
        minus_quotient.times_plus::<WIDTH>(self.group.primes, sum)
    }

    #[inline(always)]
    pub fn mul(&self, a: Lanes, b: Lanes) -> Lanes {
        self.reduce(self.mul_wide(a, b))
    }

    /// Adds `Σ weights[k] * factor(n, k)` to each `sums[n]`, which is at most a product of two
    /// residues, and reduces them.
    #[inline(always)]
    pub fn sums<const N: usize>(
        &self,
        mut sums: [Lanes; N],
        weights: &[Lanes],
        factor: impl Fn(usize, usize) -> Lanes,
    ) -> [Lanes; N] {
        let mut room = MOST_TERMS;
        for (k, &weight) in weights.iter().enumerate() {
            if room == 0 {
                (sums, room) = (self.reduce_all(sums), MOST_TERMS);
            }
            for (n, sum) in sums.iter_mut().enumerate() {
                *sum = weight.times_plus::<WIDTH>(factor(n, k), *sum);
            }
            room -= 1;
        }
        self.reduce_all(sums)
    }

    #[inline(always)]
    fn reduce_all<const N: usize>(&self, mut sums: [Lanes; N]) -> [Lanes; N] {
        for sum in &mut sums {
            *sum = self.reduce(*sum);
        }
        sums
    }

    /// The number of primes that divide a residue.
    #[inline(always)]
    pub fn zeros(&self, residue: Lanes) -> usize {
        let mut count = 0;
        for (residue, prime) in residue.values().into_iter().zip(self.group.primes.values()) {
            count += usize::from((residue == 0.0) | (residue.abs() == prime));
        }
        count
    }

    /// By Fermat's little theorem.
    #[inline(always)]
    pub fn inverse(&self, unit: Lanes) -> Lanes {
        let (mut square, mut power) = (unit, unit);
        for bit in 1..PRIME_BITS {
            square = self.mul(square, square);
            let mask = Lanes::of(from_fn(|lane| f64::from_bits(self.group.exponents[lane] << bit)));
            power = self.mul(power, Lanes::ONE.replaced::<WIDTH>(square, mask));
        }
        power
    }

    /// In each lane, the product of all other primes of these groups.
    #[inline(always)]
    pub fn cofactors(&self, groups: Range<usize>) -> Lanes {
        let mut products = [self.group.cofactors, Lanes::ONE];
        for other in groups.filter(|&other| other != self.index) {
            for k in 0..PAIRS {
                let primes = TABLE[other].primes.values();
                let (first, second) = (Lanes::all(primes[k]), Lanes::all(primes[k + PAIRS]));
                let both = self.mul(
                    self.minus(first, self.group.primes),
                    self.minus(second, self.group.primes),
                );
                products[k % 2] = self.mul(products[k % 2], both);
            }
        }
        self.mul(products[0], products[1])
    }

    /// For each line, sets its target to its source times `scale`, plus its factors times the weights.
    #[inline(always)]
    pub fn update(&self, table: &mut [Lanes], lines: Lines, scale: &Lanes, weights: &[Lanes]) {
        if lines.count > 0 {
            vectorized(self.simd, Update { index: self.index, table, lines, scale, weights });
        }
    }
}

/// Places in a table. Those of each line lie `across` after those of the line before.
#[derive(Clone, Copy)]
pub struct Lines {
    pub count: usize,
    pub across: usize,
    pub source: usize,
    pub target: usize,
    /// The first factor, and the step to the next.
    pub factors: usize,
    pub along: usize,
}

/// The inner loop of all work in the lanes, as a function of its own so that it keeps its registers.
struct Update<'t> {
    index: usize,
    table: &'t mut [Lanes],
    lines: Lines,
    scale: &'t Lanes,
    weights: &'t [Lanes],
}

impl Vectorized for Update<'_> {
    type Output = ();

    #[inline(always)]
    fn run<const WIDTH: usize>(self, simd: Simd) {
        let Self { index, table, lines, scale, weights } = self;
        let Lines { mut count, across, source, target, factors, along } = lines;
        // In 128 bits, nothing here can overflow.
        let reach =
            |first: usize, count: usize, step: usize| first as u128 + count as u128 * step as u128;
        let last_factor =
            weights.len().checked_sub(1).map_or(0, |last| reach(factors, last, along));
        assert!(count > 0 && last_factor < table.len() as u128);
        assert!(
            reach(source.max(target).max(last_factor as usize), count - 1, across)
                < table.len() as u128
        );
        let (field, mut first) = (Field::<WIDTH>::new(simd, index), table.as_mut_ptr());
        // SAFETY (all): the assertions cover every place of the `count` lines from `first` on.
        while WIDTH == LANES && count >= 6 {
            unsafe { update_lines::<WIDTH, 6>(&field, first, &lines, scale, weights) };
            (first, count) = (first.wrapping_add(6 * across), count - 6);
        }
        while count >= 3 {
            unsafe { update_lines::<WIDTH, 3>(&field, first, &lines, scale, weights) };
            (first, count) = (first.wrapping_add(3 * across), count - 3);
        }
        match count {
            2 => unsafe { update_lines::<WIDTH, 2>(&field, first, &lines, scale, weights) },
            1 => unsafe { update_lines::<WIDTH, 1>(&field, first, &lines, scale, weights) },
            _ => {}
        }
    }
}

/// Several lines at a time hide the latency of the sums.
///
/// # Safety
/// All places of `N` lines, counted from `first`, lie in one table.
#[inline(always)]
unsafe fn update_lines<const WIDTH: usize, const N: usize>(
    field: &Field<WIDTH>,
    first: *mut Lanes,
    lines: &Lines,
    scale: &Lanes,
    weights: &[Lanes],
) {
    // SAFETY: the caller's promise.
    unsafe {
        let place = |n: usize, offset: usize| first.add(n * lines.across + offset);
        let mut sums = [Lanes::ZERO; N];
        for (n, sum) in sums.iter_mut().enumerate() {
            *sum = field.mul_wide(*place(n, lines.source), *scale);
        }
        let sums = field.sums(sums, weights, |n, k| *place(n, lines.factors + k * lines.along));
        for (n, &sum) in sums.iter().enumerate() {
            *place(n, lines.target) = sum;
        }
    }
}
