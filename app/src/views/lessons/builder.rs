//! A lecturer's own lesson, put together from scenarios.

use leptos::prelude::*;
use rnought_api::scenario::{Lesson, Step};

use rnought_words::lesson::shown_in;

use super::text::{Checks, Text};
use crate::state::{Files, Library, Store, Wanted, link_to};
use crate::widgets::{Button, CopyButton, FileButton, TextField, caption, save_text};

#[component]
pub fn Builder() -> impl IntoView {
    let (store, library, files) = (Store::get(), Library::get(), Files::get());
    let lesson = library.lesson;
    let count = Memo::new(move |_| lesson.read().steps.len());
    let save = move || {
        lesson.with(|lesson| save_text(&format!("{} lesson", lesson.title), "txt", "text/plain", &lesson.to_text()))
    };
    view! {
        <section class="paper builder">
            <h2>"Your own lesson"</h2>
            <p>"Set up a scenario in any tab, and pick “Add as a lesson step” under More. Then give each step its words here. It is kept in this browser as you type."</p>
            <Show when={move || count.get() > 0}>
                <TextField label="Title of the lesson" value=move || lesson.read().title.clone() set=move |title: String| library.edit_lesson(|lesson| lesson.title = title) />
                {caption("A number in braces is computed: {r0}, {peak_I}, {threshold_beta}, {1 - 1/r0%}. A goal compares two of them: r0 < 1.")}
                {move || (0..count.get()).map(|index| view! { <StepCard index count=count.get() /> }).collect_view()}
            </Show>
            <div class="options">
                <Show when={move || count.get() > 0}>
                    <Button class="primary" run=move || store.open(lesson.read().opening(None))>"Start it"</Button>
                    <CopyButton text=Signal::derive(move || link_to(&lesson.read().opening(None))) what="Link">"Copy its link"</CopyButton>
                    <Button run=save>"Save as a file"</Button>
                </Show>
                <FileButton take=move |file| files.picked.set(Some((file, Wanted::LessonToBuild)))>"Open a lesson file"</FileButton>
            </div>
        </section>
    }
}

#[component]
fn StepCard(index: usize, count: usize) -> impl IntoView {
    let (store, library) = (Store::get(), Library::get());
    let step = Memo::new(move |_| library.lesson.read().steps.get(index).cloned().unwrap_or_default());
    let field = move |label: &'static str, long: bool, part: fn(&mut Step) -> &mut String| {
        let set = move |text: String| library.edit_lesson(|lesson| *part(&mut lesson.steps[index]) = text);
        view! { <TextField label long value=move || part(&mut step.get()).clone() set /> }
    };
    let revise = move || {
        let mut scenario = step.read().scenario();
        scenario.options.revising = Some((index + 1) as f64);
        library.is_reordered.set(false);
        store.open(scenario);
    };
    let set_choices = move |text: String| {
        library.edit_lesson(|lesson| lesson.steps[index].choices = text.split('\n').map(String::from).collect())
    };
    let asks = Memo::new(move |_| !step.read().ask.is_empty());
    let swap = move |other: usize| {
        library.edit_lesson(|lesson| lesson.steps.swap(index, other));
        library.is_reordered.set(true);
    };
    let remove = move || {
        let remove = |lesson: &mut Lesson| _ = lesson.steps.remove(index);
        let is_blank = step.read().text.is_empty() && step.read().ask.is_empty();
        if is_blank || window().confirm_with_message("Remove this step, and its words?") == Ok(true) {
            library.edit_lesson(remove);
            library.is_reordered.set(true);
            store.toast("Step removed");
        }
    };
    view! {
        <div class="card stack" role="group" aria-label=format!("Step {}", index + 1)>
            <div class="options">
                <h3>{format!("Step {}", index + 1)}</h3>
                <Button run=revise>"Change its scenario"</Button>
                <Button class="quiet" disabled=index == 0 run=move || swap(index - 1)>"Move up"</Button>
                <Button class="quiet" disabled=index + 1 == count run=move || swap(index + 1)>"Move down"</Button>
                <Button class="quiet" run=remove>"Remove"</Button>
            </div>
            <p class="note">{move || shown_in(&step.read().scenario())}</p>
            {field("Ask for a prediction first (optional)", true, |step| &mut step.ask)}
            <Show when=move || asks.get()>
                <TextField label="Answers to pick from, one on each line. Put * before the right one" long=true value=move || step.read().choices.join("\n") set=set_choices />
                {(index == 0).then(|| caption("A first step has no step before it, so its own charts show with the question. They may give the answer away."))}
            </Show>
            {field("Text", true, |step| &mut step.text)}
            {field("Goal (optional)", false, |step| &mut step.goal)}
            <Checks step />
            <Show when=move || step.read().text.contains('{')><p class="note">"Students read: "<Text step /></p></Show>
        </div>
    }
}
