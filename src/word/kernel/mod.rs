//! The innermost loops, one version per SIMD level. All versions give the same results.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx2_wrapping;
#[cfg(target_arch = "x86_64")]
mod avx512;
pub mod halves;
mod portable;

use super::Modulus;
use crate::context::{Level, Simd};
use crate::matrix::{View, ViewMut};
use crate::memory;

pub const TILE_ROWS: usize = 6;
pub const TILE_COLS: usize = 16;
pub const WRAPPING_COLS: usize = 32;
/// Operands of a tile product are below `2^OPERAND_BITS`.
pub const OPERAND_BITS: u32 = 51;
/// The longest inner product of a tile. Its halves could overflow a word beyond 2048.
pub const MAX_INNER: usize = 512;
/// A sum of products is held as `low + high * 2^SPLIT_BITS`.
pub const SPLIT_BITS: u32 = 52;
const LOW_MASK: u64 = (1 << SPLIT_BITS) - 1;

pub type Lanes = [u64; TILE_COLS];
pub type WrappingLanes = [i32; WRAPPING_COLS];

/// Exact sums of products. `low` is below 2^63 and `high` below 2^62.
#[derive(Default)]
#[repr(align(64))]
pub struct Tile {
    low: [Lanes; TILE_ROWS],
    high: [Lanes; TILE_ROWS],
}

impl Tile {
    #[inline]
    pub fn get(&self, i: usize, j: usize) -> u128 {
        u128::from(self.low[i][j]) + (u128::from(self.high[i][j]) << SPLIT_BITS)
    }

    #[inline]
    fn set(&mut self, i: usize, j: usize, sum: u128) {
        (self.low[i][j], self.high[i][j]) = (sum as u64 & LOW_MASK, (sum >> SPLIT_BITS) as u64);
    }
}

/// The moduli of a tile's columns, with `2^(52 t) mod n` and its scaled quotient for `t` = 0, 1, 2.
#[derive(Clone)]
pub struct TileModuli {
    scalar: [Modulus; TILE_COLS],
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    values: Lanes,
    powers: [Lanes; 3],
    quotients: [Lanes; 3],
}

impl TileModuli {
    /// The last modulus fills the remaining columns.
    pub fn new(moduli: &[Modulus]) -> Self {
        let scalar = std::array::from_fn(|j| moduli[j.min(moduli.len() - 1)]);
        let mut tile = Self {
            scalar,
            values: scalar.map(Modulus::value),
            powers: Default::default(),
            quotients: Default::default(),
        };
        for (j, modulus) in moduli.iter().enumerate() {
            let mut power = u64::from(modulus.value() > 1);
            for t in 0..3 {
                tile.powers[t][j] = power;
                (tile.quotients[t][j], power) = modulus.div_rem(u128::from(power) << SPLIT_BITS);
            }
        }
        for lanes in tile.powers.iter_mut().chain(&mut tile.quotients) {
            let last = lanes[moduli.len() - 1];
            lanes[moduli.len()..].fill(last);
        }
        tile
    }
}

/// Brings the words of a right operand into the form that this level's products read.
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub fn prepare_operand(simd: Simd, words: &mut [u64]) {
    #[cfg(target_arch = "x86_64")]
    if simd.level() == Level::Avx2 {
        // SAFETY: a `Simd` proves that the CPU has the features.
        unsafe { avx2::prepare_operand(words) }
    }
}

/// `tile = a * b` in the first `cols` columns, for at most `TILE_ROWS` rows and a prepared `b`.
/// `narrow` promises that each product is below 2^52.
#[inline]
pub fn multiply_tile(
    simd: Simd,
    a: View<u64>,
    b: &[Lanes],
    cols: usize,
    narrow: bool,
    tile: &mut Tile,
) {
    assert!(a.rows() <= TILE_ROWS && a.cols() == b.len() && b.len() <= MAX_INNER);
    debug_assert!((0..a.rows()).flat_map(|i| a.row(i)).all(|x| x >> OPERAND_BITS == 0));
    // SAFETY (both): a `Simd` proves that the CPU has the features.
    match simd.level() {
        Level::Portable => portable::multiply_tile(a, b, cols, narrow, tile),
        #[cfg(target_arch = "x86_64")]
        Level::Avx2 => unsafe { avx2::multiply_tile(a, b, cols, narrow, tile) },
        #[cfg(target_arch = "x86_64")]
        Level::Avx512 => unsafe { avx512::multiply_tile(a, b, narrow, tile) },
    }
}

/// Starts loading a tile of results, to overlap with the product that precedes its use.
#[inline]
pub fn prefetch<T>(c: View<T>) {
    for i in 0..c.rows() {
        for offset in [0, 64, 127] {
            memory::prefetch(c.row(i).as_ptr().wrapping_byte_add(offset));
        }
    }
}

/// `c = (c + tile) mod moduli`, for a reduced `c` no larger than a tile.
#[inline]
pub fn reduce_tile(simd: Simd, tile: &Tile, moduli: &TileModuli, c: ViewMut<u64>) {
    match simd.level() {
        Level::Portable => portable::reduce_tile(tile, moduli, c),
        // SAFETY (both): a `Simd` proves that the CPU has the features.
        #[cfg(target_arch = "x86_64")]
        Level::Avx2 => unsafe { avx2::reduce_tile(tile, moduli, c) },
        #[cfg(target_arch = "x86_64")]
        Level::Avx512 => unsafe { avx512::reduce_tile(tile, moduli, c) },
    }
}

/// `target = (target + factor * source) mod modulus`. The target and the factor are reduced, and
/// the source is below 2^52.
#[inline]
pub fn add_multiple(simd: Simd, target: &mut [u64], factor: u64, source: &[u64], modulus: Modulus) {
    assert_eq!(target.len(), source.len());
    match simd.level() {
        _ if factor == 0 => {}
        Level::Portable => portable::add_multiple(target, factor, source, modulus),
        // SAFETY (both): a `Simd` proves that the CPU has the features.
        #[cfg(target_arch = "x86_64")]
        Level::Avx2 => unsafe { avx2::add_multiple(target, factor, source, modulus) },
        #[cfg(target_arch = "x86_64")]
        Level::Avx512 => unsafe { avx512::add_multiple(target, factor, source, modulus) },
    }
}

/// `a * b` modulo 2^32.
#[inline]
pub fn multiply_wrapping(simd: Simd, a: &[i32], b: &[WrappingLanes]) -> WrappingLanes {
    match simd.level() {
        Level::Portable => portable::multiply_wrapping(a, b),
        // SAFETY: a `Simd` proves that the CPU has the features, and AVX-512 includes them.
        #[cfg(target_arch = "x86_64")]
        _ => unsafe { avx2_wrapping::multiply(a, b) },
    }
}

/// The same on pairs of signed 16-bit halves, whose product is their inner product. Each factor in
/// `a` is its first pair plus 2^16 times its second.
#[inline]
pub fn multiply_pairs(simd: Simd, a: &[[i32; 2]], b: &[WrappingLanes]) -> WrappingLanes {
    match simd.level() {
        Level::Portable => portable::multiply_pairs(a, b),
        // SAFETY (both): as above.
        #[cfg(target_arch = "x86_64")]
        Level::Avx2 => unsafe { avx2_wrapping::multiply_pairs(a, b) },
        #[cfg(target_arch = "x86_64")]
        Level::Avx512 => unsafe { avx512::multiply_pairs(a, b) },
    }
}
