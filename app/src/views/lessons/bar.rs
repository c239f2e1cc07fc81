//! The present step of a lesson: its question or its text, its goal, and the way on.

use leptos::prelude::*;

use rnought_api::scenario::{Lesson, Scenario, View, keys};
use rnought_words::Words;
use rnought_words::lesson::feedback;

use super::text::{GoalLine, Text};
use crate::state::{Library, Store};
use crate::widgets::{Button, explained, on_clicker};

#[component]
pub fn LessonBar() -> impl IntoView {
    let store = Store::get();
    let source = store.watch(|scenario| [scenario.options.lesson.clone(), scenario.options.steps.clone()]);
    move || {
        Some(match source.with(|_| store.now().lesson())? {
            Ok(lesson) => view! { <Steps lesson /> }.into_any(),
            Err(reason) => view! { <section class="lesson" aria-label="Lesson"><p role="alert">{reason.words()}</p><Button run=move || leave(store)>"Leave"</Button></section> }.into_any(),
        })
    }
}

fn leave(store: Store) {
    store.edit(Scenario::leave_lesson);
}

#[component]
fn Steps(lesson: Lesson) -> impl IntoView {
    let (store, library, count, title) = (Store::get(), Library::get(), lesson.steps.len(), lesson.title.clone());
    let (lesson, asking, presenting) =
        (StoredValue::new(lesson), store.option(keys::ASKING), store.option(keys::PRESENT));
    let place = store.watch(move |scenario| (scenario.options.step.unwrap_or(1.0) as usize).clamp(1, count) - 1);
    let step = Memo::new(move |_| lesson.read_value().steps[place.get()].clone());
    let go = move |to: usize, asks: bool| store.open(lesson.read_value().scenario(&store.now(), to, asks));
    // A link that names only the lesson and perhaps a step opens on that step's own scenario.
    let number = store.option(keys::STEP);
    Effect::new(move || {
        let (is_first, now) = (number.get().is_none(), store.now());
        let is_bare = now.bare() == Scenario::default() && !now.options.asking;
        let own = lesson.read_value().scenario(&now, place.get_untracked(), is_first);
        if (is_first || is_bare) && own != now && now.lesson() == Some(Ok(lesson.get_value())) {
            store.redirect(own);
        }
    });
    let answer = move |(index, (text, _)): (usize, (&str, bool))| {
        let pick = move || {
            let mut scenario = lesson.read_value().scenario(&store.now(), place.get(), false);
            scenario.options.guess = Some((index + 1) as f64);
            store.open(scenario);
        };
        let text = text.to_owned();
        view! { <Button run=pick>{text}</Button> }
    };
    let guess = store.option(keys::GUESS);
    let verdict = move || {
        Some(
            view! { <strong class="feedback">{feedback(&step.read().answers(), guess.get()? as usize - 1)?}" "</strong> },
        )
    };
    let has_answers = move || asking.get() && !step.read().answers().is_empty();
    let turn = move |direction: isize| match place.get().checked_add_signed(direction).filter(|to| *to < count) {
        _ if direction > 0 && asking.get() => go(place.get(), false),
        Some(to) => go(to, direction > 0),
        None => {}
    };
    on_clicker(turn);
    let is_last = move || place.get() + 1 == count && !asking.get();
    let next = move || match (is_last(), presenting.get() || store.now().options.embed) {
        (false, _) => turn(1),
        (true, true) => leave(store),
        (true, false) => store.open(Scenario { view: View::Lessons, ..store.now().bare() }),
    };
    view! {
        <section class="lesson" aria-label="Lesson">
            <h2><span>{title}</span><span class="note">{move || format!("step {} of {count}", place.get() + 1)}</span></h2>
            <div class="lesson-words" tabindex="0">
                <div aria-live="polite">
                    {move || match (asking.get(), step.get()) {
                        (true, step) => view! { <p><strong>"Predict. "</strong>{explained(&step.ask)}</p><div class="answers">{step.answers().into_iter().enumerate().map(answer).collect_view()}</div> }.into_any(),
                        (false, step) => view! { <p>{verdict}<Text step=step.clone() /></p><GoalLine step /> }.into_any(),
                    }}
                </div>
            </div>
            <div class="options">
                <Button disabled=move || place.get() == 0 run=move || turn(-1)>"Back"</Button>
                <button class="onward" class:primary=move || !has_answers() on:click=move |_| next()>{move || if asking.get() { "Show me" } else if is_last() { "Finish" } else { "Next" }}</button>
                <Button class="quiet extra" label="Copy these steps into your own lesson" run=move || library.copy_lesson(store, lesson.get_value())>"Copy"</Button>
                <Button class="quiet" label="Leave the lesson" run=move || leave(store)>"Leave"</Button>
            </div>
        </section>
    }
}
