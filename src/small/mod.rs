//! The engine for matrices so small that set-up and allocation would cost more than arithmetic.
//!
//! It is deterministic, runs on the calling thread, and works in one scratch area.
//! docs/certificates/small.md describes it and proves it.

mod arithmetic;
mod basis;
mod conditioning;
mod congruences;
mod cost;
mod direct;
mod echelon;
mod hermite;
mod independence;
pub mod insertion;
mod kernel;
pub mod laplace;
mod modular;
mod operations;
mod smith;
mod split;
mod square;
#[cfg(test)]
mod tests;
pub mod words;

pub use arithmetic::{Grid, Num, Scratch};
pub use cost::{LOW_RANK, Measured, Size};
pub use modular::MOST_TERMS;
pub use operations::*;
