//! How R₀ answers to a parameter.

use rnought_api::description::{Description, Quantity};
use rnought_api::name::shown;
use rnought_api::number::tidy;
use rnought_api::protocol::{Basis, Curve, Cycle, Regime, Zone};

use crate::number::significant;
use crate::seasons::basis_caption;
use crate::{in_sentence, listed};

/// Enough to tell a threshold from the one that a paper prints.
pub const THRESHOLD_DIGITS: usize = 6;

pub fn curve_summary(model: &Description, curve: &Curve) -> String {
    let name = shown(&model.parameters[curve.parameter].quantity.name);
    let (low, high) = (curve.points[0].0, curve.points[curve.points.len() - 1].0);
    let stretches = |regime: Regime| {
        let stretch = |zone: &Zone| match (
            zone.from == low,
            zone.to == high,
            [zone.from, zone.to].map(|end| significant(tidy(end, high - low), THRESHOLD_DIGITS)),
        ) {
            (.., [from, to]) if curve.is_scattered && from == to => format!("at {name} = {from}"),
            (.., [from, to]) if curve.is_scattered => format!("at the points from {name} = {from} to {to}"),
            (true, true, _) => "throughout".to_owned(),
            (true, false, [_, to]) => format!("below {name} = {to}"),
            (false, true, [from, _]) => format!("above {name} = {from}"),
            (false, false, [from, to]) => format!("from {name} = {from} to {to}"),
        };
        Some(listed(curve.zones.iter().filter(|zone| zone.regime == regime).map(stretch)))
            .filter(|text| !text.is_empty())
    };
    let cases = match curve.basis {
        Basis::Cycle(Cycle { has_campaigns: true, .. }) => "After many campaigns, a few new cases",
        _ => "A few cases",
    };
    let ending = stretches(Regime::DiesOut).map(|where_| format!("{cases} die out {where_}."));
    let sentences = [
        Some(ending.unwrap_or_else(|| format!("No value of {name} in this range was found that brings R₀ below 1."))),
        stretches(Regime::PastPole)
            .map(|where_| format!("Infection grows even with no transmission {where_}, so R₀ is undefined there.")),
        stretches(Regime::NoVerdict).map(|where_| format!("R₀ has no meaning {where_}.")),
        basis_caption(model, curve.basis),
        curve.is_scattered.then(|| format!("It exists only at single values of {name}, where the things that repeat fit into one cycle. The points are some of those.")),
        curve.other_bookkeeping.first().map(|_| {
            "The dashed curve counts infected newborns and immigrants as new infections, not against those who leave. It crosses 1 at the same values, and has no pole where arrivals outrun departures.".into()
        }),
    ];
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// For a parameter and its index. The `subject` is what the index is of.
pub fn sensitivity((quantity, index): &(Quantity, f64), subject: &str) -> String {
    let verb = if *index < 0.0 { "lowers" } else { "raises" };
    // Where the answer is steep, a change of 10% is not a small one.
    let step = if index.abs() > 1.1 { 1.0 } else { 10.0 };
    format!("{step}% more {} {verb} {subject} by about {}%.", in_sentence(quantity), significant(step * index.abs(), 2))
}
