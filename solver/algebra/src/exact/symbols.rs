//! What each variable stands for.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use rnought_expr::{Binary, Unary};

use super::poly::{Poly, Var};
use super::ratio::Ratio;
use super::sign::Sign;

/// Of a bracket or a function that is written out. Nested ones can double at every level.
const LARGEST: usize = 150;

#[derive(Debug, Clone, PartialEq)]
pub enum Label {
    /// Written out wherever it stands, though the algebra keeps its bracket closed.
    Bracket,
    /// A name that the model's text defines.
    Own(String),
    /// The first of these names that is free.
    Single(Vec<String>),
    /// The first of these letters that is free, with the next number.
    Numbered(&'static [&'static str]),
}

impl Label {
    /// For a rate at which people leave a class.
    pub const EXIT: Self = Self::Numbered(&["Delta", "Gamma", "Phi"]);
    /// For whatever is too long to repeat.
    pub const SHORT: Self = Self::Numbered(&["C", "B", "D", "Theta"]);

    pub fn single(names: &[&str]) -> Self {
        Self::Single(names.iter().map(|name| (*name).into()).collect())
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Operation {
    OfOne(Unary),
    OfTwo(Binary),
}

#[derive(Debug)]
pub enum Meaning {
    Given(String),
    /// The `value` is the sum of the `terms`, in which it is shown.
    Named {
        label: Label,
        terms: Vec<Ratio>,
        value: Ratio,
    },
    Call(Operation, Vec<Ratio>),
}

#[derive(Debug)]
pub struct Symbol {
    pub meaning: Meaning,
    pub is_positive: bool,
    /// Whether it is positive only because that is assumed.
    pub is_assumed: bool,
    /// Whether it depends on a class.
    pub varies: bool,
    /// Itself, and every variable that it depends on.
    pub reads: BTreeSet<Var>,
    /// How many symbols it takes to write.
    pub size: usize,
}

/// Which names to write out.
pub type Opens<'f> = &'f dyn Fn(Var, &Symbol) -> bool;

/// Each refers only to those before it.
#[derive(Default)]
pub struct Symbols(RefCell<Vec<Rc<Symbol>>>);

impl Symbols {
    pub fn get(&self, var: Var) -> Rc<Symbol> {
        self.0.borrow()[var.0].clone()
    }

    pub fn all(&self) -> Vec<(Var, Rc<Symbol>)> {
        (0..).map(Var).zip(self.0.borrow().iter().cloned()).collect()
    }

    fn push(&self, mut symbol: Symbol) -> Var {
        let var = Var(self.0.borrow().len());
        symbol.reads.insert(var);
        self.0.borrow_mut().push(Rc::new(symbol));
        var
    }

    pub fn given(&self, name: &str, is_positive: bool, varies: bool) -> Var {
        let meaning = Meaning::Given(name.into());
        self.push(Symbol { meaning, is_positive, is_assumed: false, varies, reads: BTreeSet::new(), size: 1 })
    }

    fn derived(&self, mut meaning: Meaning, is_positive: bool, is_assumed: bool) -> Var {
        let (Meaning::Named { terms: parts, .. } | Meaning::Call(_, parts)) = &meaning else { unreachable!() };
        let written = parts.iter().map(|part| self.size(part)).sum::<usize>().max(1);
        let reads: BTreeSet<Var> = parts.iter().flat_map(|part| self.reads(part)).collect();
        let varies = reads.iter().any(|&var| self.get(var).varies);
        let size = match &mut meaning {
            Meaning::Named { label: Label::Bracket, .. } if written <= LARGEST => written,
            Meaning::Named { label: label @ Label::Bracket, .. } => {
                *label = Label::SHORT;
                1
            }
            Meaning::Call(..) => written + 1,
            _ => 1,
        };
        self.push(Symbol { meaning, is_positive, is_assumed, varies, reads, size })
    }

    pub fn name(&self, label: Label, terms: Vec<Ratio>) -> Var {
        let value: Ratio = terms.iter().cloned().sum();
        let is_same = |symbol: &Rc<Symbol>| match &symbol.meaning {
            Meaning::Named { label: own, value: other, .. } => {
                *own == Label::SHORT && (&value / other).as_number() == Some(1.0)
            }
            _ => false,
        };
        if let Some(known) = self.0.borrow().iter().position(|symbol| label == Label::SHORT && is_same(symbol)) {
            return Var(known);
        }
        let is_each_positive = !terms.is_empty() && terms.iter().all(|term| self.sign(term) == Sign::Positive);
        let is_positive = is_each_positive || self.sign(&value) == Sign::Positive;
        self.derived(Meaning::Named { label, terms, value }, is_positive, false)
    }

    /// A name for a sum that is positive, by assumption where that does not follow.
    pub fn assume(&self, label: Label, terms: Vec<Ratio>) -> Var {
        let value: Ratio = terms.iter().cloned().sum();
        let is_assumed = self.sign(&value) != Sign::Positive;
        self.derived(Meaning::Named { label, terms, value }, true, is_assumed)
    }

    /// What a named variable stands for, term by term.
    pub fn terms(&self, var: Var) -> Vec<Ratio> {
        match &self.get(var).meaning {
            Meaning::Named { terms, .. } => terms.clone(),
            _ => vec![var.into()],
        }
    }

    pub fn reads(&self, ratio: &Ratio) -> BTreeSet<Var> {
        ratio.vars().into_iter().flat_map(|var| self.get(var).reads.clone()).collect()
    }

    pub fn varies(&self, poly: &Poly) -> bool {
        poly.vars().into_iter().any(|var| self.get(var).varies)
    }

    pub fn is_constant(&self, ratio: &Ratio) -> bool {
        ratio.is_finite() && ratio.factors.iter().all(|(factor, _)| !self.varies(factor))
    }

    /// With each factor that has a name given by it. Those that depend on a class stay open.
    pub fn refolded(&self, ratio: &Ratio) -> Ratio {
        let all = self.0.borrow();
        ratio.mapped(|factor| {
            let named = |(var, symbol): (usize, &Rc<Symbol>)| match &symbol.meaning {
                Meaning::Named { label, value: Ratio { coefficient, factors }, .. }
                    if let ([(own, 1)], false) = (&factors[..], symbol.varies)
                        && [Label::Bracket, Label::EXIT, Label::SHORT].contains(label) =>
                {
                    Some(Ratio::from(Var(var)).scaled(factor.multiple_of(own)? / coefficient))
                }
                _ => None,
            };
            if factor.len() > 1 { all.iter().enumerate().find_map(named) } else { None }
        })
    }

    /// Arithmetic is done. Any other operation is a variable of its own, unless its value is plain.
    pub fn apply(&self, operation: Operation, arguments: Vec<Ratio>) -> Ratio {
        use Binary::*;
        let (a, b) = (&arguments[0], &arguments[arguments.len() - 1]);
        let order = || self.sign(&(b - a));
        match (operation, a.as_number(), b.as_number()) {
            (Operation::OfTwo(Gate), Some(0.0), _) => return Ratio::default(),
            _ if !a.is_finite() || !b.is_finite() => return f64::NAN.into(),
            (Operation::OfOne(op), Some(a), _) => return op.apply(a).into(),
            (Operation::OfTwo(op), Some(a), Some(b)) => return op.apply(a, b).into(),
            (Operation::OfOne(Unary::Negate), ..) => return -a,
            (Operation::OfOne(Unary::Abs), ..) if self.sign(a) == Sign::Positive => return a.clone(),
            (Operation::OfTwo(Add), ..) => return a + b,
            (Operation::OfTwo(Subtract), ..) => return a - b,
            // A condition is 0 or 1.
            (Operation::OfTwo(Multiply | Gate), ..) => return a * b,
            (Operation::OfTwo(Divide), ..) => return a / b,
            (Operation::OfTwo(Power), _, Some(power)) if power.fract() == 0.0 && power.abs() < 10.0 => {
                return a.pow(power as i32);
            }
            (Operation::OfTwo(Power), Some(0.0), _) if self.sign(b) == Sign::Positive => return Ratio::default(),
            (Operation::OfTwo(op @ (Less | AtMost | Min | Max)), ..)
                if let sign @ (Sign::Positive | Sign::Negative) = order() =>
            {
                let (rises, [low, high]) =
                    (sign == Sign::Positive, if sign == Sign::Positive { [a, b] } else { [b, a] });
                return match op {
                    Min => low.clone(),
                    Max => high.clone(),
                    _ => f64::from(rises).into(),
                };
            }
            _ => {}
        }
        self.call(operation, arguments)
    }

    /// The variable for a function of these arguments.
    pub fn call(&self, operation: Operation, arguments: Vec<Ratio>) -> Ratio {
        use Binary::{Max, Min, Power};
        let (a, b) = (&arguments[0], &arguments[arguments.len() - 1]);
        if arguments.iter().map(|argument| self.size(argument)).sum::<usize>() > LARGEST {
            return f64::NAN.into();
        }
        let is_same = |symbol: &Rc<Symbol>| match &symbol.meaning {
            Meaning::Call(own, parts) => {
                *own == operation
                    && parts.iter().zip(&arguments).all(|(a, b)| a == b || (a / b).as_number() == Some(1.0))
            }
            _ => false,
        };
        if let Some(known) = self.0.borrow().iter().position(is_same) {
            return Var(known).into();
        }
        let [a, b] = [a, b].map(|argument| self.sign(argument) == Sign::Positive);
        let is_positive = match operation {
            Operation::OfOne(Unary::Exp) => true,
            Operation::OfOne(Unary::Sqrt | Unary::Tanh) | Operation::OfTwo(Power) => a,
            Operation::OfTwo(Min) => a && b,
            Operation::OfTwo(Max) => a || b,
            _ => false,
        };
        self.derived(Meaning::Call(operation, arguments), is_positive, false).into()
    }

    /// The value of every variable, from those of the given ones.
    pub fn values(&self, given: impl Fn(Var) -> f64) -> Vec<f64> {
        let mut values = Vec::new();
        for (var, symbol) in self.0.borrow().iter().enumerate() {
            values.push(match &symbol.meaning {
                Meaning::Given(_) => given(Var(var)),
                Meaning::Named { terms, .. } => terms.iter().map(|term| term.value(&values)).sum(),
                Meaning::Call(Operation::OfOne(op), parts) => op.apply(parts[0].value(&values)),
                Meaning::Call(Operation::OfTwo(op), parts) => {
                    op.apply(parts[0].value(&values), parts[1].value(&values))
                }
            });
        }
        values
    }
}
