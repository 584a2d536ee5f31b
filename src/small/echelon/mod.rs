//! The reduced echelon form over the rationals, exactly: the one cubic step of most operations.
//!
//! Let `W` be the submatrix on the pivot rows and columns. Every number that comes out is a minor
//! of the matrix, up to sign.

mod chinese;
mod crout;
mod digits;
mod fraction_free;
mod hadamard;
mod lanes;
mod multimodular;
mod primes;
mod short_relations;
mod vector;

#[cfg(test)]
pub use primes::TABLE;
pub use primes::{GROUP_BITS, GROUPS};

use super::arithmetic::{Grid, Num, Scratch};
use super::basis::Basis;
use super::cost::{self, Measured, Size};
use chinese::Residues;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Minors,
    /// The values over the determinant. Both may be scaled, as long as the determinant stays a
    /// multiple of that of the lattice of the integral combinations.
    Ratios,
}

pub struct Echelon<'a> {
    /// Of the matrix.
    pub rows: usize,
    /// The columns with a pivot: the column rank profile of the columns searched.
    pub pivots: &'a [usize],
    /// The other columns, in order.
    pub others: &'a [usize],
    /// Of `W`, with its rows in the order in which they were chosen.
    pub determinant: Num<'a>,
    /// Whether that order is an odd permutation of the rows.
    pub odd: bool,
    values: Values<'a>,
}

enum Values<'a> {
    /// In the places of the matrix.
    Exact(Grid<'a>),
    /// Column by column, reconstructed on demand.
    Modular(Residues<'a>),
}

/// The vectors of values that a basis multiplies.
#[derive(Clone, Copy)]
pub enum Side {
    /// This many of the other columns, on the pivot rows.
    Columns(usize),
    /// The pivot rows, on the other columns from the last back.
    ReversedRows,
}

impl<'a> Echelon<'a> {
    /// Looks for pivots in the first `searched` columns.
    #[inline]
    pub fn of(s: &'a Scratch, a: Grid<'a>, searched: usize, goal: Goal) -> Self {
        let tuning = s.tuning();
        let word_bits = a.word_bits();
        if let Some(bits) = word_bits
            && cost::prefers_words(tuning, Size::uniform(a.rows(), a.cols(), bits))
            && let Some(echelon) = fraction_free::of_words(s, &a, bits, searched)
        {
            return echelon;
        }
        if a.rows().min(a.cols()) >= tuning.small_primes_rank {
            let size =
                word_bits.map_or_else(|| a.size(), |bits| Size::uniform(a.rows(), a.cols(), bits));
            if cost::prefers_primes(tuning, size, goal == Goal::Ratios)
                && let Some(echelon) = multimodular::echelon(s, &a, size.bits, searched, goal)
            {
                return echelon;
            }
        }
        fraction_free::of_numbers(s, a, searched)
    }

    /// There are no ratios then, so one prime is enough.
    fn of_independent_columns(s: &'a Scratch, a: &Grid) -> Self {
        let (pivots, values) = (s.collect(a.cols(), |j| j), Values::Exact(Grid::zeros(s, 0, 0)));
        Self { rows: a.rows(), pivots, others: &[], determinant: Num::ONE, odd: false, values }
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// With `b` the column `others[k]`, let `y` be `det W * W⁻¹ b` on the pivot rows. Gives `y[i]`
    /// for `i` below the rank. Beyond it, and for a column that was not searched, gives the
    /// residual `det W * b[i] - a y` of one of the other rows `a`.
    #[inline(always)]
    pub fn value(&self, s: &'a Scratch, i: usize, k: usize) -> Num<'a> {
        match &self.values {
            Values::Exact(grid) => grid[(i, self.others[k])],
            Values::Modular(residues) => residues.number(s, k * self.rows + i),
        }
    }

    /// One row for each vector: the basis times that vector, over the determinant. It must be
    /// integral, and the determinant of the basis must divide that of `W`.
    pub fn multiplied(&self, s: &'a Scratch, basis: &Basis<'a>, side: Side) -> Grid<'a> {
        let (count, last) = (basis.dimension(), self.others.len() - 1);
        let vectors = if let Side::Columns(vectors) = side { vectors } else { self.rank() };
        let place = |vector: usize, t: usize| match side {
            Side::Columns(_) => (t, vector),
            Side::ReversedRows => (vector, last - t),
        };
        if vectors == 0 || count == 0 {
            return Grid::zeros(s, vectors, count);
        } else if let Values::Modular(residues) = &self.values {
            let indices = s.table(vectors, count, |vector, t| {
                let (i, k) = place(vector, t);
                k * self.rows + i
            });
            return residues.multiplied(s, basis, indices, vectors);
        }
        let (mut products, divisor) = (Grid::zeros(s, vectors, count), s.divisor(self.determinant));
        let values = s.filled(count, Num::ZERO);
        for vector in 0..vectors {
            for (t, value) in values.iter_mut().enumerate() {
                let (i, k) = place(vector, t);
                *value = self.value(s, i, k);
            }
            let row = products.row_mut(vector);
            basis.times_column(s, values, &divisor, |i, entry| row[i] = entry);
        }
        products
    }
}

/// The columns that are not among the increasing `pivots`.
#[inline]
fn other_columns<'a>(s: &'a Scratch, pivots: &[usize], cols: usize) -> &'a [usize] {
    let mut passed = 0;
    s.collect(cols - pivots.len(), |k| {
        while pivots.get(passed) == Some(&(k + passed)) {
            passed += 1;
        }
        k + passed
    })
}
