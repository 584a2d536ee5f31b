//! Estimated times in nanoseconds, measured on a Zen 3 core with AVX2. Results do not depend on them.

use super::arithmetic::{Grid, Num};
use super::echelon::{GROUP_BITS, GROUPS};
use crate::context::Tuning;
use crate::estimate::many_even_factors;
use crate::int::Int;
use crate::matrix::Dense;

/// One term of a sum of words, and the reduction or exact division that ends the sum.
const WORD_TERM: f64 = 0.7;
const WORD_SUM: f64 = 2.5;
/// The same on limbs, and one product of two limbs.
const LONG_TERM: f64 = 12.0;
const LONG_SUM: f64 = 40.0;
const LIMB_PRODUCT: f64 = 0.7;
/// For each limb of the operands.
const GCD_LIMB: f64 = 230.0;
/// For one group of primes: its inversion, a term of a sum, and an entry.
const GROUP: f64 = 450.0;
const GROUP_TERM: f64 = 0.7;
const GROUP_ENTRY: f64 = 9.0;
/// The digits, Hadamard's bound and the tables of the reconstruction.
const PRIMES_SET_UP: f64 = 500.0;
/// The rows beyond the columns that the echelon form of a tall matrix takes.
pub const SPARE_ROWS: usize = 2;
/// Beyond this rank the engine gains quickly, and most of all if there are many invariant factors.
pub const LOW_RANK: usize = 32;
const MANY_FACTORS_PENALTY: f64 = 5.0;
/// The factors of a matrix with entries this short are eliminated on words, which is quick.
const SHORT_FACTOR_BITS: usize = 8;
/// No input has more columns. Those of a wider matrix on the way share their measures.
const MEASURED_COLS: usize = 256;
const WORD_BITS: usize = Num::WORD_BITS;

#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub rows: usize,
    pub cols: usize,
    /// Of the longest entry.
    pub bits: usize,
    /// What a line adds to a minor, the longest line aside. Words all count as the longest.
    pub mean_bits: usize,
    /// As far as parities tell, and only where they would be slow.
    has_many_factors: bool,
    /// These two matter for moduli.
    has_zero: bool,
    is_constant: bool,
}

/// A matrix, wherever it is stored.
pub trait Measured {
    fn size(&self) -> Size;
    /// Whether it has at most this many entries, of at most this many limbs.
    fn is_within(&self, count: usize, limbs: usize) -> bool;
    /// The entries of at most this many bits.
    fn count_within(&self, bits: usize) -> usize;
}

impl Measured for Grid<'_> {
    fn size(&self) -> Size {
        Size::of(self.rows(), self.cols(), self.word_bits(), self.entries(), |entry| entry.bits())
            .with_parities(|i, j| self[(i, j)].lowest_limb() & 1 == 1)
            .with_values(self.entries(), &Num::ZERO)
    }

    #[inline(always)]
    fn is_within(&self, count: usize, limbs: usize) -> bool {
        self.entries().len() <= count
            && self.entries().iter().all(|entry| entry.word().is_some() || entry.limbs() <= limbs)
    }

    fn count_within(&self, bits: usize) -> usize {
        let is_within =
            |entry: &&Num| if bits == 0 { entry.is_zero() } else { entry.bits() <= bits };
        self.entries().iter().filter(is_within).count()
    }
}

impl Measured for Dense {
    fn size(&self) -> Size {
        let union = self.entries().iter().fold(0, |union, entry| union | entry.size_word());
        Size::of(self.rows(), self.cols(), Int::bits_of_union(union), self.entries(), Int::bits)
            .with_parities(|i, j| self[(i, j)].digit(0) & 1 == 1)
            .with_values(self.entries(), &Int::ZERO)
    }

    fn is_within(&self, count: usize, limbs: usize) -> bool {
        self.entries().len() <= count && self.max_bits() <= 64 * limbs
    }

    fn count_within(&self, bits: usize) -> usize {
        self.entries().iter().filter(|entry| entry.bits() <= bits).count()
    }
}

impl Size {
    #[inline(always)]
    pub(super) fn uniform(rows: usize, cols: usize, bits: usize) -> Self {
        Self {
            rows,
            cols,
            bits,
            mean_bits: bits,
            has_many_factors: false,
            has_zero: false,
            is_constant: false,
        }
    }

