//! Each operation against the slow reference, by both eliminations and at every SIMD level.

use super::echelon::{GROUP_BITS, GROUPS, TABLE};
use super::*;
use crate::context::{Context, Hooks, Simd, Tuning};
use crate::error::Error;
use crate::int::Int;
use crate::matrix::Dense;
use crate::options::Options;
use crate::testing::{Random, for_seeds, matrix, reference, within};
use rug::Integer;
use rug::integer::IsPrime;
use std::array::from_fn;
use std::ops::ControlFlow;

/// With the measured cutoffs; on words until they overflow; on numbers alone; and modulo primes at
/// each level.
fn each_way(case: impl Fn(&Context)) {
    let run = |tuning: Tuning, simd: Simd| {
        let hooks = Hooks { tuning, simd, ..Hooks::default() };
        within(&Options { hooks, ..Options::default() }, &case);
    };
    let words = Tuning { small_direct_rank: 9, small_word_excess: 10_000, ..Tuning::MEASURED };
    let exact =
        Tuning { small_direct_rank: 0, small_word_rank: 0, small_primes_rank: usize::MAX, ..words };
    let primes = Tuning { small_primes_rank: 1, small_primes_penalty: -1.0, ..exact };
    run(Tuning::MEASURED, Simd::selected());
    run(words.clone(), Simd::selected());
    run(Tuning { small_direct_rank: 0, ..words }, Simd::selected());
    run(exact, Simd::selected());
    Simd::available().for_each(|(_, simd)| run(primes.clone(), simd));
}

/// The first primes of a group.
fn primes(group: usize, count: usize) -> Vec<Int> {
    TABLE[group].primes.values()[..count].iter().map(|&prime| Int::from(prime as u64)).collect()
}

fn any_matrix(random: &mut Random) -> Dense {
    let (rows, cols) = (random.between(1, 9), random.between(1, 7));
    random.matrix(rows, cols)
}

fn moduli(random: &mut Random, cols: usize) -> Dense {
    let (shared, equal, zeros) = (random.modulus(), random.one_in(2), random.one_in(5));
    Dense::from_fn(1, cols, |_, _| match () {
        () if zeros && random.one_in(2) => Int::ZERO,
        () if equal => shared.clone(),
        () if random.one_in(5) => -random.modulus(),
        () => random.modulus(),
    })
}

fn padded(mut a: Dense, rows: usize) -> Dense {
    a.resize_rows(rows);
    a
}

/// The `h` of docs/certificates.md.
fn hadamard_bits(a: &Dense, rank: usize) -> usize {
    rank * (a.max_bits() + rank.max(1).ilog2() as usize + 1) + 1
}

fn is_unimodular(u: &Dense) -> bool {
    reference::determinant(u).abs().is_one()
}

fn check_hermite_forms(a: &Dense) {
    let (h, kernel) = (reference::hnf(a), reference::kernel(a));
    let saturation = reference::kernel(&reference::kernel(&a.transposed()).transposed());
    let most_bits = hadamard_bits(a, h.rows()) + a.rows().next_power_of_two().ilog2() as usize;
    each_way(|ctx| {
        assert_eq!(HNF.on_dense(ctx, [a]), Ok([h.clone()]));
        assert_eq!(KERNEL.on_dense(ctx, [a]), Ok([kernel.clone()]));
        assert_eq!(SATURATION.on_dense(ctx, [a]), Ok([saturation.clone()]));
        let [same, u] = HNF_TRANSFORM.on_dense(ctx, [a]).unwrap();
        assert_eq!((&same, reference::product(&u, a)), (&h, padded(h.clone(), a.rows())));
        assert!(is_unimodular(&u) && u.max_bits() <= most_bits);
    });
}

