//! The sparse operations against the slow reference, and against known answers.

use super::*;
use crate::context::Context;
use crate::error::Error;
use crate::int::Int;
use crate::lattice;
use crate::matrix::Dense;
use crate::memory;
use crate::options::Options;
use crate::sparse::{Elimination, Entry, Rows, Sparse};
use crate::testing::{Random, block_diagonal, for_seeds, property, reference, within};
use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

const CASES: u64 = 700;

/// Mostly units. The other entries are often of a size that overflows 32 or 64 bits on the way.
fn scattered(random: &mut Random, rows: usize, cols: usize) -> Dense {
    let (one_in, others) = (random.between(2, 8), random.pick(&[2, 5, 100]));
    let bits = random.pick(&[1, 2, 2, 3, 12, 20, 31, 62]);
    Dense::from_fn(rows, cols, |_, _| match (random.one_in(one_in), random.one_in(others)) {
        (false, _) => Int::ZERO,
        (true, false) => random.pick(&[-1i64, 1]).into(),
        (true, true) => random.int(bits),
    })
}

fn input(random: &mut Random) -> Dense {
    let [few, some, many] = [4, 12, 24].map(|most| random.between(0, most));
    let a = match random.between(0, 8) {
        0 => random.any_matrix(),
        1 => scattered(random, many, few),
        2 => scattered(random, few, many),
        3 => reference::product(&scattered(random, many, few), &scattered(random, few, some)),
        4 => {
            let mut block = |size: usize| {
                let (factor, cols) =
                    (Int::from(random.between(1, 12) as i64), random.between(1, 5));
                scattered(random, size, cols).map(|entry| entry * &factor)
            };
            block_diagonal(block_diagonal(block(few), block(3)), block(2))
        }
        5 => scattered(random, some, some),
        6 => {
            // The lone pivot starts an elimination, which goes on in 32-bit words until they overflow.
            let bits = random.pick(&[2, 12, 20]);
            let full = Dense::from_fn(few, 2 * few + 2, |_, _| match random.one_in(2) {
                true => random.pick(&[-1i64, 1]).into(),
                false => random.int(bits),
            });
            let full = if random.one_in(2) { full.transposed() } else { full };
            block_diagonal(Dense::identity(1), full)
        }
        _ => scattered(random, some + few, many / 2),
    };
    random.shuffled(a)
}

fn for_inputs(case: impl Fn(&Context, &mut Random, &Dense, &Sparse)) {
    property(CASES, |ctx, random| {
        let a = input(random);
        case(ctx, random, &a, &Sparse::from_dense(&a));
    });
}

fn is_unimodular(u: &Sparse) -> bool {
    u.rows() == u.cols() && reference::determinant(&u.to_dense()).abs().is_one()
}

fn moduli(random: &mut Random, count: usize) -> Vec<Int> {
    let choices = match random.between(0, 3) {
        0 => vec![Int::ZERO],
        1 => vec![random.modulus()],
        2 => vec![random.modulus(), random.modulus(), Int::ONE],
        _ => vec![random.modulus(), Int::ZERO],
    };
    (0..count).map(|_| random.pick(&choices)).collect()
}

#[test]
fn invariants() {
    for_inputs(|ctx, _, a, sparse| {
        let factors = reference::invariant_factors(a);
        assert_eq!(invariant_factors(ctx, sparse)[..], factors);
        assert_eq!(rank(ctx, sparse), factors.len());
        let n = a.rows().min(a.cols());
        let square = a.block(0..n, 0..n).to_matrix();
        assert_eq!(determinant(ctx, &Sparse::from_dense(&square)), reference::determinant(&square));
    });
}

#[test]
fn hermite_bases() {
    for_inputs(|ctx, random, a, sparse| {
        assert_eq!(hnf(ctx, sparse).to_dense(), reference::hnf(a));
        let annihilator = reference::kernel(&a.transposed()).transposed();
        assert_eq!(saturation(ctx, sparse).to_dense(), reference::kernel(&annihilator));
        let modulus = random.modulus();
        assert_eq!(howell(ctx, sparse, &modulus).to_dense(), lattice::howell(ctx, a, &modulus));
        let rows = random.between(0, 20);
        let f = scattered(random, rows, a.cols());
        let found = relations(ctx, sparse, &Sparse::from_dense(&f));
        assert_eq!(found.to_dense(), reference::relations(a, &f));
    });
}

