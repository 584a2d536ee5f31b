//! The time of each way to solve a system, from the lengths of its rows and columns.

use super::Side;
use super::binary_inverse::BinaryInverse;
use super::euclid::gcd_ns;
use super::lengths::{Lengths, growth_bits};
use super::minors;
use super::multiplier::{Multiplier, multiply_ns};
use super::operands::is_short;
use super::pivot_step::step_ns;
use crate::context::{Tuning, cost};
use crate::int::{DIGIT_BITS, Int};

/// The allocations and tables of one solve by lifting, and of one by a border.
const LIFTING_SETUP_NS: f64 = 6e3;
const BORDER_SETUP_NS: f64 = 10e3;
/// Between the word kernels of AVX-512 and of AVX2. The way decides which random numbers are drawn,
/// so it must not depend on the CPU.
const WORD_KERNEL_SLOWDOWN: f64 = 1.5;
/// Halving a radix to less than this would leave the transforms mostly overhead.
const LEAST_HALVED_RADIX: usize = 2000;
/// A border is considered where a line is this many times longer than the next shorter one.
const BORDER_GAP: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    /// Dixon's, one word at a time.
    Lifting,
    /// In a radix as long as the entries.
    LongLifting,
    FractionFree,
    /// Around the lines of at most this many bits.
    Border(usize),
}

/// What the time depends on.
#[derive(Clone, Copy)]
pub(super) struct System<'a> {
    pub lengths: &'a Lengths,
    pub side: Side,
    /// The number of right-hand sides, and the length of their entries.
    pub count: usize,
    pub bits: usize,
    /// Whether a fraction-free factorization is at hand.
    pub factored: bool,
    /// Whether the operands of long lifting could be prepared, if that was tried.
    pub long_operands: Option<bool>,
}

impl<'a> System<'a> {
    pub fn new(lengths: &'a Lengths, side: Side, count: usize, bits: usize) -> Self {
        Self { lengths, side, count, bits, factored: false, long_operands: None }
    }

    /// The fastest way, and its time.
    pub fn plan(self, tuning: &Tuning) -> (Method, f64) {
        let border = |bits| (Method::Border(bits), self.border_ns(tuning, bits));
        let borders = self.border_cuts().into_iter().map(border);
        borders.fold(self.plan_without_border(tuning), faster)
    }

    fn plan_without_border(self, tuning: &Tuning) -> (Method, f64) {
        let fraction_free_ns = self.fraction_free_ns() * tuning.fraction_free_penalty;
        let best =
            faster((Method::Lifting, self.lifting_ns()), (Method::FractionFree, fraction_free_ns));
        if self.long_operands == Some(false) {
            return best;
        }
        faster(best, (Method::LongLifting, self.long_lifting_ns() * tuning.long_lifting_penalty))
    }

    fn dimension(self) -> usize {
        self.lengths.rows.len()
    }

    /// Of the numerators: one equation's line of the matrix gives way to the right-hand side.
    fn solution_bits(self) -> usize {
        let average = self.lengths.minor_bits() / self.dimension().max(1);
        self.lengths.minor_bits() + self.bits.saturating_sub(average)
    }

    fn lifting_ns(self) -> f64 {
        let (n, count) = (self.dimension() as f64, self.count as f64);
        let steps = Int::digits_for(self.solution_bits()) + 2;
        let probe_steps = steps + Int::digits_for(self.lengths.minor_bits());
        let stepping_ns = match self.count {
            1 => probe_steps as f64 * self.step_ns(1),
            _ => probe_steps as f64 * self.step_ns(1) + steps as f64 * self.step_ns(self.count),
        };
        let conversion_ns =
            |bits: usize| Int::digits_for(bits) as f64 * cost::INLINE + cost::product(bits, bits);
        let entry_bits = (self.lengths.total_bits / (n * n).max(1.0)) as usize;
        LIFTING_SETUP_NS
            + n * n * conversion_ns(entry_bits)
            + stepping_ns
            + 2.5 * gcd_ns(self.lengths.minor_bits())
            + count * n * (2.0 * cost::SPILLED + 2.0 * conversion_ns(self.solution_bits()))
    }

    /// One word of precision for `count` vectors.
    fn step_ns(self, count: usize) -> f64 {
        let n = self.dimension();
        let (unknowns, equations) = self.side.oriented(&self.lengths.rows, &self.lengths.cols);
        let longest = |lines: &[usize]| lines.iter().copied().max().unwrap_or(0);
        let (extra_bits, entry_ns) = (longest(unknowns), cost::word_product_entry(count, n));
        let update_ns = if is_short(n, extra_bits + longest(equations)) {
            (n * n) as f64 * cost::WRAPPING_PRODUCT
        } else {
            let digits = equations.iter().map(|bits| Int::digits_for(bits + extra_bits).max(1));
            let positions = digits.sum::<usize>() as f64;
            let sparse_ns = self.lengths.total_bits / f64::from(DIGIT_BITS) * cost::INLINE;
            let dense_ns = positions * entry_ns * WORD_KERNEL_SLOWDOWN;
            2.0 * positions * cost::INLINE + dense_ns.min(n as f64 * entry_ns + sparse_ns)
        };
        4.0 * cost::SPILLED
            + count as f64 * (n as f64 * (entry_ns + 2.0 * cost::INLINE) + update_ns)
    }

