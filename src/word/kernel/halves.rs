//! Sums of products of 32-bit halves, in words.

use crate::context::{Level, Simd};
#[cfg(target_arch = "x86_64")]
use std::{arch::x86_64::*, mem::transmute};

pub const ROWS: usize = 4;
pub const LANES: usize = 8;

#[cfg(target_arch = "x86_64")]
type Vectors = [__m256i; LANES / 4];

/// Each lane is below 2^32.
pub type Halves = [u64; LANES];

/// Row `i` of the result is the sum of `a[l][i] * b[l]`, modulo 2^64.
#[inline]
pub fn multiply(simd: Simd, a: &[[u32; ROWS]], b: &[Halves]) -> [[u64; LANES]; ROWS] {
    match simd.level() {
        Level::Portable => portable(a, b),
        // SAFETY (both): a `Simd` proves that the CPU has the features.
        #[cfg(target_arch = "x86_64")]
        Level::Avx2 => unsafe { avx2(a, b) },
        #[cfg(target_arch = "x86_64")]
        Level::Avx512 => unsafe { avx512(a, b) },
    }
}

fn portable(a: &[[u32; ROWS]], b: &[Halves]) -> [[u64; LANES]; ROWS] {
    std::array::from_fn(|i| {
        a.iter().zip(b).fold([0u64; LANES], |sums, (factors, lanes)| {
            std::array::from_fn(|j| sums[j].wrapping_add(u64::from(factors[i]) * lanes[j]))
        })
    })
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn avx2(a: &[[u32; ROWS]], b: &[Halves]) -> [[u64; LANES]; ROWS] {
    let mut sums: [Vectors; ROWS] = [[_mm256_setzero_si256(); LANES / 4]; ROWS];
    for (factors, lanes) in a.iter().zip(b) {
        // SAFETY: the types have the same size, and no invalid values.
        let vectors = unsafe { transmute::<Halves, Vectors>(*lanes) };
        for (row, &factor) in sums.iter_mut().zip(factors) {
            let x = _mm256_set1_epi32(factor as i32);
            for (sum, y) in row.iter_mut().zip(vectors) {
                *sum = _mm256_add_epi64(*sum, _mm256_mul_epu32(x, y));
            }
        }
    }
    // SAFETY: as above.
    unsafe { transmute::<[Vectors; ROWS], [[u64; LANES]; ROWS]>(sums) }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn avx512(a: &[[u32; ROWS]], b: &[Halves]) -> [[u64; LANES]; ROWS] {
    let mut sums = [_mm512_setzero_si512(); ROWS];
    for (factors, lanes) in a.iter().zip(b) {
        // SAFETY: the types have the same size, and no invalid values.
        let y = unsafe { transmute::<Halves, __m512i>(*lanes) };
        for (sum, &factor) in sums.iter_mut().zip(factors) {
            *sum = _mm512_add_epi64(*sum, _mm512_mul_epu32(_mm512_set1_epi32(factor as i32), y));
        }
    }
    // SAFETY: as above.
    unsafe { transmute::<[__m512i; ROWS], [[u64; LANES]; ROWS]>(sums) }
}

/// A factor, and the line that it multiplies.
#[derive(Clone, Copy)]
pub struct Term {
    pub row: u32,
    pub factor: i32,
}

/// Each lane is a pair of signed halves.
pub type Pairs = [[i32; 2]; LANES];

/// The sums of the terms, for the first halves and for the second ones. They must fit a word.
#[inline]
pub fn sum_listed(simd: Simd, terms: &[Term], lines: &[Pairs]) -> [[i64; LANES]; 2] {
    match simd.level() {
        Level::Portable => portable_listed(terms, lines),
        // SAFETY: a `Simd` proves that the CPU has the features, and AVX-512 includes them.
        #[cfg(target_arch = "x86_64")]
        _ => unsafe { avx2_listed(terms, lines) },
    }
}

fn portable_listed(terms: &[Term], lines: &[Pairs]) -> [[i64; LANES]; 2] {
    [0, 1].map(|half| {
        terms.iter().fold([0; LANES], |sums, term| {
            let line = &lines[term.row as usize];
            std::array::from_fn(|j| sums[j] + i64::from(term.factor) * i64::from(line[j][half]))
        })
    })
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn avx2_listed(terms: &[Term], lines: &[Pairs]) -> [[i64; LANES]; 2] {
    let [mut firsts, mut seconds]: [Vectors; 2] = [[_mm256_setzero_si256(); LANES / 4]; 2];
    for term in terms {
        let x = _mm256_set1_epi32(term.factor);
        // SAFETY: the types have the same size, and no invalid values.
        let vectors = unsafe { transmute::<Pairs, Vectors>(lines[term.row as usize]) };
        for ((first, second), y) in firsts.iter_mut().zip(&mut seconds).zip(vectors) {
            *first = _mm256_add_epi64(*first, _mm256_mul_epi32(x, y));
            *second = _mm256_add_epi64(*second, _mm256_mul_epi32(x, _mm256_srli_epi64::<32>(y)));
        }
    }
    // SAFETY: as above.
    unsafe { transmute::<[Vectors; 2], [[i64; LANES]; 2]>([firsts, seconds]) }
}
