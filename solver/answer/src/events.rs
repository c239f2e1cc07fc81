//! What happened in a run, for a table and for a chart.

use rnought_api::protocol::{Happening, Marks, Occurrence};
use rnought_model::syntax::Timing;
use rnought_model::{Effect, Setup, Stored};
use rnought_numerics::simulate::{Cause, Entry, Run};

pub fn events(setup: &Setup, run: &Run) -> Vec<Occurrence> {
    let (model, fixed) = (setup.model, setup.formula_values());
    let what = |&Entry { cause, value, .. }: &Entry| {
        let (rule, part) = match cause {
            Cause::Branch(_) => return Happening::Holds(value != 0.0),
            Cause::Rule(rule) => (rule, 0),
            Cause::Stored(rule, part) => (rule, part),
        };
        match &model.rules[rule].effect {
            Effect::Move(_, flow, _) => Happening::Moves(model.ends_of(flow), value),
            Effect::Store(_, values) => match values[part].0 {
                Stored::Class(class) => Happening::Stores(model.classes[class].name.clone(), value),
                Stored::Parameter(parameter) => Happening::Stores(model.parameters[parameter].name.clone(), value),
            },
            Effect::Set(timing, values) => {
                let values = values.iter().map(|(own, value)| (model.parameters[*own].name.clone(), fixed[value.slot]));
                match (timing, value != 0.0) {
                    (Timing::Gradual { .. }, true) => Happening::HeadsFor(values.collect()),
                    (Timing::Gradual { .. }, false) => Happening::Reaches(values.collect()),
                    (_, true) => Happening::Sets(values.collect()),
                    (_, false) => Happening::Unsets(values.map(|(name, _)| name).collect()),
                }
            }
        }
    };
    run.log.iter().map(|entry| Occurrence { time: entry.time, place: entry.place(model), what: what(entry) }).collect()
}

pub fn marks(setup: &Setup, run: &Run) -> Marks {
    let (mut marks, end) = (Marks::default(), run.times.last().copied().unwrap_or(setup.span.0));
    // For each rule, its spell that has not ended yet.
    let mut open: Vec<Option<usize>> = vec![None; setup.model.rules.len()];
    for &Entry { time, cause, value } in &run.log {
        let rule = if let Cause::Rule(rule) = cause { Some((rule, &setup.model.rules[rule].effect)) } else { None };
        match (cause, rule) {
            (Cause::Stored(..), _) | (_, Some((_, Effect::Move(..)))) => marks.events.push(time),
            (_, Some((rule, Effect::Set(Timing::Switch { off: Some(_), .. }, _)))) => match open[rule].take() {
                Some(spell) if value == 0.0 => marks.spells[spell].1 = time,
                _ => {
                    open[rule] = Some(marks.spells.len());
                    marks.spells.push((time, end));
                }
            },
            _ if time > setup.span.0 => marks.switches.push(time),
            _ => {}
        }
    }
    marks.switches.dedup();
    marks.events.dedup();
    marks
}
