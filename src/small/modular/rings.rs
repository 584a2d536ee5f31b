//! Arithmetic modulo short moduli, moduli of one limb, and any others. No value is negative.

use crate::int::word_gcd;
use crate::small::arithmetic::{Num, Scratch, Steps, remainder_by_limb, total_limbs};
use std::hint::select_unpredictable;

/// A unimodular step on a row with entry `e`, and a row with entry `-p`. Each result is its first
/// factor times the first row, plus its second times the second.
pub struct Absorption<V> {
    pub gcd: V,
    /// Gives minus the gcd.
    pub pivot_row: [V; 2],
    /// Gives zero: `p / gcd` and `e / gcd`.
    pub rest: [V; 2],
}

/// A value is an integer below the modulus of its column. A total is `width` limbs that hold an
/// unreduced sum of at most `MOST_TERMS` products, each of any value and one of the total's column.
pub trait Ring<'a>: Copy {
    type Value: Copy + PartialEq;
    type Modulus: Copy;
    const ZERO: Self::Value;
    const ONE: Self::Value;

    fn width(self) -> usize;
    fn modulus(self, number: Num<'a>) -> Self::Modulus;
    fn value(modulus: &Self::Modulus) -> Self::Value;
    fn number(self, value: Self::Value) -> Num<'a>;
    /// Sets a total that is zero to something congruent to the number.
    fn load(self, total: &mut [u64], number: Num<'a>, modulus: &Self::Modulus);
    fn store(self, total: &mut [u64], value: Self::Value);
    fn reduce(self, total: &[u64], modulus: &Self::Modulus) -> Self::Value;
    fn add_multiple(self, totals: &mut [u64], factor: Self::Value, values: &[Self::Value]);
    fn combine(
        self,
        factors: [Self::Value; 2],
        values: [Self::Value; 2],
        modulus: &Self::Modulus,
    ) -> Self::Value;
    /// `-value`, modulo a number above it.
    fn negated(self, value: Self::Value, modulus: Self::Value) -> Self::Value;
    /// The quotient, rounded up, and by how much that multiple of the divisor exceeds the value.
    fn div_ceil(self, value: Self::Value, divisor: Self::Value) -> (Self::Value, Self::Value);
    fn gcd(self, value: Self::Value, modulus: Self::Value) -> Self::Value;
    /// For an entry that the pivot does not divide. The second factors need be right only if
    /// `with_pivot_row`.
    fn absorption(
        self,
        entry: Self::Value,
        pivot: Self::Value,
        with_pivot_row: bool,
    ) -> Absorption<Self::Value>;
    /// Whether two values share one of the primes 2, 3 and 5.
    fn share_small_prime(self, a: Self::Value, b: Self::Value) -> bool;
}

pub const MOST_TERMS: usize = 512;
/// Moduli of at most this many bits are short: a total fits one limb.
pub const SHORT_BITS: usize = 26;

/// For two numbers, the lowest limb and something congruent modulo 15.
#[inline(always)]
fn share_small_prime([(a_lowest, a), (b_lowest, b)]: [(u64, u64); 2]) -> bool {
    (a_lowest | b_lowest).is_multiple_of(2)
        | (a.is_multiple_of(3) & b.is_multiple_of(3))
        | (a.is_multiple_of(5) & b.is_multiple_of(5))
}

#[derive(Clone, Copy)]
pub struct Numbers<'a> {
    s: &'a Scratch<'a>,
    width: usize,
}

impl<'a> Numbers<'a> {
    /// For moduli of at most this many limbs.
    pub fn new(s: &'a Scratch, limbs: usize) -> Self {
        Self { s, width: total_limbs(limbs) }
    }
}

