//! Proven upper bounds on `log2 |det A|`, in floating point.
//!
//! The error analysis (docs/certificates.md) takes the unit roundoff as 2^-52 and leaves room for
//! underflow, so it holds in every rounding mode and with flush-to-zero.

use super::lengths::Lengths;
use crate::context::{Context, cost};
use crate::int::Int;
use crate::matrix::{Dense, View, ViewMut};
use crate::memory;
use std::sync::atomic::{AtomicI64, Ordering};

/// Covers the rounding of the logarithms and of their sum, and in Hadamard's bound of the norms.
const SLACK_BITS: f64 = 1.0;
/// Scaled entries below this power of two become zero.
const FLUSH_EXPONENT: i64 = -200;
/// The analysis needs `n² 2^-52` to be tiny. No larger matrix fits in memory.
const MAX_DIMENSION: usize = 1 << 20;
/// More than the packing buffers of `matrixmultiply`, which cannot report failure.
const GEMM_BYTES: usize = 4 << 20;

/// A square matrix with no zero row, scaled by powers of two so that the largest entry of each row
/// lies in `[1/2, 1)`, then cut to doubles.
pub struct Scaled {
    entries: Dense<f64>,
    /// Of the rows, in one column.
    squared_norms: Dense<f64>,
    /// The scaling divided the determinant by two to this power.
    shift: f64,
}

impl Scaled {
    pub fn new(ctx: &Context, a: &Dense) -> Self {
        let n = a.rows();
        assert!(n <= MAX_DIMENSION);
        // Any shifts are valid. These keep a long row from counting in every column.
        let bits = a.max_bits();
        let (exact, col_shifts) = match bits <= Int::INLINE_BITS {
            true => (bits <= f64::MANTISSA_DIGITS as usize, shortfalls_of_columns(a)),
            false => (false, Lengths::of(a).cols.into_iter().map(|bits| bits as i64).collect()),
        };
        let total = AtomicI64::new(col_shifts.iter().sum());
        let mut entries = ctx.zeros(n, n);
        let col_scales: Vec<f64> =
            col_shifts.iter().filter(|_| exact).map(|&shift| power_of_two(-shift)).collect();
        ctx.for_each_row(n as f64 * cost::INLINE, entries.view_mut(), |i, row| {
            let shift = if exact {
                scale_short_row(row, a.row(i), &col_scales)
            } else {
                scale_row(row, a.row(i), &col_shifts)
            };
            total.fetch_add(shift, Ordering::Relaxed);
        });
        let mut squared_norms = Dense::zeros(n, 1);
        ctx.for_each_row(n as f64 * cost::COPY, squared_norms.view_mut(), |i, norm| {
            norm[0] = dot(entries.row(i), entries.row(i))
        });
        Self { entries, squared_norms, shift: total.into_inner() as f64 }
    }

    fn squared_norms(&self) -> impl Iterator<Item = f64> {
        self.squared_norms.entries().iter().copied()
    }

    pub fn hadamard_bound(&self) -> f64 {
        self.shift + self.squared_norms().map(f64::log2).sum::<f64>() / 2.0 + SLACK_BITS
    }

    /// Factors `A Aᵀ + δ I ≈ L Lᵀ`, with `δ` above all rounding errors together. Then `L Lᵀ - A Aᵀ`
    /// is positive semidefinite, so `|det A| <= det L`. Ill-conditioning only loosens the bound.
    pub fn cholesky_bound(&self, ctx: &Context) -> Option<f64> {
        let (a, n) = (self.entries.view(), self.entries.rows());
        let delta = 8.0 * (n + 4) as f64 * f64::EPSILON * self.squared_norms().sum::<f64>();
        let mut factor = ctx.zeros::<f64>(n, n);
        let (mut bound, simd) = (0.0, ctx.simd());
        for first in (0..n).step_by(ctx.tuning.cholesky_panel) {
            ctx.report("determinant bound", first, n);
            let end = n.min(first + ctx.tuning.cholesky_panel);
            let (done, mut panel) = factor.block_mut(first..n, 0..end).split_at_col(first);
            let (done, width) = (done.shared(), end - first);
            let row_ns = (width * (n + first)) as f64 * cost::WORD_PRODUCT / 2.0;
            memory::probe(GEMM_BYTES.min(64 * n * n));
            // Few bands, since each packs the panel's rows again, but an even number of equal ones.
            let bands = (n - first).div_ceil(2 * width).next_multiple_of(2);
            ctx.for_each(
                row_ns * (n - first) as f64,
                panel.reborrow().tiles((n - first).div_ceil(bands).next_multiple_of(8), width),
                |(top, _, mut band)| {
                    let rows = top..top + band.rows();
                    add_gram(
                        band.reborrow(),
                        1.0,
                        a.row_range(first + rows.start..first + rows.end),
                        a.row_range(first..end),
                    );
                    add_gram(band, -1.0, done.row_range(rows), done.row_range(0..width));
                },
            );
            let diagonal = factor_block(panel.shared().row_range(0..width), delta)?;
            bound += (0..width).map(|j| diagonal[(j, j)].log2()).sum::<f64>();
            ctx.for_each_row(
                (width * width) as f64 * cost::WORD_PRODUCT * 2.0,
                panel.block(width..n - first, 0..width),
                |_, row| {
                    simd.vectorize(
                        #[inline(always)]
                        || substitute(row, &diagonal),
                    )
                },
            );
        }
        Some(self.shift + bound + SLACK_BITS)
    }
}

