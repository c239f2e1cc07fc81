//! The one driver of events. Every stepper asks it when to stop, and hands it the state there.
//!
//! It knows which settings are in force and what is due, and so says what each stretch of a run is. It takes no steps.

use rnought_api::error::{BadValue, Place, Setting, StopCause};
use rnought_api::{ParameterId, limits};
use rnought_expr::{Evaluator, Machine};
use rnought_model::syntax::Timing;
use rnought_model::{Accumulator, Compiled, Effect, Flow, Formula, Setup, Stored, Stretch};

use super::clock::Clock;
use super::history::{Cause, Entry, History};
use super::watch::Watch;

/// Rules that set each other off at one instant get so many rounds.
const MOST_ROUNDS: usize = 100;
/// A switch chatters if it acts so many times in a row, each within this share of the span from the last.
const CHATTER: (usize, f64) = (50, 1e-9);

/// What a rule has done so far.
#[derive(Clone, Default)]
struct Status {
    is_on: bool,
    /// For each of its conditions: whether it held at the last look, and whether it has come true since the rule's turn.
    held: [bool; 2],
    risen: [bool; 2],
    /// For each value of a setting that is in force, that of its parameter when the setting came on.
    origins: Vec<Option<f64>>,
}

#[derive(Clone)]
pub struct Driver<'m> {
    model: &'m Compiled,
    span: (f64, f64),
    clock: Clock,
    formulas: Machine<'m>,
    /// Each formula at the base values.
    fixed: Vec<f64>,
    /// The parameters where no setting is in force: the base values, or what an event has stored.
    own: Vec<f64>,
    statuses: Vec<Status>,
    branches: Vec<bool>,
    /// `None` if the model has nothing that jumps, or the stepper evaluates conditions as it goes.
    watch: Option<Watch<'m>>,
    /// How often the run itself has set something off, and how many of the last came with no time between.
    unplanned: (usize, usize),
    pub history: History,
}

impl<'m> Driver<'m> {
    /// It has not acted yet. Its first act must be at the start of the span.
    pub fn new(setup: &Setup<'m>) -> Result<Self, BadValue> {
        let model = setup.model;
        let base = Stretch::whole(setup.span, &setup.parameters);
        let formulas = model.drive.formula_tape.machine(&model.drive.inputs(&base));
        let mut driver = Self {
            model,
            span: setup.span,
            clock: Clock::default(),
            fixed: setup.formula_values(),
            formulas,
            own: base.parameters,
            statuses: vec![Status::default(); model.rules.len()],
            branches: Vec::new(),
            watch: (!model.drive.jumps.is_empty()).then(|| Watch::new(model)),
            unplanned: (0, 0),
            history: History::default(),
        };
        driver.check_values()?;
        driver.clock = Clock::new(model, &driver.fixed, setup.span)?;
        driver.catch_up();
        Ok(driver)
    }

    /// For a stepper that holds no jump, and calls [`Self::is_triggered`] after each of its short steps.
    pub fn unwatched(self) -> Self {
        Self { watch: None, ..self }
    }

    fn check_values(&self) -> Result<(), BadValue> {
        for rule in &self.model.rules {
            let Effect::Set(timing, values) = &rule.effect else { continue };
            let is_sound = |time: &&Formula| match timing {
                Timing::Gradual { .. } => self.fixed[time.slot].is_finite(),
                _ => !self.fixed[time.slot].is_nan(),
            };
            let is_timed = timing.parts().iter().all(is_sound);
            if let Some((parameter, _)) =
                values.iter().find(|(_, value)| !is_timed || !self.fixed[value.slot].is_finite())
            {
                return Err(BadValue::NotFinite(Setting::Intervention(self.model.parameters[*parameter].name.clone())));
            }
        }
        Ok(())
    }

    /// Settings that began before the span are in force in it.
    fn catch_up(&mut self) {
        while let Some(time) = self.clock.next_before_start() {
            let before = self.stretch_at(time).parameters;
            for index in self.clock.take_due(time) {
                self.clock.answer(index);
                self.tick(index, time, &before);
            }
        }
        self.history.entries.clear();
    }

    /// The present one. It ends when the clock next calls for something.
    pub fn stretch(&self) -> &Stretch {
        &self.history.stretches[self.history.stretches.len() - 1]
    }

    /// Every time at which the clock will call for something.
    pub fn planned_times(&self) -> Vec<f64> {
        self.clock.times_left()
    }

    /// Whether the clock calls for something at this time. At the end of the span only an event counts.
    pub fn is_due(&self, time: f64) -> bool {
        self.clock.is_event_due(time) || (time < self.span.1 && self.clock.is_due(time))
    }

    /// The earliest time that is reported after the event that ends this stretch, if one does. Times such as 3 × 0.1
    /// and 0.3 are the same.
    pub fn reports_after(&self) -> f64 {
        let end = self.stretch().end;
        if self.clock.is_event_due(end) { end - self.clock.slack } else { f64::INFINITY }
    }

