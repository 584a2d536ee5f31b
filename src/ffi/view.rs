//! Views of the caller's arrays: all the pointer arithmetic of the C interface.

use super::integer::{parts, read_integer, read_word, write_integer, write_number, write_wide};
use super::status::*;
use crate::context::Context;
use crate::int::{Int, word_gcd};
use crate::matrix::Dense;
use crate::memory::Buffer;
use crate::small::{Grid, Num, Scratch};
use gmp_mpfr_sys::gmp::mpz_t;
use std::ops::Range;

/// A view of the caller's integers: entry (i, j) is `entries[i * row_stride + j * col_stride]`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct hermite_matrix {
    /// Entry (0, 0). Every entry is initialised by the caller. May be NULL if a dimension is 0.
    pub entries: *mut mpz_t,
    pub rows: usize,
    pub cols: usize,
    /// In entries. Strides may be negative, and in an input also 0.
    pub row_stride: isize,
    pub col_stride: isize,
}

/// The view of an array that holds one row after another.
#[unsafe(no_mangle)]
pub extern "C" fn hermite_row_major(
    entries: *mut mpz_t,
    rows: usize,
    cols: usize,
) -> hermite_matrix {
    hermite_matrix { entries, rows, cols, row_stride: cols as isize, col_stride: 1 }
}

/// The view of an array that holds one column after another.
#[unsafe(no_mangle)]
pub extern "C" fn hermite_column_major(
    entries: *mut mpz_t,
    rows: usize,
    cols: usize,
) -> hermite_matrix {
    hermite_matrix { entries, rows, cols, row_stride: 1, col_stride: rows as isize }
}

/// An input, while it is copied.
struct ReadOnly(hermite_matrix);

// SAFETY: nobody writes an input during the call, and reading it does not involve GMP.
unsafe impl Sync for ReadOnly {}

impl ReadOnly {
    fn at(&self, i: usize, j: usize) -> *const mpz_t {
        self.0.at(i, j)
    }
}

const ENTRY_BYTES: usize = size_of::<mpz_t>();

impl hermite_matrix {
    pub(super) fn shape(&self) -> (usize, usize) {
        (self.rows, self.cols)
    }

    fn is_empty(&self) -> bool {
        self.rows == 0 || self.cols == 0
    }

    /// The addresses that the view spans, if its sides and strides are short and not negative, so
    /// that nothing can overflow.
    #[inline(always)]
    pub(super) fn plain_extent(&self) -> Option<Range<usize>> {
        const SHORT: usize = 1 << 16;
        let (down, across) = (self.row_stride as usize, self.col_stride as usize);
        let (last_row, last_col) = (self.rows.wrapping_sub(1), self.cols.wrapping_sub(1));
        let start = self.entries.addr();
        (last_row | last_col | down | across < SHORT && start as isize > 0)
            .then(|| start..start + (last_row * down + last_col * across + 1) * ENTRY_BYTES)
    }

    /// Whether a view with a plain extent has its rows one after the other.
    #[inline(always)]
    pub(super) fn is_row_major(&self) -> bool {
        self.col_stride == 1 && (self.rows == 1 || self.row_stride as usize >= self.cols)
    }

    /// The addresses that the view spans.
    pub(super) fn extent(&self) -> Result<Range<usize>, hermite_status> {
        if self.is_empty() {
            return Ok(0..0);
        } else if self.entries.is_null() {
            return Err(HERMITE_ERROR_NULL);
        }
        let checked = || {
            isize::try_from(self.rows.checked_mul(self.cols)?.checked_mul(ENTRY_BYTES)?).ok()?;
            let reach = |count: usize, stride: isize| {
                (count as isize - 1).checked_mul(stride)?.checked_mul(ENTRY_BYTES as isize)
            };
            let (down, across) =
                (reach(self.rows, self.row_stride)?, reach(self.cols, self.col_stride)?);
            let start =
                self.entries.addr().checked_add_signed(down.min(0).checked_add(across.min(0))?)?;
            let end = self
                .entries
                .addr()
                .checked_add_signed(down.max(0).checked_add(across.max(0))?)?
                .checked_add(ENTRY_BYTES)?;
            isize::try_from(end - start).is_ok().then_some(start..end)
        };
        checked().ok_or(HERMITE_ERROR_OVERFLOW)
    }

    /// Whether two positions are the same entry.
    pub(super) fn overlaps_itself(&self) -> bool {
        let (down, across) = (self.row_stride.unsigned_abs(), self.col_stride.unsigned_abs());
        if self.is_empty() {
            false
        } else if (self.rows > 1 && down == 0) || (self.cols > 1 && across == 0) {
            true
        } else if self.rows == 1 || self.cols == 1 || (across == 1 && down >= self.cols) {
            false
        } else {
            // The shortest steps down and across that cancel.
            let gcd = word_gcd(down as u64, across as u64) as usize;
            across / gcd < self.rows && down / gcd < self.cols
        }
    }

