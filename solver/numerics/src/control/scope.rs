//! What a plan can be sought for.
//!
//! The steps are fixed before the search, so the clock alone must say when anything switches or happens.

use rnought_api::ParameterId;
use rnought_api::error::{ControlError, Reads};
use rnought_api::protocol::PlanRemark;
use rnought_expr::{Id, Node, Unary};
use rnought_model::{Compiled, Effect, Formula, Rule, Stored};

/// The first thing in `roots` that a plan can move: a class, a total or a control.
fn moved_by_plan(model: &Compiled, controls: &[ParameterId], roots: &[Id]) -> Option<Reads> {
    let inputs = model.inputs();
    let read = model.graph.inputs_of(roots);
    let class = model.class_ids().find(|&class| read.contains(&inputs.class(class)));
    let control = controls.iter().find(|&&control| read.contains(&inputs.parameter(control)));
    class
        .map(|class| Reads::State(model.classes[class].name.clone()))
        .or_else(|| total_in(model, roots).map(Reads::State))
        .or_else(|| control.map(|&control| Reads::Control(model.parameters[control].name.clone())))
}

fn total_in(model: &Compiled, roots: &[Id]) -> Option<String> {
    let read = model.graph.inputs_of(roots);
    let total = (0..model.totals.len()).find(|&total| read.contains(&model.inputs().total(total)))?;
    Some(model.totals[total].name.clone())
}

/// What an event moves, or stores in a class.
pub fn amounts(rule: &Rule) -> Vec<Id> {
    match &rule.effect {
        Effect::Set(..) => Vec::new(),
        Effect::Move(.., amount) => vec![amount.value],
        Effect::Store(_, values) => {
            values.iter().filter(|(stored, _)| matches!(stored, Stored::Class(_))).map(|(_, new)| new.value).collect()
        }
    }
}

/// The parameters that a rule gives a value to, each with that value.
pub fn settings(rule: &Rule) -> Vec<(ParameterId, &Formula)> {
    match &rule.effect {
        Effect::Set(_, values) => values.iter().map(|(parameter, value)| (*parameter, value)).collect(),
        Effect::Move(..) => Vec::new(),
        Effect::Store(_, values) => values
            .iter()
            .filter_map(|(stored, value)| match stored {
                Stored::Parameter(parameter) => Some((*parameter, value)),
                Stored::Class(_) => None,
            })
            .collect(),
    }
}

pub fn check(model: &Compiled, controls: &[ParameterId]) -> Result<(), ControlError> {
    let moved = |root: Id| moved_by_plan(model, controls, &[root]);
    for rule in &model.rules {
        let place = rule.place;
        if let Some(reads) = rule.conditions().find_map(|condition| moved(condition.value)) {
            return Err(ControlError::Switch { place, reads });
        }
        let mut stored = settings(rule).into_iter().filter(|(parameter, _)| !controls.contains(parameter));
        if let Some(reads) = stored.find_map(|(_, value)| moved(value.value)).filter(|_| rule.trigger().is_some()) {
            return Err(ControlError::StoredParameter { place, reads });
        }
        if let Some(total) = total_in(model, &amounts(rule)) {
            return Err(ControlError::EventReadsTotal { place, total });
        }
    }
    // A `ramp` has corners, as `min` has, but does not jump. So it may read anything. So may a total, which is no part
    // of the cost.
    let rates = model.flows.iter().map(|flow| flow.rate).chain(model.running_cost).chain(model.final_cost);
    let used = model.graph.below(&rates.chain(model.rules.iter().flat_map(amounts)).collect::<Vec<_>>());
    for branch in model.branches.iter().filter(|branch| used.binary_search(&branch.condition).is_ok()) {
        if let Some(reads) = moved(branch.condition) {
            return Err(ControlError::Switch { place: branch.place, reads });
        }
    }
    let floors: Vec<Id> =
        used.into_iter().filter(|&id| matches!(model.graph.node(id), Node::Unary(Unary::Floor, _))).collect();
    moved_by_plan(model, controls, &floors).map_or(Ok(()), |reads| Err(ControlError::Rounds(reads)))
}

/// Where a rule and a control meet, and the plan does not do what a reader might expect.
pub fn remarks(model: &Compiled, controls: &[ParameterId]) -> Vec<PlanRemark> {
    let mut remarks = Vec::new();
    for (rule, &control) in model.rules.iter().flat_map(|rule| controls.iter().map(move |control| (rule, control))) {
        let place = rule.place;
        let is_in = |roots: &[Id]| model.graph.inputs_of(roots).contains(&model.inputs().parameter(control));
        let (overruled, kept): (Vec<_>, Vec<_>) =
            settings(rule).into_iter().partition(|(parameter, _)| controls.contains(parameter));
        let times = match (&rule.effect, rule.trigger()) {
            (Effect::Set(timing, _), _) if !kept.is_empty() => timing.parts(),
            (_, trigger) => trigger.map(|trigger| trigger.parts()).unwrap_or_default(),
        };
        let fixed: Vec<Id> = times.into_iter().chain(kept.iter().map(|set| set.1)).map(|part| part.value).collect();
        if overruled.iter().any(|(parameter, _)| *parameter == control) {
            remarks.push(PlanRemark::Overruled { control, place });
        }
        if is_in(&fixed) {
            remarks.push(PlanRemark::ReadsSlider { control, place });
        }
        if is_in(&amounts(rule)) {
            remarks.push(PlanRemark::ActsAtInstants { control, place });
        }
    }
    remarks
}
