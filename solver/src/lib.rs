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

#[doc(hidden)]
mod catalog;
#[doc(hidden)]
mod limits;
#[doc(hidden)]
mod protocol;
#[doc(hidden)]
mod scenario;
#[doc(hidden)]
mod tally;
#[doc(hidden)]
mod text;
#[doc(hidden)]
mod words;

#[cfg(feature = "numerics")]
mod analysis;
#[cfg(feature = "numerics")]
#[doc(hidden)]
mod answer;
#[cfg(feature = "numerics")]
#[doc(hidden)]
mod bench;
#[cfg(feature = "numerics")]
mod chance;
#[cfg(feature = "numerics")]
mod control;
#[cfg(feature = "numerics")]
mod diagram;
#[cfg(feature = "numerics")]
mod expr;
#[cfg(feature = "numerics")]
mod fit;
#[cfg(feature = "numerics")]
mod formats;
#[cfg(feature = "numerics")]
mod language;
#[cfg(feature = "numerics")]
mod linear;
#[cfg(feature = "numerics")]
mod model;
#[cfg(feature = "numerics")]
mod random;
#[cfg(feature = "numerics")]
mod setup;
#[cfg(feature = "numerics")]
mod simulate;
#[cfg(feature = "numerics")]
mod symbolic;
#[cfg(feature = "numerics")]
mod table;

#[cfg(feature = "numerics")]
pub use {
    analysis::R0Error,
    language::{Diagnostic, ModelError},
    model::Model,
    setup::{Setup, ValueError},
    simulate::Trajectory,
};

/// What the page, the worker and the command line share with the solver. It is not part of the
/// library's interface, and may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::text::{calendar, name, number, typed};

    pub mod catalog {
        pub use crate::catalog::*;
    }
    pub mod limits {
        pub use crate::limits::*;
    }
    pub mod protocol {
        pub use crate::protocol::*;
    }
    pub mod scenario {
        pub use crate::scenario::*;
    }

    pub mod words {
        pub use crate::words::*;
    }
    pub mod tally {
        pub use crate::tally::*;
    }
    #[cfg(feature = "numerics")]
    pub mod bench {
        pub use crate::bench::*;
    }
    #[cfg(feature = "numerics")]
    pub use crate::{
        answer::{Solve, answer_any, answer_core, ask, open, setup_with},
        language::decode,
        table::read_table,
    };
}
