//! A rule in the words of the language.

use rnought_model::symbolic::Notation;
use rnought_model::syntax::{Expr, Timing, Trigger};
use rnought_model::{Effect, Formula, Parts, Rule, Stored};

/// `math` writes each formula, and `arrow` stands between the ends of a move, by whether that is a new infection.
pub fn written(
    model: &Parts,
    rule: &Rule,
    math: impl Fn(&Expr) -> String,
    arrow: impl Fn(bool) -> &'static str,
) -> String {
    let part = |word: &str, formula: Option<&Formula>| {
        formula.map(|own| format!("{word} {} ", math(&own.written))).unwrap_or_default()
    };
    let name = |name: &str| math(&Expr::name(name));
    let change = |stored: Stored, value: &Formula| {
        let target = match stored {
            Stored::Class(class) => &model.classes[class].name,
            Stored::Parameter(parameter) => &model.parameters[parameter].name,
        };
        format!("{} = {}", name(target), math(&value.written))
    };
    let opening = |trigger: &Trigger<Formula>| match trigger {
        Trigger::At(time) => part("at", Some(time)),
        Trigger::Every { interval, from } => part("every", Some(interval)) + &part("from", from.as_ref()),
        Trigger::When(condition) => part("when", Some(condition)),
    };
    match &rule.effect {
        Effect::Set(timing, values) => {
            let opening = match timing {
                Timing::Between { from, to } => part("from", Some(from)) + &part("to", to.as_ref()) + "set",
                Timing::Gradual { from, to } => part("from", Some(from)) + &part("to", Some(to)) + "reach",
                Timing::Switch { on, off } => part("when", Some(on)) + &part("until", off.as_ref()) + "set",
            };
            let changes: Vec<String> =
                values.iter().map(|(set, value)| change(Stored::Parameter(*set), value)).collect();
            format!("{opening} {}", changes.join(", "))
        }
        Effect::Move(trigger, flow, amount) => {
            let [from, to] =
                [flow.from, flow.to].map(|end| end.map(|class| name(&model.classes[class].name)).unwrap_or_default());
            let route = format!("{from} {} {to}", arrow(flow.new_infection));
            format!("{}move {} : {}", opening(trigger), route.trim(), math(&amount.written))
        }
        Effect::Store(trigger, values) => {
            let changes: Vec<String> = values.iter().map(|(stored, value)| change(*stored, value)).collect();
            format!("{}store {}", opening(trigger), changes.join(", "))
        }
    }
}

pub fn epi(model: &Parts, rule: &Rule) -> String {
    written(model, rule, Notation::epi, |infects| if infects { "=>" } else { "->" })
}
