//! Reading and writing the caller's `mpz_t`. Each function needs an initialised one.

use crate::int::Int;
use crate::small::Num;
use gmp_mpfr_sys::gmp::{self, mpz_t};
use std::hint::select_unpredictable;
use std::slice;

/// The value, if its magnitude is below `2^BITS`, for `BITS` at most 63.
#[inline(always)]
pub unsafe fn read_word<const BITS: u32>(source: *const mpz_t) -> Option<i64> {
    // SAFETY: an initialised `mpz_t` has `|size|` limbs, and none is read of a zero.
    let (size, limb) = unsafe {
        let mpz_t { size, d, .. } = *source;
        (size, select_unpredictable(size == 0, std::ptr::from_ref(&0), d.as_ptr()).read())
    };
    ((-1..=1).contains(&size) && limb >> BITS == 0).then(|| i64::from(size) * limb as i64)
}

#[inline]
pub unsafe fn read_integer(source: *const mpz_t) -> Int {
    // SAFETY: the caller's promise.
    unsafe { read_word::<62>(source).map_or_else(|| read_limbs(source), Int::from) }
}

#[inline(never)]
unsafe fn read_limbs(source: *const mpz_t) -> Int {
    // SAFETY: the caller's promise.
    let (negative, limbs) = unsafe { parts(source) };
    Int::from_limbs(negative, limbs)
}

/// The sign and the limbs, which last until the integer is changed.
#[inline(always)]
pub unsafe fn parts<'a>(source: *const mpz_t) -> (bool, &'a [u64]) {
    // SAFETY: an initialised `mpz_t` has `|size|` limbs.
    unsafe {
        let mpz_t { size, d, .. } = *source;
        (size < 0, slice::from_raw_parts(d.as_ptr(), size.unsigned_abs() as usize))
    }
}

#[inline]
pub unsafe fn write_integer(target: *mut mpz_t, value: &Int) {
    // SAFETY: the caller's promise.
    value.with_limbs(|negative, limbs| unsafe { write_limbs(target, negative, limbs) });
}

#[inline(always)]
pub unsafe fn write_number(target: *mut mpz_t, value: Num) {
    // SAFETY: the caller's promise, and a word goes only where there is room for a limb.
    unsafe {
        match value.word() {
            // No branch on the sign or on zero, which are unpredictable.
            Some(word) if (*target).alloc > 0 => {
                (*target).d.write(word.unsigned_abs());
                (*target).size = word.signum() as i32;
            }
            Some(0) => (*target).size = 0,
            _ => write_any_number(target, value),
        }
    }
}

#[inline(always)]
pub unsafe fn write_wide(target: *mut mpz_t, value: i128) {
    // SAFETY (both): the caller's promise.
    if let Some(word) = i64::try_from(value).ok().and_then(Num::of_word) {
        return unsafe { write_number(target, word) };
    }
    unsafe { write_two_limbs(target, value) }
}

#[inline(never)]
unsafe fn write_two_limbs(target: *mut mpz_t, value: i128) {
    let limbs = [value.unsigned_abs() as u64, (value.unsigned_abs() >> 64) as u64];
    // SAFETY: the caller's promise.
    unsafe { write_limbs(target, value < 0, &limbs[..1 + usize::from(limbs[1] != 0)]) }
}

#[inline(never)]
unsafe fn write_any_number(target: *mut mpz_t, value: Num) {
    // SAFETY: the caller's promise.
    unsafe { write_limbs(target, value.is_negative(), value.magnitude(&mut 0)) }
}

/// Allocates through GMP, so it runs on the calling thread only.
#[inline]
pub unsafe fn write_limbs(target: *mut mpz_t, negative: bool, limbs: &[u64]) {
    let len = limbs.len() as i32;
    // SAFETY: the target has, or is given, room for the limbs, which are normalised.
    unsafe {
        if (*target).alloc < len {
            gmp::mpz_limbs_write(target, len.into());
        }
        match *limbs {
            [] => {}
            [limb] => (*target).d.write(limb),
            [low, high] => (*target).d.cast().write([low, high]),
            _ => (*target).d.as_ptr().copy_from_nonoverlapping(limbs.as_ptr(), limbs.len()),
        }
        (*target).size = if negative { -len } else { len };
    }
}
