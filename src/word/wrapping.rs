//! Matrix products modulo 2^32. Lifting needs no more when the entries are short, and they take a
//! quarter of the time and of the memory traffic of exact ones.

use super::kernel::{self, WRAPPING_COLS as STRIP};
use crate::context::{Context, cost};
use crate::matrix::{Dense, View, ViewMut};
use crate::memory::Buffer;

/// The rows of a task, which share each strip while it is in cache.
const BAND: usize = 48;
/// So much of a strip stays in the first-level cache.
const CACHED_DEPTH: usize = 160;

/// A right operand in strips of `STRIP` columns.
pub struct WrappingPacked {
    strips: Buffer<i32>,
    /// Whether each lane holds the entries of two successive rows, in its halves.
    paired: bool,
}

fn pair(low: i32, high: i32) -> i32 {
    low & 0xffff | high << 16
}

impl WrappingPacked {
    /// A square matrix whose entries have at most `bits` bits, and `bits` at most 31.
    pub fn from_fn(
        ctx: &Context,
        n: usize,
        bits: usize,
        entry: impl Fn(usize, usize) -> i32 + Sync,
    ) -> Self {
        let paired = bits < 16;
        let depth = if paired { n.div_ceil(2) } else { n };
        let lane = |i: usize, j| match paired {
            true => pair(entry(2 * i, j), if 2 * i + 1 < n { entry(2 * i + 1, j) } else { 0 }),
            false => entry(i, j),
        };
        let mut strips = ctx.zero_buffer(depth * n.next_multiple_of(STRIP));
        ctx.for_each(
            (n * n) as f64 * cost::COPY,
            strips.chunks_mut(depth.max(1) * STRIP).enumerate(),
            |(index, strip)| {
                for (i, lanes) in strip.chunks_exact_mut(STRIP).enumerate() {
                    (index * STRIP..n).zip(lanes).for_each(|(j, slot)| *slot = lane(i, j));
                }
            },
        );
        Self { strips, paired }
    }

    /// `c = a * self` modulo 2^32.
    pub fn multiply(&self, ctx: &Context, c: ViewMut<i32>, a: View<i32>) {
        let (n, simd, height) = (a.cols(), ctx.simd(), a.rows().min(BAND));
        let halves = self.paired.then(|| paired_halves(a));
        let (a, depth) = halves.as_ref().map_or((a, n), |halves| (halves.view(), n.div_ceil(2)));
        let entry_ns = n as f64 * cost::WRAPPING_PRODUCT;
        let strips = (ctx.tuning.task_ns / (entry_ns * (height * STRIP) as f64)).clamp(1.0, 1e6);
        let blocks = c.tiles(height, strips as usize * STRIP);
        ctx.for_each(entry_ns * (a.rows() * n) as f64, blocks, |(top, left, block)| {
            for (_, j, mut column) in block.tiles(height, STRIP) {
                let strip = self.strips[(left + j) * depth..][..STRIP * depth].as_chunks().0;
                let step = if column.rows() > 1 { CACHED_DEPTH } else { depth };
                for (part, strip) in strip.chunks(step).enumerate() {
                    for i in 0..column.rows() {
                        let (factors, first) = (a.row(top + i), part * step);
                        let sums = match self.paired {
                            true => {
                                kernel::multiply_pairs(simd, &factors.as_chunks().0[first..], strip)
                            }
                            false => kernel::multiply_wrapping(simd, &factors[first..], strip),
                        };
                        for (entry, sum) in column.row(i).iter_mut().zip(sums) {
                            *entry = if part == 0 { sum } else { entry.wrapping_add(sum) };
                        }
                    }
                }
            }
        });
    }
}

/// Replaces each two successive entries by the pair of their low halves and that of their high
/// halves. All halves are signed.
fn paired_halves(a: View<i32>) -> Dense<i32> {
    let high = |entry: i32| entry.wrapping_add(0x8000) >> 16;
    let split = |x, y| [pair(x, y), pair(high(x), high(y))];
    let mut halves = Dense::zeros(a.rows(), a.cols().next_multiple_of(2));
    for i in 0..a.rows() {
        let ((pairs, last), slots) = (a.row(i).as_chunks(), halves.row_mut(i).as_chunks_mut().0);
        slots.iter_mut().zip(pairs).for_each(|(slot, &[x, y])| *slot = split(x, y));
        if let &[x] = last {
            slots[pairs.len()] = split(x, 0);
        }
    }
    halves
}
