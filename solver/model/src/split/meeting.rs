//! Finds the products in which someone at risk meets the infected, such as `beta*S*I/N`.

use super::survey::{Id, Ids, Kind, Survey};
use crate::syntax::{Expr, Form};

/// A factor, with whether it divides.
pub type Factor<'e> = (bool, &'e Expr);

/// What is known of the flow that an expression is the rate of.
#[derive(Clone, Copy, Default)]
pub struct Along {
    pub source: Option<Id>,
    pub infects: bool,
}

/// Those of a product and of the products in it. Anything else is its own only factor.
pub fn factors(expr: &Expr) -> Vec<Factor<'_>> {
    let Form::Product(own) = &expr.form else { return vec![(false, expr)] };
    own.iter().flat_map(|(divides, factor)| if *divides { vec![(true, factor)] } else { factors(factor) }).collect()
}

impl Survey<'_> {
    /// If the factors are a meeting, whether each is about those at risk.
    pub fn meeting(&self, factors: &[Factor], along: Along) -> Option<Vec<bool>> {
        let is_uninfected = |id: Id| self.declared[id].kind == Kind::Class { infected: false };
        let marked = |test: &dyn Fn(&Expr) -> bool| {
            let marks: Vec<bool> = factors.iter().map(|(divides, factor)| !divides && test(factor)).collect();
            marks.contains(&true).then_some(marks)
        };
        // With two diseases, those at risk of one may carry the other.
        let first_at_risk = || {
            let first =
                factors.iter().filter_map(|(_, factor)| self.named(factor)).find(|id| self.at_risk.contains(id))?;
            marked(&|factor| self.named(factor) == Some(first))
        };
        let mut marks = marked(&|factor| self.counts(factor, &|id| Some(id) == along.source))
            .or_else(|| {
                marked(&|factor| {
                    self.counts(factor, &|id| is_uninfected(id) && (along.infects || self.at_risk.contains(&id)))
                })
            })
            .or_else(|| marked(&|factor| (along.infects || !self.model.has_susceptibles) && self.is_remainder(factor)))
            .or_else(first_at_risk)?;

        let part = |wanted: bool| {
            factors.iter().zip(&marks).filter(move |(_, mark)| **mark == wanted).map(|(factor, _)| *factor)
        };
        let carriers = self.carriers_of(&part(false).collect::<Vec<_>>());
        let is_own_progress =
            along.source.is_some_and(|source| carriers.contains(&source) && !self.at_risk.contains(&source));
        let meets = match along.infects {
            true => part(false).any(|(_, factor)| self.reads_infected(factor)),
            false => !carriers.is_empty() && !is_own_progress,
        };
        // In S/(1 + a·S), the divisor too is about those at risk.
        for (mark, (divides, factor)) in marks.iter_mut().zip(factors) {
            *mark |= *divides && self.reads_people(factor) && !self.reads_infected(factor);
        }
        meets.then_some(marks)
    }

    /// Whether an expression has a meeting in it, or in a definition that it reads.
    pub fn meets(&self, expr: &Expr, along: Along) -> bool {
        let mut found = false;
        expr.walk(&mut |part| {
            found |= match (self.named(part), self.definition(part)) {
                (Some(id), Some(value)) => *self.declared[id].meets.get_or_init(|| self.meets(value, Along::default())),
                _ => matches!(part.form, Form::Product(_)) && self.meeting(&factors(part), along).is_some(),
            }
        });
        found
    }

    /// Whether it grows with the wanted classes, and with no others: `S`, `S + e*V`, `S^p`, or a name for `S/N`.
    fn counts(&self, expr: &Expr, is_wanted: &dyn Fn(Id) -> bool) -> bool {
        if !self.reads(expr).into_iter().any(is_wanted) {
            return false;
        }
        match &expr.form {
            Form::Name(_) | Form::Element(..) => {
                self.definition(expr).is_none_or(|value| self.counts(value, is_wanted))
            }
            Form::Negate(inner) | Form::Power(inner, _) | Form::SumOver(_, inner) => self.counts(inner, is_wanted),
            Form::Sum(terms) => terms.iter().all(|(_, term)| self.counts(term, is_wanted)),
            Form::Product(parts) => {
                let mut above = parts.iter().filter(|(divides, part)| !divides && self.reads_people(part)).peekable();
                above.peek().is_some() && above.all(|(_, part)| self.counts(part, is_wanted))
            }
            Form::Call(_, arguments) => {
                arguments.iter().filter(|part| self.reads_people(part)).all(|part| self.counts(part, is_wanted))
            }
            _ => false,
        }
    }

    /// Whether it is those who are left when the infected are taken away: `N - I`.
    fn is_remainder(&self, expr: &Expr) -> bool {
        match (&expr.form, self.definition(expr)) {
            (_, Some(value)) => self.is_remainder(value),
            (Form::Sum(terms), _) => terms.iter().any(|(minus, term)| *minus && self.reads_infected(term)),
            _ => false,
        }
    }

    /// The infected classes that it grows with. There are none in a sum that also has the uninfected, such as N.
    fn carriers(&self, expr: &Expr) -> Ids {
        match (&expr.form, self.named(expr)) {
            (_, Some(id)) => match self.definition(expr) {
                Some(value) => self.declared[id].carriers.get_or_init(|| self.carriers(value)).clone(),
                None => Ids::from_iter((self.declared[id].kind == Kind::Class { infected: true }).then_some(id)),
            },
            (Form::Negate(inner) | Form::Power(inner, _) | Form::SumOver(_, inner), _) => self.carriers(inner),
            (Form::Product(_), _) => self.carriers_of(&factors(expr)),
            (Form::Sum(terms), _) => {
                let of_people = terms.iter().filter(|(_, term)| self.reads_people(term));
                let each: Vec<Ids> = of_people.map(|(_, term)| self.carriers(term)).collect();
                if each.iter().any(Ids::is_empty) { Ids::new() } else { each.into_iter().flatten().collect() }
            }
            (Form::Call(_, arguments), _) => {
                arguments.iter().filter(|part| !part.is_condition()).flat_map(|part| self.carriers(part)).collect()
            }
            _ => Ids::new(),
        }
    }

    fn carriers_of(&self, factors: &[Factor]) -> Ids {
        factors.iter().filter(|(divides, _)| !divides).flat_map(|(_, factor)| self.carriers(factor)).collect()
    }
}
