//! LLL reduction. docs/short.md describes the method, and proves the certificate.
//!
//! Floating point only proposes unimodular transforms, which are applied by exact products, so the
//! lattice never changes. No basis is returned before it is proven to be reduced.

mod block;
mod certificate;
mod echelon;
mod exact_frame;
mod feeding;
mod floats;
mod gram_schmidt;
mod integral;
mod nearest_plane;
mod reduce;
mod round;
mod sweep;
#[cfg(test)]
mod tests;
mod truncation;

pub use reduce::{Reduced, reduce, reduce_with_targets, reduced_basis};
