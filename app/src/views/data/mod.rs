//! Real data beside the model, and the model fitted to it.

mod fit;
mod fit_charts;
mod matching;
mod reader;

use leptos::prelude::*;
use rnought_solver::internal::number::{percent, significant};
use rnought_solver::internal::protocol::{Compare, Evidence, Loss, Misfit};
use rnought_solver::internal::scenario::Key;

use super::explore::run_chart;
use crate::state::Workspace;
use crate::widgets::{ChartCard, Flag};

#[component]
pub fn DataView() -> impl IntoView {
    let has_data = Workspace::get().store.watch(|scenario| !scenario.data.is_empty());
    view! {
        <div class="view pair">
            <Show when=move || has_data.get()>
                <Beside />
                <matching::SeriesCard />
                <fit::FitCards />
            </Show>
            <reader::ReaderCard />
        </div>
    }
}

#[component]
fn Beside() -> impl IntoView {
    let chart = run_chart(Workspace::get()).0;
    view! { <ChartCard title="The model beside the data" id="beside" class="wide" chart tools=|| view! { <Flag key=Key::Log label="Log scale" /> }><MisfitLine /></ChartCard> }
}

fn evidence(workspace: Workspace) -> Memo<Option<Evidence>> {
    workspace.store.watch(move |scenario| {
        let loss = Loss::named(scenario.options.get(Key::Loss));
        (!scenario.data.is_empty()).then(|| Evidence {
            data: scenario.data.clone(),
            clock: scenario.clock(&workspace.model()),
            loss,
        })
    })
}

/// `2.4, in the data’s own unit`.
fn misfit_in_words(misfit: &Misfit, loss: Loss) -> String {
    let typical = match loss {
        Loss::Plain => format!("{}, in the data’s own unit", significant(misfit.typical, 3)),
        Loss::Weighted => format!("{} times a point’s own spread", significant(misfit.typical, 3)),
        Loss::Log if misfit.typical < 0.5 => percent(misfit.typical.exp_m1(), 2),
        Loss::Log => format!("a factor of {}", significant(misfit.typical.exp(), 3)),
    };
    let left_out = match misfit.left_out {
        0 => String::new(),
        count => format!(
            " Points left out, as before the model starts{}: {count}.",
            if loss == Loss::Log { " or not above zero" } else { "" }
        ),
    };
    format!("The model typically misses a point by {typical} (root mean square).{left_out}")
}

/// It follows the sliders, so that a class can fit by hand.
#[component]
pub fn MisfitLine() -> impl IntoView {
    let workspace = Workspace::get();
    let evidence = evidence(workspace);
    let misfit = workspace.query(move || evidence.get().map(Compare));
    move || {
        let loss = evidence.read().as_ref()?.loss;
        let words = misfit.result().map_or_else(|reason| reason, |misfit| misfit_in_words(&misfit, loss));
        Some(view! { <p class="misfit"><strong>"Misfit. "</strong>{words}</p> })
    }
}
