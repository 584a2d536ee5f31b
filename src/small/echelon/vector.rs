//! Vectors of eight doubles and of four, at each SIMD level.
//!
//! `WIDTH` is the number of doubles that one instruction takes: 1, 4 with AVX2, or 8 with AVX-512.
//! `vectorized` alone chooses it, given a `Simd` which proves that the CPU has the instructions.

use crate::context::{Level, Simd};
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;
use std::array::from_fn;
use std::mem::transmute;

pub const LANES: usize = 8;

/// As arrays, the compiler would take the lanes apart between instructions.
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::{__m256d as Half, __m512d as Whole};
#[cfg(not(target_arch = "x86_64"))]
type Whole = [f64; LANES];
#[cfg(not(target_arch = "x86_64"))]
type Half = [f64; 4];

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Lanes(Whole);

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Quad<const WIDTH: usize>(Half);

/// A method of both vectors: one intrinsic, or else an expression for each lane.
macro_rules! operation {
    ($(#[$note:meta])* $name:ident($first:ident $(, $other:ident)*) = $whole:ident or $half:ident or $lane:expr) => {
        impl Lanes {
            $(#[$note])*
            #[inline(always)]
            pub fn $name<const WIDTH: usize>(self $(, $other: Self)*) -> Self {
                #[cfg(target_arch = "x86_64")]
                if WIDTH == LANES {
                    // SAFETY: the CPU has the instruction.
                    return Self(unsafe { $whole(self.0 $(, $other.0)*) });
                }
                Self::of_halves([
                    self.half::<WIDTH>(0).$name($($other.half(0)),*),
                    self.half::<WIDTH>(1).$name($($other.half(1)),*),
                ])
            }
        }

        impl<const WIDTH: usize> Quad<WIDTH> {
            #[inline(always)]
            pub fn $name(self $(, $other: Self)*) -> Self {
                #[cfg(target_arch = "x86_64")]
                if WIDTH > 1 {
                    // SAFETY: the CPU has the instruction.
                    return Self(unsafe { $half(self.0 $(, $other.0)*) });
                }
                Self::of(from_fn(|lane| {
                    let $first = self.values()[lane];
                    $(let $other = $other.values()[lane];)*
                    $lane
                }))
            }
        }
    };
}

operation!(minus(a, b) = _mm512_sub_pd or _mm256_sub_pd or a - b);
operation!(times(a, b) = _mm512_mul_pd or _mm256_mul_pd or a * b);
operation! {
    /// Fused where that is one instruction.
    times_plus(a, b, c) = _mm512_fmadd_pd or _mm256_fmadd_pd
        or if cfg!(target_arch = "aarch64") { a.mul_add(b, c) } else { a * b + c }
}
operation! {
    /// `b` in the lanes where the sign bit of `mask` is set.
    replaced(a, b, mask) = blend_by_sign or _mm256_blendv_pd
        or if mask.is_sign_negative() { b } else { a }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
#[inline]
fn blend_by_sign(a: __m512d, b: __m512d, mask: __m512d) -> __m512d {
    let negative = _mm512_cmplt_epi64_mask(_mm512_castpd_si512(mask), _mm512_setzero_si512());
    _mm512_mask_blend_pd(negative, a, b)
}

// SAFETY (all conversions): both sides are the same number of doubles.
impl Lanes {
    pub const ZERO: Self = Self::all(0.0);
    pub const ONE: Self = Self::all(1.0);

    #[inline(always)]
    pub const fn of(values: [f64; LANES]) -> Self {
        unsafe { transmute(values) }
    }

    #[inline(always)]
    pub const fn all(value: f64) -> Self {
        Self::of([value; LANES])
    }

    #[inline(always)]
    pub fn values(self) -> [f64; LANES] {
        unsafe { transmute(self) }
    }

    #[inline(always)]
    fn of_halves<const WIDTH: usize>([low, high]: [Quad<WIDTH>; 2]) -> Self {
        unsafe { transmute([low.0, high.0]) }
    }

    #[inline(always)]
    pub fn half<const WIDTH: usize>(self, index: usize) -> Quad<WIDTH> {
        Quad(unsafe { transmute::<Self, [Half; 2]>(self) }[index])
    }
}

// SAFETY (both conversions): as above.
impl<const WIDTH: usize> Quad<WIDTH> {
    #[inline(always)]
    fn of(values: [f64; 4]) -> Self {
        unsafe { transmute(values) }
    }

    #[inline(always)]
    pub fn all(value: f64) -> Self {
        Self::of([value; 4])
    }

    #[inline(always)]
    pub fn values(self) -> [f64; 4] {
        unsafe { transmute(self) }
    }
}

/// Work in the lanes. `run` and all that it calls must be inlined, to be compiled for each level.
pub trait Vectorized {
    type Output;

    fn run<const WIDTH: usize>(self, simd: Simd) -> Self::Output;
}

#[inline(always)]
pub fn vectorized<V: Vectorized>(simd: Simd, work: V) -> V::Output {
    #[inline(never)]
    fn portable<V: Vectorized>(simd: Simd, work: V) -> V::Output {
        work.run::<1>(simd)
    }
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,fma,bmi2")]
    #[inline(never)]
    fn avx2<V: Vectorized>(simd: Simd, work: V) -> V::Output {
        work.run::<4>(simd)
    }
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f,bmi2")]
    #[inline(never)]
    fn avx512<V: Vectorized>(simd: Simd, work: V) -> V::Output {
        work.run::<LANES>(simd)
    }
    // SAFETY (both): `simd` proves that the CPU has the features.
    match simd.level() {
        Level::Portable => portable(simd, work),
        #[cfg(target_arch = "x86_64")]
        Level::Avx2 => unsafe { avx2(simd, work) },
        #[cfg(target_arch = "x86_64")]
        Level::Avx512 => unsafe { avx512(simd, work) },
    }
}
