//! The scenario, its history, and what is computed from it for every view.

mod address;
mod curves;
mod draws;
mod files;
mod fitted;

mod library;
mod live;
mod shelf;
mod stage;
mod store;
mod trail;
mod usual;
mod workspace;

pub use address::link_to;
pub use draws::{SEED, SPREAD};
pub use files::{Files, Wanted};
pub use fitted::{FitRequest, Fits, Fitted, Sampled};
pub use library::{Draft, Library};
pub use live::{gated, lasting};
pub use shelf::ask_to_keep;
pub use stage::{R0_CARD, Stage, present};
pub use store::{Gesture, Store};
pub use workspace::{Control, Workspace};
