//! Integers from their residues.
//!
//! Let `M` be the product of the primes, and `r` the residue of `x (M/p)⁻¹` modulo each `p`. Then
//! `x = Σ r M/p - q M`. As `|x| ≤ M/4`, the integer `q` is the one nearest to `Σ r/p`. Primes are
//! taken in pairs, which halves the work on limbs.

use super::digits::Digits;
use super::lanes::{Field, Lines, PAIRS};
use super::primes::{Group, TABLE};
use super::vector::{Lanes, Quad, Vectorized, vectorized};
use crate::context::Simd;
use crate::small::arithmetic::{
    Grid, Num, Scratch, multiply_by_limb, take_magnitude, word_inverse,
};
use crate::small::basis::Basis;
use std::ops::Range;

/// `M` must exceed the numbers by this many bits.
pub const MARGIN_BITS: usize = 2;

pub struct Residues<'a> {
    simd: Simd,
    first_group: usize,
    groups: &'static [Group],
    /// For each group, the `r` of each number, and last the residues of the inverse determinant.
    table: &'a [Lanes],
    count: usize,
    /// For each limb and each group, those of `M` over each pair of primes.
    cofactors: &'a [[u64; PAIRS]],
    /// `-M`. All is modulo the size of this, where the numbers have room with their signs.
    minus_product: &'a [u64],
}

impl<'a> Residues<'a> {
    /// For numbers of at most `2^bits`.
    pub fn new(s: &'a Scratch, table: &'a [Lanes], groups: Range<usize>, bits: usize) -> Self {
        let (first_group, groups) = (groups.start, &TABLE[groups]);
        let limbs = (bits + MARGIN_BITS).div_ceil(64);
        let product = s.collect(limbs, |k| u64::from(k == 0));
        let divisions = s.collect(groups.len(), |k| {
            groups[k].pairs.map(|divisor| {
                multiply_by_limb(&mut product[..limbs.min(3 * k + 3)], divisor);
                Division { divisor, inverse: word_inverse(divisor), borrow: 0 }
            })
        });
        let cofactors = s.table(limbs, groups.len(), |limb, k| {
            divisions[k].each_mut().map(|division| division.next_limb(product[limb]))
        });
        // `M` is odd, so negating it carries nothing.
        let minus_product = s.collect(limbs, |k| !product[k] + u64::from(k == 0));
        let count = table.len() / groups.len();
        Self { simd: s.simd(), first_group, groups, table, count, cofactors, minus_product }
    }

    pub fn number(&self, s: &'a Scratch, index: usize) -> Num<'a> {
        let mut number = [Num::ZERO];
        self.reconstruct(s, &self.table[index..], [0, self.count], &mut number);
        number[0]
    }

    /// The `r` of number `i` for group `k` is at `i * steps[0] + k * steps[1]`.
    fn reconstruct(
        &self,
        s: &'a Scratch,
        table: &[Lanes],
        steps: [usize; 2],
        numbers: &mut [Num<'a>],
    ) {
        s.spend(numbers.len() * PAIRS * self.cofactors.len());
        s.with_spare(PAIRS * self.groups.len() + self.minus_product.len(), |spare| {
            vectorized(
                self.simd,
                Reconstruction { s, residues: self, table, steps, numbers, spare },
            );
        });
    }

    /// One row for each vector of numbers, given by their indices: the basis times it, over the
    /// determinant. It multiplies the residues, so that only the products are reconstructed.
    pub fn multiplied(
        &self,
        s: &'a Scratch,
        basis: &Basis<'a>,
        indices: &[usize],
        vectors: usize,
    ) -> Grid<'a> {
        vectorized(self.simd, Multiplication { s, residues: self, basis, indices, vectors })
    }
}

struct Reconstruction<'a, 't> {
    s: &'a Scratch<'a>,
    residues: &'t Residues<'a>,
    table: &'t [Lanes],
    steps: [usize; 2],
    numbers: &'t mut [Num<'a>],
    spare: &'t mut [u64],
}

