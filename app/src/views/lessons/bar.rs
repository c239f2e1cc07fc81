//! The present step of a lesson: its question or its text, its goal, and the way on.

use leptos::prelude::*;
use rnought_api::error::PageError;
use rnought_api::protocol::Evaluate;
use rnought_api::scenario::{Lesson, Scenario, Step, Values, View, keys, pieces};
use rnought_words::Words;
use rnought_words::number::{percent, significant};

use crate::jobs::{Absence, Case, Loaded, Resource};
use crate::state::{Library, Store};
use crate::widgets::{Button, on_clicker};

#[component]
pub fn LessonBar() -> impl IntoView {
    let store = Store::get();
    let source = store.watch(|scenario| [scenario.options.lesson.clone(), scenario.options.steps.clone()]);
    move || {
        source.track();
        Some(match store.now().lesson()? {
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
    // A link that names only the lesson opens on its first step.
    if store.now().options.step.is_none() {
        go(0, true);
    }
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
            <div class="lesson-words" tabindex="0">
                <h2>{title}<span class="note">{move || format!(" · step {} of {count}", place.get() + 1)}</span></h2>
                <div aria-live="polite">
                    {move || match (asking.get(), step.get()) {
                        (true, step) => view! { <p><strong>"Predict. "</strong>{step.ask}</p> }.into_any(),
                        (false, step) => view! { <Text step=step.clone() /><Goal step /> }.into_any(),
                    }}
                </div>
            </div>
            <div class="options">
                <Button disabled=move || place.get() == 0 run=move || turn(-1)>"Back"</Button>
                <Button class="primary" run=next>{move || if asking.get() { "Reveal" } else if is_last() { "Finish" } else { "Next" }}</Button>
                <Button class="quiet extra" label="Copy these steps into your own lesson" run=move || library.add_steps(store, lesson.get_value().steps)>"Copy"</Button>
                <Button class="quiet" label="Leave the lesson" run=move || leave(store)>"Leave"</Button>
            </div>
        </section>
    }
}

/// Its numbers are for the step's own values, so that the sentences around them stay true.
#[component]
pub fn Text(step: Step) -> impl IntoView {
    let case = Case::from(&step.scenario());
    let asked: Vec<String> = pieces(&step.text)
        .into_iter()
        .skip(1)
        .step_by(2)
        .map(|inside| inside.trim_end_matches(['%', ' ']).into())
        .collect();
    let numbers = Resource::ask(move || (!asked.is_empty()).then(|| (case.clone(), Evaluate(asked.clone()))));
    let text = move || {
        let number = |place: usize| -> Loaded<f64> {
            Ok(numbers.result()?.get(place).cloned().ok_or(PageError::TooManyNumbers)??)
        };
        let piece = |(index, piece): (usize, &str)| match number(index / 2) {
            _ if index % 2 == 0 => piece.to_owned(),
            Err(Absence::Loading) => "…".into(),
            Ok(value) if piece.trim_end().ends_with('%') && value.is_finite() => percent(value, 2),
            Ok(value) => significant(value, 3),
            Err(Absence::Failed(error)) => format!("({})", error.words()),
        };
        pieces(&step.text).into_iter().enumerate().map(piece).collect::<String>()
    };
    view! { <p>{text}</p> }
}

#[component]
fn Goal(step: Step) -> impl IntoView {
    let (store, own, sides) = (Store::get(), step.scenario(), step.goal_sides());
    if step.goal.is_empty() {
        return None;
    }
    let is_readable = sides.is_some();
    let case = store.watch(|scenario| Case::from(scenario));
    let check = Resource::ask(move || Some((case.get(), Evaluate(sides.clone()?.into()))));
    // Where the step picks its sliders, only those may be moved.
    let keeps_rules = Memo::new(move |_| {
        let (Case { model, values }, allowed) = (case.get(), &own.options.sliders);
        let agrees = |a: &Values, b: &Values| {
            a.set.iter().all(|(name, value)| allowed.contains(name) || b.get(name) == Some(*value))
        };
        model == own.model && (allowed.is_empty() || (agrees(&values, &own.values) && agrees(&own.values, &values)))
    });
    let state = Memo::new(move |_| match check.answer().as_deref().map(Vec::as_slice) {
        _ if !is_readable => (false, "The goal cannot be read: it needs < or >, as in r0 < 1.".to_owned()),
        Some([Err(reason), _] | [_, Err(reason)]) => (false, format!("The goal cannot be checked. {}", reason.words())),
        _ if !keeps_rules.get() => {
            (false, "Not yet: other values than this step’s sliders have changed. Undo brings them back.".into())
        }
        Some([Ok(less), Ok(more)]) if less < more => (true, "✓ Goal reached.".into()),
        _ => (false, "Goal not reached yet.".into()),
    });
    Some(view! { <p class="goal" class:reached=move || state.read().0>{move || state.get().1}</p> })
}
