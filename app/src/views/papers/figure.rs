//! One figure, computed once it scrolls into sight.

use leptos::prelude::*;
use rnought_api::Error;
use rnought_api::protocol::{Curves, Describe, Explore};
use rnought_api::scenario::{Scenario, View};
use rnought_catalog::Figure;

use crate::chart::Chart;
use crate::jobs::{Absence, Case, Reporter, Resource};
use crate::plots::{self, Charted, Shown, Size, published_marks, r0_chart};
use crate::widgets::{ChartView, ScenarioLink, in_sight};

#[component]
pub fn FigureCard(figure: Figure, paper: String) -> impl IntoView {
    let (link, (place, seen)) = (figure.link.clone(), in_sight());
    let job = Resource::new(
        move || seen.get().then(|| link.clone()),
        async |link: String, reporter: Reporter<Chart>| {
            draw(&Scenario::from_link(&link).0, |chart| reporter.show(chart, 0.0)).await
        },
    );
    let chart = Signal::derive(move || job.result().map(|chart| (*chart).clone()));
    let live = super::live_link(&figure.link, format!("{paper}, {}.", figure.label), Some(figure.caption.clone()));
    view! {
        <div class="card figure" node_ref=place>
            <h3><ScenarioLink link=live>{figure.label}</ScenarioLink></h3>
            <ChartView chart still=true />
            <p class="caption">{figure.caption}</p>
        </div>
    }
}

/// The main chart of a scenario's view.
async fn draw(scenario: &Scenario, show: impl Fn(Chart) -> bool) -> Result<(), Error> {
    let case = Case::from(scenario);
    let model = case.ask(Describe).await?;
    let chart = match scenario.view {
        View::Control => {
            return plots::solve(&case, Vec::new(), |solved| show(plots::classes_chart(&model, &solved))).await;
        }
        View::Chance => {
            let ensemble =
                plots::ensemble(&model, &scenario.options, model.classes.iter().map(|class| class.start).sum());
            return plots::gather(&case, ensemble, |gathered, share| {
                share < 1.0 || show(plots::paths_chart(&model, gathered))
            })
            .await;
        }
        View::Thresholds => {
            let parameter = scenario.options.x.as_deref().and_then(|name| model.parameter(name)).unwrap_or_default();
            r0_chart(
                &model,
                &case.ask(Curves(vec![parameter])).await?[0],
                Size::Large,
                published_marks(&model, &scenario.options, parameter),
            )
        }
        _ => {
            let mut runs = Vec::new();
            for values in
                [scenario.values.clone()].into_iter().chain(scenario.other_runs().into_iter().map(|run| run.values))
            {
                runs.push(Case { values, ..case.clone() }.ask(Explore::default()).await?.paths?);
            }
            let shown = Shown::of(&model, Charted::new(&model).into(), scenario);
            shown.chart(&model, &runs.iter().map(Some).collect::<Vec<_>>(), &shown.groups(&runs[0]), model.span.1, None)
        }
    };
    match chart {
        Ok(chart) => _ = show(chart),
        Err(Absence::Failed(error)) => return Err(error),
        Err(Absence::Loading) => {}
    }
    Ok(())
}