#[test]
fn kernels() {
    for_inputs(|ctx, _, a, sparse| {
        let (expected, any) = (reference::kernel(a), any_kernel(ctx, sparse).to_dense());
        assert_eq!(kernel(ctx, sparse).to_dense(), expected);
        assert_eq!((any.rows(), reference::hnf(&any)), (expected.rows(), expected));
    });
}

#[test]
fn systems_of_congruences() {
    for_inputs(|ctx, random, a, sparse| {
        let (moduli, mut b) = (moduli(random, a.cols()), scattered(random, 1, a.cols()));
        if random.one_in(2) {
            b = reference::product(&scattered(random, 1, a.rows()), a);
        }
        let (scale, x, h) = lattice::congruences(ctx, a, b.row(0), &moduli);
        for wants_basis in [false, true] {
            let found = congruences(ctx, sparse, b.row(0), &moduli, wants_basis);
            assert_eq!((&found.0, found.1.to_dense().row(0)), (&scale, &x[..]));
            assert!(!wants_basis || found.2.to_dense() == h);

            let any = any_congruences(ctx, sparse, b.row(0), &moduli, wants_basis);
            let reduced = reference::remainder(&any.1.to_dense(), &h);
            assert_eq!((&any.0, reduced.row(0)), (&scale, &x[..]));
            assert!(
                !wants_basis
                    || (any.2.rows() == h.rows() && reference::hnf(&any.2.to_dense()) == h)
            );
        }
    });
}

#[test]
fn transforms() {
    for_inputs(|ctx, _, a, sparse| {
        let (h, u) = hnf_transform(ctx, sparse);
        let mut form = reference::hnf(a);
        assert_eq!(h.to_dense(), form);
        form.resize_rows(a.rows());
        assert!(is_unimodular(&u) && reference::product(&u.to_dense(), a) == form);

        let factors = reference::invariant_factors(a);
        let diagonal = Dense::from_fn(a.rows(), a.cols(), |i, j| {
            factors.get(i).filter(|_| i == j).cloned().unwrap_or_default()
        });
        let (s, u, v) = smith_transform(ctx, sparse, [true; 2]);
        let (u, v) = (u.unwrap(), v.unwrap());
        assert!(s[..] == factors && is_unimodular(&u) && is_unimodular(&v));
        assert_eq!(u.times(ctx, sparse).times(ctx, &v).to_dense(), diagonal);

        assert_eq!(smith_transform(ctx, sparse, [true, false]).1.unwrap().sorted(), u.sorted());
        assert_eq!(smith_transform(ctx, sparse, [false, true]).2.unwrap().sorted(), v.sorted());
    });
}

/// Checks that the coordinates are an isomorphism from `L(cycles) / L(a)`, with inverse the generators.
fn check_group(a: &Dense, cycles: &Dense, find: impl Fn(bool, Option<&Sparse>) -> Group) {
    let (found, plain) = (find(true, Some(&Sparse::identity(a.cols()))), find(false, None));
    assert_eq!((&found.torsion, found.free_rank), (&plain.torsion, plain.free_rank));
    let orders = [found.torsion.to_vec(), vec![Int::ZERO; found.free_rank]].concat();
    let (generators, map) =
        (found.generators.unwrap().to_dense(), found.coordinates.unwrap().to_dense());
    let relations = reference::hnf(&Dense::diagonal(&orders));
    let coordinates = |map: &Dense, rows: &Dense| {
        reference::remainder(&reference::product(rows, map), &relations)
    };
    assert_eq!(map, reference::remainder(&map, &relations));
    assert_eq!(coordinates(&map, &generators), Dense::identity(orders.len()));
    assert_eq!(find(true, None).generators.unwrap().to_dense(), generators);
    assert_eq!(reference::hnf(&generators.stacked(a.clone())), *cycles);
    let of_cycles = find(false, Some(&Sparse::from_dense(cycles))).coordinates.unwrap().to_dense();
    assert_eq!(of_cycles, coordinates(&map, cycles));
    let trivial = reference::relations(&relations, &of_cycles);
    assert_eq!(reference::hnf(&reference::product(&trivial, cycles)), reference::hnf(a));

    // So few vectors that each is substituted by itself.
    let few = cycles.view().row_range(0..cycles.rows().min(1)).to_matrix();
    let of_few = find(false, Some(&Sparse::from_dense(&few))).coordinates.unwrap();
    assert_eq!(of_few.to_dense(), coordinates(&map, &few));
}

#[test]
fn groups() {
    for_inputs(|ctx, _, a, sparse| {
        check_group(a, &Dense::identity(a.cols()), |generators, vectors| {
            group(ctx, sparse, generators, vectors)
        });
    });
}

