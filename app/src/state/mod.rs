//! The scenario, its history, and what is computed from it for every view.

mod address;
mod curves;
mod files;
mod history;
mod library;
mod shelf;
mod stage;
mod store;
mod usual;
mod workspace;

pub use address::link_to;
pub use files::{Files, read_file};
pub use library::{Draft, Library};
pub use stage::{Stage, present};
pub use store::{Gesture, Store};
pub use workspace::{Control, Workspace};
