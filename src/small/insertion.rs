//! The classical algorithm: insert one row at a time into a reduced basis. It wins on tiny
//! matrices, and on sparse ones whose entries stay small.

use crate::context::{Context, cost};
use crate::estimate::{Allowance, Survey};
use crate::exact::xgcd;
use crate::int::Int;
use crate::matrix::Dense;

/// While all multipliers and inputs are this short, products are taken to be inline.
const SHORT_BITS: usize = 30;
/// About so many entries stand for a row in its price.
const PRICED_ENTRIES: usize = 6;
/// The set-up of a call.
const FIXED_NS: f64 = 300.0;

/// The time on a generic matrix. Row `k` takes a gcd of two minors, and changes the `k` rows before it
/// in all later columns. Of the rows beyond the rank, the first few do so too, and then little is left.
pub fn estimate_ns(survey: &Survey) -> f64 {
    const ROWS_TO_SETTLE: usize = 2;
    let row_ns = |k: usize| {
        let bits = (k as f64 * survey.bits_per_row()) as usize;
        let products = (2 * k + 4) * (survey.cols - k).max(1);
        products as f64 * cost::multiply_add(bits, bits) + 2.0 * cost::gcd(bits)
    };
    let extra_rows = (survey.rows - survey.order()).min(ROWS_TO_SETTLE);
    FIXED_NS
        + (1..survey.order()).map(row_ns).sum::<f64>()
        + extra_rows as f64 * row_ns(survey.order())
}

/// Inserts the rows in this order. Gives up when the work passes its allowance, or a multiplier has
/// more than `most_bits`.
pub fn hnf(
    ctx: &Context,
    a: &Dense,
    order: &[usize],
    allowance: Allowance,
    most_bits: usize,
) -> Option<Dense> {
    let most = a.rows().min(a.cols());
    let mut basis = Basis {
        rows: Dense::zeros(most + 1, a.cols()),
        pivots: Vec::with_capacity(most),
        allowance,
        most_bits,
        is_short: true,
        unreduced: None,
    };
    for (done, &i) in order.iter().enumerate() {
        basis.allowance.pace(basis.pivots.len().max(done * most / order.len()) + 1, most + 1);
        basis.insert(ctx, a.row(i))?;
        if basis.is_identity() {
            break;
        }
    }
    basis.reduce_from(ctx, 0)?;
    let Basis { mut rows, pivots, .. } = basis;
    Some(Dense::from_fn(pivots.len(), a.cols(), |i, j| rows[(pivots[i].row, j)].take()))
}

#[derive(Clone, Copy)]
struct Pivot {
    col: usize,
    row: usize,
}

/// The rows with a pivot up to column `last` may need reducing, from column `first` on.
#[derive(Clone, Copy)]
struct Unreduced {
    first: usize,
    last: usize,
}

/// The first `pivots.len()` rows, in the order of `pivots`, are in echelon form. The next is spare.
struct Basis {
    rows: Dense,
    pivots: Vec<Pivot>,
    unreduced: Option<Unreduced>,
    allowance: Allowance,
    /// The longest multiplier that is worth going on with.
    most_bits: usize,
    /// Whether no long number has been met.
    is_short: bool,
}

impl Basis {
    /// Then no further row can change it.
    fn is_identity(&self) -> bool {
        self.pivots.len() == self.rows.cols()
            && self.pivots.iter().rev().all(|pivot| self.rows[(pivot.row, pivot.col)].is_one())
    }

    /// Pays for `count` multiples of a pivot's row by numbers like `multiplier`.
    #[inline]
    fn spend(&mut self, count: usize, multiplier: &Int, pivot: Pivot) -> Option<()> {
        if self.allowance.is_unlimited() {
            return Some(());
        }
        let (bits, row) = (multiplier.bits(), &self.rows.row(pivot.row)[pivot.col..]);
        self.is_short &= bits <= SHORT_BITS;
        let mut row_ns = cost::INLINE + row.len() as f64 * cost::COPY;
        if !self.is_short {
            // Pricing every entry of a full row would take a tenth of the time that it prices.
            let nonzero = || row.iter().filter(|entry| !entry.is_zero());
            let stride = 1 + nonzero().count() / PRICED_ENTRIES;
            let priced = nonzero().skip(stride / 2).step_by(stride);
            let price = |entry: &Int| cost::multiply_add(bits, entry.bits());
            row_ns += stride as f64 * priced.map(price).sum::<f64>();
        }
        self.allowance.spend(count as f64 * row_ns).filter(|()| bits <= self.most_bits)
    }

