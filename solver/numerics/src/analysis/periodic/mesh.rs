//! F(t) and V(t) along the disease-free cycle, in steps that end at every switch and event.
//!
//! A step is two exponentials, by the commutator-free Magnus method of order 4 . It is exact where
//! the rates are level, however fast they are.

use nalgebra::DMatrix;
use rnought_api::ClassId;
use rnought_api::error::NoR0;
use rnought_expr::{Evaluator, Machine};
use rnought_model::Compiled;

use super::events::Events;
use super::monodromy::{Factor, Monodromy};
use super::orbit::{Runner, Start};
use crate::analysis::matrices::{Matrices, check_rates};

/// Gauss's two points are this far from the middle of a step: √3/6.
const OFFSET: f64 = 0.288_675_134_594_812_9;
/// The coarsest mesh has a cut after so many steps of a run that follows the rates.
const STEPS_IN_A_PIECE: usize = 12;

/// Evaluates F and V.
pub struct Probe<'m> {
    model: &'m Compiled,
    motion: Machine<'m>,
    by_infected: Machine<'m>,
    rates: Vec<f64>,
    matrices: Matrices<'m>,
    /// From the first state at which a flow or a class was negative.
    pub meaningless: Option<NoR0>,
}

impl<'m> Probe<'m> {
    pub fn new(model: &'m Compiled, infected: &[ClassId], parameters: &[f64], counts_arrivals: bool) -> Self {
        let (tapes, mut matrices) = (&model.disease_free, Matrices::new(model, infected));
        matrices.counts_arrivals = counts_arrivals;
        let (motion, by_infected) = (tapes.motion.machine(parameters), tapes.by_infected_tape.machine(parameters));
        Self { model, motion, by_infected, rates: Vec::new(), matrices, meaningless: None }
    }

    pub fn check_rates(&mut self, time: f64, state: &[f64]) -> Result<(), NoR0> {
        self.motion.run(time, state);
        let rates = self.model.flows.iter().zip(self.motion.outputs());
        self.rates.clear();
        self.rates.extend(rates.map(|(flow, rate)| flow.or_zero_if_empty(rate, state)));
        check_rates(self.model, &self.rates)
    }

    pub fn look(&mut self, time: f64, state: &[f64]) -> Result<&Matrices<'m>, NoR0> {
        self.check_rates(time, state)?;
        self.by_infected.run(time, state);
        self.matrices.f.fill(0.0);
        self.matrices.v.fill(0.0);
        let meaningless = self.matrices.gather(state, &self.rates, &self.by_infected)?;
        self.meaningless = self.meaningless.take().or(meaningless);
        Ok(&self.matrices)
    }
}

pub struct Mesh<'a> {
    runner: &'a Runner<'a>,
    start: &'a Start,
    /// From the start of the cycle to its end. Between two, the rates are smooth.
    cuts: Vec<f64>,
    events: Vec<(f64, Factor)>,
}

impl<'a> Mesh<'a> {
    pub fn new(runner: &'a Runner<'a>, start: &'a Start, events: &Events) -> Result<Self, NoR0> {
        let (first, last) = runner.span;
        let run = runner.run(&runner.healthy.watched, start, &[], true)?;
        let (mut cuts, mut steps, mut stops) = (vec![first], 0, run.timetable.stops.iter().peekable());
        for (row, &time) in run.times.iter().enumerate() {
            let ends_stretch = run.stretch_of.get(row + 1).is_some_and(|next| *next != run.stretch_of[row]);
            let is_stop = std::iter::from_fn(|| stops.next_if(|stop| **stop <= time)).count() > 0;
            steps += 1;
            let is_apart = (time - cuts[cuts.len() - 1]).min(last - time) > 1e-12 * first.abs().max(last.abs());
            if (ends_stretch || is_stop || steps >= STEPS_IN_A_PIECE) && is_apart {
                cuts.push(time);
                steps = 0;
            }
        }
        cuts.push(last);
        Ok(Self { runner, start, cuts, events: events.read(runner.healthy, &run.log)? })
    }

    /// How many factors there are with each piece in so many `parts`.
    pub fn factors(&self, parts: usize) -> usize {
        2 * parts * (self.cuts.len() - 1) + self.events.len()
    }

    pub fn monodromy(&self, parts: usize, probe: &mut Probe) -> Result<Monodromy, NoR0> {
        let steps = self.cuts.array_windows().flat_map(|&[from, to]| {
            let length = (to - from) / parts as f64;
            (0..parts).map(move |part| (from + (part as f64 + 0.5) * length, length))
        });
        let steps: Vec<(f64, f64)> = steps.collect();
        let points = |&(middle, length): &(f64, f64)| [middle - OFFSET * length, middle + OFFSET * length];
        let times: Vec<f64> = steps.iter().flat_map(points).collect();
        let run = self.runner.run(&self.runner.healthy.model, self.start, &times, false)?;

        let (mut factors, mut events) = (Vec::with_capacity(self.factors(parts)), self.events.iter().peekable());
        for (step, &(middle, length)) in steps.iter().enumerate() {
            factors
                .extend(std::iter::from_fn(|| events.next_if(|event| event.0 < middle)).map(|event| event.1.clone()));
            let mut look = |row: usize| {
                if let Some(parameters) = run.switch_at(row) {
                    probe.motion.set_parameters(&parameters);
                    probe.by_infected.set_parameters(&parameters);
                }
                let Matrices { f, v, .. } = probe.look(times[row], run.classes(row))?;
                Ok::<_, NoR0>(Factor { f: f.clone(), v: v.clone(), is_event: false })
            };
            let (mut early, mut late) = (look(2 * step)?, look(2 * step + 1)?);
            blend(&mut early.f, &mut late.f, length);
            blend(&mut early.v, &mut late.v, length);
            factors.extend([early, late]);
        }
        factors.extend(events.map(|event| event.1.clone()));
        Ok(Monodromy { factors })
    }
}

/// From a matrix at the two points of a step, makes the exponent of each half.
fn blend(early: &mut DMatrix<f64>, late: &mut DMatrix<f64>, length: f64) {
    for (early, late) in early.as_mut_slice().iter_mut().zip(late.as_mut_slice()) {
        let (mean, tilt) = (0.25 * (*early + *late), OFFSET * (*late - *early));
        (*early, *late) = (length * (mean - tilt), length * (mean + tilt));
    }
}
