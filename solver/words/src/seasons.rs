//! Seasons and campaigns: what R₀ is taken over, and what does not apply to them.

use rnought_api::description::Description;
use rnought_api::protocol::{Basis, Cycle, PeriodOffer};

use crate::number::significant;
use crate::phrases::{FROZEN_RATES, one_unit};

pub const CYCLE_MEANING: &str = "With seasons or repeated campaigns, R₀ is taken over a whole cycle. It is the number by which transmission would have to be divided for a few cases to come back to the same level after each cycle.";
pub const NO_EQUILIBRIA: &str = "With seasons or repeated campaigns the classes follow a cycle, so no equilibria are sought, and there is no bifurcation diagram. R₀ and its thresholds are taken over the whole cycle.";
pub const NO_FORMULA: &str =
    "With seasons or repeated campaigns no formula for R₀ is sought. It is computed numerically, over a whole cycle.";

/// Each is a term, and what follows it.
pub const CYCLE_STEPS: [(&str, &str); 4] = [
    ("The disease-free cycle", "with nobody infected, the classes are followed until they repeat."),
    ("F(t) and V(t)", "the new infections, and the rates of leaving the infected classes, at each time of that cycle."),
    ("One cycle", "a few cases are followed through it, and through each campaign. This gives their growth rate."),
    ("R₀", "the number by which F(t) must be divided to make that growth rate 0. No single F·V⁻¹ gives it."),
];

/// `a whole cycle of the seasons (365 days)`.
pub fn whole_cycle(model: &Description, cycle: Cycle) -> String {
    let what = match (cycle.has_seasons, cycle.has_campaigns) {
        (true, true) => "seasons and campaigns",
        (true, false) => "seasons",
        (false, _) => "campaigns",
    };
    let length = cycle.length.map(|length| match (significant(length, 5), model.unit.as_str()) {
        (one, _) if one == "1" => format!(" (1 {})", one_unit(model)),
        (length, "") => format!(" ({length} units of time)"),
        (length, unit) => format!(" ({length} {unit})"),
    });
    format!("a whole cycle of the {what}{}", length.unwrap_or_default())
}

/// For a chart or a table of R₀. Rates that never change need none.
pub fn basis_caption(model: &Description, basis: Basis) -> Option<String> {
    match basis {
        Basis::Steady => None,
        Basis::Start => Some(FROZEN_RATES.into()),
        // Its length may differ from one value to the next.
        Basis::Cycle(cycle) => {
            let limit =
                if cycle.has_campaigns { " It is for the long run, and does not tell how a run starts." } else { "" };
            Some(format!("R₀ is over {}.{limit}", whole_cycle(model, Cycle { length: None, ..cycle })))
        }
    }
}

pub fn period_offer(offer: &PeriodOffer) -> String {
    format!("The rates repeat. With the line “{}” in the model, R₀ is taken over a whole cycle.", offer.line)
}