    /// Reads the lengths of the entries only if they are not all words.
    #[inline(always)]
    fn of<T>(
        rows: usize,
        cols: usize,
        word_bits: Option<usize>,
        entries: &[T],
        length: impl Fn(&T) -> usize,
    ) -> Self {
        if let Some(bits) = word_bits {
            return Self::uniform(rows, cols, bits);
        }
        let (mut bits, mut total, mut nonzeros) = (0, 0, 0);
        let (mut by_rows, mut longest_in_cols) = (0, [0u32; MEASURED_COLS]);
        for row in entries.chunks(cols) {
            let mut longest = 0;
            for (j, length) in row.iter().map(&length).enumerate() {
                (longest, total) = (longest.max(length), total + length);
                nonzeros += usize::from(length > 0);
                let in_col = &mut longest_in_cols[j % MEASURED_COLS];
                *in_col = (*in_col).max(length as u32);
            }
            (bits, by_rows) = (bits.max(longest), by_rows + longest);
        }
        // A few long entries count in full if no two share a line, as on a diagonal.
        let by_cols = longest_in_cols.iter().take(cols).map(|&bits| bits as usize).sum();
        let of_others = |sum: usize, lines: usize| sum.saturating_sub(bits) / (lines - 1).max(1);
        let line_bits = of_others(by_rows, rows).min(of_others(by_cols, cols));
        let mean_bits = bits.min(total / nonzeros + 2).max(line_bits);
        Self { mean_bits, ..Self::uniform(rows, cols, bits) }
    }

    fn with_parities(self, is_odd: impl Fn(usize, usize) -> bool) -> Self {
        let has_many_factors = self.rank() > LOW_RANK
            && self.bits > SHORT_FACTOR_BITS
            && many_even_factors(self.rows, self.cols, is_odd).is_some();
        Self { has_many_factors, ..self }
    }

    fn with_values<T: PartialEq>(self, entries: &[T], zero: &T) -> Self {
        let has_zero = self.rows == 1 && entries.contains(zero);
        Self { has_zero, is_constant: entries.windows(2).all(|pair| pair[0] == pair[1]), ..self }
    }

    /// Transposed if it is wide.
    pub(super) fn upright(self) -> Self {
        Self { rows: self.rows.max(self.cols), cols: self.rank(), ..self }
    }

    fn rank(self) -> usize {
        self.rows.min(self.cols)
    }

    /// Of a minor of this order, with one line of the longest entries. Those usually have a bit to spare.
    fn minor_bits(self, order: usize) -> usize {
        let half_bits = (2 * self.mean_bits + order.max(1).ilog2() as usize).saturating_sub(3);
        order * half_bits / 2 + 1 + (self.bits - self.mean_bits)
    }

    /// The terms of an elimination.
    fn terms(self) -> f64 {
        let (short, long) = (self.rank() as f64, self.rows.max(self.cols) as f64);
        short * short * (3.0 * long - short) / 6.0
    }
}

/// A sum of this many products of numbers of this length, with its reduction.
fn sum(terms: f64, bits: usize) -> f64 {
    if bits <= WORD_BITS {
        return WORD_SUM + terms * WORD_TERM;
    }
    let limbs = bits.div_ceil(64) as f64;
    LONG_SUM + terms * LONG_TERM + (terms + 1.0) * limbs * limbs * LIMB_PRODUCT
}

fn gcd(bits: usize) -> f64 {
    let limbs = bits as f64 / 64.0;
    limbs * (GCD_LIMB + 3.0 * limbs * LIMB_PRODUCT)
}

/// Its minors grow evenly, so two steps stand for all.
fn fraction_free(a: Size) -> f64 {
    let (rank, solved) = (a.rank(), (a.rank() - 1) * (a.cols - a.rank()));
    let updates = a.terms() - (a.rows * a.cols) as f64 / 2.0 + rank as f64 / 2.0;
    let [early, late] = [rank.div_ceil(5), rank.div_ceil(2)]
        .map(|k| sum(2.0, a.minor_bits(k).max(a.minor_bits(k + 1).min(WORD_BITS + 1))));
    updates.max(0.0) * (early + late) / 2.0
        + solved as f64 * sum(rank as f64 / 3.0 + 1.0, a.minor_bits(rank))
}

fn one_group(a: Size) -> f64 {
    let entry = GROUP_ENTRY + (a.bits / 24) as f64 * 2.0 * GROUP_TERM;
    let back_substitution = (a.rank() * a.rank() * (a.cols - a.rank())) as f64 / 2.0;
    GROUP + (a.rows * a.cols) as f64 * entry + (a.terms() + back_substitution) * GROUP_TERM
}

/// With this many values reconstructed beside the determinant.
fn multimodular(a: Size, values: usize) -> f64 {
    let bits = a.minor_bits(a.rank()) + a.rank();
    let groups = bits.div_ceil(GROUP_BITS);
    if groups > GROUPS {
        return f64::INFINITY;
    }
    PRIMES_SET_UP + groups as f64 * one_group(a) + (values + 3) as f64 * sum(0.0, bits)
}

/// The length of minors up to which row insertion beats an echelon form, if there is one.
#[inline(always)]
pub fn insertion_bits(tuning: &Tuning, a: &Grid) -> Option<usize> {
    /// Then the products of two minors mostly fit a word.
    const SHORT_MINORS: usize = 44;
    const FEW_ROWS: usize = 3;
    if a.rows().min(a.cols()) > tuning.small_direct_rank {
        None
    } else if a.rows() <= FEW_ROWS {
        Some(usize::MAX)
    } else {
        let most_bits =
            if a.rows().min(a.cols()) <= FEW_ROWS + 1 { 2 * SHORT_MINORS } else { SHORT_MINORS };
        a.word_bits()
            .filter(|&bits| 2 * bits <= most_bits)
            .map(|_| most_bits + tuning.small_word_excess)
    }
}

