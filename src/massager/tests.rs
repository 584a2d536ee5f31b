use super::certificate::{Verdict, Witness, certify};
use super::deflation::{Deflated, deflate};
use super::joint::joint_subgroup;
use super::smith_massager;
use crate::context::Context;
use crate::exact::{Profile, Side, Solution};
use crate::int::Int;
use crate::matrix::Dense;
use crate::options::Options;
use crate::residue::Massager;
use crate::testing::{Random, for_seeds, ints, matrix, property, reference, within};
use crate::word::descending_primes;

#[test]
fn the_papers_massager_example() {
    let m = matrix(&[[1, 2, 3], [4, 5, 6], [7, 8, 1]]);
    let massager = within(&Options::default(), |ctx| {
        smith_massager(ctx, &Profile::modulo_prime(ctx, &m, 0).solver).massager
    });
    assert_eq!(massager.s(), ints(&[24]));
    // A massager of a cyclic group is unique up to a unit.
    let multiple = |unit: i64| matrix(&[[19], [10], [3]].map(|[entry]| [entry * unit % 24]));
    assert!([1, 5, 7, 11, 13, 17, 19, 23].map(multiple).contains(massager.f()));
}

#[test]
fn massagers_meet_the_definition() {
    property(2500, |ctx, random| {
        let n = random.between(0, 11);
        let a = random.nonsingular(n);
        let certified = smith_massager(ctx, &Profile::of_full_column_rank(ctx, &a).unwrap().solver);
        let (s, f) = (certified.massager.s(), certified.massager.f());
        assert_eq!(certified.determinant(), reference::determinant(&a));
        assert!(
            reference::column_modulo(&reference::product(&a, f), s).is_zero()
                && reference::coprime(s, f)
        );
    });
}

/// The guess at the order is anything from far too short to far too long.
#[test]
fn joint_projections_give_the_group_of_their_solutions() {
    let solved = std::cell::Cell::new(0);
    property(600, |ctx, random| {
        let (n, count) = (random.between(2, 9), random.between(1, 5));
        let a = random.nonsingular(n);
        let solver = Profile::of_full_column_rank(ctx, &a).unwrap().solver;
        let vectors = Dense::from_fn(count, n, |_, _| random.int(24));
        let order_bits = random.pick(&[0, 100, 3000]);
        let Some((found, _)) = joint_subgroup(ctx, &solver, &vectors, order_bits) else { return };
        solved.update(|count| count + 1);
        let Solution { numerators, denominator } = solver.solve(ctx, Side::Right, &vectors);
        let moduli = Dense::diagonal(&vec![denominator; count]);
        assert_eq!(
            reference::relations(&Dense::diagonal(found.s()), found.f()),
            reference::relations(&moduli, &numerators.transposed())
        );
        assert!(reference::coprime(found.s(), found.f()));
    });
    assert!(solved.get() > 150);
}

#[test]
fn a_massager_does_not_depend_on_delta() {
    for_seeds(20, |random| {
        let (a, mut options) = (Dense::from_fn(12, 12, |_, _| random.int(20)), Options::default());
        options.hooks.tuning.joint_dimension = 0;
        let [loose, strict] = [0.3, 0.999].map(|delta| {
            within(&options.clone().delta(delta), |ctx| {
                smith_massager(ctx, &Profile::modulo_prime(ctx, &a, 0).solver).massager
            })
        });
        assert_eq!(loose.f(), strict.f());
    });
}

/// The hardest wrong candidates: the missing index is ±1 modulo the witness and the next primes.
#[test]
fn certificates_refuse_a_proper_subgroup() {
    for_seeds(400, |random| {
        let mut options = random.options();
        options.hooks.tiny_primes = 0;
        let fooled: Vec<Int> = descending_primes()
            .take(random.between(1, 4))
            .map(|prime| prime.value().into())
            .collect();
        let index = &(&Int::product(&fooled) << 1) + &random.pick(&ints(&[1, -1]));
        let n = random.between(1, 9);
        let mut diagonal = vec![Int::ONE; n];
        diagonal[0] = index.clone();
        let a = reference::product(
            &random.disguised(Dense::diagonal(&diagonal)),
            &random.nonsingular(n),
        );
        within(&options, |ctx| {
            let solver = Profile::of_full_column_rank(ctx, &a).unwrap().solver;
            let whole = smith_massager(ctx, &solver).massager;
            assert_eq!(whole.determinant(), reference::determinant(&a).abs());
            let accepts = |candidate: &Massager| {
                matches!(
                    certify(ctx, &solver, candidate, &Witness::of(&solver), 64),
                    Verdict::Complete { .. }
                )
            };
            assert!(accepts(&whole));
            assert!(!accepts(&whole.without_primes_of(ctx, &index)));
            assert!(!accepts(&Massager::trivial(n)));
        });
    });
}

