//! A step's text with its numbers, and its goal.

use leptos::prelude::*;
use rnought_api::error::PageError;
use rnought_api::protocol::Evaluate;
use rnought_api::scenario::{Step, Values, pieces};
use rnought_words::number::significant;
use rnought_words::{Words, lesson};

use crate::jobs::{Absence, Case, Loaded, Resource};
use crate::state::Store;
use crate::widgets::explained;

const NOT_A_GOAL: &str = "The goal cannot be read: it needs < or >, as in r0 < 1.";

/// What stands in a step's braces, for its own values.
fn numbers(step: Signal<Step>) -> impl Fn() -> Vec<Loaded<f64>> + Copy + Send + Sync {
    let asked = Memo::new(move |_| {
        let step = step.read();
        pieces(&step.text)
            .into_iter()
            .skip(1)
            .step_by(2)
            .map(|inside| inside.trim_end_matches(['%', ' ']).to_owned())
            .collect::<Vec<_>>()
    });
    let found = Resource::ask(move || {
        (!asked.read().is_empty()).then(|| (Case::from(&step.read().scenario()), Evaluate(asked.get())))
    });
    let number = move |place: usize| Ok(found.current()?.get(place).cloned().ok_or(PageError::TooManyNumbers)??);
    move || (0..asked.read().len()).map(number).collect()
}

/// Its numbers are for the step's own values, so that the sentences around them stay true.
#[component]
pub fn Text(#[prop(into)] step: Signal<Step>) -> impl IntoView {
    let numbers = numbers(step);
    move || {
        let numbers = numbers();
        let piece = |(index, piece): (usize, &str)| match numbers.get(index / 2).filter(|_| index % 2 == 1) {
            None => piece.to_owned(),
            Some(Err(Absence::Loading)) => "…".into(),
            Some(Ok(value)) => lesson::number(piece, *value),
            Some(Err(Absence::Failed(error))) => format!("({})", error.words()),
        };
        explained(&pieces(&step.read().text).into_iter().enumerate().map(piece).collect::<String>())
    }
}

/// For the lecturer: what would go wrong for a student.
#[component]
pub fn Checks(step: Memo<Step>) -> impl IntoView {
    let (numbers, goal) = (numbers(step.into()), Memo::new(move |_| step.read().read_goal()));
    let sides = Resource::ask(move || Some((Case::from(&step.read().scenario()), Evaluate(goal.get()?.sides.into()))));
    let of_text = move || {
        let (numbers, step) = (numbers(), step.read());
        let pieces = pieces(&step.text);
        let fault = |(inside, number): (&&str, &Loaded<f64>)| match number {
            Err(Absence::Failed(error)) => Some(format!("In {{{inside}}}: {}", error.words())),
            Ok(value) if value.is_nan() => Some(format!("{{{inside}}} has no value in this step.")),
            _ => None,
        };
        let is_open = pieces.iter().step_by(2).any(|text| text.contains(['{', '}']));
        let faults = pieces.iter().skip(1).step_by(2).zip(&numbers).filter_map(fault);
        let is_misplaced = step.ask.contains('{') || step.choices.iter().any(|choice| choice.contains('{'));
        let misplaced = "Braces are computed only in the text. In a question or an answer, write the number itself.";
        faults
            .chain(is_open.then(|| "A brace has no partner.".into()))
            .chain(is_misplaced.then(|| misplaced.into()))
            .map(remark)
            .collect_view()
    };
    let of_goal = move || {
        let text = Some(step.get().goal).filter(|text| !text.trim().is_empty())?;
        let Some(goal) = goal.get() else { return Some(remark(NOT_A_GOAL.into())) };
        Some(match sides.current().ok()?[..] {
            [Err(ref reason), _] | [_, Err(ref reason)] => {
                remark(format!("The goal cannot be checked. {}", reason.words()))
            }
            [Ok(less), Ok(more)] => {
                let now = format!("{} against {}", significant(less, 4), significant(more, 4));
                match () {
                    _ if text.contains('%') && less.max(more) > 1.0 => remark(format!("The goal compares a count with a share: {now}. For a share, use peak_prevalence or final_prevalence.")),
                    _ if goal.is_met(less, more) => remark(format!("The goal is reached before the student starts: {now}.")),
                    _ => view! { <p class="note">{format!("The goal can be checked, and is not reached at the start: {now}.")}</p> }.into_any(),
                }
            }
            _ => return None,
        })
    };
    let of_levels = move || {
        let is_used = step.with(|step| step.text.contains("endemic_") || step.goal.contains("endemic_"));
        is_used.then(|| view! { <p class="note">"An endemic level is for the values at the start, before any intervention."</p> })
    };
    view! { <div aria-live="polite">{of_text}{of_goal}{of_levels}</div> }
}

fn remark(text: String) -> AnyView {
    view! { <p class="remark">{text}</p> }.into_any()
}

#[component]
pub fn GoalLine(step: Step) -> impl IntoView {
    let (store, own, goal) = (Store::get(), step.scenario(), step.read_goal());
    if step.goal.is_empty() {
        return None;
    }
    let sides = goal.clone().map(|goal| goal.sides);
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
        _ if goal.is_none() => (false, NOT_A_GOAL.to_owned()),
        Some([Err(reason), _] | [_, Err(reason)]) => (false, format!("The goal cannot be checked. {}", reason.words())),
        _ if !keeps_rules.get() => {
            (false, "Not yet: other values than this step’s sliders have changed. Undo brings them back.".into())
        }
        Some([Ok(less), Ok(more)]) if goal.as_ref().is_some_and(|goal| goal.is_met(*less, *more)) => {
            (true, "✓ Goal reached.".into())
        }
        _ => (false, "Goal not reached yet.".into()),
    });
    Some(view! { <p class="goal" class:reached=move || state.read().0>{move || state.get().1}</p> })
}
