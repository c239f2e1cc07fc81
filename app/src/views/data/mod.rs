//! Real data beside the model, and the model fitted to it.

mod candidate;
mod errors;
mod fit;
mod fit_charts;
mod fits;
mod free;
mod matching;
mod posterior;
mod posterior_charts;
mod priors;
mod reader;
mod reading;
mod sampler;

use leptos::prelude::*;
use rnought_api::scenario::keys;

use crate::plots::{MisfitLine, run_chart};
use crate::state::Workspace;
use crate::widgets::{ChartCard, Flag};
pub use sampler::Sampler;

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
