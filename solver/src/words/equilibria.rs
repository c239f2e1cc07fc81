//! Why a search for equilibria came back empty.

use crate::protocol::{Fate, Regime, SteadyStates};

/// A headline, and the likely reason. A search cannot show that there is none.
pub fn no_endemic(states: &SteadyStates, regime: Regime) -> (&'static str, &'static str) {
    let reason = match (states.fate, regime) {
        (Fate::Unbounded, _) => "In a long run the population grows without bound, so nothing comes to rest.",
        (Fate::Dwindles, _) => "In a long run the population shrinks for ever, so nothing comes to rest.",
        (_, Regime::DiesOut) => "That is usual where R₀ is below 1.",
        (_, Regime::Balanced) => "That is usual on the threshold, where a few cases neither grow nor fade.",
        (Fate::Clears, _) => {
            "In a long run the infection goes, as it does where nobody replaces those who can catch it."
        }
        _ => "The search did not close in on one, and a long run did not come to rest. There may still be one.",
    };
    ("No endemic equilibrium was found.", reason)
}
