//! Sparse matrices with entries ±1. Eliminating those leaves a core `M`, and the image `G` of each
//! unit vector, with `L(A) = Rel(M, G)`.

use super::pattern::permutation_sign;
use super::{Found, Problem, Reduction};
use crate::context::{Context, cost};
use crate::engine::{self, Oracle, SmithTransform, relations_modulo};
use crate::error::Error;
use crate::estimate::Question;
use crate::exact::Solution;
use crate::int::Int;
use crate::matrix::Dense;
use crate::memory::Buffer;
use crate::relations::hermite_basis;
use crate::residue::{Massager, SmithPair};
use crate::sparse::{Elimination, Record, Rows, Sparse};
use std::borrow::Cow;

/// Of these rows, at least two must be sparse and have a unit.
const SAMPLED_ROWS: usize = 8;
/// Beyond this ratio of its sides, a matrix is small beside the squares on its longer side.
const OBLONG: usize = 2;
/// A core is thin if it has at most one line in this many.
const THIN: usize = 8;
/// Of the engine's time. The core takes much of the rest, since its entries are longer.
const ELIMINATION_SHARE: f64 = 0.5;

pub struct UnitPivots {
    record: Record,
    /// Without the zero rows, if rows are not tracked.
    core: Dense,
    /// Where the lines of the core are in `A`.
    rows: Buffer<usize>,
    cols: Buffer<usize>,
    shape: (usize, usize),
}

fn looks_promising(ctx: &Context, a: &Dense) -> bool {
    let is_promising = |&i: &usize| {
        let nonzeros = a.row(i).iter().filter(|entry| !entry.is_zero()).count();
        nonzeros * ctx.tuning.sparsity <= a.cols() && a.row(i).iter().any(|x| x.size_word() == 1)
    };
    (0..a.rows()).step_by(a.rows().div_ceil(SAMPLED_ROWS)).filter(is_promising).count() >= 2
}

/// Each of the `left` lines of the core takes a triangular solve. So does each row of a Hermite
/// transform, on long numbers unless the core is thin.
fn work_ns(problem: &Problem, nonzeros: usize, left: usize) -> f64 {
    let is_thin = THIN * left <= problem.survey().order();
    let long_solves = match problem.question {
        Question::HermiteTransform if !is_thin => problem.a.rows(),
        _ => 0,
    };
    nonzeros as f64 * (left as f64 * 2.0 * cost::INLINE + long_solves as f64 * cost::SPILLED)
}

impl UnitPivots {
    pub fn find<'a>(ctx: &Context, problem: &'a Problem) -> Found<'a> {
        let (a, (l, c)) = (problem.a, (problem.a.rows(), problem.a.cols()));
        let (needs_square, tracks_rows) = match problem.question {
            Question::Massager
            | Question::Smith
            | Question::Determinant
            | Question::Relations(_) => (0, false),
            Question::Hermite | Question::Saturation => (c, false),
            Question::HermiteTransform => (c, true),
            Question::Kernel => (l, true),
            Question::SmithTransform | Question::Solve(_) => (0, true),
        };
        if needs_square > OBLONG * l.min(c) || !looks_promising(ctx, a) {
            return None;
        }
        let sparse = Sparse::from_dense(a);
        let is_affordable = |left: usize| {
            let nanoseconds = work_ns(problem, sparse.nonzeros(), left);
            problem.allowance(ctx, ELIMINATION_SHARE).spend(nanoseconds).is_some()
        };
        let rows = if tracks_rows { Rows::Tracked } else { Rows::Untracked };
        let Elimination { record, core } =
            Elimination::if_substantial(ctx, &sparse, rows, is_affordable)?;
        let others = record.other_rows();
        let is_needed = |&i: &usize| tracks_rows || !core.row(i).is_empty();
        let rows: Buffer<usize> = others.iter().copied().filter(is_needed).collect();
        let cols = record.other_cols();
        let core = core.select_cols(&cols).dense_rows(rows.iter().copied());
        Some(Box::new(Self { record, core, rows, cols, shape: (l, c) }))
    }

    /// Rows on the columns of the core, as rows on those of `A`.
    fn on_all_cols(&self, rows: &Dense) -> Sparse {
        Sparse::from_dense(rows).spread(self.shape.1, &self.cols)
    }

    /// Combinations of the rows of the core, as combinations of all rows.
    fn on_all_rows(&self, combinations: &Dense) -> Sparse {
        Sparse::from_dense(combinations).spread(self.shape.0, &self.rows)
    }

    /// `G F`, modulo the moduli if there are any.
    fn images_of(&self, ctx: &Context, f: &Dense, moduli: &[Int]) -> Dense {
        let seeds = self.on_all_cols(&f.transposed()).transposed();
        self.record.images(ctx, &seeds, moduli).to_dense()
    }

    /// The Hermite basis of `Rel(M, G)`. That is no smaller a problem, so it is not planned afresh.
    fn preimage(&self, ctx: &Context, m: &Dense) -> Dense {
        engine::relations(ctx, m, &self.images_of(ctx, &Dense::identity(self.cols.len()), &[]))
    }

    /// `vectors G`.
    fn project(&self, ctx: &Context, vectors: &Sparse) -> Dense {
        self.record.project(ctx, vectors).select_cols(&self.cols).to_dense()
    }

    /// The massager of a finite group is far smaller than `G`.
    fn if_finite(&self, ctx: &Context, ask: &dyn Oracle, f: Option<&Dense>) -> Option<Dense> {
        let massager = self.massager(ctx, ask)?.ok()?;
        let basis = match f {
            Some(f) => relations_modulo(ctx, &massager, f),
            None => hermite_basis(ctx, massager),
        };
        Some(basis.into_matrix())
    }
}

