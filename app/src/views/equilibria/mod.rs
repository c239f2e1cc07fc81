//! Where the epidemic can come to rest, and whether it stays there.

mod bifurcation;
mod eigenvalues;
mod phase_plane;

use leptos::prelude::*;
use rnought_solver::internal::name::shown;
use rnought_solver::internal::number::{percent, significant};
use rnought_solver::internal::protocol::{
    ClassInfo, Description, Equilibria, Equilibrium, Fate, Regime, Stability, SteadyStates,
};

use crate::state::Workspace;
use crate::widgets::{Card, Labelled, caption, cells, grid, or_reason};
use crate::words;

#[component]
pub fn EquilibriaView() -> impl IntoView {
    let workspace = Workspace::get();
    let states = workspace.query(|| Some(Equilibria));
    let grows = Memo::new(move |_| {
        workspace
            .exploration
            .answer()
            .is_some_and(|answer| matches!(answer.verdict.regime, Regime::TakesHold | Regime::PastPole))
    });
    view! {
        <div class="view pair">
            <Card title="Equilibria: where nothing changes" id="equilibria" stale=states.behind>
                {move || or_reason(states.result().map(|states| overview(&workspace.model(), &states, grows.get())))}
            </Card>
            <bifurcation::BifurcationCard />
            <phase_plane::PhasePlaneCard states />
            <eigenvalues::EigenvalueCard states />
        </div>
    }
}

fn named(states: &SteadyStates) -> Vec<(String, &Equilibrium)> {
    let name =
        |index: usize| if states.endemic.len() == 1 { "Endemic".into() } else { format!("Endemic {}", index + 1) };
    let endemic = states.endemic.iter().enumerate().map(|(index, equilibrium)| (name(index), equilibrium));
    states.disease_free.iter().map(|free| ("Disease-free".into(), free)).chain(endemic).collect()
}

fn verdict(model: &Description, equilibrium: &Equilibrium) -> String {
    match (equilibrium.stability, equilibrium.period.map(|period| words::duration(model, period))) {
        (Stability::Stable, None) => "stable. A small disturbance dies away.".into(),
        (Stability::Stable, Some(period)) => {
            format!("stable. A small disturbance dies away, oscillating with a period of {period}.")
        }
        (Stability::Unstable, None) => "unstable. A small disturbance grows.".into(),
        (Stability::Unstable, Some(period)) => {
            format!("unstable. A small disturbance grows, oscillating with a period of {period}.")
        }
        (Stability::Marginal, None) => {
            "on the edge. To first order, a small disturbance neither grows nor fades.".into()
        }
        (Stability::Marginal, Some(period)) => {
            format!("on the edge. A small disturbance keeps oscillating, with a period of {period}.")
        }
    }
}

fn overview(model: &Description, states: &SteadyStates, grows: bool) -> AnyView {
    let all = named(states);
    let verdicts = all.iter().map(
        |(name, equilibrium)| view! { <p><strong>{format!("{name}: ")}</strong>{verdict(model, equilibrium)}</p> },
    );
    let none = states.endemic.is_empty().then(|| {
        let although = if grows { ", although a few cases would grow" } else { "" };
        let instead = match states.fate {
            Fate::Unbounded => " The population grows without bound.",
            Fate::Dwindles => " The population shrinks for ever instead.",
            _ => "",
        };
        view! { <p><strong>"There is no endemic equilibrium"</strong>{format!("{although}.{instead}")}</p> }
    });
    let row = |(class, info): (usize, &ClassInfo)| {
        let value = |(_, found): &(String, &Equilibrium)| {
            if states.counters.contains(&class) { "only counts".into() } else { significant(found.state[class], 6) }
        };
        let quantity = info.quantity.clone();
        [view! { <Labelled quantity /> }.into_any()].into_iter().chain(cells(all.iter().map(value))).collect()
    };
    let prevalence =
        cells(["Prevalence".to_owned()].into_iter().chain(all.iter().map(|(_, found)| percent(found.prevalence, 4))));
    let table = (!all.is_empty()).then(|| {
        grid(
            ["Class"].into_iter().chain(all.iter().map(|(name, _)| name.as_str())),
            model.classes.iter().enumerate().map(row).chain([prevalence]),
        )
    });
    let counters = words::listed(states.counters.iter().map(|&class| shown(&model.classes[class].quantity.name)));
    let method = format!(
        "Endemic means that infection stays. Such states were sought by Newton’s method from {} starts, with the values before any intervention, and one could be missed.{}",
        states.starts,
        if counters.is_empty() {
            String::new()
        } else {
            format!(" Nothing depends on {counters}, and nobody leaves, so it is left out.")
        },
    );
    let missing = states.disease_free.clone().err().map(|reason| view! { <p>{reason}</p> });
    view! { {missing}{verdicts.collect_view()}{none}{table}{caption(method)} }.into_any()
}
