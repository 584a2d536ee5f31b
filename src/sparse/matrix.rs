//! Matrices stored as compressed rows.

use crate::context::Context;
use crate::error::Error;
use crate::int::Int;
use crate::matrix::Dense;
use crate::memory::{Buffer, prefetch};

/// Dimensions stay below this, so that tables of indices take 32 bits, one of them a flag.
const DIMENSION_LIMIT: usize = 1 << 31;

#[inline]
fn check_dimension(dimension: usize) {
    if dimension >= DIMENSION_LIMIT {
        Error::Memory.raise();
    }
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Entry {
    pub col: usize,
    pub value: Int,
}

impl Entry {
    pub fn one(col: usize) -> Self {
        Self { col, value: Int::ONE }
    }

    #[inline]
    pub fn is_unit(&self) -> bool {
        self.value.size_word() == 1
    }

    /// The same value in another column.
    #[inline]
    pub fn at(&self, col: usize) -> Self {
        Self { col, value: self.value.clone() }
    }
}

/// The nonzero entries of a dense row, whose entry `k` belongs to column `col(k)`.
pub fn nonzeros(row: &[Int], col: impl Fn(usize) -> usize) -> impl Iterator<Item = Entry> {
    let nonzero = row.iter().enumerate().filter(|(_, value)| !value.is_zero());
    nonzero.map(move |(k, value)| Entry { col: col(k), value: value.clone() })
}

/// Whether so many nonzeros among `area` entries are better left to the dense algorithms.
pub(super) fn is_dense(ctx: &Context, nonzeros: usize, area: usize) -> bool {
    nonzeros.saturating_mul(ctx.tuning.sparsity) > area
}

/// No entry is zero, and no column occurs twice in a row. Rows are in any order of columns
/// until they are `sorted`.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Sparse {
    cols: usize,
    /// Row `i` is `entries[starts[i]..starts[i + 1]]`.
    starts: Buffer<usize>,
    entries: Buffer<Entry>,
}

impl Sparse {
    /// With no rows yet.
    pub fn new(cols: usize) -> Self {
        Self::with_capacity(0, cols, 0)
    }

    pub fn with_capacity(rows: usize, cols: usize, nonzeros: usize) -> Self {
        check_dimension(rows.max(cols));
        let mut starts = Buffer::with_capacity(rows + 1);
        starts.push(0);
        Self { cols, starts, entries: Buffer::with_capacity(nonzeros) }
    }

    pub fn from_rows<R: IntoIterator<Item = Entry>>(
        cols: usize,
        rows: impl IntoIterator<Item = R>,
    ) -> Self {
        let rows = rows.into_iter();
        let mut matrix = Self::with_capacity(rows.size_hint().0, cols, 0);
        rows.for_each(|row| matrix.push_row(row));
        matrix
    }

    pub fn zeros(rows: usize, cols: usize) -> Self {
        Self::from_rows(cols, (0..rows).map(|_| None))
    }

    pub fn identity(n: usize) -> Self {
        Self::unit_rows(n, 0..n)
    }

    /// Row `k` is the unit vector of the `k`-th position.
    pub fn unit_rows(cols: usize, positions: impl IntoIterator<Item = usize>) -> Self {
        Self::from_rows(cols, positions.into_iter().map(|col| [Entry::one(col)]))
    }

    pub fn from_dense(a: &Dense) -> Self {
        let count = a.entries().iter().filter(|entry| !entry.is_zero()).count();
        let mut matrix = Self::with_capacity(a.rows(), a.cols(), count);
        (0..a.rows()).for_each(|i| matrix.push_row(nonzeros(a.row(i), |j| j)));
        matrix
    }

