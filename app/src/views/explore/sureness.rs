//! How sure a plan's gain is, when the parameters are uncertain.

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::error::PageError;
use rnought_api::groups::Kind;
use rnought_api::name::shown;
use rnought_api::protocol::{Contrast, Correlate, Design, Outcomes};
use rnought_api::scenario::{Accounting, Values};
use rnought_api::{Error, ParameterId};
use rnought_words::sureness::{self, Differences};
use rnought_words::{self as words, capitalised};

use super::outcomes::Runs;
use crate::jobs::{Absence, Case, Reporter, Resource, ask_alone};
use crate::plots::correlations_chart;
use crate::state::Workspace;
use crate::widgets::{Accounts, Card, ChartCard, Sampling, Select, caption, cells, grid, or_reason};

const DRAWS_AT_ONCE: usize = 64;

#[derive(Clone, PartialEq)]
struct Asked {
    plan: Case,
    plan_name: String,
    baseline: Values,
    accounting: Accounting,
    design: Result<Design, Error>,
}

#[derive(Clone)]
struct Drawn {
    plan_name: String,
    design: Design,
    /// The plan less the baseline, in each draw so far for which both could be run.
    more: Vec<Option<Outcomes>>,
}

#[component]
pub fn Sureness(runs: Memo<Option<Runs>>, accounts: Accounts) -> impl IntoView {
    let workspace = Workspace::get();
    let held = Memo::new(move |_| runs.read().as_ref().map(|runs| held(&workspace.model(), runs)).unwrap_or_default());
    let input = move || {
        let (model, runs) = (workspace.resting_case()?.model, runs.get()?);
        let [values, baseline] =
            [runs.compared.plan, runs.compared.baseline].map(|run| runs.compared.runs[run].clone());
        let (accounting, design) = (accounts.accounting.get(), workspace.design_when_known(&held.read())?);
        Some(Asked { plan: Case { model, values }, plan_name: runs.plan_name(), baseline, accounting, design })
    };
    let job = Resource::new(input, async |asked: Asked, reporter: Reporter<Drawn>| {
        let Asked { plan, plan_name, baseline, accounting, design } = asked;
        let design = design?;
        let mut drawn = Drawn { plan_name, design: design.clone(), more: Vec::new() };
        let contrast = |rows| Contrast {
            baseline: baseline.clone(),
            accounting: accounting.clone(),
            design: design.clone(),
            rows,
        };
        let take = |pairs: Vec<Option<[Outcomes; 2]>>, share| {
            drawn.more.extend(pairs.into_iter().map(|pair| pair.map(|[baseline, plan]| plan.less(&baseline))));
            reporter.show_sometimes(&drawn, share)
        };
        plan.share_out(design.samples, DRAWS_AT_ONCE, contrast, take).await.map(drop)
    });
    let stale = Signal::derive(move || workspace.moving.get() || job.stale.get());
    let summary = move || {
        or_reason(job.result().and_then(|drawn| {
            let model = workspace.model();
            let differences =
                Differences::new(&model, &drawn.more, &accounts.repeated()).ok_or(PageError::NoRunFinished)?;
            let header = ["Against the baseline", "Median", "95% of draws"];
            let summary = view! {
                <p class="headline">{differences.headline(&drawn.plan_name)}</p>
                <p>{differences.chances()}</p>
                {grid(header, differences.rows().into_iter().map(cells))}
            };
            Ok(summary.into_any())
        }))
    };
    let method = move || {
        if workspace.uses_posterior() {
            return caption(
                "Each draw runs both the plan and the baseline. These use the fitted values, while “Runs compared” uses the sliders: press “Apply the fit” in the Data tab to bring them together. If two runs have different sliders for a fitted parameter, their draws differ by that factor. Prices that you gave, and the model itself, are taken as certain.",
            );
        }
        let held = words::listed(held.get().into_iter().map(|parameter| shown(&workspace.parameter_name(parameter))));
        let held = if held.is_empty() { held } else { format!(" The two differ in {held}, which is not drawn.") };
        caption(format!(
            "Each draw gives the parameters random values within their ranges, and runs both the plan and the baseline with them.{held} Prices that you gave, and the model itself, are taken as certain."
        ))
    };
    view! {
        <div class="pair sure">
            <Card title="How sure?" id="sureness" stale progress=job.progress>
                {summary}
                {method}
                <Sampling />
            </Card>
            <Drivers job runs accounts stale />
        </div>
    }
}

