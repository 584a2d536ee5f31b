//! Pivots that form a triangular block as they stand, found in linear time with no arithmetic.
//!
//! Read the lines of one direction as equations, and those of the other as unknowns. An equation
//! with one open unknown, whose coefficient is ±1, settles it. When there is none, an unknown is
//! deferred to the core. Meshes and grids need few of those, and then the core is thin.
//!
//! Equations with two open unknowns link them into clusters, in which one unknown settles all. The
//! largest cluster goes first, as in the decoding of Raptor codes by inactivation.

use super::classes::Classes;
use super::{LOOKAHEAD, Sparse};
use crate::context::Context;
use crate::memory::{Buffer, prefetch};

/// Equations with more open unknowns than this count as equally bad.
const DEGREES: usize = 16;
/// Marks the members of a line whose entry is ±1.
const UNIT: u32 = 1 << 31;
/// Clusters of more unknowns than this count as equally good.
const CLUSTER_SIZES: usize = 64;
const UNKNOWNS_PER_POLL: usize = 1 << 10;

/// Where to go on when no equation settles an unknown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Deferral {
    /// Nowhere. The pivots found so far cause no fill.
    Never,
    /// This advances on a broad front, which keeps the chains of pivots short.
    LeastDegree,
    /// This defers the fewest unknowns.
    LargestCluster,
}

/// The positions of the nonzero entries, line by line.
pub struct Pattern {
    starts: Buffer<usize>,
    members: Buffer<u32>,
}

impl Pattern {
    pub fn of_rows(a: &Sparse) -> Self {
        let mut starts = Buffer::with_capacity(a.rows() + 1);
        starts.push(0);
        a.iter().for_each(|row| starts.push(starts[starts.len() - 1] + row.len()));
        let flagged = a.entries().iter().map(|x| x.col as u32 | (UNIT * u32::from(x.is_unit())));
        Self { starts, members: flagged.collect() }
    }

    pub fn transposed(&self, ctx: &Context, lines: usize) -> Self {
        let mut starts = Buffer::filled(lines + 1, 0);
        self.members.iter().for_each(|&member| starts[index(member)] += 1);
        (0..lines).for_each(|line| starts[line + 1] += starts[line]);
        // Each line fills from its end, which leaves `starts` at the beginnings.
        let mut members = Buffer::filled(self.members.len(), 0);
        for line in (0..self.lines()).rev() {
            for &member in self.line(line) {
                starts[index(member)] -= 1;
                members[starts[index(member)]] = line as u32 | (member & UNIT);
            }
            if line % UNKNOWNS_PER_POLL == 0 {
                ctx.poll();
            }
        }
        Self { starts, members }
    }

    /// The number of lines that are not empty.
    pub fn used_lines(&self) -> usize {
        self.starts.windows(2).filter(|ends| ends[0] < ends[1]).count()
    }

    fn lines(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    fn line(&self, line: usize) -> &[u32] {
        &self.members[self.starts[line]..self.starts[line + 1]]
    }
}

#[inline]
fn index(member: u32) -> usize {
    (member & !UNIT) as usize
}

#[derive(Clone, Copy)]
struct Equation {
    /// The number of open unknowns.
    degree: u32,
    /// Their exclusive or, flags included, which names the last of them.
    open: u32,
}

/// First in, first out, which keeps the chains of pivots short.
#[derive(Default)]
struct Waiting {
    equations: Buffer<u32>,
    served: usize,
}

impl Waiting {
    /// Skips the equations whose degree has fallen below `degree` while they waited.
    #[inline]
    fn serve(&mut self, equations: &[Equation], degree: u32) -> Option<usize> {
        while let Some(&equation) = self.equations.get(self.served) {
            self.served += 1;
            if equations[equation as usize].degree >= degree {
                return Some(equation as usize);
            }
        }
        None
    }
}

struct Peeler<'a> {
    unknowns_of: &'a Pattern,
    equations_of: &'a Pattern,
    equations: Buffer<Equation>,
    is_closed: Buffer<bool>,
    /// By degree. An equation is listed again whenever its degree falls.
    waiting: [Waiting; DEGREES + 1],
    /// They are brought up to date only when needed. So many equations of degree 2 are in them.
    clusters: Classes,
    linked: usize,
    /// By size, an equation of each cluster.
    by_size: [Waiting; CLUSTER_SIZES + 1],
}

