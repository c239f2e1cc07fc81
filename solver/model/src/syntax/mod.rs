//! A model as it was written, before its names are resolved.

mod function;
mod statement;

use std::ops::Range;

use rnought_expr::Binary;

pub use function::{Function, Relation};
pub use statement::{Arrow, Declaration, Statement, Timing, Trigger};

/// Bytes of the text.
pub type Span = Range<usize>;

#[derive(Debug, Clone, PartialEq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Expr {
    pub form: Form,
    pub span: Span,
}

/// Sums and products are lists, so the tree is only as deep as its brackets.
#[derive(Debug, Clone, PartialEq)]
pub enum Form {
    Number(f64),
    Name(String),
    /// Each term with whether it is subtracted.
    Sum(Vec<(bool, Expr)>),
    /// Each factor with whether it divides.
    Product(Vec<(bool, Expr)>),
    Negate(Box<Expr>),
    Power(Box<Expr>, Box<Expr>),
    Call(Function, Vec<Expr>),
}

/// An expression that stands in no text.
impl From<Form> for Expr {
    fn from(form: Form) -> Self {
        Self { form, span: 0..0 }
    }
}

impl Expr {
    pub fn number(value: f64) -> Self {
        Form::Number(value).into()
    }

    pub fn name(name: &str) -> Self {
        Form::Name(name.into()).into()
    }

    pub fn sum(mut terms: Vec<(bool, Self)>) -> Self {
        match terms[..] {
            [] => Self::number(0.0),
            [(false, _)] => terms.remove(0).1,
            _ => Form::Sum(terms).into(),
        }
    }

    pub fn product(mut factors: Vec<(bool, Self)>) -> Self {
        if factors.len() == 1 { factors.remove(0).1 } else { Form::Product(factors).into() }
    }

    /// The product of two, with no factor of 1.
    pub fn times(self, divides: bool, other: Self) -> Self {
        let mut factors = if let Form::Product(factors) = self.form { factors } else { vec![(false, self)] };
        factors.push((divides, other));
        factors.retain(|(_, factor)| factor.form != Form::Number(1.0));
        if factors.first().is_none_or(|(divides, _)| *divides) {
            factors.insert(0, (false, Self::number(1.0)));
        }
        Self::product(factors)
    }

    /// With what `new` gives in place of a name.
    pub fn renamed(&self, new: &impl Fn(&str) -> Option<Self>) -> Self {
        let list = |parts: &[(bool, Self)]| parts.iter().map(|(inverse, part)| (*inverse, part.renamed(new))).collect();
        Self::from(match &self.form {
            Form::Name(name) if let Some(expr) = new(name) => expr.form,
            Form::Name(_) | Form::Number(_) => self.form.clone(),
            Form::Sum(terms) => Form::Sum(list(terms)),
            Form::Product(factors) => Form::Product(list(factors)),
            Form::Negate(inner) => Form::Negate(inner.renamed(new).into()),
            Form::Power(base, exponent) => Form::Power(base.renamed(new).into(), exponent.renamed(new).into()),
            Form::Call(function, arguments) => {
                Form::Call(*function, arguments.iter().map(|argument| argument.renamed(new)).collect())
            }
        })
    }

    pub fn evaluate(&self, value_of: &mut dyn FnMut(&str) -> f64) -> f64 {
        match &self.form {
            Form::Number(value) => *value,
            Form::Name(name) => value_of(name),
            Form::Sum(terms) => {
                terms.iter().map(|(minus, term)| if *minus { -1.0 } else { 1.0 } * term.evaluate(value_of)).sum()
            }
            Form::Product(factors) => factors.iter().fold(1.0, |product, (divides, factor)| {
                if *divides { Binary::Divide } else { Binary::Multiply }.apply(product, factor.evaluate(value_of))
            }),
            Form::Negate(inner) => -inner.evaluate(value_of),
            Form::Power(base, exponent) => base.evaluate(value_of).powf(exponent.evaluate(value_of)),
            Form::Call(function, arguments) => {
                function.apply(&arguments.iter().map(|argument| argument.evaluate(value_of)).collect::<Vec<_>>())
            }
        }
    }

    pub fn is_condition(&self) -> bool {
        matches!(self.form, Form::Call(function, _) if function.makes_condition())
    }

    /// Calls `visit` with this expression and every one inside it.
    pub fn walk<'e>(&'e self, visit: &mut impl FnMut(&'e Expr)) {
        visit(self);
        match &self.form {
            Form::Number(_) | Form::Name(_) => {}
            Form::Sum(parts) | Form::Product(parts) => parts.iter().for_each(|(_, part)| part.walk(visit)),
            Form::Negate(inner) => inner.walk(visit),
            Form::Power(base, exponent) => [base, exponent].iter().for_each(|part| part.walk(visit)),
            Form::Call(_, arguments) => arguments.iter().for_each(|argument| argument.walk(visit)),
        }
    }

    /// Every name in it, in the order of the text.
    pub fn names(&self) -> Vec<(&str, &Span)> {
        let mut names = Vec::new();
        self.walk(&mut |expr| {
            if let Form::Name(name) = &expr.form {
                names.push((name.as_str(), &expr.span));
            }
        });
        names
    }
}
