//! The subgroup that random solutions generate. `k` of them give about the `k` largest invariant
//! factors. Each round doubles their number, and needs only the precision of the factors that remain.

use super::deflation::{Deflated, deflate};
use super::joint::{JOINT_VECTORS, joint_subgroup};
use crate::context::{Context, cost};
use crate::exact::{Guess, Side, Solution, Solver, reduce_columns};
use crate::int::{DIGIT_BITS, Int};
use crate::matrix::Dense;
use crate::relations::make_coprime;
use crate::residue::{Massager, SmithPair};
use std::cell::OnceCell;

/// The entries of the first vector. Wider ones later reach the primes that are larger than these.
const FIRST_BITS: u32 = 12;
const LATER_BITS: u32 = 24;
/// The factors that the last few projections add often lack small primes, and are not relied on.
const SPARE: usize = 2;
/// What the sums in a deflated right-hand side add to its solution.
const DEFLATED_BITS: usize = DIGIT_BITS as usize + 16;
/// Deflating costs at most this many lifting steps for each digit of the known factors.
const MOST_STEPS_PER_KNOWN_DIGIT: f64 = 10.0;

/// A joint round starts afresh, with this many times the vectors. Lattice reduction limits their number.
const JOINT_GROWTH: usize = 3;
const MOST_JOINT_VECTORS: usize = 16;

/// The solutions on one side.
struct Found {
    subgroup: Massager,
    count: usize,
}

/// The projections to have on the left before the next round on the right, and the time of it all.
struct Plan {
    left_count: usize,
    nanoseconds: f64,
}

pub struct Projections<'a> {
    solver: &'a Solver<'a>,
    /// On the left and on the right. Those on the left serve only to deflate.
    found: [Found; 2],
    inverse_bits: usize,
    /// The digits of the longest entry of each row of `A`, in all.
    row_digits: OnceCell<usize>,
    #[cfg(test)]
    rounds: usize,
}

fn other(side: Side) -> Side {
    if side == Side::Left { Side::Right } else { Side::Left }
}

impl<'a> Projections<'a> {
    /// Starts with one projection, or a few together, which is enough for a generic matrix.
    pub fn new(ctx: &Context, solver: &'a Solver<'a>) -> Self {
        let none = || Found { subgroup: Massager::trivial(solver.matrix().rows()), count: 0 };
        let mut this = Self {
            solver,
            found: [none(), none()],
            inverse_bits: 0,
            row_digits: OnceCell::new(),
            #[cfg(test)]
            rounds: 0,
        };
        if solver.suits_joint_solutions(ctx, Side::Right, JOINT_VECTORS)
            && this.start_jointly(ctx, JOINT_VECTORS, solver.likely_determinant_bits(ctx))
        {
            return this;
        }
        let vector = this.draw(ctx, 1, FIRST_BITS);
        let solution = solver.solve(ctx, Side::Right, &vector);
        this.note_size(integer_bits_of(&solution), FIRST_BITS);
        // One fraction in lowest terms has the order of its denominator.
        let subgroup = fractions(ctx, solution).known_coprime();
        this.found[Side::Right as usize] = Found { subgroup, count: 1 };
        this
    }

    /// Replaces the projections on the right by `count` new ones, unless single solutions are short.
    fn start_jointly(&mut self, ctx: &Context, count: usize, order_bits: usize) -> bool {
        let vectors = self.draw(ctx, count, LATER_BITS);
        let Some((subgroup, solution_bits)) =
            joint_subgroup(ctx, self.solver, &vectors, order_bits)
        else {
            return false;
        };
        self.note_size(solution_bits, LATER_BITS);
        self.found[Side::Right as usize] = Found { subgroup, count };
        true
    }

    /// The number of projections with which to start again jointly, the likely length of the order of
    /// their group, and the time.
    fn joint_plan(&self, ctx: &Context) -> Option<(usize, usize, f64)> {
        let count = JOINT_GROWTH * self.count().max(JOINT_VECTORS);
        (count <= MOST_JOINT_VECTORS && self.solver.suits_joint_solutions(ctx, Side::Right, count))
            .then(|| {
                let known_bits: usize = self.subgroup().s().iter().map(Int::bits).sum();
                let missing_bits =
                    (count - self.count()) * self.factor_after(self.count() - 1).bits();
                let order_bits =
                    (known_bits + missing_bits).min(self.solver.likely_determinant_bits(ctx));
                (count, order_bits, self.solver.joint_ns(ctx, Side::Right, count, order_bits))
            })
    }

