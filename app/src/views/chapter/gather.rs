//! Asks for all that a chapter holds, and draws its figures.

use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use rnought_api::Error;
use rnought_api::description::Description;
use rnought_api::error::PageError;
use rnought_api::name::same;
use rnought_api::protocol::{
    Analyse, AppliedFit, Chapter, ChapterPart, Controlled, EachR0, Equilibria, Explore, Formulate, Indices, Numbers,
    Origin, Picture, Plot, Plotted, PrintDiagram, Results, Sensitivity,
};
use rnought_api::scenario::{Options, Scenario, View};
use rnought_catalog::BuiltIn;
use rnought_words::analysis::sections;

use super::bifurcations::{Threshold, thresholds};
use crate::chart::{Chart, PIXELS_PER_MM, Print, Table};
use crate::jobs::{Absence, Case, Loaded, Reporter};
use crate::plots::{
    Solved, classes_chart, effort_chart, focused_r0_chart, indices_chart, ranked_indices, run_chart, solve,
};
use crate::state::{Fits, Fitted, Workspace, link_to};
use crate::widgets::diagram_png;

const ROWS_OF_A_RUN: usize = 10;
/// More bars than this fill a page.
const MOST_BARS: usize = 24;
/// A chart is printed a little smaller than it is drawn, so that two fit on a page.
const CHART_SCALE: f64 = 0.86;

/// Those that the page draws too, so that a figure is what its user has seen.
#[derive(Clone, Copy)]
pub struct Charts {
    run: Option<Memo<Loaded<Chart>>>,
    r0: Option<Memo<Loaded<Chart>>>,
    pub are_ready: Memo<bool>,
}

impl Charts {
    pub fn new(workspace: Workspace, parts: &[ChapterPart]) -> Self {
        let has_figures = parts.contains(&ChapterPart::Figures);
        let run = (has_figures || parts.contains(&ChapterPart::Tables)).then(|| run_chart(workspace).0);
        let r0 = has_figures.then(|| focused_r0_chart(workspace));
        let are_ready = Memo::new(move |_| {
            let mut all = run.into_iter().chain(r0);
            !workspace.exploration.stale.get() && all.all(|chart| !matches!(*chart.read(), Err(Absence::Loading)))
        });
        Self { run, r0, are_ready }
    }
}

fn settled<T>(loaded: Option<Loaded<T>>) -> Result<T, Error> {
    loaded.unwrap_or(Err(Absence::Loading)).map_err(Absence::into_reason)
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
        let is_analysed = has(ChapterPart::Analysis) || has(ChapterPart::Figures);
        let found = if is_analysed { Some(self.case.ask(Analyse(None)).await) } else { None };
        let thresholds = has(ChapterPart::Figures).then(|| thresholds(&model, found.iter().flatten().next()));
        let analysis = found.filter(|_| has(ChapterPart::Analysis)).map(|found| Ok(sections(&found?)));
        self.advance(0.5)?;
        let results = match has(ChapterPart::Figures) || has(ChapterPart::Tables) {
            true => Some(self.results(&model, thresholds, has(ChapterPart::Tables)).await?),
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
        let picture = Picture { png, width: printed.size.0 / PIXELS_PER_MM, tikz: Some(printed.tikz) };
        Ok(Plotted { picture, summary: String::new(), key: printed.key })
    }

    /// There are `thresholds` if there are to be figures.
    async fn results(
        &self,
        model: &Description,
        thresholds: Option<Vec<Threshold>>,
        has_tables: bool,
    ) -> Result<Results, Error> {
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
        if let Some(thresholds) = thresholds {
            let mut charts = self.charts(model, run, &indices, control.as_ref());
            let r0 = exploration.as_ref().ok().and_then(|own| own.verdict.r0.clone().ok());
            for threshold in thresholds {
                charts.push(threshold.chart(case, model, r0, &diseases).await);
            }
            for (plot, chart) in charts {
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
        let along = self.workspace.focus.try_get_untracked().flatten();
        charts
            .extend(along.zip(self.charts.r0).map(|(own, chart)| (Plot::R0(own), settled(chart.try_get_untracked()))));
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
    let source = |model: &BuiltIn| {
        let citation = model.citation.as_deref()?;
        let entry = model.authors.as_ref().zip(citation.split_once(" ("));
        Some([model.cited.clone()?, entry.map_or(citation.into(), |(authors, (_, rest))| format!("{authors} ({rest}"))])
    };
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
    let parameters = model.parameters.iter().map(|own| (&own.quantity.name, own.value));
    let changed = parameters.chain(model.classes.iter().map(|own| (&own.quantity.name, own.start))).filter_map(
        |(name, usual)| {
            let [then, now] = [&request.case, case].map(|own| own.values.get(name).unwrap_or(usual));
            (then != now && of_model().all(|own| !same(&own.name, name))).then(|| (name.clone(), then))
        },
    );
    (request.case.model == case.model && is_applied).then(|| AppliedFit {
        estimates: fit.estimates.clone(),
        profiles: profiles.clone(),
        series: series.collect(),
        converged: fit.converged,
        changed: changed.collect(),
    })
}

fn today() -> String {
    let now = js_sys::Date::new_0();
    format!("{}-{:02}-{:02}", now.get_full_year(), now.get_month() + 1, now.get_date())
}
