//! The record of an elimination on pivots ±1, which carries answers between a matrix and its core.
//!
//! Row `i` of `A` becomes `R_i`, by adding multiples of earlier pivot rows: its *history*. A pivot
//! row is `±(e_j - rule)`, so modulo the lattice `e_j` equals its *rule*, which names only later
//! pivot columns and columns of the core. Substituting all rules is a linear map `G` onto the
//! columns of the core, whose kernel is the lattice of the pivot rows.
//!
//! A record may work modulo a number instead, and then a pivot is any unit modulo that number.

use super::accumulator::{Accumulator, in_bands};
use super::queue::Queue;
use super::{Entry, LOOKAHEAD, Sparse};
use crate::context::{Context, cost};
use crate::int::Int;
use crate::memory::{Buffer, prefetch};

const NO_STEP: u32 = u32::MAX;
/// Reading the clock costs as much as a short row.
pub(super) const ROWS_PER_REPORT: usize = 64;

pub struct Pivot {
    pub row: usize,
    pub col: usize,
    /// Of the entry. Over the integers that is the entry itself.
    pub inverse: Int,
}

/// A row under elimination.
#[derive(Default)]
pub(super) struct Row {
    pub index: usize,
    pub entries: Buffer<Entry>,
    /// The multiples of pivot rows that it has gained, each under that row's index.
    pub history: Buffer<Entry>,
}

impl Row {
    pub fn of(a: &Sparse, index: usize) -> Self {
        Self { index, entries: a.row(index).iter().cloned().collect(), history: Buffer::new() }
    }
}

/// What one thread needs for triangular solves.
pub(super) struct Workspace {
    sum: Accumulator,
    due: Queue,
    result: Buffer<Entry>,
}

pub struct Record {
    rows: usize,
    modulus: Option<Int>,
    pivots: Buffer<Pivot>,
    /// For each column, the number of the pivot that is in it.
    steps: Buffer<u32>,
    /// One for each pivot.
    rules: Sparse,
    /// One for each row, if rows are tracked.
    histories: Option<Buffer<Buffer<Entry>>>,
}

impl Record {
    pub(super) fn new(rows: usize, cols: usize, tracks_rows: bool) -> Self {
        Self {
            rows,
            modulus: None,
            pivots: Buffer::new(),
            steps: Buffer::filled(cols, NO_STEP),
            rules: Sparse::new(cols),
            histories: tracks_rows.then(|| Buffer::filled(rows, Buffer::new())),
        }
    }

    pub(super) fn modulo(self, modulus: Option<Int>) -> Self {
        Self { modulus, ..self }
    }

    #[inline(always)]
    fn residue(&self, value: Int) -> Int {
        match &self.modulus {
            Some(modulus) => value.modulo(modulus),
            None => value,
        }
    }

    /// The inverse of an entry that can be a pivot.
    #[inline]
    pub(super) fn inverse(&self, entry: &Entry) -> Option<Int> {
        match &self.modulus {
            Some(modulus) => entry.value.inverse(modulus).ok(),
            None => entry.is_unit().then(|| entry.value.clone()),
        }
    }

    /// The rows `e_j - rule`, in the order of the pivots.
    pub fn pivot_rows(&self) -> Sparse {
        let rows = self.pivots.iter().zip(self.rules.iter()).map(|(pivot, rule)| {
            let negated = rule.iter().map(|entry| Entry { col: entry.col, value: -&entry.value });
            negated.chain([Entry::one(pivot.col)])
        });
        Sparse::from_rows(self.steps.len(), rows)
    }

    /// The combinations of rows `R` that are those rows.
    pub fn pivot_multipliers(&self) -> Sparse {
        let inverse = |pivot: &Pivot| [Entry { col: pivot.row, value: pivot.inverse.clone() }];
        Sparse::from_rows(self.rows, self.pivots.iter().map(inverse))
    }

