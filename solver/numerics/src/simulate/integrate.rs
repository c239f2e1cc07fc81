//! Adaptive integration by an explicit method, which hands over to an implicit one when the problem is stiff.

use std::cell::RefCell;
use std::collections::VecDeque;

use rnought_api::error::{BadValue, Stop, StopCause};
use rnought_api::{ClassId, limits};
use rnought_model::Setup;

use super::borrowed::{bdf, tsit45};
use super::ndf::ndf;
use super::stepper::{Method, Start, Stepper};
use super::stops::stops_ahead;
use super::tolerance::Sizes;
use super::tsitouras::tsitouras;
use super::{Driver, Dynamics, History, Run};

const MOST_STEPS: usize = 200_000;
/// A large model gets fewer steps, so that the budget is about the same time.
const MOST_WORK: usize = 2_000_000_000;
/// A class past this has no meaning, and its square would soon overflow.
const HUGE: f64 = 1e150;
/// A jump is within this share of the span's times from its stop.
const JUMP: f64 = 1e-11;
const STEPS_BETWEEN_STIFFNESS_CHECKS: usize = 100;
/// How long tolerances stay loose after a failure.
const STEPS_TO_RECOVER: usize = 100;
/// A method starts with short steps, so each stretch adds so many to the budget.
const STEPS_TO_START: usize = 10;
/// Up to this, what a seed draws was released with the steps of diffsol, whose matrices are dense.
const MOST_CLASSES_FROZEN: usize = 200;

#[derive(Debug, Clone, Copy)]
pub struct Options {
    pub tolerance: f64,
    /// Also record the end of every step, so that no narrow peak falls between the times asked for.
    pub keep_steps: bool,
    pub most_steps: usize,
    /// Without it there are no interventions, and every rate stays as it is at the start time.
    pub follow_time: bool,
    pub explicit: Method,
    pub implicit: Method,
}

impl Options {
    /// A stiff run stops early. A program that uses only these does not carry diffsol.
    pub const LIGHT: Self = Self {
        tolerance: 1e-9,
        keep_steps: false,
        most_steps: MOST_STEPS,
        follow_time: true,
        explicit: tsitouras,
        implicit: |_, _| {},
    };

    /// For a run that shapes what a seed draws. That is frozen, so its steps must stay the same to the last bit.
    pub fn frozen(tolerance: f64) -> Self {
        let explicit: Method =
            |start, follow| if has_frozen_steps(&start) { tsit45(start, follow) } else { tsitouras(start, follow) };
        let implicit: Method =
            |start, follow| if has_frozen_steps(&start) { bdf(start, follow) } else { ndf(start, follow) };
        Self { tolerance, explicit, implicit, ..Self::LIGHT }
    }
}

impl Default for Options {
    fn default() -> Self {
        let implicit: Method = |start, follow| {
            let is_large = start.dynamics.borrow().model.is_large;
            if is_large { ndf(start, follow) } else { bdf(start, follow) }
        };
        Self { implicit, ..Self::LIGHT }
    }
}

fn has_frozen_steps(start: &Start) -> bool {
    start.dynamics.borrow().model.classes.len() <= MOST_CLASSES_FROZEN
}

/// At so many evenly spaced times, and at full accuracy.
pub fn run_evenly(setup: &Setup, points: usize) -> Result<Run, BadValue> {
    if !(2..=limits::POINTS).contains(&points) {
        return Err(BadValue::Points);
    }
    run(setup, &setup.times(points), Options::default())
}

