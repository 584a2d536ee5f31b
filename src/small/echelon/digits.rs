//! A matrix in signed digits of 24 bits, from which each group of primes takes its residues.

use super::lanes::Field;
use super::primes::PRIME_BITS;
use super::vector::{Lanes, Vectorized, vectorized};
use crate::context::Simd;
use crate::small::arithmetic::{Grid, Num, Scratch};

/// Three limbs are eight digits.
const BLOCK_LIMBS: usize = 3;
const BLOCK_DIGITS: usize = 64 * BLOCK_LIMBS / PRIME_BITS;

pub struct Digits<'a> {
    /// Entry by entry, lowest first.
    digits: &'a [f64],
    /// Of an entry in the first `long_cols` columns. The others are one digit.
    count: usize,
    rows: usize,
    cols: usize,
    long_cols: usize,
    /// The residues of the place values, from the second on.
    powers: &'a mut [Lanes],
}

impl<'a> Digits<'a> {
    /// No entry has more than `bits` bits.
    pub fn of(s: &'a Scratch, a: &Grid, bits: usize) -> Self {
        let (entries, count, cols) = (a.entries(), bits.div_ceil(PRIME_BITS).max(1), a.cols());
        let (rows, powers) = (a.rows(), s.filled(count, Lanes::all((1 << PRIME_BITS) as f64)));
        if count == 1 {
            let digits = s.collect(entries.len(), |k| entries[k].raw() as f64);
            return Self { digits, count, rows, cols, long_cols: 0, powers };
        }
        let is_long =
            |j: usize| (0..a.rows()).any(|i| a[(i, j)].raw().unsigned_abs() >> PRIME_BITS != 0);
        let long_cols = (0..cols).rposition(is_long).map_or(0, |last| last + 1);
        // The last block of an entry runs over into the next, which is written later.
        let digits = s.filled(rows * row_digits(cols, long_cols, count) + BLOCK_DIGITS, 0.0);
        let mut start = 0;
        for i in 0..rows {
            let (long, short) = a.row(i).split_at(long_cols);
            for &entry in long {
                if bits <= 64 {
                    split::<3>(entry, 1, &mut digits[start..]);
                } else {
                    split::<BLOCK_DIGITS>(
                        entry,
                        count.div_ceil(BLOCK_DIGITS),
                        &mut digits[start..],
                    );
                }
                start += count;
            }
            for (digit, entry) in digits[start..].iter_mut().zip(short) {
                *digit = entry.raw() as f64;
            }
            start += short.len();
        }
        Self { digits, count, rows, cols, long_cols, powers }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Writes the residues of row `i` from `table[i * stride]` on.
    pub fn residues(&mut self, simd: Simd, group: usize, table: &mut [Lanes], stride: usize) {
        vectorized(simd, Conversion { input: self, group, table, stride });
    }
}

struct Conversion<'a, 't> {
    input: &'t mut Digits<'a>,
    group: usize,
    table: &'t mut [Lanes],
    stride: usize,
}

impl Vectorized for Conversion<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<const WIDTH: usize>(self, simd: Simd) {
        let Self { input, group, table, stride } = self;
        let Digits { digits, count, rows, cols, long_cols, ref mut powers } = *input;
        let field = Field::<WIDTH>::new(simd, group);
        for k in 2..count {
            // By halves, so that the products do not wait for each other.
            powers[k] = field.mul(powers[k / 2], powers[k - k / 2]);
        }
        for i in 0..rows {
            let (long, short) = table[i * stride..][..cols].split_at_mut(long_cols);
            let (long_digits, short_digits) =
                digits[i * row_digits(cols, long_cols, count)..].split_at(long_cols * count);
            for (residue, &digit) in short.iter_mut().zip(short_digits) {
                *residue = Lanes::all(digit);
            }
            match count {
                1 => {}
                2 => convert(&field, long, long_digits, &powers[1..2]),
                3 => convert(&field, long, long_digits, &powers[1..3]),
                _ => convert(&field, long, long_digits, &powers[1..]),
            }
        }
    }
}

fn row_digits(cols: usize, long_cols: usize, count: usize) -> usize {
    long_cols * count + (cols - long_cols)
}

/// Writes the digits of each block of a number, or with a smaller `N` those of its only limb.
#[inline(always)]
fn split<const N: usize>(number: Num, blocks: usize, digits: &mut [f64]) {
    let (sign, mut place) = (1 - 2 * i32::from(number.is_negative()), 0);
    let limbs = number.magnitude(&mut place);
    let [lowest] = number.padded();
    let limb = |k: usize| u128::from(if k == 0 { lowest } else { *limbs.get(k).unwrap_or(&0) });
    for block in 0..blocks {
        let limbs = [0, 1, 2]
            .map(|k| if k == 0 || N == BLOCK_DIGITS { limb(BLOCK_LIMBS * block + k) } else { 0 });
        for (k, digit) in digits[block * BLOCK_DIGITS..][..N].iter_mut().enumerate() {
            let (low, shift) = (k * PRIME_BITS / 64, k * PRIME_BITS % 64);
            let window = (limbs.get(low + 1).unwrap_or(&0) << 64 | limbs[low]) >> shift;
            *digit = f64::from(sign * (window as i32 & ((1 << PRIME_BITS) - 1)));
        }
    }
}

/// Each entry has its lowest digit, and one more for each power.
#[inline(always)]
fn convert<const WIDTH: usize>(
    field: &Field<WIDTH>,
    residues: &mut [Lanes],
    mut digits: &[f64],
    powers: &[Lanes],
) {
    let mut next = || {
        let (entry, later) = digits.split_at(1 + powers.len());
        digits = later;
        (entry[0], &entry[1..][..powers.len()])
    };
    let (pairs, rest) = residues.as_chunks_mut::<2>();
    for pair in pairs {
        let [(first, first_higher), (second, second_higher)] = [next(), next()];
        *pair = field.sums(
            [Lanes::all(first), Lanes::all(second)],
            powers,
            #[inline(always)]
            |n, k| Lanes::all([first_higher, second_higher][n][k]),
        );
    }
    if let [last] = rest {
        let (lowest, higher) = next();
        [*last] = field.sums(
            [Lanes::all(lowest)],
            powers,
            #[inline(always)]
            |_, k| Lanes::all(higher[k]),
        );
    }
}
