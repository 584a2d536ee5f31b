//! Every cutoff, and the cost model that chooses between algorithms. Results depend on neither.

use std::time::Duration;

/// Tests shrink these, so that small inputs take the paths of large ones.
#[derive(Clone, Debug)]
pub struct Tuning {
    /// Time between calls of the progress callback.
    pub report_interval: Duration,
    /// Workers start at the first loop this long, and then share loops of `share_loop_ns`.
    pub start_threads_ns: f64,
    pub share_loop_ns: f64,
    /// The time of one piece of a loop, after which it looks for cancellation.
    pub task_ns: f64,
    /// Inner products are cut to this length, to stay in cache.
    pub inner_block: usize,
    /// Columns that an elimination handles one by one.
    pub word_elimination_base: usize,
    /// Up to this many columns, a wide modulus is not split by trial division.
    pub undivided_columns: usize,
    /// The widest panel of an elimination that does not invert.
    pub elimination_panel: usize,
    /// The width of the panels of a Cholesky factorization.
    pub cholesky_panel: usize,
    /// The widest slice of a Howell form, for word and multi-word moduli.
    pub word_slice: usize,
    pub wide_slice: usize,
    /// From this many invariant factors on, the recursion looks for a base case by trial division.
    pub split_factors: usize,
    /// A sample of the rows of `F` has this many more than there are factors.
    pub spare_rows: usize,
    /// Multiplies the estimated time of entry-by-entry products; large values force word kernels.
    pub direct_product_penalty: f64,
    /// The digit products held at once in a linearized product.
    pub product_chunk: usize,
    /// Row expansion pays from this many rows on.
    pub expansion_rows: usize,
    /// The certificate lifts this many rows at a time.
    pub lifted_rows: usize,
    /// Beyond this many digits its table is too large, and GMP is subquadratic.
    pub expansion_digits: usize,
    /// Lifting keeps a column of digits dense if a list would have over one term in this many.
    pub sparse_ratio: usize,
    /// Longer numbers are split into p-adic digits by halves.
    pub radix_base_bits: usize,
    /// A half-gcd removes up to this many bits by Lehmer's steps, and leaves shorter gcds to GMP.
    pub euclid_base_bits: usize,
    pub gcd_base_bits: usize,
    /// Multiplies the estimated time of number-theoretic transforms; small values force them.
    pub transform_penalty: f64,
    /// Spare precision for factors that the first guess of a denominator missed.
    pub denominator_margin_bits: usize,
    /// Multiplies the estimated time of reducing large right-hand sides before lifting.
    pub large_column_penalty: f64,
    /// From this dimension on, several systems are solved together at a lower precision.
    pub joint_dimension: usize,
    /// The number of projections after the second round.
    pub projections: usize,
    /// Multiply the estimated times of a deflated round, and of the elimination that ends the search.
    pub deflation_penalty: f64,
    pub torsion_penalty: f64,
    /// An elimination whose result must be merged with the projections counts this many times.
    pub merge_penalty: f64,
    /// Multiplies the estimated time of the certificate by primes; large values force lifting.
    pub prime_certificate_penalty: f64,
    /// Multiplies the estimated time of a squaring in high-order lifting.
    pub squaring_penalty: f64,
    /// Pivots that a remainder handles one by one, and rows that a reduction takes at once.
    pub remainder_base: usize,
    pub reduction_block: usize,
    /// Multiplies the estimated times of the planner's base cases; large values force the engine.
    pub base_case_penalty: f64,
    /// Multiplies the allowances for work that may fail.
    pub allowance_scale: f64,
    /// A matrix counts as sparse while at most one entry in this many is nonzero.
    pub sparsity: usize,
    /// The rows of a sparse matrix that are made dense at a time.
    pub sparse_chunk: usize,
    /// Multiply the estimated times of solving by fraction-free elimination, by a border, and by
    /// lifting in a long radix.
    pub fraction_free_penalty: f64,
    pub border_penalty: f64,
    pub long_lifting_penalty: f64,
    /// A wide matrix goes through its transform if the columns without a pivot have this many digits
    /// per pivot, and relations through an integral solve if there are this many.
    pub wide_digits: usize,
    pub integral_relations: usize,
    /// A product is formed if it is at most this many times the size of its factors.
    pub product_growth: usize,
    /// The small engine goes before all else on a dense matrix if its estimate is below this.
    pub small_first_ns: f64,
    /// Up to these ranks the small engine takes gcd steps, and eliminates on words. It tries words if
    /// it expects to pass them by at most this many bits.
    pub small_direct_rank: usize,
    pub small_word_rank: usize,
    pub small_word_excess: usize,
    /// From this rank on the small engine may work modulo primes. The penalty multiplies the
    /// estimated time of that.
    pub small_primes_rank: usize,
    pub small_primes_penalty: f64,
    /// The rows that lattice reduction takes at once: a multiple of 8, at most 64.
    pub lll_block: usize,
    /// The bits of a double that one of its rounds may use up.
    pub lll_precision_bits: i64,
    /// The fewest bits that it feeds to one truncated copy.
    pub lll_run_bits: i64,
}

