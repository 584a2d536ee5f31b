//! Hermite bases by elimination modulo one positive number for each column.
//!
//! The pivot row of a column starts as its modulus times a unit vector. Unimodular steps on it and
//! one other row make the pivot the gcd of the column. Pivot rows are kept negated, so that every
//! step adds, and an entry is reduced only when it is read.

mod rings;

use super::arithmetic::{Grid, Num, Scratch};
use super::basis::Basis;
use rings::{Absorption, Limbs, Numbers, Ring};
pub use rings::{MOST_TERMS, SHORT_BITS};

/// The basis of `L(A) + L(diag(moduli))`.
///
/// With one more modulus for each row, `A` is taken beside the identity, and the result is the part
/// of the basis that is zero in the columns of `A`, without those columns.
pub fn basis_modulo<'a>(s: &'a Scratch, a: &Grid<'a>, moduli: &[Num<'a>]) -> Basis<'a> {
    assert!(moduli.len() <= MOST_TERMS);
    if moduli.iter().all(|modulus| modulus.raw() >> SHORT_BITS == 0) {
        return Elimination::run(s, Limbs::<true>(s), a, moduli);
    }
    match moduli.iter().map(|modulus| modulus.limbs()).max() {
        Some(limbs) if limbs > 1 => Elimination::run(s, Numbers::new(s, limbs), a, moduli),
        _ => Elimination::run(s, Limbs::<false>(s), a, moduli),
    }
}

/// A row of `A` that may still be nonzero.
#[derive(Clone, Copy)]
struct Live<V> {
    /// Where it ends in `Elimination::totals`.
    end: usize,
    /// In the current column.
    entry: V,
}

struct Elimination<'a, R: Ring<'a>> {
    ring: R,
    moduli: &'a [R::Modulus],
    totals: &'a mut [u64],
}

