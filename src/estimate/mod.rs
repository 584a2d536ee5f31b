//! What a problem is likely to cost, before any work is done on it. No result depends on this.

mod allowance;
mod engine;
mod parity;
mod survey;

pub use allowance::Allowance;
pub use engine::engine_ns;
pub use parity::many_even_factors;
pub use survey::{Survey, density};

use crate::matrix::Dense;

/// What is asked about a matrix `A`.
#[derive(Clone, Copy)]
pub enum Question<'a> {
    Hermite,
    HermiteTransform,
    Saturation,
    Kernel,
    /// Of these generators, modulo `A`.
    Relations(&'a Dense),
    Massager,
    Smith,
    SmithTransform,
    Determinant,
    /// `X A = B`, for this `B`.
    Solve(&'a Dense),
}
