//! Formulas on machine words for the very smallest problems, where even a scratch area would take
//! most of the time. Each declines what could overflow, and none can panic.

use super::square::{EVEN_SPLITS, ROTATIONS};
use crate::int::{word_gcd, word_xgcd};
use std::array::from_fn;

/// Below this many bits, a minor of two rows fits a word.
const HALF_BITS: u32 = 30;

#[inline(always)]
fn are_half_words(entries: &[i64]) -> bool {
    entries.iter().fold(0, |union, entry| union | entry.unsigned_abs()) >> HALF_BITS == 0
}

/// For two to four rows of entries above `i64::MIN`.
#[inline(always)]
pub fn determinant<const N: usize>(a: &[[i64; N]; N]) -> Option<i128> {
    let wide = |x: i64, y: i64| i128::from(x) * i128::from(y);
    let minor = |i: usize, j: usize, k: usize| a[i][j] * a[i + 1][k] - a[i][k] * a[i + 1][j];
    match N {
        2 => Some(wide(a[0][0], a[1][1]) - wide(a[0][1], a[1][0])),
        _ if !are_half_words(a.as_flattened()) => None,
        3 => Some(ROTATIONS.iter().map(|&[j, k, l]| wide(a[0][j], minor(1, k, l))).sum()),
        4 => {
            Some(EVEN_SPLITS.iter().map(|&[j, k, l, m]| wide(minor(0, j, k), minor(2, l, m))).sum())
        }
        _ => None,
    }
}

/// By Cramer's rule, `x` and the least positive `d` with `x A = d b`. Declines a singular `A` too.
#[inline(always)]
pub fn solve<const N: usize>(a: &[[i64; N]; N], b: [i64; N]) -> Option<([i64; N], i64)> {
    let narrow = |a: &[[i64; N]; N]| i64::try_from(determinant(a)?).ok().filter(|&d| d > i64::MIN);
    let denominator = narrow(a).filter(|&determinant| determinant != 0)?;
    let (mut x, mut content) = ([0; N], denominator.unsigned_abs());
    for (i, numerator) in x.iter_mut().enumerate() {
        let mut replaced = *a;
        replaced[i] = b;
        *numerator = narrow(&replaced)? * denominator.signum();
        if content > 1 {
            content = word_gcd(numerator.unsigned_abs(), content);
        }
    }
    Some((x.map(|numerator| numerator / content as i64), denominator.abs() / content as i64))
}

/// The Hermite form and the rank, unless the first column is zero, or a pivot may lie beyond the second.
#[inline(always)]
pub fn hnf<const COLS: usize>([p, q]: &[[i64; COLS]; 2]) -> Option<([[i64; COLS]; 2], usize)> {
    if !are_half_words(p) || !are_half_words(q) || (p[0], q[0]) == (0, 0) {
        return None;
    }
    let (gcd, u, v) = word_xgcd(p[0], q[0]);
    let minor = p[0] * q[1] - p[1] * q[0];
    if minor == 0 && COLS > 2 {
        return None;
    }
    let (w, z) = (-q[0] / gcd * minor.signum(), p[0] / gcd * minor.signum());
    let lower: [i64; COLS] = from_fn(|j| w * p[j] + z * q[j]);
    let upper: [i64; COLS] = from_fn(|j| u * p[j] + v * q[j]);
    // By Cramer's rule the reduced entries are below 2^62, so a product may wrap on the way.
    let quotient = upper[1].checked_div_euclid(lower[1]).unwrap_or(0);
    let reduced = from_fn(|j| upper[j].wrapping_sub(quotient.wrapping_mul(lower[j])));
    Some(([reduced, lower], 1 + usize::from(minor != 0)))
}