    pub fn subgroup(&self) -> &Massager {
        &self.found[Side::Right as usize].subgroup
    }

    pub fn count(&self) -> usize {
        self.found[Side::Right as usize].count
    }

    /// The bit length of the entries of `A⁻¹`, as far as the projections tell.
    pub fn inverse_bits(&self) -> usize {
        self.inverse_bits
    }

    /// Probably a multiple of the factors that are still missing.
    pub fn bound_on_missing_factors(&self) -> Int {
        self.factor_after(self.count().saturating_sub(SPARE + 1))
    }

    /// The number of projections after the round that follows `count`.
    fn next_count(&self, ctx: &Context, count: usize) -> usize {
        let least =
            if (1..=JOINT_VECTORS).contains(&count) { ctx.tuning.projections } else { 2 * SPARE };
        let doubled = (2 * count).saturating_sub(SPARE).max(least);
        doubled.min(self.solver.matrix().rows() + 2 * SPARE).max(count + SPARE)
    }

    /// The largest factor but this many.
    fn factor_after(&self, passed: usize) -> Int {
        self.subgroup().s().iter().rev().nth(passed).cloned().unwrap_or(Int::ONE)
    }

    pub fn next_round(&mut self, ctx: &Context) {
        let Plan { left_count, nanoseconds } = self.plan(ctx);
        if let Some((count, order_bits, joint_ns)) = self.joint_plan(ctx)
            && joint_ns < nanoseconds
            && self.start_jointly(ctx, count, order_bits)
        {
            return;
        }
        while self.found[Side::Left as usize].count < left_count {
            self.extend(ctx, Side::Left);
        }
        self.extend(ctx, Side::Right);
    }

    pub fn next_round_ns(&self, ctx: &Context) -> f64 {
        let joint_ns =
            self.joint_plan(ctx).map_or(f64::INFINITY, |(_, _, nanoseconds)| nanoseconds);
        self.plan(ctx).nanoseconds.min(joint_ns)
    }

    /// The fastest next round. Each further round on the left lets it divide out more factors.
    fn plan(&self, ctx: &Context) -> Plan {
        let (count, mut left_count) = (self.count(), self.found[Side::Left as usize].count);
        let mut best = Plan { left_count, nanoseconds: self.round_ns(ctx, count, 0) };
        if count <= SPARE {
            return best;
        }
        let mut left_ns = 0.0;
        loop {
            let passed = left_count.min(count).saturating_sub(SPARE);
            let nanoseconds =
                (left_ns + self.round_ns(ctx, count, passed)) * ctx.tuning.deflation_penalty;
            if passed > 0 && nanoseconds < best.nanoseconds {
                best = Plan { left_count, nanoseconds };
            }
            if left_count >= count {
                return best;
            }
            left_ns +=
                self.round_ns(ctx, left_count, self.factors_to_pass(ctx, left_count, left_count));
            left_count = self.next_count(ctx, left_count);
        }
    }

    /// The time of the round after `count` projections, if it divides out `passed` factors.
    fn round_ns(&self, ctx: &Context, count: usize, passed: usize) -> f64 {
        let (n, total) = (self.solver.matrix().rows(), self.next_count(ctx, count));
        let (new, factor_bits) = (total - count, self.factor_after(passed).bits());
        let steps = Int::digits_for(factor_bits + self.inverse_bits) + 2;
        // The sides cost about the same, and asking about the left one would prepare it.
        let step_ns = self.solver.step_ns(ctx, Side::Right, new);
        let known_bits = || self.subgroup().s().iter().rev().take(count).map(Int::bits);
        let products_ns = known_bits().map(cost::modular_product).sum::<f64>()
            + new as f64 * cost::modular_product(factor_bits);
        let merge_ns = n as f64 * (12.0 + total as f64 / 4.0) * products_ns;
        let known_digits = known_bits().map(Int::digits_for).sum::<usize>() as f64;
        let deflation_ns = match passed {
            0 => 0.0,
            _ => 2.0 * step_ns + known_digits * self.known_digit_ns(step_ns / new as f64),
        };
        steps as f64 * step_ns + merge_ns + deflation_ns
    }

