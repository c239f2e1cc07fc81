//! One run of a batch: its driver, its stops and its rows.

use rnought_model::{Layout, Setup};

use super::record::{Polynomial, Record, state_at};
use super::stops::stops_ahead;
use super::{Driver, Run};

/// Of the budget of steps.
const STEPS_FOR_A_STOP: usize = 10;

pub struct Lane<'s, 'm> {
    setup: &'s Setup<'m>,
    pub driver: Driver<'m>,
    /// The times that its steps must not pass, from the last to the one after the next.
    later_stops: Vec<f64>,
    /// Rows from this time on wait for the event that ends the stretch.
    reports_after: f64,
    /// `None` once it has been given up.
    pub record: Option<Record>,
    /// The steps that its stops have earned it.
    pub extra_steps: usize,
}

/// A step that was accepted.
pub struct Step<P> {
    pub start: f64,
    pub length: f64,
    pub end: f64,
    /// Its dense output, for each two parts of the state.
    pub polynomials: P,
}

impl<'s, 'm> Lane<'s, 'm> {
    /// What happens at the start of the span changes `start`.
    pub fn new(setup: &'s Setup<'m>, start: &mut [f64], rows: usize) -> Option<Self> {
        let mut driver = Driver::new(setup).ok()?;
        let has_people = start.iter().all(|x| *x >= 0.0);
        let is_sound = driver.act(setup.span.0, start).is_ok() && has_people;
        let (record, reports_after) = (is_sound.then(|| Record::new(start, rows)), driver.reports_after());
        Some(Self { setup, driver, later_stops: Vec::new(), reports_after, record, extra_steps: 0 })
    }

    pub fn next_stop(&mut self, time: f64, state: impl FnOnce() -> Vec<f64>) -> f64 {
        if self.later_stops.is_empty() {
            if self.setup.model.drive.time_terms.is_none() {
                return self.driver.stretch().end;
            }
            let state = state();
            self.later_stops =
                stops_ahead(self.setup, time, self.setup.model.layout().classes(&state), &self.driver).stops;
            self.later_stops.reverse();
            self.extra_steps += STEPS_FOR_A_STOP * self.later_stops.len();
        }
        self.later_stops.pop().unwrap_or(self.setup.span.1)
    }

    /// Records a step. If something happens in it or at its end, gives that time and the state after it.
    #[inline(always)]
    pub fn take<'p>(
        &mut self,
        step: Step<impl Iterator<Item = &'p Polynomial> + Clone>,
        times: &[f64],
        end_state: impl Fn() -> Vec<f64>,
    ) -> Option<(f64, Vec<f64>)> {
        let Step { start, length, end, polynomials } = step;
        let mut within = |time: f64, state: &mut [f64]| state_at(polynomials.clone(), (time - start) / length, state);
        let jump =
            self.driver.is_watching().then(|| self.driver.locate((start, end), &end_state(), &mut within)).flatten();
        let reached = jump.as_ref().map_or(end, |jump| jump.0.next_down());
        let last = if reached < self.reports_after { reached } else { self.reports_after.next_down() };
        self.record.as_mut()?.extend(polynomials, times, (start, length, last));
        let is_due = || end >= self.driver.stretch().end && self.driver.is_due(end);
        let (time, state) = jump.or_else(|| is_due().then(|| (end, end_state())))?;
        Some(self.act(time, state, times))
    }

    #[cold]
    fn act(&mut self, time: f64, mut state: Vec<f64>, times: &[f64]) -> (f64, Vec<f64>) {
        if self.driver.act(time, &mut state).is_err() {
            self.record = None;
        }
        self.record.iter_mut().for_each(|record| record.repeat(&state, times, time));
        self.later_stops.clear();
        self.reports_after = self.driver.reports_after();
        self.extra_steps += STEPS_FOR_A_STOP;
        (time, state)
    }

    /// `None` unless it got to the end.
    pub fn finish(self, times: &[f64], layout: Layout) -> Option<Run> {
        Some(Run::new(times, self.record?.whole()?, layout, self.driver.history))
    }
}