impl<'a, R: Ring<'a>> Elimination<'a, R> {
    #[inline(never)]
    fn run(s: &'a Scratch, ring: R, a: &Grid<'a>, numbers: &[Num<'a>]) -> Basis<'a> {
        let (cols, width, mut last) = (numbers.len(), ring.width(), None);
        let moduli = &*s.collect(cols, |j| {
            last = last.filter(|_| numbers[j] == numbers[j - 1]);
            *last.get_or_insert_with(|| ring.modulus(numbers[j]))
        });
        let totals = s.filled(a.rows() * cols * width, 0);
        let mut live = s.collect(a.rows(), |i| {
            let row = &mut totals[i * cols * width..][..cols * width];
            for (j, (&entry, modulus)) in a.row(i).iter().zip(moduli).enumerate() {
                ring.load(&mut row[j * width..][..width], entry, modulus);
            }
            if cols > a.cols() {
                row[(a.cols() + i) * width] = 1;
            }
            Live { end: (i + 1) * cols * width, entry: R::ZERO }
        });
        // Row `j` has its pivot in column `j`, and after it the negated entries.
        let pivot_rows = s.filled(cols * cols, R::ZERO);
        let mut elimination = Self { ring, moduli, totals };
        for j in 0..cols {
            s.spend(live.len() * (cols - j));
            let (pivot, tail) = pivot_rows[j * cols + j..(j + 1) * cols].split_at_mut(1);
            let count;
            (pivot[0], count) = elimination.clear_column(live, &moduli[j], tail);
            live = &mut live[..count];
        }
        elimination.reduce(s, pivot_rows, if cols > a.cols() { a.cols() } else { 0 })
    }

    /// The totals of the last `cols` columns of a row.
    #[inline(always)]
    fn last_totals(&mut self, row: &Live<R::Value>, cols: usize) -> &mut [u64] {
        &mut self.totals[row.end - cols * self.ring.width()..row.end]
    }

    /// Fills in the rest of the pivot row. Returns the pivot, and how many rows stay live. They
    /// come first.
    #[inline(always)]
    fn clear_column(
        &mut self,
        live: &mut [Live<R::Value>],
        modulus: &R::Modulus,
        tail: &mut [R::Value],
    ) -> (R::Value, usize) {
        let (ring, mut pivot, mut count) = (self.ring, R::value(modulus), live.len());
        for row in live.iter_mut() {
            row.entry =
                ring.reduce(&self.last_totals(row, tail.len() + 1)[..ring.width()], modulus);
            if tail.is_empty() && pivot != R::ONE {
                pivot = ring.gcd(row.entry, pivot);
            }
        }
        if tail.is_empty() {
            return (pivot, 0);
        }
        // A unit makes the pivot row in one step, and leaves nothing of its own row. Taking the
        // last keeps the rows beside an identity nearly triangular.
        if let Some(k) = live.iter().rposition(|row| !ring.share_small_prime(row.entry, pivot)) {
            (k + 1..count).for_each(|later| live.swap(later - 1, later));
        }
        for k in (0..count).rev() {
            let (entry, is_first) = (live[k].entry, pivot == R::value(modulus));
            if pivot == R::ONE {
                break;
            } else if entry == R::ZERO || (!is_first && ring.div_ceil(entry, pivot).1 == R::ZERO) {
                continue;
            }
            let step = ring.absorption(entry, pivot, !is_first);
            (pivot, live[k].entry) = (step.gcd, R::ZERO);
            if !self.absorb(&live[k], &step, tail) {
                (k + 1..count).for_each(|later| live[later - 1] = live[later]);
                count -= 1;
            }
        }
        for row in live[..count].iter().filter(|row| row.entry != R::ZERO) {
            let multiple =
                if pivot == R::ONE { row.entry } else { ring.div_ceil(row.entry, pivot).0 };
            ring.add_multiple(self.last_totals(row, tail.len()), multiple, tail);
        }
        (pivot, count)
    }

    /// Applies a step to a row and the pivot row. Tells whether anything is left of the row.
    #[inline(always)]
    fn absorb(
        &mut self,
        row: &Live<R::Value>,
        step: &Absorption<R::Value>,
        tail: &mut [R::Value],
    ) -> bool {
        let (ring, moduli) = (self.ring, &self.moduli[self.moduli.len() - tail.len()..]);
        let (totals, mut stays_live) = (self.last_totals(row, tail.len()), false);
        for ((total, above), modulus) in totals.chunks_exact_mut(ring.width()).zip(tail).zip(moduli)
        {
            if *above == R::ZERO && total.iter().all(|&limb| limb == 0) {
                continue;
            }
            let (values, mut rest) = ([ring.reduce(total, modulus), *above], R::ZERO);
            *above = ring.combine(step.pivot_row, values, modulus);
            if values[1] != R::ZERO || step.rest[0] != R::value(modulus) {
                rest = ring.combine(step.rest, values, modulus);
                stays_live |= rest != R::ZERO;
            }
            ring.store(total, rest);
        }
        stays_live
    }

    /// Reduces each pivot row from `skipped` on by the later ones. Those are zero above the pivots
    /// 1, so only the heavy columns need work.
    #[inline(always)]
    fn reduce(&self, s: &'a Scratch, pivot_rows: &[R::Value], skipped: usize) -> Basis<'a> {
        let (ring, width, cols) = (self.ring, self.ring.width(), self.moduli.len());
        let (n, moduli) = (cols - skipped, &self.moduli[skipped..]);
        let row = |i: usize| &pivot_rows[(skipped + i) * cols + skipped..][..n];
        let heavy = s.indices(n, |j| row(j)[j] != R::ONE);
        let Some(&last) = heavy.last() else { return Basis::identity(s, n) };
        let (count, mut entries) = (heavy.len(), Grid::zeros(s, n, heavy.len()));
        // The negated heavy entries after the pivot of each reduced row, or none if all are zero.
        let reduced = s.filled::<&[R::Value]>(last + 1, &[]);
        let (totals, mut first) = (s.filled(count * width, 0), count);
        for i in (0..=last).rev() {
            let row = &row(i)[..=last];
            if row[i + 1..].iter().any(|&entry| entry != R::ZERO) {
                s.spend(n * count);
                (first..count)
                    .for_each(|h| ring.store(&mut totals[h * width..][..width], row[heavy[h]]));
                let (negated, mut h) = (s.filled(count - first, R::ZERO), first);
                for t in i + 1..=last {
                    let mut multiple = row[t];
                    if t == heavy[h] {
                        let total = ring.reduce(&totals[h * width..][..width], &moduli[t]);
                        let entry;
                        (multiple, entry) =
                            ring.div_ceil(total, pivot_rows[(skipped + t) * (cols + 1)]);
                        entries[(i, h)] = ring.number(entry);
                        negated[h - first] = ring.negated(entry, R::value(&moduli[t]));
                        h += 1;
                    }
                    if multiple != R::ZERO && !reduced[t].is_empty() {
                        ring.add_multiple(&mut totals[h * width..], multiple, reduced[t]);
                    }
                }
                reduced[i] = negated;
            }
            if row[i] != R::ONE {
                first -= 1;
                entries[(i, first)] = ring.number(row[i]);
            }
        }
        Basis { heavy, entries }
    }
}
