//! Optimal control: the effort over time that makes a cost least.
//!
//! Each control is a broken line through evenly spaced knots. The cost is integrated by a Runge–Kutta method, and its
//! exact gradient comes from the adjoint equations, run backwards over the same stages.

mod descent;
mod jump;
mod mesh;
mod method;
mod problem;
mod scope;
mod stepper;
mod sweep;
mod timeline;

pub use descent::{Descent, descend};
pub use problem::Problem;
pub use sweep::Sweep;
