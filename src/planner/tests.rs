//! Each reduction's way back, for each question that it helps with.

use super::*;
use crate::estimate::Allowance;
use crate::options::{Algorithm, Options};
use crate::testing::{Random, for_seeds, reference, within};
use std::cell::RefCell;
use std::collections::BTreeSet;

fn is_unimodular(u: &Dense) -> bool {
    reference::determinant(u).abs().is_one()
}

/// Checks the answers that a reduction gives, and returns the names of their questions.
fn check_answers(ctx: &Context, find: Finder, a: &Dense, other: &Dense) -> Vec<&'static str> {
    let mut answered = Vec::new();
    let mut check = |name, question, test: &dyn Fn(&dyn Reduction) -> Option<()>| {
        let problem = Problem::new(a, question);
        answered.extend(find(ctx, &problem).and_then(|way| test(&*way)).map(|()| name));
    };
    let (form, factors) = (reference::hnf(a), reference::invariant_factors(a));
    check("hermite", Question::Hermite, &|way| {
        way.hermite(ctx, &Planner).map(|h| assert_eq!(h, form))
    });
    check("hermite_transform", Question::HermiteTransform, &|way| {
        let (mut h, u) = way.hermite_transform(ctx, &Planner)?;
        assert_eq!(h, form);
        h.resize_rows(a.rows());
        assert!(reference::product(&u, a) == h && is_unimodular(&u));
        Some(())
    });
    check("saturation", Question::Saturation, &|way| {
        let found = way.saturation(ctx, &Planner)?;
        assert_eq!(found, reference::kernel(&reference::kernel(&a.transposed()).transposed()));
        Some(())
    });
    check("kernel", Question::Kernel, &|way| {
        way.kernel(ctx, &Planner).map(|h| assert_eq!(h, reference::kernel(a)))
    });
    check("relations", Question::Relations(other), &|way| {
        way.relations(ctx, &Planner, other).map(|h| assert_eq!(h, reference::relations(a, other)))
    });
    check("massager", Question::Massager, &|way| {
        match way.massager(ctx, &Planner)? {
            Ok(massager) => {
                assert!(factors.ends_with(massager.s()));
                assert_eq!(
                    reference::relations(&Dense::diagonal(massager.s()), massager.f()),
                    form
                );
            }
            Err(error) => assert!(error == Error::Singular && form.rows() < a.cols()),
        }
        Some(())
    });
    check("smith", Question::Smith, &|way| {
        way.smith(ctx, &Planner).map(|s| assert_eq!(s, factors))
    });
    check("smith_transform", Question::SmithTransform, &|way| {
        let SmithTransform { s, u, v } = way.smith_transform(ctx, &Planner, [true; 2])?;
        let mut diagonal =
            Dense::diagonal(&factors).beside(Dense::zeros(s.len(), a.cols() - s.len()));
        diagonal.resize_rows(a.rows());
        assert_eq!((&s, reference::product(&reference::product(&u, a), &v)), (&factors, diagonal));
        assert!(is_unimodular(&u) && is_unimodular(&v));
        Some(())
    });
    if a.rows() == a.cols() {
        let determinant = reference::determinant(a);
        check("determinant", Question::Determinant, &|way| {
            way.determinant(ctx, &Planner).map(|d| assert_eq!(d, determinant))
        });
        check("solve", Question::Solve(other), &|way| {
            match way.solve(ctx, &Planner, other)? {
                Ok(Solution { numerators, denominator }) => {
                    assert_eq!(
                        reference::product(&numerators, a),
                        other.map(|entry| entry * &denominator)
                    );
                    assert!(
                        denominator > Int::ZERO
                            && denominator.gcd_with_all(numerators.entries()).is_one()
                    );
                    assert!(!determinant.is_zero());
                }
                Err(error) => assert!(error == Error::Singular && determinant.is_zero()),
            }
            Some(())
        });
    }
    answered
}

fn carries_back(find: Finder, kind: fn(&mut Random) -> Dense, questions: &str) {
    let answered = RefCell::new(BTreeSet::new());
    for_seeds(300, |random| {
        let options = random.options().algorithm(Algorithm::Automatic);
        let a = kind(random);
        let mut other = random.entries(3, a.cols());
        if random.one_in(2) {
            // Each of these rows lies in one block, and shares the factors of the columns.
            other = other
                .view()
                .row_range(0..random.between(0, 1))
                .to_matrix()
                .stacked(a.map(|entry| entry * &random.int(2)));
        }
        answered.borrow_mut().extend(within(&options, |ctx| check_answers(ctx, find, &a, &other)));
    });
    assert_eq!(answered.into_inner(), questions.split(' ').collect());
}

const ALL: &str = "hermite hermite_transform saturation kernel relations massager smith smith_transform determinant solve";

#[test]
fn blocks() {
    carries_back(Blocks::find, Random::blocks, ALL);
}

#[test]
fn subsystems() {
    carries_back(Subsystems::find, Random::blocks, "relations");
}

