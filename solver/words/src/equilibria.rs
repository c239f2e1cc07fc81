//! What a search for equilibria found, or why it came back empty.

use rnought_api::description::Description;
use rnought_api::error::Analysis;
use rnought_api::name::shown;
use rnought_api::protocol::{Equilibrium, Fate, Regime, Stability, SteadyStates};

use crate::{duration, listed};

/// A headline, and the likely reason. A search cannot show that there is none.
pub fn no_endemic(states: &SteadyStates, regime: Regime) -> (&'static str, &'static str) {
    let reason = match (states.fate, regime) {
        (Fate::Unbounded, _) => "In a long run the population grows without bound, so nothing comes to rest.",
        (Fate::Dwindles, _) => "In a long run the population shrinks for ever, so nothing comes to rest.",
        (_, Regime::DiesOut) => "That is usual where R₀ is below 1.",
        (_, Regime::Balanced) => "That is usual on the threshold, where a few cases neither grow nor fade.",
        (Fate::Clears, _) => {
            "In a long run the infection ends. That happens when too few people are left to infect, and no new ones arrive."
        }
        _ if states.starts == 0 => {
            "The model is too large for a search, and a long run did not come to rest. There may still be one."
        }
        _ => "The search did not close in on one, and a long run did not come to rest. There may still be one.",
    };
    ("No endemic equilibrium was found.", reason)
}

/// It follows the equilibrium's name and a colon.
pub fn stability(model: &Description, equilibrium: &Equilibrium) -> String {
    match (equilibrium.stability, equilibrium.period.map(|period| duration(model, period))) {
        (Stability::Unknown, _) => "its eigenvalues were not found, so it may be stable or not.".into(),
        (Stability::Stable, None) => "stable. A small disturbance dies away.".into(),
        (Stability::Stable, Some(period)) => {
            format!("stable. A small disturbance dies away, oscillating with a period of {period}.")
        }
        (Stability::Unstable, None) => "unstable. A small disturbance grows.".into(),
        (Stability::Unstable, Some(period)) => {
            format!("unstable. A small disturbance grows, oscillating with a period of {period}.")
        }
        (Stability::Marginal, None) => {
            "on the edge. To first order, a small disturbance neither grows nor fades.".into()
        }
        (Stability::Marginal, Some(period)) => {
            format!("on the edge. A small disturbance keeps oscillating, with a period of {period}.")
        }
    }
}

pub fn search_method(model: &Description, states: &SteadyStates) -> String {
    let counters = listed(states.counters.iter().map(|&class| shown(&model.classes[class].quantity.name)));
    let method = match states.starts {
        0 => format!(
            "Such a state was sought only where a long run settles, with the values before any intervention. A wider search and eigenvalues are for models of up to {} classes, so there may be others.",
            Analysis::Matrices.most_classes()
        ),
        starts => format!(
            "Such states were sought where a long run settles, along the branch from R₀ = 1 and from {starts} other starts, with the values before any intervention. One could be missed."
        ),
    };
    let line = match states.endemic.iter().filter(|found| found.stability == Stability::Marginal).count() {
        0..3 => "",
        _ => " Those on the edge seem to be points of a whole line of equilibria, so the start decides among them.",
    };
    format!(
        "Endemic means that infection stays.{line} {method}{}",
        if counters.is_empty() {
            String::new()
        } else {
            format!(" Nothing depends on {counters}, and nobody leaves, so it is left out.")
        },
    )
}
