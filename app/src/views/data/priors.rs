//! What is believed of each fitted parameter before the data are seen.

use leptos::prelude::*;
use rnought_api::ParameterId;
use rnought_api::error::FieldError;
use rnought_api::name::shown;
use rnought_api::number::rounded;

use super::free::free;
use crate::state::{Control, Gesture, Workspace};
use crate::widgets::{NumberField, Toggle, caption};

#[component]
pub fn Priors() -> impl IntoView {
    let workspace = Workspace::get();
    let free = free(workspace);
    let rows = move || {
        let fitted: Vec<ParameterId> =
            free.read().iter().filter_map(|name| workspace.model().parameter(name)).collect();
        fitted.into_iter().map(|parameter| view! { <Row parameter /> }).collect_view()
    };
    view! {
        {caption("Without a prior, every value in a slider’s range is equally likely beforehand. If another study gives a value and a 95% interval, enter them here.")}
        {rows}
    }
}

#[component]
fn Row(parameter: ParameterId) -> impl IntoView {
    let workspace = Workspace::get();
    let (store, name) = (workspace.store, StoredValue::new(workspace.parameter_name(parameter)));
    let prior =
        store.watch(move |scenario| scenario.options.priors.get(&name.read_value()).unwrap_or_default().to_vec());
    let has_prior = Memo::new(move |_| !prior.read().is_empty());
    let set_given = move |on: bool| {
        let (value, (low, high)) =
            (rounded(workspace.value(Control::Parameter(parameter)), 3), workspace.reach(parameter));
        let half = if value == 0.0 { 0.1 * (high - low) } else { 0.2 * value.abs() };
        let numbers = [value, rounded(value - half, 3), rounded(value + half, 3)];
        store.edit(|scenario| scenario.options.priors.put(&name.read_value(), if on { &numbers } else { &[] }));
    };
    let field = move |place: usize, label: &str| {
        let set = move |number: f64| {
            let mut numbers = prior.get_untracked();
            let shift = number - numbers[place];
            numbers[place] = number;
            // A value outside the interval takes the interval along.
            if place == 0 && !(numbers[1] < number && number < numbers[2]) {
                let (old, is_positive) = (number - shift, number > 0.0 && numbers[1] > 0.0);
                numbers[1..]
                    .iter_mut()
                    .for_each(|end| *end = rounded(if is_positive { *end * number / old } else { *end + shift }, 3));
            }
            if !(numbers[1] < numbers[0] && numbers[0] < numbers[2]) {
                return Err(FieldError::PriorOutOfOrder);
            }
            store
                .adjust(Gesture::Typing, "prior", |scenario| scenario.options.priors.put(&name.read_value(), &numbers));
            Ok(())
        };
        view! { <NumberField label=label value=move || prior.read().get(place).copied().unwrap_or(0.0) set /> }
    };
    let shown = shown(&name.read_value());
    view! {
        <div class="options" role="group" aria-label=format!("Prior of {shown}")>
            <Toggle on=has_prior set=set_given>{format!("A prior for {shown}")}</Toggle>
            <Show when=move || has_prior.get()>{field(0, "about")}{field(1, "from")}{field(2, "to")}</Show>
        </div>
    }
}
