//! Holds the answer to each question, and the model that was last compiled. The workers and the command are thin
//! shells around it.
//!
//! It must not know of a browser, nor any sentence.

mod analysis;
pub mod bench;
mod chance;
mod context;
mod control;
mod countable;
mod course;
mod data;
mod describe;
mod diagram;
mod diseases;
mod dispatch;
mod dragged;
mod editing;
mod equilibria;
mod events;
mod explore;
mod files;
mod first;
mod formulation;
mod groups;
mod handler;
mod ledger;
mod measure;
mod outcomes;
mod overlap;
mod papers;
mod paths;
mod remarks;
mod report;
mod sensitivity;
mod sharing;
mod split;
mod structure;
mod target;

pub use context::{Solve, SolveAlone, ask, ask_with_wholes};
pub use describe::open;
pub use dispatch::{answer_any, answer_core};
