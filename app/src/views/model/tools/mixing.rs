//! The second step of a split: who meets whom.

use leptos::prelude::*;
use rnought_api::error::GroupTable;
use rnought_api::protocol::Imbalance;
use rnought_words as words;

use super::form::{Form, Meeting};
use super::table_input::TableInput;
use crate::state::Workspace;

const MEETINGS: [(Meeting, &str); 4] = [
    (Meeting::Random, "At random"),
    (Meeting::Preferring, "More with their own group"),
    (Meeting::OtherOnly, "Only with the other group"),
    (Meeting::Matrix, "By a contact matrix"),
];
const DIRECTIONS: [(bool, &str); 2] = [(false, "The rows"), (true, "The columns")];
const SCALES: [(bool, &str); 2] = [(true, "Keep the model’s R₀"), (false, "Use the numbers as they are")];

#[component]
pub fn MixingChoice(form: Form, imbalance: Signal<Option<Imbalance>>) -> impl IntoView {
    let note = |text: &'static str| view! { <p class="note">{text}</p> }.into_any();
    let details = move || match form.meeting.get() {
        Meeting::Random => note("People meet each group in proportion to its size."),
        Meeting::Preferring => view! { <Preference share=form.preference /> }.into_any(),
        Meeting::OtherOnly => note("For two groups, such as women and men who infect only each other."),
        Meeting::Matrix => view! { <Matrix form imbalance /> }.into_any(),
    };
    view! {
        <section class="stack">
            <h3>"2. How do they mix?"</h3>
            {radios("How they mix", false, form.meeting, &MEETINGS)}
            {details}
        </section>
    }
}

#[component]
fn Preference(share: RwSignal<f64>) -> impl IntoView {
    let said = move || {
        format!(
            "{} of contacts are kept for one’s own group. The rest are at random.",
            words::number::percent(share.get(), 3)
        )
    };
    view! {
        <input
            type="range"
            class="split-preference"
            min="0"
            max="100"
            aria-label="Preference for one’s own group, in percent"
            prop:value=move || (100.0 * share.get()).round()
            on:input:target=move |event| share.set(event.target().value_as_number() / 100.0)
        />
        <p class="note">{said}</p>
    }
}

#[component]
fn Matrix(form: Form, imbalance: Signal<Option<Imbalance>>) -> impl IntoView {
    let model = Workspace::get().model();
    let unit = StoredValue::new(words::one_unit(&model).to_owned());
    let direction = move || {
        words::split::direction(&form.groups.read(), form.tables.answer()?.contacts.as_ref()?, form.flipped.get())
    };
    let evidence = move || {
        let imbalance = imbalance.get()?;
        let class = if imbalance.favours_reading() == Some(false) { "split-doubt" } else { "note" };
        Some(view! { <p class=class>{words::split::imbalance(imbalance)}</p> })
    };
    view! {
        <TableInput form table=GroupTable::Contacts />
        <Show when=move || !form.lacks_matrix()>
            {radios("Who makes the contacts?", true, form.flipped, &DIRECTIONS)}
            <p class="note">{direction}</p>
            {evidence}
            {radios("How many contacts?", true, form.keeps_r0, &SCALES)}
            <p class="note">{move || words::split::scale(form.keeps_r0.get(), &unit.read_value())}</p>
        </Show>
    }
}

fn radios<T: Copy + PartialEq + Send + Sync + 'static>(
    legend: &'static str,
    shows_legend: bool,
    chosen: RwSignal<T>,
    choices: &'static [(T, &'static str)],
) -> AnyView {
    let radio = move |&(value, label): &(T, &'static str)| {
        view! {
            <label class="toggle">
                <input type="radio" name=legend prop:checked=move || chosen.get() == value on:change=move |_| chosen.set(value) />
                <span>{label}</span>
            </label>
        }
    };
    view! { <fieldset class="split-radios"><legend class:unseen=!shows_legend>{legend}</legend>{choices.iter().map(radio).collect_view()}</fieldset> }.into_any()
}
