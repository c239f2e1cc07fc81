//! Holds an expression graph, its exact derivatives, and the evaluators: of numbers, of lanes and of ranges.
//!
//! It must not know of epidemics. Its inputs are time, then others that vary, then parameters.

mod derivative;
mod evaluator;
mod graph;
mod interval;
mod lanes;
mod operation;
#[cfg(test)]
mod operator_tests;
mod ranges;
mod tape;
mod timing;

pub use evaluator::Evaluator;
pub use graph::{Graph, Id, Node};
pub use lanes::{LANES, Lanes, PAIRS, Pair};
pub use operation::{Binary, Unary};
pub use tape::{Machine, Tape, Value};
pub use timing::{TimeTerms, Timetable};