    pub fn has_switched_by_itself(&self) -> bool {
        self.unplanned.0 > 0
    }

    /// The first jump within a step, with the state there. `state_at` gives the state within the step.
    #[inline]
    pub fn locate(
        &mut self,
        step: (f64, f64),
        end_state: &[f64],
        state_at: &mut dyn FnMut(f64, &mut [f64]),
    ) -> Option<(f64, Vec<f64>)> {
        self.watch.as_mut()?.locate(step, end_state, state_at)
    }

    pub fn is_watching(&self) -> bool {
        self.watch.is_some()
    }

    /// Whether a rule's condition has changed at this state.
    pub fn is_triggered(&mut self, time: f64, state: &[f64]) -> bool {
        self.formulas.run(time, state);
        self.model.rules.iter().zip(&self.statuses).any(|(rule, status)| {
            rule.conditions()
                .zip(status.held)
                .any(|(condition, held)| (self.formulas.output(condition.slot) != 0.0) != held)
        })
    }

    /// Does all that happens at this instant, in the order of the lines, and opens the next stretch.
    pub fn act(&mut self, time: f64, state: &mut [f64]) -> Result<(), StopCause> {
        self.act_in_wholes(time, state, &mut |amount| amount)
    }

    /// The same, where `whole` rounds each number of people.
    pub fn act_in_wholes(
        &mut self,
        time: f64,
        state: &mut [f64],
        whole: &mut dyn FnMut(f64) -> f64,
    ) -> Result<(), StopCause> {
        let (model, logged) = (self.model, self.history.entries.len());
        let (mut now, mut due) = (self.stretch_at(time), self.clock.take_due(time));
        let before = now.parameters.clone();
        let is_planned = !due.is_empty() || self.history.stretches.is_empty();
        self.evaluate(&now, state);
        let mut outcome = Ok(());
        for round in 1..=MOST_ROUNDS {
            let mut last = None;
            for index in 0..model.rules.len() {
                let is_called = due.binary_search(&index).is_ok();
                if is_called {
                    self.clock.answer(index);
                    self.tick(index, time, &before);
                }
                if is_called || self.take_turn(index, time) {
                    outcome = outcome.and_then(|()| self.fire(index, time, state, whole));
                    let opens_with_event = now.opens_with_event || model.rules[index].trigger().is_some();
                    now = Stretch { opens_with_event, ..self.stretch_at(time) };
                    self.evaluate(&now, state);
                    last = Some(model.rules[index].place);
                }
            }
            due.clear();
            match last {
                None => break,
                Some(_) if round == MOST_ROUNDS => outcome = Err(StopCause::Chatters(last)),
                Some(_) => {}
            }
        }
        self.note_branches(time);
        now.end = self.clock.next().max(time);
        if let Some(watch) = &mut self.watch {
            now.held = watch.hold(&model.drive.inputs(&now), time, state);
        }
        let gap = self.history.stretches.last().map_or(f64::INFINITY, |last| time - last.start);
        self.history.open(now);
        outcome.and_then(|()| if is_planned { Ok(()) } else { self.count_unplanned(gap, logged) })
    }

    fn evaluate(&mut self, now: &Stretch, state: &[f64]) {
        self.formulas.set_parameters(&self.model.drive.inputs(now));
        self.formulas.run(now.start, state);
        // A rule keeps its turn even if an earlier line then undoes its condition.
        for (rule, status) in self.model.rules.iter().zip(&mut self.statuses) {
            for (place, condition) in rule.conditions().enumerate() {
                let holds = self.formulas.output(condition.slot) != 0.0;
                status.risen[place] |= holds && !status.held[place];
                status.held[place] = holds;
            }
        }
    }

    /// The parameters from this time on, by the settings that are in force. Of two, the later line wins.
    fn stretch_at(&self, time: f64) -> Stretch {
        let mut stretch = Stretch::whole((time, self.span.1), &self.own);
        for (index, (rule, status)) in self.model.rules.iter().zip(&self.statuses).enumerate() {
            let Effect::Set(timing, values) = &rule.effect else { continue };
            for ((parameter, goal), origin) in values.iter().zip(&status.origins) {
                let (Some(origin), goal) = (origin, self.fixed[goal.slot]) else { continue };
                stretch.ramps.retain(|ramp| ramp.0 != *parameter);
                stretch.parameters[*parameter] = match timing {
                    Timing::Gradual { from, to } if self.clock.is_pending(index) => {
                        let (from, to) = (self.fixed[from.slot], self.fixed[to.slot]);
                        let slope = (goal - origin) / (to - from);
                        stretch.ramps.push((*parameter, slope));
                        origin + slope * (time - from)
                    }
                    _ => goal,
                };
            }
        }
        stretch
    }

