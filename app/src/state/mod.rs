//! The scenario, its history, and what is computed from it for every view.

mod address;
mod files;
mod library;
mod shelf;
mod stage;
mod store;
mod workspace;

pub use address::link_to;
pub use files::{Files, read_file};
pub use library::{Draft, Library};
pub use stage::Stage;
pub use store::{Gesture, Store};
pub use workspace::{Control, Workspace};
