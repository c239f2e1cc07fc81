//! Bounded least squares, and what its result can and cannot say.

mod descent;
mod objective;
mod precision;

pub use descent::descend;
pub use objective::Objective;
pub use precision::appraise;