#[test]
fn triangular_structure() {
    carries_back(Triangular::find, Random::block_triangular, &ALL.replace(" smith_transform", ""));
}

#[test]
fn column_gcds() {
    carries_back(ColumnGcds::find, Random::scaled_columns, &ALL.replace(" massager", ""));
}

#[test]
fn unit_pivots() {
    carries_back(UnitPivots::find, Random::sparse_units, ALL);
}

#[test]
fn dividing_pivots() {
    carries_back(DividingPivots::find, Random::dividing_pivots, &ALL.replace(" saturation", ""));
}

#[test]
fn short_rows() {
    carries_back(
        ShortRows::find,
        Random::long_row_first,
        "hermite saturation relations massager smith",
    );
}

#[test]
fn full_rank() {
    carries_back(FullRank::find, Random::structured, "saturation kernel");
}

#[test]
fn long_lines() {
    carries_back(LongRows::find, Random::long_row_first, "hermite");
    carries_back(LongLastColumns::find, Random::long_column_last, "hermite");
}

#[test]
fn insertion_within_an_allowance() {
    carries_back(Insertion::if_easy, Random::sparse_units, "hermite smith");
    carries_back(Insertion::if_hard, Random::structured, "hermite smith");
}

#[test]
fn shuffled_triangles_are_recognised_across_words() {
    for_seeds(40, |random| {
        let (n, one_in) = (random.between(60, 140), random.between(1, 30));
        let a = Dense::from_fn(n, n, |i, j| {
            i64::from(i == j || (j < i && random.one_in(one_in))).into()
        });
        let a = random.shuffled(a);
        within(&Options::default(), |ctx| {
            let problem = Problem::new(&a, Question::Determinant);
            let mut seen = BTreeSet::new();
            for (count, &i) in problem.triangular_rows(ctx).unwrap().iter().enumerate() {
                seen.extend((0..n).filter(|&j| !a[(i, j)].is_zero()));
                assert_eq!(seen.len(), count + 1);
            }
        });
    });
}

/// The leading block is unit triangular, so every pivot of the first half divides its column.
#[test]
fn a_growing_schur_complement_ends_the_elimination() {
    let (mut random, n) = (Random::new(0), 40);
    let a = Dense::from_fn(n, n, |i, j| {
        if i <= j && j < n / 2 { i64::from(i == j).into() } else { random.int(64) }
    });
    within(&Options::default(), |ctx| {
        assert!(DividingPivots::find(ctx, &Problem::new(&a, Question::Hermite)).is_none());
    });
}

/// Each Hermite form of a transpose changes little here, so alternation alone would take n rounds.
#[test]
fn alternation_ends_on_a_small_stack() {
    let n = 120;
    let power = |exponent: usize| &Int::ONE << exponent;
    let a = Dense::from_fn(n, n, |i, j| match i.checked_sub(j) {
        Some(below @ (0 | 1)) => power(2 * (n - i) + below),
        _ => Int::ZERO,
    });
    let smith = move |algorithm| {
        within(&Options::default().algorithm(algorithm), |ctx| Planner.smith(ctx, &a))
    };
    let both = move || [Algorithm::Automatic, Algorithm::Recursive].map(smith);
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(both).unwrap();
    let [planned, bare] = thread.join().unwrap();
    assert_eq!(planned, bare);
}

#[test]
fn a_wide_modulus_takes_no_square_on_its_columns() {
    let (mut random, c) = (Random::new(0), 20_000);
    let m = Dense::identity(2).beside(Dense::from_fn(2, c - 2, |_, _| random.int(8)));
    let options = Options::default().memory_limit(40 << 20);
    assert_eq!(within(&options, |ctx| Planner.relations(ctx, &m, &m)), Dense::identity(2));
}

/// The small engine would pass its last prime, and keep every number of Bareiss's elimination.
#[test]
fn long_diagonals_and_zero_moduli_are_left_to_the_engine() {
    let (mut random, n) = (Random::new(0), 88);
    let long_diagonal = Dense::from_fn(n, n, |i, j| random.int(if i == j { 700 } else { 3 }));
    let long = Dense::from_fn(n, n, |_, _| random.int(700));
    let moduli = Dense::from_fn(1, n, |_, j| if j == 0 { Int::ZERO } else { 7i64.into() });
    within(&Options::default(), |ctx| {
        let problem = Problem::new(&long_diagonal, Question::Determinant);
        assert!(Small::if_cheaper(ctx, &problem).is_none());
        assert!(!small::goes_first(ctx.tuning, &crate::small::HNF_MODULAR, [&long, &moduli]));
    });
}

#[test]
fn a_paced_allowance_is_released_in_steps() {
    let mut allowance = Allowance::of(1000.0);
    allowance.pace(0, 10);
    assert!(allowance.spend(10.0).is_some() && allowance.spend(10.0).is_none());
    allowance.pace(10, 10);
    assert!(allowance.spend(900.0).is_some() && allowance.spend(100.0).is_none());
}