    /// Whether two valid views, neither of which overlaps itself, share an entry.
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let (Ok(mine), Ok(theirs)) = (self.extent(), other.extent()) else { return false };
        if mine.end <= theirs.start || theirs.end <= mine.start {
            return false;
        }
        // They may interleave, as two blocks of one matrix do.
        let mut addresses = Buffer::with_capacity(self.rows * self.cols + other.rows * other.cols);
        for view in [self, other] {
            (0..view.rows)
                .for_each(|i| addresses.extend((0..view.cols).map(|j| view.at(i, j).addr())));
        }
        addresses.sort_unstable();
        addresses.windows(2).any(|pair| pair[1] - pair[0] < ENTRY_BYTES)
    }

    #[inline]
    pub(super) fn at(&self, i: usize, j: usize) -> *mut mpz_t {
        self.entries.wrapping_offset(i as isize * self.row_stride + j as isize * self.col_stride)
    }

    /// # Safety
    /// The view has an extent, and its entries are initialised.
    pub(super) unsafe fn read(&self, ctx: &Context) -> Dense {
        let view = ReadOnly(*self);
        // SAFETY: the caller's promise.
        ctx.gather(self.rows, self.cols, move |i, j| unsafe { read_integer(view.at(i, j)) })
    }

    /// Copies the entries into a scratch area, unless one has more than `most_limbs` limbs.
    ///
    /// # Safety
    /// As for `read`.
    #[inline(always)]
    pub(super) unsafe fn read_small<'a>(
        &self,
        s: &'a Scratch,
        most_limbs: usize,
    ) -> Option<Grid<'a>> {
        let mut grid = Grid::zeros(s, self.rows, self.cols);
        for i in 0..self.rows {
            for (j, entry) in grid.row_mut(i).iter_mut().enumerate() {
                // SAFETY (both): the caller's promise.
                let Some(word) = (unsafe { read_word::<62>(self.at(i, j)) }) else {
                    return unsafe { self.read_long_rows(s, grid, i, most_limbs) };
                };
                *entry = Num::short(word);
            }
        }
        Some(grid)
    }

    #[inline(never)]
    unsafe fn read_long_rows<'a>(
        &self,
        s: &'a Scratch,
        mut grid: Grid<'a>,
        first: usize,
        most_limbs: usize,
    ) -> Option<Grid<'a>> {
        for i in first..self.rows {
            for (j, entry) in grid.row_mut(i).iter_mut().enumerate() {
                // SAFETY: the caller's promise. The copy lets an output take the place of an input.
                let (negative, limbs) = unsafe { parts(self.at(i, j)) };
                *entry = (limbs.len() <= most_limbs).then(|| s.trimmed_number(negative, limbs))?;
            }
        }
        Some(grid)
    }

    /// The entries, if their magnitudes are below 2^63.
    ///
    /// # Safety
    /// As for `read`, and the view has this shape.
    #[inline(always)]
    pub(super) unsafe fn read_words<const ROWS: usize, const COLS: usize>(
        &self,
    ) -> Option<[[i64; COLS]; ROWS]> {
        let mut words = [[0; COLS]; ROWS];
        for (i, row) in words.iter_mut().enumerate() {
            for (j, word) in row.iter_mut().enumerate() {
                // SAFETY: the caller's promise.
                *word = unsafe { read_word::<63>(self.at(i, j)) }?;
            }
        }
        Some(words)
    }

    /// # Safety
    /// As for `write`, and the view has this shape.
    #[inline(always)]
    pub(super) unsafe fn write_words<const ROWS: usize, const COLS: usize>(
        &self,
        words: &[[i64; COLS]; ROWS],
    ) {
        for (i, row) in words.iter().enumerate() {
            for (j, &word) in row.iter().enumerate() {
                // SAFETY: the caller's promise.
                unsafe { write_wide(self.at(i, j), word.into()) };
            }
        }
    }

    /// Whether each entry has room for its number of limbs.
    ///
    /// # Safety
    /// As for `read`.
    #[inline(always)]
    pub(super) unsafe fn has_room(&self, limbs: impl Fn(usize, usize) -> i32) -> bool {
        // SAFETY: the caller's promise.
        (0..self.rows)
            .all(|i| (0..self.cols).all(|j| unsafe { (*self.at(i, j)).alloc } >= limbs(i, j)))
    }

    /// As `write`, from a scratch area.
    ///
    /// # Safety
    /// As for `write`.
    #[inline(always)]
    pub(super) unsafe fn write_small(&self, values: &Grid) {
        for i in 0..self.rows {
            let row = if i < values.rows() { values.row(i) } else { &[] };
            // SAFETY (both): the caller's promise.
            for (j, &value) in row.iter().take(self.cols).enumerate() {
                unsafe { write_number(self.at(i, j), value) };
            }
            for j in row.len()..self.cols {
                unsafe { write_number(self.at(i, j), Num::ZERO) };
            }
        }
    }

    /// A generous estimate of what GMP will allocate to hold `values`.
    pub(super) fn bytes_to_hold(values: &Dense) -> usize {
        // The smallest block of `malloc` for each nonzero entry, and the limbs of the long ones.
        let row_bytes = |row: &[Int]| {
            let row = &row[Int::first_nonzero(row).unwrap_or(row.len())..];
            row.iter()
                .filter(|value| !value.is_zero())
                .map(|value| 32 + value.small().map_or_else(|| value.bits() / 8, |_| 0))
                .sum::<usize>()
        };
        values.entries().chunks(64).map(row_bytes).sum()
    }

    /// Writes `values` into the top left corner, as far as they fit, and zeros elsewhere.
    ///
    /// # Safety
    /// As for `read`, and the entries are writable.
    pub(super) unsafe fn write(&self, values: &Dense) {
        let zero = Int::ZERO;
        for i in 0..if self.is_empty() { 0 } else { self.rows } {
            let row = if i < values.rows() { values.row(i) } else { &[] };
            for j in 0..self.cols {
                // SAFETY: the caller's promise.
                unsafe { write_integer(self.at(i, j), row.get(j).unwrap_or(&zero)) };
            }
        }
    }
}
