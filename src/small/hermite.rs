//! Hermite forms of any shape and rank.
//!
//! One solution `x = adj(W) b` gives a congruence that the lattice satisfies. It accounts for nearly
//! all of the determinant of most matrices, and an elimination modulo the rest finishes.

use super::arithmetic::{Grid, Num, Scratch};
use super::basis::Basis;
use super::cost::{self, SPARE_ROWS};
use super::direct;
use super::echelon::{Echelon, Goal, Side};
use super::modular::{SHORT_BITS, basis_modulo};

/// Entry `i` of `b`: a short number without a pattern. A poor `b` costs only time.
pub fn probe<'a>(i: usize) -> Num<'a> {
    const ENTRIES: [i32; 16] = [1, -7, 12, 5, -19, 3, 26, -11, 17, -2, 23, -15, 29, 8, -13, 21];
    (ENTRIES[i % ENTRIES.len()] + (i / ENTRIES.len()) as i32).into()
}

/// The echelon form of `[A b]`, with `b` as the last of the other columns. It leaves out late rows
/// if the early ones have full rank.
pub fn probed_echelon<'a>(s: &'a Scratch, a: &Grid<'a>) -> Echelon<'a> {
    let probed = |rows: usize| {
        let beside = a.beside(s, rows, 1, |i, _| probe(i));
        Echelon::of(s, beside, a.cols(), Goal::Minors)
    };
    let echelon = probed(a.rows().min(a.cols() + SPARE_ROWS));
    if echelon.rank() == a.cols() || echelon.rows == a.rows() { echelon } else { probed(a.rows()) }
}

/// The nonzero rows of the Hermite form.
pub fn hnf<'a>(s: &'a Scratch, a: &Grid<'a>) -> Grid<'a> {
    by_gcd_steps(s, a).unwrap_or_else(|| hnf_from_echelon(s, a, &probed_echelon(s, a)))
}

/// The Hermite form, if the matrix is of the few on which that is cheapest.
pub fn by_gcd_steps<'a>(s: &'a Scratch, a: &Grid<'a>) -> Option<Grid<'a>> {
    let most_bits = cost::insertion_bits(s.tuning(), a)?;
    if a.rows() == 2 && a.word_bits().is_none() {
        return Some(direct::of_two_rows(s, a));
    }
    direct::by_insertion(s, a, most_bits)
}

pub fn hnf_from_echelon<'a>(s: &'a Scratch, a: &Grid<'a>, echelon: &Echelon<'a>) -> Grid<'a> {
    let basis = pivot_basis(s, a, echelon);
    let mut h = Grid::zeros(s, echelon.rank(), a.cols());
    basis.spread(&mut h, |k| echelon.pivots[k]);
    // The other columns are the same rational combinations of the pivot columns as in `A`.
    let others = &echelon.others[..echelon.others.len() - 1];
    if !others.is_empty() {
        let products = echelon.multiplied(s, &basis, Side::Columns(others.len()));
        for (k, &j) in others.iter().enumerate() {
            products.row(k).iter().enumerate().for_each(|(i, &entry)| h[(i, j)] = entry);
        }
    }
    h
}

/// The Hermite basis of the pivot columns.
fn pivot_basis<'a>(s: &'a Scratch, a: &Grid<'a>, echelon: &Echelon<'a>) -> Basis<'a> {
    let (rank, probe_column) = (echelon.rank(), echelon.others.len() - 1);

    // A multiple of the determinant of the lattice, which divides `v x` for each row `v`.
    let residuals = (rank..echelon.rows).map(|i| echelon.value(s, i, probe_column));
    let modulus = s.content(residuals, echelon.determinant.abs());
    if modulus.is_one() {
        return Basis::identity(s, rank);
    }
    let x = s.collect(rank, |i| echelon.value(s, i, probe_column));
    let late_rows = (echelon.rows..a.rows()).map(|i| a.row(i).iter().copied());
    let modulus = s.content(late_rows.map(|row| s.sum(row.zip(x.iter().copied()))), modulus);
    from_solution(s, x, modulus, || {
        Grid::from_fn(s, a.rows(), rank, |i, k| a[(i, echelon.pivots[k])])
    })
}

/// The Hermite basis of rows of full column rank, whose products with `x` are multiples of the modulus.
/// That is the determinant of some of the rows, or its gcd with the products of the others.
pub fn from_solution<'a>(
    s: &'a Scratch,
    x: &[Num<'a>],
    modulus: Num<'a>,
    rows: impl FnOnce() -> Grid<'a>,
) -> Basis<'a> {
    let (congruence, rest) = Basis::of_congruence(s, x, modulus);
    if rest.is_one() {
        return congruence;
    }
    let mut coordinates = rows();
    congruence.express(s, &mut coordinates);
    let remaining = if coordinates.rows() == x.len() {
        with_determinant(s, &coordinates, rest, s.quotient(modulus, rest))
    } else {
        basis_modulo(s, &coordinates, s.filled(x.len(), rest))
    };
    remaining.times(s, congruence, modulus)
}

/// The Hermite basis of a square matrix whose determinant is known. With many invariant factors,
/// the largest is far shorter, and is enough for a modulus. It is likely to divide `guess` times a
/// few small primes.
pub fn with_determinant<'a>(
    s: &'a Scratch,
    a: &Grid<'a>,
    determinant: Num<'a>,
    guess: Num<'a>,
) -> Basis<'a> {
    /// 2^4 3^2 and the primes from 5 to 43.
    const SMALL_FACTORS: i64 = 24 * 13_082_761_331_670_030;
    let mut modulus = determinant;
    if determinant.raw() >> SHORT_BITS != 0 {
        modulus = s.gcd(s.product(guess, Num::short(SMALL_FACTORS)), determinant);
    }
    loop {
        let basis = basis_modulo(s, a, s.filled(a.cols(), modulus));
        // The index of the lattice in the one that was found.
        let missed = if modulus == determinant {
            Num::ONE
        } else {
            s.quotient(determinant, basis.determinant(s))
        };
        if missed.is_one() {
            return basis;
        }
        modulus = s.product(modulus, missed);
    }
}
