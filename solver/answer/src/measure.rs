//! Expressions over a model's results, in which the papers' claims and the lessons' numbers are written.

use std::f64::consts::LN_2;

use rnought_api::error::AnalysisError;
use rnought_api::protocol::{Ensemble, Evaluate, Optimize, Outcomes, Reckon, Response, Stability, Tracked};
use rnought_api::scenario::{Accounting, Values};
use rnought_api::{Error, SeriesId};
use rnought_model::{Accumulator, parse_expression};
use rnought_numerics::analysis::{
    self, Calculus, Linearized, Linearizer, Scan, growth_rate, lyapunov_exponent, r0_parts, steady_states,
};
use rnought_numerics::simulate::{self, Observed};

use crate::context::{Context, Solve, with_context};
use crate::sensitivity;

/// Each number costs a computation of its own.
const MOST_NAMES: usize = 60;

impl Solve for Evaluate {
    fn solve(self, context: &Context) -> Response<Self> {
        Ok(self.0.iter().take(MOST_NAMES).map(|text| measure(context, text)).collect())
    }
}

/// NaN if what it speaks of does not exist at these values.
pub(super) fn measure(context: &Context, text: &str) -> Result<f64, Error> {
    let expr = parse_expression(text)?;
    if expr.names().len() > MOST_NAMES {
        return Err(AnalysisError::ExpressionTooLong.into());
    }
    let mut unknown = None;
    let value = expr.evaluate(&mut |name| {
        result(context, name).unwrap_or_else(|| {
            unknown = Some(AnalysisError::UnknownResult(name.into()).into());
            f64::NAN
        })
    });
    unknown.map_or(Ok(value), Err)
}

fn result(context: &Context, name: &str) -> Option<f64> {
    let (setup, model) = (&context.setup, context.setup.model);
    if let Some(parameter) = model.parameter_named(name) {
        return Some(setup.parameters[parameter]);
    }
    if let Some(definition) = model.definitions.iter().find(|definition| definition.name == name) {
        return Some(Calculus::new(setup, &setup.starts()).derivative(&[definition.value], &[])[0]);
    }
    let (kind, of) = name.split_once('_').unwrap_or((name, ""));
    let (parameter, class) = (model.parameter_named(of), model.class_named(of));
    let series = || {
        let run = simulate::run_evenly(setup, 1001).ok().filter(|run| run.stopped.is_none());
        let column = match (of, class) {
            (_, Some(class)) => run.map(|run| run.class(class)),
            ("prevalence", _) => run.map(|run| Observed::new(model, &run).prevalence),
            ("infected", _) => run.map(|run| run.series(model, SeriesId::AllInfected)),
            ("infections", _) => run.map(|run| run.accumulated(Accumulator::NewInfections)),
            _ => {
                let output = model.series_named(of).filter(|series| matches!(series, SeriesId::Output(_)))?;
                run.map(|run| run.series(model, output))
            }
        };
        Some(column.unwrap_or_default().into_iter())
    };
    let along = |parameter| {
        Scan::thorough(setup, parameter).samples.into_iter().map(|sample| sample.r0).filter(|r0| r0.is_finite())
    };
    let endemic = || steady_states(setup, 24).endemic;
    let value = match (kind, of) {
        ("r0" | "R0" | "R₀", "") => analysis::r0(setup).ok(),
        ("growth", "") => growth_rate(setup).ok(),
        ("doubling", "") => growth_rate(setup).ok().map(|growth| LN_2 / growth.abs()),
        ("exponent", "") => lyapunov_exponent(setup, 1, 200_000).ok().map(|(value, _)| value),
        ("cost", "") => Optimize { prices: Vec::new(), active: (0..model.controls.len()).collect(), from: None }
            .solve(context)
            .ok()
            .map(|optimum| optimum.best.cost),
        ("extinct", "") => share_of_runs(context, Tracked::DiedOut),
        ("fizzled", "") => share_of_runs(context, Tracked::NeverTookOff),
        ("equilibria", "") => Some(endemic().len() as f64),
        ("eigenvalue", "") => endemic().first().and_then(|found| found.eigenvalues.first().map(|top| top.0)),
        ("largest", "index") => {
            sensitivity::of_r0(setup).ok().and_then(|indices| indices.into_iter().map(f64::abs).reduce(f64::max))
        }
        ("index", _) => parameter.map(|parameter| sensitivity::of_r0(setup).ok().map(|indices| indices[parameter]))?,
        ("threshold", _) => Scan::thorough(setup, parameter?).thresholds.first().copied(),
        ("pole", _) => Scan::thorough(setup, parameter?).poles.first().copied(),
        ("least", _) => along(parameter?).reduce(f64::min),
        ("most", _) => along(parameter?).reduce(f64::max),
        ("final", _) => series()?.next_back(),
        ("averted", "infections") => difference_made(context).map(|more| -more.infections),
        ("averted", "deaths") => difference_made(context).and_then(|more| Some(-more.deaths?)),
        ("extra", "cost") => difference_made(context).and_then(|more| more.cost),
        ("peak", _) => series()?.reduce(f64::max),
        ("part", _) => {
            let class = class.filter(|&class| model.classes[class].infected)?;
            let part = |near: Linearized| {
                let parts = r0_parts(&near)?;
                Ok(near.infected.iter().position(|&other| other == class).map_or(0.0, |row| parts[row]))
            };
            Linearizer::new(setup).at(&setup.parameters).and_then(part).ok()
        }
        ("endemic", _) if class.is_some() || of == "prevalence" => endemic()
            .into_iter()
            .find(|found| found.stability == Stability::Stable)
            .map(|found| class.map_or(found.prevalence, |class| found.state[class])),
        _ => return None,
    };
    Some(value.unwrap_or(f64::NAN))
}

/// By the interventions that were added, over the whole time span, with the deaths and costs that are guessed.
fn difference_made(context: &Context) -> Option<Outcomes> {
    let reckon = |context: &Context| Reckon(Accounting::default()).solve(context);
    let untouched = Values { changes: Vec::new(), ..context.values.clone() };
    Some(reckon(context).ok()?.less(&with_context(context.solver, context.text, &untouched, reckon).ok()?))
}

/// The share of runs that have this ending, of the Chance tab's first thousand.
fn share_of_runs(context: &Context, ending: Tracked) -> Option<f64> {
    let (has_noise, people) = (!context.setup.model.noises.is_empty(), context.setup.starts().iter().sum());
    let ensemble = Ensemble { series: vec![ending], runs: 0..1000, ..Ensemble::usual(has_noise, people) };
    let runs = ensemble.solve(context).ok()?.runs;
    Some(runs.iter().filter_map(|run| run.last()).sum::<f64>() / runs.len() as f64)
}