fn check_smith_forms(a: &Dense) {
    let factors = reference::invariant_factors(a);
    let entry = |i: usize, j: usize| factors.get(i).filter(|_| i == j).cloned().unwrap_or_default();
    each_way(|ctx| {
        assert_eq!(SMITH.on_dense(ctx, [a]), Ok([Dense::from_row(&factors)]));
        let [same, u, v] = SMITH_TRANSFORM.on_dense(ctx, [a]).unwrap();
        assert_eq!(same.entries(), factors);
        let diagonal = reference::product(&reference::product(&u, a), &v);
        assert_eq!(diagonal, Dense::from_fn(a.rows(), a.cols(), entry));
        assert!(is_unimodular(&u) && is_unimodular(&v));
        assert!(u.max_bits().max(v.max_bits()) <= 3 * hadamard_bits(a, factors.len()) + 8);
    });
}

fn check_square(a: &Dense, b: &Dense) {
    let determinant = reference::determinant(a);
    each_way(|ctx| {
        assert_eq!(DETERMINANT.on_dense(ctx, [a]).unwrap()[0][(0, 0)], determinant);
        let solution = SOLVE.on_dense(ctx, [a, b]);
        if determinant.is_zero() {
            return assert_eq!(solution, Err(Error::Singular));
        }
        let [x, denominator] = solution.unwrap();
        let denominator = &denominator[(0, 0)];
        assert_eq!(reference::product(&x, a), b.map(|entry| entry * denominator));
        assert!(!denominator.is_negative() && denominator.gcd_with_all(x.entries()).is_one());
    });
}

#[test]
fn hermite_forms_and_kernels() {
    for_seeds(1000, |random| check_hermite_forms(&any_matrix(random)));
}

#[test]
fn smith_forms() {
    for_seeds(1000, |random| check_smith_forms(&any_matrix(random)));
}

#[test]
fn determinants_and_solutions() {
    for_seeds(1000, |random| {
        let (n, count) = (random.between(1, 8), random.between(1, 3));
        check_square(&random.matrix(n, n), &random.entries(count, n));
    });
}

#[test]
fn formulas_on_words() {
    /// Counts the formulas that answered.
    fn check<const N: usize>(random: &mut Random) -> usize {
        let bits = random.pick(&[1, 3, 20, 21, 29, 30, 31, 32, 62, 63]);
        let mut word =
            || random.int(bits).to_integer().clamp(&-i64::MAX, &i64::MAX).to_i64().unwrap();
        let (a, b): ([[i64; N]; N], _) = (from_fn(|_| from_fn(|_| word())), from_fn(|_| word()));
        let determinant = words::determinant(&a).map(|found| {
            assert_eq!(Int::from(found), reference::determinant(&matrix(&a)));
        });
        let solution = words::solve(&a, b).map(|(x, denominator)| {
            let expected = within(&Options::default(), |ctx| {
                SOLVE.on_dense(ctx, [&matrix(&a), &matrix(&[b])])
            });
            assert_eq!(expected, Ok([matrix(&[x]), matrix(&[[denominator]])]));
        });
        let top = [a[0], a[1]];
        let form = words::hnf(&top).map(|(h, rank)| {
            let expected = reference::hnf(&matrix(&top));
            assert_eq!((rank, matrix(&h)), (expected.rows(), padded(expected, 2)));
        });
        [determinant, solution, form].iter().flatten().count()
    }
    let mut random = Random::new(0);
    for check in [check::<2>, check::<3>, check::<4>] {
        assert!((0..3000).map(|_| check(&mut random)).sum::<usize>() > 3000);
    }
}

#[test]
fn determinants_of_a_few_limbs() {
    /// Whether the formula answered.
    fn check<const N: usize>(random: &mut Random) -> bool {
        let bits = 64 * random.between(1, 6) - random.pick(&[0, 1, 2, 40]);
        let (largest, is_extreme) = (&(&Int::ONE << bits) - &Int::ONE, random.one_in(2));
        let a = Dense::from_fn(N, N, |_, _| match is_extreme {
            true => random.pick(&[largest.clone(), -&largest]),
            false => random.int(bits),
        });
        let parts = a.entries().iter().map(|x| x.with_limbs(|sign, limbs| (sign, limbs.to_vec())));
        let parts: Vec<(bool, Vec<u64>)> = parts.collect();
        let entry = |i: usize, j: usize| (parts[i * N + j].0, &parts[i * N + j].1[..]);
        let compare = |negative: bool, limbs: &[u64]| {
            assert_eq!(Int::from_limbs(negative, limbs), reference::determinant(&a));
            Some(())
        };
        laplace::determinant::<N>(entry, compare).is_some()
    }
    let mut random = Random::new(0);
    for check in [check::<2>, check::<3>, check::<4>] {
        assert!((0..2000).filter(|_| check(&mut random)).count() > 1800);
    }
}

