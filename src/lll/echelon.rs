//! A triangular basis is well conditioned once each column is reduced by its pivot, however long
//! the entries are. Coppersmith's lattices are of this kind.

use crate::context::Context;
use crate::int::Int;
use crate::matrix::Dense;

/// A row, and the column of its pivot.
type Pivot = (usize, usize);

/// If the rows are in echelon form in the first `cols` columns, in any order and from either side,
/// puts the narrowest first and reduces each by those before it. Returns whether they are.
pub fn size_reduce(ctx: &Context, work: &mut Dense, cols: usize) -> bool {
    let Some(pivots) = lower_pivots(work, cols).or_else(|| upper_pivots(work, cols)) else {
        return false;
    };
    let mut sorted = work.select_rows(&pivots.iter().map(|&(row, _)| row).collect::<Vec<_>>());
    for i in 1..sorted.rows() {
        for (k, &(_, col)) in pivots[..i].iter().enumerate().rev() {
            let [row, reducer] = sorted.two_rows(i, k);
            if !row[col].is_zero() && row[col].bits() + 1 >= reducer[col].bits() {
                ctx.poll();
                let factor = -nearest_quotient(&row[col], &reducer[col]);
                if !factor.is_zero() {
                    Int::add_multiple(row, &factor, reducer);
                }
            }
        }
    }
    *work = sorted;
    true
}

/// Halves go toward zero.
pub fn nearest_quotient(value: &Int, divisor: &Int) -> Int {
    let size = divisor.abs();
    let below_half = &(&size - &Int::ONE) >> 1;
    let quotient = (&value.abs() + &below_half).div_mod(&size).0;
    if value.is_negative() == divisor.is_negative() { quotient } else { -quotient }
}

fn lower_pivots(work: &Dense, cols: usize) -> Option<Vec<Pivot>> {
    distinct_pivots(work, |row| row[..cols].iter().rposition(|entry| !entry.is_zero()))
}

fn upper_pivots(work: &Dense, cols: usize) -> Option<Vec<Pivot>> {
    let mut pivots = distinct_pivots(work, |row| Int::first_nonzero(&row[..cols]))?;
    pivots.reverse();
    Some(pivots)
}

/// In the order of their columns.
fn distinct_pivots(work: &Dense, column: impl Fn(&[Int]) -> Option<usize>) -> Option<Vec<Pivot>> {
    let pivots = (0..work.rows()).map(|i| Some((i, column(work.row(i))?)));
    let mut pivots: Vec<Pivot> = pivots.collect::<Option<_>>()?;
    pivots.sort_unstable_by_key(|&(_, col)| col);
    pivots.windows(2).all(|pair| pair[0].1 != pair[1].1).then_some(pivots)
}
