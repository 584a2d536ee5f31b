//! The core that a triangular block leaves, by substitution on many vectors of 32-bit words at once.
//!
//! In the terms of `peeling`: give one deferred unknown the value 1, and the others 0. Each pivot's
//! equation then settles its unknown, and the values of the other equations are one line of the core.
//! When many unknowns are not zero, that is faster than sparse rows, and keeps none of the fill.

use super::accumulator::band_height;
use super::record::Row;
use super::triangle::Triangle;
use super::{Entry, Sparse};
use crate::context::{Context, cost};
use crate::matrix::Dense;
use crate::memory::Buffer;

const LANES: usize = u64::BITS as usize;
const SAMPLED_LANES: usize = 8;
/// Sparse rows are faster if fewer than one settled value in this many is not zero.
const SPARSITY: usize = 50;
/// Or if fewer than one equation in this many has a value, since the lanes visit them all.
const OVERALL_SPARSITY: usize = 2000;
const EQUATIONS_PER_POLL: usize = 1 << 14;

/// The rows of the core that are not zero, unless they are better found one by one or outgrow words.
pub(super) fn core_rows(ctx: &Context, a: &Sparse, triangle: &Triangle) -> Option<Buffer<Row>> {
    let is_wide = triangle.rows_are_unknowns;
    (triangle.deferred >= ctx.tuning.sparse_chunk).then_some(())?;
    let system = if is_wide {
        System::of(&a.transposed(), triangle.pivots.iter().map(|&(i, j)| (j, i)))?
    } else {
        System::of(a, triangle.pivots.iter().copied())?
    };
    system.fills_up(ctx)?.then_some(())?;
    let slabs = system.slabs(ctx)?;

    let position = |equation: usize, unknown: usize| match is_wide {
        true => (system.deferred[unknown], system.others[equation]),
        false => (system.others[equation], system.deferred[unknown]),
    };
    let mut lengths = Buffer::filled(a.rows(), 0);
    for slab in &slabs {
        slab.for_each(ctx, |equation, unknown, _| lengths[position(equation, unknown).0] += 1);
    }
    let mut rows: Buffer<Buffer<Entry>> =
        lengths.iter().map(|&len| Buffer::with_capacity(len)).collect();
    for slab in slabs {
        slab.for_each(ctx, |equation, unknown, value| {
            let (i, col) = position(equation, unknown);
            rows[i].push(Entry { col, value: i64::from(value).into() });
        });
    }
    let nonzero = rows.drain().enumerate().filter(|(_, entries)| !entries.is_empty());
    Some(nonzero.map(|(index, entries)| Row { index, entries, history: Buffer::new() }).collect())
}

struct Term {
    /// The settled unknowns are numbered in their order, and the deferred ones follow.
    unknown: u32,
    factor: i32,
}

struct System {
    /// First the pivots' equations, each solved for its unknown. Then the others.
    terms: Buffer<Term>,
    starts: Buffer<usize>,
    settled: usize,
    /// The lines of the matrix that have no pivot and are not zero: equations, and unknowns.
    others: Buffer<usize>,
    deferred: Buffer<usize>,
}

impl System {
    /// Nothing if a coefficient is not a 32-bit word. A pivot is an equation and its unknown.
    fn of(equations: &Sparse, pivots: impl Iterator<Item = (u32, u32)> + Clone) -> Option<Self> {
        let mut is_other: Buffer<bool> = equations.iter().map(|line| !line.is_empty()).collect();
        let mut is_deferred = equations.used_cols();
        for (equation, unknown) in pivots.clone() {
            (is_other[equation as usize], is_deferred[unknown as usize]) = (false, false);
        }
        let [others, deferred] = [is_other, is_deferred]
            .map(|marks| (0..marks.len()).filter(|&line| marks[line]).collect::<Buffer<usize>>());
        let mut numbers = Buffer::filled(equations.cols(), 0);
        let unknowns = pivots.clone().map(|pivot| pivot.1 as usize).chain(deferred.iter().copied());
        unknowns.zip(0..).for_each(|(unknown, number)| numbers[unknown] = number);

        let (mut terms, mut starts) =
            (Buffer::with_capacity(equations.nonzeros()), Buffer::filled(1, 0));
        let solved = pivots.map(|(equation, unknown)| (equation as usize, Some(unknown as usize)));
        for (equation, own) in solved.chain(others.iter().map(|&equation| (equation, None))) {
            let (line, is_own) = (equations.row(equation), |entry: &&Entry| Some(entry.col) == own);
            let sign = line.iter().find(is_own).map_or(Some(-1), |unit| unit.value.small())?;
            for Entry { col, value } in line.iter().filter(|entry| !is_own(entry)) {
                let factor = i32::try_from(-sign * value.small()?).ok()?;
                terms.push(Term { unknown: numbers[*col], factor });
            }
            starts.push(terms.len());
        }
        Some(Self { terms, settled: starts.len() - 1 - others.len(), starts, others, deferred })
    }