    /// From entries in any order, each with its row. They may be zero, but not repeated.
    pub fn from_triplets(
        rows: usize,
        cols: usize,
        mut triplets: Buffer<(usize, Entry)>,
    ) -> Result<Self, Error> {
        if triplets.iter().any(|(i, entry)| *i >= rows || entry.col >= cols) {
            return Err(Error::Index);
        }
        let mut matrix = Self::with_row_lengths(rows, cols, triplets.iter().map(|(i, _)| (*i, 1)));
        for (i, entry) in triplets.iter_mut() {
            matrix.place(*i, Entry { col: entry.col, value: entry.value.take() });
        }
        drop(triplets);
        matrix.checked()
    }

    /// Row `i` is `entries[starts[i]..starts[i + 1]]`, under the same rules.
    pub fn from_compressed_rows(
        cols: usize,
        starts: &[usize],
        entries: Buffer<Entry>,
    ) -> Result<Self, Error> {
        let ends = (starts.first(), starts.last());
        let covers = starts.is_sorted() && ends == (Some(&0), Some(&entries.len()));
        if !covers || entries.iter().any(|entry| entry.col >= cols) {
            return Err(Error::Index);
        }
        check_dimension(cols.max(starts.len() - 1));
        Self { cols, starts: starts.iter().copied().collect(), entries }.checked()
    }

    /// Sorted, and without zeros.
    fn checked(self) -> Result<Self, Error> {
        let matrix = self.sorted();
        if matrix.iter().any(|row| row.windows(2).any(|pair| pair[0].col == pair[1].col)) {
            return Err(Error::Repeated);
        }
        let has_zeros = matrix.entries.iter().any(|entry| entry.value.is_zero());
        Ok(if has_zeros { matrix.map(matrix.cols, |entry| Some(entry.clone())) } else { matrix })
    }

    /// Room for so many entries at each mention of a row. Until `place` has filled all of it,
    /// `starts[i + 1]` is the next free place of row `i`.
    pub(super) fn with_row_lengths(
        rows: usize,
        cols: usize,
        mentions: impl Iterator<Item = (usize, usize)>,
    ) -> Self {
        let mut matrix = Self::zeros(rows, cols);
        mentions.for_each(|(i, count)| matrix.starts[i + 1] += count);
        let mut total = 0;
        for start in matrix.starts.iter_mut() {
            total += std::mem::replace(start, total);
        }
        matrix.entries = Buffer::filled(total, Entry { col: 0, value: Int::ZERO });
        matrix
    }

