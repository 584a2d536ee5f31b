//! Greatest common divisors, and the splitting of numbers that they allow without factoring.

use super::Int;
use rug::Integer;

pub fn word_gcd(mut a: u64, mut b: u64) -> u64 {
    if a < b {
        (a, b) = (b, a);
    }
    if b == 0 {
        return a;
    }
    a %= b;
    if a == 0 {
        return b;
    }
    let twos = (a | b).trailing_zeros();
    (a, b) = (a >> a.trailing_zeros(), b >> b.trailing_zeros());
    while a != b {
        let difference = a.abs_diff(b);
        (a, b) = (a.min(b), difference >> difference.trailing_zeros());
    }
    a << twos
}

/// For numbers that are not zero.
pub fn double_word_gcd(mut a: u128, mut b: u128) -> u128 {
    let twos = (a | b).trailing_zeros();
    (a, b) = (a >> a.trailing_zeros(), b >> b.trailing_zeros());
    while a.min(b) >> u64::BITS != 0 {
        if a == b {
            return a << twos;
        }
        let difference = a.abs_diff(b);
        (a, b) = (a.min(b), difference >> difference.trailing_zeros());
    }
    let (larger, smaller) = (a.max(b), a.min(b));
    u128::from(word_gcd((larger % smaller) as u64, smaller as u64)) << twos
}

/// `(g, u, v)` with `g = gcd(a, b) = u a + v b`, and `u`, `v` at most `b`, `a` in magnitude (or 1).
/// The arguments must be below 2^62 in magnitude.
#[inline]
pub fn word_xgcd(a: i64, b: i64) -> (i64, i64, i64) {
    let (mut current, mut next) =
        ((a.unsigned_abs(), a.signum(), 0), (b.unsigned_abs(), 0, b.signum()));
    while next.0 != 0 {
        let quotient = (current.0 / next.0) as i64;
        (current, next) = (
            next,
            (current.0 % next.0, current.1 - quotient * next.1, current.2 - quotient * next.2),
        );
    }
    (current.0 as i64, current.1, current.2)
}

impl Int {
    pub(super) fn with_integers<T>(
        &self,
        other: &Self,
        work: impl FnOnce(&Integer, &Integer) -> T,
    ) -> T {
        self.with_integer(|a| other.with_integer(|b| work(a, b)))
    }

    /// Never negative.
    pub fn gcd(&self, other: &Self) -> Self {
        match (self.small(), other.small()) {
            (Some(0), _) => other.abs(),
            (_, Some(0)) => self.abs(),
            (Some(word), _) => {
                Self::from(word_gcd(word.unsigned_abs(), other.modulo_word(word.unsigned_abs())))
            }
            (None, Some(_)) => other.gcd(self),
            (None, None) => {
                self.with_integers(other, |a, b| Self::from(&Integer::from(a.gcd_ref(b))))
            }
        }
    }

    /// For positive numbers.
    pub fn lcm(&self, other: &Self) -> Self {
        if self.divides(other) { other.clone() } else { &self.div_exact(&self.gcd(other)) * other }
    }

    /// `(g, u, v)` with `g = gcd(self, other) = u self + v other`.
    pub fn xgcd(&self, other: &Self) -> (Self, Self, Self) {
        if let (Some(a), Some(b)) = (self.small(), other.small()) {
            let (g, u, v) = word_xgcd(a, b);
            return (Self(g), Self(u), Self(v));
        }
        self.with_integers(other, |a, b| {
            let (g, u, v) = <(Integer, Integer, Integer)>::from(a.extended_gcd_ref(b));
            (Self::from(&g), Self::from(&u), Self::from(&v))
        })
    }

    /// The inverse in `[0, modulus)`, or else the gcd with the modulus.
    pub fn inverse(&self, modulus: &Self) -> Result<Self, Self> {
        let (gcd, inverse) = if self.small().and(modulus.small()).is_some() {
            let (gcd, inverse, _) = self.xgcd(modulus);
            (gcd, inverse)
        } else {
            self.with_integers(modulus, |a, b| {
                let (gcd, inverse) = <(Integer, Integer)>::from(a.extended_gcd_ref(b));
                (Self::from(&gcd), Self::from(&inverse))
            })
        };
        if gcd.is_one() { Ok(inverse.modulo(modulus)) } else { Err(gcd) }
    }

    /// The gcd of `self` and all the values.
    pub fn gcd_with_all<'a>(&self, values: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut gcd = self.abs();
        for value in values {
            if gcd.is_one() {
                break;
            }
            if gcd.is_zero() || !gcd.divides(value) {
                gcd = gcd.gcd(value);
            }
        }
        gcd
    }

    /// Splits a positive number into the part whose primes divide `other`, and the coprime rest.
    pub fn split_by_primes_of(&self, other: &Self) -> (Self, Self) {
        let (mut part, mut rest) = (Self::ONE, self.clone());
        let mut shared = self.gcd(other);
        while !shared.is_one() {
            rest = rest.div_exact(&shared);
            part = &part * &shared;
            shared = rest.gcd(&part);
        }
        (part, rest)
    }
}
