//! What a run or a scenario is called, beside others.

use rnought_api::description::Description;
use rnought_api::name::shown;
use rnought_api::scenario::{Baseline, Change, Named, Scenario, Values};

use crate::events::{change_in_brief, intervention, interventions};
use crate::number::{coordinate, significant};
use crate::{capitalised, listed};

/// Of the values in a run's label.
const MOST_NAMED: usize = 3;

/// A name for the present run, and then for each other.
pub fn run_labels(model: &Description, scenario: &Scenario) -> Vec<String> {
    let (others, differences) = (scenario.other_runs(), scenario.differences(model));
    let text =
        |(name, values): &(String, Vec<f64>), run: usize| format!("{} = {}", shown(name), significant(values[run], 4));
    let runs: Vec<&Values> = [&scenario.values].into_iter().chain(others.iter().map(|run| &run.values)).collect();
    // The place of the baseline's values, and its interventions.
    let (base, base_changes) = match scenario.compared().map(|compared| compared.choice) {
        Some(Baseline::Run(run)) => (run, &runs[run].changes[..]),
        _ => (0, &[][..]),
    };
    let intervenes = runs.iter().any(|run| run.changes != scenario.values.changes);
    let change_text = |change: &Change| {
        let brief = change_in_brief(change);
        let mut all = runs.iter().flat_map(|run| &run.changes);
        if all.any(|other| other != change && change_in_brief(other) == brief) {
            interventions(&Values { changes: vec![change.clone()], ..Values::default() })
        } else {
            brief
        }
    };
    // Each run is named after what sets it apart from the baseline, and that after all that differs.
    let label = |run: usize, values: &Values| {
        let differs = |(_, values): &&(String, Vec<f64>)| values[run] != values[base];
        let has_own_changes = intervenes && values.changes != base_changes;
        let is_as_baseline = !has_own_changes && !differences.iter().any(|difference| differs(&difference));
        let own = differences.iter().filter(|difference| is_as_baseline || differs(difference));
        let changes = values.changes.iter().filter(|_| has_own_changes || (is_as_baseline && intervenes));
        let mut parts: Vec<String> =
            own.map(|difference| text(difference, run)).chain(changes.map(change_text)).collect();
        if has_own_changes && values.changes.is_empty() {
            parts.push("no intervention".into());
        }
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
