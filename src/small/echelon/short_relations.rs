//! Short relations among long columns, guessed from two primes and proven by a product.

use super::primes::{PRIME_BITS, TABLE};
use super::vector::Lanes;
use super::{Echelon, Values};
use crate::int::word_xgcd;
use crate::small::arithmetic::{Grid, Num, Scratch, Steps};
use std::iter::once;

/// Numerators and the denominator stay below this, so that two primes determine each fraction.
const LIMIT: i64 = 1 << (PRIME_BITS - 2);

/// `ratios` has the values over the determinant, column by column, modulo this group of primes.
pub fn guess<'a>(
    s: &'a Scratch,
    a: &Grid<'a>,
    pivots: &'a [usize],
    others: &'a [usize],
    ratios: &[Lanes],
    group: usize,
) -> Option<Echelon<'a>> {
    let [p, q] = [0, 1].map(|lane| TABLE[group].primes.values()[lane] as i64);
    let (modulus, (_, p_inverse, _)) = (p * q, word_xgcd(p, q));
    // In `[-modulus / 2, modulus / 2]`.
    let numerator = |i: usize, k: usize, denominator: i64| {
        let [x, y] =
            [0, 1].map(|lane| ratios[k * a.rows() + i].values()[lane] as i64 * denominator);
        let (x, y) = (x % p, y % q);
        (x + p * ((y - x) * p_inverse % q) + modulus / 2).rem_euclid(modulus) - modulus / 2
    };
    let mut denominator = 1;
    for (k, i) in (0..others.len()).flat_map(|k| (0..pivots.len()).map(move |i| (k, i))) {
        let scaled = numerator(i, k, denominator).unsigned_abs();
        if scaled >= LIMIT as u64 {
            // The factor of the first remainder below the limit, one step after these.
            let (Steps { factors: [_, x, y, z], .. }, larger) =
                Steps::of(modulus as u64, scaled, LIMIT as u64);
            let smaller = (i128::from(z) * i128::from(scaled)
                - i128::from(y) * i128::from(modulus))
            .unsigned_abs();
            let factor = x + larger / smaller as u64 * z;
            denominator =
                denominator.checked_mul(factor as i64).filter(|&product| product < LIMIT)?;
        }
    }
    let mut values = Grid::zeros(s, pivots.len(), a.cols());
    for (k, &j) in others.iter().enumerate() {
        let solution = s.collect(pivots.len(), |i| Num::short(numerator(i, k, denominator)));
        // The product proves the rank. For the profile, a column may use only pivots to its left.
        if solution.iter().zip(pivots).any(|(factor, &pivot)| pivot > j && !factor.is_zero()) {
            return None;
        }
        for row in (0..a.rows()).map(|i| a.row(i)) {
            let terms = solution.iter().zip(pivots).map(|(&factor, &pivot)| (factor, row[pivot]));
            if !s.sum(once((Num::short(-denominator), row[j])).chain(terms)).is_zero() {
                return None;
            }
        }
        solution.iter().enumerate().for_each(|(i, &value)| values[(i, j)] = value);
    }
    // The integral combinations have a determinant that divides this power of the denominator.
    let denominator = Num::short(denominator);
    let scale = (1..pivots.len().min(others.len()))
        .fold(Num::ONE, |power, _| s.product(power, denominator));
    values.entries_mut().iter_mut().for_each(|value| *value = s.product(scale, *value));
    let determinant = s.product(scale, denominator);
    Some(Echelon {
        rows: a.rows(),
        pivots,
        others,
        determinant,
        odd: false,
        values: Values::Exact(values),
    })
}
