//! Sums of sparse rows, formed in a dense array that is allocated once, and products built on them.

use super::{Entry, LOOKAHEAD, Sparse};
use crate::context::{Context, cost};
use crate::int::Int;
use crate::memory::{Buffer, prefetch};
use std::ops::Range;

/// Rows of uneven cost balance better in several bands for each thread.
const BANDS_PER_THREAD: usize = 4;
/// A loop over short rows looks for cancellation after this many entries.
const ENTRIES_PER_POLL: usize = 1 << 12;

pub struct Accumulator {
    values: Buffer<Int>,
    /// Lists every column that is not zero. One that returned to zero may be listed again.
    touched: Buffer<u32>,
    entries_since_poll: usize,
}

impl Accumulator {
    pub fn new(cols: usize) -> Self {
        Self { values: Buffer::zeros(cols), touched: Buffer::new(), entries_since_poll: 0 }
    }

    /// Adds `factor * row`, and calls `on_new` with each column that was zero.
    #[inline]
    pub fn add_with(
        &mut self,
        ctx: &Context,
        factor: &Int,
        row: &[Entry],
        mut on_new: impl FnMut(usize),
    ) {
        for Entry { col, value } in row {
            let sum = &mut self.values[*col];
            if sum.is_zero() {
                self.touched.push(*col as u32);
                on_new(*col);
            }
            sum.add_product(factor, value);
        }
        self.entries_since_poll += 1 + row.len();
        if self.entries_since_poll > ENTRIES_PER_POLL || factor.small().is_none() {
            self.entries_since_poll = 0;
            ctx.poll();
        }
    }

    #[inline]
    pub fn add(&mut self, ctx: &Context, factor: &Int, row: &[Entry]) {
        self.add_with(ctx, factor, row, |_| {});
    }

    /// Adds `coefficients * rows`.
    pub fn add_combination(&mut self, ctx: &Context, coefficients: &[Entry], rows: &Sparse) {
        coefficients.iter().for_each(|term| self.add(ctx, &term.value, rows.row(term.col)));
    }

    #[inline]
    pub(super) fn prefetch(&self, col: usize) {
        prefetch(&self.values[col]);
    }

    /// Loads what the combinations of `rows` by the coefficients after row `i` will need.
    #[inline]
    fn look_ahead(&self, coefficients: &Sparse, i: usize, rows: &Sparse) {
        const SHORT_ROW: usize = 4;
        let terms = |links: usize| {
            let later = (i + links * LOOKAHEAD).min(coefficients.rows() - 1);
            coefficients.row(later).iter().take(SHORT_ROW).map(|term| term.col)
        };
        terms(3).for_each(|k| rows.prefetch_start(k));
        terms(2).for_each(|k| prefetch(rows.row(k).as_ptr()));
        for k in terms(1) {
            rows.row(k).iter().take(SHORT_ROW).for_each(|entry| self.prefetch(entry.col));
        }
    }

    #[inline]
    pub fn take(&mut self, col: usize) -> Int {
        self.values[col].take()
    }

    /// Hands over the nonzero entries, and leaves zero.
    #[inline]
    pub fn drain(&mut self, mut sink: impl FnMut(Entry)) {
        for &col in self.touched.iter() {
            let entry = Entry { col: col as usize, value: self.values[col as usize].take() };
            if !entry.value.is_zero() {
                sink(entry);
            }
        }
        self.touched.truncate(0);
    }

    /// Appends the sum to `matrix`, reduced by those of the `moduli` that exist and are not zero.
    pub fn drain_into(&mut self, matrix: &mut Sparse, moduli: &[Int]) {
        self.drain(|mut entry| {
            if let Some(modulus) = moduli.get(entry.col).filter(|modulus| !modulus.is_zero()) {
                entry.value.reduce(modulus);
            }
            matrix.push(entry);
        });
        matrix.end_row();
    }
}

/// The number of rows in each band, for a loop of this total time. One thread takes a single band.
pub(super) fn band_height(ctx: &Context, rows: usize, nanoseconds: f64) -> usize {
    match ctx.task_threads(nanoseconds) {
        1 => rows.max(1),
        threads => rows.div_ceil(BANDS_PER_THREAD * threads).max(1),
    }
}

/// Builds a matrix band by band, on several threads if that pays.
pub(super) fn in_bands(
    ctx: &Context,
    (rows, cols): (usize, usize),
    nanoseconds: f64,
    band: impl Fn(&Context, Range<usize>) -> Sparse + Sync,
) -> Sparse {
    let height = band_height(ctx, rows, nanoseconds);
    let ranges = (0..rows).step_by(height).map(|top| top..rows.min(top + height)).collect();
    ctx.map_tasks(nanoseconds, ranges, band).into_iter().fold(Sparse::new(cols), Sparse::stacked)
}

impl Sparse {
    pub fn times(&self, ctx: &Context, right: &Self) -> Self {
        self.times_modulo(ctx, right, &[])
    }

    /// The product, with its columns reduced as by [`Accumulator::drain_into`].
    pub fn times_modulo(&self, ctx: &Context, right: &Self, moduli: &[Int]) -> Self {
        assert_eq!(self.cols(), right.rows());
        let row_length = right.nonzeros() as f64 / right.rows().max(1) as f64;
        let nanoseconds = self.nonzeros() as f64 * row_length * cost::INLINE;
        in_bands(ctx, (self.rows(), right.cols()), nanoseconds, |ctx, rows| {
            let mut sum = Accumulator::new(right.cols());
            let mut band = Self::with_capacity(rows.len(), right.cols(), 0);
            for i in rows {
                sum.look_ahead(self, i, right);
                sum.add_combination(ctx, self.row(i), right);
                sum.drain_into(&mut band, moduli);
            }
            band
        })
    }
}