impl Tuning {
    /// Measured on a Zen 4 core.
    pub const MEASURED: Self = Self {
        report_interval: Duration::from_millis(10),
        start_threads_ns: 150e3,
        share_loop_ns: 10e3,
        task_ns: 10e3,
        inner_block: 512,
        word_elimination_base: 8,
        undivided_columns: 2,
        elimination_panel: 96,
        cholesky_panel: 96,
        word_slice: 32,
        wide_slice: 8,
        split_factors: 4,
        spare_rows: 8,
        direct_product_penalty: 1.0,
        product_chunk: 1 << 17,
        expansion_rows: 16,
        lifted_rows: 512,
        expansion_digits: 3000,
        sparse_ratio: 3,
        radix_base_bits: 2500,
        euclid_base_bits: 4000,
        gcd_base_bits: 40_000,
        transform_penalty: 1.0,
        denominator_margin_bits: 40,
        large_column_penalty: 1.0,
        joint_dimension: 700,
        projections: 8,
        deflation_penalty: 1.0,
        torsion_penalty: 1.0,
        merge_penalty: 8.0,
        prime_certificate_penalty: 1.0,
        squaring_penalty: 1.0,
        remainder_base: 8,
        reduction_block: 32,
        base_case_penalty: 1.0,
        allowance_scale: 1.0,
        sparsity: 8,
        sparse_chunk: 96,
        fraction_free_penalty: 1.0,
        border_penalty: 1.0,
        long_lifting_penalty: 1.0,
        wide_digits: 4,
        integral_relations: 8,
        product_growth: 4,
        small_first_ns: 2e6,
        small_direct_rank: 6,
        small_word_rank: 14,
        small_word_excess: 2,
        small_primes_rank: 3,
        small_primes_penalty: 1.0,
        lll_block: 32,
        lll_precision_bits: 40,
        lll_run_bits: 150,
    };
}

/// Rough times in nanoseconds.
pub mod cost {
    /// Moving or converting one word.
    pub const COPY: f64 = 1.0;
    /// Setting one word of a large block to zero.
    pub const CLEAR: f64 = 0.25;
    /// One term of a word matrix product.
    pub const WORD_PRODUCT: f64 = 0.08;
    /// One term of a product modulo 2^32.
    pub const WRAPPING_PRODUCT: f64 = 0.03;
    /// One operation on inline integers, or on one digit product outside the kernels.
    pub const INLINE: f64 = 3.0;
    /// The fixed part of an operation on multi-word integers.
    pub const SPILLED: f64 = 50.0;
    /// The fixed part of a linearized product.
    pub const LINEARIZATION: f64 = 1500.0;

    /// One entry of a word matrix product. Thin products wait for memory.
    pub fn word_product_entry(rows: usize, inner: usize) -> f64 {
        COPY + inner as f64 * WORD_PRODUCT * if rows == 1 { 1.5 } else { 1.0 }
    }

    /// GMP's product of numbers with these many digits, beyond the fixed part.
    pub fn digit_product(a: usize, b: usize) -> f64 {
        let (short, long) = (a.min(b) as f64, a.max(b) as f64);
        // The schoolbook method, then Toom's, then a Fourier transform.
        let per_digit = match a.min(b) {
            0..40 => short,
            40..4000 => (short * 40.0).sqrt(),
            _ => 400.0 * (short / 4000.0).powf(0.17),
        };
        0.4 * long * per_digit
    }

    /// Adding a product of numbers of these many bits to a third.
    pub fn multiply_add(a: usize, b: usize) -> f64 {
        if a + b <= 62 { INLINE } else { SPILLED + digit_product(a / 50 + 1, b / 50 + 1) }
    }

    /// The same by bit lengths.
    pub fn product(a_bits: usize, b_bits: usize) -> f64 {
        digit_product(a_bits / 50 + 1, b_bits / 50 + 1)
    }

    /// Number-theoretic transforms `forward` and `back`, for products of this many bits, with `terms`
    /// products of spectra between them.
    pub fn transforms(bits: usize, forward: f64, back: f64, terms: f64) -> f64 {
        let points = (bits / 88 + 8) as f64;
        let each = 4.0 * SPILLED + points * (3.0 + f64::from((bits / 88 + 8).ilog2()));
        (forward + back) * each + points * (10.0 * back + 0.8 * terms)
    }

    /// A gcd of two numbers of this many bits.
    pub fn gcd(bits: usize) -> f64 {
        4.0 * bits as f64 + 10.0 * product(bits, bits)
    }

    /// A product and a reduction modulo a number of this many bits.
    pub fn modular_product(bits: usize) -> f64 {
        if bits <= 31 {
            2.0 * INLINE
        } else {
            2.0 * SPILLED + 2.5 * digit_product(bits / 50 + 1, bits / 50 + 1)
        }
    }
}
