//! Asks for all that a chapter holds, and draws its figures.

use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::error::PageError;
use rnought_api::prose::Section;
use rnought_api::protocol::{
    Analyse, AppliedFit, Chapter, ChapterPart, Controlled, EachR0, Equilibria, Explore, Formulate, Indices, Numbers,
    Origin, Picture, Plot, Plotted, PrintDiagram, Results, Sensitivity,
};
use rnought_api::scenario::{Options, Scenario, View};
use rnought_api::{Error, ParameterId};
use rnought_catalog::BuiltIn;
use rnought_words::analysis::sections;

use crate::chart::{Chart, Print, Table};
use crate::jobs::{Absence, Case, Loaded, Reporter};
use crate::plots::{
    Solved, bifurcation_chart, classes_chart, effort_chart, focused_r0_chart, indices_chart, ranked_indices, run_chart,
    solve,
};
use crate::state::{Fits, Fitted, Workspace, link_to};
use crate::widgets::diagram_png;

const ROWS_OF_A_RUN: usize = 10;
/// More bars than this fill a page.
const MOST_BARS: usize = 24;
const MILLIMETRES_IN_A_PIXEL: f64 = 25.4 / 96.0;
/// A chart is printed a little smaller than it is drawn, so that two fit on a page.
const CHART_SCALE: f64 = 0.86;

type Along = (Memo<Option<ParameterId>>, Memo<Loaded<Chart>>);

/// Those that the page draws too, so that a figure is what its user has seen.
#[derive(Clone, Copy)]
pub struct Charts {
    run: Option<Memo<Loaded<Chart>>>,
    /// R₀ along the parameter in focus, and the equilibria along transmission, which takes R₀ through 1.
    along: Option<[Along; 2]>,
    pub are_ready: Memo<bool>,
}

impl Charts {
    pub fn new(workspace: Workspace, parts: &[ChapterPart]) -> Self {
        let has_figures = parts.contains(&ChapterPart::Figures);
        let run = (has_figures || parts.contains(&ChapterPart::Tables)).then(|| run_chart(workspace).0);
        let mut transmitting = workspace;
        transmitting.focus = Memo::new(move |_| workspace.model().transmission.or(workspace.focus.get()));
        let along = has_figures.then(|| {
            let equilibria = bifurcation_chart(transmitting, true.into()).0;
            [(workspace.focus, focused_r0_chart(workspace)), (transmitting.focus, equilibria)]
        });
        let are_ready = Memo::new(move |_| {
            let mut all = run.into_iter().chain(along.into_iter().flatten().map(|own| own.1));
            !workspace.exploration.stale.get() && all.all(|chart| !matches!(*chart.read(), Err(Absence::Loading)))
        });
        Self { run, along, are_ready }
    }
}

fn settled<T>(loaded: Option<Loaded<T>>) -> Result<T, Error> {
    match loaded {
        Some(Ok(value)) => Ok(value),
        Some(Err(Absence::Failed(reason))) => Err(reason),
        _ => Err(PageError::Cancelled.into()),
    }
}

pub struct Gatherer<'r> {
    pub workspace: Workspace,
    pub case: Case,
    pub charts: Charts,
    pub is_grey: bool,
    pub reporter: &'r Reporter<String>,
}

