//! What was made of bare equations, for the user to confirm or change.

use std::sync::Arc;

use leptos::prelude::*;
use rnought_api::error::FieldError;
use rnought_api::name::shown;
use rnought_api::protocol::{Item, Proposal, Propose, Slot, WrittenFlow};

use rnought_words as words;
use rnought_words::Words;

use super::writing::Writing;
use crate::jobs::{Absence, Resource};
use crate::widgets::{Button, Disclosure, NumberField, Toggle, UnitSelect, typeset};

/// The last proposal for the present text, and the user's changes to it.
#[derive(Clone, Copy)]
struct Form {
    proposal: Memo<Option<Arc<Proposal>>>,
    changes: RwSignal<Propose>,
}

impl Form {
    /// It changes only when that part does, so that its fields keep the focus.
    fn part<T: Default + PartialEq + Send + Sync + 'static>(
        self,
        read: impl Fn(&Proposal) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| self.proposal.read().as_deref().map(&read).unwrap_or_default())
    }
}

#[component]
pub fn ProposalPanel(writing: Writing, proposes: RwSignal<bool>) -> impl IntoView {
    let changes = RwSignal::new(Propose::default());
    let broken = Memo::new(move |_| {
        writing.checked.with(|(text, problems)| problems.iter().any(|problem| problem.is_error).then(|| text.clone()))
    });
    Effect::new(move || broken.with(|_| changes.set(Propose::default())));
    let query = Resource::ask_alone(move || Some(Propose { text: broken.get()?, ..changes.get() }));
    let fault = Memo::new(move |_| match query.result() {
        Err(Absence::Failed(error)) if broken.read().is_some() => Some(error),
        _ => None,
    });
    let proposal = Memo::new(move |last: Option<&Option<Arc<Proposal>>>| {
        broken.read().as_ref()?;
        match query.result() {
            Ok(found) => (*found).clone().map(Arc::new),
            // A field that is half typed must not take the others away.
            Err(_) => last.cloned().flatten().filter(|_| *changes.read() != Propose::default()),
        }
    });
    Effect::new(move || proposes.set(proposal.read().is_some() || fault.read().is_some()));
    let (form, has_proposal) = (Form { proposal, changes }, Memo::new(move |_| proposal.read().is_some()));
    let (doubts, left_out) = (form.part(|own| own.doubts.clone()), form.part(|own| own.left_out.clone()));
    let (equations, r0) = (form.part(|own| own.equations.clone()), form.part(words::proposed_r0));
    let accept = move || {
        query
            .current()
            .ok()
            .and_then(|found| (*found).clone())
            .into_iter()
            .for_each(|proposal| writing.typed(proposal.text))
    };
    let left_out = move || {
        let texts = left_out.get().into_iter().map(|text| format!("“{text}”")).collect::<Vec<_>>().join(", ");
        (!texts.is_empty()).then(|| view! { <p class="left-out"><strong>"Left out: "</strong>{texts}</p> })
    };
    view! {
        <Show when=move || has_proposal.get() fallback=move || fault.get().map(|reason| view! { <p class="remark" role="alert">{reason.words()}</p> })>
            <div class="stack proposal">
                <div class="head">
                    <div class="options"><h2>"Is this your model?"</h2><Button class="primary" disabled=move || query.current().is_err() run=accept>"Use this model"</Button></div>
                    {move || fault.get().map(|reason| view! { <p class="remark" role="alert">{reason.words()}</p> })}
                </div>
                <p>{r0}</p>
                <div class="stack" aria-live="polite">{move || doubts.get().iter().map(|doubt| view! { <p class="doubt">{doubt.words()}</p> }).collect_view()}</div>
                {move || typeset(&equations.read())}
                {left_out}
                <Disclosure summary="Change the equations"><Fields form legend="Equations" kind=Slot::Equation /></Disclosure>
                <Infection form />
                <Fields form legend="Starting values" kind=Slot::Start />
                <Fields form legend="Parameters and definitions" kind=Slot::Value />
                <Time form />
            </div>
        </Show>
    }
}

