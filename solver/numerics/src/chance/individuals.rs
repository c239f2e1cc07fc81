//! Whole individuals: Gillespie's direct method, and leaps over many events where counts are large.
//!
//! Leaps follow Cao, Gillespie and Petzold (2006), J. Chem. Phys. 124, 044109, with the rates of each leap's
//! midpoint, which keeps the mean right to second order.

use rnought_api::ClassId;
use rnought_api::error::{BadValue, Stop, StopCause};
use rnought_model::{Accumulator, Flow, Rule, Setup, Stretch};

use super::Path;
use crate::random::Random;
use crate::simulate::{Driver, Dynamics, Outline, Segment, segments};

/// A leap may change a class by about this share.
const LEAP: f64 = 0.03;
/// A leap is at most this share of the time that someone stays in a class.
const STAY: f64 = 0.1;
/// Flows out of a class with fewer than this happen one at a time.
const FEW: f64 = 10.0;
/// Events are taken one by one, so many at a time, where a leap would cover too few.
const EVENTS_BETWEEN_LEAPS: usize = 40;
/// Rates that depend on time are held for this share of the span.
const HELD: f64 = 1.0 / 2000.0;
/// Single events in one run, of a model of any size. A leap counts for a dozen.
const MOST_EVENTS: usize = 5_000_000;

pub struct Individuals<'m> {
    dynamics: Dynamics<'m>,
    /// That of the present run, and one that has not acted yet.
    driver: Driver<'m>,
    fresh_driver: Driver<'m>,
    /// Whether a rule has a condition, which each event may then meet.
    has_conditions: bool,
    segments: Vec<Segment>,
    /// Individuals to one of the model's units.
    scale: f64,
    leaps: bool,
    /// The state, in individuals.
    pub start: Vec<f64>,
    counts: Vec<f64>,
    /// Of those who can lead to a new infection: how many each flow adds, how many there are, and the most so far.
    infectious_gains: Vec<f64>,
    infectious: f64,
    most_infectious: f64,
    rates: Vec<f64>,
    scratch: Vec<f64>,
    /// For each class: its net inflow, its turnover and its outflow.
    traffic: Vec<[f64; 3]>,
}

impl<'m> Individuals<'m> {
    pub fn new(setup: &Setup<'m>, times: &[f64], scale: f64, leaps: bool) -> Result<Self, BadValue> {
        let start: Vec<f64> = setup
            .model
            .layout()
            .start(setup.checked_starts_at(&setup.parameters)?.iter().map(|x| (x * scale).round()).collect());
        let (model, driver) = (setup.model, Driver::new(setup)?.unwatched());
        let has_conditions = model.rules.iter().any(Rule::has_conditions);
        let follows_time = model.depends_on_time() || !model.drive.ramped.is_empty() || has_conditions;
        let longest = (setup.span.1 - setup.span.0) * if follows_time { HELD } else { 1.0 };
        let gain =
            |flow: &Flow| flow.ends().filter(|end| setup.model.infectious.contains(&end.0)).map(|end| end.1).sum();
        Ok(Self {
            infectious_gains: setup.model.flows.iter().map(gain).collect(),
            infectious: 0.0,
            most_infectious: 0.0,
            dynamics: Dynamics::driven(model, &Stretch::whole(setup.span, &setup.parameters)),
            segments: segments(times, &Outline::new(setup)?.cuts(setup.span, longest), longest),
            traffic: vec![[0.0; 3]; setup.model.classes.len()],
            counts: Vec::new(),
            rates: Vec::new(),
            scratch: Vec::new(),
            fresh_driver: driver.clone(),
            driver,
            has_conditions,
            scale,
            leaps,
            start,
        })
    }

    pub fn path(&mut self, mut random: Random) -> Path {
        self.counts.clone_from(&self.start);
        self.driver.clone_from(&self.fresh_driver);
        self.most_infectious = 0.0;
        let mut path = Path::default();
        path.stopped = self.follow(&mut path, &mut random).err();
        Path { history: std::mem::take(&mut self.driver.history), ..path }
    }