    /// The clock has called for a rule. `before` holds the parameters just before this instant.
    fn tick(&mut self, index: usize, time: f64, before: &[f64]) {
        let is_first = !self.statuses[index].is_on;
        match &self.model.rules[index].effect {
            Effect::Set(Timing::Gradual { .. }, _) if !is_first => self.history.log(time, Cause::Rule(index), 0.0),
            Effect::Set(..) if !is_first => self.switch(index, time, None),
            Effect::Set(..) => self.switch(index, time, Some(before)),
            Effect::Move(..) | Effect::Store(..) => {}
        }
    }

    /// Gives a rule with conditions its turn. Says whether it acts.
    fn take_turn(&mut self, index: usize, time: f64) -> bool {
        let status = &mut self.statuses[index];
        let [starts, ends] = std::mem::take(&mut status.risen);
        let Effect::Set(Timing::Switch { .. }, _) = &self.model.rules[index].effect else { return starts };
        let is_on = (starts || status.is_on) && !ends && !status.held[1];
        let has_changed = is_on != status.is_on;
        if has_changed {
            self.switch(index, time, is_on.then(|| self.own.clone()).as_deref());
        }
        has_changed
    }

    /// Puts a setting in force, from these values of the parameters, or with `None` ends it.
    fn switch(&mut self, index: usize, time: f64, from: Option<&[f64]>) {
        let Effect::Set(_, values) = &self.model.rules[index].effect else { return };
        self.statuses[index].is_on = from.is_some();
        self.statuses[index].origins = values.iter().map(|(parameter, _)| Some(from?[*parameter])).collect();
        self.history.log(time, Cause::Rule(index), f64::from(from.is_some()));
    }

    /// Carries out an event.
    fn fire(
        &mut self,
        index: usize,
        time: f64,
        state: &mut [f64],
        whole: &mut dyn FnMut(f64) -> f64,
    ) -> Result<(), StopCause> {
        let rule = &self.model.rules[index];
        let value = |formulas: &Machine, formula: &Formula| {
            Some(formulas.output(formula.slot))
                .filter(|value| value.is_finite())
                .ok_or(StopCause::UndefinedEvent(rule.place))
        };
        match &rule.effect {
            Effect::Set(..) => {}
            Effect::Move(_, flow, amount) => {
                let is_empty = flow.from.is_some_and(|source| state[source] <= 0.0);
                let wanted = if is_empty { 0.0 } else { whole(value(&self.formulas, amount)?.max(0.0)) };
                let moved = self.transfer(flow, wanted, state);
                self.history.log(time, Cause::Rule(index), moved);
            }
            // The formulas keep the values that they had before the first of these.
            Effect::Store(_, values) => {
                for (part, (stored, formula)) in values.iter().enumerate() {
                    let mut value = value(&self.formulas, formula)?;
                    match *stored {
                        Stored::Class(class) => {
                            value = whole(value);
                            state[class] = value;
                        }
                        Stored::Parameter(parameter) => self.store(parameter, value),
                    }
                    self.history.log(time, Cause::Stored(index, part), value);
                }
            }
        }
        Ok(())
    }

    /// Gives how many were there to be moved.
    fn transfer(&self, flow: &Flow, wanted: f64, state: &mut [f64]) -> f64 {
        let moved = flow.from.map_or(wanted, |source| wanted.min(state[source].max(0.0)));
        flow.ends().for_each(|(class, sign)| state[class] += sign * moved);
        if flow.new_infection {
            state[self.model.layout().place(Accumulator::NewInfections)] += moved;
        }
        moved
    }

    /// The value holds until a setting next comes on, so those that are on now let go of the parameter.
    fn store(&mut self, parameter: ParameterId, value: f64) {
        self.own[parameter] = value;
        for (rule, status) in self.model.rules.iter().zip(&mut self.statuses) {
            let Effect::Set(_, values) = &rule.effect else { continue };
            let own = values.iter().zip(&mut status.origins).filter(|((set, _), _)| *set == parameter);
            own.for_each(|(_, origin)| *origin = None);
        }
    }

    fn note_branches(&mut self, time: f64) {
        let now: Vec<bool> =
            self.formulas.outputs().skip(self.model.formulas.len()).map(|value| value != 0.0).collect();
        for (branch, (old, new)) in self.branches.iter().zip(&now).enumerate() {
            if old != new {
                self.history.log(time, Cause::Branch(branch), f64::from(*new));
            }
        }
        self.branches = now;
    }

    /// Of an instant that the run itself called for, so long after the one before.
    fn count_unplanned(&mut self, gap: f64, logged: usize) -> Result<(), StopCause> {
        let (all, in_a_row) = &mut self.unplanned;
        *all += 1;
        *in_a_row = if gap < CHATTER.1 * (self.span.1 - self.span.0) { *in_a_row + 1 } else { 0 };
        let recent = &self.history.entries[logged.saturating_sub(1)..];
        let place: Option<Place> = recent.last().map(|entry: &Entry| entry.place(self.model));
        match (*all, *in_a_row) {
            (_, in_a_row) if in_a_row >= CHATTER.0 => Err(StopCause::Chatters(place)),
            (all, _) if all > limits::EVENTS => Err(StopCause::TooManySwitches(place)),
            _ => Ok(()),
        }
    }
}