    fn insert(&mut self, ctx: &Context, vector: &[Int]) -> Option<()> {
        let Some(start) = Int::first_nonzero(vector) else { return Some(()) };
        self.reduce_from(ctx, start)?;
        let (spare, mut next) = (self.pivots.len(), self.pivots_before(start));
        self.rows.row_mut(spare).clone_from_slice(vector);
        self.is_short &= self.allowance.is_unlimited() || Int::max_bits(vector) <= SHORT_BITS;
        for col in start..vector.len() {
            let pivot = self.pivots.get(next).copied().filter(|pivot| pivot.col == col);
            if !self.rows[(spare, col)].is_zero() {
                let Some(pivot) = pivot else {
                    if self.rows[(spare, col)].is_negative() {
                        self.rows.row_mut(spare)[col..].iter_mut().for_each(Int::negate);
                    }
                    self.pivots.insert(next, Pivot { col, row: spare });
                    self.note_change(col);
                    break;
                };
                self.reduce_by(ctx, spare, pivot)?;
                if !self.rows[(spare, col)].is_zero() {
                    // Otherwise each combination would pass on the growth of those before it.
                    self.reduce_by_all_from(ctx, spare, next + 1)?;
                    self.combine(ctx, spare, pivot)?;
                    self.note_change(col);
                }
            }
            next += usize::from(pivot.is_some());
        }
        ctx.poll();
        Some(())
    }

    fn pivots_before(&self, col: usize) -> usize {
        self.pivots.partition_point(|pivot| pivot.col < col)
    }

    fn note_change(&mut self, col: usize) {
        let Unreduced { first, last } =
            self.unreduced.unwrap_or(Unreduced { first: col, last: col });
        self.unreduced = Some(Unreduced { first: first.min(col), last: last.max(col) });
    }

    /// Puts the rows whose pivots are in `start` or later in Hermite form. The others can wait,
    /// since a vector that starts there does not meet them.
    fn reduce_from(&mut self, ctx: &Context, start: usize) -> Option<()> {
        let Some(Unreduced { first, last }) = self.unreduced else { return Some(()) };
        let (top, first_changed) = (self.pivots_before(start), self.pivots_before(first));
        for k in (top..self.pivots_before(last + 1)).rev() {
            self.reduce_by_all_from(ctx, self.pivots[k].row, first_changed.max(k + 1))?;
            ctx.poll();
        }
        self.unreduced = (top > 0).then(|| Unreduced { first, last: last.min(start - 1) });
        Some(())
    }

    fn reduce_by_all_from(&mut self, ctx: &Context, row: usize, first: usize) -> Option<()> {
        for k in first..self.pivots.len() {
            self.reduce_by(ctx, row, self.pivots[k])?;
        }
        self.allowance.spend((self.pivots.len() - first) as f64 * cost::INLINE)
    }

    /// Brings the entry of `row` in the pivot's column into `[0, pivot)`.
    #[inline]
    fn reduce_by(&mut self, ctx: &Context, row: usize, pivot: Pivot) -> Option<()> {
        let (entry, divisor) = (&self.rows[(row, pivot.col)], &self.rows[(pivot.row, pivot.col)]);
        if entry.is_zero() || (!entry.is_negative() && entry < divisor) {
            return Some(());
        }
        let (quotient, remainder) =
            if divisor.is_one() { (entry.clone(), Int::ZERO) } else { entry.div_mod(divisor) };
        let [target, source] = self.rows.two_rows(row, pivot.row);
        target[pivot.col] = remainder;
        // With a long factor, each entry takes long enough to look for cancellation after it.
        let (factor, step) =
            if quotient.small().is_some() { (-quotient, usize::MAX) } else { (-quotient, 1) };
        for (target, source) in
            target[pivot.col + 1..].chunks_mut(step).zip(source[pivot.col + 1..].chunks(step))
        {
            Int::add_multiple(target, &factor, source);
            ctx.poll_at(&factor);
        }
        self.spend(1, &factor, pivot)
    }

    /// Makes the pivot the gcd of itself and the entry of `row`, and that entry zero.
    fn combine(&mut self, ctx: &Context, row: usize, pivot: Pivot) -> Option<()> {
        let [upper, lower] = self.rows.two_rows(pivot.row, row);
        let (gcd, u, v) = xgcd(ctx, &upper[pivot.col], &lower[pivot.col]);
        let (w, z) = (-lower[pivot.col].take().div_exact(&gcd), upper[pivot.col].div_exact(&gcd));
        upper[pivot.col] = gcd;
        for (x, y) in upper.iter_mut().zip(lower).skip(pivot.col + 1) {
            (*x, *y) = (Int::dot([&u, &v], [x, y]), Int::dot([&w, &z], [x, y]));
            ctx.poll_at(y);
        }
        self.allowance.spend(2.0 * cost::gcd(z.bits()))?;
        self.spend(4, &z, pivot)
    }
}
