//! The group `Z^c / L(A)` as a sum of cyclic groups, with a map onto them that is formed on demand.

use super::diagonal::{Diagonal, Wanted};
use crate::context::Context;
use crate::int::Int;
use crate::memory::Buffer;
use crate::sparse::{Elimination, Record, Rows, Sparse};

pub struct Cokernel {
    record: Record,
    /// Above 1, or 0 for a free summand.
    pub orders: Buffer<Int>,
    /// One row for each order, if they are wanted.
    pub generators: Sparse,
    /// One row for each order: the coordinate of each column of the core.
    pub functionals: Sparse,
}

impl Cokernel {
    /// With functionals only, and orders in no particular order.
    pub fn of(ctx: &Context, a: &Sparse) -> Self {
        let wanted =
            Wanted { left: false, right: true, inverse: false, ones: false, own_rows: false };
        let Elimination { record, core } = Elimination::of(ctx, a, Rows::Untracked);
        let summands = Diagonal::of_core(ctx, &record, core, wanted);
        let mut cokernel = Self::new(record, summands);
        cokernel.keep(|order| !order.is_one());
        cokernel
    }

    /// Each order divides the next.
    pub fn in_smith_form(ctx: &Context, a: &Sparse, generators: bool, functionals: bool) -> Self {
        let wanted = Wanted {
            left: false,
            right: functionals,
            inverse: generators,
            ones: false,
            own_rows: false,
        };
        let Elimination { record, core } = Elimination::of(ctx, a, Rows::Untracked);
        let summands = Diagonal::of_core(ctx, &record, core, wanted).in_smith_form(ctx, wanted);
        Self::new(record, summands)
    }

    fn new(record: Record, summands: Diagonal) -> Self {
        let Diagonal { orders, right, inverse, .. } = summands;
        Self { record, orders, generators: inverse, functionals: right }
    }

    /// Passes to the quotient by the other summands. Generators are not kept up.
    pub fn keep(&mut self, is_kept: impl Fn(&Int) -> bool) {
        let kept = (0..self.orders.len()).filter(|&k| is_kept(&self.orders[k]));
        self.functionals = self.functionals.select_rows(kept);
        self.orders = self.orders.drain().filter(is_kept).collect();
    }

    /// The coordinates of all unit vectors.
    pub fn map(&self, ctx: &Context) -> Sparse {
        let (c, k) = (self.functionals.cols(), self.orders.len());
        let reduced =
            Sparse::identity(c).times_modulo(ctx, &self.functionals.transposed(), &self.orders);
        if k == 0 { reduced } else { self.record.images(ctx, &reduced, &self.orders) }
    }

    /// One row for each vector, reduced modulo the orders. That takes a triangular solve for each
    /// vector or for each summand, whichever are fewer.
    pub fn coordinates(&self, ctx: &Context, vectors: &Sparse) -> Sparse {
        if vectors.rows() < self.orders.len() {
            let projected = self.record.project(ctx, vectors);
            projected.times_modulo(ctx, &self.functionals.transposed(), &self.orders)
        } else {
            vectors.times_modulo(ctx, &self.map(ctx), &self.orders)
        }
    }
}
