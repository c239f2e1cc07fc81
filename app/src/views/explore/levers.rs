//! What each lever would have to be, on its own, to bring R₀ below 1, and what that would do to this run.

use leptos::prelude::*;
use rnought_solver::internal::name::shown;
use rnought_solver::internal::number::significant;
use rnought_solver::internal::protocol::{Foresee, Prospect, Regime};
use rnought_solver::internal::scenario::Key;
use rnought_solver::internal::words::{FROZEN_RATES, amount, offers_warning};

use crate::jobs::{Case, Job, Reporter};
use crate::state::{Control, Workspace};
use crate::widgets::{Card, Labelled, Ticks, caption};
use crate::words;

#[derive(Clone, PartialEq)]
struct Lever {
    parameter: usize,
    present: f64,
    edge: Option<f64>,
}

/// Each offer as a scenario of its own, with what comes of it.
type Prospects = Vec<(Case, Prospect)>;

#[component]
pub fn Levers() -> impl IntoView {
    let workspace = Workspace::get();
    let levers = Memo::new(move |_| {
        let lever = |parameter| {
            Some(workspace.curve(parameter)?.map(|curve| Lever {
                parameter,
                present: curve.present.0,
                edge: curve.safe_edge,
            }))
        };
        workspace.levers.get().into_iter().map(lever).collect::<Option<Result<Vec<_>, _>>>()
    });
    let offers = move || {
        let is_at_rest = !workspace.store.is_dragging() && !workspace.curves_behind.get();
        let levers = levers.get().filter(|_| is_at_rest)?.ok()?;
        Some(levers.iter().filter_map(|lever| offer(workspace, lever)).collect::<Vec<Case>>())
    };
    let prospects = Job::new(offers, async |offers: Vec<Case>, reporter: Reporter<Prospects>| {
        let mut prospects = Prospects::new();
        for case in offers {
            prospects.extend(case.ask(Foresee).await.ok().map(|prospect| (case, prospect)));
            if !reporter.advance(0.0) {
                return Ok(());
            }
        }
        reporter.show(prospects, 1.0);
        Ok(())
    });
    let regime = Memo::new(move |_| workspace.exploration.answer().map(|answer| answer.verdict.regime));
    let ended = move || regime.get() == Some(Regime::DiesOut);
    let body = move || match levers.get() {
        None => caption("Working…"),
        Some(Err(reason)) => caption(reason),
        Some(Ok(_)) if regime.get() == Some(Regime::NoVerdict) => caption("With no R₀, there is nothing to aim for."),
        Some(Ok(levers)) => table(workspace, levers, prospects, ended()).into_any(),
    };
    view! {
        <Card title=move || if ended() { "How far R₀ stays below 1" } else { "What would end it" } id="levers">
            {body}
            <Marks />
        </Card>
    }
}

fn offer(workspace: Workspace, lever: &Lever) -> Option<Case> {
    let mut case = workspace.case()?;
    case.values.put(&workspace.parameter_name(lever.parameter), Some(lever.edge?));
    Some(case)
}

/// For a model whose text names no levers.
#[component]
fn Marks() -> impl IntoView {
    let workspace = Workspace::get();
    let model = workspace.model();
    let names =
        model.parameters.iter().filter(|parameter| parameter.moves_r0).map(|parameter| &parameter.quantity.name);
    let choices: Vec<(String, String)> = names.map(|name| (name.clone(), shown(name))).collect();
    let chosen =
        move || workspace.levers.get().into_iter().map(|lever| workspace.parameter_name(lever)).collect::<Vec<_>>();
    (model.levers.is_empty() && !choices.is_empty()).then(|| {
        view! { <Ticks key=Key::Levers legend="Tick the levers: what people can change in real life" choices chosen=Signal::derive(chosen) /> }
    })
}

fn table(workspace: Workspace, levers: Vec<Lever>, prospects: Job<Prospects>, ended: bool) -> impl IntoView {
    let model = workspace.model();
    let name = move |lever: &Lever| shown(&workspace.parameter_name(lever.parameter));
    let prospect = move |lever: &Lever| {
        let (offer, known) = (offer(workspace, lever)?, prospects.result().ok()?);
        known.iter().find(|(case, _)| *case == offer).map(|(_, prospect)| prospect.clone())
    };
    let row = |lever: &Lever| {
        let (edge, control, own) = (lever.edge?, Control::Parameter(lever.parameter), lever.clone());
        let text = significant(edge, 11);
        let label = format!("Set {} to {text}", name(lever));
        let (quantity, title) = (model.parameters[lever.parameter].quantity.clone(), label.clone());
        let left = move || match prospect(&own).map(|prospect| prospect.course) {
            Some(Some(course)) => amount(course.end.infected, course.start.population),
            Some(None) => "not known".into(),
            None => "…".into(),
        };
        Some(view! {
            <tr>
                <th scope="row"><Labelled quantity /></th>
                <td>{significant(lever.present, 4)}</td>
                <td><button class="apply" aria-label=label title=title on:click=move |_| workspace.set(control, Some(edge))>{text}</button></td>
                <td>{words::change(lever.present, edge)}</td>
                <td>{left}</td>
            </tr>
        })
    };
    let rows: Vec<_> = levers.iter().filter_map(row).collect();
    let others = words::listed(levers.iter().filter(|lever| lever.edge.is_none()).map(name));
    let advice = match (ended, rows.is_empty(), others.is_empty()) {
        _ if levers.is_empty() => "No parameter is marked as a lever.".to_owned(),
        (true, _, true) => "R₀ stays below 1 up to these values.".to_owned(),
        (true, _, false) => format!("No value of {others} was found that takes R₀ above 1 on its own."),
        (false, true, _) => format!("No value of {others} was found that brings R₀ below 1 on its own."),
        (false, false, true) => {
            "Each value brings R₀ just below 1, where a few cases only just die out. Pick one to apply it.".to_owned()
        }
        (false, false, false) => {
            format!(
                "Each value brings R₀ just below 1, where a few cases only just die out. Not enough alone: {others}."
            )
        }
    };
    let warning = move || {
        let known: Vec<(String, Prospect)> =
            levers.iter().filter_map(|lever| Some((name(lever), prospect(lever)?))).collect();
        let text = offers_warning(&known)?;
        Some(view! { <p class="remark">{text}</p> })
    };
    view! {
        {warning}
        {(!rows.is_empty()).then(|| view! {
            <table class="numbers">
                <thead>
                    <tr>
                        <th scope="col">"Lever"</th>
                        <th scope="col">"Now"</th>
                        <th scope="col">{if ended { "Limit" } else { "Needed" }}</th>
                        <th scope="col">"Change"</th>
                        <th scope="col">"Infected at the end"</th>
                    </tr>
                </thead>
                <tbody>{rows}</tbody>
            </table>
        })}
        {caption(advice)}
        {model.changes_with_time.then(|| caption(FROZEN_RATES))}
    }
}