impl Peeler<'_> {
    #[inline]
    fn enlist(&mut self, equation: usize) {
        let Equation { degree, open } = self.equations[equation];
        if degree > 1 || (degree == 1 && open & UNIT != 0) {
            self.waiting[DEGREES.min(degree as usize)].equations.push(equation as u32);
        }
    }

    /// An equation that settles an unknown, or else the best one to defer from.
    #[inline]
    fn next(&mut self, deferral: Deferral) -> Option<usize> {
        self.look_ahead();
        let settling = self.waiting[1].serve(&self.equations, 1);
        if settling.is_some() || deferral == Deferral::Never {
            return settling;
        } else if deferral == Deferral::LargestCluster {
            self.link_clusters();
        }
        let equations = &self.equations;
        let in_cluster = self.by_size.iter_mut().rev().find_map(|list| list.serve(equations, 2));
        let mut by_degree = self.waiting.iter_mut().zip(0..).skip(2);
        in_cluster.or_else(|| by_degree.find_map(|(list, degree)| list.serve(equations, degree)))
    }

    /// Loads what `close` will need for the next equations that settle an unknown.
    #[inline]
    fn look_ahead(&self) -> Option<()> {
        let Waiting { equations: queue, served } = &self.waiting[1];
        let unknown = |links: usize| {
            Some(index(self.equations[*queue.get(served + links * LOOKAHEAD)? as usize].open))
        };
        for &member in self.equations_of.line(unknown(1)?) {
            prefetch(&self.equations[index(member)]);
        }
        prefetch(self.equations_of.line(unknown(2)?).as_ptr());
        prefetch(&self.equations_of.starts[unknown(3)?]);
        prefetch(&self.is_closed[unknown(3)?]);
        Some(())
    }

    fn link_clusters(&mut self) {
        let pairs = &self.waiting[2].equations;
        for &equation in &pairs[self.linked..] {
            let Equation { degree, open } = self.equations[equation as usize];
            let is_open_unit =
                |&&member: &&u32| member & UNIT != 0 && !self.is_closed[index(member)];
            // The flags of two units cancel.
            if degree == 2
                && open & UNIT == 0
                && let Some(&first) =
                    self.unknowns_of.line(equation as usize).iter().find(is_open_unit)
                && let Some(size) = self.clusters.merge(index(first), index(first ^ open))
            {
                self.by_size[size.min(CLUSTER_SIZES)].equations.push(equation);
            }
        }
        self.linked = pairs.len();
    }

    #[inline]
    fn close(&mut self, unknown: usize) {
        self.is_closed[unknown] = true;
        for &member in self.equations_of.line(unknown) {
            let equation = &mut self.equations[index(member)];
            equation.degree -= 1;
            equation.open ^= unknown as u32 | (member & UNIT);
            if equation.degree as usize <= DEGREES {
                self.enlist(index(member));
            }
        }
    }

    /// Defers all open unknowns of an equation but the one that is best to settle by it: a unit,
    /// and then the one in the fewest equations. Returns their number.
    fn defer_from(&mut self, equation: usize) -> usize {
        let members = self.unknowns_of.line(equation);
        let open = members.iter().filter(|&&member| !self.is_closed[index(member)]);
        let demerit =
            |&&member: &&u32| (!member & UNIT, self.equations_of.line(index(member)).len());
        let kept = *open.min_by_key(demerit).expect("the equation has open unknowns");
        let count = self.equations[equation].degree as usize - 1;
        for &member in members {
            if member != kept && !self.is_closed[index(member)] {
                self.close(index(member));
            }
        }
        count
    }
}

/// The pivots, as pairs of an equation and the unknown that it settles.
pub fn peel(
    ctx: &Context,
    unknowns_of: &Pattern,
    equations_of: &Pattern,
    deferral: Deferral,
) -> Buffer<(u32, u32)> {
    let summary = |line: usize| {
        let members = unknowns_of.line(line);
        Equation { degree: members.len() as u32, open: members.iter().fold(0, |x, y| x ^ y) }
    };
    let unknowns = equations_of.lines();
    let mut peeler = Peeler {
        unknowns_of,
        equations_of,
        equations: (0..unknowns_of.lines()).map(summary).collect(),
        is_closed: Buffer::filled(unknowns, false),
        waiting: Default::default(),
        clusters: Classes::new(unknowns),
        linked: 0,
        by_size: std::array::from_fn(|_| Waiting::default()),
    };
    (0..unknowns_of.lines()).for_each(|equation| peeler.enlist(equation));
    let (mut pivots, mut deferred) = (Buffer::with_capacity(unknowns), 0);
    // A mesh needs one deferral, and any will do, so the first is not worth finding the clusters.
    let mut rule = if deferral == Deferral::Never { deferral } else { Deferral::LeastDegree };
    while pivots.len() + deferred < unknowns
        && let Some(equation) = peeler.next(rule)
    {
        let Equation { degree, open } = peeler.equations[equation];
        if degree > 1 {
            deferred += peeler.defer_from(equation);
            rule = deferral;
        } else {
            pivots.push((equation as u32, index(open) as u32));
            peeler.close(index(open));
        }
        if (pivots.len() + deferred) % UNKNOWNS_PER_POLL == 0 {
            ctx.report("structural pivots", pivots.len() + deferred, unknowns);
        }
    }
    pivots
}
