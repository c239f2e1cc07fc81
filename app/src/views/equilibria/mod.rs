//! Where the epidemic can come to rest, and whether it stays there.

mod bifurcation;
mod eigenvalues;
mod phase_plane;

use std::ops::Range;

use leptos::prelude::*;
use rnought_api::ClassId;
use rnought_api::description::{Description, Headcount, Quantity};
use rnought_api::protocol::{Equilibrium, EveryEquilibrium, Regime, SteadyStates};
use rnought_words::number::{percent, significant};
use rnought_words::seasons::NO_EQUILIBRIA;
use rnought_words::{FROZEN_RATES, Words, diseases, no_endemic, search_method, stability};

use crate::state::Workspace;
use crate::widgets::{Card, Labelled, caption, cells, explained, grid, or_reason};

#[component]
pub fn EquilibriaView() -> impl IntoView {
    let workspace = Workspace::get();
    let states = workspace.query(|| Some(EveryEquilibrium));
    let regime =
        Memo::new(move |_| workspace.exploration.answer().map_or(Regime::NoVerdict, |answer| answer.verdict.regime));
    let is_cycle =
        Memo::new(move |_| workspace.exploration.answer().is_some_and(|answer| answer.verdict.basis.is_cycle()));
    view! {
        <div class="view pair">
            <Card title="Equilibria: where nothing changes" id="equilibria" stale=states.stale>
                {move || match is_cycle.get() {
                    true => view! { <p>{explained(NO_EQUILIBRIA)}</p> }.into_any(),
                    false => or_reason(states.result().map(|states| overview(&workspace.model(), &states, regime.get()))),
                }}
            </Card>
            <Show when=move || !is_cycle.get()><bifurcation::BifurcationCard /></Show>
            <phase_plane::PhasePlaneCard states />
            <Show when=move || !is_cycle.get()><eigenvalues::EigenvalueCard states /></Show>
        </div>
    }
}

/// An endemic one is named by the diseases in it. Those with the same name are numbered.
fn named<'s>(model: &Description, states: &'s SteadyStates) -> Vec<(String, &'s Equilibrium)> {
    let kinds: Vec<String> = states.endemic.iter().map(|found| diseases::equilibrium(model, &found.state)).collect();
    let name = |(index, kind): (usize, &String)| {
        let alike = |among: &[String]| among.iter().filter(|other| *other == kind).count();
        match (alike(&kinds), model.has_diseases()) {
            (1, _) => kind.clone(),
            (_, false) => format!("{kind} {}", alike(&kinds[..=index])),
            (_, true) => format!("{kind} ({})", alike(&kinds[..=index])),
        }
    };
    let endemic = kinds.iter().enumerate().map(name).zip(&states.endemic);
    states.disease_free.iter().map(|free| ("Disease-free".into(), free)).chain(endemic).collect()
}

fn overview(model: &Description, states: &SteadyStates, regime: Regime) -> AnyView {
    let all = named(model, states);
    let verdicts = all.iter().map(
        |(name, equilibrium)| view! { <p><strong>{explained(&format!("{name}: "))}</strong>{explained(&stability(model, equilibrium))}</p> },
    );
    let none = states.endemic.is_empty().then(|| {
        let (headline, reason) = no_endemic(states, regime);
        view! { <p><strong>{headline}</strong>" "{reason}</p> }
    });
    let row = |(quantity, elements): (&Quantity, Range<usize>)| {
        let only_counts = elements.clone().any(|class| states.counters.contains(&ClassId(class)));
        let value = |(_, found): &(String, &Equilibrium)| match only_counts {
            true => "only counts".into(),
            false => significant(found.state[elements.clone()].iter().sum(), 6),
        };
        let quantity = quantity.clone();
        [view! { <Labelled quantity /> }.into_any()].into_iter().chain(cells(all.iter().map(value))).collect()
    };
    let prevalence =
        cells(["Prevalence".to_owned()].into_iter().chain(all.iter().map(|(_, found)| percent(found.prevalence, 4))));
    let table = (!all.is_empty()).then(|| {
        grid(
            ["Class"].into_iter().chain(all.iter().map(|(name, _)| name.as_str())),
            model
                .gathered_classes()
                .into_iter()
                .map(row)
                .chain((model.headcount != Headcount::Unknown).then_some(prevalence)),
        )
    });
    let missing = states.disease_free.clone().err().map(|reason| view! { <p>{reason.words()}</p> });
    let has_sums = table.is_some() && model.groups.splitting().next().is_some();
    let sums = has_sums.then(|| caption("Each class is added up over its groups."));
    let frozen = model.changes_with_time.then(|| view! { <p class="remark">{FROZEN_RATES}</p> });
    view! { {frozen}{missing}{verdicts.collect_view()}{none}{table}{sums}{caption(search_method(model, states))} }
        .into_any()
}
