//! The echelon form modulo one group of primes.
//!
//! The elimination is Crout's, so each entry is one sum of products with one reduction. It divides
//! by nothing: the row and the column of step `k` are stored times `σ(k)`, where `σ(0) = 1` and
//! `σ(k + 1)` is `σ(k)` times the stored pivot. One inversion at the end undoes all the scales.

use super::digits::Digits;
use super::lanes::{Field, Lines};
use super::vector::{LANES, Lanes};
use crate::small::arithmetic::{Grid, Scratch};

pub struct Crout<'a> {
    input: Digits<'a>,
    cols: usize,
    searched: usize,
    /// Each row starts with its entries in the pivot columns of earlier steps. Later entries are in
    /// their own columns.
    table: &'a mut [Lanes],
    /// Odd, so that a column spreads over the cache.
    stride: usize,
    /// The row of the input that each row of the table stands for.
    pub order: &'a mut [usize],
    pub odd: bool,
    rank: usize,
    pivots: &'a mut [usize],
    /// `σ(k)` for `k` up to the rank.
    scales: &'a mut [Lanes],
    /// `-σ(rank) / σ(k + 1)` for `k` below the rank.
    weights: &'a mut [Lanes],
    /// A row or a column, with the weights applied.
    weighted: &'a mut [Lanes],
}

impl<'a> Crout<'a> {
    pub fn new(s: &'a Scratch, a: &Grid, bits: usize, searched: usize) -> Self {
        let (most, stride) = (a.rows().min(searched), a.cols() | 1);
        Self {
            input: Digits::of(s, a, bits),
            cols: a.cols(),
            searched,
            table: s.filled(a.rows() * stride, Lanes::ZERO),
            stride,
            order: s.filled(a.rows(), 0),
            odd: false,
            rank: 0,
            pivots: s.filled(most, 0),
            scales: s.filled(most + 1, Lanes::ONE),
            weights: s.filled(most, Lanes::ZERO),
            weighted: s.filled(most, Lanes::ZERO),
        }
    }

    pub fn pivots(&self) -> &[usize] {
        &self.pivots[..self.rank]
    }

    /// Of one group, in about the time of a product of limbs.
    pub fn work(&self) -> usize {
        self.table.len() * (self.pivots.len() + self.input.count())
    }

    /// Fails if the primes disagree on whether an entry can be a pivot.
    #[inline(always)]
    pub fn eliminate<const WIDTH: usize>(&mut self, field: &Field<WIDTH>) -> Option<()> {
        let rows = self.order.len();
        (self.rank, self.odd) = (0, false);
        self.order.iter_mut().enumerate().for_each(|(i, row)| *row = i);
        self.input.residues(field.simd, field.index, self.table, self.stride);
        for j in 0..self.cols {
            if self.rank == rows {
                break;
            }
            let is_searched = j < self.searched;
            if j > 0 {
                self.find_column(field, j, if is_searched { self.rank } else { j });
            }
            for i in self.rank..if is_searched { rows } else { 0 } {
                match field.zeros(self.table[i * self.stride + self.rank]) {
                    LANES => continue,
                    0 => self.take_pivot(field, i, j),
                    _ => return None,
                }
                break;
            }
        }
        Some(())
    }

    /// Puts column `j` of the rows without a pivot in column `place` of the table.
    #[inline(always)]
    fn find_column<const WIDTH: usize>(&mut self, field: &Field<WIDTH>, j: usize, place: usize) {
        let (rank, stride) = (self.rank, self.stride);
        let (weighted, first) = (&mut self.weighted[..rank], rank * stride);
        for (k, (weighted, &weight)) in weighted.iter_mut().zip(&*self.weights).enumerate() {
            *weighted = field.mul(self.table[k * stride + j], weight);
        }
        let (count, source, target) = (self.order.len() - rank, first + j, first + place);
        let rows = Lines { count, across: stride, source, target, factors: first, along: 1 };
        field.update(self.table, rows, &self.scales[rank], weighted);
    }

    /// Makes row `i` the pivot row of column `j`, and finds the rest of it.
    #[inline(always)]
    fn take_pivot<const WIDTH: usize>(&mut self, field: &Field<WIDTH>, i: usize, j: usize) {
        let (rank, stride, scale) = (self.rank, self.stride, self.scales[self.rank]);
        if i != rank {
            (0..self.cols).for_each(|k| self.table.swap(rank * stride + k, i * stride + k));
            self.order.swap(rank, i);
            self.odd = !self.odd;
        }
        let (row, weighted) = (&self.table[rank * stride..][..=rank], &mut self.weighted[..rank]);
        let pivot = row[rank];
        for ((weighted, weight), &entry) in weighted.iter_mut().zip(&mut *self.weights).zip(row) {
            (*weighted, *weight) = (field.mul(entry, *weight), field.mul(*weight, pivot));
        }
        if rank > 0 {
            let (count, source) = (self.cols - (j + 1), rank * stride + j + 1);
            let columns =
                Lines { count, across: 1, source, target: source, factors: j + 1, along: stride };
            field.update(self.table, columns, &scale, weighted);
        }
        self.weights[rank] = Lanes::all(-1.0);
        self.scales[rank + 1] = field.mul(scale, pivot);
        self.pivots[rank] = j;
        self.rank += 1;
    }

    /// Writes the values of the other columns one after the other, and then the determinant, all
    /// over `divisor`, and last the plain inverse of the determinant. The places that it skips must
    /// hold zeros.
    #[inline(always)]
    pub fn solve<const WIDTH: usize>(
        &mut self,
        field: &Field<WIDTH>,
        others: &[usize],
        divisor: Lanes,
        values: &mut [Lanes],
    ) {
        let (rank, rows, stride) = (self.rank, self.order.len(), self.stride);
        // The determinant is `σ(rank)` over the product of the earlier scales.
        let (scale, mut earlier) = (self.scales[rank], Lanes::ONE);
        for &factor in &self.scales[..rank] {
            earlier = field.mul(earlier, factor);
        }
        let denominator = field.mul(earlier, divisor);
        let both_inverse = field.inverse(field.mul(denominator, scale));
        let (scale_inverse, unit) =
            (field.mul(both_inverse, denominator), field.mul(both_inverse, scale));
        let determinant = field.mul(unit, scale);
        values[others.len() * rows] = determinant;

        for (other, &j) in others.iter().enumerate().filter(|&(_, &j)| j >= self.searched) {
            for i in rank..rows {
                values[other * rows + i] = field.mul(self.table[i * stride + j], unit);
            }
        }
        for k in (0..if others.is_empty() { 0 } else { rank }).rev() {
            let row = &self.table[k * stride..][..stride];
            let minus_pivot_inverse =
                field.mul(field.mul(self.scales[k], self.weights[k]), scale_inverse);
            let factor = field.mul(field.minus(Lanes::ZERO, determinant), minus_pivot_inverse);
            let weighted = &mut self.weighted[k + 1..rank];
            for (weighted, &col) in weighted.iter_mut().zip(&self.pivots[k + 1..]) {
                *weighted = field.mul(row[col], minus_pivot_inverse);
            }
            // The columns to the left of the pivot are zero in its row.
            let first = self.pivots[k] - k;
            (first..others.len()).for_each(|other| values[other * rows + k] = row[others[other]]);
            let (count, source) = (others.len() - first, first * rows + k);
            let columns = Lines {
                count,
                across: rows,
                source,
                target: source,
                factors: source + 1,
                along: 1,
            };
            field.update(values, columns, &factor, weighted);
        }
        values[others.len() * rows + 1] = field.mul(earlier, scale_inverse);
    }
}