    fn long_lifting_ns(self) -> f64 {
        let (n, count) = (self.dimension() as f64, self.count as f64);
        let (unknowns, equations) = self.side.oriented(&self.lengths.rows, &self.lengths.cols);
        let (radix, solution_bits) =
            (long_radix_bits(self.lengths, self.count), self.solution_bits());
        let column_bits = unknowns.iter().copied().max().unwrap_or(0)
            + equations.iter().sum::<usize>() / self.dimension().max(1);
        let both_products = |forward: f64, back: f64, terms: f64| {
            cost::transforms(2 * radix, forward, back, terms)
                + cost::transforms(radix + column_bits, forward, back, terms)
        };
        // The steps of Newton's iteration add up to twice the last, which has two shorter products.
        let newton_ns = 2.5 * cost::transforms(2 * radix, 2.0 * n * n, n * n, n * n * n)
            + f64::from(radix.ilog2()) * n * n * 6.0 * cost::SPILLED;
        let operands_ns = match self.long_operands {
            Some(_) => 0.0,
            None => {
                BinaryInverse::start_ns(self.dimension())
                    + newton_ns
                    + both_products(n * n, 0.0, 0.0)
            }
        };
        // One vector alone waits for memory.
        let (probe_step_ns, step_ns) =
            (both_products(n, n, 2.0 * n * n), both_products(n, n, n * n));
        let steps = (solution_bits / radix + 2) as f64;
        let others = if self.count > 1 { count } else { 0.0 };
        LIFTING_SETUP_NS
            + operands_ns
            + steps * (2.0 * probe_step_ns + others * step_ns)
            + 1.5 * gcd_ns(solution_bits)
            + count * n * Multiplier::times_ns(solution_bits, self.lengths.minor_bits())
    }

    fn fraction_free_ns(self) -> f64 {
        let (count, solution_bits) = (self.count as f64, self.solution_bits());
        let mut total_ns = gcd_ns(self.lengths.minor_bits());
        for Stage { steps, remaining, pivot_bits, entry_bits, divides } in stages(self.lengths) {
            let rows = self.count + if self.factored { 0 } else { remaining };
            let entry_bits_with_b =
                entry_bits + self.bits.saturating_sub(entry_bits) * self.count / rows.max(1);
            let forward_ns = step_ns([rows, remaining], pivot_bits, entry_bits_with_b, divides);
            let terms = remaining as f64 + 1.0;
            let direct_ns = count * terms * cost::multiply_add(entry_bits, solution_bits);
            let transformed_ns = cost::transforms(
                entry_bits + solution_bits,
                (count + 1.0) * terms,
                count,
                count * terms,
            );
            let division_ns = count * 2.0 * multiply_ns(pivot_bits, solution_bits);
            total_ns += steps
                * (6.0 * cost::SPILLED + forward_ns + direct_ns.min(transformed_ns) + division_ns);
        }
        total_ns
    }

    /// The lengths after which the lines become much longer, if at most half as many as the
    /// dimension do.
    fn border_cuts(self) -> Vec<usize> {
        let mut lines = [&self.lengths.rows[..], &self.lengths.cols[..]].concat();
        lines.sort_unstable_by(|a, b| b.cmp(a));
        lines.truncate(self.dimension() / 2 + 1);
        let is_gap = |pair: &&[usize]| pair[0] > BORDER_GAP * pair[1] + DIGIT_BITS as usize;
        lines.windows(2).filter(is_gap).map(|pair| pair[1]).collect()
    }

