//! The effort over time that costs least.

mod charts;
mod combinations;
mod prices;
mod schedule;

use leptos::prelude::*;
use rnought_solver::internal::number::{percent, significant};
use rnought_solver::internal::protocol::{
    Adjoints, Assessment, Baselines, Description, MOST_ITERATIONS, Optimize, Optimum, Prices, Yardsticks,
};
use rnought_solver::internal::words::{amount, objective, plan_warning};

use crate::jobs::{Case, Job, Reporter};
use crate::state::Workspace;
use crate::widgets::{Card, ChartCard, caption, cells, equations, grid, or_reason};
pub use charts::classes_chart;
use schedule::Schedule;

#[derive(Clone)]
pub struct Solved {
    yardsticks: Yardsticks,
    optimum: Optimum,
}

/// Improves a plan for the `active` controls for as long as that helps, or until `go_on` says to stop.
async fn optimize(
    case: &Case,
    prices: &Prices,
    active: Vec<usize>,
    mut go_on: impl FnMut(&Optimum) -> bool,
) -> Result<Optimum, String> {
    let mut from = None;
    loop {
        let optimum = case.ask(Optimize { prices: prices.clone(), active: active.clone(), from }).await?;
        if !go_on(&optimum) || optimum.finished {
            return Ok(optimum);
        }
        from = Some(optimum);
    }
}

pub async fn solve(case: &Case, prices: Prices, mut show: impl FnMut(Solved) -> bool) -> Result<(), String> {
    let yardsticks = case.ask(Baselines(prices.clone())).await?;
    let go_on = |optimum: &Optimum| show(Solved { yardsticks: yardsticks.clone(), optimum: optimum.clone() });
    optimize(case, &prices, (0..yardsticks.efforts.len()).collect(), go_on).await.map(drop)
}

#[component]
pub fn ControlView() -> impl IntoView {
    let workspace = Workspace::get();
    let prices = prices::chosen(workspace);
    let job = Job::new(
        move || workspace.case().zip(prices.get()),
        async |(case, prices): (Case, Prices), reporter: Reporter<Solved>| {
            solve(&case, prices, |solved| {
                let share = (solved.optimum.iterations() as f64 / MOST_ITERATIONS as f64).sqrt();
                reporter.show(solved, share)
            })
            .await
        },
    );
    let schedule = Schedule::new(workspace, job, prices);
    let effort = Memo::new(move |_| Ok(charts::effort_chart(&workspace.model(), &*job.result()?, schedule.plan())));
    let classes = Memo::new(move |_| Ok(classes_chart(&workspace.model(), &*job.result()?)));
    let (stale, adjoints) = (job.progress.stale, workspace.query(move || Some(Adjoints(prices.get()?))));
    view! {
        <div class="view pair">
            <ChartCard title="The best effort over time" id="effort" chart=effort drag=schedule.drag() progress=job.progress summarised=true>{schedule.controls()}</ChartCard>
            <Card title="What it costs, and what it gains" id="costs" stale>
                <p>{objective(&workspace.model())}</p>
                {move || or_reason(job.result().map(|solved| costs(&workspace.model(), &solved, schedule.assessment())))}
                <prices::PriceList prices />
            </Card>
            <ChartCard title="With and without it" id="with-control" class="wide" chart=classes stale summarised=true />
            <combinations::Combinations job prices />
            <Card title="The conditions behind it" id="adjoints" class="wide">
                {caption("By Pontryagin’s principle, each class has an adjoint: the cost still to come from one more person in it. With L the running cost, H is L plus each adjoint times its class’s rate of change. The adjoints end at 0 unless given below, and the best effort makes H least at every time: ∂H is zero there, or the control is at an end of its range.")}
                {move || or_reason(adjoints.result().map(|found| equations(&found)))}
            </Card>
        </div>
    }
}

fn costs(
    model: &Description,
    Solved { yardsticks, optimum }: &Solved,
    own: Option<Result<Assessment, String>>,
) -> AnyView {
    let (none, best) = (&yardsticks.none, &optimum.best);
    let row = |name: &str, plan: &Assessment| {
        let [infections, exits, people] =
            [plan.infections, plan.exits, plan.people].map(|count| amount(count, none.people));
        cells([name.to_owned(), significant(plan.cost, 6), infections, exits, people])
    };
    let mut rows =
        vec![row("The best plan", best), row("The best constant effort", &yardsticks.constant), row("No effort", none)];
    rows.extend(yardsticks.full.iter().map(|full| row("Full effort", full)));
    rows.extend(own.iter().flatten().map(|own| row("Your schedule", own)));
    let nearness = own.map(|own| match own {
        Ok(own) if own.cost < best.cost => {
            "Your schedule costs less than the best that the search found, which is therefore only a local best."
                .to_owned()
        }
        Ok(own) => {
            format!("Your schedule costs {} more than the best.", percent((own.cost - best.cost) / best.cost.abs(), 2))
        }
        Err(reason) => reason,
    });
    let (gap, iterations) = (significant(optimum.gap, 2), optimum.iterations());
    let convergence = match (optimum.converged, optimum.finished) {
        (true, _) => format!(
            "Converged after {iterations} iterations, each of which lowered the cost. No nearby plan does better, though a very different one might."
        ),
        (false, true) => format!(
            "Not converged: the search stopped after {iterations} iterations, and another plan may save up to about {gap}."
        ),
        (false, false) => {
            format!("Not yet converged after {iterations} iterations: another plan may save up to about {gap}.")
        }
    };
    let warning = plan_warning(model, none, best).map(|text| view! { <p class="remark">{text}</p> });
    let headings = ["Plan", "Cost", "New infections", "Deaths and other exits", "People at the end"];
    view! { {warning}{grid(headings, rows)}{nearness.map(|text| view! { <p>{text}</p> })}{caption(convergence)} }
        .into_any()
}