#[test]
fn massagers() {
    for_seeds(600, |random| {
        let n = random.between(1, 8);
        let a = random.matrix(n, n);
        let (form, mut factors) = (reference::hnf(&a), reference::invariant_factors(&a));
        factors.retain(|factor| !factor.is_one());
        each_way(|ctx| match MASSAGER.on_dense(ctx, [&a]) {
            Ok([s, f]) => {
                assert_eq!(s.entries(), factors);
                assert_eq!(reference::relations(&Dense::diagonal(&factors), &f), form);
            }
            Err(error) => assert!(error == Error::Singular && form.rows() < n),
        });
    });
}

#[test]
fn relations() {
    for_seeds(500, |random| {
        let (m, rows) = (any_matrix(random), random.between(1, 5));
        let f = random.matrix(rows, m.cols());
        let expected = reference::relations(&m, &f);
        each_way(|ctx| assert_eq!(RELATIONS.on_dense(ctx, [&m, &f]), Ok([expected.clone()])));
    });
}

#[test]
fn operations_with_moduli() {
    for_seeds(1000, |random| {
        let a = any_matrix(random);
        let (n, moduli, b) = (a.rows(), moduli(random, a.cols()), random.entries(1, a.cols()));
        let diagonal = Dense::diagonal(moduli.entries());
        let h = reference::hnf(&a.clone().stacked(diagonal.clone()));
        let solutions = reference::relations(&diagonal, &b.clone().negated().stacked(a.clone()));
        each_way(|ctx| {
            assert_eq!(HNF_MODULAR.on_dense(ctx, [&a, &moduli]), Ok([h.clone()]));
            let [scale, x, h] = CONGRUENCES.on_dense(ctx, [&a, &b, &moduli]).unwrap();
            let below = Dense::zeros(h.rows(), 1).beside(h);
            if scale.is_zero() {
                assert_eq!((x, &below), (Dense::zeros(1, n), &solutions));
            } else {
                assert_eq!(scale.beside(x).stacked(below), solutions);
            }
        });
    });
}

/// Sylvester's matrices meet Hadamard's bound, so each word and each group of primes is full just
/// as the next is needed.
#[test]
fn minors_that_meet_the_bound() {
    for n in [1usize, 2, 4, 8] {
        let sign = |i: usize, j: usize| Int::from(1 - 2 * i64::from((i & j).count_ones() % 2));
        let own_bits = n * n.ilog2() as usize / 2;
        for edge in [62, 64, 128, GROUP_BITS, 2 * GROUP_BITS, 3 * GROUP_BITS] {
            for bits in edge - 4..=edge + 2 {
                // The rows share the other bits of the determinant.
                let power = |i: usize| Int::from(2i64).pow((bits - own_bits + i) / n);
                for offset in [Int::ZERO, Int::from(-1i64)] {
                    let a = Dense::from_fn(n, n, |i, j| &sign(i, j) * &(&power(i) + &offset));
                    check_square(&a, &Dense::identity(n));
                    check_hermite_forms(&a);
                }
            }
        }
    }
}

#[test]
fn entries_at_the_edges_of_digits_and_words() {
    const EDGES: [usize; 16] = [23, 24, 25, 31, 32, 48, 49, 61, 62, 63, 64, 65, 128, 193, 744, 745];
    for_seeds(10, |random| {
        for bits in EDGES {
            let (rows, cols) = (random.between(2, 5), random.between(2, 5));
            let a = Dense::from_fn(rows, cols, |_, _| random.int(bits));
            check_hermite_forms(&a);
            check_smith_forms(&a);
        }
    });
}