    /// The columns of `A` without a pivot, in increasing order.
    pub fn other_cols(&self) -> Buffer<usize> {
        (0..self.steps.len()).filter(|&j| !self.has_pivot_in(j)).collect()
    }

    /// In the order of their elimination.
    pub fn pivots(&self) -> &[Pivot] {
        &self.pivots
    }

    #[inline]
    pub fn has_pivot_in(&self, col: usize) -> bool {
        self.steps[col] != NO_STEP
    }

    pub(super) fn tracks_rows(&self) -> bool {
        self.histories.is_some()
    }

    /// The rows of `A` without a pivot, in increasing order.
    pub fn other_rows(&self) -> Buffer<usize> {
        let steps = self.row_steps();
        (0..self.rows).filter(|&i| steps[i] == NO_STEP).collect()
    }

    fn row_steps(&self) -> Buffer<u32> {
        let mut steps = Buffer::filled(self.rows, NO_STEP);
        self.pivots.iter().zip(0..).for_each(|(pivot, step)| steps[pivot.row] = step);
        steps
    }

    pub(super) fn workspace(&self) -> Workspace {
        let cols = self.steps.len();
        Workspace { sum: Accumulator::new(cols), due: Queue::new(cols), result: Buffer::new() }
    }

    /// Takes as the first pivots units of rows that are reduced as they stand. This reads `a` in
    /// order, where one `push_pivot` after another would wait for memory at each row.
    pub(super) fn start_with(&mut self, ctx: &Context, a: &Sparse, pivots: &[(u32, u32)]) {
        let mut cols = Buffer::filled(a.rows(), None);
        for (&(row, col), step) in pivots.iter().zip(0..) {
            self.steps[col as usize] = step;
            cols[row as usize] = Some((col, step));
        }
        let pivot_rows =
            cols.iter().zip(a.iter()).filter_map(|(pivot, row)| Some(((*pivot)?, row)));
        let lengths = pivot_rows.clone().map(|((_, step), row)| (step as usize, row.len() - 1));
        self.rules = Sparse::with_row_lengths(pivots.len(), a.cols(), lengths);
        let mut is_negative = Buffer::filled(pivots.len(), false);
        let later_steps =
            |links: usize| cols.iter().flatten().skip(links * LOOKAHEAD).map(|x| x.1 as usize);
        let (mut near, mut far) = (later_steps(1), later_steps(2));
        for (done, ((col, step), row)) in pivot_rows.enumerate() {
            far.next().inspect(|&step| self.rules.prefetch_start(step + 1));
            near.next().inspect(|&step| self.rules.prefetch_place(step));
            if done % ROWS_PER_REPORT == 0 {
                ctx.report("sparse elimination", done, a.rows().min(a.cols()));
            }
            let negative = row.iter().any(|x| x.col == col as usize && x.value.is_negative());
            is_negative[step as usize] = negative;
            for Entry { col, value } in row.iter().filter(|x| x.col != col as usize) {
                let value = if negative { value.clone() } else { -value };
                self.rules.place(step as usize, Entry { col: *col, value });
            }
        }
        let pivot = |(&(row, col), &negative): (&(u32, u32), &bool)| {
            let inverse = if negative { -Int::ONE } else { Int::ONE };
            Pivot { row: row as usize, col: col as usize, inverse }
        };
        self.pivots = pivots.iter().zip(is_negative.iter()).map(pivot).collect();
    }

    #[inline]
    fn is_reduced(&self, entries: &[Entry]) -> bool {
        !entries.iter().any(|entry| self.has_pivot_in(entry.col))
    }

    /// Makes the unit of a reduced row in column `col` the next pivot.
    pub(super) fn push_pivot(&mut self, row: usize, entries: &[Entry], col: usize) {
        debug_assert!(self.is_reduced(entries));
        let unit = entries.iter().find(|entry| entry.col == col);
        let inverse = unit.and_then(|unit| self.inverse(unit)).expect("a pivot is a unit");
        let scale = -&inverse;
        for entry in entries.iter().filter(|entry| entry.col != col) {
            let value = self.residue(&scale * &entry.value);
            self.rules.push(Entry { col: entry.col, value });
        }
        self.rules.end_row();
        self.steps[col] = self.pivots.len() as u32;
        self.pivots.push(Pivot { row, col, inverse });
    }

