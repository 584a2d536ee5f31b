//! Sparse matrices, and their exact elimination down to a core for the dense algorithms.

mod accumulator;
mod blocks;
mod classes;
mod elimination;
mod filled;
mod markowitz;
mod matrix;
mod ordered;
mod peeling;
mod queue;
mod record;
mod schur;
mod triangle;

pub use accumulator::Accumulator;
pub use blocks::Block;
pub use elimination::{Elimination, Rows};
pub use matrix::{Entry, Sparse, nonzeros};
pub use record::Record;

/// A large matrix in random order is visited at addresses that depend on each other. Loops that know
/// their next items load each link of that chain this many items before the next link.
const LOOKAHEAD: usize = 6;
