//! Where the epidemic can come to rest, and whether it stays there.

mod bifurcation;
mod eigenvalues;
mod phase_plane;

use leptos::prelude::*;
use rnought_solver::internal::name::shown;
use rnought_solver::internal::number::{percent, significant};
use rnought_solver::internal::protocol::{
    ClassInfo, Description, Equilibria, Equilibrium, Headcount, Regime, Stability, SteadyStates,
};
use rnought_solver::internal::words::{FROZEN_RATES, no_endemic};

use crate::state::Workspace;
use crate::widgets::{Card, Labelled, caption, cells, grid, or_reason};
use crate::words;

#[component]
pub fn EquilibriaView() -> impl IntoView {
    let workspace = Workspace::get();
    let states = workspace.query(|| Some(Equilibria));
    let regime =
        Memo::new(move |_| workspace.exploration.answer().map_or(Regime::NoVerdict, |answer| answer.verdict.regime));
    view! {
        <div class="view pair">
            <Card title="Equilibria: where nothing changes" id="equilibria" stale=states.behind>
                {move || or_reason(states.result().map(|states| overview(&workspace.model(), &states, regime.get())))}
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
        (Stability::Unknown, _) => "its eigenvalues were not found, so it may be stable or not.".into(),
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

fn overview(model: &Description, states: &SteadyStates, regime: Regime) -> AnyView {
    let all = named(states);
    let verdicts = all.iter().map(
        |(name, equilibrium)| view! { <p><strong>{format!("{name}: ")}</strong>{verdict(model, equilibrium)}</p> },
    );
    let none = states.endemic.is_empty().then(|| {
        let (headline, reason) = no_endemic(states, regime);
        view! { <p><strong>{headline}</strong>" "{reason}</p> }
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
            model
                .classes
                .iter()
                .enumerate()
                .map(row)
                .chain((model.headcount != Headcount::Unknown).then_some(prevalence)),
        )
    });
    let counters = words::listed(states.counters.iter().map(|&class| shown(&model.classes[class].quantity.name)));
    let method = format!(
        "Endemic means that infection stays. Such states were sought where a long run settles, along the branch from R₀ = 1 and from {} other starts, with the values before any intervention. One could be missed.{}",
        states.starts,
        if counters.is_empty() {
            String::new()
        } else {
            format!(" Nothing depends on {counters}, and nobody leaves, so it is left out.")
        },
    );
    let missing = states.disease_free.clone().err().map(|reason| view! { <p>{reason}</p> });
    let frozen = model.changes_with_time.then(|| view! { <p class="remark">{FROZEN_RATES}</p> });
    view! { {frozen}{missing}{verdicts.collect_view()}{none}{table}{caption(method)} }.into_any()
}
