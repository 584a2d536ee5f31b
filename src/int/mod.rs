//! Integers in one word, which spill to Rust's heap when they outgrow it.
//!
//! The limbs never belong to GMP's allocator, so any thread may create, copy or drop an `Int`,
//! and use the operations that are linear in its length. Products, quotients and gcds of two
//! multi-word numbers may take scratch space from GMP: see `Context::for_each_with_gmp`.

mod arithmetic;
mod binary;
mod digits;
mod division;
mod gcd;
mod lehmer;
mod limbs;
#[cfg(test)]
mod tests;

pub use digits::DIGIT_BITS;
pub use gcd::{double_word_gcd, word_gcd, word_xgcd};

use crate::memory::Zeroable;
use gmp_mpfr_sys::gmp;
use limbs::Limbs;
use rug::Integer;
use rug::integer::BorrowInteger;
use std::cmp::Ordering;
use std::fmt;
use std::ptr::NonNull;

/// Magnitudes below this are stored inline, and only those. Words from here up encode a pointer.
const INLINE_LIMIT: i64 = 1 << 62;

/// One unsigned comparison: a branch on the sign would be unpredictable.
#[inline]
fn is_inline(value: i64) -> bool {
    (value.wrapping_add(INLINE_LIMIT - 1) as u64) < 2 * INLINE_LIMIT as u64 - 1
}

#[derive(Default)]
#[repr(transparent)]
pub struct Int(i64);

// SAFETY: the zero word is the inline zero.
unsafe impl Zeroable for Int {}

impl Int {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);
    /// Magnitudes of at most this many bits need no allocation.
    pub const INLINE_BITS: usize = INLINE_LIMIT.ilog2() as usize;

    /// The value, if its magnitude is below 2^62.
    #[inline]
    pub fn small(&self) -> Option<i64> {
        (self.0 < INLINE_LIMIT).then_some(self.0)
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        self.0 == 1
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        self.small().map_or_else(|| self.spilled().0, |value| value < 0)
    }

    /// Whether the value lies in `[0, 2^bits)`, for `bits` at most 62.
    #[inline]
    pub fn fits(&self, bits: u32) -> bool {
        (self.0 as u64) >> bits == 0
    }

    /// Bit length of the magnitude; 0 for zero.
    #[inline]
    pub fn bits(&self) -> usize {
        self.with_limbs(|_, limbs| {
            limbs.last().map_or(0, |top| 64 * limbs.len() - top.leading_zeros() as usize)
        })
    }

    /// The magnitude if it is inline, and otherwise some word of 63 bits. The union of these words
    /// gives the size of many values without a branch.
    #[inline]
    pub fn size_word(&self) -> u64 {
        self.0.unsigned_abs()
    }

    /// The largest bit length among values with this union of size words, if all are inline.
    #[inline]
    pub fn bits_of_union(union: u64) -> Option<usize> {
        (union < INLINE_LIMIT as u64).then(|| 64 - union.leading_zeros() as usize)
    }

    /// The largest bit length in a slice.
    pub fn max_bits(values: &[Self]) -> usize {
        let union = values.iter().fold(0, |union, value| union | value.size_word());
        Self::bits_of_union(union)
            .unwrap_or_else(|| values.iter().map(Self::bits).max().unwrap_or(0))
    }

    /// The position of the first value that is not zero.
    pub fn first_nonzero(values: &[Self]) -> Option<usize> {
        const GROUP: usize = 16;
        let is_zero =
            |group: &&[Self; GROUP]| group.iter().fold(0, |union, value| union | value.0) == 0;
        let skipped = GROUP * values.as_chunks().0.iter().take_while(is_zero).count();
        values[skipped..]
            .iter()
            .position(|value| !value.is_zero())
            .map(|position| skipped + position)
    }

    /// Whether all values lie in `[0, 2^bits)`, for `bits` at most 62.
    pub fn all_fit(values: &[Self], bits: u32) -> bool {
        values.iter().fold(0, |union, value| union | value.0 as u64) >> bits == 0
    }

    /// Calls `work` with the sign (true if negative) and the magnitude, which has no leading zero.
    #[inline]
    pub fn with_limbs<T>(&self, work: impl FnOnce(bool, &[u64]) -> T) -> T {
        let inline = [self.0.unsigned_abs()];
        let (negative, limbs) = match self.small() {
            Some(value) => (value < 0, &inline[..usize::from(value != 0)]),
            None => self.spilled(),
        };
        work(negative, limbs)
    }

    #[inline]
    pub fn from_limbs(negative: bool, limbs: &[u64]) -> Self {
        let limbs = limbs::trimmed(limbs);
        Self::inline(negative, limbs).unwrap_or_else(|| Limbs::copy_of(limbs).finish(negative))
    }

    #[inline]
    fn inline(negative: bool, limbs: &[u64]) -> Option<Self> {
        match *limbs {
            [] => Some(Self::ZERO),
            [limb] if limb < INLINE_LIMIT as u64 => {
                Some(Self(if negative { -(limb as i64) } else { limb as i64 }))
            }
            _ => None,
        }
    }

    /// Lends the value to rug without copying it.
    pub fn with_integer<T>(&self, work: impl FnOnce(&Integer) -> T) -> T {
        self.with_limbs(|negative, limbs| {
            let len = limbs.len() as i32;
            let size = if negative { -len } else { len };
            let raw = gmp::mpz_t { alloc: len, size, d: NonNull::from(limbs).cast() };
            // SAFETY: the limbs are normalised, outlive the borrow, and are only read. For zero,
            // `with_limbs` still points at one readable limb.
            let borrowed = unsafe { BorrowInteger::from_raw(raw) };
            work(&borrowed)
        })
    }

    pub fn to_integer(&self) -> Integer {
        self.with_integer(Integer::clone)
    }

    /// Keeps the value and leaves zero.
    #[inline]
    pub fn take(&mut self) -> Self {
        std::mem::take(self)
    }
}

impl From<&Integer> for Int {
    fn from(value: &Integer) -> Self {
        Self::from_limbs(value.cmp0() == Ordering::Less, value.as_limbs())
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(value: i64) -> Self {
        if is_inline(value) {
            Self(value)
        } else {
            Self::from_limbs(value < 0, &[value.unsigned_abs()])
        }
    }
}

impl From<u64> for Int {
    #[inline]
    fn from(value: u64) -> Self {
        Self::from(i128::from(value))
    }
}

impl From<i128> for Int {
    #[inline]
    fn from(value: i128) -> Self {
        if i128::from(value as i64) == value && is_inline(value as i64) {
            return Self(value as i64);
        }
        let magnitude = value.unsigned_abs();
        Limbs::copy_of(&[magnitude as u64, (magnitude >> 64) as u64]).finish(value < 0)
    }
}

impl Clone for Int {
    #[inline]
    fn clone(&self) -> Self {
        self.small().map_or_else(|| self.with_limbs(Self::from_limbs), Self)
    }
}

impl PartialEq for Int {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
            || (self.0.min(other.0) >= INLINE_LIMIT && self.spilled() == other.spilled())
    }
}

impl Eq for Int {}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Some(a), Some(b)) = (self.small(), other.small()) {
            return a.cmp(&b);
        }
        match (self.is_negative(), other.is_negative()) {
            (false, false) => self.cmp_abs(other),
            (true, true) => other.cmp_abs(self),
            (a, b) => b.cmp(&a),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_integer(|value| fmt::Display::fmt(value, formatter))
    }
}
