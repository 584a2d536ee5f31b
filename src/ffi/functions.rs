//! The computing functions. Each states its shapes and names the Rust function that does the work.
//!
//! Their unsafe blocks only pass the C caller's promises on to `Call::run`.

use super::boundary::{Call, Outcome};
use super::options::hermite_options;
use super::status::hermite_status;
use super::view::{hermite_matrix, hermite_row_major};
use super::words::answered_or;
use crate::int::Int;
use crate::{Integer, Matrix, small};
use gmp_mpfr_sys::gmp::mpz_t;
use std::ptr::null_mut;

/// The header spells these `mpz_t` and `const mpz_t`.
pub(super) type OutputInteger = *mut mpz_t;
pub(super) type InputInteger = *const mpz_t;

fn is_square(view: hermite_matrix, n: usize) -> bool {
    view.shape() == (n, n)
}

fn scalar(integer: *mut mpz_t) -> hermite_matrix {
    hermite_row_major(integer, 1, 1)
}

fn basis(h: Matrix) -> Outcome<1> {
    let rank = h.rows();
    Ok(([h], rank))
}

fn row(values: &[Integer]) -> Matrix {
    Matrix(crate::matrix::Dense::from_fn(1, values.len(), |_, j| Int::from(&values[j])))
}

fn integers(row: &Matrix) -> Vec<Integer> {
    crate::api::integers(row.0.entries())
}

/// The Hermite form `h` of any matrix `a`. They have the same shape.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_hnf(
    h: hermite_matrix,
    rank: *mut usize,
    a: hermite_matrix,
    options: *const hermite_options,
) -> hermite_status {
    let shapes_fit = h.shape() == a.shape();
    let call = || Call { outputs: [h], rank, inputs: [a], shapes_fit, options };
    let compute = |[a]: [Matrix; 1], options: &_| basis(crate::api::into_hnf(a, options)?);
    unsafe { answered_or(call().run_word_hnf(), || call().run_small_or(&small::HNF, compute)) }
}

/// The Hermite basis `h` (n x n) of the relations {p : pF in L(M)}, for `m` (l x c) and `f` (n x c)
/// of any rank.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_relations(
    h: hermite_matrix,
    rank: *mut usize,
    m: hermite_matrix,
    f: hermite_matrix,
    options: *const hermite_options,
) -> hermite_status {
    let shapes_fit = is_square(h, f.rows) && m.cols == f.cols;
    let call = Call { outputs: [h], rank, inputs: [m, f], shapes_fit, options };
    unsafe {
        call.run_small_or(&small::RELATIONS, |[m, f], options| {
            basis(crate::relations(&m, &f, options)?)
        })
    }
}

/// A reduced Smith massager of a nonsingular `a` (n x n): the invariant factors `s` (1 x n), ones
/// first, and `f` (n x n), whose column j has entries in [0, s[j]). AF is zero column-modulo s, and
/// F is coprime to diag(s). Fails with HERMITE_ERROR_SINGULAR if `a` is singular.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_smith_massager(
    s: hermite_matrix,
    f: hermite_matrix,
    a: hermite_matrix,
    options: *const hermite_options,
) -> hermite_status {
    let shapes_fit = is_square(a, a.rows) && is_square(f, a.rows) && s.shape() == (1, a.rows);
    let call = Call { outputs: [s, f], rank: null_mut(), inputs: [a], shapes_fit, options };
    unsafe {
        call.run(|[a], options| {
            crate::smith_massager(&a, options).map(|massager| ([row(&massager.s), massager.f], 0))
        })
    }
}

/// The Hermite basis `h` (c x c) of L(A) + L(diag(moduli)), for `a` (l x c) and `moduli` (1 x c).
/// The sign of a modulus is ignored, and 0 adds nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_hnf_modular(
    h: hermite_matrix,
    rank: *mut usize,
    a: hermite_matrix,
    moduli: hermite_matrix,
    options: *const hermite_options,
) -> hermite_status {
    let shapes_fit = is_square(h, a.cols) && moduli.shape() == (1, a.cols);
    let call = Call { outputs: [h], rank, inputs: [a, moduli], shapes_fit, options };
    unsafe {
        call.run_small_or(&small::HNF_MODULAR, |[a, moduli], options| {
            basis(crate::hnf_modular(&a, &integers(&moduli), options)?)
        })
    }
}

/// The remainder `r` of `f` (both n x c) modulo the rows of `t` (l x c): its entries in the pivot
/// columns of `t` lie in [0, pivot). Fails with HERMITE_ERROR_NOT_HERMITE unless `t` is in Hermite
/// form, of any rank.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_remainder(
    r: hermite_matrix,
    f: hermite_matrix,
    t: hermite_matrix,
    options: *const hermite_options,
) -> hermite_status {
    let shapes_fit = r.shape() == f.shape() && f.cols == t.cols;
    let call = Call { outputs: [r], rank: null_mut(), inputs: [f, t], shapes_fit, options };
    unsafe { call.run(|[f, t], options| basis(crate::remainder(&f, &t, options)?)) }
}

