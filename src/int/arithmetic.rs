//! Ring operations: inline values first, then GMP's `mpn` functions.

use super::Int;
use super::limbs::{Limbs, trimmed, with_scratch};
use gmp_mpfr_sys::gmp;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

pub(super) fn size(limbs: &[u64]) -> gmp::size_t {
    limbs.len() as gmp::size_t
}

fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

fn signed_sum(a: (bool, &[u64]), b: (bool, &[u64])) -> Int {
    let ((negative, large), (other_sign, small)) =
        if compare(a.1, b.1).is_lt() { (b, a) } else { (a, b) };
    if small.is_empty() {
        return Int::from_limbs(negative, large);
    }
    let operation = if negative == other_sign { gmp::mpn_add } else { gmp::mpn_sub };
    // SAFETY: `large` is at least as long as `small`; the result fills its length, then the carry.
    unsafe {
        Limbs::new(large.len() + 1, |out| {
            let carry = operation(out, large.as_ptr(), size(large), small.as_ptr(), size(small));
            out.add(large.len()).write(carry);
        })
    }
    .finish(negative)
}

/// Writes the `a.len() + b.len()` limbs of the product of two magnitudes that are not zero.
///
/// # Safety
/// `out` has room for them, apart from the factors.
#[inline]
unsafe fn multiply(out: *mut u64, a: &[u64], b: &[u64]) {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    assert!(!short.is_empty());
    // SAFETY: the longer operand is first, and neither is empty.
    unsafe {
        match *short {
            [limb] => {
                out.add(long.len()).write(gmp::mpn_mul_1(out, long.as_ptr(), size(long), limb))
            }
            _ => drop(gmp::mpn_mul(out, long.as_ptr(), size(long), short.as_ptr(), size(short))),
        }
    }
}

fn signed_product((sign, a): (bool, &[u64]), (other_sign, b): (bool, &[u64])) -> Int {
    // SAFETY: the product fills the block.
    unsafe { Limbs::new(a.len() + b.len(), |out| multiply(out, a, b)) }.finish(sign != other_sign)
}

impl Int {
    pub const SHORT_LIMBS: usize = 8;

    #[inline]
    pub(super) fn with_both<T>(
        &self,
        other: &Self,
        work: impl FnOnce((bool, &[u64]), (bool, &[u64])) -> T,
    ) -> T {
        self.with_limbs(|sign, a| {
            other.with_limbs(|other_sign, b| work((sign, a), (other_sign, b)))
        })
    }

    pub fn cmp_abs(&self, other: &Self) -> Ordering {
        self.with_both(other, |a, b| compare(a.1, b.1))
    }

    pub fn abs(&self) -> Self {
        self.with_limbs(|_, limbs| Self::from_limbs(false, limbs))
    }

