//! When the small engine goes first. The C boundary asks this before it makes a matrix.

use crate::context::Tuning;
use crate::small::{LOW_RANK, MOST_TERMS, Measured, Operation, Size};

/// Of the inputs that the small engine is considered for, and of their shorter side.
const MOST_LINES: usize = 160;
const MOST_RANK: usize = 96;
// Congruences have a modulus for each column, each row and the right side.
const _: () = assert!(MOST_LINES + MOST_RANK < MOST_TERMS);
/// Beyond `LOW_RANK` it goes first for this share of the usual time.
const HIGH_RANK_SHARE: f64 = 0.1;
/// Of their entries. Its divisions and gcds are quadratic, so beyond this GMP's are better.
pub const MOST_LIMBS: usize = 160;
/// With this few entries, of this few limbs, not even an estimate is worth its time.
const FEW_ENTRIES: usize = 36;
const FEW_LIMBS: usize = 16;
/// The share of `Tuning::small_first_ns` for a matrix that may have structure to find.
const SPARSE_SHARE: f64 = 0.02;

#[inline(always)]
pub fn takes_shape(rows: usize, cols: usize) -> bool {
    rows.wrapping_sub(1) < MOST_LINES
        && cols.wrapping_sub(1) < MOST_LINES
        && rows.min(cols) <= MOST_RANK
}

/// For inputs that pass `takes_shape`, with entries of at most `MOST_LIMBS` limbs.
#[inline(always)]
pub fn goes_first<const OUT: usize, const IN: usize, M: Measured>(
    tuning: &Tuning,
    operation: &Operation<OUT, IN>,
    inputs: [&M; IN],
) -> bool {
    let limit_ns = tuning.small_first_ns;
    (limit_ns > 0.0 && inputs.iter().all(|a| a.is_within(FEW_ENTRIES, FEW_LIMBS))) || {
        let sizes = inputs.map(M::size);
        let estimate = (operation.estimate)(sizes);
        let is_low_rank = sizes[0].rows.min(sizes[0].cols) <= LOW_RANK;
        let plain_share = if is_low_rank { 1.0 } else { HIGH_RANK_SHARE };
        estimate < SPARSE_SHARE * limit_ns
            || (estimate < plain_share * limit_ns && is_plain(inputs[0], sizes[0]))
    }
}

/// Whether no structure shows. A triangle, or two blocks, leave more than a quarter of the entries
/// zero, and in a Vandermonde matrix as many are far shorter than the longest.
pub fn is_plain(a: &impl Measured, size: Size) -> bool {
    let short_bits = if size.bits > u64::BITS as usize { size.bits / 4 } else { 0 };
    4 * a.count_within(short_bits) <= size.rows * size.cols
}