/// Sums in the lanes are reduced after 30 terms, and sums of words overflow after 8.
#[test]
fn long_sums() {
    for_seeds(2, |random| {
        for n in [30, 31, 32, 33, 63, 96] {
            let bits = random.pick(&[1, 24]);
            let a = Dense::from_fn(n, n, |_, _| random.int(bits));
            check_square(&a, &Dense::from_fn(2, n, |_, _| random.int(264)));
        }
        let a = Dense::from_fn(16, 15, |_, _| random.int(62));
        for modulus in [(1i128 << 26) - 1, 1 << 26, 1 << 62, (1 << 64) - 1, 1 << 64, i128::MAX] {
            let moduli = vec![Int::from(modulus); a.cols()];
            let h = reference::hnf(&Dense::diagonal(&moduli).stacked(a.clone()));
            let moduli = Dense::from_row(&moduli);
            each_way(|ctx| assert_eq!(HNF_MODULAR.on_dense(ctx, [&a, &moduli]), Ok([h.clone()])));
        }
    });
}

/// Relations of up to 22 bits are guessed from two primes, and longer ones must not be.
#[test]
fn short_relations_among_long_rows() {
    for_seeds(300, |random| {
        let (rank, cols, bits) =
            (random.between(1, 4), random.between(4, 7), random.between(1, 13));
        let mixing = Dense::from_fn(rank + random.between(1, 3), rank, |_, _| random.int(bits));
        let mut a =
            reference::product(&mixing, &Dense::from_fn(rank, cols, |_, _| random.int(200)));
        if random.one_in(3) {
            // The first group of primes sees the relations, but they are false.
            a[(0, 0)] = &a[(0, 0)] + &Int::product(&primes(0, 8));
        }
        check_hermite_forms(&a);
    });
}

#[test]
fn primes_that_divide_minors() {
    for_seeds(300, |random| {
        let n = random.between(2, 5);
        let mut factor = || {
            let groups = (random.between(0, 2)..).take(random.between(0, 3));
            Int::product(
                &groups
                    .flat_map(|group| primes(group, random.pick(&[1, 8, 8])))
                    .collect::<Vec<_>>(),
            )
        };
        let diagonal = Dense::diagonal(&(0..n).map(|_| factor()).collect::<Vec<_>>());
        let a = random.disguised(diagonal);
        check_square(&a, &Dense::identity(n));
        check_hermite_forms(&a);
    });
}

#[test]
fn minors_around_the_last_group_of_primes() {
    for_seeds(1, |random| {
        for bits in (GROUPS * GROUP_BITS / 5 - 3..).take(5) {
            let power = Int::from(2i64).pow(bits - 1);
            let a =
                Dense::from_fn(5, 5, |i, j| if i == j { power.clone() } else { random.int(900) });
            check_square(&a, &random.entries(1, 5));
        }
    });
}

#[test]
fn the_primes_are_distinct_primes() {
    let all: Vec<Integer> =
        (0..GROUPS).flat_map(|group| primes(group, 8)).map(|prime| prime.to_integer()).collect();
    assert!(all.is_sorted_by(|a, b| a > b) && all[0] < 1 << 24);
    assert!(all.iter().all(|prime| prime.is_probably_prime(30) == IsPrime::Yes));
    assert!(Int::product(&primes(GROUPS - 1, 8)).bits() > GROUP_BITS);
}

#[test]
fn long_work_can_be_cancelled_or_refused() {
    let mut random = Random::new(1);
    let a = Dense::from_fn(24, 24, |_, _| random.int(200));
    let run = |options: Options| Context::run(&options, |ctx| HNF_TRANSFORM.on_dense(ctx, [&a]));
    assert_eq!(
        run(Options::default().progress(|_, _| ControlFlow::Break(()))),
        Err(Error::Cancelled)
    );
    assert_eq!(run(Options::default().memory_limit(100_000)), Err(Error::Memory));
}
