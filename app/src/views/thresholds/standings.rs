//! Each disease's R₀ and invasion number, and who persists.

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::protocol::{Contest, Standings};
use rnought_words::{capitalised, diseases, listed};

use crate::state::Workspace;
use crate::widgets::{Card, caption, cells, explained, grid, or_reason};

#[component]
pub fn StandingsCard() -> impl IntoView {
    let workspace = Workspace::get();
    let standings = workspace.query(move || (!workspace.moving.get()).then_some(Contest));
    let stale = Signal::derive(move || standings.stale.get() || workspace.moving.get());
    view! {
        <Card title="Who persists" id="standings" stale>
            {move || or_reason(standings.result().map(|standings| overview(&workspace.model(), &standings)))}
        </Card>
    }
}

fn overview(model: &Description, standings: &Standings) -> AnyView {
    let name = |disease: usize| capitalised(&diseases::name(model, disease));
    let row = |disease: usize| {
        let invasion = standings.invasions[disease].as_ref().map_or("none".into(), |invasions| {
            listed(invasions.iter().map(|invasion| diseases::number(&invasion.spread)))
        });
        cells([name(disease), diseases::number(&standings.alone[disease]), invasion])
    };
    let sentence = |disease: usize| {
        view! { <li><strong>{name(disease)}". "</strong>{diseases::standing(model, standings, disease)}</li> }
    };
    let doubts = standings.doubts.iter().map(|doubt| view! { <p class="remark">{diseases::doubt(model, doubt)}</p> });
    let frozen = model.changes_with_time && standings.invasions.iter().any(Result::is_ok);
    view! {
        <p class="headline">{explained(&diseases::persistence(model, &standings.persistence))}</p>
        <div class="tables">
            {grid(["Disease", "R₀", "Invasion number"], (0..model.diseases.len()).map(row))}
            <ul class="sentences">{(0..model.diseases.len()).map(sentence).collect_view()}</ul>
        </div>
        {doubts.collect_view()}
        {frozen.then(|| view! { <p class="remark">{rnought_words::FROZEN_RATES}</p> })}
        {caption(diseases::NUMBERS_MEANING)}
    }
    .into_any()
}
