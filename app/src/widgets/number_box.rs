//! A text box for a number, in any of the ways that people type one.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use rnought_api::error::FieldError;
use rnought_api::number::{exact, rounded};
use rnought_api::scenario::Scenario;
use rnought_api::typed;
use rnought_words::Words;
use rnought_words::number::coordinate;

use crate::state::Store;

#[component]
pub fn NumberBox(
    #[prop(optional, into)] name: Option<String>,
    #[prop(into)] label: String,
    #[prop(into)] value: Signal<f64>,
    /// Takes a number as it is typed, or says why it will not do.
    #[prop(into)]
    set: Callback<(f64,), Result<(), FieldError>>,
    /// Whether the value is itself a percentage, so that `30%` means 30.
    #[prop(optional)]
    in_percent: bool,
) -> impl IntoView {
    let store = Store::get();
    // What is being typed, which is left alone, and the value from before.
    let draft = RwSignal::new(None::<(String, f64)>);
    let scenario_before = StoredValue::new(Scenario::default());
    // A remark holds for as long as the value that it was made for.
    let (remark, remarked_at) = (RwSignal::new(None::<String>), StoredValue::new(f64::NAN));
    let say = move |text: Option<String>| {
        remarked_at.try_set_value(value.try_get_untracked().unwrap_or(f64::NAN));
        remark.try_set(text);
    };
    let read = move |text: &str| typed::read(if in_percent { text.trim().trim_end_matches('%') } else { text });
    let take = move |text: &str| {
        let typed = read(text).ok_or_else(|| FieldError::NotANumber(text.trim().into()))?;
        set.run((typed.value,))?;
        Ok::<_, FieldError>(
            typed.ambiguous.then(|| format!("Read as {}. For a decimal, use a point.", exact(typed.value))),
        )
    };
    let typing = move |text: String| {
        if draft.read_untracked().is_none() {
            scenario_before.set_value(store.now());
        }
        let before = draft.get_untracked().map_or(value.get_untracked(), |(_, before)| before);
        draft.set(Some((text.clone(), before)));
        say(if text.ends_with(['.', ',']) { None } else { take(&text).unwrap_or(None) });
    };
    let finish = move |keep: bool| {
        // The box also loses focus as it is removed.
        let Some((text, before)) = draft.try_get_untracked().flatten() else { return };
        let outcome = if keep && !text.trim().is_empty() { take(&text).map_err(Some) } else { Err(None) };
        say(outcome.unwrap_or_else(|reason| {
            store.take_back(scenario_before.get_value());
            if value.get_untracked() != before {
                _ = set.run((before,));
            }
            reason.map(|reason| format!("{} It is still {}.", reason.words(), coordinate(before, 6)))
        }));
        draft.set(None);
        store.release();
    };
    let key = move |event: KeyboardEvent| match event.key().as_str() {
        "Enter" => finish(true),
        "Escape" => finish(false),
        _ => {}
    };
    // A value that arrives from elsewhere, such as Back, ends the typing and outdates the remark.
    let own = move |value: f64| {
        let typed = draft.get_untracked().and_then(|(text, _)| read(&text));
        typed.is_some_and(|typed| typed.value == value)
    };

    Effect::new(move || {
        let value = value.get();
        if !own(value) && remarked_at.get_value() != value {
            draft.set(None);
            remark.set(None);
        }
    });
    view! {
        <input
            type="text"
            class="number"
            inputmode="decimal"
            autocomplete="off"
            spellcheck="false"
            name=name
            aria-label=label
            prop:value=move || draft.get().map_or_else(|| short(value.get()), |(text, _)| text)
            on:input:target=move |event| typing(event.target().value())
            on:change=move |_| finish(true)
            on:blur=move |_| finish(true)
            on:keydown=key
        />
        {move || remark.get().map(|remark| view! { <p class="remark" role="alert">{remark}</p> })}
    }
}

/// Exact where that fits the box.
fn short(value: f64) -> String {
    let fitting = [17, 6, 5, 4].map(|digits| exact(rounded(value, digits))).into_iter().find(|text| text.len() <= 9);
    fitting.unwrap_or_else(|| format!("{:e}", rounded(value, 4)))
}
