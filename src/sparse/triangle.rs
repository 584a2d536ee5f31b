//! The choice of a triangular block of pivots ±1, by the cost of the core that it leaves.

use super::Sparse;
use super::matrix::is_dense;
use super::peeling::{Deferral, Pattern, peel};
use crate::context::Context;
use crate::memory::Buffer;

/// The dense algorithms take about twice as long for entries of this length as for the shortest.
const STEP_BITS: usize = 32;

pub struct Triangle {
    /// Rows and columns. Each is still ±1 when those before it have been eliminated.
    pub pivots: Buffer<(u32, u32)>,
    /// Then no pivot row has an entry in the column of an earlier pivot.
    pub rows_are_unknowns: bool,
    /// The unknowns without a pivot.
    pub deferred: usize,
    /// Apart from its zero rows and columns.
    pub matrix_is_dense: bool,
}

impl Triangle {
    /// The shorter side gives the unknowns. Near a square they are the rows, because then pivot
    /// rows are stored as they stand, and not as combinations of the deferred columns.
    pub fn of(ctx: &Context, a: &Sparse) -> Self {
        let rows = Pattern::of_rows(a);
        let cols = rows.transposed(ctx, a.cols());
        let (height, width) = (rows.used_lines(), cols.used_lines());
        let rows_are_unknowns = height <= width + width.isqrt();
        let matrix_is_dense = is_dense(ctx, a.nonzeros(), height * width);
        let peeled = |deferral: Deferral| {
            let (equations, unknowns) =
                if rows_are_unknowns { (&cols, &rows) } else { (&rows, &cols) };
            let mut pivots = peel(ctx, equations, unknowns, deferral);
            if rows_are_unknowns {
                pivots.iter_mut().for_each(|pivot| *pivot = (pivot.1, pivot.0));
            }
            let deferred = if rows_are_unknowns { height } else { width } - pivots.len();
            Self { pivots, rows_are_unknowns, deferred, matrix_is_dense }
        };
        if matrix_is_dense {
            return peeled(Deferral::Never);
        }
        let thinnest = peeled(Deferral::LargestCluster);
        let bits = a.entries().iter().map(|entry| entry.value.bits()).max().unwrap_or(0);
        let core_bits = if bits > 1 { thinnest.core_bits(a) } else { bits };
        if core_bits < STEP_BITS {
            return thinnest;
        }
        // Entries grow along the chains of pivots, so short chains may be worth a thicker core.
        let cost = |triangle: &Self, bits: usize| {
            let dimension = (height.min(width) - triangle.pivots.len()) as f64;
            dimension.powi(3) * (1 + bits / STEP_BITS) as f64
        };
        let mut best = (cost(&thinnest, core_bits), thinnest);
        for other in [Deferral::LeastDegree, Deferral::Never].map(peeled) {
            let other_cost = cost(&other, other.core_bits(a));
            if other_cost < best.0 {
                best = (other_cost, other);
            }
        }
        best.1
    }

    /// The length of the largest product of entries along a chain of pivots that reaches the core.
    fn core_bits(&self, a: &Sparse) -> usize {
        let mut lengths = Buffer::filled(a.cols(), Some(0));
        let longest_term = |lengths: &[Option<usize>], i: usize| {
            a.row(i).iter().filter_map(|x| Some(lengths[x.col]? + x.value.bits() - 1)).max()
        };
        let mut is_in_core = Buffer::filled(a.rows(), true);
        let settle = |&(i, col): &(u32, u32)| {
            (lengths[col as usize], is_in_core[i as usize]) = (None, false);
            lengths[col as usize] = longest_term(&lengths, i as usize);
        };
        if self.rows_are_unknowns {
            self.pivots.iter().rev().for_each(settle);
        } else {
            self.pivots.iter().for_each(settle);
        }
        let core_rows = (0..a.rows()).filter(|&i| is_in_core[i]);
        core_rows.filter_map(|i| longest_term(&lengths, i)).max().unwrap_or(0)
    }
}
