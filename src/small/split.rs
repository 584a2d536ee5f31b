//! A pivot 1 of a Hermite basis is alone in its column, so column operations clear its row. That
//! leaves a core, which for most matrices has one or two rows.

use super::arithmetic::{Grid, Num, Scratch};
use std::iter::once;

/// The rows and columns of a Hermite basis, with those of the pivots 1 first.
pub struct Split<'a> {
    pub rows: &'a [usize],
    pub cols: &'a [usize],
    pub units: usize,
}

impl<'a> Split<'a> {
    pub fn of(s: &'a Scratch, h: &Grid<'a>) -> Self {
        let (rows, cols) = (s.collect(h.rows(), |i| i), s.collect(h.cols(), |j| j));
        let (mut units, mut j) = (0, 0);
        for i in 0..h.rows() {
            while h[(i, j)].is_zero() {
                j += 1;
            }
            if h[(i, j)].is_one() {
                // The others keep their order, so that a square core is triangular.
                (units..i).rev().for_each(|k| rows.swap(k, k + 1));
                (units..j).rev().for_each(|k| cols.swap(k, k + 1));
                units += 1;
            }
        }
        Self { rows, cols, units }
    }

    pub fn core(&self, s: &'a Scratch, h: &Grid<'a>) -> Grid<'a> {
        h.select(s, &self.rows[self.units..], &self.cols[self.units..])
    }

    /// The rows of `f` modulo those of `h` with the pivot 1, on the columns of the core.
    pub fn project(&self, s: &'a Scratch, h: &Grid<'a>, f: &Grid<'a>) -> Grid<'a> {
        let units = self.rows[..self.units].iter().zip(self.cols);
        Grid::from_fn(s, f.rows(), self.cols.len() - self.units, |i, k| {
            let j = self.cols[self.units + k];
            let cleared = units.clone().map(|(&row, &col)| (-f[(i, col)], h[(row, j)]));
            s.sum(once((Num::ONE, f[(i, j)])).chain(cleared))
        })
    }

    /// Extends columns on the core so that the rows of `h` with the pivot 1 annihilate them.
    pub fn extend(&self, s: &'a Scratch, h: &Grid<'a>, columns: &Grid<'a>) -> Grid<'a> {
        let (mut whole, core_cols) =
            (Grid::zeros(s, h.cols(), columns.cols()), &self.cols[self.units..]);
        for (&row, &col) in self.rows[..self.units].iter().zip(self.cols) {
            for j in 0..columns.cols() {
                let terms =
                    core_cols.iter().enumerate().map(|(t, &c)| (h[(row, c)], columns[(t, j)]));
                whole[(col, j)] = -s.sum(terms);
            }
        }
        for (t, &col) in core_cols.iter().enumerate() {
            whole.row_mut(col).copy_from_slice(columns.row(t));
        }
        whole
    }
}
