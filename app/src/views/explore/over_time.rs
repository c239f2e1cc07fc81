//! The card with the run over time, and its switches.

use leptos::prelude::*;
use rnought_api::SeriesId;
use rnought_api::description::Headcount;
use rnought_api::scenario::{EFFECTIVE_R, keys};

use super::adding::{AddIntervention, AddTarget, dragging};
use super::compare::VaryButton;
use crate::chart::Ink;
use crate::plots::{MisfitLine, run_chart};
use crate::state::Workspace;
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
    let named = model.series().enumerate().map(|(index, series)| {
        let label = view! { <span title=series.description.clone()><Symbol name=series.name.clone() /></span> };
        toggle(series.name.clone(), index < model.classes.len(), Ink::Series(index), label.into_any())
    });
    // The words over the chart are about this sum.
    let has_stages = model.classes.iter().filter(|class| class.infected).count() > 1;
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
            <div class="options"><VaryButton /><AddIntervention /><AddTarget /></div>
            <MisfitLine />
            {move || remarks.get().map(caption)}
        </ChartCard>
    }
}