    /// Takes over the history of a row that will not change again.
    pub(super) fn retire(&mut self, row: &mut Row) {
        if let Some(histories) = &mut self.histories {
            histories[row.index] = std::mem::take(&mut row.history);
        }
    }

    /// Loads what a later step of a substitution will need, if its rule is short.
    #[inline]
    fn look_ahead(&self, sum: &Accumulator, step: usize) {
        if let Some(pivot) = self.pivots.get(step) {
            sum.prefetch(pivot.col);
            for entry in self.rules.row(step).iter().take(LOOKAHEAD) {
                sum.prefetch(entry.col);
                prefetch(&self.steps[entry.col]);
            }
        }
    }

    /// Leaves `vector G` in the workspace, and tells each value that it meets in a pivot column.
    #[inline]
    fn substitute(
        &self,
        ctx: &Context,
        Workspace { sum, due, .. }: &mut Workspace,
        vector: &[Entry],
        mut on_step: impl FnMut(&Pivot, &Int),
    ) {
        let mut add = |sum: &mut Accumulator, factor: &Int, entries: &[Entry]| {
            sum.add_with(ctx, factor, entries, |col| {
                if self.has_pivot_in(col) {
                    due.insert(self.steps[col] as usize);
                }
            });
            due.pop_least()
        };
        let mut next = add(sum, &Int::ONE, vector);
        let mut successor = 0;
        while let Some(step) = next {
            if std::mem::replace(&mut successor, step + 1) == step {
                self.look_ahead(sum, step + 2 * LOOKAHEAD);
            }
            let pivot = &self.pivots[step];
            let factor = self.residue(sum.take(pivot.col));
            if factor.is_zero() {
                next = add(sum, &factor, &[]);
            } else {
                next = add(sum, &factor, self.rules.row(step));
                on_step(pivot, &factor);
            }
        }
    }

    /// Clears the pivot columns of a row.
    pub(super) fn reduce(&self, ctx: &Context, workspace: &mut Workspace, row: &mut Row) {
        if self.is_reduced(&row.entries) {
            return;
        }
        self.substitute(ctx, workspace, &row.entries, |pivot, met| {
            if self.tracks_rows() {
                let value = self.residue(-(met * &pivot.inverse));
                row.history.push(Entry { col: pivot.row, value });
            }
        });
        let Workspace { sum, result, .. } = workspace;
        sum.drain(|Entry { col, value }| {
            let value = self.residue(value);
            if !value.is_zero() {
                result.push(Entry { col, value });
            }
        });
        if result.len() > row.entries.len() || 2 * result.len() < row.entries.len() {
            row.entries = Buffer::with_capacity(result.len());
        }
        row.entries.truncate(0);
        row.entries.append(result);
    }

    /// A guess at the time of one triangular solve, which only decides on threads.
    pub(super) fn solve_ns(&self) -> f64 {
        (self.rules.nonzeros() as f64).sqrt() * cost::SPILLED
    }

    /// `vectors G`, by forward substitution.
    pub fn project(&self, ctx: &Context, vectors: &Sparse) -> Sparse {
        let shape = (vectors.rows(), vectors.cols());
        in_bands(ctx, shape, vectors.rows() as f64 * self.solve_ns(), |ctx, rows| {
            let (mut workspace, mut band) = (self.workspace(), Sparse::new(vectors.cols()));
            for i in rows {
                self.substitute(ctx, &mut workspace, vectors.row(i), |_, _| {});
                workspace.sum.drain_into(&mut band, &[]);
            }
            band
        })
    }

