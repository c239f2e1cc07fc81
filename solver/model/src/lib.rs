//! Holds the model language, its checks, algebra on a model, and a model with values.
//!
//! It must not know how a model is integrated or analysed, nor any sentence. Each module uses only those before it:
//! `syntax`, `symbolic`, `flow`, `rules`, `parts`, `language`, `drive`, `sums`, `compiled`, `setup`, `model`, `paste`.

mod by_name;
mod compiled;
mod disease_free;
mod drive;
mod flow;
pub mod folded;
mod language;
mod layout;
mod model;
mod parts;
pub mod paste;
mod population;
mod rules;
mod schedule;
mod setup;
pub mod split;
mod sums;
pub mod symbolic;
pub mod syntax;
pub mod units;
mod warn;

pub use compiled::Compiled;
pub use drive::{Drive, with_ramps};
pub use flow::Flow;
pub use language::{Wholes, has_statements, nearest, parse_expression, rewrite};
pub use layout::{Accumulator, Layout};
pub use model::Model;
pub use parts::{Class, Definition, Disease, Inputs, Parameter, Partial, Parts};
pub use rules::{Branch, Effect, Formula, Rule, Stored};
pub use schedule::Stretch;
pub use setup::Setup;
pub use sums::{Link, Sums};
