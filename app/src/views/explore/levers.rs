//! What each lever would have to be, on its own, to end the epidemic.

use leptos::prelude::*;
use rnought_solver::internal::name::shown;
use rnought_solver::internal::number::significant;
use rnought_solver::internal::protocol::Regime;

use crate::state::{Control, Workspace};
use crate::widgets::{Card, Labelled};
use crate::words;

#[derive(Clone, PartialEq)]
struct Lever {
    parameter: usize,
    present: f64,
    edge: Option<f64>,
}

#[component]
pub fn Levers() -> impl IntoView {
    let workspace = Workspace::get();
    let levers = Memo::new(move |_| {
        let model = workspace.model();
        let lever = |parameter| {
            Some(workspace.curve(parameter)?.map(|curve| Lever {
                parameter,
                present: curve.present.0,
                edge: curve.safe_edge,
            }))
        };
        (0..model.parameters.len())
            .filter(|&index| model.parameters[index].lever)
            .map(lever)
            .collect::<Option<Result<Vec<_>, _>>>()
    });
    let regime = Memo::new(move |_| workspace.exploration.answer().map(|answer| answer.verdict.regime));
    let ended = move || regime.get() == Some(Regime::DiesOut);
    let body = move || match levers.get() {
        None => view! { <p class="caption">"Working…"</p> }.into_any(),
        Some(Err(reason)) => view! { <p class="caption">{reason}</p> }.into_any(),
        Some(Ok(_)) if regime.get() == Some(Regime::NoVerdict) => {
            view! { <p class="caption">"With no verdict, there is nothing to aim for."</p> }.into_any()
        }
        Some(Ok(levers)) => table(workspace, levers, ended()).into_any(),
    };
    view! {
        <Card title=move || if ended() { "How far each lever could slip" } else { "What would end it" } id="levers">{body}</Card>
    }
}

fn table(workspace: Workspace, levers: Vec<Lever>, ended: bool) -> impl IntoView {
    let model = workspace.model();
    let quantity = |lever: &Lever| model.parameters[lever.parameter].quantity.clone();
    let row = |lever: &Lever| {
        let (edge, control) = (lever.edge?, Control::Parameter(lever.parameter));
        let text = significant(edge, 11);
        let label = format!("Set {} to {text}", shown(&quantity(lever).name));
        let (quantity, title) = (quantity(lever), label.clone());
        Some(view! {
            <tr>
                <th scope="row"><Labelled quantity /></th>
                <td>{significant(lever.present, 4)}</td>
                <td><button class="apply" aria-label=label title=title on:click=move |_| workspace.set(control, Some(edge))>{text}</button></td>
                <td>{words::change(lever.present, edge)}</td>
            </tr>
        })
    };
    let rows: Vec<_> = levers.iter().filter_map(row).collect();
    let others =
        words::listed(levers.iter().filter(|lever| lever.edge.is_none()).map(|lever| shown(&quantity(lever).name)));
    let caption = match (ended, rows.is_empty(), others.is_empty()) {
        _ if levers.is_empty() => "This model has no levers.".to_owned(),
        (true, _, true) => "A few cases still die out up to these values.".to_owned(),
        (true, _, false) => format!("A few cases die out whatever the value of {others}, each on its own."),
        (false, true, _) => {
            format!("No lever can end it alone within its slider’s range. Try moving several of {others}.")
        }
        (false, false, true) => "Each is enough on its own. Pick a value to apply it.".to_owned(),
        (false, false, false) => format!("Pick a value to apply it. Not enough alone: {others}."),
    };
    view! {
        {(!rows.is_empty()).then(|| view! {
            <table class="numbers">
                <thead><tr><th scope="col">"Lever"</th><th scope="col">"Now"</th><th scope="col">{if ended { "Limit" } else { "Needed" }}</th><th scope="col">"Change"</th></tr></thead>
                <tbody>{rows}</tbody>
            </table>
        })}
        <p class="caption">{caption}</p>
    }
}