/// The parameters that the plan and the baseline give different values.
fn held(model: &Description, Runs { compared, .. }: &Runs) -> Vec<ParameterId> {
    let differs = |parameter: &ParameterId| {
        let own = &model.parameters[*parameter];
        let value = |run: usize| compared.runs[run].get(&own.quantity.name).unwrap_or(own.value);
        value(compared.plan) != value(compared.baseline)
    };
    // Where one element is the plan, so is the scale that multiplies it.
    let scale = |parameter: ParameterId| model.groups.family_of(Kind::Parameter, parameter.0)?.whole.map(ParameterId);
    model
        .parameter_ids()
        .filter(differs)
        .flat_map(|parameter| [parameter].into_iter().chain(scale(parameter)))
        .collect()
}

#[component]
fn Drivers(job: Resource<Drawn>, runs: Memo<Option<Runs>>, accounts: Accounts, stale: Signal<bool>) -> impl IntoView {
    let workspace = Workspace::get();
    let picked = RwSignal::new(None::<String>);
    // Each difference's name and its value in every draw, once all are in.
    let columns = Memo::new(move |_| {
        let drawn = job.result()?;
        let drawn = Some(drawn).filter(|drawn| drawn.more.len() == drawn.design.samples);
        let drawn = job.progress.unless_cancelled(drawn.ok_or(Absence::Loading))?;
        let differences =
            Differences::new(&workspace.model(), &drawn.more, &accounts.repeated()).ok_or(PageError::NoRunFinished)?;
        Ok::<_, Absence>((drawn.design.clone(), differences))
    });
    let names = Memo::new(move |last: Option<&Vec<String>>| match &*columns.read() {
        Ok((_, differences)) => differences.names(),
        Err(_) => last.cloned().unwrap_or_default(),
    });
    let chosen = Memo::new(move |_| {
        picked.get().filter(|name| names.read().contains(name)).or(names.read().first().cloned()).unwrap_or_default()
    });
    let correlations = Resource::new(
        move || Some((columns.get().ok()?, chosen.get())),
        async |((design, differences), name): ((Design, Differences), String), reporter: Reporter<_>| {
            let outcome = differences.column(&name).ok_or(PageError::NothingToCompare)?;
            let found = ask_alone(Correlate { design: design.clone(), outcome }).await?;
            reporter.show((name, design.ranges.iter().map(|range| range.0).zip(found).collect::<Vec<_>>()), 1.0);
            Ok(())
        },
    );
    let chart = Memo::new(move |_| {
        if let Err(absence) = &*columns.read()
            && (*absence != Absence::Loading || correlations.result().is_err())
        {
            return Err(absence.clone());
        }
        let (model, found) = (workspace.model(), correlations.result()?);
        let (name, found) = &*found;
        let before = runs.get().and_then(|Runs { compared, .. }| {
            let both = [compared.plan, compared.baseline].map(|run| &compared.runs[run]);
            sureness::drawn_before(&model, found.iter().map(|(parameter, _)| *parameter), &both)
        });
        let summary: Vec<String> = [sureness::drivers(&model, name, found)].into_iter().chain(before).collect();
        Ok(correlations_chart(&model, format!("What drives {name}"), summary.join(" "), found))
    });
    let select = move || {
        let choices = names.get().into_iter().map(|name| (name.clone(), capitalised(&name))).collect::<Vec<_>>();
        (choices.len() > 1)
            .then(|| view! { <Select label="Of" choices chosen set=move |name: String| picked.set(Some(name)) /> })
    };
    let stale = Signal::derive(move || stale.get() || job.progress.running.get() || correlations.stale.get());
    view! {
        <ChartCard title="What drives it" id="drivers" chart stale summarised=true>
            <div class="options">{select}</div>
        </ChartCard>
    }
}