    /// The `X` with `X A = vectors`, given first rows of `on_core` that combine the rows of the
    /// core into `vectors G`. The pivot rows make up the difference.
    pub fn solutions(&self, ctx: &Context, vectors: &Sparse, on_core: &Sparse) -> Sparse {
        let (mut workspace, mut x) = (self.workspace(), Sparse::new(self.rows));
        for (vector, known) in vectors.iter().zip(on_core.iter()) {
            self.substitute(ctx, &mut workspace, vector, |pivot, met| {
                x.push(Entry { col: pivot.row, value: met * &pivot.inverse });
            });
            workspace.sum.drain(drop);
            x.push_row(known.iter().cloned());
        }
        self.lift(ctx, &x)
    }

    /// The `Y` whose row `j` is `seeds[j] + rule Y` for a pivot column, and `seeds[j]` for the
    /// others, by back substitution. For seeds that are zero in the former, that is `G seeds`.
    /// Columns are reduced by those of the `moduli` that exist and are not zero.
    pub fn images(&self, ctx: &Context, seeds: &Sparse, moduli: &[Int]) -> Sparse {
        let count = self.pivots.len();
        let (mut sum, mut solved) = (Accumulator::new(seeds.cols()), Sparse::new(seeds.cols()));
        let place = |col: usize| count.checked_sub(1 + self.steps[col] as usize);
        for (step, pivot) in self.pivots.iter().enumerate().rev() {
            if step % ROWS_PER_REPORT == 0 {
                ctx.report("back substitution", count - step, count);
            }
            sum.add(ctx, &Int::ONE, seeds.row(pivot.col));
            for Entry { col, value } in self.rules.row(step) {
                sum.add(ctx, value, place(*col).map_or_else(|| seeds.row(*col), |k| solved.row(k)));
            }
            sum.drain_into(&mut solved, moduli);
        }
        let capacity = solved.nonzeros() + seeds.nonzeros();
        let mut images = Sparse::with_capacity(seeds.rows(), seeds.cols(), capacity);
        for col in 0..seeds.rows() {
            match place(col) {
                Some(k) => images.push_row(solved.take_row(k)),
                None => images.push_row(seeds.row(col).iter().cloned()),
            }
        }
        images
    }

    /// The `Y` with `Y A = X R`. Rows must have been tracked. With a modulus, the entries of `Y`
    /// for pivot rows are reduced.
    pub fn lift(&self, ctx: &Context, x: &Sparse) -> Sparse {
        let histories = self.histories.as_ref().expect("rows are tracked");
        let (steps, count) = (self.row_steps(), self.pivots.len());
        in_bands(ctx, (x.rows(), self.rows), x.rows() as f64 * self.solve_ns(), |ctx, rows| {
            let (mut sum, mut due) = (Accumulator::new(self.rows), Queue::new(count));
            let mut band = Sparse::new(self.rows);
            // A history names earlier pivot rows only, so the latest is settled first.
            let add = |sum: &mut Accumulator, due: &mut Queue, factor: &Int, terms: &[Entry]| {
                sum.add_with(ctx, factor, terms, |row| {
                    if steps[row] != NO_STEP {
                        due.insert(count - 1 - steps[row] as usize);
                    }
                });
            };
            for i in rows {
                if i % ROWS_PER_REPORT == 0 {
                    ctx.report("combining rows", i, x.rows());
                }
                add(&mut sum, &mut due, &Int::ONE, x.row(i));
                for term in x.row(i).iter().filter(|term| steps[term.col] == NO_STEP) {
                    add(&mut sum, &mut due, &term.value, &histories[term.col]);
                }
                while let Some(from_last) = due.pop_least() {
                    let col = self.pivots[count - 1 - from_last].row;
                    let value = self.residue(sum.take(col));
                    if !value.is_zero() {
                        add(&mut sum, &mut due, &value, &histories[col]);
                        band.push(Entry { col, value });
                    }
                }
                sum.drain_into(&mut band, &[]);
            }
            band
        })
    }
}