    #[inline(always)]
    fn equation(&self, number: usize) -> &[Term] {
        &self.terms[self.starts[number]..self.starts[number + 1]]
    }

    /// Judges by a few deferred unknowns.
    fn fills_up(&self, ctx: &Context) -> Option<bool> {
        let (mut values, count) = (Values::<SAMPLED_LANES>::new(self), self.deferred.len());
        values.settle(ctx, (0..count).step_by(count.div_ceil(SAMPLED_LANES).max(1)))?;
        let settled = &values.lanes.entries()[..self.settled * SAMPLED_LANES];
        if SPARSITY * settled.iter().filter(|&&value| value != 0).count() <= settled.len() {
            return Some(false);
        }
        let (mut nonzeros, equations) = ([0; SAMPLED_LANES], self.settled + self.others.len());
        for equation in 0..equations {
            let (sums, _) = values.evaluate(ctx, equation)?;
            nonzeros.iter_mut().zip(sums).for_each(|(count, sum)| *count += usize::from(sum != 0));
        }
        // The fullest lane may be the only one of its kind.
        nonzeros.sort_unstable();
        let usual = &nonzeros[..SAMPLED_LANES - 1];
        Some(OVERALL_SPARSITY * usual.iter().sum::<usize>() > equations * usual.len())
    }

    fn slabs(&self, ctx: &Context) -> Option<Vec<Slab>> {
        let count = self.deferred.len();
        let firsts: Buffer<usize> = (0..count).step_by(LANES).collect();
        let nanoseconds = (firsts.len() * self.terms.len()) as f64 * cost::INLINE;
        let bands = firsts.chunks(band_height(ctx, firsts.len(), nanoseconds)).collect();
        let bands = ctx.map_tasks(nanoseconds, bands, |ctx, firsts| {
            let mut values = Values::<LANES>::new(self);
            let slab = |&first: &usize| {
                ctx.report("sparse elimination", first, count);
                ctx.simd().vectorize(
                    #[inline(always)]
                    || {
                        values.settle(ctx, first..count.min(first + LANES))?;
                        values.slab(ctx, first)
                    },
                )
            };
            firsts.iter().map(slab).collect::<Option<Vec<Slab>>>()
        });
        Some(bands.into_iter().collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
    }
}

/// `N` values of every unknown.
struct Values<'a, const N: usize> {
    system: &'a System,
    lanes: Dense<i32>,
    /// On the magnitudes in each row of `lanes`. A row whose bound is 0 counts as zero, and is not read.
    bounds: Buffer<u32>,
}

impl<'a, const N: usize> Values<'a, N> {
    fn new(system: &'a System) -> Self {
        let unknowns = system.settled + system.deferred.len();
        Self { system, lanes: Dense::zeros(unknowns, N), bounds: Buffer::filled(unknowns, 0) }
    }

    /// The sums of an equation's terms, with a bound on their magnitudes. Nothing if they could overflow.
    #[inline(always)]
    fn evaluate(&self, ctx: &Context, equation: usize) -> Option<([i32; N], u32)> {
        if equation.is_multiple_of(EQUATIONS_PER_POLL) {
            ctx.poll();
        }
        let (mut sums, mut bound) = ([0i32; N], 0u64);
        let lanes = self.lanes.entries().as_chunks::<N>().0;
        for &Term { unknown, factor } in self.system.equation(equation) {
            let size = self.bounds[unknown as usize];
            if size != 0 {
                bound = bound.saturating_add(u64::from(size) * u64::from(factor.unsigned_abs()));
                for (sum, value) in sums.iter_mut().zip(&lanes[unknown as usize]) {
                    *sum = sum.wrapping_add(value.wrapping_mul(factor));
                }
            }
        }
        let union = || sums.iter().fold(0, |union, sum| union | sum.unsigned_abs());
        (bound <= i32::MAX as u64).then(|| (sums, if bound == 0 { 0 } else { union() }))
    }

