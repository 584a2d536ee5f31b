//! Integers and matrices that live in one scratch area, and are never freed one by one.

mod division;
mod euclid;
mod gcd;
mod grid;
mod limbs;
mod number;
mod scratch;
mod sums;
#[cfg(test)]
mod tests;
mod totals;

pub use division::{Divisor, WordDivisor, word_inverse};
pub use euclid::Steps;
pub use grid::Grid;
pub use limbs::{multiply, multiply_by_limb, remainder_by_limb, take_magnitude, trimmed};
pub use number::Num;
pub use scratch::Scratch;
pub use sums::Terms;
pub use totals::total_limbs;
