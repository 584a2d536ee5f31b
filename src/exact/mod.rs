//! Exact integer linear algebra on top of the word kernels.

mod binary_inverse;
mod border;
mod bound;
mod column_modulo;
mod content;
mod division;
mod estimate;
mod euclid;
mod fraction_free;
mod high_order;
mod lengths;
mod lifting;
mod linearized;
mod long_lifting;
mod matrix_digits;
mod minors;
mod multiplier;
mod operands;
mod pivot_step;
mod product;
mod profile;
mod radix;
mod sizes;
mod solve_integral;
mod solve_joint;
mod solve_long_integral;
mod solve_rational;
mod solve_scaled;
mod solver;
mod spectral;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod tests_of_long_entries;

pub use bound::Scaled;
pub use column_modulo::{add_multiple_modulo, add_product_modulo, product_modulo};
pub use content::content;
pub use division::{divide_exactly, modular_product_ns, reduce_columns};
pub use estimate::{determinant_ns, solve_ns};
pub use euclid::{gcd, gcd_ns, inverse, xgcd};
pub use fraction_free::{ALWAYS_EXPANDED, fraction_free_determinant};
pub use lengths::Lengths;
pub use product::{add_product, product};
pub use profile::{Profile, ProvenProfile, residues};
pub use solve_joint::JointSolution;
pub use solve_scaled::Guess;
pub use solver::{Side, Solution, Solver};