    /// Lane `k` gets the solution of the pivots' equations in which, of the deferred unknowns, only the
    /// `k`-th chosen one is 1.
    #[inline(always)]
    fn settle(&mut self, ctx: &Context, chosen: impl Iterator<Item = usize>) -> Option<()> {
        let settled = self.system.settled;
        self.bounds[settled..].fill(0);
        for (lane, unknown) in chosen.enumerate() {
            self.lanes.row_mut(settled + unknown).fill(0);
            (self.lanes[(settled + unknown, lane)], self.bounds[settled + unknown]) = (1, 1);
        }
        for unknown in 0..settled {
            let (sums, bound) = self.evaluate(ctx, unknown)?;
            self.bounds[unknown] = bound;
            if bound != 0 {
                self.lanes.row_mut(unknown).copy_from_slice(&sums);
            }
        }
        Some(())
    }

    #[inline(always)]
    fn slab(&self, ctx: &Context, first_unknown: usize) -> Option<Slab> {
        let mut slab = Slab { first_unknown, masks: Buffer::new(), values: Buffer::new() };
        for equation in 0..self.system.others.len() {
            let (sums, bound) = self.evaluate(ctx, self.system.settled + equation)?;
            if bound != 0 {
                let mask =
                    sums.iter().zip(0..).fold(0, |mask, (&sum, k)| mask | u64::from(sum != 0) << k);
                slab.masks.push((equation, mask));
                set_bits(mask).for_each(|lane| slab.values.push(sums[lane]));
            }
        }
        Some(slab)
    }
}

/// The nonzero entries of the core for consecutive deferred unknowns.
struct Slab {
    first_unknown: usize,
    /// An equation, and the lanes in which it has an entry.
    masks: Buffer<(usize, u64)>,
    values: Buffer<i32>,
}

impl Slab {
    /// Visits the equation, the unknown and the value of each entry.
    fn for_each(&self, ctx: &Context, mut visit: impl FnMut(usize, usize, i32)) {
        let mut values = self.values.iter();
        for band in self.masks.chunks(EQUATIONS_PER_POLL) {
            ctx.poll();
            for &(equation, mask) in band {
                for (lane, &value) in set_bits(mask).zip(&mut values) {
                    visit(equation, self.first_unknown + lane, value);
                }
            }
        }
    }
}

#[inline(always)]
fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(lowest)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::int::Int;
    use crate::options::Options;
    use crate::testing::{for_seeds, matrix, reference, within};
    use std::cell::Cell;

    #[test]
    fn a_large_diagonal_beside_one_pivot_stays_sparse() {
        let corner = Sparse::from_dense(&matrix(&[[1, 1], [1, 3]]));
        let diagonal = (2..9000).map(|col| [Entry { col, value: 2i64.into() }]);
        let a = corner.spread(9000, &[0, 1]).stacked(Sparse::from_rows(9000, diagonal));
        let system = System::of(&a, [(0, 0)].into_iter()).unwrap();
        assert_eq!(within(&Options::default(), |ctx| system.fills_up(ctx)), Some(false));
    }

    /// The pivots are the diagonal of a leading triangle, whose chains often outgrow 32 bits.
    #[test]
    fn the_core_is_the_schur_complement_unless_it_overflows() {
        let outcomes = [Cell::new(0), Cell::new(0)];
        for_seeds(100, |random| {
            let (n, bits) = (random.between(1, 12), random.pick(&[1, 3, 6, 16]));
            let (others, deferred) = (random.between(1, 5), random.pick(&[1, 63, 64, 65, 130]));
            let a = Dense::from_fn(n + others, n + deferred, |i, j| match i <= j && j < n {
                true if i == j => random.pick(&[-1i64, 1]).into(),
                true => Int::ZERO,
                false => random.int(bits),
            });
            let pivots = (0..n as u32).map(|k| (k, k));
            let system = System::of(&Sparse::from_dense(&a), pivots).unwrap();
            let found = within(&Options::default(), |ctx| {
                let mut core = Dense::zeros(a.rows(), a.cols());
                for slab in system.slabs(ctx)? {
                    slab.for_each(ctx, |i, j, value| {
                        core[(system.others[i], system.deferred[j])] = i64::from(value).into()
                    });
                }
                Some(core)
            });
            outcomes[usize::from(found.is_some())].update(|count| count + 1);
            let Some(core) = found else { return };
            let top = a.view().row_range(0..n).to_matrix();
            assert_eq!(reference::hnf(&top.stacked(core)), reference::hnf(&a));
        });
        assert!(outcomes.iter().all(|count| count.get() > 10));
    }
}
