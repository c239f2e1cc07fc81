//! What each lever would have to be, on its own, to bring R₀ below 1, and what that would do to this run.

use leptos::prelude::*;
use rnought_api::ParameterId;
use rnought_api::error::PageError;
use rnought_api::name::shown;
use rnought_api::protocol::{Foresee, Prospect, Regime};
use rnought_api::scenario::keys;
use rnought_words as words;
use rnought_words::number::significant;
use rnought_words::seasons::basis_caption;
use rnought_words::{Words, amount, lever_advice, offers_warning};

use crate::jobs::{Case, Loaded, Reporter, Resource};
use crate::state::{Control, Workspace};
use crate::widgets::{Card, Copyable, Labelled, Ticks, caption, explained, why_absent};

#[derive(Clone, PartialEq)]
struct Lever {
    parameter: ParameterId,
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
            workspace.curve(parameter).map(|curve| Lever { parameter, present: curve.present.0, edge: curve.safe_edge })
        };
        workspace.levers.get().into_iter().map(lever).collect::<Loaded<Vec<_>>>()
    });
    let offers = move || {
        let levers = (!workspace.curves_behind.get()).then(|| levers.get().ok())??;
        Some(levers.iter().filter_map(|lever| offer(workspace, lever)).collect::<Vec<Case>>())
    };
    let prospects = Resource::new(offers, async |offers: Vec<Case>, reporter: Reporter<Prospects>| {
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
    // The prospects wait for the finger to rest, and so does what they are for.
    let is_ended = Memo::new(move |last: Option<&bool>| match (workspace.moving.get(), last) {
        (true, Some(last)) => *last,
        _ => regime.get() == Some(Regime::DiesOut),
    });
    let (ended, has_no_verdict) = (move || is_ended.get(), Memo::new(move |_| regime.get() == Some(Regime::NoVerdict)));
    let body = move || match levers.get() {
        Err(absence) => caption(why_absent(&absence)),
        Ok(_) if has_no_verdict.get() => caption(PageError::NothingToAimFor.words()),
        Ok(levers) => table(workspace, levers, prospects, ended()).into_any(),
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
    let names = model
        .leading_parameters()
        .into_iter()
        .map(|own| &model.parameters[own])
        .filter(|parameter| parameter.moves_r0)
        .map(|parameter| &parameter.quantity.name);
    let choices: Vec<(String, String)> = names.map(|name| (name.clone(), shown(name))).collect();
    let chosen =
        move || workspace.levers.get().into_iter().map(|lever| workspace.parameter_name(lever)).collect::<Vec<_>>();
    (model.levers.is_empty() && !choices.is_empty()).then(|| {
        view! { <Ticks key=keys::LEVERS legend="Tick the levers: what people can change in real life" choices chosen=Signal::derive(chosen) /> }
    })
}

fn table(workspace: Workspace, levers: Vec<Lever>, prospects: Resource<Prospects>, ended: bool) -> impl IntoView {
    let model = workspace.model();
    let name = move |lever: &Lever| shown(&workspace.parameter_name(lever.parameter));
    let prospect = move |lever: &Lever| {
        let (known, offer) = (prospects.current().ok()?, offer(workspace, lever)?);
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
                <td><button class="apply" aria-label=label title=title on:click=move |_| workspace.set(control, Some(edge))>{text}</button></td>
                <td>{words::change(lever.present, edge)}</td>
                <td>{left}</td>
            </tr>
        })
    };
    let basis = Memo::new(move |_| workspace.exploration.answer().map(|answer| answer.verdict.basis));
    let rows: Vec<_> = levers.iter().filter_map(row).collect();
    let without_offer: Vec<String> = levers.iter().filter(|lever| lever.edge.is_none()).map(name).collect();
    let advice = lever_advice(ended, rows.len(), without_offer);
    let warning = move || {
        let known: Vec<(String, Prospect)> =
            levers.iter().filter_map(|lever| Some((name(lever), prospect(lever)?))).collect();
        let text = offers_warning(&known)?;
        Some(view! { <p class="remark">{text}</p> })
    };
    view! {
        {warning}
        {(!rows.is_empty()).then(|| view! {
            <div><Copyable>
                <thead>
                    <tr>
                        <th scope="col">{explained("Lever")}</th>
                        <th scope="col">{if ended { "Limit" } else { "Needed" }}</th>
                        <th scope="col">"Change"</th>
                        <th scope="col">"Infected at the end"</th>
                    </tr>
                </thead>
                <tbody>{rows}</tbody>
            </Copyable></div>
        })}
        {caption(advice)}
        {move || basis_caption(&model, basis.get()?).map(caption)}
    }
}
