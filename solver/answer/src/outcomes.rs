//! What comes of a run, how sure a difference is, and the sensitivity of any outcome.

use rnought_api::error::{Analysis, AnalysisError, OutcomeError};
use rnought_api::protocol::{Contrast, Design, Elasticities, Gauge, Outcomes, Reckon, Response};
use rnought_api::scenario::{Accounting, Measure};
use rnought_api::{Error, SeriesId, limits};
use rnought_model::Setup;
use rnought_numerics::analysis::parameter_sets;
use rnought_numerics::simulate::{self, Options, Run, run_many};

use crate::context::{Context, Solve, with_context};
use crate::ledger::with_ledger;

/// For one run, and for the small differences that give an index.
const FINE: f64 = 1e-11;
/// For samples. A difference between two runs is far smaller than either.
const QUICK: f64 = 1e-9;
/// The share by which a parameter is moved each way, for its index.
const NUDGE: f64 = 1e-3;
/// Past so many parameters, the elements of indexed ones get no index of their own.
const MOST_NUDGED: usize = limits::PARAMETERS;
/// An index below this is the solver's error.
const LEAST_INDEX: f64 = 1e-6;
/// A smooth outcome bends by about the square of the nudge. Far more, and on one side alone, is a jump or a corner.
const LEAST_BEND: f64 = 0.1 * NUDGE;
/// The times among which a peak is looked for.
const PEAK_POINTS: usize = 2001;

impl Solve for Reckon {
    fn solve(self, context: &Context) -> Response<Self> {
        with_ledger(context, &self.0, |ledger, kept| {
            let (setup, times) = ledger.shortened(&kept.setup);
            ledger.read(&simulate::run(&setup, &times, Options { tolerance: FINE, ..Options::default() })?)
        })
    }
}

impl Solve for Contrast {
    fn solve(self, plan: &Context) -> Response<Self> {
        Analysis::Samples.check(plan.setup.model.classes.len())?;
        let drawn = |context: &Context, design: &Design| {
            outcomes(context, &self.accounting, &parameter_sets(&context.setup, design, self.rows.clone()), QUICK)
        };
        let mut of_plan = self.design.clone();
        let baseline = with_context(plan.solver, plan.text, &self.baseline, |baseline| {
            // Given values are the baseline's. A plan that halves such a parameter halves each of them.
            for (parameter, values) in &mut of_plan.given {
                let (old, new) = (baseline.setup.parameters[*parameter], plan.setup.parameters[*parameter]);
                values
                    .iter_mut()
                    .for_each(|value| *value = if old == 0.0 { *value + new } else { *value * (new / old) });
            }
            drawn(baseline, &self.design)
        })?;
        Ok(baseline.into_iter().zip(drawn(plan, &of_plan)?).map(|(baseline, plan)| Some([baseline?, plan?])).collect())
    }
}

impl Solve for Gauge {
    fn solve(self, context: &Context) -> Response<Self> {
        Analysis::Samples.check(context.setup.model.classes.len())?;
        let sets = parameter_sets(&context.setup, &self.design, self.rows);
        measured(context, &self.measure, &self.accounting, &sets, QUICK)
    }
}

/// By central differences.
impl Solve for Elasticities {
    fn solve(self, context: &Context) -> Response<Self> {
        let setup = &context.setup;
        Analysis::Samples.check(setup.model.classes.len())?;
        let (mut sets, mut indices) = (vec![setup.parameters.clone()], vec![f64::NAN; setup.parameters.len()]);
        let nudged = setup.model.foremost_parameters(MOST_NUDGED);
        for &parameter in &nudged {
            for factor in [1.0 - NUDGE, 1.0 + NUDGE] {
                let mut set = setup.parameters.clone();
                set[parameter] *= factor;
                sets.push(set);
            }
        }
        let values = measured(context, &self.measure, &self.accounting, &sets, FINE)?;
        if values.iter().any(|value| !value.is_finite()) {
            return Err(OutcomeError::Undefined.into());
        } else if values[0] == 0.0 {
            return Err(OutcomeError::IsZero.into());
        }
        let index = |&[low, high]: &[f64; 2]| {
            let (slope, bend) = ((high - low) / values[0].abs(), (high + low - 2.0 * values[0]) / values[0].abs());
            match slope / (2.0 * NUDGE) {
                _ if bend.abs() > LEAST_BEND.max(0.5 * slope.abs()) => f64::NAN,
                index if index.abs() < LEAST_INDEX => 0.0,
                index => index,
            }
        };
        nudged
            .into_iter()
            .zip(values[1..].as_chunks().0)
            .for_each(|(parameter, pair)| indices[parameter] = index(pair));
        Ok(indices)
    }
}

/// For each set of parameters. `None` where the run could not be finished.
fn outcomes(
    context: &Context,
    accounting: &Accounting,
    sets: &[Vec<f64>],
    tolerance: f64,
) -> Result<Vec<Option<Outcomes>>, Error> {
    with_ledger(context, accounting, |ledger, kept| {
        let (setup, times) = ledger.shortened(&kept.setup);
        Ok(run_many(&setup, sets, &times, tolerance).map(|run| ledger.read(&run.ok()?).ok()).collect())
    })
}

/// The same for one measure, with NaN.
fn measured(
    context: &Context,
    measure: &Measure,
    accounting: &Accounting,
    sets: &[Vec<f64>],
    tolerance: f64,
) -> Result<Vec<f64>, Error> {
    let setup = &context.setup;
    let counted = |read: fn(Outcomes) -> Result<f64, OutcomeError>| {
        let all = outcomes(context, accounting, sets, tolerance)?.into_iter();
        Ok(all.map(|outcomes| outcomes.map_or(Ok(f64::NAN), read)).collect::<Result<_, _>>()?)
    };
    let of_runs = |points: usize, read: &dyn Fn(&Run) -> f64| {
        let times = setup.times(points);
        let finished = run_many(setup, sets, &times, tolerance).map(|run| run.ok().filter(|run| run.stopped.is_none()));
        Ok(finished.map(|run| run.map_or(f64::NAN, |run| read(&run))).collect())
    };
    match measure {
        Measure::Infections => counted(|outcomes| Ok(outcomes.infections)),
        Measure::Deaths => counted(|outcomes| outcomes.deaths.ok_or(OutcomeError::NoDeaths)),
        Measure::Cost => counted(|outcomes| outcomes.cost.ok_or(OutcomeError::NoPrices)),
        Measure::Peak => of_runs(PEAK_POINTS, &|run| peak(setup, run)),
        Measure::End(name) => {
            let series = setup.model.series_named(name).ok_or_else(|| AnalysisError::NoSuchSeries(name.clone()))?;
            of_runs(2, &|run| run.series(setup.model, series)[1])
        }
    }
}

/// Between rows, it is the top of the parabola through the highest and its neighbours, unless a switch lies there.
fn peak(setup: &Setup, run: &Run) -> f64 {
    let infected = run.series(setup.model, SeriesId::AllInfected);
    let top = (0..infected.len()).fold(0, |top, row| if infected[row] > infected[top] { row } else { top });
    if top == 0 || top + 1 == infected.len() || run.stretch_of[top - 1] != run.stretch_of[top + 1] {
        return infected[top];
    }
    let (rise, fall) = (infected[top] - infected[top - 1], infected[top] - infected[top + 1]);
    infected[top] + (rise - fall).powi(2) / (8.0 * (rise + fall))
}
