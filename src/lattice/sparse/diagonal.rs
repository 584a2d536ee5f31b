//! Unimodular `U` and `V` that make `U A V` diagonal, as far as they are wanted.
//!
//! Each entry of the diagonal stands for a cyclic summand of `Z^c / L(A)`. Its row of `V⁻¹`
//! generates the summand, and its column of `V` gives the coordinate of a vector in it.

use super::chain::{Chain, Side};
use super::compression::compressed;
use super::invariants::without_content;
use super::relations::relations_modulo;
use super::spanning::Spanning;
use crate::context::Context;
use crate::engine::Oracle;
use crate::int::Int;
use crate::lattice;
use crate::matrix::Dense;
use crate::memory::Buffer;
use crate::planner::Planner;
use crate::sparse::{Block, Elimination, Record, Rows, Sparse};

#[derive(Clone, Copy)]
pub struct Wanted {
    pub left: bool,
    pub right: bool,
    pub inverse: bool,
    /// Without them, trivial summands may be left out, and `V` is right only modulo the orders.
    pub ones: bool,
    /// Without this, a block may be replaced by any matrix with its lattice. `left` needs both.
    pub own_rows: bool,
}

/// Each matrix that is wanted has one row for each order. The others have no rows.
pub struct Diagonal {
    /// Not negative, and in no particular order.
    pub orders: Buffer<Int>,
    /// The rows of `U`, which are zero for the order 0.
    pub left: Sparse,
    /// The columns of `V`.
    pub right: Sparse,
    /// The rows of `V⁻¹`.
    pub inverse: Sparse,
    /// The other rows of `U`.
    pub kernel: Sparse,
}

impl Diagonal {
    fn empty(rows: usize, cols: usize) -> Self {
        let [left, right, inverse, kernel] = [rows, cols, cols, rows].map(Sparse::new);
        Self { orders: Buffer::new(), left, right, inverse, kernel }
    }

    pub fn of(ctx: &Context, a: &Sparse, wanted: Wanted) -> Self {
        let rows = match wanted {
            Wanted { left: true, .. } => Rows::Tracked,
            Wanted { own_rows: true, .. } => Rows::AsIfTracked,
            _ => Rows::Untracked,
        };
        let Elimination { record, core } = Elimination::of(ctx, a, rows);
        Self::of_core(ctx, &record, core, wanted).carried_back(ctx, &record, wanted)
    }

    /// For the core alone, without the rows and columns of the pivots.
    pub fn of_core(ctx: &Context, record: &Record, core: Sparse, wanted: Wanted) -> Self {
        let (l, c, used) = (core.rows(), core.cols(), core.used_cols());
        let mut all = Self::empty(l, c);
        if wanted.left {
            let others = record.other_rows();
            all.kernel =
                Sparse::unit_rows(l, others.iter().copied().filter(|&i| core.row(i).is_empty()));
        }
        core.for_each_block(|Block { rows, cols, matrix }| {
            all.append(Self::of_block(ctx, matrix, wanted).spread((l, &rows), (c, &cols)));
        });
        let free = (0..c).filter(|&j| !used[j] && !record.has_pivot_in(j));
        let units = Sparse::unit_rows(c, free);
        all.append_free(wanted, units.clone(), units);
        all
    }

    fn append(&mut self, mut other: Self) {
        self.orders.append(&mut other.orders);
        self.left.append(other.left);
        self.right.append(other.right);
        self.inverse.append(other.inverse);
        self.kernel.append(other.kernel);
    }

    fn append_free(&mut self, wanted: Wanted, right: Sparse, inverse: Sparse) {
        self.orders.append(&mut Buffer::zeros(right.rows()));
        if wanted.left {
            self.left.append(Sparse::zeros(right.rows(), self.left.cols()));
        }
        if wanted.right {
            self.right.append(right);
        }
        if wanted.inverse {
            self.inverse.append(inverse);
        }
    }

    /// From a submatrix to the matrix, given its dimensions and the submatrix's lines in it.
    fn spread(self, (l, rows): (usize, &[usize]), (c, cols): (usize, &[usize])) -> Self {
        Self {
            orders: self.orders,
            left: self.left.spread(l, rows),
            right: self.right.spread(c, cols),
            inverse: self.inverse.spread(c, cols),
            kernel: self.kernel.spread(l, rows),
        }
    }

    /// Each pivot adds a trivial summand, which its row generates.
    fn carried_back(mut self, ctx: &Context, record: &Record, wanted: Wanted) -> Self {
        let pivots = if wanted.ones { record.pivots() } else { &[] };
        self.orders.append(&mut Buffer::filled(pivots.len(), Int::ONE));
        if wanted.left {
            self.left.append(record.pivot_multipliers());
            self.left = record.lift(ctx, &self.left);
            self.kernel = record.lift(ctx, &self.kernel);
        }
        if wanted.right {
            self.right.append(Sparse::unit_rows(self.right.cols(), pivots.iter().map(|x| x.col)));
            let moduli = if wanted.ones { &[] } else { &self.orders[..] };
            self.right = record.images(ctx, &self.right.transposed(), moduli).transposed();
        }
        if wanted.inverse && wanted.ones {
            self.inverse.append(record.pivot_rows());
        }
        self
    }

