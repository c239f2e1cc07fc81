//! One expression graph per model, its exact derivatives, and the tapes that evaluate it.

mod derivative;
mod graph;
mod interval;
mod operation;
mod tape;
mod timing;

pub(crate) use graph::{Graph, Id, Node};
use interval::Interval;
pub(crate) use operation::{Binary, Unary};
pub(crate) use tape::{Machine, Tape, Value};
pub(crate) use timing::{TimeTerms, Timetable};
