//! The range that each parameter is sampled from.

use leptos::prelude::*;
use rnought_api::ParameterId;

use rnought_api::name::shown;
use rnought_api::number::rounded;
use rnought_api::scenario::form::Rows;
use rnought_api::scenario::{Options, keys};

use crate::state::{Control, Gesture, Workspace};
use crate::widgets::{Button, Labelled, NumberBox, grid};

/// In percent.
pub const SPREAD: f64 = 20.0;

/// The user's own, or else so far each way from the present value, within the slider's range.
pub fn range(workspace: Workspace, options: &Options, parameter: ParameterId) -> (f64, f64) {
    if let Some(&[a, b]) = options.ranges.get(&workspace.parameter_name(parameter)) {
        return (a.min(b), a.max(b));
    }
    let (value, (low, high)) = (workspace.value(Control::Parameter(parameter)), workspace.reach(parameter));
    let half = value.abs() * options.spread.unwrap_or(SPREAD) / 100.0;
    (rounded(value - half, 12).max(low), rounded(value + half, 12).min(high))
}

#[component]
pub fn Ranges() -> impl IntoView {
    let workspace = Workspace::get();
    let store = workspace.store;
    let row = move |parameter: ParameterId| {
        // As they were typed, so that either end can be changed first.
        let ends =
            store.watch(move |scenario| match scenario.options.ranges.get(&workspace.parameter_name(parameter)) {
                Some(&[a, b]) => [a, b],
                _ => range(workspace, &scenario.options, parameter).into(),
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
