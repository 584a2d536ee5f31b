//! The echelon form modulo enough primes for Hadamard's bound, a group of them at a time.

use super::chinese::{MARGIN_BITS, Residues};
use super::crout::Crout;
use super::hadamard::minor_bits;
use super::lanes::Field;
use super::primes::{GROUP_BITS, GROUPS};
use super::vector::{Lanes, Vectorized, vectorized};
use super::{Echelon, Goal, Values, other_columns, short_relations};
use crate::context::Simd;
use crate::small::arithmetic::{Grid, Scratch};
use std::ops::Range;

/// Each attempt starts after the group that failed.
const ATTEMPTS: usize = 3;

/// No entry has more than `bits` bits. Gives up if the primes do not suffice, or if they keep
/// dividing pivots.
pub fn echelon<'a>(
    s: &'a Scratch,
    a: &Grid<'a>,
    bits: usize,
    searched: usize,
    goal: Goal,
) -> Option<Echelon<'a>> {
    let (mut crout, mut first) = (Crout::new(s, a, bits, searched), 0);
    for _ in 0..ATTEMPTS {
        match vectorized(s.simd(), Attempt { s, a, bits, goal, crout: &mut crout, first }) {
            Ok(echelon) => return Some(echelon),
            Err(next) => first = next,
        }
    }
    None
}

/// Uses the groups from `first` on. All must make the same choices, or else it names the group to
/// start from next.
struct Attempt<'a, 't> {
    s: &'a Scratch<'a>,
    a: &'t Grid<'a>,
    bits: usize,
    goal: Goal,
    crout: &'t mut Crout<'a>,
    first: usize,
}

impl<'a> Vectorized for Attempt<'a, '_> {
    type Output = Result<Echelon<'a>, usize>;

    #[inline(always)]
    fn run<const WIDTH: usize>(self, simd: Simd) -> Self::Output {
        let Self { s, a, bits, goal, crout, first } = self;
        let mut plan: Option<Plan> = None;
        for group in first..GROUPS {
            s.spend(crout.work());
            let field = Field::<WIDTH>::new(simd, group);
            crout.eliminate(&field).ok_or(group + 1)?;
            if goal == Goal::Ratios && crout.pivots().len() == a.cols() {
                return Ok(Echelon::of_independent_columns(s, a));
            }
            let plan = plan.get_or_insert_with(|| Plan::new(s, a, bits, crout, first));
            if plan.groups.end > GROUPS {
                break;
            } else if plan.pivots != crout.pivots() || plan.order != crout.order {
                return Err(group + 1);
            }
            let values = &mut plan.residues[(group - first) * plan.count..][..plan.count];
            let cofactors = field.cofactors(plan.groups.clone());
            crout.solve(&field, plan.others, cofactors, values);
            if group + 1 == plan.groups.end {
                return Ok(plan.echelon(s, crout.odd));
            } else if group == first && goal == Goal::Ratios && plan.pivots.len() < a.rows() {
                let (unit, ratios) = (
                    field.mul(values[plan.count - 1], cofactors),
                    s.filled(plan.count, Lanes::ZERO),
                );
                for (ratio, &value) in ratios.iter_mut().zip(&*values) {
                    *ratio = field.mul(value, unit);
                }
                if let Some(echelon) =
                    short_relations::guess(s, a, plan.pivots, plan.others, ratios, group)
                {
                    return Ok(echelon);
                }
            }
        }
        Err(GROUPS)
    }
}

/// The choices of the first group, and the residues found so far.
struct Plan<'a> {
    pivots: &'a [usize],
    others: &'a [usize],
    order: &'a [usize],
    /// Of the largest number that the result or its proof involves.
    bits: usize,
    groups: Range<usize>,
    /// For each group, the `count` values that `Crout::solve` writes.
    residues: &'a mut [Lanes],
    count: usize,
}

impl<'a> Plan<'a> {
    #[inline(never)]
    fn new(s: &'a Scratch, a: &Grid<'a>, entry_bits: usize, crout: &Crout, first: usize) -> Self {
        let rank = crout.pivots().len();
        let pivots = s.collect(rank, |k| crout.pivots()[k]);
        let others = other_columns(s, pivots, a.cols());
        let order = s.collect(a.rows(), |i| crout.order[i]);
        // `Echelon::multiplied` adds at most this many minors, each times at most 1.
        let sum_bits = if others.is_empty() { 0 } else { a.cols().next_power_of_two().ilog2() };
        let bits = minor_bits(s, a, entry_bits, pivots, others) + sum_bits as usize;
        let groups = first..first + (bits + MARGIN_BITS).div_ceil(GROUP_BITS);
        let count = a.rows() * others.len() + 2;
        let residues =
            s.filled(if groups.end > GROUPS { 0 } else { groups.len() * count }, Lanes::ZERO);
        Self { pivots, others, order, bits, groups, residues, count }
    }

    #[inline(never)]
    fn echelon(&mut self, s: &'a Scratch, odd: bool) -> Echelon<'a> {
        let Self { pivots, others, order, bits, .. } = *self;
        let table: &mut [Lanes] = std::mem::take(&mut self.residues);
        let residues = Residues::new(s, table, self.groups.clone(), bits);
        let determinant = residues.number(s, order.len() * others.len());
        Echelon {
            rows: order.len(),
            pivots,
            others,
            determinant,
            odd,
            values: Values::Modular(residues),
        }
    }
}