    /// `self += a * b`.
    #[inline]
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        if let (Some(sum), Some(a), Some(b)) = (self.small(), a.small(), b.small()) {
            *self = Self::from(i128::from(sum) + i128::from(a) * i128::from(b));
        } else if !a.is_zero() && !b.is_zero() {
            self.add_spilled_product(a, b);
        }
    }

    fn add_spilled_product(&mut self, a: &Self, b: &Self) {
        a.with_both(b, |(sign, a), (other_sign, b)| {
            if let (&[limb], long) | (long, &[limb]) = (a, b)
                && self.add_limb_multiple(sign != other_sign, limb, long)
            {
                return;
            }
            let len = a.len() + b.len();
            // SAFETY: the product fills the scratch before it is read.
            with_scratch(len, |scratch| unsafe {
                multiply(scratch, a, b);
                self.add_limbs(
                    sign != other_sign,
                    trimmed(std::slice::from_raw_parts(scratch, len)),
                );
            });
        });
    }

    /// Adds or subtracts `limb * term` in one pass, if the block has room. `term` is not empty.
    #[inline]
    fn add_limb_multiple(&mut self, negative: bool, limb: u64, term: &[u64]) -> bool {
        let Some((mut sign, used, mut limbs)) = self.take_limbs() else { return false };
        let len = used.max(term.len()) + 1;
        if len > limbs.len() {
            *self = limbs.finish_prefix(sign, used);
            return false;
        }
        // Mostly there is one limb to clear, which is not worth a call.
        limbs[len - 1] = 0;
        if used < term.len() {
            limbs[used..term.len()].fill(0);
        }
        let (out, upper_len) = (limbs.as_mut_ptr(), (len - term.len()) as gmp::size_t);
        // SAFETY: `out` has `len` limbs, more than `term`. GMP allows the result to replace an operand.
        unsafe {
            let upper = out.add(term.len());
            if sign == negative {
                let carry = gmp::mpn_addmul_1(out, term.as_ptr(), size(term), limb);
                gmp::mpn_add_1(upper, upper, upper_len, carry);
            } else {
                let borrow = gmp::mpn_submul_1(out, term.as_ptr(), size(term), limb);
                if gmp::mpn_sub_1(upper, upper, upper_len, borrow) != 0 {
                    gmp::mpn_neg(out, out, len as gmp::size_t);
                    sign = negative;
                }
            }
        }
        *self = limbs.finish_prefix(sign, len);
        true
    }

    /// Adds or subtracts the magnitude of `term`.
    pub(super) fn add_signed(&mut self, subtract: bool, term: &Self) {
        term.with_limbs(|_, limbs| self.add_limbs(subtract, limbs));
    }

    /// In place where the block has room.
    fn add_limbs(&mut self, negative: bool, term: &[u64]) {
        let Some((sign, used, mut limbs)) = self.take_limbs() else {
            return *self =
                self.with_limbs(|sign, limbs| signed_sum((sign, limbs), (negative, term)));
        };
        let len = used.max(term.len()) + usize::from(sign == negative);
        if len > limbs.len() || term.is_empty() {
            return *self = signed_sum((sign, &limbs[..used]), (negative, term));
        }
        let flips = sign != negative && compare(&limbs[..used], term).is_lt();
        limbs[used..len].fill(0);
        let out = limbs.as_mut_ptr();
        // SAFETY: `out` has `len` limbs, at least as many as `term` and exactly as many if it is the
        // smaller. GMP allows the result to replace an operand.
        unsafe {
            match (sign == negative, flips) {
                (true, _) => gmp::mpn_add(out, out, len as gmp::size_t, term.as_ptr(), size(term)),
                (false, false) => {
                    gmp::mpn_sub(out, out, len as gmp::size_t, term.as_ptr(), size(term))
                }
                (false, true) => gmp::mpn_sub_n(out, term.as_ptr(), out, size(term)),
            }
        };
        *self = limbs.finish_prefix(sign != flips, len);
    }

    /// `target += factor * source`.
    #[inline]
    pub fn add_multiple(target: &mut [Self], factor: &Self, source: &[Self]) {
        const GROUP: usize = 8;
        let one_by_one = |target: &mut [Self], source: &[Self]| {
            target
                .iter_mut()
                .zip(source)
                .for_each(|(entry, other)| entry.add_product(factor, other));
        };
        let Some(word) = factor.small().and_then(|word| i32::try_from(word).ok()) else {
            return one_by_one(target, source);
        };
        let len = target.len().min(source.len());
        let ((targets, target_rest), (sources, source_rest)) =
            (target[..len].as_chunks_mut::<GROUP>(), source[..len].as_chunks::<GROUP>());
        // Whether all lie in [-2^bits, 2^bits).
        let within = |values: &[Self; GROUP], bits: u32| {
            values.iter().fold(0, |union, value| union | value.0.wrapping_add(1 << bits) as u64)
                >> (bits + 1)
                == 0
        };
        for (target, source) in targets.iter_mut().zip(sources) {
            if source.iter().fold(0, |union, value| union | value.0) == 0 {
                continue;
            } else if within(source, 29) && within(target, 60) {
                target
                    .iter_mut()
                    .zip(source)
                    .for_each(|(entry, other)| entry.0 += i64::from(word) * other.0);
            } else {
                one_by_one(target, source);
            }
        }
        one_by_one(target_rest, source_rest);
    }

    /// `a[0] b[0] + a[1] b[1]`.
    #[inline]
    pub fn dot(a: [&Self; 2], b: [&Self; 2]) -> Self {
        if let [Some(w), Some(x), Some(y), Some(z)] = [a[0], b[0], a[1], b[1]].map(Self::small) {
            return Self::from(i128::from(w) * i128::from(x) + i128::from(y) * i128::from(z));
        }
        let mut sum = a[0] * b[0];
        sum.add_product(a[1], b[1]);
        sum
    }

    /// The sum of fewer than 2^62 products of a word and an integer of at most `limbs` limbs, which
    /// is at most [`Self::SHORT_LIMBS`]. Only the result is allocated.
    pub fn short_combination<'a>(
        limbs: usize,
        terms: impl Iterator<Item = (i64, &'a Self)>,
    ) -> Self {
        let mut columns = [0i128; Self::SHORT_LIMBS + 2];
        for (factor, value) in terms.filter(|&(factor, _)| factor != 0) {
            value.with_limbs(|negative, magnitude| {
                let factor = if negative { -i128::from(factor) } else { i128::from(factor) };
                for (k, &limb) in magnitude.iter().enumerate() {
                    let product = factor * i128::from(limb);
                    columns[k] += i128::from(product as u64);
                    columns[k + 1] += product >> u64::BITS;
                }
            });
        }
        let mut magnitude = [0; Self::SHORT_LIMBS + 2];
        let mut fill = |sign: i128| {
            magnitude[..limbs + 2].iter_mut().zip(&columns).fold(0, |carry, (limb, column)| {
                let sum = carry + sign * column;
                *limb = sum as u64;
                sum >> u64::BITS
            })
        };
        let negative = fill(1) < 0;
        if negative {
            fill(-1);
        }
        Self::from_limbs(negative, &magnitude[..limbs + 2])
    }

    /// `self += term`.
    #[inline]
    pub fn accumulate(&mut self, term: Self) {
        if self.is_zero() {
            *self = term;
        } else if let (Some(a), Some(b)) = (self.small(), term.small()) {
            *self = Self::from(a + b);
        } else if self.cmp_abs(&term).is_lt() {
            let smaller = std::mem::replace(self, term);
            self.add_signed(smaller.is_negative(), &smaller);
        } else if !term.is_zero() {
            self.add_signed(term.is_negative(), &term);
        }
    }

    pub fn pow(&self, exponent: usize) -> Self {
        (0..usize::BITS - exponent.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { &square * self } else { square }
        })
    }

    pub fn product(factors: &[Self]) -> Self {
        match factors {
            [] => Self::ONE,
            [factor] => factor.clone(),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                &Self::product(left) * &Self::product(right)
            }
        }
    }
}

impl Add for &Int {
    type Output = Int;
    #[inline]
    fn add(self, other: Self) -> Int {
        match (self.small(), other.small()) {
            (Some(a), Some(b)) => Int::from(a + b),
            _ => self.with_both(other, signed_sum),
        }
    }
}

impl Sub for &Int {
    type Output = Int;
    #[inline]
    fn sub(self, other: Self) -> Int {
        match (self.small(), other.small()) {
            (Some(a), Some(b)) => Int::from(a - b),
            _ => self.with_both(other, |a, (sign, b)| signed_sum(a, (!sign, b))),
        }
    }
}

impl Mul for &Int {
    type Output = Int;
    #[inline]
    fn mul(self, other: Self) -> Int {
        match (self.small(), other.small()) {
            (Some(a), Some(b)) => Int::from(i128::from(a) * i128::from(b)),
            (Some(0), _) | (_, Some(0)) => Int::ZERO,
            _ => self.with_both(other, signed_product),
        }
    }
}

impl Neg for Int {
    type Output = Self;
    #[inline]
    fn neg(mut self) -> Self {
        self.negate();
        self
    }
}

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        -self.clone()
    }
}