impl<'a> Ring<'a> for Numbers<'a> {
    type Value = Num<'a>;
    type Modulus = Num<'a>;
    const ZERO: Num<'a> = Num::ZERO;
    const ONE: Num<'a> = Num::ONE;

    fn width(self) -> usize {
        self.width
    }

    fn modulus(self, number: Num<'a>) -> Num<'a> {
        number
    }

    fn value(modulus: &Num<'a>) -> Num<'a> {
        *modulus
    }

    fn number(self, value: Num<'a>) -> Num<'a> {
        value
    }

    fn load(self, total: &mut [u64], number: Num<'a>, modulus: &Num<'a>) {
        self.s.set_total(total, number, *modulus);
    }

    fn store(self, total: &mut [u64], value: Num<'a>) {
        total.fill(0);
        total[..value.limbs()].copy_from_slice(value.magnitude(&mut 0));
    }

    fn reduce(self, total: &[u64], modulus: &Num<'a>) -> Num<'a> {
        self.s.total_modulo(total, *modulus)
    }

    fn add_multiple(self, totals: &mut [u64], factor: Num<'a>, values: &[Num<'a>]) {
        self.s.add_multiple(totals, self.width, factor, values);
    }

    fn combine(self, factors: [Num<'a>; 2], values: [Num<'a>; 2], modulus: &Num<'a>) -> Num<'a> {
        self.s.sum_modulo([(factors[0], values[0]), (factors[1], values[1])], *modulus)
    }

    fn negated(self, value: Num<'a>, modulus: Num<'a>) -> Num<'a> {
        self.s.nonnegative(-value, modulus)
    }

    fn div_ceil(self, value: Num<'a>, divisor: Num<'a>) -> (Num<'a>, Num<'a>) {
        let (quotient, excess) = self.s.div_mod(-value, divisor);
        (-quotient, excess)
    }

    fn gcd(self, value: Num<'a>, modulus: Num<'a>) -> Num<'a> {
        self.s.gcd(value, modulus)
    }

    fn absorption(
        self,
        entry: Num<'a>,
        pivot: Num<'a>,
        with_pivot_row: bool,
    ) -> Absorption<Num<'a>> {
        let s = self.s;
        let (gcd, factor) = s.bezout(entry, pivot);
        let row_scale = s.quotient(pivot, gcd);
        let factor = s.nonnegative(-factor, row_scale);
        let (mut pivot_row, mut rest) = ([factor, Num::ZERO], [row_scale, Num::ZERO]);
        if with_pivot_row {
            pivot_row[1] = s.sum_over([(factor, entry), (gcd, Num::ONE)], &s.divisor(pivot));
            rest[1] = s.quotient(entry, gcd);
        }
        Absorption { gcd, pivot_row, rest }
    }

    fn share_small_prime(self, a: Num<'a>, b: Num<'a>) -> bool {
        // 15 divides 2^32 - 1.
        let folded =
            |limbs: &[u64]| limbs.iter().map(|&limb| (limb >> 32) + u64::from(limb as u32)).sum();
        share_small_prime(
            [a, b].map(|value| (value.lowest_limb(), folded(value.magnitude(&mut 0)))),
        )
    }
}

#[derive(Clone, Copy)]
pub struct Limb {
    value: u64,
    /// About `2^64 / value` if it is short. Otherwise that of Möller and Granlund ("Improved
    /// division by invariant integers"), for the value shifted to the top of its limb.
    reciprocal: u64,
    /// A multiple just below 2^63 if it is short, and otherwise that shift.
    offset: u64,
}

impl Limb {
    /// For a short modulus.
    #[inline(always)]
    fn reduce_limb(&self, total: u64) -> u64 {
        let quotient = ((u128::from(total) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = total - quotient * self.value;
        rest.min(rest.wrapping_sub(self.value))
    }

    /// Of `high * 2^64 + low` by the shifted modulus, which is above `high`.
    #[inline(always)]
    fn reduce_shifted(&self, high: u64, low: u64) -> u64 {
        let divisor = self.value << (self.offset % 64);
        let both = u128::from(high) << 64 | u128::from(low);
        let estimate = (u128::from(high) * u128::from(self.reciprocal)).wrapping_add(both);
        let rest =
            low.wrapping_sub(((estimate >> 64) as u64).wrapping_add(1).wrapping_mul(divisor));
        let rest = rest.wrapping_add(select_unpredictable(rest > estimate as u64, divisor, 0));
        if rest >= divisor { rest - divisor } else { rest }
    }

    #[inline(always)]
    fn reduce_three_limbs(&self, [low, middle, high]: [u64; 3]) -> u64 {
        let shift = self.offset % 64;
        let shifted = |upper: u64, lower: u64| {
            ((u128::from(upper) << 64 | u128::from(lower)) << shift >> 64) as u64
        };
        let upper = self.reduce_shifted(shifted(high, middle), shifted(middle, low));
        self.reduce_shifted(upper, low << shift) >> shift
    }
}

#[inline(always)]
fn add_to_three_limbs(total: &mut [u64; 3], a: u64, b: u64) {
    let low = u128::from(total[1]) << 64 | u128::from(total[0]);
    let (sum, carry) = low.overflowing_add(u128::from(a) * u128::from(b));
    *total = [sum as u64, (sum >> 64) as u64, total[2] + u64::from(carry)];
}

#[derive(Clone, Copy)]
pub struct Limbs<'a, const SHORT: bool>(pub &'a Scratch<'a>);

impl<'a, const SHORT: bool> Ring<'a> for Limbs<'a, SHORT> {
    type Value = u64;
    type Modulus = Limb;
    const ZERO: u64 = 0;
    const ONE: u64 = 1;

    #[inline(always)]
    fn width(self) -> usize {
        if SHORT { 1 } else { 3 }
    }

    #[inline(always)]
    fn modulus(self, number: Num<'a>) -> Limb {
        let value = number.lowest_limb();
        if SHORT {
            let reciprocal = u64::MAX / value;
            return Limb { value, reciprocal, offset: reciprocal / 2 * value };
        }
        let shift = value.leading_zeros();
        Limb {
            value,
            reciprocal: (u128::MAX / u128::from(value << shift)) as u64,
            offset: shift.into(),
        }
    }

    #[inline(always)]
    fn value(modulus: &Limb) -> u64 {
        modulus.value
    }

    #[inline(always)]
    fn number(self, value: u64) -> Num<'a> {
        if SHORT { Num::short(value as i64) } else { self.0.number(false, &[value]) }
    }

