//! Hermite normal forms and bases of integer relations lattices, by the algorithm of Labahn and
//! Storjohann, "Computing bases in Hermite normal form of lattices of integer relations".
//!
//! Lattices are spanned by rows, and `L(A)` is the row lattice of `A`. A Hermite form is upper
//! echelon, with positive pivots and the entries above a pivot in `[0, pivot)`. A Hermite basis is
//! returned as its nonzero rows, so its number of rows is the rank. Every result is proven.
//!
//! Any function can fail with [`Error::Shape`], [`Error::Option`], [`Error::Memory`] or
//! [`Error::Cancelled`]. The last two travel by unwinding inside the library, so they need the
//! default `panic = "unwind"`.

#![warn(missing_docs, unsafe_op_in_unsafe_fn)]

// From the lowest layer up. Each uses only those before it.

mod error;

mod memory;

mod silence;

mod int;

mod matrix;

mod options;

mod context;

mod word;

mod exact;

mod estimate;

mod residue;

mod relations;

mod lll;

mod massager;

mod engine;

mod small;

mod sparse;

mod reductions;

mod planner;

mod lattice;

mod api;

mod ffi;

#[cfg(test)]
mod testing;

pub use api::*;
pub use error::Error;
pub use options::{Algorithm, Options};
pub use rug::Integer;
