//! The cycle that the uninfected settle on: a state that one run through the period leaves as it was.
//!
//! What a run changes is taken for a slope, and left to [`settle`]. So a population that needs thousands of cycles takes a
//! few runs, and conserved totals are kept.

use std::cell::Cell;

use nalgebra::{DMatrix, DVector};
use rnought_api::ClassId;
use rnought_api::error::{NoCycle, NoR0, StopCause};
use rnought_model::{Compiled, Setup};

use super::healthy::Healthy;
use crate::analysis::settle::{Motion, NoSteadyState, settle};
use crate::linear::eigenvalues;
use crate::simulate::{self, Options, Run};

const TOLERANCE: f64 = 1e-10;
/// In operations, for all the runs at one set of parameters.
const MOST_WORK: usize = 300_000_000;
/// What a run, or a stop in one, and an evaluation cost besides the operations of the model.
const OVERHEAD: (usize, usize) = (5000, 30);
/// For differences. It is large since most such populations are linear, and rounding must not move a total.
const NUDGE: f64 = 1e-3;
/// A class that has grown by this factor grows for ever.
const BOUNDLESS: f64 = 1e13;
/// So does one that has grown by this factor, if its size does not slow it.
const GROWN: f64 = 1e3;

/// Where a cycle starts.
#[derive(Debug, Clone, PartialEq)]
pub struct Start {
    pub classes: Vec<f64>,
    /// Those of [`Healthy`].
    pub parameters: Vec<f64>,
}

pub struct Runner<'h> {
    pub healthy: &'h Healthy,
    pub span: (f64, f64),
    pub work: Cell<usize>,
}

impl Runner<'_> {
    /// Through one cycle.
    pub fn run(&self, model: &Compiled, start: &Start, times: &[f64], keep_steps: bool) -> Result<Run, NoR0> {
        let fixed_starts = start.classes.iter().copied().map(Some).collect();
        let setup = Setup { model, parameters: start.parameters.clone(), fixed_starts, span: self.span };
        let options = Options { tolerance: TOLERANCE, keep_steps, most_steps: 20_000, ..Options::default() };
        let mut run = simulate::run(&setup, times, options).map_err(NoR0::Values)?;
        let each = OVERHEAD.1 + model.slope_tape.cost() + 10 * model.classes.len();
        self.work.set(
            self.work
                .get()
                .saturating_add(OVERHEAD.0 * (1 + run.timetable.stops.len()) + run.evaluations.saturating_mul(each)),
        );
        match run.stopped.take().map(|stop| stop.cause) {
            None if self.work.get() <= MOST_WORK => Ok(run),
            None | Some(StopCause::OutOfSteps(_)) => Err(NoCycle::TooMuchWork.into()),
            Some(StopCause::Unbounded { class, falls: false }) => Err(NoR0::Unbounded(class)),
            Some(StopCause::Unbounded { class, falls: true }) => Err(NoR0::NegativeClass(class)),
            Some(StopCause::UndefinedRate(flow)) => Err(NoR0::NoSlope(flow)),
            Some(StopCause::UndefinedEvent(place)) => Err(NoCycle::UndefinedEvent(place).into()),
            Some(StopCause::UndefinedTotal(_) | StopCause::Abrupt) => Err(NoR0::Overflow),
            Some(_) => Err(NoCycle::NoOrbit.into()),
        }
    }

    /// One cycle later.
    pub fn after(&self, start: &Start) -> Result<Start, NoR0> {
        let mut run = self.run(&self.healthy.model, start, &[self.span.1], false)?;
        let last = run.stretches.pop().filter(|_| !run.times.is_empty()).ok_or(NoCycle::NoOrbit)?;
        Ok(Start { classes: run.classes(0).to_vec(), parameters: last.parameters })
    }

    /// The start of the cycle that `first` leads to. Only the `moving` classes and what is stored are sought.
    pub fn orbit(&self, first: &Start, moving: &[ClassId]) -> Result<Start, NoR0> {
        let mut search = Search { runner: self, first, moving, units: Vec::new(), last: None, rounds: 0 };
        if moving.is_empty() && self.healthy.stored.is_empty() {
            return Ok(first.clone());
        }
        let second = self.after(first)?;
        let people = moving.iter().map(|&class| first.classes[class].max(second.classes[class])).fold(0.0, f64::max);
        let stored =
            self.healthy.stored.iter().map(|&own| first.parameters[own].abs().max(second.parameters[own].abs()));
        let units = moving.iter().map(|_| people).chain(stored);
        search.units = units.map(|unit| if unit > 0.0 { unit } else { 1.0 }).collect();

        let (mut failure, size) = (None, search.units.len());
        let settled = settle(search.pack(&second), |values| {
            // A step that overdraws a class is tried again, shorter. Any other failure is final.
            let is_final = !matches!(failure, None | Some(NoR0::NegativeClass(_)));
            let motion =
                if is_final { None } else { search.motion(values).map_err(|error| failure = Some(error)).ok() };
            motion.unwrap_or_else(|| {
                let undefined = DVector::from_element(size, f64::NAN);
                Motion { slopes: undefined.clone(), turnover: undefined, jacobian: DMatrix::zeros(size, size) }
            })
        });
        match settled {
            Ok(values) if search.attracts() => {
                Ok(search.unpack(&values.map(|value| if value.abs() < 1e-13 { 0.0 } else { value })))
            }
            Err(NoSteadyState::Unsettled) => Err(failure.unwrap_or(NoCycle::NoOrbit.into())),
            _ => Err(NoCycle::NoOrbit.into()),
        }
    }
}

