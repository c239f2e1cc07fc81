//! Real data beside the model, and the model fitted to it.

mod candidate;
mod fit;
mod fit_charts;
mod matching;
mod reader;
mod reading;

use leptos::prelude::*;
use rnought_api::scenario::keys;

use crate::plots::{MisfitLine, run_chart};
use crate::state::Workspace;
use crate::widgets::{ChartCard, Flag};

#[component]
pub fn DataView() -> impl IntoView {
    let has_data = Workspace::get().store.watch(|scenario| !scenario.data.is_empty());
    view! {
        <div class="view pair" >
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
    view! { <ChartCard title="The model beside the data" id="beside" class="wide" chart tools=|| view! { <Flag key=keys::LOG label="Log scale" /> }><MisfitLine /></ChartCard> }
}
