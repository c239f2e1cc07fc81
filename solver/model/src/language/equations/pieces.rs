//! Multiplies equations out into pieces that can be matched, whatever the order of their factors or their brackets.

use std::collections::HashMap;

use rnought_api::error::Mistake;
use rnought_api::name::canonical;

use super::{Equation, Susceptibles};
use crate::language::diagnostic::Fault;
use crate::parts::Parts;
use crate::symbolic::{Factor, Shape, Sum, Term};
use crate::syntax::{Expr, Form};

/// Of the names in one term, of the pieces that it makes, and of the pieces that share their class factors.
pub const MOST_AT_ONCE: usize = 600;
const MOST_PIECES: usize = 20_000;

/// One product in the equation of a class.
pub struct Piece {
    pub equation: usize,
    /// Tells apart the terms as they were written.
    pub origin: usize,
    pub term: Term,
}

/// Which kinds of class the terms of a sum multiply together: a set of the four subsets of {uninfected, infected}.
#[derive(Clone, Copy, PartialEq)]
pub struct Kinds(u8);

impl Kinds {
    const NONE: Self = Self(1);
    const UNINFECTED: Self = Self(1 << 1);
    const INFECTED: Self = Self(1 << 2);

    fn times(self, other: Self) -> Self {
        let members = |set: Self| (0..4).filter(move |subset| set.0 >> subset & 1 == 1);
        Self(members(self).flat_map(|a| members(other).map(move |b| 1 << (a | b))).fold(0, |set, member| set | member))
    }

    pub fn has_both(self) -> bool {
        self.0 >> 3 == 1
    }

    pub fn has_infected(self) -> bool {
        self.0 >> 2 != 0
    }
}

/// What each name stands for.
pub struct Vocabulary {
    sums: HashMap<String, Sum>,
    kinds: HashMap<u64, Kinds>,
}

impl Vocabulary {
    /// A total of classes always stays a name. The other definitions do unless they are `opened`.
    pub fn new(parts: &Parts, opened: bool) -> Self {
        let mut known =
            Self { sums: HashMap::from([("t".into(), Factor::name("t", true).into())]), kinds: HashMap::new() };
        for class in &parts.classes {
            let factor = Factor::name(&class.name, true);
            known.kinds.insert(factor.key, if class.infected { Kinds::INFECTED } else { Kinds::UNINFECTED });
            known.sums.insert(canonical(&class.name), factor.into());
        }
        for definition in parts.definition_order.iter().map(|&index| &parts.definitions[index]) {
            let value = known.sum(&definition.written).unwrap_or_else(|| Factor::name(&definition.name, true).into());
            let is_class = |term: &Term| {
                term.coefficient == 1.0
                    && matches!(&term.factors[..], [(factor, 1)] if known.kinds.contains_key(&factor.key))
            };
            let is_total = value.0.len() > 1 && value.0.iter().all(is_class);
            let (mut name, mut kinds) = (Factor::name(&definition.name, value.varies()), known.kinds_of(&value));
            if is_total {
                // So that S/N matches S/(S + I + R).
                name.key = Factor::of(Shape::Bracket(value.clone())).key;
                kinds = if kinds == Kinds::INFECTED || kinds == Kinds::UNINFECTED { kinds } else { Kinds::NONE };
            }
            if name.varies {
                known.kinds.insert(name.key, kinds);
            }
            known.sums.insert(
                canonical(&definition.name),
                if opened && !is_total && !value.is_large() { value } else { name.into() },
            );
        }
        known
    }

    /// `None` if it is too long.
    fn sum(&self, expr: &Expr) -> Option<Sum> {
        let mut size = 0;
        expr.walk(&mut |part| {
            size +=
                if let Form::Name(name) = &part.form { self.sums.get(&canonical(name)).map_or(1, Sum::size) } else { 1 }
        });
        let named =
            |name: &str| self.sums.get(&canonical(name)).cloned().unwrap_or_else(|| Factor::name(name, false).into());
        (size <= 4 * MOST_AT_ONCE).then(|| Sum::of_expr(expr, &named))
    }

    /// What divides is not counted.
    pub fn kinds_of(&self, sum: &Sum) -> Kinds {
        let of_factor = |factor: &Factor| match (self.kinds.get(&factor.key), &*factor.shape) {
            (Some(kinds), _) => *kinds,
            (_, Shape::Name(_)) => Kinds::NONE,
            (_, Shape::Bracket(inner) | Shape::Power(inner, _)) => self.kinds_of(inner),
            (_, Shape::Call(_, arguments)) => {
                Kinds(arguments.iter().fold(0, |set, argument| set | self.kinds_of(argument).0))
            }
        };
        let of_term = |term: &Term| {
            term.factors
                .iter()
                .filter(|(_, power)| *power > 0)
                .fold(Kinds::NONE, |kinds, (factor, _)| kinds.times(of_factor(factor)))
        };
        Kinds(sum.0.iter().fold(0, |set, term| set | of_term(term).0).max(1))
    }

    /// The pieces, in groups that have the same class factors.
    pub fn groups(&self, equations: &[Equation], susceptibles: Susceptibles) -> Result<Vec<Vec<Piece>>, Fault> {
        let (mut groups, mut places, mut count) = (Vec::<Vec<Piece>>::new(), HashMap::new(), 0);
        for (equation, Equation { name, value, .. }) in equations.iter().enumerate() {
            let too_long = || Fault::new(name.span.clone(), Mistake::TooManyTerms);
            let terms = if let Form::Sum(terms) = &value.form {
                terms.iter().map(|(minus, term)| (*minus, term)).collect()
            } else {
                vec![(false, *value)]
            };
            for (minus, written) in terms {
                let sum = self.sum(written).filter(|sum| expanded_length(sum) <= MOST_AT_ONCE).ok_or_else(too_long)?;
                count += 1 + expanded_length(&sum);
                let expanded =
                    sum.expanded_where(|inner| susceptibles == Susceptibles::Classes || !is_remainder(inner));
                for term in Sum::default().plus(&expanded, if minus { -1.0 } else { 1.0 }).0 {
                    let place = *places.entry(term.key_of(|factor| factor.varies)).or_insert(groups.len());
                    groups.resize_with(groups.len().max(place + 1), Vec::new);
                    groups[place].push(Piece { equation, origin: count, term });
                    if groups[place].len() > MOST_AT_ONCE {
                        return Err(too_long());
                    }
                }
                if count > MOST_PIECES {
                    return Err(too_long());
                }
            }
        }
        Ok(groups)
    }
}

/// A total less some classes, as in N − I or 1 − I/N.
fn is_remainder(sum: &Sum) -> bool {
    let (classes, totals): (Vec<&Term>, Vec<&Term>) =
        sum.0.iter().partition(|term| term.factors.iter().any(|(factor, _)| factor.varies));
    let takes_away = !classes.is_empty() && classes.iter().all(|term| term.coefficient < 0.0);
    takes_away && matches!(totals[..], [total] if total.coefficient > 0.0)
}

fn expanded_length(sum: &Sum) -> usize {
    let of_factor = |(factor, power): &(Factor, i32)| match &*factor.shape {
        Shape::Bracket(inner) if (1..=3).contains(power) => expanded_length(inner).saturating_pow(*power as u32),
        _ => 1,
    };
    sum.0
        .iter()
        .map(|term| term.factors.iter().map(of_factor).fold(1, usize::saturating_mul))
        .fold(0, usize::saturating_add)
}