/// Its unknowns are the moving classes and then the stored parameters, each in its own unit.
struct Search<'a> {
    runner: &'a Runner<'a>,
    first: &'a Start,
    moving: &'a [ClassId],
    units: Vec<f64>,
    /// The last point, what a cycle changes there, and the derivative of that.
    last: Option<(DVector<f64>, DVector<f64>, DMatrix<f64>)>,
    rounds: i32,
}

impl Search<'_> {
    fn pack(&self, start: &Start) -> DVector<f64> {
        let stored = self.runner.healthy.stored.iter().map(|&parameter| start.parameters[parameter]);
        let values = self.moving.iter().map(|&class| start.classes[class]).chain(stored);
        DVector::from_iterator(self.units.len(), values.zip(&self.units).map(|(value, unit)| value / unit))
    }

    fn unpack(&self, values: &DVector<f64>) -> Start {
        let (mut start, mut values) = (self.first.clone(), values.iter().zip(&self.units).map(|(x, unit)| x * unit));
        self.moving.iter().zip(&mut values).for_each(|(&class, value)| start.classes[class] = value.max(0.0));
        self.runner.healthy.stored.iter().zip(values).for_each(|(&own, value)| start.parameters[own] = value);
        start
    }

    fn change(&self, values: &DVector<f64>) -> Result<DVector<f64>, NoR0> {
        Ok(self.pack(&self.runner.after(&self.unpack(values))?) - values)
    }

    fn name(&self, class: ClassId) -> String {
        self.runner.healthy.model.classes[class].name.clone()
    }

    fn motion(&mut self, values: &DVector<f64>) -> Result<Motion, NoR0> {
        if let Some((&class, _)) = self.moving.iter().zip(values).find(|(_, value)| **value < -1e-10) {
            return Err(NoR0::NegativeClass(self.name(class)));
        }
        let slopes = self.change(values)?;
        // A derivative that foresaw this change will do again.
        let foresaw = |(at, old, jacobian): &(DVector<f64>, DVector<f64>, DMatrix<f64>)| {
            (&slopes - old - jacobian * (values - at)).amax() <= 1e-3 * (&slopes - old).amax() + 1e-14 * values.amax()
        };
        let jacobian = match self.last.take().filter(foresaw) {
            Some((_, _, jacobian)) => jacobian,
            None => self.jacobian(values, &slopes)?,
        };
        // Steady growth with nothing to hold it back would in the end be lost in rounding, and pass for rest.
        let is_unchecked = values.amax() > GROWN && (&jacobian * values).amax() < 1e-8 * values.amax();
        if is_unchecked || values.amax() > BOUNDLESS {
            let class = self.moving.get(values.iamax()).ok_or(NoCycle::NoOrbit)?;
            return Err(NoR0::Unbounded(self.name(*class)));
        }
        self.last = Some((values.clone(), slopes.clone(), jacobian.clone()));
        self.rounds += 1;
        // It has settled at 10⁻¹⁴ of the turnover. An implicit method is less even than that, so the demand eases.
        let ease = 10f64.powi(2 + (self.rounds / 10).min(3));
        let turnover = values.map(|value| ease * value.abs().max(1e-4 * values.amax()));
        Ok(Motion { slopes, turnover, jacobian })
    }

    fn jacobian(&self, values: &DVector<f64>, change: &DVector<f64>) -> Result<DMatrix<f64>, NoR0> {
        let mut jacobian = DMatrix::zeros(values.len(), values.len());
        for place in 0..values.len() {
            let (mut nudged, nudge) = (values.clone(), NUDGE * values[place].abs().max(1e-2));
            nudged[place] += nudge;
            jacobian.set_column(place, &((self.change(&nudged)? - change) / nudge));
        }
        // The search takes its first step from the largest entry, which must not be rounding.
        if jacobian.amax() < 1e-8 {
            jacobian.fill(0.0);
        }
        Ok(jacobian)
    }

    /// A cycle that the population would swing about or leave is not the one that it settles on.
    fn attracts(&self) -> bool {
        let values = self.last.as_ref().and_then(|last| eigenvalues(&last.2));
        // A change that keeps its direction has been followed, and only an empty class can be left in that way.
        values.is_some_and(|values| {
            values
                .iter()
                .all(|value| (1.0 + value.re).hypot(value.im) < 1.0 - 1e-6 || value.im.abs() < 1e-6 && value.re > -1.0)
        })
    }
}
