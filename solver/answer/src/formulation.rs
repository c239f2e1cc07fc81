//! The model as a text states it: its equations, its rules, and each value with its unit.

use std::ops::Range;

use rnought_api::groups::{Family, Kind};
use rnought_api::name::{canonical, is_scale};
use rnought_api::prose::{Math, Typeset};
use rnought_api::protocol::{Formulate, Formulation, Listed, Member, Response, RuleAction, RuleTime, TypesetRule};
use rnought_model::symbolic::{Notation, rate_of_change};
use rnought_model::syntax::{Statement, Timing, Trigger};
use rnought_model::{Compiled, Effect, Formula, Rule, Setup, Stored, units};

use crate::context::{Context, Solve};
use crate::structure::{definitions, sets, slopes};

fn symbol(name: &str) -> Typeset {
    Notation::both(|notation| notation.name(name)).into()
}

fn typeset(formula: &Formula) -> Typeset {
    Notation::both(|notation| notation.write(&formula.written)).into()
}

impl Solve for Formulate {
    fn solve(self, context: &Context) -> Response<Self> {
        let (setup, model) = (&context.setup, context.setup.model);
        let (groups, stated) = (&model.groups, units::stated(context.text, model));
        let listed = |family: Option<&Family>, name: &str, members: Vec<Member>| {
            let own = stated.get(&canonical(family.map_or(name, Family::name))).cloned().unwrap_or_default();
            let pattern = family.map_or(name.into(), |family| family.pattern(groups, None));
            Listed { symbol: symbol(&pattern), members, dimension: own.dimension, unit: own.unit, source: own.source }
        };

        let starts = setup.starts();
        let class = |(family, places): (Option<&Family>, Range<usize>)| {
            let member = |place: usize| Member {
                place,
                symbol: symbol(&model.classes[place].name),
                value: starts[place],
                is_changed: setup.fixed_starts[place].is_some(),
            };
            listed(family, &model.classes[places.start].name, places.clone().map(member).collect())
        };
        let parameter = |(family, places): (Option<&Family>, Range<usize>)| {
            let members = places.clone().map(|place| scaled(setup, family, place));
            listed(family, &model.parameters[places.start].name, members.collect())
        };
        let declared = model.parameters.iter().filter(|parameter| !is_scale(&parameter.name)).count();

        Ok(Formulation {
            sets: sets(model),
            definitions: definitions(model),
            slopes: slopes(model),
            totals: totals(model),
            rules: context.as_written(|plain| {
                Ok(plain.setup.model.rules.iter().map(|own| rule(plain.setup.model, own)).collect())
            })?,
            period: model.period.as_ref().map(typeset),
            span: setup.span,
            classes: groups.gathered(&[Kind::Class], model.classes.len()).into_iter().map(class).collect(),
            parameters: groups.gathered(&[Kind::Parameter], declared).into_iter().map(parameter).collect(),
            outputs: model.reported().map(|own| (own.name.clone(), symbol(&own.name))).collect(),
        })
    }
}

/// The equations show no scale, so each element is given with it.
fn scaled(setup: &Setup, family: Option<&Family>, place: usize) -> Member {
    let own = &setup.model.parameters[place];
    let scale = family.and_then(|family| family.whole).map_or(1.0, |whole| setup.parameters[whole]);
    let value = scale * setup.parameters[place];
    Member { place, symbol: symbol(&own.name), value, is_changed: value != own.value }
}

fn totals(model: &Compiled) -> Vec<Math> {
    if model.groups.is_empty() {
        return model.totals.iter().map(|total| rate_of_change(&total.name, &total.written)).collect();
    }
    let total = |statement: &Statement| match statement {
        Statement::Total(own) => {
            let family = model.groups.family_named(&own.name.text);
            Some(rate_of_change(
                &family.map_or(own.name.text.clone(), |family| family.pattern(&model.groups, None)),
                &own.value,
            ))
        }
        _ => None,
    };
    model.indexed.iter().filter_map(total).collect()
}

fn rule(model: &Compiled, rule: &Rule) -> TypesetRule {
    let change = |stored: Stored, value: &Formula| match stored {
        Stored::Class(class) => [symbol(&model.classes[class].name), typeset(value)],
        Stored::Parameter(parameter) => [symbol(&model.parameters[parameter].name), typeset(value)],
    };
    let set_off = |trigger: &Trigger<Formula>| match trigger.map(typeset) {
        Trigger::At(time) => RuleTime::At(time),
        Trigger::Every { interval, from } => RuleTime::Every(interval, from),
        Trigger::When(condition) => RuleTime::Whenever(condition),
    };
    let (when, action) = match &rule.effect {
        Effect::Set(timing, values) => (
            match timing.map(typeset) {
                Timing::Between { from, to } => RuleTime::Between(from, to),
                Timing::Gradual { from, to } => RuleTime::Gradually(from, to),
                Timing::Switch { on, off } => RuleTime::Switched(on, off),
            },
            RuleAction::Set(values.iter().map(|(set, value)| change(Stored::Parameter(*set), value)).collect()),
        ),
        Effect::Move(trigger, flow, amount) => {
            let [from, to] = [flow.from, flow.to].map(|end| end.map(|class| symbol(&model.classes[class].name)));
            (set_off(trigger), RuleAction::Move { from, to, amount: typeset(amount) })
        }
        Effect::Store(trigger, values) => {
            (set_off(trigger), RuleAction::Store(values.iter().map(|(stored, value)| change(*stored, value)).collect()))
        }
    };
    TypesetRule { when, action }
}
