//! How many samples of the parameters are drawn, and the range of each.

use leptos::prelude::*;
use rnought_api::ParameterId;

use rnought_api::name::shown;
use rnought_api::scenario::form::Rows;
use rnought_api::scenario::{Scenario, keys};

use super::{Button, Disclosure, JobBar, Labelled, NumberBox, NumberOption, Toggle, caption, grid};
use crate::state::{Control, Gesture, SEED, SPREAD, Store, Workspace};

#[component]
pub fn Sampling() -> impl IntoView {
    let store = Store::get();
    let (spread, seed) = (store.number(keys::SPREAD, SPREAD), store.number(keys::SEED, SEED));
    let count = store.watch(|scenario| scenario.options.sample_count());
    let workspace = Workspace::get();
    let (has_posterior, uses_posterior) =
        (store.watch(Scenario::has_posterior), Memo::new(move |_| workspace.uses_posterior()));
    let source = move || {
        let progress = workspace.posterior.get()?.progress;
        Some(view! {
            {caption("The fitted values come from the posterior in the Data tab, in place of their sliders, and keep their correlations. The other parameters stay at their sliders, unless you set a range for them.")}
            <JobBar progress />
        })
    };
    view! {
        <Show when=move || uses_posterior.get()>{source}</Show>
        <div class="options">
            <Show when=move || has_posterior.get()>
                <Toggle on=uses_posterior set=move |on: bool| store.set_option(keys::RANGED, !on)>"Use the posterior"</Toggle>
            </Show>
            <Show when=move || !uses_posterior.get()><NumberOption key=keys::SPREAD label="Range, ± %" value=spread /></Show>
            <NumberOption key=keys::SAMPLES label="Samples" value=count />
        </div>
        <Disclosure summary="Set each range"><Ranges /></Disclosure>
        <Disclosure summary="More options">{caption("The same seed gives the same samples.")}<div class="options"><NumberOption key=keys::SEED label="Seed" value=seed /></div></Disclosure>
    }
}

#[component]
fn Ranges() -> impl IntoView {
    let workspace = Workspace::get();
    let store = workspace.store;
    let row = move |parameter: ParameterId| {
        // As they were typed, so that either end can be changed first.
        let ends =
            store.watch(move |scenario| match scenario.options.ranges.get(&workspace.parameter_name(parameter)) {
                Some(&[a, b]) => [a, b],
                _ if workspace.uses_posterior() => [workspace.value(Control::Parameter(parameter)); 2],
                _ => workspace.uncertain_range(&scenario.options, parameter).into(),
            });
        let end = move |end: usize, word: &str| {
            let (name, label) = (
                workspace.parameter_name(parameter),
                format!("{word} {}", shown(&workspace.parameter_name(parameter))),
            );
            let set = move |value: f64| {
                let mut ends = ends.get_untracked();
                ends[end] = value;

                store.adjust(Gesture::Typing, "range", |scenario| scenario.options.ranges.put(&name, &ends));
                Ok(())
            };
            view! { <NumberBox label value=move || ends.get()[end] set /> }.into_any()
        };
        let quantity = workspace.model().parameters[parameter].quantity.clone();
        let swapped = move || {
            (ends.get()[0] > ends.get()[1]).then(|| view! { <p class="remark">"The lowest is above the highest, so they are used the other way round."</p> })
        };
        vec![view! { <Labelled quantity />{swapped} }.into_any(), end(0, "Lowest"), end(1, "Highest")]
    };
    let is_drawn = move |parameter: &ParameterId| {
        let sampled = workspace.sampled().ok().filter(|_| workspace.uses_posterior());
        sampled.is_some_and(|sampled| sampled.inquiry.free.contains(&workspace.parameter_name(*parameter)))
    };
    let ranged = Memo::new(move |_| {
        workspace.model().leading_parameters().into_iter().filter(|own| !is_drawn(own)).collect::<Vec<_>>()
    });
    let untouched = store.watch(|scenario| scenario.options.ranges.first().is_none());
    view! {
        {move || grid(["Parameter", "Lowest", "Highest"], ranged.get().into_iter().map(|own| untrack(|| row(own))))}
        <Button class="quiet" disabled=untouched run=move || store.set_option(keys::RANGES, Rows::default())>"Reset the ranges"</Button>
    }
}