/// The Hermite basis `h` (c x c) of L(AB), for `a` (l x k) and `b` (k x c). AB is not formed if it
/// would be much larger than its factors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_product(
    h: hermite_matrix,
    rank: *mut usize,
    a: hermite_matrix,
    b: hermite_matrix,
    options: *const hermite_options,
) -> hermite_status {
    let shapes_fit = is_square(h, b.cols) && a.cols == b.rows;
    let call = Call { outputs: [h], rank, inputs: [a, b], shapes_fit, options };
    unsafe { call.run(|[a, b], options| basis(crate::product(&a, &b, options)?)) }
}

/// The Hermite basis `h` (c x c) of the intersection of L(A) and L(B), for `a` (l x c) and
/// `b` (k x c).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_intersection(
    h: hermite_matrix,
    rank: *mut usize,
    a: hermite_matrix,
    b: hermite_matrix,
    options: *const hermite_options,
) -> hermite_status {
    let shapes_fit = is_square(h, a.cols) && a.cols == b.cols;
    let call = Call { outputs: [h], rank, inputs: [a, b], shapes_fit, options };
    unsafe { call.run(|[a, b], options| basis(crate::intersection(&a, &b, options)?)) }
}

/// Solves xA = scale * b modulo `moduli`, column by column, for `a` (n x c), `b` and `moduli` (1 x c).
/// Gives the least `scale` > 0 that has a solution, the solution `x` (1 x n) reduced modulo H, and the
/// Hermite basis `h` (n x n) of the homogeneous solutions. `scale` and `x` are 0 if no multiple of `b`
/// is reachable. The sign of a modulus is ignored, and 0 means equality.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_congruences(
    scale: OutputInteger,
    x: hermite_matrix,
    h: hermite_matrix,
    rank: *mut usize,
    a: hermite_matrix,
    b: hermite_matrix,
    moduli: hermite_matrix,
    options: *const hermite_options,
) -> hermite_status {
    let shapes_fit = x.shape() == (1, a.rows)
        && is_square(h, a.rows)
        && b.shape() == (1, a.cols)
        && moduli.shape() == b.shape();
    let call =
        Call { outputs: [scalar(scale), x, h], rank, inputs: [a, b, moduli], shapes_fit, options };
    unsafe {
        call.run_small_or(&small::CONGRUENCES, |[a, b, moduli], options| {
            let crate::Congruences { scale, x, h } =
                crate::congruences(&a, &integers(&b), &integers(&moduli), options)?;
            let rank = h.rows();
            Ok(([row(&[scale]), row(&x), h], rank))
        })
    }
}

/// The Hermite form `h` of `a` (both l x c), and a unimodular `u` (l x l) with UA = H.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_hnf_transform(
    h: hermite_matrix,
    u: hermite_matrix,
    rank: *mut usize,
    a: hermite_matrix,
    options: *const hermite_options,
) -> hermite_status {
    let shapes_fit = h.shape() == a.shape() && is_square(u, a.rows);
    let call = Call { outputs: [h, u], rank, inputs: [a], shapes_fit, options };
    unsafe {
        call.run_small_or(&small::HNF_TRANSFORM, |[a], options| {
            let crate::HermiteTransform { h, u } = crate::hnf_transform(&a, options)?;
            let rank = h.rows();
            Ok(([h, u], rank))
        })
    }
}

/// The Hermite basis `h` (l x l) of all integer rows p with pA = 0, for `a` (l x c).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_kernel(
    h: hermite_matrix,
    rank: *mut usize,
    a: hermite_matrix,
    options: *const hermite_options,
) -> hermite_status {
    let shapes_fit = is_square(h, a.rows);
    let call = Call { outputs: [h], rank, inputs: [a], shapes_fit, options };
    unsafe { call.run_small_or(&small::KERNEL, |[a], options| basis(crate::kernel(&a, options)?)) }
}

/// The Hermite form `h` of the integer vectors in the rational span of the rows of `a`. They have
/// the same shape.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_saturation(
    h: hermite_matrix,
    rank: *mut usize,
    a: hermite_matrix,
    options: *const hermite_options,
) -> hermite_status {
    let shapes_fit = h.shape() == a.shape();
    let call = Call { outputs: [h], rank, inputs: [a], shapes_fit, options };
    unsafe {
        call.run_small_or(&small::SATURATION, |[a], options| basis(crate::saturation(&a, options)?))
    }
}

/// The invariant factors `s` (1 x min(l, c)) of `a` (l x c), each dividing the next, zeros last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_smith(
    s: hermite_matrix,
    rank: *mut usize,
    a: hermite_matrix,
    options: *const hermite_options,
) -> hermite_status {
    let shapes_fit = s.shape() == (1, a.rows.min(a.cols));
    let call = Call { outputs: [s], rank, inputs: [a], shapes_fit, options };
    unsafe {
        call.run_small_or(&small::SMITH, |[a], options| {
            crate::smith(&a, options).map(|s| ([row(&s)], s.len()))
        })
    }
}

