//! Optimal control: the effort over time that makes a cost least.
//!
//! Each control is a broken line through evenly spaced knots. The cost is integrated by the classical Runge–Kutta
//! method, and its exact gradient comes from the adjoint equations, run backwards over the same stages.

mod descent;
mod problem;
mod sweep;

pub(crate) use descent::{Descent, descend};
pub(crate) use problem::Problem;
pub(crate) use sweep::Sweep;
