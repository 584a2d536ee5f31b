//! Long entries are fed to the doubles a few bits at a time, as van Hoeij and Novocin do.
//!
//! Some columns start divided by powers of two, so that the basis is well conditioned. Each step
//! gives them back as many bits as doubles can bear, and reduces again. A run of steps depends only
//! on leading bits, so it is done on a truncated copy, as in Lehmer's gcd, and recursively.

use super::echelon;
use super::round::round;
use super::truncation::{Column, Truncated, shifts, split};
use crate::context::Context;
use crate::exact::product;
use crate::int::Int;
use crate::matrix::Dense;

pub const STAGE: &str = "lattice reduction";
/// Bases on the way are only reduced this far, which takes far fewer swaps, unless their
/// lengths fall so steeply that they take half of the precision.
const ROUGH_DELTA: f64 = 0.8;
const STRICT_DELTA: f64 = 0.99;
/// Another round is better than a step of fewer bits.
const LEAST_STEP: i64 = 8;
/// A round may lose this many bits more than was planned.
const SPARE_BITS: i64 = 6;
/// A run of steps is split into this many shorter ones.
const BRANCHING: i64 = 4;
/// Rounds that one step may take, beyond one for each row.
const PATIENCE: usize = 8;

fn column_bits(work: &Dense) -> Vec<i64> {
    let mut bits = vec![0; work.cols()];
    for i in 0..work.rows() {
        for (most, entry) in bits.iter_mut().zip(work.row(i)) {
            *most = (entry.bits() as i64).max(*most);
        }
    }
    bits
}

/// For a basis that is well conditioned once its first `cols` columns have the same size, as
/// knapsacks and Hermite bases are. Fails on others, and leaves a basis of the same lattice.
pub fn by_columns(ctx: &Context, work: &mut Dense, cols: usize, precision: i64) -> Option<()> {
    let is_triangular = echelon::size_reduce(ctx, work, cols);
    let bits = &column_bits(work)[..cols];
    let least = bits.iter().copied().filter(|&bits| bits > 0).min()?;
    let columns: Vec<Column> =
        bits.iter().map(|bits| Column { last: 0, withheld: (bits - least).max(0) }).collect();
    let total = bits.iter().max()? - least;
    // With nothing to withhold, a few rows that failed as they stand would fail again.
    (is_triangular || total >= LEAST_STEP || work.rows() > ctx.tuning.lll_block).then_some(())?;
    let mut feeder = Feeder { ctx, precision, drop: 0, fed: 0, total };
    feeder.settle(work, &shifts(&columns, total))?;
    feeder.feed(work, &columns)
}

/// For any rows `B`, even dependent ones: `[B / 2^t | I]` is well conditioned for a large `t`. It
/// feeds `B` until the other part is negligible in each row where `B` has not become zero.
pub fn beside_identity(ctx: &Context, work: &mut Dense, cols: usize, precision: i64) -> Option<()> {
    let n = work.rows();
    let basis = work.view().col_range(0..cols).to_matrix();
    let bits = basis.max_bits() as i64;
    let mut extended = basis.beside(Dense::identity(n));
    // Minors bound the entries of a transform and of a kernel, and so the bits that are needed.
    let enough = 2 * (n as i64 + 1) * (bits + (cols + n).ilog2() as i64 + 2 * SPARE_BITS);
    let mut feeder = Feeder { ctx, precision, drop: 0, fed: 0, total: bits };
    let mut shift = bits;
    let mut outcome = Some(());
    while outcome.is_some() && !identity_is_negligible(&extended, cols, shift, feeder.drop) {
        let run = ((bits - shift) / 2).max(feeder.step()).max(1);
        shift -= run;
        let mut columns = vec![Column { last: shift, withheld: run }; cols];
        columns.resize(cols + n, Column { last: 0, withheld: 0 });
        outcome =
            feeder.feed_in_runs(&mut extended, &columns, run).filter(|()| bits - shift < enough);
    }
    let carried = work.view().col_range(cols..work.cols()).to_matrix();
    let (basis, transform) = split(extended, cols);
    *work =
        if carried.is_empty() { basis } else { basis.beside(product(ctx, &transform, &carried)) };
    outcome
}

fn identity_is_negligible(extended: &Dense, cols: usize, shift: i64, drop: i64) -> bool {
    (0..extended.rows()).all(|i| {
        let (basis, transform) = extended.row(i).split_at(cols);
        let [basis, transform] = [basis, transform].map(|part| Int::max_bits(part) as i64);
        basis == 0 || basis - shift > transform + drop + SPARE_BITS
    })
}

struct Feeder<'a> {
    ctx: &'a Context<'a>,
    /// The bits that a step may use up, and those of them that the present basis takes for itself.
    precision: i64,
    drop: i64,
    /// For progress reports.
    fed: i64,
    total: i64,
}

impl Feeder<'_> {
    fn step(&self) -> i64 {
        self.precision - self.drop
    }

    /// Takes `work` from reduced with all bits withheld to reduced with none.
    fn feed(&mut self, work: &mut Dense, columns: &[Column]) -> Option<()> {
        let total = columns.iter().map(|column| column.withheld).max()?;
        self.feed_in_runs(work, columns, (total / BRANCHING).max(self.ctx.tuning.lll_run_bits))
    }

    fn feed_in_runs(&mut self, work: &mut Dense, columns: &[Column], run: i64) -> Option<()> {
        let mut level = columns.iter().map(|column| column.withheld).max()?;
        while level > 0 {
            let next = (level - run).max(0);
            if level > 2 * self.step()
                && let Some(mut copy) = Truncated::of(work, columns, level, next)
            {
                self.feed(&mut copy.rows, &copy.columns)?;
                *work = product(self.ctx, &copy.into_transform()?, work);
                level = next;
            } else {
                level -= self.feed_step(work, columns, level)?;
            }
        }
        Some(())
    }

    /// Returns the number of bits fed, which is halved as long as a round fails.
    fn feed_step(&mut self, work: &mut Dense, columns: &[Column], level: i64) -> Option<i64> {
        self.ctx.report(STAGE, self.fed as usize, self.total as usize);
        let mut step = self.step().clamp(1, level);
        while self.settle(work, &shifts(columns, level - step)).is_none() {
            step /= 2;
            if step == 0 {
                return None;
            }
        }
        self.fed += step;
        Some(step)
    }

    /// Repeats rounds until the basis is good enough to take more bits.
    fn settle(&mut self, work: &mut Dense, shifts: &[i64]) -> Option<()> {
        let most_loss = self.ctx.tuning.lll_precision_bits + SPARE_BITS;
        for _ in 0..PATIENCE + work.rows() {
            let delta = if 2 * self.drop > self.precision { STRICT_DELTA } else { ROUGH_DELTA };
            let round = round(self.ctx, work, shifts, delta, most_loss)?;
            self.drop = round.drop;
            if round.complete && (self.step() >= LEAST_STEP || round.swaps == 0) {
                return Some(());
            } else if !round.changed {
                break;
            }
        }
        None
    }
}
