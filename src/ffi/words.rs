//! The shortest way from C: a few short numbers in, a formula, and a few out. Each function answers a
//! valid call on such input, and leaves any other untouched. Nothing here can panic.

use super::boundary::Call;
use super::integer::{parts, write_limbs, write_wide};
use super::status::{HERMITE_OK, hermite_status};
use crate::memory;
use crate::small::{laplace, words};

const MOST_LINES: usize = 4;

/// Keeps the longer way in a function of its own, so that a formula does not pay for its frame.
#[inline(always)]
pub fn answered_or(
    answered: Option<()>,
    longer_way: impl FnOnce() -> hermite_status,
) -> hermite_status {
    #[inline(never)]
    fn apart(work: impl FnOnce() -> hermite_status) -> hermite_status {
        work()
    }
    answered.map_or_else(|| apart(longer_way), |()| HERMITE_OK)
}

impl<const OUT: usize, const IN: usize> Call<OUT, IN> {
    /// The shape of the first input, if it is tiny, and the call is valid and allows a formula.
    #[inline(always)]
    unsafe fn tiny_shape(&self) -> Option<(usize, usize)> {
        let (rows, cols) = self.inputs[0].shape();
        // SAFETY: the caller's promise.
        (rows.max(cols) <= MOST_LINES && unsafe { self.allows_small() } && self.is_plainly_valid())
            .then_some((rows, cols))
    }

    /// GMP aborts if it cannot grow an output, so either each has room already, or the system has its
    /// headroom. Entry `(i, j)` of output `k` needs `limbs(k, i, j)`. For a valid call.
    #[inline(always)]
    unsafe fn can_grow(&self, limbs: impl Fn(usize, usize, usize) -> i32) -> Option<()> {
        // SAFETY: the caller's promise.
        let have_room =
            (0..OUT).all(|k| unsafe { self.outputs[k].has_room(|i, j| limbs(k, i, j)) });
        (have_room || memory::is_available(0)).then_some(())
    }
}

impl Call<1, 1> {
    /// # Safety
    /// As for `run`, in a call of `hermite_determinant`.
    #[inline(always)]
    pub unsafe fn run_word_determinant(&self) -> Option<()> {
        // SAFETY: the caller's promise, and each formula gets the order of a valid call.
        unsafe {
            match self.tiny_shape()? {
                (2, 2) => self.determinant_of_words::<2>(),
                (3, 3) => self.determinant_of_words::<3>(),
                (4, 4) => self.determinant_of_words::<4>(),
                _ => None,
            }
        }
    }

    #[inline(always)]
    unsafe fn determinant_of_words<const N: usize>(&self) -> Option<()> {
        // SAFETY: the views passed the checks, and the output is writable.
        unsafe {
            let determinant = words::determinant::<N>(&self.inputs[0].read_words()?)?;
            let bits = u128::BITS - determinant.unsigned_abs().leading_zeros();
            self.can_grow(|_, _, _| bits.div_ceil(u64::BITS) as i32)?;
            write_wide(self.outputs[0].entries, determinant);
        }
        Some(())
    }

    /// # Safety
    /// As for `run_word_determinant`.
    #[inline(always)]
    pub unsafe fn run_limb_determinant(&self) -> Option<()> {
        let ([output], [a]) = (&self.outputs, &self.inputs);
        // SAFETY (all): a formula uses the views after they passed the checks, at the order that
        // it was given. It is done with the input when it writes.
        let entry = |i: usize, j: usize| unsafe { parts(a.at(i, j)) };
        let write = |negative: bool, limbs: &[u64]| unsafe {
            self.can_grow(|_, _, _| limbs.len() as i32)?;
            write_limbs(output.entries, negative, limbs);
            Some(())
        };
        match unsafe { self.tiny_shape() }? {
            (2, 2) => laplace::determinant::<2>(entry, write),
            (3, 3) => laplace::determinant::<3>(entry, write),
            (4, 4) => laplace::determinant::<4>(entry, write),
            _ => None,
        }
    }

    /// # Safety
    /// As for `run`, in a call of `hermite_hnf`.
    #[inline(always)]
    pub unsafe fn run_word_hnf(&self) -> Option<()> {
        // SAFETY: the caller's promise, and each formula gets the shape of a valid call.
        unsafe {
            match self.tiny_shape()? {
                (2, 2) => self.hnf_of_words::<2>(),
                (2, 3) => self.hnf_of_words::<3>(),
                (2, 4) => self.hnf_of_words::<4>(),
                _ => None,
            }
        }
    }

    #[inline(always)]
    unsafe fn hnf_of_words<const COLS: usize>(&self) -> Option<()> {
        let ([h], [a]) = (&self.outputs, &self.inputs);
        // SAFETY: the views passed the checks, and the rank is NULL or writable.
        unsafe {
            let (form, rank) = words::hnf::<COLS>(&a.read_words()?)?;
            // A zero needs no limb, and an output that has only held zeros has none.
            self.can_grow(|_, i, j| i32::from(form[i][j] != 0))?;
            h.write_words(&form);
            if !self.rank.is_null() {
                self.rank.write(rank);
            }
        }
        Some(())
    }
}

impl Call<2, 2> {
    /// # Safety
    /// As for `run`, in a call of `hermite_solve`.
    #[inline(always)]
    pub unsafe fn run_word_solve(&self) -> Option<()> {
        // SAFETY: the caller's promise, and `solve_words` gets the order of a valid call.
        unsafe {
            match (self.inputs[1].rows, self.tiny_shape()?) {
                (1, (2, 2)) => self.solve_words::<2>(),
                (1, (3, 3)) => self.solve_words::<3>(),
                _ => None,
            }
        }
    }

    #[inline(always)]
    unsafe fn solve_words<const N: usize>(&self) -> Option<()> {
        let ([x, denominator], [a, b]) = (&self.outputs, &self.inputs);
        // SAFETY: the views passed the checks, with `N` columns each but the denominator.
        unsafe {
            let [b] = b.read_words::<1, N>()?;
            let (numerators, least) = words::solve(&a.read_words()?, b)?;
            self.can_grow(|output, _, j| i32::from(output == 1 || numerators[j] != 0))?;
            x.write_words(&[numerators]);
            write_wide(denominator.entries, least.into());
        }
        Some(())
    }
}