/// For inline entries: how close each column comes to the length of a row, in bits. None is positive.
fn shortfalls_of_columns(a: &Dense) -> Vec<i64> {
    let mut unions = vec![0u64; a.cols()];
    for row in (0..a.rows()).map(|i| a.row(i)) {
        let shift = u64::BITS as usize - Int::max_bits(row).max(1);
        unions.iter_mut().zip(row).for_each(|(union, entry)| *union |= entry.size_word() << shift);
    }
    unions.into_iter().map(|union| -i64::from(union.leading_zeros())).collect()
}

fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// Writes the scaled row, and returns the power of two that the row was divided by.
fn scale_row(row: &mut [f64], entries: &[Int], col_shifts: &[i64]) -> i64 {
    let shifted = || entries.iter().zip(col_shifts);
    let row_shift = shifted()
        .filter(|(entry, _)| !entry.is_zero())
        .map(|(entry, shift)| entry.bits() as i64 - shift)
        .max()
        .unwrap_or(0);
    for (scaled, (entry, shift)) in row.iter_mut().zip(shifted()) {
        let (mantissa, exponent) = entry.to_float();
        let exponent = (exponent as i64 - shift - row_shift).min(0);
        *scaled =
            if exponent < FLUSH_EXPONENT - 53 { 0.0 } else { mantissa * power_of_two(exponent) };
    }
    row_shift
}

/// The same for entries that doubles hold exactly.
fn scale_short_row(row: &mut [f64], entries: &[Int], col_scales: &[f64]) -> i64 {
    let mut top_exponent = 0;
    for (scaled, (entry, scale)) in row.iter_mut().zip(entries.iter().zip(col_scales)) {
        *scaled = entry.small().unwrap_or(0) as f64 * scale;
        top_exponent = top_exponent.max(scaled.abs().to_bits() >> 52);
    }
    let row_shift = top_exponent as i64 - 1022;
    row.iter_mut().for_each(|scaled| *scaled *= power_of_two(-row_shift));
    row_shift
}

fn dot(x: &[f64], y: &[f64]) -> f64 {
    let ((x_groups, x_rest), (y_groups, y_rest)) = (x.as_chunks::<8>(), y.as_chunks::<8>());
    let sums = x_groups
        .iter()
        .zip(y_groups)
        .fold([0.0; 8], |sums, (x, y)| std::array::from_fn(|k| sums[k] + x[k] * y[k]));
    sums.iter().sum::<f64>() + x_rest.iter().zip(y_rest).map(|(x, y)| x * y).sum::<f64>()
}

/// `c += sign * a * bᵀ`, by ordinary inner products.
fn add_gram(mut c: ViewMut<f64>, sign: f64, a: View<f64>, b: View<f64>) {
    assert!(c.rows() == a.rows() && c.cols() == b.rows() && a.cols() == b.cols());
    let c = c.reborrow();
    let ((left, left_stride), (right, right_stride), (out, out_stride)) =
        (a.raw(), b.raw(), c.shared().raw());
    // SAFETY: the shapes agree with the views, and `c` is borrowed exclusively.
    unsafe {
        matrixmultiply::dgemm(
            a.rows(),
            a.cols(),
            b.rows(),
            sign,
            left,
            left_stride as isize,
            1,
            right,
            1,
            right_stride as isize,
            1.0,
            out.cast_mut(),
            out_stride as isize,
            1,
        );
    }
}

/// The transposed Cholesky factor of `block + delta I`, from the block's lower triangle.
fn factor_block(block: View<f64>, delta: f64) -> Option<Dense<f64>> {
    let mut upper = Dense::zeros(block.rows(), block.rows());
    let mut row = Vec::with_capacity(block.rows());
    for j in 0..block.rows() {
        row.clear();
        row.extend_from_slice(&block.row(j)[..j]);
        substitute(&mut row, &upper);
        let pivot = block.row(j)[j] + delta - dot(&row, &row);
        if !(delta / 16.0..f64::INFINITY).contains(&pivot) {
            return None;
        }
        row.push(pivot.sqrt());
        row.iter().enumerate().for_each(|(k, &entry)| upper[(k, j)] = entry);
    }
    Some(upper)
}

/// Solves `x * upper = row` in place by substitution, which is what the error analysis assumes.
#[inline(always)]
fn substitute(row: &mut [f64], upper: &Dense<f64>) {
    for k in 0..row.len() {
        let solved = row[k] / upper[(k, k)];
        row[k] = solved;
        row[k + 1..]
            .iter_mut()
            .zip(&upper.row(k)[k + 1..])
            .for_each(|(entry, factor)| *entry -= solved * factor);
    }
}