/// Whether to try fraction-free elimination on words.
#[inline(always)]
pub fn prefers_words(tuning: &Tuning, a: Size) -> bool {
    let order = a.rank();
    order <= tuning.small_word_rank && a.minor_bits(order) <= WORD_BITS + tuning.small_word_excess
}

/// Whether to find an echelon form modulo primes. For short relations one group of them may do.
pub fn prefers_primes(tuning: &Tuning, a: Size, for_relations: bool) -> bool {
    let is_deficient = for_relations && a.rows >= a.cols;
    let modular = if is_deficient {
        2.0 * one_group(a)
    } else {
        multimodular(a, a.rank() * (a.cols - a.rank()))
    };
    modular * tuning.small_primes_penalty < fraction_free(a)
}

/// With this many more columns to solve for.
pub fn echelon(a: Size, more: usize) -> f64 {
    let a = Size { cols: a.cols + more, ..a };
    fraction_free(a).min(multimodular(a, a.rank() * (a.cols - a.rank())))
}

pub fn hnf(a: Size) -> f64 {
    let a = Size { rows: a.rows.min(a.cols + SPARE_ROWS), ..a };
    let (bits, entries) = (a.minor_bits(a.rank()), a.rank() * (a.cols - a.rank() + 1));
    let penalty = if a.has_many_factors { MANY_FACTORS_PENALTY } else { 1.0 };
    penalty * (echelon(a, 1) + gcd(bits) + entries as f64 * sum(1.0, bits))
}

/// A proof that the lines of the shorter side are independent, or else the work on dependent ones.
fn likely_independent(a: Size, dependent_ns: f64) -> f64 {
    /// Dependent lines are rare, but must not be very dear.
    const DEPENDENT_SHARE: f64 = 0.02;
    one_group(a.upright()).min(fraction_free(a.upright())) + DEPENDENT_SHARE * dependent_ns
}

pub fn kernel(a: Size) -> f64 {
    let work = hnf(Size { rows: a.cols, cols: a.rows, ..a });
    if a.rows <= a.cols { likely_independent(a, work) } else { work }
}

pub fn saturation(a: Size) -> f64 {
    let work = 2.0 * hnf(a.upright());
    if a.rows >= a.cols { likely_independent(a, work) } else { work + hnf(a) }
}

/// Unless `M` is wide, its Hermite form leaves one congruence on the generators.
pub fn relations(m: Size, f: Size) -> f64 {
    if m.rows < m.cols {
        return kernel(Size::uniform(m.rows + f.rows, f.cols, m.bits.max(f.bits)));
    }
    let bits = m.minor_bits(m.cols);
    let generator = sum(f.cols as f64, WORD_BITS + f.bits) + 3.0 * sum(1.0, bits);
    hnf(m) + gcd(bits) + f.rows as f64 * generator
}

pub fn hnf_transform(a: Size) -> f64 {
    hnf(Size { rows: a.rank(), cols: a.rows + a.cols, ..a })
}

pub fn solve(a: Size, b: Size) -> f64 {
    echelon(Size { bits: a.bits.max(b.bits), ..a }, b.rows) + gcd(a.minor_bits(a.rows))
}

/// The elimination modulo numbers of this length.
fn modular(a: Size, bits: usize) -> f64 {
    let entries = (a.rows * a.cols + a.rank() * a.cols / 2) as f64;
    entries * sum(a.terms() / entries, bits) + a.rank() as f64 * gcd(bits)
}

pub fn hnf_modular(a: Size, moduli: Size) -> f64 {
    if moduli.has_zero {
        return hnf(Size::uniform(a.rows + a.cols, a.cols, a.bits.max(moduli.bits)));
    }
    let direct = modular(a, moduli.bits);
    if a.rows < a.cols { direct } else { direct.min(hnf(a)) }
}

/// A Hermite form of full rank is nearly the identity, so it leaves little to do modulo anything.
#[inline]
pub fn prefers_hnf_first(a: &Grid, moduli: &Grid) -> bool {
    a.rows() >= a.cols() && moduli.entries().iter().any(|modulus| modulus.limbs() > 1) && {
        let a = a.size();
        hnf(a) < modular(a, moduli.bits())
    }
}

pub fn congruences(a: Size, moduli: Size) -> f64 {
    if moduli.has_zero {
        return kernel(Size::uniform(a.rows + 1 + a.cols, a.cols, a.bits.max(moduli.bits)));
    }
    // The solutions are reduced modulo the least common multiple.
    let common_bits =
        if moduli.is_constant { moduli.bits } else { moduli.bits * a.cols.div_ceil(2) };
    modular(Size { rows: a.rows + 1, cols: a.cols + a.rows + 1, ..a }, common_bits)
}
