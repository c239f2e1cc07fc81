//! Optimal control: the effort over time that makes a cost least.
//!
//! Each control is a broken line through evenly spaced knots. The cost is integrated by a Runge–Kutta method, and its
//! exact gradient comes from the adjoint equations, run backwards over the same stages.

mod descent;
mod mesh;
mod method;
mod problem;
mod stepper;
mod sweep;

pub(crate) use descent::{Descent, descend};
pub(crate) use problem::Problem;
pub(crate) use sweep::Sweep;

/// The places of the running totals, which follow the classes in a state.
const INFECTIONS: usize = 0;
const EXITS: usize = 1;
const COST: usize = 2;
/// The part of the cost that would not be there with the controls at rest.
const EFFORT: usize = 3;
const TOTALS: usize = 4;
