//! How each series is taken to scatter around the model, and whether all cases are in it.

use leptos::prelude::*;
use rnought_api::scenario::{Loss, Named, Scenario, Series};
use rnought_words::inference::assumption;

use crate::state::Workspace;
use crate::widgets::{Select, Toggle, caption};

const LOSSES: [(Loss, &str); 7] = [
    (Loss::NegativeBinomial, "counts, with extra scatter"),
    (Loss::Poisson, "counts, by chance alone"),
    (Loss::Binomial, "positives out of those tested"),
    (Loss::Plain, "plain differences"),
    (Loss::Balanced, "differences, with every series counting alike"),
    (Loss::Weighted, "differences over each point’s spread"),
    (Loss::Log, "differences of logarithms"),
];

fn change(scenario: &mut Scenario, index: usize, edit: impl FnOnce(&mut Series)) {
    let mut data = scenario.data.to_vec();
    edit(&mut data[index]);
    scenario.data = data.into();
}

/// Where all series come to have one kind of least squares, that is the scenario's own.
fn set_loss(scenario: &mut Scenario, index: usize, loss: Loss) {
    change(scenario, index, |series| series.loss = Some(loss));
    let shared = scenario.options.loss;
    if !loss.is_for_counts() && scenario.data.iter().all(|series| series.loss.unwrap_or(shared) == loss) {
        scenario.options.loss = loss;
        scenario.data = scenario.data.iter().map(|series| Series { loss: None, ..series.clone() }).collect();
    }
}

#[component]
pub fn Errors() -> impl IntoView {
    let workspace = Workspace::get();
    let store = workspace.store;
    // A row is made again only if what it offers changes.
    let rows = store.watch(move |scenario| {
        let row = |series: &Series| {
            (series.label.clone(), series.has_tested(), workspace.model().accumulates(&series.target))
        };
        scenario.data.iter().map(row).collect::<Vec<_>>()
    });
    let row = move |index: usize, (label, has_tested, is_counted): (String, bool, bool), is_alone: bool| {
        let state = store.watch(move |scenario| {
            let series = scenario.data.get(index)?;
            let loss = series.loss.unwrap_or(scenario.options.loss);
            Some((loss, series.reported.is_some(), assumption(series, loss)))
        });
        let suits = |loss: &Loss| {
            if has_tested { *loss == Loss::Binomial || !loss.is_for_counts() } else { *loss != Loss::Binomial }
        };
        let choices = LOSSES
            .iter()
            .filter(|own| suits(&own.0))
            .map(|(loss, text)| (loss.name().into(), text.to_string()))
            .collect();
        let chosen = move || state.get().map_or("", |state| state.0.name()).to_owned();
        let set = move |name: String| {
            store.edit(|scenario| set_loss(scenario, index, Loss::named(&name).unwrap_or_default()))
        };
        let is_partial = move || state.get().is_some_and(|state| state.1);
        let set_partial = move |on: bool| {
            store.edit(|scenario| change(scenario, index, |series| series.reported = on.then_some(0.5)))
        };
        view! {
            <div class="options">
                <Select label=if is_alone { "Fit as".into() } else { format!("Fit “{label}” as") } choices chosen set />
                <Show when=move || is_counted || is_partial()><Toggle on=is_partial set=set_partial>"Only some are reported: fit that share too"</Toggle></Show>
            </div>
            {move || state.get().map(|state| caption(state.2))}
        }
    };
    move || {
        let rows = rows.get();
        let is_alone = rows.len() == 1;
        rows.into_iter().enumerate().map(|(index, own)| row(index, own, is_alone)).collect_view()
    }
}