    fn border_ns(self, tuning: &Tuning, short_bits: usize) -> f64 {
        let n = self.dimension();
        let (unknowns, equations) = self.side.oriented(&self.lengths.rows, &self.lengths.cols);
        let long = |lines: &[usize]| lines.iter().filter(|&&bits| bits > short_bits).count();
        let border = long(unknowns).max(long(equations));
        let lightest = |lines: &[usize]| {
            let mut lines = lines.to_vec();
            lines.sort_unstable();
            lines[..n - border].iter().sum::<usize>()
        };
        let core_bits = lightest(unknowns) + lightest(equations);
        let core = Lengths::uniform(n - border, n - border, core_bits / (n - border));
        let border_bits = (self.lengths.minor_bits() - core_bits) / border;
        let schur = Lengths::uniform(border, border, core.minor_bits() + border_bits);

        // A lone long entry lies in the corner, and leaves the right-hand sides short.
        let line_bits = self.lengths.total_bits as usize / (n * border);
        let longest_unknown = unknowns.iter().copied().max().unwrap_or(0).min(line_bits);
        let inner =
            System::new(&core, self.side, border + self.count, longest_unknown.max(self.bits));
        let outer = System::new(&schur, Side::Left, self.count, core.minor_bits() + self.bits);
        let term_ns = |bits| cost::SPILLED + cost::product(inner.solution_bits(), bits);
        let products_ns = (n * border * (border + self.count)) as f64 * term_ns(border_bits)
            + (n * (border + 1) * self.count) as f64 * term_ns(outer.solution_bits());
        let solves_ns = inner.plan_without_border(tuning).1 + outer.plan_without_border(tuning).1;
        (BORDER_SETUP_NS + inverse_ns(&core) + solves_ns + products_ns) * tuning.border_penalty
    }
}

fn faster(first: (Method, f64), second: (Method, f64)) -> (Method, f64) {
    if second.1 < first.1 { second } else { first }
}

/// Some successive steps of a fraction-free elimination, which are taken to be alike.
struct Stage {
    steps: f64,
    /// The order of the block beyond the pivot.
    remaining: usize,
    pivot_bits: usize,
    /// On average, in that block.
    entry_bits: usize,
    divides: bool,
}

fn stages(lengths: &Lengths) -> Vec<Stage> {
    const MOST_STAGES: usize = 16;
    let (mut rows, mut cols) = (lengths.rows.clone(), lengths.cols.clone());
    rows.sort_unstable();
    cols.sort_unstable();
    let n = rows.len();
    let line_bits = |k: usize| rows[k] + cols[k] + growth_bits(n);
    let (total_bits, steps) = ((0..n).map(line_bits).sum::<usize>(), n.div_ceil(MOST_STAGES));
    let (mut stages, mut before) = (Vec::with_capacity(n.min(MOST_STAGES)), 0);
    for k in 0..n {
        let (pivot_bits, remaining) = (before + line_bits(k), n - k - 1);
        if k % steps == steps / 2 {
            let entry_bits = before + (total_bits - before) / (n - k);
            stages.push(Stage {
                steps: steps as f64,
                remaining,
                pivot_bits,
                entry_bits,
                divides: k > 0,
            });
        }
        before = pivot_bits;
    }
    stages
}

/// The time of a fraction-free elimination.
pub(super) fn factorization_ns(lengths: &Lengths) -> f64 {
    let stage_ns = |stage: &Stage| {
        let block_ns =
            step_ns([stage.remaining; 2], stage.pivot_bits, stage.entry_bits, stage.divides);
        stage.steps * (2.0 * cost::SPILLED + block_ns)
    };
    stages(lengths).iter().map(stage_ns).sum()
}

/// The time of an expansion by minors, which gains nothing from short lines.
pub(super) fn expansion_ns(lengths: &Lengths) -> f64 {
    let longest = |lines: &[usize]| lines.iter().copied().max().unwrap_or(0);
    match lengths.rows.len() {
        n @ ..=minors::MOST_DIMENSION => {
            minors::expansion_ns(n, longest(&lengths.rows) + longest(&lengths.cols))
        }
        _ => f64::INFINITY,
    }
}

/// The time of [`super::fraction_free_determinant`].
pub fn determinant_ns(lengths: &Lengths) -> f64 {
    factorization_ns(lengths).min(expansion_ns(lengths))
}

/// The radix of long lifting for `count` vectors. The average length of the entries makes the steps
/// cheapest, and half of it halves the time and the size of the inverse.
pub(super) fn long_radix_bits(lengths: &Lengths, count: usize) -> usize {
    let n = lengths.rows.len();
    let average = (lengths.total_bits / (n * n).max(1) as f64) as usize;
    DIGIT_BITS as usize
        + if count > 1 { average } else { (average / 2).max(average.min(LEAST_HALVED_RADIX)) }
}

/// The inverse modulo a prime, with which every [`super::Solver`] starts.
fn inverse_ns(lengths: &Lengths) -> f64 {
    let n = lengths.rows.len() as f64;
    n * 8.0 * cost::SPILLED
        + n * n * (n * cost::WORD_PRODUCT / 2.0 + 3.0 * cost::INLINE)
        + lengths.total_bits / 64.0 * cost::COPY
}

/// The time of [`super::Solver::solve`] for `count` right-hand sides of `bits` bits, if the solutions
/// are as long as those of a random square matrix with these lengths.
pub fn solve_ns(lengths: &Lengths, side: Side, count: usize, bits: usize) -> f64 {
    System::new(lengths, side, count, bits).plan(&Tuning::MEASURED).1
}
