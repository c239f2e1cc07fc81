//! How an expression scales with the people in it.
//!
//! Read for a group with a share w of everyone, an expression of degree d has wᵈ times its old value. So a number of
//! people has degree 1, and a rate for each person has degree 0.

use rnought_expr::Unary;

use super::meeting::{Along, Factor, factors};
use super::survey::{Id, Kind, Survey};
use crate::syntax::{Expr, Form, Function};

/// Higher powers are taken of a base of degree 0.
const HIGHEST_POWER: f64 = 4.0;

pub fn is_zero(expr: &Expr) -> bool {
    expr.form == Form::Number(0.0)
}

/// The parts that must all have one degree, as the terms of a sum must. `None` for any other form.
pub fn alike_parts(expr: &Expr) -> Option<Vec<&Expr>> {
    match &expr.form {
        Form::Sum(terms) => Some(terms.iter().map(|(_, term)| term).collect()),
        Form::Negate(inner) | Form::SumOver(_, inner) => Some(vec![inner]),
        Form::Call(
            Function::OfSeveral(_) | Function::OfOne(Unary::Abs) | Function::If | Function::Compare(_),
            parts,
        ) => Some(parts.iter().filter(|part| !part.is_condition()).collect()),
        _ => None,
    }
}

pub fn whole_power(exponent: &Expr) -> Option<i32> {
    let Form::Number(power) = exponent.form else { return None };
    (power.fract() == 0.0 && power.abs() <= HIGHEST_POWER).then_some(power as i32)
}

impl Survey<'_> {
    /// `along` is `None` inside a meeting, where no other is looked for.
    pub fn degree(&self, expr: &Expr, along: Option<Along>) -> i32 {
        match &expr.form {
            _ if let Some(id) = self.named(expr) => self.degree_of(id),
            _ if let Some(parts) = alike_parts(expr) => {
                self.common_degree(&parts, along).unwrap_or_else(|chosen| chosen)
            }
            Form::Product(_) => self.product_degree(&factors(expr), along),
            Form::Power(base, exponent) => {
                whole_power(exponent).map_or(0, |power| self.degree(base, along).saturating_mul(power))
            }
            _ => 0,
        }
    }

    pub fn degree_of(&self, id: Id) -> i32 {
        let declared = &self.declared[id];
        let of_value =
            || *declared.degree.get_or_init(|| self.degree(&declared.declaration.value, Some(Along::default())));
        match declared.kind {
            Kind::Class { .. } => 1,
            Kind::Parameter(_) => 0,
            Kind::Definition { .. } => of_value(),
            Kind::Total => i32::from(self.splits_totals && of_value() == 1),
        }
    }

    pub fn product_degree(&self, factors: &[Factor], along: Option<Along>) -> i32 {
        if along.is_some_and(|along| self.meeting(factors, along).is_some()) {
            return 1;
        }
        factors.iter().fold(0, |sum, (divides, factor)| {
            let degree = self.degree(factor, along);
            if *divides { sum.saturating_sub(degree) } else { sum.saturating_add(degree) }
        })
    }

    /// Whether an expression of degree 1 surely counts people or cases. `R/N` with a fixed N does not, nor does `R0*S`.
    pub fn is_count(&self, expr: &Expr) -> bool {
        let all_count =
            |parts: Vec<&Expr>| parts.into_iter().all(|part| !self.reads_people(part) || self.is_count(part));
        match (self.named(expr), self.definition(expr)) {
            (Some(id), Some(value)) => *self.declared[id].is_count.get_or_init(|| self.is_count(value)),
            (Some(_), None) => true,
            _ if let Form::Product(_) = expr.form => {
                let (all, divides) = (factors(expr), |(divides, _): &Factor| *divides);
                let is_multiple = self.reads_infected(expr) && !all.iter().any(divides);
                self.meeting(&all, Along::default()).is_some()
                    || (is_multiple && all_count(all.iter().map(|(_, factor)| *factor).collect()))
            }
            _ => alike_parts(expr).is_some_and(all_count),
        }
    }

    /// The degree that they share. Otherwise the one to bring them to: `N - I` counts people, and `1 + a*I` does not.
    pub fn common_degree(&self, parts: &[&Expr], along: Option<Along>) -> Result<i32, i32> {
        let degrees: Vec<i32> =
            parts.iter().filter(|part| !is_zero(part)).map(|part| self.degree(part, along)).collect();
        match degrees[..] {
            [] => Ok(0),
            [first, ..] if degrees.iter().all(|degree| *degree == first) => Ok(first),
            _ => Err(i32::from(degrees.contains(&1) && !parts.iter().any(|part| part.form == Form::Number(1.0)))),
        }
    }
}