/// Integrates over the setup's span and records the state at `times`, which ascend within it.
pub fn run(setup: &Setup, times: &[f64], options: Options) -> Result<Run, BadValue> {
    let model = setup.model;
    let mut state = model.layout().start(setup.checked_starts_at(&setup.parameters)?);
    let mut driver = options.follow_time.then(|| Driver::new(setup)).transpose()?;
    let opening = driver.as_mut().map_or(Ok(()), |driver| driver.act(setup.span.0, &mut state));
    let dynamics = RefCell::new(match &driver {
        Some(driver) => Dynamics::driven(model, driver.stretch()),
        None => Dynamics::new(model, &setup.parameters),
    });
    let step_cost = 6 * model.slope_tape.cost() + 50 * state.len();
    let mut integrator = Integrator {
        setup,
        dynamics: &dynamics,
        stops: VecDeque::new(),
        options,
        wanted: times,
        run: Run::empty(model.layout(), times.len()),
        time: setup.span.0,
        state,
        driver,
        stretch: 0,
        end: setup.span.1,
        reports_after: f64::INFINITY,
        steps: 0,
        most_steps: options.most_steps.min(MOST_WORK / step_cost),
        loose_until: 0,
    };
    if opening.is_err() {
        integrator.record_here();
    }
    if let Err(trouble) = opening.map_err(Halt::Event).and_then(|()| integrator.cross_all()) {
        integrator.give_up(trouble);
    }
    let history =
        integrator.driver.map_or_else(|| History::plain(setup.span, &setup.parameters), |driver| driver.history);
    let mut run = integrator.run;
    (run.stretches, run.log, run.evaluations) = (history.stretches, history.entries, dynamics.borrow().evaluations);
    Ok(run)
}

/// Why one solver stopped stepping.
#[derive(Debug, Clone, PartialEq)]
enum Halt {
    Arrived,
    /// Something that was held jumps here.
    Jumped,
    Event(StopCause),
    SizesChanged,
    Stiff,
    Failed,
    OutOfSteps,
}

struct Integrator<'a, 'm> {
    setup: &'a Setup<'m>,
    dynamics: &'a RefCell<Dynamics<'m>>,
    /// The next times that no step may pass.
    stops: VecDeque<f64>,
    options: Options,
    /// The times still to be recorded.
    wanted: &'a [f64],
    run: Run,
    time: f64,
    state: Vec<f64>,
    /// `None` if time is not followed.
    driver: Option<Driver<'m>>,
    /// The index of the present stretch, its end, and the time from which rows wait for the event there.
    stretch: usize,
    end: f64,
    reports_after: f64,
    steps: usize,
    most_steps: usize,
    loose_until: usize,
}

