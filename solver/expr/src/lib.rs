//! Holds an expression graph, its exact derivatives, and the evaluators: of numbers, of lanes and of ranges. It can
//! write the first two as WebAssembly.
//!
//! It must not know of epidemics. Its inputs are time, then others that vary, then parameters.

mod chain;
mod derivative;
mod evaluator;
mod graph;
mod instruction;
mod interval;
mod kernel;
mod lanes;
mod machine;
mod operation;
#[cfg(test)]
mod operator_tests;
mod ranges;
mod reverse;
mod stages;
mod tape;
mod timing;
pub mod wasm;
#[cfg(test)]
mod wasm_tests;

pub use chain::{Chain, Variable};
pub use evaluator::Evaluator;
pub use graph::{Graph, Id, Node};
pub use kernel::{Compiler, Job, Kernel};
pub use lanes::{LANES, Lanes, PAIRS, Pair, at_least, at_most};
pub use machine::{Machine, Value};
pub use operation::{Binary, Unary};
pub use stages::{END, START, Stages, Tableau};
pub use tape::Tape;
pub use timing::{TimeTerms, Timetable};