    #[inline]
    pub(super) fn place(&mut self, i: usize, entry: Entry) {
        self.entries[self.starts[i + 1]] = entry;
        self.starts[i + 1] += 1;
    }

    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn cols(&self) -> usize {
        self.cols
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn nonzeros(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn row(&self, i: usize) -> &[Entry] {
        &self.entries[self.starts[i]..self.starts[i + 1]]
    }

    /// Starts loading where row `i` lies.
    #[inline]
    pub(super) fn prefetch_start(&self, i: usize) {
        prefetch(&self.starts[i]);
    }

    /// Starts loading the room that `place` fills next in row `i`.
    #[inline]
    pub(super) fn prefetch_place(&self, i: usize) {
        prefetch(self.entries.as_ptr().wrapping_add(self.starts[i + 1]));
    }

    /// Moves the values out, for a matrix whose row is not read again.
    pub(super) fn take_row(&mut self, i: usize) -> impl Iterator<Item = Entry> {
        let row = self.entries[self.starts[i]..self.starts[i + 1]].iter_mut();
        row.map(|entry| Entry { col: entry.col, value: entry.value.take() })
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[Entry]> + ExactSizeIterator + Clone {
        (0..self.rows()).map(|i| self.row(i))
    }

    /// Zeros are dropped.
    #[inline]
    pub fn push_row(&mut self, row: impl IntoIterator<Item = Entry>) {
        row.into_iter().for_each(|entry| self.push(entry));
        self.end_row();
    }

    /// Adds to the row that `end_row` completes, unless the value is zero.
    #[inline]
    pub fn push(&mut self, entry: Entry) {
        debug_assert!(entry.col < self.cols);
        if !entry.value.is_zero() {
            self.entries.push(entry);
        }
    }

    #[inline]
    pub fn end_row(&mut self) {
        check_dimension(self.starts.len());
        self.starts.push(self.entries.len());
    }

    pub fn append(&mut self, mut below: Self) {
        assert_eq!(self.cols, below.cols);
        if self.rows() == 0 {
            return *self = below;
        }
        check_dimension(self.rows() + below.rows());
        let offset = self.entries.len();
        self.starts.extend(below.starts[1..].iter().map(|start| offset + start));
        self.entries.append(&mut below.entries);
    }

    pub fn stacked(mut self, below: Self) -> Self {
        self.append(below);
        self
    }

    pub fn select_rows(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        Self::from_rows(self.cols, rows.into_iter().map(|i| self.row(i).iter().cloned()))
    }

    /// Changes, moves or drops each entry, into a matrix with this many columns.
    pub fn map(&self, cols: usize, change: impl Fn(&Entry) -> Option<Entry>) -> Self {
        let mut mapped = Self::with_capacity(self.rows(), cols, self.nonzeros());
        self.iter().for_each(|row| mapped.push_row(row.iter().filter_map(&change)));
        mapped
    }

    /// Moves column `j` to column `positions[j]` of a matrix with this many columns.
    pub fn spread(mut self, cols: usize, positions: &[usize]) -> Self {
        self.entries.iter_mut().for_each(|entry| entry.col = positions[entry.col]);
        Self { cols, ..self }
    }

    pub fn negated(mut self) -> Self {
        self.entries.iter_mut().for_each(|entry| entry.value.negate());
        self
    }

    /// With the entries of each row by increasing column.
    pub fn sorted(mut self) -> Self {
        for bounds in self.starts.windows(2) {
            self.entries[bounds[0]..bounds[1]].sort_unstable_by_key(|entry| entry.col);
        }
        self
    }

    /// Its rows are sorted.
    pub fn transposed(&self) -> Self {
        let mentions = self.entries.iter().map(|entry| (entry.col, 1));
        let mut transposed = Self::with_row_lengths(self.cols, self.rows(), mentions);
        for (i, row) in self.iter().enumerate() {
            row.iter().for_each(|entry| transposed.place(entry.col, entry.at(i)));
        }
        transposed
    }

    pub fn to_dense(&self) -> Dense {
        self.dense_rows(0..self.rows())
    }

    pub fn dense_rows(&self, rows: impl ExactSizeIterator<Item = usize>) -> Dense {
        let mut dense = Dense::zeros(rows.len(), self.cols);
        for (k, i) in rows.enumerate() {
            self.row(i).iter().for_each(|entry| dense[(k, entry.col)] = entry.value.clone());
        }
        dense
    }

    pub fn is_dense(&self, ctx: &Context) -> bool {
        is_dense(ctx, self.nonzeros(), self.rows() * self.cols)
    }

    /// The gcd of the entries.
    pub fn content(&self, ctx: &Context) -> Int {
        let values = self.entries.iter().map(|entry| &entry.value);
        Int::ZERO.gcd_with_all(values.inspect(|value| ctx.poll_at(value)))
    }

    pub fn divided_by(mut self, ctx: &Context, divisor: &Int) -> Self {
        for entry in self.entries.iter_mut() {
            ctx.poll_at(&entry.value);
            entry.value = entry.value.div_exact(divisor);
        }
        self
    }

    /// Keeps the given columns, which increase, and numbers them from 0.
    pub fn select_cols(&self, cols: &[usize]) -> Self {
        let mut places = Buffer::filled(self.cols, None);
        cols.iter().zip(0u32..).for_each(|(&j, place)| places[j] = Some(place));
        self.map(cols.len(), |entry| Some(entry.at(places[entry.col]? as usize)))
    }

    /// In place, since a core may take most of the memory.
    pub(super) fn without_zero_rows(mut self) -> Self {
        let ends = self.starts.windows(2).filter(|ends| ends[0] < ends[1]).map(|ends| ends[1]);
        self.starts = [0].into_iter().chain(ends).collect();
        self
    }
}
