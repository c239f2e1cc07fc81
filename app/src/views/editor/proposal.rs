//! What was made of bare equations, for the user to confirm or change.

use leptos::prelude::*;
use rnought_api::name::shown;
use rnought_api::protocol::{Proposal, Propose, WrittenFlow};
use rnought_words as words;
use rnought_words::Words;

use super::writing::Writing;
use crate::jobs::{Absence, Resource};
use crate::widgets::{Button, NumberField, Toggle, caption};

#[component]
pub fn ProposalPanel(writing: Writing, proposes: RwSignal<bool>) -> impl IntoView {
    let changes = RwSignal::new(Propose::default());
    let broken = Memo::new(move |_| {
        writing.checked.with(|(text, problems)| problems.iter().any(|problem| problem.is_error).then(|| text.clone()))
    });
    Effect::new(move || broken.with(|_| changes.set(Propose::default())));
    let query = Resource::ask_alone(move || Some(Propose { text: broken.get()?, ..changes.get() }));
    let outcome = Memo::new(move |_| {
        broken.read().as_ref()?;
        match query.result() {
            Ok(proposal) => (*proposal).clone().map(Ok),
            Err(Absence::Failed(error)) => Some(Err(error)),
            Err(Absence::Loading) => None,
        }
    });
    Effect::new(move || proposes.set(outcome.read().is_some()));
    let proposal = Memo::new(move |_| outcome.get()?.ok());
    // The fields stay while their values change, so that they keep the focus.
    let names = move |read: fn(&Proposal) -> Vec<String>| {
        Memo::new(move |_| proposal.read().as_ref().map(read).unwrap_or_default())
    };
    let classes = names(|proposal| proposal.classes.iter().map(|class| class.0.clone()).collect());
    let infected =
        names(|proposal| proposal.classes.iter().filter(|class| class.1).map(|class| class.0.clone()).collect());
    let flows = Memo::new(move |_| {
        proposal.read().iter().flat_map(|proposal| &proposal.infections).map(|flow| flow.0.clone()).collect::<Vec<_>>()
    });
    let parameters = names(|proposal| proposal.parameters.iter().map(|parameter| parameter.0.clone()).collect());
    let class = move |name: String| {
        let (label, own) = (shown(&name), name.clone());
        let set = move |on: bool| {
            changes.update(|changes| {
                changes.infected = Some(
                    infected.get().into_iter().filter(|other| *other != name).chain(on.then(|| name.clone())).collect(),
                )
            })
        };
        view! { <Toggle on=move || infected.read().contains(&own) set>{label}</Toggle> }
    };
    let flow = move |(index, flow): (usize, WrittenFlow)| {
        let text = words::capitalised(&format!("{}: {}", flow.ends.words(), flow.rate));
        let flip = move |_: bool| {
            changes.update(|changes| match changes.flipped.iter().position(|other| *other == flow) {
                Some(place) => _ = changes.flipped.remove(place),
                None => changes.flipped.push(flow.clone()),
            })
        };
        view! { <Toggle on=move || proposal.read().as_ref().and_then(|proposal| proposal.infections.get(index)).is_some_and(|flow| flow.1) set=flip>{text}</Toggle> }
    };
    let parameter = move |(index, name): (usize, String)| {
        let (label, own) = (shown(&name), name.clone());
        let typed = move || changes.read().values.iter().find(|value| value.0 == own).map(|value| value.1);
        let value = move || typed().or_else(|| Some(proposal.read().as_ref()?.parameters.get(index)?.1)).unwrap_or(0.0);
        let set = move |value: f64| {
            changes.update(|changes| {
                changes.values.retain(|other| other.0 != name);
                changes.values.push((name.clone(), value));
            });
            Ok(())
        };
        view! { <NumberField label value set /> }
    };
    let definitions = move || {
        proposal
            .read()
            .as_ref()
            .filter(|own| !own.definitions.is_empty())
            .map(|own| caption(format!("Taken as given: {}.", own.definitions.join("; "))))
    };
    let accept = move || proposal.get().into_iter().for_each(|proposal| writing.typed(proposal.text));
    view! {
        {move || outcome.get().and_then(Result::err).map(|reason| view! { <p class="remark" role="alert">{reason.words()}</p> })}
        <Show when=move || proposal.read().is_some()>
            <div class="stack proposal">
                <div class="options"><h2>"Is this your model?"</h2><Button class="primary" disabled=query.stale run=accept>"Use this model"</Button></div>
                <fieldset class="options"><legend>"Its classes. Tick the infected ones"</legend>{move || classes.get().into_iter().map(class).collect_view()}</fieldset>
                <fieldset class="ticks"><legend>"Flows into them. Tick the new infections"</legend>{move || flows.get().into_iter().enumerate().map(flow).collect_view()}</fieldset>
                <fieldset class="options"><legend>"Its parameters. Values and starts that you did not give are placeholders"</legend>{move || parameters.get().into_iter().enumerate().map(parameter).collect_view()}</fieldset>
                {definitions}
            </div>
        </Show>
    }
}