    /// The time that deflating takes for each digit of the known factors: two products by `A`.
    fn known_digit_ns(&self, vector_step_ns: f64) -> f64 {
        let (a, n) = (self.solver.matrix(), self.solver.matrix().rows());
        let digits = |i: usize| Int::digits_for(Int::max_bits(a.row(i)));
        let row_digits = *self.row_digits.get_or_init(|| (0..n).map(digits).sum());
        let product_ns = row_digits as f64 * (cost::word_product_entry(n, n) + cost::SPILLED / 2.0);
        (2.0 * product_ns).min(MOST_STEPS_PER_KNOWN_DIGIT * vector_step_ns)
    }

    /// How many factors the round after `count` projections should divide out, if both sides have at
    /// least `paired` projections.
    fn factors_to_pass(&self, ctx: &Context, count: usize, paired: usize) -> usize {
        let passed = paired.saturating_sub(SPARE);
        let round_ns = |passed| self.round_ns(ctx, count, passed);
        if round_ns(passed) * ctx.tuning.deflation_penalty < round_ns(0) { passed } else { 0 }
    }

    /// One round on one side.
    fn extend(&mut self, ctx: &Context, side: Side) {
        let count = self.found[side as usize].count;
        let passed =
            self.factors_to_pass(ctx, count, count.min(self.found[other(side) as usize].count));
        let total = self.next_count(ctx, count);
        let mut vectors = self.draw(ctx, total - count, LATER_BITS);
        let (solver, integer_bits) = (self.solver, self.inverse_bits + LATER_BITS as usize);
        let known = &self.found[side as usize].subgroup;
        let mut parts = vec![SmithPair::clone(known)];
        if passed > 0 {
            let dual = self.found[other(side) as usize].subgroup.last_columns(passed);
            let Deflated { short, unchanged } =
                deflate(ctx, solver.matrix(), side, [known, &dual], &vectors);
            let denominator = &self.factor_after(passed);
            let guess = Guess { denominator, integer_bits: integer_bits.max(DEFLATED_BITS) };
            parts.push(fractions(ctx, solver.solve_guided(ctx, side, &short, guess)));
            vectors = unchanged;
        }
        let guess = Guess { denominator: self.subgroup().largest(), integer_bits };
        let solution = solver.solve_guided(ctx, side, &vectors, guess);
        self.note_size(integer_bits_of(&solution), LATER_BITS);
        parts.push(fractions(ctx, solution));
        let subgroup = make_coprime(ctx, SmithPair::sum(ctx, parts));
        self.found[side as usize] = Found { subgroup, count: total };
    }

    fn draw(&mut self, ctx: &Context, count: usize, bits: u32) -> Dense {
        let n = self.solver.matrix().rows();
        let vectors = Dense::from_fn(count, n, |_, _| Int::from(ctx.random_bits(bits)));
        #[cfg(test)]
        let vectors = ctx.hooks().spoil_projections(&mut self.rounds, vectors);
        vectors
    }

    /// Learns from the length of the integer parts of solutions, for vectors with entries of `bits` bits.
    fn note_size(&mut self, solution_bits: usize, bits: u32) {
        self.inverse_bits =
            self.inverse_bits.max((solution_bits + 4).saturating_sub(bits as usize));
    }
}

fn integer_bits_of(solution: &Solution) -> usize {
    solution.numerators.max_bits().saturating_sub(solution.denominator.bits())
}

/// The fractional parts of the solutions, as columns.
fn fractions(ctx: &Context, solution: Solution) -> SmithPair {
    let moduli = vec![solution.denominator; solution.numerators.rows()];
    let mut f = solution.numerators.into_transposed();
    reduce_columns(ctx, f.view_mut(), &moduli);
    SmithPair::new(moduli, f)
}