impl Vectorized for Reconstruction<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<const WIDTH: usize>(self, _: Simd) {
        /// Adding this to an integer below it puts that integer in the low bits.
        const UNIT_SPACING: f64 = (1u64 << 52) as f64;
        let Self { s, residues, table, steps, numbers, spare } = self;
        let (limbs, factors) = spare.split_at_mut(residues.minus_product.len());
        let factors = &mut factors.as_chunks_mut::<PAIRS>().0[..residues.groups.len()];
        for (i, number) in numbers.iter_mut().enumerate() {
            let mut fractions = Quad::<WIDTH>::all(0.0);
            for (k, (group, factors)) in residues.groups.iter().zip(&mut *factors).enumerate() {
                let (p, q) = (group.primes.half::<WIDTH>(0), group.primes.half(1));
                let (over_p, over_q) = (group.reciprocals.half(0), group.reciprocals.half(1));
                let lanes = table[i * steps[0] + k * steps[1]];
                let (low, high) = (lanes.half(0), lanes.half(1));
                // Made positive, which only raises the multiple of `M`.
                let (low, high) =
                    (p.times_plus(Quad::all(2.0), low), q.times_plus(Quad::all(2.0), high));
                fractions = low.times_plus(over_p, high.times_plus(over_q, fractions));
                let both = low.times_plus(q, high.times_plus(p, Quad::all(UNIT_SPACING)));
                *factors = both.values().map(|factor| factor.to_bits() - UNIT_SPACING.to_bits());
            }
            let [a, b, c, d] = fractions.values();
            combine(limbs, factors, ((a + c) + (b + d) + 0.5) as i32 as u64, residues);
            *number = s.number(take_magnitude(limbs), limbs);
        }
    }
}

/// Factors are below 2^51 and there are at most 1025, so 128 bits hold a column of the sum.
#[inline(always)]
fn combine(limbs: &mut [u64], factors: &[[u64; PAIRS]], multiple: u64, residues: &Residues) {
    let (mut column, mut later) = (0u128, residues.cofactors);
    for (limb, &minus_product) in limbs.iter_mut().zip(residues.minus_product) {
        let cofactors;
        (cofactors, later) = later.split_at(factors.len());
        column += u128::from(multiple) * u128::from(minus_product);
        for (factors, cofactors) in factors.iter().zip(cofactors) {
            for pair in 0..PAIRS {
                column += u128::from(factors[pair]) * u128::from(cofactors[pair]);
            }
        }
        (*limb, column) = (column as u64, column >> 64);
    }
}

struct Multiplication<'a, 't> {
    s: &'a Scratch<'a>,
    residues: &'t Residues<'a>,
    basis: &'t Basis<'a>,
    indices: &'t [usize],
    vectors: usize,
}

impl<'a> Vectorized for Multiplication<'a, '_> {
    type Output = Grid<'a>;

    #[inline(always)]
    fn run<const WIDTH: usize>(self, simd: Simd) -> Grid<'a> {
        let Self { s, residues, basis, indices, vectors } = self;
        let (n, heavy, count) = (basis.dimension(), basis.heavy.len(), residues.count);
        // For each group and row, the heavy entries of the basis minus the identity, and a product.
        let (stride, groups) = (heavy + 1, residues.groups.len());
        let table = s.filled(groups * n * stride, Lanes::ZERO);
        let mut digits = Digits::of(s, &basis.entries, basis.entries.bits());
        for k in 0..groups {
            s.spend(n * heavy * digits.count());
            let rows = &mut table[k * n * stride..][..n * stride];
            digits.residues(simd, residues.first_group + k, rows, stride);
            let field = Field::<WIDTH>::new(simd, residues.first_group + k);
            for (h, &col) in basis.heavy.iter().enumerate() {
                rows[col * stride + h] = field.minus(rows[col * stride + h], Lanes::ONE);
            }
        }
        let (mut products, weights) = (Grid::zeros(s, vectors, n), s.filled(heavy, Lanes::ZERO));
        let lines =
            Lines { count: n, across: stride, source: heavy, target: heavy, factors: 0, along: 1 };
        for vector in 0..vectors {
            let indices = &indices[vector * n..][..n];
            for k in 0..groups {
                let (field, values) = (
                    Field::<WIDTH>::new(simd, residues.first_group + k),
                    &residues.table[k * count..][..count],
                );
                let (rows, inverse) =
                    (&mut table[k * n * stride..][..n * stride], &values[count - 1]);
                for (weight, &col) in weights.iter_mut().zip(basis.heavy) {
                    *weight = field.mul(values[indices[col]], *inverse);
                }
                for (i, &index) in indices.iter().enumerate() {
                    rows[i * stride + heavy] = values[index];
                }
                field.update(rows, lines, inverse, weights);
            }
            residues.reconstruct(
                s,
                &table[heavy..],
                [stride, n * stride],
                products.row_mut(vector),
            );
        }
        products
    }
}

/// An exact division by an odd limb, from the lowest limb up.
#[derive(Clone, Copy)]
struct Division {
    divisor: u64,
    inverse: u64,
    borrow: u64,
}

impl Division {
    #[inline(always)]
    fn next_limb(&mut self, limb: u64) -> u64 {
        let (rest, short) = limb.overflowing_sub(self.borrow);
        let quotient = rest.wrapping_mul(self.inverse);
        let high = (u128::from(quotient) * u128::from(self.divisor)) >> 64;
        self.borrow = high as u64 + u64::from(short);
        quotient
    }
}
