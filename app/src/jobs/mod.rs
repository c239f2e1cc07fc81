//! Everything is computed on workers, so no model can freeze the page.

mod activity;
mod case;
mod pool;
mod resource;
mod writer;

pub use activity::Activity;
pub use case::{Case, ask_alone};
pub use pool::{Priority, start};
pub use resource::{Absence, Loaded, Progress, Reporter, Resource};
pub use writer::{set_writer, write};