impl Gatherer<'_> {
    fn advance(&self, share: f64) -> Result<(), PageError> {
        self.reporter.advance(share).then_some(()).ok_or(PageError::Cancelled)
    }

    pub async fn chapter(&self, parts: Vec<ChapterPart>, Fits(fits): Fits) -> Result<Chapter, Error> {
        self.advance(0.15)?;
        let (model, scenario) = (self.workspace.model(), self.workspace.store.now());
        let origin = self.workspace.built_in().map(origin);
        let fit = fits.read_untracked().iter().rev().find_map(|fitted| applied(fitted, &self.case, &model));
        let has = |part| parts.contains(&part);
        let formulation = self.case.ask(Formulate).await?;
        let diagram = if has(ChapterPart::Diagram) { Some(self.diagram(&scenario).await) } else { None };
        self.advance(0.3)?;
        let analysis = if has(ChapterPart::Analysis) { Some(self.analysis().await) } else { None };
        self.advance(0.5)?;
        let results = match has(ChapterPart::Figures) || has(ChapterPart::Tables) {
            true => Some(self.results(&model, has(ChapterPart::Figures), has(ChapterPart::Tables)).await?),
            false => None,
        };
        self.advance(0.9)?;
        let Options { title, note, .. } = scenario.options.clone();
        let link = link_to(&Scenario { view: View::default(), ..scenario.bare() });
        let (model, date) = (Description::clone(&model), today());
        Ok(Chapter { parts, model, formulation, title, note, origin, fit, diagram, analysis, results, link, date })
    }

    async fn diagram(&self, scenario: &Scenario) -> Result<Plotted, Error> {
        let printed =
            self.case.ask(PrintDiagram { places: scenario.options.places.clone(), stands_alone: false }).await?;
        let png = diagram_png(&printed).await.ok_or(PageError::NotDrawn)?;
        let picture = Picture { png, width: printed.size.0 * MILLIMETRES_IN_A_PIXEL, tikz: Some(printed.tikz) };
        Ok(Plotted { picture, summary: String::new(), key: printed.key })
    }

    async fn analysis(&self) -> Result<Vec<Section>, Error> {
        Ok(sections(&self.case.ask(Analyse(None)).await?))
    }

    async fn results(&self, model: &Description, has_figures: bool, has_tables: bool) -> Result<Results, Error> {
        let case = &self.case;
        let (exploration, steady, indices) =
            (case.ask(Explore::default()), case.ask(Equilibria), case.ask(Sensitivity));
        let diseases = if model.has_diseases() { case.ask(EachR0).await.unwrap_or_default() } else { Vec::new() };
        let (exploration, steady, indices) = (exploration.await, steady.await, indices.await);
        self.advance(0.6)?;
        let control = if model.states_control_problem { Some(self.control().await) } else { None };
        self.advance(0.7)?;

        let run = settled(self.charts.run.and_then(|chart| chart.try_get_untracked()));
        let run_table = has_tables.then(|| {
            let table = Table::of(run.as_ref().map_err(Error::clone)?);
            Ok(Numbers { rows: table.excerpt(ROWS_OF_A_RUN), headings: table.header })
        });
        let mut figures = Vec::new();
        if has_figures {
            for (plot, chart) in self.charts(model, run, &indices, control.as_ref()) {
                // Drawing is the page's own work, so it lets the page answer between one figure and the next.
                TimeoutFuture::new(0).await;
                figures.push((plot, chart.and_then(|chart| self.plotted(chart))));
            }
        }
        let control =
            control.map(|found| found.map(|Solved { baselines, optimum, .. }| Controlled { baselines, optimum }));
        Ok(Results { exploration, diseases, steady, indices, run_table, control, figures })
    }

    async fn control(&self) -> Result<Solved, Error> {
        let mut last = None;
        let keep = |solved| {
            last = Some(solved);
            self.reporter.is_wanted()
        };
        solve(&self.case, Vec::new(), keep).await?;
        Ok(last.ok_or(PageError::Cancelled)?)
    }

    fn charts(
        &self,
        model: &Description,
        run: Result<Chart, Error>,
        indices: &Result<Indices, Error>,
        control: Option<&Result<Solved, Error>>,
    ) -> Vec<(Plot, Result<Chart, Error>)> {
        let mut charts = vec![(Plot::Run, run)];
        for (plot, (along, chart)) in
            [Plot::R0, Plot::Bifurcation].into_iter().zip(self.charts.along.into_iter().flatten())
        {
            charts
                .extend(along.try_get_untracked().flatten().map(|own| (plot(own), settled(chart.try_get_untracked()))));
        }
        if let Ok(Indices { r0: Ok(indices), .. }) = indices {
            let mut ranked = ranked_indices(model, indices);
            ranked.retain(|(_, index)| index.abs() > Indices::LEAST);
            ranked.truncate(MOST_BARS);
            charts.extend(indices_chart("R₀", &ranked).ok().map(|chart| (Plot::Sensitivity, Ok(chart))));
        }
        if let Some(Ok(solved)) = control {
            charts.push((Plot::Effort, Ok(effort_chart(model, solved, None))));
            charts.push((Plot::Controlled, Ok(classes_chart(model, solved))));
        }
        charts
    }

    fn plotted(&self, mut chart: Chart) -> Result<Plotted, Error> {
        let (print, key) = (Print { is_narrow: false, is_grey: self.is_grey }, std::mem::take(&mut chart.footnote));
        let png = chart.png(print, None).ok_or(PageError::NotDrawn)?;
        Ok(Plotted {
            picture: Picture { png, width: CHART_SCALE * print.millimetres(), tikz: None },
            summary: chart.summary,
            key,
        })
    }
}

fn origin(model: &BuiltIn) -> Origin {
    let source = |model: &BuiltIn| Some([model.cited.clone()?, model.citation.clone()?]);
    let values = model.values_of.as_deref().and_then(rnought_catalog::model).unwrap_or(model);
    match source(model).zip(source(values)) {
        Some((own, values)) => Origin::Published { model: own, values, chosen: model.chosen.clone() },
        None => Origin::Illustrative,
    }
}

/// If the present values are this fit's estimates.
fn applied(Fitted { request, fit, profiles, .. }: &Fitted, case: &Case, model: &Description) -> Option<AppliedFit> {
    let of_model = || {
        let estimates = fit.estimates.iter();
        estimates.filter(|own| model.parameter(&own.name).is_some() || model.class(&own.name).is_some())
    };
    let is_applied = of_model().count() > 0 && of_model().all(|own| case.values.get(&own.name) == Some(own.value));
    let series = request.evidence.data.iter().map(|series| (series.label.clone(), request.evidence.loss_of(series)));
    (request.case.model == case.model && is_applied).then(|| AppliedFit {
        estimates: fit.estimates.clone(),
        profiles: profiles.clone(),
        series: series.collect(),
        converged: fit.converged,
    })
}

fn today() -> String {
    let now = js_sys::Date::new_0();
    format!("{}-{:02}-{:02}", now.get_full_year(), now.get_month() + 1, now.get_date())
}
