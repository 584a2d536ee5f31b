//! Support for the property tests: seeds, random inputs, shrunken cutoffs and a slow reference.
//!
//! `HERMITE_TEST_REPEAT` multiplies the number of cases, and `HERMITE_TEST_SEED` is the first seed.

mod gram_schmidt;
mod inputs;
pub mod reference;
mod structured;

pub use gram_schmidt::is_reduced;
pub use inputs::Random;
pub use structured::block_diagonal;

use crate::context::{Context, Hooks, Simd, Tuning};
use crate::int::Int;
use crate::matrix::Dense;
use crate::options::{Algorithm, Options};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

fn variable(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect(name))
}

/// Runs `case` on consecutive seeds, and names the seed that fails.
pub fn for_seeds(count: u64, case: impl Fn(&mut Random)) {
    let first = variable("HERMITE_TEST_SEED", 0);
    for seed in first..first + count * variable("HERMITE_TEST_REPEAT", 1) {
        let outcome = catch_unwind(AssertUnwindSafe(|| case(&mut Random::new(seed))));
        assert!(outcome.is_ok(), "failed with HERMITE_TEST_SEED={seed}");
    }
}

/// The same with a context: random cutoffs, SIMD level, threads, algorithm and luck.
pub fn property(count: u64, case: impl Fn(&Context, &mut Random)) {
    for_seeds(count, |random| {
        let options = random.options();
        within(&options, |ctx| case(ctx, random));
    });
}

pub fn within<T>(options: &Options, work: impl FnOnce(&Context) -> T) -> T {
    Context::run(options, |ctx| Ok(work(ctx))).unwrap()
}

pub fn matrix<const N: usize>(rows: &[[i64; N]]) -> Dense {
    Dense::from_fn(rows.len(), N, |i, j| rows[i][j].into())
}

pub fn ints(values: &[i64]) -> Vec<Int> {
    values.iter().map(|&value| value.into()).collect()
}

impl Random {
    pub fn options(&mut self) -> Options {
        let levels: Vec<Simd> = Simd::available().map(|(_, simd)| simd).collect();
        let hooks = Hooks {
            tuning: if self.one_in(5) { Tuning::MEASURED } else { self.shrunken_tuning() },
            simd: self.pick(&levels),
            tiny_primes: self.pick(&[0, 0, 0, 1, 4]),
            poor_projections: self.pick(&[0, 0, 0, 1, 3]),
            panic: None,
        };
        if hooks.tiny_primes > 0 {
            self.most_bits = 70;
        }
        let algorithm = self.pick(&[Algorithm::Automatic, Algorithm::Recursive]);
        let threads = if self.one_in(12) { 3 } else { 1 };
        Options { hooks, ..Options::default() }
            .algorithm(algorithm)
            .threads(threads)
            .seed(self.word())
    }

    fn shrunken_tuning(&mut self) -> Tuning {
        let mut either = || self.pick(&[1e-9, 1.0, 1e9]);
        let penalties = [either(), either(), either(), either()];
        Tuning {
            report_interval: Duration::ZERO,
            start_threads_ns: 0.0,
            share_loop_ns: 0.0,
            task_ns: self.pick(&[1.0, 300.0, 1e4]),
            inner_block: self.pick(&[3, 512]),
            word_elimination_base: self.between(1, 3),
            undivided_columns: self.between(1, 2),
            elimination_panel: self.between(1, 4),
            cholesky_panel: self.between(1, 5),
            word_slice: self.between(1, 5),
            wide_slice: self.between(1, 3),
            spare_rows: self.pick(&[0, 0, 8]),
            split_factors: self.pick(&[1, 4]),
            direct_product_penalty: penalties[0],
            product_chunk: self.pick(&[8, 1 << 17]),
            expansion_rows: self.between(1, 4),
            lifted_rows: self.pick(&[1, 3, 1024]),
            expansion_digits: self.pick(&[5, 3000]),
            sparse_ratio: self.pick(&[0, 1, 3, 12]),
            radix_base_bits: self.pick(&[0, 2500]),
            euclid_base_bits: self.pick(&[9, 70, 4000]),
            gcd_base_bits: self.pick(&[100, 40_000]),
            transform_penalty: self.pick(&[1e-9, 1.0, 1.0, 1.0]),
            denominator_margin_bits: self.pick(&[0, 40]),
            large_column_penalty: penalties[1],
            joint_dimension: self.pick(&[0, 700]),
            projections: self.pick(&[2, 4, 8]),
            deflation_penalty: self.pick(&[1e-9, 1e-9, 1.0]),
            torsion_penalty: self.pick(&[1e-9, 1.0, 1e9]),
            merge_penalty: self.pick(&[0.0, 8.0]),
            prime_certificate_penalty: penalties[2],
            squaring_penalty: penalties[3],
            remainder_base: self.between(1, 3),
            reduction_block: self.between(1, 4),
            base_case_penalty: self.pick(&[1.0, 1e9, 1e9]),
            allowance_scale: self.pick(&[0.0, 1.0, 1e9]),
            sparsity: self.pick(&[1, 1, 2, 8]),
            sparse_chunk: self.pick(&[1, 2, 4]),
            fraction_free_penalty: self.pick(&[1e-9, 1.0, 1e9, 1e9]),
            long_lifting_penalty: self.pick(&[1e-12, 1.0, 1.0, 1.0]),
            border_penalty: self.pick(&[1e-9, 1.0, 1e9]),
            wide_digits: self.pick(&[0, 4]),
            integral_relations: self.pick(&[1, 8]),
            product_growth: self.pick(&[0, 4]),
            small_first_ns: self.pick(&[0.0, 0.0, 0.0, 2e6]),
            small_direct_rank: self.pick(&[0, 10]),
            small_word_rank: self.pick(&[0, 14]),
            small_word_excess: self.pick(&[2, 1000]),
            small_primes_rank: self.pick(&[1, 4]),
            small_primes_penalty: self.pick(&[1e-9, 1.0, 1e9]),
            lll_block: self.pick(&[8, 8, 16]),
            lll_precision_bits: self.pick(&[1, 20, 40, 40, 60]),
            lll_run_bits: self.pick(&[30, 150]),
        }
    }
}
