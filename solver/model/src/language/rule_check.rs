//! Checks the statements that change something during a run.

use rnought_api::error::{Mistake, Role};

use super::diagnostic::Fault;
use super::scope::{Meaning, Scope};
use crate::parts::Parts;
use crate::rules::{Effect, Formula, Rule, Stored};
use crate::symbolic::Notation;
use crate::syntax::{Declaration, Expr, Span, Statement, Timing, Trigger};

/// `None` for any other statement.
pub fn rule(scope: &mut Scope, parts: &Parts, statement: &Statement) -> Option<Rule> {
    let (effect, span) = match statement {
        Statement::Set(timing, changes, span) => {
            let value = |change: &Declaration| {
                if let Some(Meaning::Class(_)) = scope.meaning(&change.name.text) {
                    scope.report.add(sets_class(timing, change, (changes.len() == 1).then_some(span)));
                    return None;
                }
                let value = scope.fixed_formula(&change.value, Role::Intervention);
                Some((scope.parameter(&change.name)?, value))
            };
            let values = changes.iter().filter_map(value).collect();
            (Effect::Set(scope.timing(timing), values), span)
        }
        Statement::Move(trigger, arrow, span) => {
            let amount = scope.formula(&arrow.rate);
            (Effect::Move(scope.trigger(trigger), scope.flow(parts, arrow, amount.value), amount), span)
        }
        Statement::Store(trigger, changes, span) => {
            let values = changes.iter().filter_map(|change| scope.stored(change)).collect();
            (Effect::Store(scope.trigger(trigger), values), span)
        }
        _ => return None,
    };
    Some(Rule { place: scope.place(span), effect })
}

impl Scope<'_, '_> {
    fn formula(&mut self, written: &Expr) -> Formula {
        let value = self.lower(written);
        self.keep(value, written)
    }

    fn fixed_formula(&mut self, written: &Expr, role: Role) -> Formula {
        let value = self.lower_fixed(written, role);
        self.keep(value, written)
    }

    fn keep(&mut self, value: rnought_expr::Id, written: &Expr) -> Formula {
        self.formulas.push(value);
        Formula { value, written: written.clone(), slot: self.formulas.len() - 1 }
    }

    /// A length of time, such as a period.
    pub fn duration(&mut self, written: &Expr, role: Role) -> Formula {
        let length = self.fixed_formula(written, role);
        if self.graph.value(length.value).is_some_and(|length| length <= 0.0) {
            self.report.error(&written.span, Mistake::NotPositive(role));
        }
        length
    }

    fn timing(&mut self, timing: &Timing) -> Timing<Formula> {
        let mut time = |written: &Expr| self.fixed_formula(written, Role::Intervention);
        let checked = match timing {
            Timing::Between { from, to } => Timing::Between { from: time(from), to: to.as_ref().map(time) },
            Timing::Gradual { from, to } => Timing::Gradual { from: time(from), to: time(to) },
            Timing::Switch { on, off } => {
                return Timing::Switch { on: self.formula(on), off: off.as_ref().map(|off| self.formula(off)) };
            }
        };
        if let [from, to] = checked.parts()[..]
            && self.graph.value(from.value).zip(self.graph.value(to.value)).is_some_and(|(from, to)| from >= to)
        {
            self.report.error(&from.written.span, Mistake::EmptyIntervention);
        }
        checked
    }

    fn trigger(&mut self, trigger: &Trigger) -> Trigger<Formula> {
        match trigger {
            Trigger::At(time) => Trigger::At(self.fixed_formula(time, Role::EventTime)),
            Trigger::Every { interval, from } => Trigger::Every {
                interval: self.duration(interval, Role::EventTime),
                from: from.as_ref().map(|from| self.fixed_formula(from, Role::EventTime)),
            },
            Trigger::When(condition) => Trigger::When(self.formula(condition)),
        }
    }

    fn stored(&mut self, Declaration { name, value, .. }: &Declaration) -> Option<(Stored, Formula)> {
        let value = self.formula(value);
        match self.meaning(&name.text) {
            Some(Meaning::Class(class)) => Some((Stored::Class(class), value)),
            Some(Meaning::Definition(_) | Meaning::Total(_)) => {
                self.report.error(&name.span, Mistake::CannotStore(name.text.clone()));
                None
            }
            _ => Some((Stored::Parameter(self.parameter(name)?), value)),
        }
    }
}

/// `from 30 set I = 5` is meant as an event.
fn sets_class(timing: &Timing, Declaration { name, value, .. }: &Declaration, whole: Option<&Span>) -> Fault {
    let opener = if matches!(timing, Timing::Switch { .. }) { "when" } else { "at" };
    let right = format!("{opener} {} store {} = {}", Notation::epi(timing.parts()[0]), name.text, Notation::epi(value));
    let fault = Fault::new(name.span.clone(), Mistake::SetsClass { class: name.text.clone(), right: right.clone() });
    whole.into_iter().fold(fault, |fault, whole| fault.replacing(whole.clone(), &right))
}
