//! The sentences that the page and the command line share.

mod control;
mod equilibria;
mod offers;
mod phrases;
mod story;

pub use control::{objective, plan_warning};
pub use equilibria::no_endemic;
pub use offers::{offers_warning, outcome};
pub use phrases::{FROZEN_RATES, NO_SHARES, amount, duration, listed, moment, one_unit};
pub use story::Story;
