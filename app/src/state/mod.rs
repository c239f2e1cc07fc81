//! The scenario, its history, and what is computed from it for every view.

mod address;
mod store;
mod workspace;

pub use address::link_to;
pub use store::{Gesture, Store};
pub use workspace::{Control, Workspace};