#[component]
fn Infection(form: Form) -> impl IntoView {
    let classes = form.part(|own| own.classes.iter().map(|class| class.0.clone()).collect::<Vec<_>>());
    let infected =
        form.part(|own| own.classes.iter().filter(|class| class.1).map(|class| class.0.clone()).collect::<Vec<_>>());
    let flows = form.part(|own| own.infections.iter().map(|flow| flow.0.clone()).collect::<Vec<_>>());
    let are_new = form.part(|own| own.infections.iter().map(|flow| flow.1).collect::<Vec<_>>());
    let class = move |name: String| {
        let (label, own) = (shown(&name), name.clone());
        let set = move |on: bool| {
            let others = infected.get().into_iter().filter(|other| *other != name);
            form.changes.write().infected = Some(others.chain(on.then(|| name.clone())).collect());
        };
        view! { <Toggle on=move || infected.read().contains(&own) set>{label}</Toggle> }
    };
    let flow = move |(index, flow): (usize, WrittenFlow)| {
        let text = words::capitalised(&format!("{}: {}", flow.ends.words(), flow.rate));
        let flip = move |_: bool| {
            form.changes.update(|changes| match changes.flipped.iter().position(|other| *other == flow) {
                Some(place) => _ = changes.flipped.remove(place),
                None => changes.flipped.push(flow.clone()),
            })
        };
        view! { <Toggle on=move || are_new.read().get(index) == Some(&true) set=flip>{text}</Toggle> }
    };
    view! {
        <fieldset class="options"><legend>"Which classes are infected?"</legend>{move || classes.get().into_iter().map(class).collect_view()}</fieldset>
        <fieldset class="ticks"><legend>"Which flows into them are new infections?"</legend>{move || flows.get().into_iter().enumerate().map(flow).collect_view()}</fieldset>
    }
}

fn name_in(slot: &Slot) -> &String {
    let (Slot::Equation(name) | Slot::Start(name) | Slot::Value(name)) = slot;
    name
}

/// A field for each item of one `kind`. It takes a number or an expression.
#[component]
fn Fields(form: Form, legend: &'static str, kind: fn(String) -> Slot) -> impl IntoView {
    let items = form.part(move |own| {
        own.items.iter().filter(|item| kind(name_in(&item.slot).clone()) == item.slot).cloned().collect::<Vec<_>>()
    });
    let field = move |Item { slot, .. }: Item| {
        let label = match &slot {
            Slot::Equation(class) => format!("d{}/dt", shown(class)),
            Slot::Start(class) => format!("{}(0)", shown(class)),
            Slot::Value(name) => shown(name),
        };
        let slot = StoredValue::new(slot);
        let item = Memo::new(move |_| items.read().iter().find(|item| item.slot == *slot.read_value()).cloned());
        let typed = move || {
            form.changes.read().edits.iter().find(|edit| edit.0 == *slot.read_value()).map(|edit| edit.1.clone())
        };
        let text = move || typed().or(item.get().map(|item| item.text)).unwrap_or_default();
        let set = move |event| {
            form.changes.update(|changes| {
                changes.edits.retain(|edit| edit.0 != *slot.read_value());
                changes.edits.push((slot.get_value(), event_target_value(&event)));
            })
        };
        let is_guess = move || item.get().is_some_and(|item| item.is_guess) && typed().is_none();
        let is_wide = item.get_untracked().is_some_and(|item| item.text.len() > 12);
        view! {
            <label class="field" class:guess=is_guess class:wide=is_wide>
                <span>{label}" ="</span>
                <input type="text" autocomplete="off" autocapitalize="off" spellcheck="false" prop:value=text on:input=set />
                <small>{move || is_guess().then_some("guess")}</small>
            </label>
        }
    };
    view! {
        <fieldset class="fields" hidden=move || items.read().is_empty()>
            <legend>{legend}</legend>
            <For each=move || items.get() key=|item| name_in(&item.slot).clone() children=field />
        </fieldset>
    }
}

#[component]
fn Time(form: Form) -> impl IntoView {
    let time = form.part(|own| own.time);
    let until = move || form.changes.read().until.or(time.get().map(|time| time.0)).unwrap_or(0.0);
    let set_until = move |until: f64| {
        form.changes.write().until = Some(Some(until).filter(|until| *until > 0.0).ok_or(FieldError::EmptySpan)?);
        Ok(())
    };
    view! {
        <fieldset class="options" hidden=move || time.read().is_none()>
            <legend>"Time"</legend>
            <UnitSelect label="Counted in" none="not stated" chosen=move || time.get().and_then(|time| time.1) set=move |unit| form.changes.write().unit = unit />
            <NumberField label="Run until" value=until set=set_until />
        </fieldset>
    }
}
