//! How many samples of the parameters are drawn, and the range of each.

use leptos::prelude::*;
use rnought_api::ParameterId;

use rnought_api::name::shown;
use rnought_api::scenario::form::Rows;
use rnought_api::scenario::keys;

use super::{Button, Disclosure, Labelled, NumberBox, NumberOption, caption, grid};
use crate::state::{Gesture, SEED, SPREAD, Store, Workspace};

#[component]
pub fn Sampling() -> impl IntoView {
    let store = Store::get();
    let (spread, seed) = (store.number(keys::SPREAD, SPREAD), store.number(keys::SEED, SEED));
    let count = store.watch(|scenario| scenario.options.sample_count());
    view! {
        <div class="options">
            <NumberOption key=keys::SPREAD label="Range, ± %" value=spread />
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
    let untouched = store.watch(|scenario| scenario.options.ranges.first().is_none());
    view! {
        {grid(["Parameter", "Lowest", "Highest"], workspace.model().parameter_ids().map(row))}
        <Button class="quiet" disabled=untouched run=move || store.set_option(keys::RANGES, Rows::default())>"Reset the ranges"</Button>
    }
}
