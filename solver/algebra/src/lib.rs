//! Holds a model's analysis in symbols. A formula is kept only if it agrees with the numbers at several sets of values,
//! and a condition is said to hold only if its sign is proved.
//!
//! It must not know any sentence. `exact` is the algebra, and knows no epidemics. `system` is a model in that algebra, and
//! `writer` typesets it. Each step of the analysis is a module, and `derivation` takes them in order.

mod bifurcation;
mod closed_forms;
mod control;
mod derivation;
mod disease_free;
mod eliminate;
mod endemic;
mod exact;
mod generations;
mod global;
mod indices;
mod local;
mod positivity;
mod premises;
mod radius;
mod region;
mod samples;
mod system;
mod writer;

pub use closed_forms::closed_forms;
pub use control::optimality;
pub use derivation::{MOST_CLASSES, findings, r0_formula};