    fn follow(&mut self, path: &mut Path, random: &mut Random) -> Result<(), Stop> {
        let (start, mut budget) = (self.segments[0].start, MOST_EVENTS);
        let opening = self.act(start, random);
        self.record(path);
        opening.map_err(|cause| Stop { time: start, cause })?;
        for segment in self.segments.clone() {
            for time in (0..segment.steps).map(|step| segment.time(step)) {
                self.cross(time, segment.step, random, &mut budget).map_err(|cause| Stop { time, cause })?;
            }
            if self.driver.is_due(segment.end) || self.is_triggered(segment.end) {
                self.act(segment.end, random).map_err(|cause| Stop { time: segment.end, cause })?;
            }
            if segment.ends_row {
                self.record(path);
            }
        }
        Ok(())
    }

    fn is_triggered(&mut self, time: f64) -> bool {
        self.has_conditions && {
            self.scratch.clear();
            self.scratch.extend(self.counts.iter().map(|count| count / self.scale));
            self.driver.is_triggered(time, &self.scratch)
        }
    }

    /// An event moves whole people. Its amount is rounded up or down by chance, which keeps the mean.
    fn act(&mut self, time: f64, random: &mut Random) -> Result<(), StopCause> {
        let (model, scale) = (self.dynamics.model, self.scale);
        let mut state: Vec<f64> = self.counts.iter().map(|count| count / scale).collect();
        let mut whole = |amount: f64| (amount * scale + random.uniform()).floor() / scale;
        let outcome = self.driver.act_in_wholes(time, &mut state, &mut whole);
        if self.driver.stretch().opens_with_event {
            let people = self.counts[..model.layout().totals().start].iter_mut();
            people.zip(state).for_each(|(count, x)| *count = (x * scale).round().max(0.0));
        }
        self.dynamics.enter(self.driver.stretch());
        self.infectious = model.infectious.iter().map(|&class| self.counts[class]).sum();
        self.most_infectious = self.most_infectious.max(self.infectious);
        outcome
    }

    /// Adds to the totals for a time in which the classes are those of the last [`Self::set_rates`].
    fn accumulate(&mut self, time: f64, length: f64) {
        let totals = self.dynamics.model.layout().totals();
        if !totals.is_empty() {
            let rates = self.dynamics.total_rates(time, &self.scratch);
            self.counts[totals].iter_mut().zip(rates).for_each(|(total, rate)| *total += self.scale * length * rate);
        }
    }

    fn record(&self, path: &mut Path) {
        path.rows.extend(self.counts.iter().map(|count| count / self.scale));
        path.most_infectious.push(self.most_infectious / self.scale);
    }

    /// Names the class that keeps events from being taken many at a time.
    fn why_so_many(&self) -> StopCause {
        let model = self.dynamics.model;
        let people = |counts: &[f64]| model.layout().classes(counts).iter().sum::<f64>();
        let name = |class: ClassId| model.classes[class].name.clone();
        let largest = model.class_ids().max_by(|&a, &b| self.counts[a].total_cmp(&self.counts[b]));
        if let Some(class) = largest.filter(|_| people(&self.counts) > 1e6 * people(&self.start).max(1.0)) {
            return StopCause::TooManyToCount { class: name(class) };
        }
        let state: Vec<f64> = self.counts.iter().map(|count| count.max(1.0) / self.scale).collect();
        let first = &self.driver.history.stretches[0];
        let (class, rate) = Dynamics::new(model, &first.parameters).fastest_class(first.start, &state);
        StopCause::TooManyEvents { limit: MOST_EVENTS, class: name(class), stay: 1.0 / rate }
    }

    fn cross(&mut self, start: f64, step: f64, random: &mut Random, budget: &mut usize) -> Result<(), StopCause> {
        let (time, mut left) = (start + 0.5 * step, step);
        let (mut single_events, too_few) = (0usize, 2.0 * self.dynamics.model.flows.len().max(5) as f64);
        while left > 0.0 {
            self.most_infectious = self.most_infectious.max(self.infectious);
            *budget = budget.checked_sub(1).ok_or_else(|| self.why_so_many())?;
            if self.is_triggered(start + (step - left)) {
                self.act(start + (step - left), random)?;
            }
            let total = self.set_rates(time, 0.0)?;
            if single_events == 0 && self.leaps {
                let length = self.longest_leap().min(left);
                if length * total > too_few {
                    *budget = budget.saturating_sub(10);
                    left -= self.leap(time, length, random)?;
                    continue;
                }
                single_events = EVENTS_BETWEEN_LEAPS;
            }
            single_events = single_events.saturating_sub(1);
            let wait = if total > 0.0 { random.exponential() / total } else { left };
            self.accumulate(time, wait.min(left));
            left -= wait;
            if left > 0.0 {
                self.pick(total * random.uniform(), |_| true).inspect(|&flow| self.fire(flow, 1.0));
            }
        }
        self.most_infectious = self.most_infectious.max(self.infectious);
        Ok(())
    }

