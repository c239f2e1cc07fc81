//! What each variable stands for.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use rnought_expr::{Binary, Unary};

use super::poly::{Poly, Var};
use super::ratio::Ratio;

/// Of a bracket or a function that is written out. Nested ones can double at every level.
pub const LARGEST: usize = 150;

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

    pub(super) fn derived(&self, mut meaning: Meaning, is_positive: bool, is_assumed: bool) -> Var {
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

    pub(super) fn find(&self, is_wanted: impl Fn(&Symbol) -> bool) -> Option<Var> {
        self.0.borrow().iter().position(|symbol| is_wanted(symbol)).map(Var)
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
