//! The card with the run over time, and its switches.

use leptos::prelude::*;
use rnought_api::SeriesId;
use rnought_api::description::Headcount;
use rnought_api::scenario::{EFFECTIVE_R, keys};
use rnought_words::groups::set_label;

use super::adding::{AddIntervention, AddTarget, dragging};
use super::compare::VaryButton;
use crate::chart::Ink;
use crate::plots::{Charted, MisfitLine, run_chart};
use crate::state::{Stage, Workspace};
use crate::widgets::{ChartCard, Flag, Symbol, Toggle, caption};

#[component]
pub fn OverTime() -> impl IntoView {
    let workspace = Workspace::get();
    let (store, model, (chart, shown)) = (workspace.store, workspace.model(), run_chart(workspace));
    let draggable = store.watch(|scenario| scenario.values.changes.iter().any(|change| change.times()[0].is_some()));
    let remarks = Memo::new(move |_| {
        let answer = workspace.exploration.answer()?;
        Some(shown.read().remarks(&workspace.model(), answer.paths.as_ref().ok()?)).filter(|text| !text.is_empty())
    });
    let toggle = move |name: String, is_class: bool, ink: Ink, label: AnyView| {
        // Classes show unless they are listed, and the other series only if they are.
        let (key, id) = (if is_class { keys::HIDE } else { keys::SHOW }, name.clone());
        let on = store.watch(move |scenario| (key.get)(&scenario.options).contains(&id) != is_class);
        let set = move |on: bool| {
            store.edit(|scenario| {
                let listed = (key.get_mut)(&mut scenario.options);
                listed.retain(|other| *other != name);
                listed.extend((on != is_class).then(|| name.clone()));
            })
        };
        view! { <Toggle on set ink=ink.class()>{label}</Toggle> }
    };
    let charted = Charted::new(&model);
    let named = charted.all().enumerate().map(|(index, series)| {
        let label = view! { <span title=series.description.clone()><Symbol name=series.name.clone() /></span> };
        toggle(series.name.clone(), index < charted.classes.len(), Ink::Series(index), label.into_any())
    });
    // The words over the chart are about this sum.
    let has_stages = charted.classes.iter().filter(|class| class.is_infected).count() > 1 || charted.left_out > 0;
    let derived = [
        (SeriesId::ALL_INFECTED, "All infected", Ink::Danger),
        (SeriesId::NEW_INFECTIONS, "New infections", Ink::Danger),
        (EFFECTIVE_R, "R(t)", Ink::Text),
    ]
    .into_iter()
    .filter(|(name, ..)| if *name == SeriesId::ALL_INFECTED { has_stages } else { model.has_infected() });
    let toggles =
        named.chain(derived.map(|(name, label, ink)| toggle(name.into(), false, ink, label.into_any()))).collect_view();
    let compares = store.watch(|scenario| !scenario.other_runs().is_empty());
    let set_apart = move |on: bool| store.set_option(keys::APART, Some(on));
    let tools = move || {
        let has_shares = move || workspace.model().headcount != Headcount::Unknown;
        view! { <Flag key=keys::LOG label="Log scale" /> <Show when=has_shares><Flag key=keys::SHARE label="Share of population" /></Show> }
    };
    view! {
        <ChartCard title="People over time" id="over-time" chart tools drag=dragging(workspace) draggable>
            <div class="options" role="group" aria-label="Series to show">
                {toggles}
                <Show when=move || compares.get()><Toggle on=move || shown.read().apart set=set_apart>"A panel for each class, with every run"</Toggle></Show>
            </div>
            <div class="options"><GroupButtons /><VaryButton /><AddIntervention /><AddTarget /></div>
            <MisfitLine />
            {move || remarks.get().map(caption)}
        </ChartCard>
    }
}

/// One for each set that splits the classes. It opens the cards of that set, or closes them.
#[component]
fn GroupButtons() -> impl IntoView {
    let (workspace, stage) = (Workspace::get(), Stage::get());
    let (store, model, by) = (workspace.store, workspace.model(), workspace.store.option(keys::BY));
    let button = |set: usize| {
        let is_on =
            Memo::new(move |_| by.read().as_ref().and_then(|by| workspace.model().groups.set_named(by)) == Some(set));
        let press = move |_| {
            let opens = !is_on.get_untracked();
            store.set_option(keys::BY, opens.then(|| workspace.model().groups.sets[set].key().to_owned()));
            if opens {
                stage.reveal("by-group");
            }
        };
        let label = format!("By {}", set_label(&model.groups.sets[set]));
        view! { <button class="quiet" aria-pressed=move || is_on.get().to_string() on:click=press>{label}</button> }
    };
    model.groups.splitting().map(button).collect_view()
}
