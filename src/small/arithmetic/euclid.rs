//! Euclid's algorithm on limbs, by Lehmer's method. Its inner loop is one division with no branch,
//! which on a few limbs is faster than GMP's.

use super::limbs::{add_product, divide, is_less, trimmed};
use crate::int::double_word_gcd;
use std::mem::swap;

/// The effect of some of Euclid's steps on `(a, b)`: they become `w a - x b` and `z b - y a`, with
/// `[w, x, y, z]` as stored, or else the negatives of these.
#[derive(Clone, Copy)]
pub struct Steps {
    pub factors: [u64; 4],
    pub negated: bool,
}

impl Steps {
    /// All steps that leave `b` at least `least`, and the `a` that they leave.
    #[inline(always)]
    pub fn of(mut a: u64, mut b: u64, least: u64) -> (Self, u64) {
        let ([mut w, mut x, mut y, mut z], mut negated) = ([1, 0, 0, 1], false);
        while b >= least.max(1) {
            let (quotient, remainder) = (a / b, a % b);
            if remainder < least {
                break;
            }
            (a, b, negated) = (b, remainder, !negated);
            (w, x, y, z) = (y, z, w + quotient * y, x + quotient * z);
        }
        (Self { factors: [w, x, y, z], negated }, a)
    }

    /// Steps for numbers with these leading 128 bits, the first of which is set in `a`. They leave
    /// both numbers positive, and their factors are below 2^63.
    #[inline(always)]
    fn of_leading_bits(a: u128, b: u128) -> Self {
        // Factors then stay below 2^31, so the bits that were cut off cannot change a sign.
        const LEAST: u64 = 1 << 33;
        let (first, _) = Self::of((a >> 64) as u64, (b >> 64) as u64, LEAST);
        let [w, x, y, z] = first.factors;
        let difference = |p: u64, m: u128, q: u64, n: u128| {
            let value = m.wrapping_mul(p.into()).wrapping_sub(n.wrapping_mul(q.into()));
            if first.negated { value.wrapping_neg() } else { value }
        };
        let (a, b) = (difference(w, a, x, b), difference(z, b, y, a));
        // The differences are off by less than 2^31, which this shift keeps below a quarter of a unit.
        let shift = (a | b).leading_zeros().min(31);
        let (second, _) = Self::of((a << shift >> 64) as u64, (b << shift >> 64) as u64, LEAST);
        let [p, q, r, s] = second.factors;
        let factors = [p * w + q * y, p * x + q * z, r * w + s * y, r * x + s * z];
        Self { factors, negated: first.negated != second.negated }
    }
}

/// The two remainders, and the magnitudes of their factors: `a ≡ ∓u value` and `b ≡ ±v value`.
struct Euclid<'s> {
    a: &'s mut [u64],
    b: &'s mut [u64],
    u: &'s mut [u64],
    v: &'s mut [u64],
    /// Whether the factor of `a` is the negative one.
    negative: bool,
    /// Of the longer remainder, and a bound on the lengths of the factors. Later limbs are zero.
    len: usize,
    factor_len: usize,
}

/// The limbs that `gcd` needs for a modulus of this length.
pub fn spare_for_gcd(len: usize) -> usize {
    7 * (len + 2)
}

/// The gcd of a modulus and a value that is no longer. With `EXTENDED` also the sign and magnitude of
/// a factor whose product with the value is congruent to the gcd.
pub fn gcd<'s, const EXTENDED: bool>(
    value: &[u64],
    modulus: &[u64],
    spare: &'s mut [u64],
) -> (&'s [u64], bool, &'s [u64]) {
    let (len, room) = (modulus.len(), modulus.len() + 2);
    let (state, spare) = spare.split_at_mut(4 * room);
    state.fill(0);
    let (remainders, factors) = state.split_at_mut(2 * room);
    let ((a, b), (u, v)) = (remainders.split_at_mut(room), factors.split_at_mut(room));
    a[..len].copy_from_slice(modulus);
    b[..value.len()].copy_from_slice(value);
    v[0] = 1;
    let mut euclid = Euclid { a, b, u, v, negative: true, len, factor_len: 1 };
    loop {
        if is_less(&euclid.a[..euclid.len], &euclid.b[..euclid.len]) {
            euclid.exchange();
        }
        euclid.len = trimmed(&euclid.a[..euclid.len]).len();
        if !EXTENDED && euclid.len <= 2 {
            euclid.finish_by_halving();
            break;
        } else if euclid.len == 1 {
            let (steps, gcd) = Steps::of(euclid.a[0], euclid.b[0], 0);
            euclid.a[0] = gcd;
            euclid.last_factor::<EXTENDED>(steps);
            break;
        }
        let steps = euclid.next_steps();
        if steps.factors[1] != 0 {
            euclid.apply::<EXTENDED>(steps);
        } else if trimmed(&euclid.b[..euclid.len]).is_empty() {
            break;
        } else {
            euclid.divide::<EXTENDED>(spare);
        }
    }
    let Euclid { a, u, negative, len, factor_len, .. } = euclid;
    (&a[..len], negative, &u[..factor_len])
}

