//! The statements of the language.

use super::{Expr, Name, Span};

/// `name = value "description"`.
#[derive(Debug, Clone)]
pub struct Declaration {
    pub name: Name,
    pub value: Expr,
    pub description: String,
}

/// `from -> to : rate`.
#[derive(Debug, Clone)]
pub struct Arrow {
    pub from: Option<Name>,
    pub to: Option<Name>,
    pub new_infection: bool,
    pub rate: Expr,
    pub span: Span,
}

/// When a parameter has a value other than its own. `F` is an expression, as written or as checked.
#[derive(Debug, Clone)]
pub enum Timing<F = Expr> {
    /// `from … to … set`.
    Between { from: F, to: Option<F> },
    /// `from … to … reach`.
    Gradual { from: F, to: F },
    /// `when … until … set`.
    Switch { on: F, off: Option<F> },
}

/// What sets off an event.
#[derive(Debug, Clone)]
pub enum Trigger<F = Expr> {
    At(F),
    Every { interval: F, from: Option<F> },
    When(F),
}

impl<F> Timing<F> {
    pub fn map<G>(&self, mut new: impl FnMut(&F) -> G) -> Timing<G> {
        match self {
            Self::Between { from, to } => Timing::Between { from: new(from), to: to.as_ref().map(new) },
            Self::Gradual { from, to } => Timing::Gradual { from: new(from), to: new(to) },
            Self::Switch { on, off } => Timing::Switch { on: new(on), off: off.as_ref().map(new) },
        }
    }

    pub fn parts(&self) -> Vec<&F> {
        match self {
            Self::Between { from: first, to: second } | Self::Switch { on: first, off: second } => {
                [first].into_iter().chain(second).collect()
            }
            Self::Gradual { from, to } => vec![from, to],
        }
    }
}

impl<F> Trigger<F> {
    pub fn map<G>(&self, mut new: impl FnMut(&F) -> G) -> Trigger<G> {
        match self {
            Self::At(time) => Trigger::At(new(time)),
            Self::Every { interval, from } => Trigger::Every { interval: new(interval), from: from.as_ref().map(new) },
            Self::When(condition) => Trigger::When(new(condition)),
        }
    }

    pub fn parts(&self) -> Vec<&F> {
        match self {
            Self::At(only) | Self::When(only) => vec![only],
            Self::Every { interval, from } => [interval].into_iter().chain(from).collect(),
        }
    }
}

/// The groups of a set.
#[derive(Debug, Clone)]
pub enum Members {
    Listed(Vec<Name>),
    /// From the first number to the last.
    Numbered(u64, u64, Span),
}

#[derive(Debug, Clone)]
pub enum Statement {
    Strata {
        letters: Vec<Name>,
        groups: Members,
        label: String,
    },
    Title(String),
    Time {
        start: Expr,
        end: Expr,
        unit: String,
    },
    Class {
        declaration: Declaration,
        infected: bool,
    },
    Parameter {
        declaration: Declaration,
        range: Option<(Expr, Expr)>,
    },
    Definition {
        declaration: Declaration,
        output: bool,
    },
    Group(String),
    Levers(Vec<Name>),
    Controls(Vec<Name>),
    Flow(Arrow),
    /// `dX/dt = …`, and where all of it stands.
    Equation {
        class: Name,
        value: Expr,
        span: Span,
    },
    Noise(Arrow),
    DiseaseFree(Declaration),
    /// With the classes that carry it.
    Disease {
        name: Name,
        classes: Vec<Name>,
        description: String,
    },
    /// Its value is the rate that it adds up.
    Total(Declaration),
    Period(Expr),
    /// These three end with where all of the statement stands.
    Set(Timing, Vec<Declaration>, Span),
    /// The arrow's rate is the amount.
    Move(Trigger, Arrow, Span),
    Store(Trigger, Vec<Declaration>, Span),
    Cost {
        value: Expr,
        at_end: bool,
    },
    /// A line that could not be read. Its names are spared further errors.
    Broken(Vec<Name>),
}

impl Statement {
    /// The name that it declares, with its value.
    pub fn declaration(&self) -> Option<&Declaration> {
        match self {
            Self::Class { declaration, .. }
            | Self::Parameter { declaration, .. }
            | Self::Definition { declaration, .. }
            | Self::Total(declaration) => Some(declaration),
            _ => None,
        }
    }

    /// Those that can name a parameter.
    pub fn expressions(&self) -> Vec<&Expr> {
        fn values(declarations: &[Declaration]) -> Vec<&Expr> {
            declarations.iter().map(|declaration| &declaration.value).collect()
        }
        match self {
            Self::Class { declaration, .. }
            | Self::Definition { declaration, .. }
            | Self::DiseaseFree(declaration)
            | Self::Total(declaration) => vec![&declaration.value],
            Self::Flow(arrow) | Self::Noise(arrow) => vec![&arrow.rate],
            Self::Set(timing, changes, _) => [timing.parts(), values(changes)].concat(),
            Self::Move(trigger, arrow, _) => [trigger.parts(), vec![&arrow.rate]].concat(),
            Self::Store(trigger, changes, _) => [trigger.parts(), values(changes)].concat(),
            Self::Cost { value, .. } | Self::Equation { value, .. } | Self::Period(value) => vec![value],
            _ => Vec::new(),
        }
    }
}