    #[inline(always)]
    fn load(self, total: &mut [u64], number: Num<'a>, modulus: &Limb) {
        if SHORT && let Some(word) = number.word() {
            total[0] = modulus.offset.wrapping_add_signed(word);
            return;
        }
        let [mut magnitude] = number.padded();
        if number.limbs() > 1 || magnitude > modulus.value {
            magnitude = remainder_by_limb(number.magnitude(&mut 0), modulus.value);
        }
        total[0] = select_unpredictable(number.is_negative(), modulus.value - magnitude, magnitude);
    }

    #[inline(always)]
    fn store(self, total: &mut [u64], value: u64) {
        total.copy_from_slice(&[value, 0, 0][..self.width()]);
    }

    #[inline(always)]
    fn reduce(self, total: &[u64], modulus: &Limb) -> u64 {
        if SHORT {
            modulus.reduce_limb(total[0])
        } else {
            modulus.reduce_three_limbs([total[0], total[1], total[2]])
        }
    }

    #[inline(always)]
    fn add_multiple(self, totals: &mut [u64], factor: u64, values: &[u64]) {
        if SHORT {
            for (total, &value) in totals.iter_mut().zip(values) {
                *total += u64::from(factor as u32) * u64::from(value as u32);
            }
        } else {
            for (total, &value) in totals.as_chunks_mut().0.iter_mut().zip(values) {
                add_to_three_limbs(total, factor, value);
            }
        }
    }

    #[inline(always)]
    fn combine(self, factors: [u64; 2], values: [u64; 2], modulus: &Limb) -> u64 {
        if SHORT {
            return modulus.reduce_limb(factors[0] * values[0] + factors[1] * values[1]);
        }
        let mut total = [0; 3];
        (0..2).for_each(|k| add_to_three_limbs(&mut total, factors[k], values[k]));
        modulus.reduce_three_limbs(total)
    }

    #[inline(always)]
    fn negated(self, value: u64, modulus: u64) -> u64 {
        select_unpredictable(value == 0, 0, modulus - value)
    }

    #[inline(always)]
    fn div_ceil(self, value: u64, divisor: u64) -> (u64, u64) {
        let remainder = value % divisor;
        (value / divisor + u64::from(remainder != 0), self.negated(remainder, divisor))
    }

    #[inline(always)]
    fn gcd(self, value: u64, modulus: u64) -> u64 {
        word_gcd(value, modulus)
    }

    #[inline(always)]
    fn absorption(self, entry: u64, pivot: u64, _: bool) -> Absorption<u64> {
        let (Steps { factors: [w, x, y, z], negated }, gcd) = Steps::of(pivot, entry, 0);
        // `z` and `y` are the pivot and the entry over the gcd, so subtracting them changes the sign.
        let pivot_row = if negated { [z - x, y - w] } else { [x, w] };
        Absorption { gcd, pivot_row, rest: [z, y] }
    }

    #[inline(always)]
    fn share_small_prime(self, a: u64, b: u64) -> bool {
        share_small_prime([(a, a), (b, b)])
    }
}
