//! The ways to a reduced basis, from the cheapest to the one that always works.

use super::certificate::proves_in_doubles;
use super::feeding::{self, STAGE};
use super::integral;
use super::nearest_plane::NearestPlane;
use super::round::{round, transformed};
use super::sweep::size_reduction;
use super::truncation::split;
use crate::context::Context;
use crate::int::Int;
use crate::matrix::Dense;

/// Rounds aim this fraction of the way from `delta` to 1, which leaves the proof room for errors.
const DELTA_MARGIN: f64 = 1.0 / 16.0;
/// Closer to 1, rounding errors could keep swaps going.
const MOST_DELTA: f64 = 1.0 - 1e-7;
/// Below this, the lengths of many rows may fall faster than doubles can follow.
const LEAST_DELTA_OF_MANY_ROWS: f64 = 0.75;
/// Rounds that may pass without a proof, beyond one for each row.
const PATIENCE: usize = 8;

/// Growth between blocks costs this much precision.
const SWEEP_BITS: i64 = 3;
/// Feeding that fails starts again from where it got to, with steps that are shorter by this much.
const CAUTION_BITS: [i64; 3] = [0, 8, 16];

pub struct Reduced {
    /// Independent, and proven to be LLL-reduced.
    pub basis: Dense,
    /// If wanted: unimodular, and takes the generators to the basis followed by zero rows.
    pub transform: Dense,
}

/// A reduced basis of the lattice of any generators. Fails only if they are dependent and beyond
/// floating point.
pub fn reduce(ctx: &Context, generators: Dense, want_transform: bool) -> Option<Reduced> {
    let (rows, cols) = (generators.rows(), generators.cols());
    let work = if want_transform { generators.beside(Dense::identity(rows)) } else { generators };
    let mut problem = Problem::new(ctx, work, cols, Dense::zeros(0, cols));
    problem.solve()?;
    let (mut basis, transform) = split(problem.work.stacked(problem.zero_rows), cols);
    basis.resize_rows((0..rows).take_while(|&i| basis.leading_column(i).is_some()).count());
    Some(Reduced { basis, transform })
}

/// A reduced basis of the lattice of independent rows.
pub fn reduced_basis(ctx: &Context, basis: Dense) -> Dense {
    reduce(ctx, basis, false).expect("the rows are independent").basis
}

/// A reduced basis of the lattice of independent rows, and the targets moved by vectors of that
/// lattice until they are size-reduced against it.
pub fn reduce_with_targets(ctx: &Context, basis: Dense, targets: Dense) -> (Dense, Dense) {
    let mut problem = Problem::new(ctx, basis, targets.cols(), targets);
    problem.solve().expect("the rows are independent");
    (problem.work, problem.targets)
}

struct Problem<'a> {
    ctx: &'a Context<'a>,
    /// The generators in the first `cols` columns. The other columns are carried along.
    work: Dense,
    cols: usize,
    /// Rows of `work` that were set aside when their generator became zero.
    zero_rows: Dense,
    targets: Dense,
}

impl<'a> Problem<'a> {
    fn new(ctx: &'a Context<'a>, work: Dense, cols: usize, targets: Dense) -> Self {
        Self { ctx, zero_rows: Dense::zeros(0, work.cols()), work, cols, targets }
    }

    fn solve(&mut self) -> Option<()> {
        let (ctx, cols) = (self.ctx, self.cols);
        ctx.report(STAGE, 0, 1);
        self.finish()
            .or_else(|| CAUTION_BITS.into_iter().find_map(|caution| self.feed(caution)))
            .or_else(|| integral::reduce(ctx, &mut self.work, cols, &mut self.targets))
    }

    fn feed(&mut self, caution: i64) -> Option<()> {
        let (ctx, cols) = (self.ctx, self.cols);
        let sweeps = if self.has_many_rows() { SWEEP_BITS } else { 0 };
        let precision = ctx.tuning.lll_precision_bits - sweeps - caution;
        [feeding::by_columns, feeding::beside_identity].into_iter().find_map(|way| {
            way(ctx, &mut self.work, cols, precision)?;
            self.finish()
        })
    }

    fn has_many_rows(&self) -> bool {
        self.work.rows() > self.ctx.tuning.lll_block
    }

    fn set_zero_rows_aside(&mut self) {
        let is_zero = |i: &usize| self.work.row(*i)[..self.cols].iter().all(Int::is_zero);
        if (0..self.work.rows()).any(|i| is_zero(&i)) {
            let (zero, others): (Vec<usize>, Vec<usize>) = (0..self.work.rows()).partition(is_zero);
            self.zero_rows.append_rows(self.work.select_rows(&zero));
            self.work = self.work.select_rows(&others);
        }
    }

    fn aimed_delta(&self) -> f64 {
        let delta = self.ctx.delta();

        let least = if self.has_many_rows() { LEAST_DELTA_OF_MANY_ROWS } else { 0.0 };
        (delta + DELTA_MARGIN * (1.0 - delta)).clamp(least, MOST_DELTA)
    }

    /// Runs rounds until the result is proven. Fails if the rows are ill conditioned.
    fn finish(&mut self) -> Option<()> {
        self.set_zero_rows_aside();
        if self.work.rows() == 0 {
            return Some(());
        }
        let (ctx, unshifted, delta) = (self.ctx, vec![0; self.cols], self.aimed_delta());
        for _ in 0..PATIENCE + self.work.rows() {
            let round =
                round(ctx, &mut self.work, &unshifted, delta, ctx.tuning.lll_precision_bits)?;
            let is_proven = round.complete
                && (round.mu.is_some_and(|mu| self.finish_in_doubles(&mu))
                    || round.swaps == 0 && self.finish_in_exact_frame().is_some());
            if is_proven {
                return Some(());
            } else if !round.changed {
                break;
            }
        }
        None
    }

    fn finish_in_doubles(&mut self, mu: &Dense<f64>) -> bool {
        if self.targets.rows() > 0 {
            return false;
        }
        let ctx = self.ctx;
        let reduced =
            size_reduction(ctx, mu).and_then(|lower| transformed(ctx, &lower, |_| 0, &self.work));
        let is_proven = proves_in_doubles(ctx, &self.work, mu, reduced.as_ref(), self.cols);
        if is_proven && let Some(reduced) = reduced {
            self.work = reduced;
        }
        is_proven
    }

    fn finish_in_exact_frame(&mut self) -> Option<()> {
        let basis = self.work.view().col_range(0..self.cols).to_matrix();
        let planes = NearestPlane::of(self.ctx, &basis)?;
        let reduced = planes.reduced_basis(self.ctx, &self.work)?;
        self.targets = planes.reduced_targets(self.ctx, &self.targets, &basis)?;
        self.work = reduced;
        Some(())
    }
}
