//! One expression graph per model, its exact derivatives, and the tapes that evaluate it.

mod derivative;
mod graph;
mod operation;
mod tape;

pub(crate) use graph::{Graph, Id, Node};
pub(crate) use operation::{Binary, Unary};
pub(crate) use tape::{Machine, Tape, Value};