    /// With the orders in Smith form: ones first, if they are wanted, and zeros last.
    pub fn in_smith_form(mut self, ctx: &Context, wanted: Wanted) -> Self {
        let mut chain = Chain::of(ctx, std::mem::take(&mut self.orders), true);
        if !wanted.ones {
            chain.drop_ones();
        }
        for (is_wanted, side, rows) in [
            (wanted.left, Side::Left, &mut self.left),
            (wanted.right, Side::Right, &mut self.right),
            (wanted.inverse, Side::Inverse, &mut self.inverse),
        ] {
            if is_wanted {
                *rows = chain.applied(ctx, side, rows);
            }
        }
        Self { orders: chain.orders, ..self }
    }

    fn of_block(ctx: &Context, mut block: Sparse, wanted: Wanted) -> Self {
        // So that no part of the answer depends on which other parts are wanted.
        ctx.restart_random();
        let content = block.content(ctx);
        let is_thin = block.rows().min(block.cols()) == 1;
        if is_thin || !block.is_dense(ctx) {
            let of_primitive = |a: &Sparse| Self::of(ctx, a, Wanted { ones: true, ..wanted });
            match without_content(ctx, block, &content, of_primitive) {
                Ok(mut diagonal) => {
                    diagonal.orders.iter_mut().for_each(|order| *order = &*order * &content);
                    return diagonal;
                }
                Err(unchanged) => block = unchanged,
            }
        }
        if wanted.own_rows {
            return Self::by_dense_transform(ctx, &block, wanted);
        }
        let (l, rows) = (block.rows(), compressed(ctx, &block));
        drop(block);
        let mut diagonal = Self::by_massager(ctx, &rows, wanted).unwrap_or_else(|| {
            let basis = Sparse::from_dense(&lattice::hnf(ctx, &rows));
            // A pivot 1 is alone in its column, so the elimination takes it, and the core shrinks.
            if basis.iter().any(|row| row[0].value.is_one()) {
                Self::of(ctx, &basis, wanted)
            } else {
                Self::by_dense_transform(ctx, &basis, wanted)
            }
        });
        [diagonal.left, diagonal.kernel] = [l, l].map(Sparse::new);
        diagonal
    }

    /// For a finite group. The massager `F` gives the coordinates, and `W F ≡ I` the generators.
    fn by_massager(ctx: &Context, a: &Dense, wanted: Wanted) -> Option<Self> {
        if wanted.ones {
            return None;
        }
        let (s, f) = Planner.massager(ctx, a).ok()?.into_pair().into_parts();
        let (k, c, f) = (s.len(), a.cols(), Sparse::from_dense(&f));
        let mut diagonal = Self::empty(0, c);
        if wanted.right {
            diagonal.right = f.transposed();
        }
        if wanted.inverse {
            let relations = relations_modulo(ctx, &Sparse::identity(k).negated().stacked(f), &s, k);
            diagonal.inverse = relations.map(c, |entry| Some(entry.at(entry.col.checked_sub(k)?)));
        }
        Some(Self { orders: s.into_iter().collect(), ..diagonal })
    }

    /// The dense transform has square matrices, so it gets only rows and columns that span the rest.
    fn by_dense_transform(ctx: &Context, a: &Sparse, wanted: Wanted) -> Self {
        let (rows, cols) = (Spanning::of(ctx, a), Spanning::of(ctx, &a.transposed()));
        let part = a.select_rows(rows.kept.iter().copied()).select_cols(&cols.kept).to_dense();
        let transform =
            lattice::smith_transform(ctx, &part, [wanted.left, wanted.right || wanted.inverse]);
        let (rank, l, c) = (transform.s.len(), part.rows(), part.cols());

        let mut diagonal = Self::empty(l, c);
        diagonal.orders = transform.s.into_iter().chain((rank..c).map(|_| Int::ZERO)).collect();
        if wanted.left {
            let u = Sparse::from_dense(&transform.u);
            diagonal.left = u.select_rows(0..rank).stacked(Sparse::zeros(c - rank, l));
            diagonal.kernel = u.select_rows(rank..l);
        }
        if wanted.right {
            diagonal.right = Sparse::from_dense(&transform.v).transposed();
        }
        let mut diagonal = diagonal.spread((a.rows(), &rows.kept), (a.cols(), &cols.kept));
        if wanted.left {
            diagonal.kernel.append(rows.kernel);
        }
        if wanted.inverse {
            let inverse = lattice::solve(ctx, &transform.v, &Dense::identity(c));
            let inverse = Sparse::from_dense(&inverse.expect("V is unimodular").numerators);
            diagonal.inverse = inverse.times(ctx, &cols.expansion());
        }
        let generators = Sparse::unit_rows(a.cols(), cols.dropped.iter().copied());
        diagonal.append_free(wanted, cols.kernel, generators);
        diagonal
    }
}
