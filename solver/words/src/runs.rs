//! What a run or a scenario is called, beside others.

use rnought_api::description::Description;
use rnought_api::name::shown;
use rnought_api::scenario::{Named, Scenario, Values};

use crate::events::{change_in_brief, intervention};
use crate::number::{coordinate, significant};
use crate::{capitalised, listed};

/// Of the values in a run's label.
const MOST_NAMED: usize = 3;

/// A name for the present run, and then for each other.
pub fn run_labels(model: &Description, scenario: &Scenario) -> Vec<String> {
    let (others, differences) = (scenario.other_runs(), scenario.differences(model));
    let text =
        |(name, values): &(String, Vec<f64>), run: usize| format!("{} = {}", shown(name), significant(values[run], 4));
    // Each run is named after what sets it apart from the present one, and that after all that differs.
    let label = |run: usize, values: &Values| {
        let own = differences.iter().filter(|(_, values)| run == 0 || values[run] != values[0]);
        let own: Vec<String> = own.map(|difference| text(difference, run)).collect();
        let intervenes = others.iter().any(|other| other.values.changes != scenario.values.changes);
        let mut parts: Vec<String> =
            own.into_iter().chain(values.changes.iter().filter(|_| intervenes).map(change_in_brief)).collect();
        let more = parts.split_off(parts.len().min(MOST_NAMED)).len();
        match (parts.is_empty(), more) {
            (true, _) if intervenes => "no intervention".into(),
            (true, _) => "the same values".into(),
            (_, 0) => parts.join(", "),
            _ => format!("{} and {more} more", parts.join(", ")),
        }
    };
    let present = if others.iter().all(|run| run.label.is_empty()) {
        format!("now: {}", label(0, &scenario.values))
    } else {
        "now".into()
    };
    let others = others
        .iter()
        .enumerate()
        .map(|(index, run)| if run.label.is_empty() { label(index + 1, &run.values) } else { run.label.clone() });
    [present].into_iter().chain(others).collect()
}

/// What tells a saved scenario from another of the same name.
pub fn scenario_summary(scenario: &Scenario) -> String {
    let model = scenario.model.built_in().map_or("Your own model", |model| &model.title);
    let values =
        scenario.values.set.iter().map(|(name, value)| format!("{} = {}", shown(name), significant(*value, 4)));
    let until = scenario.values.until.map(|until| format!("until {}", coordinate(until, 5)));
    let data = scenario.data.iter().map(|series| series.label.clone());
    let details = listed(values.chain(until).chain(scenario.values.changes.iter().map(intervention)).chain(data));
    let place = format!("{model}, {}", capitalised(scenario.view.name()));
    if details.is_empty() { place } else { format!("{place}: {details}") }
}