    /// Sets the rates to those expected after `ahead` more time, and gives their sum.
    fn set_rates(&mut self, time: f64, ahead: f64) -> Result<f64, StopCause> {
        let model = self.dynamics.model;
        self.scratch.clear();
        self.scratch.extend(
            self.counts
                .iter()
                .zip(&self.traffic)
                .map(|(count, traffic)| (count + ahead * traffic[0]).max(0.0) / self.scale),
        );
        self.rates.clear();
        for (flow, &rate) in model.flows.iter().zip(self.dynamics.rates(time, &self.scratch)) {
            let rate = if flow.from.is_some_and(|source| self.counts[source] == 0.0) { 0.0 } else { rate * self.scale };
            if !(-1e-9..1e150).contains(&rate) {
                return Err(StopCause::UncountableRate(model.ends_of(flow)));
            }
            self.rates.push(rate.max(0.0));
        }
        Ok(self.rates.iter().sum())
    }

    fn is_rare(&self, flow: usize) -> bool {
        self.dynamics.model.flows[flow].from.is_some_and(|source| self.counts[source] < FEW)
    }

    fn longest_leap(&mut self) -> f64 {
        self.traffic.fill([0.0; 3]);
        for (index, (flow, rate)) in self.dynamics.model.flows.iter().zip(&self.rates).enumerate() {
            let rate = if self.is_rare(index) { 0.0 } else { *rate };
            for (class, sign) in flow.ends() {
                let [net, turnover, outflow] = self.traffic[class];
                self.traffic[class] =
                    [net + sign * rate, turnover + rate, outflow + if sign < 0.0 { rate } else { 0.0 }];
            }
        }
        let longest = |(&count, &[net, turnover, outflow]): (&f64, &[f64; 3])| {
            let change = (LEAP * count).max(1.0);
            (change / net.abs()).min(change * change / turnover).min(STAY * count.max(1.0) / outflow)
        };
        self.counts.iter().zip(&self.traffic).map(longest).fold(f64::INFINITY, f64::min)
    }

    /// Leaps by `length` or to the next rare event, and gives how far it went.
    fn leap(&mut self, time: f64, mut length: f64, random: &mut Random) -> Result<f64, StopCause> {
        let rare_total: f64 =
            (0..self.rates.len()).filter(|&flow| self.is_rare(flow)).map(|flow| self.rates[flow]).sum();
        let wait = if rare_total > 0.0 { random.exponential() / rare_total } else { f64::INFINITY };
        let rare =
            (wait < length).then(|| self.pick(rare_total * random.uniform(), |flow| self.is_rare(flow))).flatten();
        length = length.min(wait);
        self.set_rates(time, 0.5 * length)?;
        self.accumulate(time, length);
        for flow in 0..self.rates.len() {
            let mean = length * self.rates[flow];
            self.rates[flow] =
                if mean > 0.0 && !self.is_rare(flow) { random.poisson(mean) } else { f64::from(rare == Some(flow)) };
        }
        (0..self.rates.len()).for_each(|flow| self.fire(flow, self.rates[flow]));
        Ok(length)
    }

    /// The flow at which the sum of the rates of those that `count` passes `mark`.
    fn pick(&self, mut mark: f64, counts: impl Fn(usize) -> bool) -> Option<usize> {
        (0..self.rates.len()).filter(|&flow| counts(flow)).find(|&flow| {
            mark -= self.rates[flow];
            mark < 0.0
        })
    }

    /// Moves `people` along a flow, or as many as there are.
    fn fire(&mut self, index: usize, people: f64) {
        let (flow, infections) =
            (&self.dynamics.model.flows[index], self.dynamics.model.layout().place(Accumulator::NewInfections));
        let people = flow.from.map_or(people, |source| people.min(self.counts[source]));
        self.infectious += self.infectious_gains[index] * people;
        flow.ends().for_each(|(class, sign)| self.counts[class] += sign * people);
        self.counts[infections] += if flow.new_infection { people } else { 0.0 };
    }
}