impl<'a> Integrator<'a, '_> {
    fn cross_all(&mut self) -> Result<(), Halt> {
        loop {
            if let Some(driver) = &self.driver {
                (self.end, self.reports_after) = (driver.stretch().end, driver.reports_after());
            }
            let halt = self.cross()?;
            let Some(driver) = self.driver.as_mut().filter(|driver| halt == Halt::Jumped || driver.is_due(self.time))
            else {
                return Ok(());
            };
            driver.act(self.time, &mut self.state).map_err(Halt::Event)?;
            self.dynamics.borrow_mut().enter(driver.stretch());
            self.stops.clear();
            self.stretch += 1;
            self.most_steps += STEPS_TO_START;
        }
    }

    /// Crosses one stretch, restarting the solver whenever its method or tolerances must change.
    fn cross(&mut self) -> Result<Halt, Halt> {
        let end = self.end;
        self.record_here();
        let slopes = self.slopes();
        if !slopes.iter().all(|slope| slope.is_finite()) {
            return Err(Halt::Failed);
        }
        let mut sizes = Sizes::new(&mut self.dynamics.borrow_mut(), self.time, &self.state, &slopes, end - self.time);
        let mut stiff = false;
        while self.is_ahead(end) {
            match self.solve(stiff, &mut sizes) {
                Halt::Jumped => return Ok(Halt::Jumped),
                Halt::Arrived | Halt::SizesChanged => {}
                Halt::Failed if self.hop(end) => {}
                Halt::Failed if self.steps >= self.loose_until => {
                    sizes.loosen(&self.state);
                    self.loose_until = self.steps + STEPS_TO_RECOVER;
                }
                Halt::Stiff | Halt::Failed if !stiff => stiff = true,
                trouble => return Err(trouble),
            }
        }
        self.time = end;
        if self.wanted.first().is_some_and(|&time| time <= end && time < self.reports_after) {
            self.record_here();
        }
        Ok(Halt::Arrived)
    }

    /// Crosses a jump in time, such as that of (t − 5)/|t − 5|, which no step is short enough to follow. The timetable
    /// has a stop just before it. Says whether there was one, and nobody to speak of moves meanwhile.
    fn hop(&mut self, end: f64) -> bool {
        let reach = JUMP * self.setup.span.0.abs().max(self.setup.span.1.abs());
        let near = self.run.timetable.stops.iter().find(|stop| (**stop - self.time).abs() < reach);
        let Some(landing) = near.map(|stop| stop + reach).filter(|landing| self.is_ahead(*landing) && *landing < end)
        else {
            return false;
        };
        let (before, mut after) = (self.slopes(), vec![0.0; self.state.len()]);
        self.dynamics.borrow_mut().slopes(landing, &self.state, &mut after);
        let (length, everyone) = (landing - self.time, self.state.iter().map(|x| x.abs()).sum::<f64>());
        let is_slight = before.iter().chain(&after).all(|slope| length * slope.abs() < 1e-6 * everyone);
        if is_slight {
            self.state.iter_mut().zip(after).for_each(|(x, slope)| *x += length * slope);
            self.time = landing;
        }
        is_slight
    }

    /// Closer than this, a method takes a time for the present one.
    fn is_ahead(&self, time: f64) -> bool {
        time - self.time > 400.0 * f64::EPSILON * self.time.abs().max(time.abs())
    }

    fn next_stop(&mut self) -> f64 {
        while self.stops.front().is_some_and(|&stop| !self.is_ahead(stop)) {
            self.stops.pop_front();
        }
        if let Some(driver) = self.driver.as_ref().filter(|_| self.stops.is_empty()) {
            let ahead = stops_ahead(self.setup, self.time, self.setup.model.layout().classes(&self.state), driver);
            self.run.timetable.append(&ahead);
            self.stops.extend(ahead.stops);
        }
        self.stops.iter().copied().find(|&stop| self.is_ahead(stop)).unwrap_or(self.end)
    }

    fn solve(&mut self, stiff: bool, sizes: &mut Sizes) -> Halt {
        let Options { tolerance, follow_time, explicit, implicit, .. } = self.options;
        let start = Start {
            dynamics: self.dynamics,
            time: self.time,
            state: self.state.clone(),
            time_left: self.end - self.time,
            held: (!follow_time).then_some(self.setup.span.0),
            relative: tolerance,
            sizes: sizes.all(),
        };
        let (method, mut halt) = (if stiff { implicit } else { explicit }, None);
        method(start, &mut |stepper| halt = self.follow(stepper, stiff, sizes));
        halt.unwrap_or(Halt::Failed)
    }

    fn follow(&mut self, stepper: &mut dyn Stepper, stiff: bool, sizes: &mut Sizes) -> Option<Halt> {
        let (mut stop, mut between) = (self.next_stop(), Vec::new());
        while self.steps < self.most_steps {
            let arrived = stepper.step(stop)?;
            self.steps += 1;
            let (time, state, _) = stepper.now();
            let length = time - self.time;
            if !state.iter().all(|x| x.abs() < HUGE) || length <= 0.0 {
                return None;
            }
            let jump = self.jump_within(stepper);
            let reached = jump.as_ref().map_or(time, |jump| jump.0).min(self.reports_after);
            let passed = self.take_wanted(|wanted| wanted < reached);
            if !passed.is_empty() {
                let count = passed.len() * self.state.len();
                between.resize(between.len().max(count), 0.0);
                stepper.interpolate(passed, &mut between[..count])?;
                self.run.extend(passed, &between[..count], self.stretch);
            }
            if let Some(jump) = jump {
                self.stop_at(jump);
                return Some(Halt::Jumped);
            }
            let (_, state, slopes) = stepper.now();
            self.time = time;
            self.state.iter_mut().zip(state).for_each(|(own, x)| *own = x + 0.0);
            if self.options.keep_steps || self.wanted.first() == Some(&self.time) {
                self.record_here();
            }
            if arrived && !self.is_ahead(self.end) {
                return Some(Halt::Arrived);
            }
            if !stiff && self.steps.is_multiple_of(STEPS_BETWEEN_STIFFNESS_CHECKS) && self.is_stiff(length, self.end) {
                return Some(Halt::Stiff);
            }
            if self.steps >= self.loose_until && sizes.follow(state, slopes) {
                return Some(Halt::SizesChanged);
            }
            if arrived {
                stop = self.next_stop();
            }
        }
        Some(Halt::OutOfSteps)
    }

    /// The first within the step that was just taken, with the state there.
    #[inline]
    fn jump_within(&mut self, stepper: &mut dyn Stepper) -> Option<(f64, Vec<f64>)> {
        let driver = self.driver.as_mut().filter(|driver| driver.is_watching())?;
        let (end, state) = (stepper.now().0, stepper.now().1.to_vec());
        driver.locate((self.time, end), &state, &mut |time, state| _ = stepper.interpolate(&[time], state))
    }

    #[cold]
    fn stop_at(&mut self, (time, state): (f64, Vec<f64>)) {
        (self.time, self.state) = (time, state);
        self.run.timetable.stops.retain(|stop| *stop <= time);
        if self.options.keep_steps {
            self.run.extend(&[time], &self.state, self.stretch);
        }
    }

    fn take_wanted(&mut self, is_due: impl Fn(f64) -> bool) -> &'a [f64] {
        let due;
        (due, self.wanted) = self.wanted.split_at(self.wanted.iter().take_while(|&&time| is_due(time)).count());
        due
    }

    fn record_here(&mut self) {
        let (now, reports_after) = (self.time, self.reports_after);
        let due = self.take_wanted(|time| time <= now && time < reports_after);
        for &time in if due.is_empty() && self.options.keep_steps { std::slice::from_ref(&now) } else { due } {
            // Steps that are kept must not seem to go back in time, by the rounding of an event's own.
            let time = self.run.times.last().filter(|_| self.options.keep_steps).map_or(time, |last| time.max(*last));
            self.run.extend(&[time], &self.state, self.stretch);
        }
    }

    fn slopes(&self) -> Vec<f64> {
        let mut slopes = vec![0.0; self.state.len()];
        self.dynamics.borrow_mut().slopes(self.time, &self.state, &mut slopes);
        slopes
    }

    /// Whether the fastest class, and not accuracy, holds the steps short, with many still to go.
    fn is_stiff(&self, step: f64, end: f64) -> bool {
        let many_to_go = end - self.time > 1000.0 * step;
        many_to_go && step * self.dynamics.borrow_mut().fastest_class(self.time, &self.state).1 > 0.5
    }

    /// Steps close in on the last time at which a rate has a value, and may end a rounding error short of it.
    fn give_up(&mut self, trouble: Halt) {
        let stop = self.explain(trouble);
        let everyone: f64 = self.state.iter().map(|x| x.abs()).sum();
        if matches!(stop.cause, StopCause::UndefinedRate(_))
            && let Some(&time) = self.wanted.first().filter(|time| !self.is_ahead(**time))
            && self.slopes().iter().all(|slope| (time - self.time) * slope.abs() < self.options.tolerance * everyone)
        {
            self.run.extend(&[time], &self.state, self.stretch);
        }
        self.run.stopped = Some(stop);
    }

    fn explain(&self, trouble: Halt) -> Stop {
        let slopes = self.slopes();
        let mut dynamics = self.dynamics.borrow_mut();
        let model = dynamics.model;

        let largest = model.class_ids().max_by(|&a, &b| self.state[a].abs().total_cmp(&self.state[b].abs()));
        let elapsed = self.time - model.span.0;
        let explodes = |&class: &ClassId| {
            self.state[class].abs() > 1e-10 * HUGE || slopes[class] / self.state[class] * elapsed > 1e6
        };
        // The state just ahead, where the solver could not go.
        let nudge = 1e-9 * self.time.abs().max(elapsed);
        let ahead: Vec<f64> = self.state.iter().zip(&slopes).map(|(x, slope)| x + nudge * slope).collect();
        let mut undefined = |time, state| dynamics.rates(time, state).iter().position(|rate| !rate.is_finite());
        let cause = if let Halt::Event(cause) = trouble {
            cause
        } else if trouble == Halt::OutOfSteps {
            StopCause::OutOfSteps(self.steps)
        } else if let Some(class) = largest.filter(explodes) {
            StopCause::Unbounded { class: model.classes[class].name.clone(), falls: self.state[class] < 0.0 }
        } else if let Some(flow) = undefined(self.time, &self.state).or_else(|| undefined(self.time + nudge, &ahead)) {
            StopCause::UndefinedRate(model.ends_of(&model.flows[flow]))
        } else if let Some(total) = [self.time, self.time + nudge]
            .into_iter()
            .find_map(|time| dynamics.total_rates(time, &self.state).position(|rate| !rate.is_finite()))
        {
            StopCause::UndefinedTotal(model.totals[total].name.clone())
        } else {
            StopCause::Abrupt
        };
        Stop { time: self.time, cause }
    }
}
