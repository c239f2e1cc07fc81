//! The effort over time that costs least.

mod charts;
mod prices;
mod ratios;
mod schedule;
mod strategies;

use leptos::prelude::*;
use rnought_api::Error;
use rnought_api::description::Description;
use rnought_api::protocol::{Adjoints, Assessment, MOST_ITERATIONS, Prices};
use rnought_words::analysis::optimality;
use rnought_words::number::{percent, significant};
use rnought_words::{Words, amount, convergence, objective, plan_remark, plan_warning};

use crate::jobs::{Absence, Case, Reporter, Resource};
use crate::plots::{Solved, classes_chart, effort_chart, solve};
use crate::state::Workspace;
use crate::widgets::{
    Accounts, AccountsEditor, AccountsNote, Card, ChartCard, Disclosure, Years, caption, cells, grid, or_reason, prose,
};
use schedule::Schedule;

const MOST_REMARKS: usize = 4;

#[component]
pub fn ControlView() -> impl IntoView {
    let workspace = Workspace::get();
    let prices = prices::chosen(workspace);
    let job = Resource::new(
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
    let effort = Memo::new(move |_| Ok(effort_chart(&workspace.model(), &*job.result()?, schedule.plan())));
    let classes = Memo::new(move |_| Ok(classes_chart(&workspace.model(), &*job.result()?)));
    let (stale, adjoints) = (job.stale, workspace.query(move || Some(Adjoints(prices.get()?))));
    let accounts = Accounts::new(workspace);
    let (compared, search) = strategies::compare(job, prices, schedule, accounts.accounting);
    // With no plan there is nothing to compare, and no older result may stay.
    let shown = move || job.result().and(search.unless_cancelled(job.progress.unless_cancelled(compared.result())));
    let is_behind = Signal::derive(move || matches!(compared.current(), Err(Absence::Loading)));
    let pursuits = Memo::new(move |_| Ok(charts::strategies_chart(&workspace.model(), &*shown()?)));
    let has_too_many =
        move || job.answer().is_some_and(|solved| solved.baselines.efforts.len() > strategies::MOST_COMBINED);
    view! {
        <div class="view pair">
            <ChartCard title="The best effort over time" id="effort" chart=effort drag=schedule.drag() progress=job.progress summarised=true>{schedule.controls()}</ChartCard>
            <Card title="What it costs, and what it gains" id="costs" stale>
                <p>{objective(&workspace.model())}</p>
                {move || or_reason(job.result().map(|solved| costs(&workspace.model(), &solved, schedule.assessment())))}
                <div class="prices"><prices::PriceList prices /></div>
            </Card>
            <Card title="Strategies compared" id="combinations" class="wide" stale=is_behind progress=search>
                {move || or_reason(shown().map(|compared| ratios::table(&workspace.model(), &compared)))}
                {move || has_too_many().then(|| caption("Every combination is compared for two or three levers. Four would need 15 searches, which takes too long."))}
                <AccountsNote accounts from=Signal::derive(move || accounts.over().0) />
                <Disclosure summary="Deaths, prices and years"><div class="options"><Years /></div><AccountsEditor accounts /></Disclosure>
            </Card>
            <ChartCard title="Each strategy over time" id="strategies" chart=pursuits stale=is_behind summarised=true />
            <ChartCard title="With and without it" id="with-control" chart=classes stale summarised=true />
            <Card title="The conditions behind it" id="adjoints" class="wide">
                <Disclosure summary="Show the mathematics">
                    {move || or_reason(adjoints.result().map(|found| prose(&optimality(&found))))}
                </Disclosure>
            </Card>
        </div>
    }
}

fn costs(
    model: &Description,
    Solved { baselines, optimum, .. }: &Solved,
    own: Option<Result<Assessment, Error>>,
) -> AnyView {
    let (none, best) = (&baselines.none, &optimum.best);
    let row = |name: &str, plan: &Assessment| {
        let [infections, exits, people] =
            [plan.infections, plan.exits, plan.people].map(|count| amount(count, none.people));
        cells([name.to_owned(), significant(plan.cost, 6), infections, exits, people])
    };
    let mut rows =
        vec![row("The best plan", best), row("The best constant effort", &baselines.constant), row("No effort", none)];
    rows.extend(baselines.full.iter().map(|full| row("Full effort", full)));
    rows.extend(own.iter().flatten().map(|own| row("Your schedule", own)));
    let nearness = own.map(|own| match own {
        Ok(own) if own.cost < best.cost => {
            "Your schedule costs less than the best that the search found, which is therefore only a local best."
                .to_owned()
        }
        Ok(own) => {
            format!("Your schedule costs {} more than the best.", percent((own.cost - best.cost) / best.cost.abs(), 2))
        }
        Err(reason) => reason.words(),
    });
    let headings = ["Plan", "Objective", "New infections", "Deaths and other exits", "People at the end"];
    let remarks = baselines.remarks.iter().take(MOST_REMARKS).map(|remark| plan_remark(model, *remark));
    let remarks = remarks.chain(plan_warning(model, none, best)).map(|text| view! { <p class="remark">{text}</p> });
    view! { {remarks.collect_view()}{grid(headings, rows)}{nearness.map(|text| view! { <p>{text}</p> })}{caption(convergence(optimum))} }
        .into_any()
}