impl Reduction for UnitPivots {
    fn hermite(&self, ctx: &Context, ask: &dyn Oracle) -> Option<Dense> {
        self.if_finite(ctx, ask, None).or_else(|| Some(self.preimage(ctx, &self.core)))
    }

    /// The kernel of `[-H G; M]` has the Hermite basis `[I X; 0 K]`.
    fn hermite_transform(&self, ctx: &Context, ask: &dyn Oracle) -> Option<(Dense, Dense)> {
        let h = self.hermite(ctx, ask)?;
        let (rank, basis) = (h.rows(), Sparse::from_dense(&h));
        let kernel =
            ask.kernel(ctx, &self.project(ctx, &basis).negated().stacked(self.core.clone()));
        let on_core = self.on_all_rows(&kernel.view().col_range(rank..kernel.cols()).to_matrix());
        let vectors = basis.stacked(Sparse::zeros(kernel.rows() - rank, h.cols()));
        Some((h, self.record.solutions(ctx, &vectors, &on_core).to_dense()))
    }

    fn saturation(&self, ctx: &Context, ask: &dyn Oracle) -> Option<Dense> {
        let saturated = ask.saturation(ctx, &self.core);
        if saturated.rows() == self.cols.len() {
            return Some(Dense::identity(self.shape.1));
        }
        Some(self.preimage(ctx, &saturated))
    }

    fn kernel(&self, ctx: &Context, ask: &dyn Oracle) -> Option<Dense> {
        let basis = self.record.lift(ctx, &self.on_all_rows(&ask.kernel(ctx, &self.core)));
        Some(ask.hermite(ctx, Cow::Owned(basis.to_dense())))
    }

    fn relations(&self, ctx: &Context, ask: &dyn Oracle, f: &Dense) -> Option<Dense> {
        self.if_finite(ctx, ask, Some(f)).or_else(|| {
            Some(ask.relations(ctx, &self.core, &self.project(ctx, &Sparse::from_dense(f))))
        })
    }

    fn massager(&self, ctx: &Context, ask: &dyn Oracle) -> Option<Result<Massager, Error>> {
        Some(ask.massager(ctx, &self.core).map(|massager| {
            let f = self.images_of(ctx, massager.f(), massager.s());
            SmithPair::new(massager.s().to_vec(), f).known_coprime()
        }))
    }

    fn smith(&self, ctx: &Context, ask: &dyn Oracle) -> Option<Vec<Int>> {
        Some([vec![Int::ONE; self.record.pivots().len()], ask.smith(ctx, &self.core)].concat())
    }

    fn smith_transform(
        &self,
        ctx: &Context,
        ask: &dyn Oracle,
        wanted: [bool; 2],
    ) -> Option<SmithTransform> {
        let SmithTransform { s, mut u, mut v } = ask.smith_transform(ctx, &self.core, wanted);
        let pivots = self.record.pivots();
        if wanted[0] {
            let combinations = self.record.pivot_multipliers().stacked(self.on_all_rows(&u));
            u = self.record.lift(ctx, &combinations).to_dense();
        }
        if wanted[1] {
            let of_pivots = Sparse::unit_rows(self.shape.1, pivots.iter().map(|pivot| pivot.col));
            let seeds = of_pivots.stacked(self.on_all_cols(&v.transposed())).transposed();
            v = self.record.images(ctx, &seeds, &[]).to_dense();
        }
        Some(SmithTransform { s: [vec![Int::ONE; pivots.len()], s].concat(), u, v })
    }

    fn determinant(&self, ctx: &Context, ask: &dyn Oracle) -> Option<Int> {
        if self.rows.len() < self.cols.len() {
            return Some(Int::ZERO);
        }
        let pivots = self.record.pivots();
        let (mut rows, mut cols): (Vec<_>, Vec<_>) = pivots.iter().map(|x| (x.row, x.col)).unzip();
        rows.extend(self.rows.iter());
        cols.extend(self.cols.iter());
        let sign = pivots.iter().fold(permutation_sign(&rows, &cols), |sign, x| &sign * &x.inverse);
        Some(&sign * &ask.determinant(ctx, &self.core))
    }

    /// Every step is unimodular, so the core's least denominator is that of the matrix.
    fn solve(&self, ctx: &Context, ask: &dyn Oracle, b: &Dense) -> Option<Result<Solution, Error>> {
        let on_core = ask.solve(ctx, &self.core, &self.project(ctx, &Sparse::from_dense(b)));
        Some(on_core.map(|Solution { numerators, denominator }| {
            let scaled = Sparse::from_dense(&b.map(|entry| entry * &denominator));
            let x = self.record.solutions(ctx, &scaled, &self.on_all_rows(&numerators));
            Solution { numerators: x.to_dense(), denominator }
        }))
    }
}
