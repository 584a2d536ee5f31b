//! Kernels on AVX-512's 52-bit integer multiply-add.

use super::{LOW_MASK, Lanes, SPLIT_BITS, TILE_COLS, Tile, TileModuli, WrappingLanes};
use crate::matrix::{View, ViewMut};
use crate::word::Modulus;
use std::arch::x86_64::*;
use std::mem::transmute;

const WIDTH: usize = 8;

fn mask(len: usize) -> __mmask8 {
    ((1u16 << len.min(WIDTH)) - 1) as u8
}

/// Up to eight words, padded with zeros.
#[inline]
#[target_feature(enable = "avx512f")]
fn load(words: &[u64]) -> __m512i {
    // SAFETY: the mask keeps the access inside the slice.
    unsafe { _mm512_maskz_loadu_epi64(mask(words.len()), words.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn store(words: &mut [u64], vector: __m512i) {
    // SAFETY: the mask keeps the access inside the slice.
    unsafe { _mm512_mask_storeu_epi64(words.as_mut_ptr().cast(), mask(words.len()), vector) }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn splat(word: u64) -> __m512i {
    _mm512_set1_epi64(word as i64)
}

#[target_feature(enable = "avx512f,avx512ifma")]
fn multiply_rows<const ROWS: usize, const NARROW: bool>(
    a: View<u64>,
    b: &[Lanes],
    tile: &mut Tile,
) {
    assert!(a.rows() == ROWS && a.cols() == b.len());
    let (origin, stride) = a.raw();
    let mut low = [[_mm512_setzero_si512(); 2]; ROWS];
    let mut high = low;
    for (k, lanes) in b.iter().enumerate() {
        let y = [load(&lanes[..WIDTH]), load(&lanes[WIDTH..])];
        for i in 0..ROWS {
            // SAFETY: the assertion keeps `i` and `k` inside the view.
            let x = splat(unsafe { origin.add(i * stride + k).read() });
            for half in 0..2 {
                low[i][half] = _mm512_madd52lo_epu64(low[i][half], x, y[half]);
                if !NARROW {
                    high[i][half] = _mm512_madd52hi_epu64(high[i][half], x, y[half]);
                }
            }
        }
    }
    for i in 0..ROWS {
        for half in 0..2 {
            store(&mut tile.low[i][half * WIDTH..], low[i][half]);
            store(&mut tile.high[i][half * WIDTH..], high[i][half]);
        }
    }
}

#[target_feature(enable = "avx512f,avx512ifma")]
fn multiply_any_rows<const NARROW: bool>(a: View<u64>, b: &[Lanes], tile: &mut Tile) {
    match a.rows() {
        1 => multiply_rows::<1, NARROW>(a, b, tile),
        2 => multiply_rows::<2, NARROW>(a, b, tile),
        3 => multiply_rows::<3, NARROW>(a, b, tile),
        4 => multiply_rows::<4, NARROW>(a, b, tile),
        5 => multiply_rows::<5, NARROW>(a, b, tile),
        _ => multiply_rows::<6, NARROW>(a, b, tile),
    }
}

#[target_feature(enable = "avx512f,avx512ifma")]
pub fn multiply_tile(a: View<u64>, b: &[Lanes], narrow: bool, tile: &mut Tile) {
    if narrow {
        multiply_any_rows::<true>(a, b, tile)
    } else {
        multiply_any_rows::<false>(a, b, tile)
    }
}

/// Shoup's product of `factor` and the low 52 bits of `x`, in `[0, 2n)`.
#[inline]
#[target_feature(enable = "avx512f,avx512ifma")]
fn shoup(x: __m512i, factor: __m512i, scaled: __m512i, n: __m512i) -> __m512i {
    let zero = _mm512_setzero_si512();
    let quotient = _mm512_madd52hi_epu64(zero, x, scaled);
    let product = _mm512_madd52lo_epu64(zero, x, factor);
    _mm512_and_si512(
        _mm512_madd52lo_epu64(product, quotient, _mm512_sub_epi64(zero, n)),
        splat(LOW_MASK),
    )
}

/// Brings `[0, n * 2^DOUBLINGS)` into `[0, n)`.
#[inline]
#[target_feature(enable = "avx512f")]
fn fold<const DOUBLINGS: u64>(mut x: __m512i, n: __m512i) -> __m512i {
    for shift in (0..DOUBLINGS).rev() {
        x = _mm512_min_epu64(x, _mm512_sub_epi64(x, _mm512_sllv_epi64(n, splat(shift))));
    }
    x
}

#[target_feature(enable = "avx512f,avx512ifma")]
pub fn reduce_tile(tile: &Tile, moduli: &TileModuli, mut c: ViewMut<u64>) {
    for first in (0..TILE_COLS).step_by(WIDTH).take(c.cols().div_ceil(WIDTH)) {
        let part = |lanes: &Lanes| load(&lanes[first..first + WIDTH]);
        let n = part(&moduli.values);
        for i in 0..c.rows() {
            let entries = &mut c.row(i)[first..];
            let low = _mm512_add_epi64(part(&tile.low[i]), load(entries));
            let middle =
                _mm512_add_epi64(part(&tile.high[i]), _mm512_srli_epi64::<SPLIT_BITS>(low));
            let top = _mm512_srli_epi64::<SPLIT_BITS>(middle);
            let term =
                |t: usize, x| shoup(x, part(&moduli.powers[t]), part(&moduli.quotients[t]), n);
            let sum =
                _mm512_add_epi64(_mm512_add_epi64(term(0, low), term(1, middle)), term(2, top));
            store(entries, fold::<3>(sum, n));
        }
    }
}

#[target_feature(enable = "avx512f,avx512ifma")]
pub fn add_multiple(target: &mut [u64], factor: u64, source: &[u64], modulus: Modulus) {
    let (n, scaled, factor) =
        (splat(modulus.value()), splat(modulus.scaled_quotient(factor, SPLIT_BITS)), splat(factor));
    let update = |entries: &mut [u64], x: &[u64]| {
        let sum = _mm512_add_epi64(load(entries), shoup(load(x), factor, scaled, n));
        store(entries, fold::<2>(sum, n));
    };
    let ((targets, target_rest), (sources, source_rest)) =
        (target.as_chunks_mut::<WIDTH>(), source.as_chunks::<WIDTH>());
    for (entries, x) in targets.iter_mut().zip(sources) {
        update(entries, x);
    }
    if !target_rest.is_empty() {
        update(target_rest, source_rest);
    }
}

#[target_feature(enable = "avx512f,avx512bw")]
pub fn multiply_pairs(a: &[[i32; 2]], b: &[WrappingLanes]) -> WrappingLanes {
    let [mut lows, mut highs] = [[_mm512_setzero_si512(); 2]; 2];
    for (x, row) in a.iter().zip(b) {
        // SAFETY (both conversions): the types have the same size, and no invalid values.
        let row = unsafe { transmute::<WrappingLanes, [__m512i; 2]>(*row) };
        for ((low, high), y) in lows.iter_mut().zip(&mut highs).zip(row) {
            *low = _mm512_add_epi32(*low, _mm512_madd_epi16(_mm512_set1_epi32(x[0]), y));
            *high = _mm512_add_epi32(*high, _mm512_madd_epi16(_mm512_set1_epi32(x[1]), y));
        }
    }
    for (low, high) in lows.iter_mut().zip(highs) {
        *low = _mm512_add_epi32(*low, _mm512_slli_epi32::<16>(high));
    }
    unsafe { transmute(lows) }
}