/// The invariant factors as in hermite_smith, and unimodular `u` (l x l) and `v` (c x c) with
/// UAV = diag(s). A `u` or `v` whose `entries` is NULL is not wanted, and its shape is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_smith_transform(
    s: hermite_matrix,
    u: hermite_matrix,
    v: hermite_matrix,
    rank: *mut usize,
    a: hermite_matrix,
    options: *const hermite_options,
) -> hermite_status {
    let [u, v] = [u, v].map(|view| Some(view).filter(|view| !view.entries.is_null()));
    let wanted = [u.is_some(), v.is_some()];
    if wanted == [false; 2] {
        return unsafe { hermite_smith(s, rank, a, options) };
    }
    let nothing = hermite_row_major(null_mut(), 0, 0);
    let shapes_fit = s.shape() == (1, a.rows.min(a.cols))
        && u.is_none_or(|u| is_square(u, a.rows))
        && v.is_none_or(|v| is_square(v, a.cols));
    let call = Call {
        outputs: [s, u.unwrap_or(nothing), v.unwrap_or(nothing)],
        rank,
        inputs: [a],
        shapes_fit,
        options,
    };
    unsafe {
        call.run_small_or(&small::SMITH_TRANSFORM, |[a], options| {
            let crate::SmithTransform { s, u, v } =
                crate::api::smith_multipliers(&a, wanted, options)?;
            Ok(([row(&s), u, v], s.len()))
        })
    }
}

/// An LLL-reduced basis `b` of L(A), zero rows last, for any `a` (both l x c), and a unimodular
/// `u` (l x l) with UA = B. It is proven to be reduced, with eta = 0.51 and the delta of the options.
/// A `u` whose `entries` is NULL is not wanted, and its shape is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_lll(
    b: hermite_matrix,
    u: hermite_matrix,
    rank: *mut usize,
    a: hermite_matrix,
    options: *const hermite_options,
) -> hermite_status {
    let shapes_fit = b.shape() == a.shape();
    if u.entries.is_null() {
        let call = Call { outputs: [b], rank, inputs: [a], shapes_fit, options };
        return unsafe { call.run(|[a], options| basis(crate::lll(&a, options)?)) };
    }
    let shapes_fit = shapes_fit && is_square(u, a.rows);
    let call = Call { outputs: [b, u], rank, inputs: [a], shapes_fit, options };
    unsafe {
        call.run(|[a], options| {
            let crate::LllTransform { b, u } = crate::lll_transform(&a, options)?;
            let rank = b.rows();
            Ok(([b, u], rank))
        })
    }
}

/// The Howell form `h` (c x c) of `a` (l x c) over Z/(modulus), zero rows last. Its entries lie in
/// [0, modulus) and its pivots divide the modulus. Fails with HERMITE_ERROR_MODULUS if modulus < 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_howell(
    h: hermite_matrix,
    rank: *mut usize,
    a: hermite_matrix,
    modulus: InputInteger,
    options: *const hermite_options,
) -> hermite_status {
    let shapes_fit = is_square(h, a.cols);
    let call =
        Call { outputs: [h], rank, inputs: [a, scalar(modulus.cast_mut())], shapes_fit, options };
    unsafe {
        call.run_small_or(&small::HOWELL, |[a, modulus], options| {
            basis(crate::howell(&a, &modulus.get(0, 0), options)?)
        })
    }
}

/// The determinant of `a` (n x n), with its sign; 1 if n is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_determinant(
    det: OutputInteger,
    a: hermite_matrix,
    options: *const hermite_options,
) -> hermite_status {
    let call = || {
        let shapes_fit = is_square(a, a.rows);
        Call { outputs: [scalar(det)], rank: null_mut(), inputs: [a], shapes_fit, options }
    };
    let compute =
        |[a]: [Matrix; 1], options: &_| Ok(([row(&[crate::determinant(&a, options)?])], 0));
    unsafe {
        answered_or(call().run_word_determinant(), || {
            answered_or(call().run_limb_determinant(), || {
                call().run_small_or(&small::DETERMINANT, compute)
            })
        })
    }
}

/// Solves XA = denominator * B with the least `denominator` > 0, for `a` (n x n) and `b` and `x`
/// (k x n). Fails with HERMITE_ERROR_SINGULAR if `a` is singular.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hermite_solve(
    x: hermite_matrix,
    denominator: OutputInteger,
    a: hermite_matrix,
    b: hermite_matrix,
    options: *const hermite_options,
) -> hermite_status {
    let shapes_fit = is_square(a, b.cols) && x.shape() == b.shape();
    let outputs = [x, scalar(denominator)];
    let call = || Call { outputs, rank: null_mut(), inputs: [a, b], shapes_fit, options };
    let compute = |[a, b]: [Matrix; 2], options: &_| {
        crate::solve(&a, &b, options)
            .map(|solution| ([solution.x, row(&[solution.denominator])], 0))
    };
    unsafe { answered_or(call().run_word_solve(), || call().run_small_or(&small::SOLVE, compute)) }
}