#[test]
fn homology_groups() {
    for_inputs(|ctx, random, b, sparse_b| {
        let (cycles, rows) = (reference::kernel(b), random.between(0, 10));
        let a = reference::product(&scattered(random, rows, cycles.rows()), &cycles);
        let sparse = Sparse::from_dense(&a);
        check_group(&a, &cycles, |generators, vectors| {
            homology(ctx, &sparse, sparse_b, generators, vectors).unwrap()
        });
        if !b.is_zero() {
            let spoilt = sparse.stacked(Sparse::identity(b.rows()));
            assert_eq!(
                homology(ctx, &spoilt, sparse_b, false, None).err(),
                Some(Error::NotComplex)
            );
        }
    });
}

#[test]
fn stopping_anywhere_gives_its_error_and_frees_everything() {
    let stopped = [AtomicUsize::new(0), AtomicUsize::new(0)];
    for_seeds(CASES, |random| {
        let (a, kind) = (Sparse::from_dense(&input(random)), random.between(0, 1));
        let polls = AtomicUsize::new(random.between(1, 200));
        let options = match kind {
            0 => random.options().memory_limit(random.between(1, 20_000)),
            _ => {
                random.options().progress(move |_, _| match polls.fetch_sub(1, Ordering::Relaxed) {
                    1 => ControlFlow::Break(()),
                    _ => ControlFlow::Continue(()),
                })
            }
        };
        let before = memory::remaining();
        let outcome = Context::run(&options, |ctx| {
            group(ctx, &a, true, Some(&hnf_transform(ctx, &a).0));
            Ok(())
        });
        assert_eq!(memory::remaining(), before);
        if let Err(error) = outcome {
            assert_eq!(error, [Error::Memory, Error::Cancelled][kind]);
            stopped[kind].fetch_add(1, Ordering::Relaxed);
        }
    });
    assert!(stopped.iter().all(|count| count.load(Ordering::Relaxed) > 20));
}

/// `x_(k+1) = 3 x_k` all along, and `x_0 = x_n`.
#[test]
fn words_overflow_into_long_integers() {
    let n = 200;
    let entry = |col: usize, value: i64| Entry { col: col % n, value: value.into() };
    let a = Sparse::from_rows(n, (0..n).map(|k| [entry(k, 3), entry(k + 1, -1)]));
    within(&Options::default(), |ctx| {
        let order = &Int::from(3i64).pow(n) - &Int::ONE;
        let Elimination { core, .. } = Elimination::of(ctx, &a, Rows::Untracked);
        assert_eq!((core.nonzeros(), &core.entries()[0].value.abs()), (1, &order));
        assert_eq!(group(ctx, &a, true, None).torsion[..], [order]);
    });
}

type Simplex = Vec<usize>;

/// The boundary map of simplices with increasing vertices, and its columns.
fn boundary(simplices: &[Simplex]) -> (Sparse, Vec<Simplex>) {
    let side = |simplex: &Simplex, k: usize| [&simplex[..k], &simplex[k + 1..]].concat();
    let sides =
        simplices.iter().flat_map(|simplex| (0..simplex.len()).map(|k| (side(simplex, k), 0)));
    let mut index: BTreeMap<Simplex, usize> = sides.collect();
    index.values_mut().enumerate().for_each(|(j, place)| *place = j);
    let row = |simplex: &Simplex| {
        let entry = |k: usize| Entry {
            col: index[&side(simplex, k)],
            value: (1 - 2 * (k as i64 % 2)).into(),
        };
        (0..simplex.len()).map(entry).collect::<Vec<_>>()
    };
    (Sparse::from_rows(index.len(), simplices.iter().map(row)), index.into_keys().collect())
}

/// The sets of `size` edges, given as bit masks, that share no vertex.
fn matchings(edges: &[u32], size: usize) -> Vec<Simplex> {
    let mut sets = vec![(Simplex::new(), 0)];
    for _ in 0..size {
        let mut larger = Vec::new();
        for (set, used) in sets {
            let next = set.last().map_or(0, |last| last + 1)..edges.len();
            larger.extend(
                next.filter(|&k| used & edges[k] == 0)
                    .map(|k| ([&set[..], &[k]].concat(), used | edges[k])),
            );
        }
        sets = larger;
    }
    sets.into_iter().map(|(set, _)| set).collect()
}

