//! The lines that change something during a run. `docs/language.md` says what each does.

use rnought_api::error::Place;
use rnought_api::{ClassId, ParameterId};
use rnought_expr::Id;

use crate::flow::Flow;
use crate::syntax::{Expr, Timing, Trigger};

/// A time, a value or a condition in a rule. A condition is 1 where it holds, and otherwise 0.
#[derive(Debug, Clone)]
pub struct Formula {
    pub value: Id,
    pub written: Expr,
    /// Its place among the outputs of [`Drive::formula_tape`](crate::Drive).
    pub slot: usize,
}

#[derive(Debug, Clone)]
pub struct Rule {
    pub place: Place,
    pub effect: Effect,
}

#[derive(Debug, Clone)]
pub enum Effect {
    /// Its values are worked out from the base values of the parameters.
    Set(Timing<Formula>, Vec<(ParameterId, Formula)>),
    /// Along a flow, by an amount. That is the flow's rate too.
    Move(Trigger<Formula>, Flow, Formula),
    /// All values are worked out before any is stored.
    Store(Trigger<Formula>, Vec<(Stored, Formula)>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Stored {
    Class(ClassId),
    Parameter(ParameterId),
}

/// The condition of an `if`, or the passing of a knot of `steps`.
#[derive(Debug, Clone, Copy)]
pub struct Branch {
    pub place: Place,
    pub condition: Id,
}

impl Rule {
    /// `None` unless it is an event.
    pub fn trigger(&self) -> Option<&Trigger<Formula>> {
        match &self.effect {
            Effect::Set(..) => None,
            Effect::Move(trigger, ..) | Effect::Store(trigger, _) => Some(trigger),
        }
    }

    /// Empty if only the clock sets it off.
    pub fn conditions(&self) -> impl Iterator<Item = &Formula> {
        let both = match (&self.effect, self.trigger()) {
            (Effect::Set(Timing::Switch { on, off }, _), _) => [Some(on), off.as_ref()],
            (_, Some(Trigger::When(condition))) => [Some(condition), None],
            _ => [None; 2],
        };
        both.into_iter().flatten()
    }

    pub fn has_conditions(&self) -> bool {
        self.conditions().next().is_some()
    }
}
