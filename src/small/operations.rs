//! What the small engine offers. Inputs and outputs are in the order of the C interface, with
//! numbers and vectors as matrices of one row. No input may be empty.

use super::arithmetic::{Grid, Scratch};
use super::cost::{self, Size};
use super::{congruences, hermite, kernel, smith, square};
use crate::context::Context;
use crate::error::Error;
use crate::matrix::Dense;

/// The outputs, without their zero rows, and the rank that the C function reports.
pub type Answer<'a, const OUT: usize> = Result<([Grid<'a>; OUT], usize), Error>;

pub struct Operation<const OUT: usize, const IN: usize> {
    pub run: for<'a> fn(&'a Scratch<'a>, [Grid<'a>; IN]) -> Answer<'a, OUT>,
    /// The time on dense inputs with few invariant factors, in nanoseconds.
    pub estimate: fn([Size; IN]) -> f64,
}

impl<const OUT: usize, const IN: usize> Operation<OUT, IN> {
    /// Copies the inputs into a scratch area, and the outputs out of it. Returns `Error::Memory`
    /// instead of raising it, since another way may need less.
    pub fn on_dense(&self, ctx: &Context, inputs: [&Dense; IN]) -> Result<[Dense; OUT], Error> {
        let work = || {
            Scratch::with(Some(ctx), |s| {
                let (outputs, _) = (self.run)(s, inputs.map(|input| Grid::of_dense(s, input)))?;
                Ok(outputs.map(|output| output.to_dense()))
            })
        };
        Error::catch(work)
            .unwrap_or_else(|error| if error == Error::Memory { Err(error) } else { error.raise() })
    }
}

fn basis(h: Grid) -> Answer<1> {
    let rank = h.rows();
    Ok(([h], rank))
}

pub const HNF: Operation<1, 1> =
    Operation { run: |s, [a]| basis(hermite::hnf(s, &a)), estimate: |[a]| cost::hnf(a) };

pub const HNF_TRANSFORM: Operation<2, 1> = Operation {
    run: |s, [a]| {
        let (h, u) = kernel::hnf_transform(s, &a);
        let rank = h.rows();
        Ok(([h, u], rank))
    },
    estimate: |[a]| cost::hnf_transform(a),
};

pub const HNF_MODULAR: Operation<1, 2> = Operation {
    run: |s, [a, moduli]| basis(congruences::hnf_modular(s, a, &moduli)),
    estimate: |[a, moduli]| cost::hnf_modular(a, moduli),
};

pub const HOWELL: Operation<1, 2> = Operation {
    run: |s, [a, modulus]| match modulus[(0, 0)] {
        modulus if modulus.is_zero() || modulus.is_negative() => Err(Error::Modulus),
        modulus => basis(congruences::howell(s, a, modulus)),
    },
    estimate: HNF_MODULAR.estimate,
};

pub const KERNEL: Operation<1, 1> =
    Operation { run: |s, [a]| basis(kernel::kernel(s, &a)), estimate: |[a]| cost::kernel(a) };

pub const SATURATION: Operation<1, 1> = Operation {
    run: |s, [a]| basis(kernel::saturation(s, &a)),
    estimate: |[a]| cost::saturation(a),
};

pub const RELATIONS: Operation<1, 2> = Operation {
    run: |s, [m, f]| basis(kernel::relations(s, &m, &f)),
    estimate: |[m, f]| cost::relations(m, f),
};

pub const CONGRUENCES: Operation<3, 3> = Operation {
    run: |s, [a, b, moduli]| {
        let outputs = congruences::congruences(s, &a, &b, &moduli);
        let rank = outputs[2].rows();
        Ok((outputs, rank))
    },
    estimate: |[a, _, moduli]| cost::congruences(a, moduli),
};

pub const SMITH: Operation<1, 1> = Operation {
    run: |s, [a]| {
        let factors = smith::smith(s, &a);
        let rank = factors.cols();
        Ok(([factors], rank))
    },
    estimate: |[a]| cost::hnf(a.upright()),
};

pub const SMITH_TRANSFORM: Operation<3, 1> = Operation {
    run: |s, [a]| {
        let outputs = smith::smith_transform(s, &a);
        let rank = outputs[0].cols();
        Ok((outputs, rank))
    },
    estimate: |[a]| cost::hnf_transform(a.upright()),
};

/// The invariant factors above 1, and their columns of the massager.
pub const MASSAGER: Operation<2, 1> = Operation {
    run: |s, [a]| Ok((smith::massager(s, &a).ok_or(Error::Singular)?, 0)),
    estimate: SMITH_TRANSFORM.estimate,
};

pub const DETERMINANT: Operation<1, 1> = Operation {
    run: |s, [a]| Ok(([Grid::scalar(s, square::determinant(s, a))], 0)),
    estimate: |[a]| cost::echelon(a, 0),
};

pub const SOLVE: Operation<2, 2> = Operation {
    run: |s, [a, b]| {
        let (x, denominator) = square::solve(s, &a, &b).ok_or(Error::Singular)?;
        Ok(([x, Grid::scalar(s, denominator)], 0))
    },
    estimate: |[a, b]| cost::solve(a, b),
};