impl Euclid<'_> {
    #[inline(always)]
    fn exchange(&mut self) {
        swap(&mut self.a, &mut self.b);
        swap(&mut self.u, &mut self.v);
        self.negative = !self.negative;
    }

    #[inline(always)]
    fn next_steps(&self) -> Steps {
        let (len, shift) = (self.len, self.a[self.len - 1].leading_zeros());
        let leading = |limbs: &[u64]| {
            let below = if len > 2 { limbs[len - 3] >> 1 >> (63 - shift) } else { 0 };
            (u128::from(limbs[len - 1]) << 64 | u128::from(limbs[len - 2])) << shift
                | u128::from(below)
        };
        Steps::of_leading_bits(leading(self.a), leading(self.b))
    }

    #[inline(always)]
    fn apply<const EXTENDED: bool>(&mut self, steps: Steps) {
        // With the signs negated, the same formulas give the remainders in the other order.
        let [w, x, y, z] = steps.factors;
        let [w, x, y, z] = if steps.negated { [y, z, w, x] } else { [w, x, y, z] }.map(u128::from);
        let (mut first, mut second) = (0i128, 0i128);
        for (a, b) in self.a[..self.len].iter_mut().zip(&mut *self.b) {
            let (old_a, old_b) = (u128::from(*a), u128::from(*b));
            first += (w * old_a) as i128 - (x * old_b) as i128;
            second += (z * old_b) as i128 - (y * old_a) as i128;
            (*a, *b, first, second) = (first as u64, second as u64, first >> 64, second >> 64);
        }
        if EXTENDED {
            let (mut first, mut second) = (0, 0);
            for (u, v) in self.u[..self.factor_len].iter_mut().zip(&mut *self.v) {
                let (old_u, old_v) = (u128::from(*u), u128::from(*v));
                first += w * old_u + x * old_v;
                second += y * old_u + z * old_v;
                (*u, *v, first, second) = (first as u64, second as u64, first >> 64, second >> 64);
            }
            (self.u[self.factor_len], self.v[self.factor_len]) = (first as u64, second as u64);
            self.factor_len += usize::from(first | second != 0);
        }
        if steps.negated {
            self.exchange();
        }
    }

    /// One step with a quotient that is too long for `Steps`, or a remainder that is too short.
    #[inline(never)]
    fn divide<const EXTENDED: bool>(&mut self, spare: &mut [u64]) {
        let (results, spare) = spare.split_at_mut(self.len + 1);
        let (quotient, remainder) =
            divide(&self.a[..self.len], trimmed(&self.b[..self.len]), results);
        self.a[..self.len].fill(0);
        self.a[..remainder.len()].copy_from_slice(remainder);
        let v = trimmed(&self.v[..self.factor_len]);
        if EXTENDED && !v.is_empty() {
            add_product(self.u, trimmed(quotient), v, spare);
            self.factor_len = self.factor_len.max(trimmed(self.u).len());
        }
    }

    /// With no factors to keep, the binary algorithm is twice as fast on the last two limbs.
    #[inline(always)]
    fn finish_by_halving(&mut self) {
        let [a, b] = [&self.a, &self.b].map(|x| u128::from(x[1]) << 64 | u128::from(x[0]));
        let gcd = if b == 0 { a } else { double_word_gcd(a, b) };
        (self.a[0], self.a[1]) = (gcd as u64, (gcd >> 64) as u64);
    }

    /// Applies the steps to `u` only. Their factors may fill a limb.
    #[inline(always)]
    fn last_factor<const EXTENDED: bool>(&mut self, steps: Steps) {
        if EXTENDED {
            let ([w, x, ..], mut carries) = (steps.factors.map(u128::from), [0; 2]);
            self.factor_len += 1;
            for (u, &v) in self.u[..self.factor_len].iter_mut().zip(&*self.v) {
                let first = w * u128::from(*u) + carries[0];
                let both = x * u128::from(v) + carries[1] + u128::from(first as u64);
                (*u, carries) = (both as u64, [first >> 64, both >> 64]);
            }
            self.negative ^= steps.negated;
        }
    }
}
