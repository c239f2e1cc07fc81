//! The range that each parameter is sampled from.

use leptos::prelude::*;
use rnought_solver::internal::name::shown;
use rnought_solver::internal::number::rounded;
use rnought_solver::internal::scenario::{Key, Options};

use crate::state::{Control, Gesture, Workspace};
use crate::widgets::{Button, Labelled, NumberBox, grid};

/// In percent.
pub const SPREAD: f64 = 20.0;

/// The user's own, or else so far each way from the present value, within the slider's range.
pub fn range(workspace: Workspace, options: &Options, parameter: usize) -> (f64, f64) {
    if let Some(&[a, b]) = options.row(Key::Ranges, &workspace.parameter_name(parameter)).as_deref() {
        return (a.min(b), a.max(b));
    }
    let (value, (low, high)) = (workspace.value(Control::Parameter(parameter)), workspace.reach(parameter));
    let half = value.abs() * options.number(Key::Spread).unwrap_or(SPREAD) / 100.0;
    (rounded(value - half, 12).max(low), rounded(value + half, 12).min(high))
}

#[component]
pub fn Ranges() -> impl IntoView {
    let workspace = Workspace::get();
    let store = workspace.store;
    let row = move |parameter: usize| {
        let ends = store.watch(move |scenario| <[f64; 2]>::from(range(workspace, &scenario.options, parameter)));
        let end = move |end: usize, word: &str| {
            let (name, label) = (
                workspace.parameter_name(parameter),
                format!("{word} {}", shown(&workspace.parameter_name(parameter))),
            );
            let set = move |value: f64| {
                let mut ends = ends.get_untracked();
                ends[end] = value;
                if ends[0] > ends[1] {
                    return Err("The lowest value cannot be above the highest.".to_owned());
                }
                store.adjust(Gesture::Typing, "range", |scenario| scenario.options.put_row(Key::Ranges, &name, &ends));
                Ok(())
            };
            view! { <NumberBox label value=move || ends.get()[end] set /> }.into_any()
        };
        let quantity = workspace.model().parameters[parameter].quantity.clone();
        vec![view! { <Labelled quantity /> }.into_any(), end(0, "Lowest"), end(1, "Highest")]
    };
    let untouched = store.watch(|scenario| scenario.options.get(Key::Ranges).is_none());
    view! {
        {grid(["Parameter", "Lowest", "Highest"], (0..workspace.model().parameters.len()).map(row))}
        <Button class="quiet" disabled=untouched run=move || store.set_option(Key::Ranges, "")>"Reset the ranges"</Button>
    }
}
