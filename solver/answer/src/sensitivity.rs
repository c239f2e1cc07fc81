//! Sensitivity, uncertainty, the map over two parameters and joint levers.

use rnought_api::SeriesId;
use rnought_api::description::Headcount;
use rnought_api::error::{Analysis, AnalysisError};
use rnought_api::number::evenly;
use rnought_api::protocol::{
    Cell, Correlate, Draw, Drawn, DrawnCurve, Fate, Indices, Joint, Map, Regime, Response, Sensitivity, Stability,
    Straddle,
};
use rnought_api::scenario::Outcome;
use rnought_model::{Accumulator, Setup};
use rnought_numerics::analysis::{
    Linearizer, Sample, Scan, joint_change, latin_hypercube, parameter_sets, partial_rank_correlations,
    prevalence_indices, r0_indices, steady_states,
};
use rnought_numerics::simulate::{Observed, Run, run_many};

use crate::SolveAlone;
use crate::context::{Context, Solve};

/// Far finer than a band or a colour can show.
const TOLERANCE: f64 = 1e-6;
/// For the threshold of one sample among many.
const FEWEST_CELLS: usize = 8;

impl Solve for Sensitivity {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        Ok(Indices { r0: of_r0(setup), prevalence: of_prevalence(setup) })
    }
}

pub(super) fn of_r0(setup: &Setup) -> Result<Vec<f64>, AnalysisError> {
    let near = Linearizer::new(setup).at(&setup.parameters).map_err(AnalysisError::NoIndices)?;
    let r0 = near.r0().map_err(AnalysisError::NoIndices)?;
    let indices = r0_indices(setup, &near, r0).filter(|indices| indices.iter().all(|index| index.is_finite()));
    indices.ok_or(if r0 == 0.0 { AnalysisError::R0IsZero } else { AnalysisError::R0NotSmooth })
}

fn of_prevalence(setup: &Setup) -> Result<Vec<f64>, AnalysisError> {
    if setup.model.headcount == Headcount::Unknown {
        return Err(AnalysisError::NoShares);
    }
    if setup.model.is_periodic() {
        return Err(AnalysisError::NoSteadyLevel);
    }
    let states = steady_states(setup, 24);
    let level = match states.fate {
        Fate::Settles(index) => states.endemic.get(index),
        _ => states.endemic.iter().find(|equilibrium| equilibrium.stability == Stability::Stable),
    };
    let level = level.filter(|level| level.prevalence > 0.0).ok_or(AnalysisError::NoEndemicLevel)?;
    prevalence_indices(setup, &level.state).ok_or(AnalysisError::EndemicLevelNotSmooth)
}

impl Solve for Draw {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        Analysis::Samples.check(setup.model.classes.len())?;
        let (sets, times) = (parameter_sets(setup, &self.design, self.rows), setup.times(self.points));
        let mut linearizer = Linearizer::new(setup);
        let drawn = run_many(setup, &sets, &times, TOLERANCE).zip(&sets).map(|(run, parameters)| {
            let Sample { regime, r0, .. } = if self.design.starts.is_empty() {
                Sample::of(0.0, &linearizer.at(parameters))
            } else {
                let varied = setup.varied(parameters);
                Sample::of(0.0, &Linearizer::new(&varied).at(&varied.parameters))
            };
            let path = run.ok().filter(|run| run.stopped.is_none()).map(|run| run.series(setup.model, self.series));
            Drawn { regime, r0: if regime == Regime::PastPole { f64::INFINITY } else { r0 }, path }
        });
        Ok(drawn.collect())
    }
}

impl Solve for Straddle {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        Analysis::Samples.check(setup.model.classes.len())?;
        let (range, present) = (setup.reach(self.parameter), setup.parameters[self.parameter]);
        let curve = |values: &Vec<f64>| {
            let varied = setup.varied(values);
            let (mut linearizer, mut parameters) = (Linearizer::new(&varied), varied.parameters.clone());
            let r0 = |value: f64| {
                parameters[self.parameter] = value;
                Sample::of(value, &linearizer.at(&parameters)).r0
            };
            let r0 = evenly(range, self.points).into_iter().map(r0).collect();
            let thresholds = Scan::new(linearizer, self.parameter, range, FEWEST_CELLS).thresholds.into_iter();
            DrawnCurve { r0, threshold: thresholds.min_by(|a, b| (a - present).abs().total_cmp(&(b - present).abs())) }
        };
        Ok(parameter_sets(setup, &self.design, self.rows.clone()).iter().map(curve).collect())
    }
}

impl SolveAlone for Correlate {
    fn solve(self) -> Response<Self> {
        let defined = |column: &Vec<f64>| {
            column
                .iter()
                .zip(&self.outcome)
                .filter(|(_, outcome)| !outcome.is_nan())
                .map(|(value, _)| *value)
                .collect::<Vec<f64>>()
        };
        let inputs: Vec<Vec<f64>> = latin_hypercube(&self.design).iter().map(defined).collect();
        partial_rank_correlations(&inputs, &defined(&self.outcome)).ok_or_else(|| AnalysisError::TooFewSamples.into())
    }
}

impl Solve for Map {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        Analysis::Map.check(setup.model.classes.len())?;
        if self.outcome == Outcome::FinalPrevalence && setup.model.headcount == Headcount::Unknown {
            return Err(AnalysisError::NoShares.into());
        }
        let [(x, across), (y, up)] = self.axes.map(|(parameter, range)| (parameter, evenly(range, self.size)));
        let set = |cell: usize| {
            let mut parameters = setup.parameters.clone();
            (parameters[x], parameters[y]) = (across[cell % self.size], up[cell / self.size]);
            parameters
        };
        let sets: Vec<Vec<f64>> = (self.rows.start * self.size..self.rows.end * self.size).map(set).collect();
        let mut linearizer = Linearizer::new(setup);
        let cell = |parameters: &Vec<f64>| match Sample::of(0.0, &linearizer.at(parameters)) {
            sample if sample.regime.is_verdict() => {
                Cell { outcome: sample.r0, growth: sample.growth, margin: sample.margin }
            }
            _ => Cell { outcome: f64::NAN, growth: f64::NAN, margin: f64::NAN },
        };
        let mut cells: Vec<Cell> = sets.iter().map(cell).collect();
        if self.outcome != Outcome::R0 {
            setup.checked_starts_at(&setup.parameters)?;
            let times = setup.times(if self.outcome == Outcome::Peak { 401 } else { 2 });
            for (cell, run) in cells.iter_mut().zip(run_many(setup, &sets, &times, TOLERANCE)) {
                cell.outcome = run
                    .ok()
                    .filter(|run| run.stopped.is_none())
                    .map_or(f64::NAN, |run| outcome(setup, &run, self.outcome));
            }
        }
        Ok(cells)
    }
}

fn outcome(setup: &Setup, run: &Run, outcome: Outcome) -> f64 {
    let (model, last) = (setup.model, run.times.len() - 1);
    match outcome {
        Outcome::Peak => run.series(model, SeriesId::AllInfected).into_iter().fold(0.0, f64::max),
        Outcome::FinalPrevalence => Observed::new(model, run).prevalence[last],
        Outcome::TotalInfections | Outcome::R0 => run.total(Accumulator::NewInfections),
    }
}

impl Solve for Joint {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        Ok(joint_change(setup, &self.0))
    }
}