/// A matrix with a long chain of invariant factors, and its massagers on the left and on the right.
fn with_both_massagers(ctx: &Context, random: &mut Random) -> (Dense, [Massager; 2]) {
    let n = random.between(2, 9);
    let diagonal = Dense::diagonal(&random.smith_form(n));
    let a = random.disguised(diagonal);
    let of = |a: &Dense| smith_massager(ctx, &Profile::of_full_column_rank(ctx, a).unwrap().solver);
    let massagers = [of(&a.transposed()).massager, of(&a).massager];
    (a, massagers)
}

#[test]
fn deflation_shortens_denominators_and_keeps_the_group() {
    property(500, |ctx, random| {
        let (a, [left, right]) = with_both_massagers(ctx, random);
        let (side, own, other) =
            random.pick(&[(Side::Left, &left, &right), (Side::Right, &right, &left)]);
        let (n, passed) = (a.rows(), random.between(0, a.rows()));
        let (known, dual) = (own.last_columns(random.between(0, n)), other.last_columns(passed));
        let b = random.entries(3, n);
        let Deflated { short, unchanged } = deflate(ctx, &a, side, [&known, &dual], &b);

        let solver = Profile::of_full_column_rank(ctx, &a).unwrap().solver;
        let next_factor = own.s().iter().rev().nth(passed).unwrap_or(&Int::ONE).clone();
        assert!(solver.solve(ctx, side, &short).denominator.divides(&next_factor));
        assert!(known.s().len() < own.s().len() || unchanged.rows() == 0);
        let relations_with_known = |b: &Dense| {
            let Solution { numerators, denominator } = solver.solve(ctx, side, b);
            let moduli = [known.s(), &vec![denominator; b.rows()]].concat();
            let f = known.f().clone().beside(numerators.transposed());
            reference::relations(&Dense::diagonal(&moduli), &f)
        };
        assert_eq!(relations_with_known(&short.stacked(unchanged)), relations_with_known(&b));
    });
}

/// With no elimination and every round deflated, bad luck included.
#[test]
fn deflated_projections_find_the_whole_group() {
    for_seeds(300, |random| {
        let mut options = random.options();
        options.hooks.tuning.deflation_penalty = 1e-9;
        options.hooks.tuning.torsion_penalty = 1e9;
        options.hooks.tuning.projections = 3;
        within(&options, |ctx| {
            let n = random.between(6, 14);
            let s = random.smith_form(n);
            let a = random.disguised(Dense::diagonal(&s));
            let solver = Profile::of_full_column_rank(ctx, &a).unwrap().solver;
            let massager = smith_massager(ctx, &solver).massager;
            assert_eq!(massager.s(), &s[s.partition_point(Int::is_one)..]);
            let image = reference::product(&a, massager.f());
            assert!(reference::column_modulo(&image, massager.s()).is_zero());
        });
    });
}

/// The guess at the size of the inverse is far too low, and the proof by primes is out of reach.
#[test]
fn the_certificate_outgrows_a_low_guess() {
    let mut options = Options::default();
    options.hooks.tuning.prime_certificate_penalty = 1e12;
    options.hooks.tuning.fraction_free_penalty = 1e24;
    let n = 24;
    let steep = Dense::from_fn(n, n, |i, j| {
        Int::from(if j == i + 1 { 1 << 40 } else { i64::from(i == j) })
    });
    let a = reference::product(&steep, &steep.transposed());
    within(&options, |ctx| {
        let solver = Profile::of_full_column_rank(ctx, &a).unwrap().solver;
        let verdict = certify(ctx, &solver, &Massager::trivial(n), &Witness::of(&solver), 0);
        assert!(matches!(verdict, Verdict::Complete { negative: false, basis: Some(_) }));
    });
}
