//! Compartmental epidemic models from plain text: trajectories, R₀ and the thresholds that end an epidemic.
//!
//! Read a [`Model`], take a [`Setup`] of it, set values, then simulate or analyse.
//!
//! ```
//! use rnought_solver::Model;
//!
//! let model = Model::parse(
//!     "state S = 999
//!      infected I = 1
//!      state R = 0
//!      param beta = 0.3 in 0 .. 1
//!      param gamma = 0.1 in 0 .. 1
//!      S => I : beta*S*I/(S + I + R)
//!      I -> R : gamma*I",
//! )?;
//! let mut setup = model.setup();
//! setup.set("beta", 0.25)?;
//!
//! assert!((setup.r0()? - 2.5).abs() < 1e-12);
//! assert!((setup.thresholds("gamma")?[0] - 0.25).abs() < 1e-12);
//! assert_eq!(setup.simulate(101)?.column("I").map(|infected| infected[0]), Some(1.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

// This crate holds the released interface, which is small, and the command. It must not know of a browser, nor how
// anything is solved: the crates beside it do that, and may change in any release.

mod error;
mod model;
mod setup;
mod trajectory;

pub use error::{Diagnostic, ModelError, R0Error, ValueError};
pub use model::Model;
pub use setup::Setup;
pub use trajectory::Trajectory;