#[test]
fn matching_and_chessboard_complexes() {
    let complete = |n: u32| (0..n).flat_map(|i| (i + 1..n).map(move |j| 1 << i | 1 << j)).collect();
    let board =
        |m: u32, n: u32| (0..m).flat_map(|i| (0..n).map(move |j| 1 << i | 1 << (m + j))).collect();
    let known: [(Vec<u32>, usize, usize, usize); 3] =
        [(complete(10), 3, 2564, 1), (board(6, 6), 4, 3390, 10), (board(7, 6), 4, 8989, 1)];
    for (edges, dimension, known_rank, threes) in known {
        let (a, _) = boundary(&matchings(&edges, dimension + 1));
        for a in [a.transposed(), a] {
            let found = within(&Options::default(), |ctx| group(ctx, &a, false, None));
            assert_eq!(a.cols() - found.free_rank, known_rank);
            assert_eq!(found.torsion[..], vec![Int::from(3i64); threes]);
        }
    }
}

/// Its dense boundary map would take 2.8 GB.
#[test]
fn a_klein_bottle_takes_little_memory() {
    let side = 88;
    let vertex =
        |x: usize, y: usize| if x == side { (side - y % side) % side } else { x * side + y % side };
    let mut triangles = Vec::new();
    for (x, y) in (0..side * side).map(|k| (k / side, k % side)) {
        for corner in [vertex(x + 1, y), vertex(x, y + 1)] {
            triangles.push(vec![vertex(x, y), corner, vertex(x + 1, y + 1)]);
        }
    }
    triangles.iter_mut().for_each(|triangle| triangle.sort_unstable());
    let (a, edges) = boundary(&triangles);
    let (b, _) = boundary(&edges);
    within(&Options::default().memory_limit(20 << 20), |ctx| {
        let found = homology(ctx, &a, &b, true, Some(&Sparse::identity(a.cols()))).unwrap();
        assert_eq!((found.free_rank, &found.torsion[..]), (1, &[Int::from(2i64)][..]));
        let (cycles, map) = (found.generators.unwrap(), found.coordinates.unwrap());
        let orders = [Int::from(2i64), Int::ZERO];
        assert_eq!(
            cycles.times(ctx, &b).nonzeros() + a.times_modulo(ctx, &map, &orders).nonzeros(),
            0
        );
        assert_eq!(cycles.times_modulo(ctx, &map, &orders).to_dense(), Dense::identity(2));
        assert_eq!(hnf(ctx, &b).rows(), b.cols() - 1);
    });
}

/// Every square on the long side would take 800 MB.
#[test]
fn oblong_matrices_and_blocks_take_little_memory() {
    let (mut random, n) = (Random::new(0), 10_000);
    let tall = Sparse::from_dense(&Dense::from_fn(n, 3, |_, _| {
        (2 * random.between(1, 99) as i64 + 1).into()
    }));
    let (wide, modulus) = (tall.transposed(), Int::from(3329i64));
    let diagonal =
        Sparse::from_rows(n, (0..n).map(|col| [Entry { col, value: (2 + col as i64 % 2).into() }]));
    within(&Options::default().memory_limit(30 << 20), |ctx| {
        assert_eq!(kernel(ctx, &tall).rows(), n - 3);
        assert_eq!(hnf_transform(ctx, &tall).1.rows(), n);
        assert_eq!(howell(ctx, &wide, &modulus).rows(), 3);
        assert_eq!(congruences(ctx, &tall, &[Int::ONE; 3], &vec![modulus; 3], true).2.rows(), n);
        assert_eq!(group(ctx, &wide, true, Some(&Sparse::identity(n))).free_rank, n - 3);
        assert_eq!(smith_transform(ctx, &wide, [true; 2]).0.len(), 3);
        assert_eq!(smith_transform(ctx, &diagonal, [true; 2]).0[n / 2], Int::from(6i64));
        assert_eq!(hnf(ctx, &diagonal), diagonal);
    });
}

/// Each pivot leaves a connected block with the content 2.
#[test]
fn a_new_content_after_each_pivot_fits_a_small_stack() {
    let n = 400;
    let entry = |i: usize, j: usize| if j == i || j == i + 1 { &Int::ONE << i } else { Int::ZERO };
    let work = move || {
        crate::testing::within(&crate::Options::default(), |ctx| {
            let a = Sparse::from_dense(&Dense::from_fn(n, n, entry));
            (super::invariants::rank(ctx, &a), super::invariants::determinant(ctx, &a))
        })
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap();
    assert_eq!(thread.join().unwrap(), (n, &Int::ONE << (n * (n - 1) / 2)));
}
