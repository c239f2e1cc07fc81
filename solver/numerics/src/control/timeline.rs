//! When things switch and happen. It is the same for every plan, so one run says it.

use rnought_api::error::ControlError;
use rnought_api::{Error, ParameterId};
use rnought_model::{Compiled, Setup, Stretch};

use super::scope::{amounts, settings};
use crate::simulate::{self, Cause, Entry, Options, Outline, Run};

pub struct Timeline {
    /// No control moves gradually in them, since the plan sets it.
    pub stretches: Vec<Stretch>,
    /// The times that no step may pass.
    pub cuts: Vec<f64>,
    /// Those that change a class, in their order.
    pub events: Vec<Event>,
}

pub struct Event {
    pub time: f64,
    pub rule: usize,
    /// As its line sees them.
    pub parameters: Vec<f64>,
}

impl Timeline {
    pub fn new(setup: &Setup, controls: &[ParameterId]) -> Result<Self, Error> {
        let mut timeline = if setup.model.has_fixed_schedule() {
            let Outline { stretches, instants, timetable } = Outline::new(setup)?;
            Self { stretches, cuts: [instants, timetable.stops].concat(), events: Vec::new() }
        } else {
            let run = simulate::run(setup, &[], Options::frozen(1e-6))?;
            if let Some(stop) = run.stopped {
                return Err(ControlError::Stopped(stop).into());
            }
            let events = events(setup, controls, &run)?;
            let cuts = run.stretches.iter().map(|stretch| stretch.start).chain(run.timetable.stops).collect();
            Self { stretches: run.stretches, cuts, events }
        };
        for stretch in &mut timeline.stretches {
            stretch.ramps.retain(|(parameter, _)| !controls.contains(parameter));
        }
        Ok(timeline)
    }
}

fn events(setup: &Setup, controls: &[ParameterId], run: &Run) -> Result<Vec<Event>, ControlError> {
    let (model, mut events) = (setup.model, Vec::new());
    let parameters_in = |rule| {
        let read = model.graph.inputs_of(&amounts(rule)).into_iter();
        read.filter_map(|input| model.inputs().as_parameter(input)).filter(|read| !controls.contains(read)).collect()
    };
    let read_by: Vec<Vec<ParameterId>> = model.rules.iter().map(parameters_in).collect();
    for instant in run.log.chunk_by(|a, b| a.time == b.time) {
        let time = instant[0].time;
        let first = run.stretches.partition_point(|stretch| stretch.start < time);
        let after = &run.stretches[first.min(run.stretches.len() - 1)];
        for (index, entry) in instant.iter().enumerate() {
            let (Cause::Rule(rule) | Cause::Stored(rule, 0)) = entry.cause else { continue };
            if amounts(&model.rules[rule]).is_empty() {
                continue;
            }
            // The run keeps the parameters from before and after an instant, but not those between its lines.
            let mut parameters = after.parameters.clone();
            for &parameter in &read_by[rule] {
                let changes = |entries: &[Entry]| entries.iter().any(|entry| sets(model, entry, parameter));
                if !changes(&instant[index..]) {
                    continue;
                }
                let setters = model.rules.iter().flat_map(settings).filter(|set| set.0 == parameter);
                if changes(&instant[..index]) || (first == 0 && setters.count() > 1) {
                    let parameter = model.parameters[parameter].name.clone();
                    return Err(ControlError::BetweenChanges { place: model.rules[rule].place, parameter });
                }
                parameters[parameter] = match first.checked_sub(1) {
                    Some(before) => run.stretches[before].parameters_at(time)[parameter],
                    None => setup.parameters[parameter],
                };
            }
            events.push(Event { time, rule, parameters });
        }
    }
    Ok(events)
}

fn sets(model: &Compiled, entry: &Entry, parameter: ParameterId) -> bool {
    match entry.cause {
        Cause::Rule(rule) | Cause::Stored(rule, _) => settings(&model.rules[rule]).iter().any(|set| set.0 == parameter),
        Cause::Branch(_) => false,
    }
}
