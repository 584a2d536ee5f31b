//! Exact elimination on pivots ±1. Every step is unimodular, so nothing needs a proof afterwards.

use super::Sparse;
use super::accumulator::band_height;
use super::filled::Filled;
use super::markowitz::Round;
use super::matrix::is_dense;
use super::record::{ROWS_PER_REPORT, Record, Row, Workspace};
use super::schur;
use super::triangle::Triangle;
use crate::context::{Context, cost};
use crate::memory::Buffer;

/// One pivot for this many lines more than halves a cubic cost.
const SUBSTANTIAL_SHARE: usize = 4;

/// Nearer to a square, few further pivots would make all entries of a dense core longer.
const OBLONG: usize = 2;

/// What the record keeps about the rows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rows {
    /// Their histories, so that combinations of rows can be lifted.
    Tracked,
    /// Nothing, but the steps are those that tracking would take.
    AsIfTracked,
    Untracked,
}

pub struct Elimination {
    pub record: Record,
    /// `A G`, in the shape of `A`: the rows and columns of the pivots are zero.
    pub core: Sparse,
}

/// An elimination under way.
struct Work {
    record: Record,
    workspace: Workspace,
    /// The rows that are neither zero nor pivot rows, in their first order.
    rows: Buffer<Row>,
    shape: (usize, usize),
}

impl Elimination {
    pub fn of(ctx: &Context, a: &Sparse, rows: Rows) -> Self {
        let triangle = Triangle::of(ctx, a);
        if triangle.pivots.is_empty() && triangle.matrix_is_dense {
            let record = Record::new(a.rows(), a.cols(), rows == Rows::Tracked);
            return Self { record, core: a.clone() };
        }
        Self::after(ctx, a, triangle, rows)
    }

    /// Nothing, unless a search in linear time shows that a good part of the matrix will go, and
    /// `is_affordable` accepts the number of lines that are left of the shorter side.
    pub fn if_substantial(
        ctx: &Context,
        a: &Sparse,
        rows: Rows,
        is_affordable: impl FnOnce(usize) -> bool,
    ) -> Option<Self> {
        let (triangle, order) = (Triangle::of(ctx, a), a.rows().min(a.cols()));
        let pivots = triangle.pivots.len();
        (SUBSTANTIAL_SHARE * pivots >= order.max(1) && is_affordable(order - pivots))
            .then(|| Self::after(ctx, a, triangle, rows))
    }

    fn after(ctx: &Context, a: &Sparse, triangle: Triangle, rows: Rows) -> Self {
        let core_rows = (rows == Rows::Untracked).then(|| schur::core_rows(ctx, a, &triangle));
        let mut work = match core_rows.flatten() {
            Some(core_rows) => Work::with_core(ctx, a, triangle, core_rows),
            None => Work::starting_with(ctx, a, triangle, rows == Rows::Tracked),
        };
        work.run_rounds(ctx);
        work.finish()
    }
}

impl Work {
    fn with_core(ctx: &Context, a: &Sparse, mut triangle: Triangle, rows: Buffer<Row>) -> Self {
        // An equation names only unknowns that were settled before its own.
        if !triangle.rows_are_unknowns {
            triangle.pivots.reverse();
        }
        let mut record = Record::new(a.rows(), a.cols(), false);
        record.start_with(ctx, a, &triangle.pivots);
        Self { rows, workspace: record.workspace(), record, shape: (a.rows(), a.cols()) }
    }

    fn starting_with(ctx: &Context, a: &Sparse, triangle: Triangle, tracks_rows: bool) -> Self {
        let mut record = Record::new(a.rows(), a.cols(), tracks_rows);
        let mut workspace = record.workspace();
        if triangle.rows_are_unknowns {
            record.start_with(ctx, a, &triangle.pivots);
        } else {
            let mut row = Row::default();
            for (step, &(i, col)) in triangle.pivots.iter().enumerate() {
                if step % ROWS_PER_REPORT == 0 {
                    ctx.report("sparse elimination", step, a.rows().min(a.cols()));
                }
                row.index = i as usize;
                row.entries.truncate(0);
                row.entries.extend(a.row(row.index).iter().cloned());
                record.reduce(ctx, &mut workspace, &mut row);
                record.push_pivot(row.index, &row.entries, col as usize);
                record.retire(&mut row);
            }
        }
        let others = record.other_rows();
        let rows = others.iter().filter(|&&i| !a.row(i).is_empty()).map(|&i| Row::of(a, i));
        let mut work =
            Self { rows: rows.collect(), record, workspace, shape: (a.rows(), a.cols()) };
        work.update_rows(ctx, others.len() as f64 * work.record.solve_ns());
        work
    }

    /// Clears the pivot columns in all rows, and drops the rows that vanish.
    fn update_rows(&mut self, ctx: &Context, nanoseconds: f64) {
        let Self { record, workspace, rows, .. } = self;
        let height = band_height(ctx, rows.len(), nanoseconds);
        if height >= rows.len() {
            rows.iter_mut().for_each(|row| record.reduce(ctx, workspace, row));
        } else {
            ctx.map_tasks(nanoseconds, rows.chunks_mut(height).collect(), |ctx, band| {
                let mut workspace = record.workspace();
                band.iter_mut().for_each(|row| record.reduce(ctx, &mut workspace, row));
            });
        }
        let mut kept = 0;
        for k in 0..rows.len() {
            if !rows[k].entries.is_empty() {
                rows.swap(kept, k);
                kept += 1;
            } else if !rows[k].history.is_empty() {
                record.retire(&mut rows[k]);
            }
        }
        rows.truncate(kept);
    }

    fn run_rounds(&mut self, ctx: &Context) {
        let (rows, cols) = self.shape;
        while !self.rows.is_empty() {
            ctx.report("sparse elimination", self.record.pivots().len(), rows.min(cols));
            let mut round = Round::weigh(ctx, &self.rows, cols);
            let used = round.cols();
            if is_dense(ctx, round.nonzeros, self.rows.len() * used.len()) {
                if self.rows.len().max(used.len()) >= OBLONG * self.rows.len().min(used.len()) {
                    Filled::eliminate(ctx, &mut self.record, &mut self.rows, &used);
                    self.update_rows(ctx, round.nonzeros as f64 * cost::COPY);
                }
                return;
            } else if round.choose(ctx, &mut self.record, &mut self.workspace, &mut self.rows) == 0
            {
                return;
            }
            self.update_rows(ctx, round.nonzeros as f64 * cost::INLINE);
        }
    }

    fn finish(mut self) -> Elimination {
        let (rows, cols) = self.shape;
        let nonzeros = self.rows.iter().map(|row| row.entries.len()).sum();
        let mut core = Sparse::with_capacity(rows, cols, nonzeros);
        for row in self.rows.iter_mut() {
            (core.rows()..row.index).for_each(|_| core.end_row());
            core.push_row(std::mem::take(&mut row.entries).drain());
            self.record.retire(row);
        }
        (core.rows()..rows).for_each(|_| core.end_row());
        Elimination { record: self.record, core }
    }
}
