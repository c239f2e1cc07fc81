//! The card with the equilibria along one parameter.

use leptos::prelude::*;
use rnought_api::scenario::keys;

use crate::chart::Pick;
use crate::plots::bifurcation_chart;
use crate::state::{Control, Gesture, Workspace};
use crate::widgets::{ChartCard, Flag, ParameterSelect};

#[component]
pub fn BifurcationCard() -> impl IntoView {
    let workspace = Workspace::get();
    let by_r0 = workspace.store.option(keys::BY_R0);
    let (chart, diagram) = bifurcation_chart(workspace, by_r0.into());
    let drag = Callback::new(move |Pick { at: (across, _), .. }| {
        let Some(diagram) = diagram.answer() else { return };
        let control = Control::Parameter(diagram.parameter);
        let value = if by_r0.get() { diagram.value_for(across, workspace.value(control)) } else { Some(across) };
        value.inspect(|&value| workspace.adjust(Gesture::Drag, control, value));
    });
    view! {
        <ChartCard title="Bifurcation diagram" id="bifurcation" chart drag stale=diagram.stale summarised=true>
            <div class="options">
                <ParameterSelect key=keys::X label="Along" chosen=workspace.focus />
                <Flag key=keys::BY_R0 label="Draw against R₀" />
            </div>
        </ChartCard>
    }
}
