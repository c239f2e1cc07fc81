//! The card with the run over time, and its switches.

use leptos::prelude::*;
use rnought_solver::internal::protocol::{ALL_INFECTED, EFFECTIVE_R, Headcount, NEW_INFECTIONS};
use rnought_solver::internal::scenario::Key;

use super::compare::VaryButton;
use super::interventions::{AddIntervention, dragging};
use super::time_chart::Shown;
use crate::chart::{Chart, Ink};
use crate::state::{Control, Stage, Workspace};
use crate::views::data::MisfitLine;
use crate::widgets::{ChartCard, Flag, Symbol, Toggle, caption};

/// The chart as it follows the sliders, and what shapes it.
pub fn run_chart(workspace: Workspace) -> (Memo<Result<Chart, String>>, Memo<Shown>) {
    let (store, played) = (workspace.store, Stage::get().played);
    let shown = store.watch(move |scenario| Shown::of(&workspace.model(), scenario));
    // Like the axes, the panels hold still during a drag.
    let groups = Memo::new(move |last: Option<&Vec<Vec<usize>>>| {
        match last.filter(|last| store.is_dragging() && !last.is_empty()) {
            Some(last) => last.clone(),
            None => workspace
                .exploration
                .answer()
                .and_then(|answer| Some(shown.read().groups(&workspace.model(), answer.paths.as_ref().ok()?)))
                .unwrap_or_default(),
        }
    });
    let until = Memo::new(move |_| workspace.value(Control::Until));
    let chart = Memo::new(move |_| {
        let (answer, others) = (workspace.exploration.result()?, workspace.other_runs());
        let others = others.iter().map(|other| other.as_ref()?.paths.as_ref().ok());
        let runs: Vec<_> = [Some(answer.paths.as_ref()?)].into_iter().chain(others).collect();
        let (chart, start) =
            (shown.read().chart(&workspace.model(), &runs, &groups.read(), until.get())?, workspace.model().span.0);
        Ok(if played.get() < 1.0 { chart.up_to(start + played.get() * (until.get() - start)) } else { chart })
    });
    (chart, shown)
}

#[component]
pub fn OverTime() -> impl IntoView {
    let workspace = Workspace::get();
    let (store, model, (chart, shown)) = (workspace.store, workspace.model(), run_chart(workspace));
    let draggable = store.watch(|scenario| !scenario.values.changes.is_empty());
    let remarks = Memo::new(move |_| {
        let answer = workspace.exploration.answer()?;
        Some(shown.read().remarks(&workspace.model(), answer.paths.as_ref().ok()?)).filter(|text| !text.is_empty())
    });
    let toggle = move |name: String, is_class: bool, ink: Ink, label: AnyView| {
        let (key, id) = (if is_class { Key::Hide } else { Key::Show }, name.clone());
        let on = store.watch(move |scenario| scenario.options.list(key).contains(&id.as_str()) != is_class);
        let set = move |on: bool| store.edit(|scenario| scenario.options.put_item(key, &name, on != is_class));
        view! { <Toggle on set ink=ink.class()>{label}</Toggle> }
    };
    let named = model.series().enumerate().map(|(index, series)| {
        let label = view! { <span title=series.description.clone()><Symbol name=series.name.clone() /></span> };
        toggle(series.name.clone(), index < model.classes.len(), Ink::Series(index), label.into_any())
    });
    // The words over the chart are about this sum.
    let has_stages = model.classes.iter().filter(|class| class.infected).count() > 1;
    let derived = [
        (ALL_INFECTED, "All infected", Ink::Danger),
        (NEW_INFECTIONS, "New infections", Ink::Danger),
        (EFFECTIVE_R, "R(t)", Ink::Text),
    ]
    .into_iter()
    .filter(|(name, ..)| if *name == ALL_INFECTED { has_stages } else { model.has_infected() });
    let toggles =
        named.chain(derived.map(|(name, label, ink)| toggle(name.into(), false, ink, label.into_any()))).collect_view();
    let compares = store.watch(|scenario| !scenario.other_runs().is_empty());
    let set_apart = move |on: bool| store.set_option(Key::Apart, if on { "1" } else { "0" });
    let tools = move || {
        let has_shares = move || workspace.model().headcount != Headcount::Unknown;
        view! { <Flag key=Key::Log label="Log scale" /> <Show when=has_shares><Flag key=Key::Share label="Share of population" /></Show> }
    };
    view! {
        <ChartCard title="People over time" id="over-time" chart tools drag=dragging(workspace) draggable>
            <div class="options" role="group" aria-label="Series to show">
                {toggles}
                <Show when=move || compares.get()><Toggle on=move || shown.read().apart set=set_apart>"A panel for each class, with every run"</Toggle></Show>
                </div>
            <div class="options"><VaryButton /><AddIntervention /></div>
            <MisfitLine />
            {move || remarks.get().map(caption)}
        </ChartCard>
    }
}
