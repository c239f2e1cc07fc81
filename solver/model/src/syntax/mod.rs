//! A model as it was written, before its names are resolved.

mod function;
mod statement;

use std::ops::Range;

use rnought_expr::Binary;

pub use function::{Function, Relation};
pub use statement::{Arrow, Declaration, Members, Statement, Timing, Trigger};

/// Bytes of the text.
pub type Span = Range<usize>;

#[derive(Debug, Clone, PartialEq)]
pub struct Name {
    pub text: String,
    /// With its indices.
    pub span: Span,
    pub indices: Vec<Index>,
}

impl Name {
    pub fn new(text: impl Into<String>, span: Span) -> Self {
        Self { text: text.into(), span, indices: Vec::new() }
    }
}

/// A letter or a group, without its quotes, and how far to step from it along its set.
#[derive(Debug, Clone, PartialEq)]
pub struct Index {
    pub text: String,
    pub step: isize,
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
    /// These three, and a group's name in quotes, are gone once the groups are written out.
    Element(String, Vec<Index>),
    SumOver(Vec<Name>, Box<Expr>),
    List(Vec<Expr>),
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

    /// With what `new` gives for each of its direct parts.
    pub fn mapped(&self, new: &mut dyn FnMut(&Self) -> Self) -> Self {
        let mut list = |parts: &[(bool, Self)]| parts.iter().map(|(inverse, part)| (*inverse, new(part))).collect();
        Self::from(match &self.form {
            Form::Number(_) | Form::Name(_) | Form::Element(..) => self.form.clone(),
            Form::Sum(terms) => Form::Sum(list(terms)),
            Form::Product(factors) => Form::Product(list(factors)),
            Form::Negate(inner) => Form::Negate(new(inner).into()),
            Form::Power(base, exponent) => Form::Power(new(base).into(), new(exponent).into()),
            Form::Call(function, arguments) => Form::Call(*function, arguments.iter().map(new).collect()),
            Form::SumOver(letters, term) => Form::SumOver(letters.clone(), new(term).into()),
            Form::List(items) => Form::List(items.iter().map(new).collect()),
        })
    }

    /// With what `new` gives in place of a name.
    pub fn renamed(&self, new: &impl Fn(&str) -> Option<Self>) -> Self {
        match &self.form {
            Form::Name(name) if let Some(expr) = new(name) => expr.form.into(),
            _ => self.mapped(&mut |part| part.renamed(new)),
        }
    }

    pub fn evaluate(&self, value_of: &mut dyn FnMut(&str) -> f64) -> f64 {
        match &self.form {
            Form::Number(value) => *value,
            Form::Name(name) => value_of(name),
            Form::Element(..) | Form::SumOver(..) | Form::List(_) => f64::NAN,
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

    /// Those directly inside it, in the order of the text.
    pub fn parts(&self) -> Vec<&Self> {
        match &self.form {
            Form::Number(_) | Form::Name(_) | Form::Element(..) => Vec::new(),
            Form::Sum(parts) | Form::Product(parts) => parts.iter().map(|(_, part)| part).collect(),
            Form::Negate(inner) | Form::SumOver(_, inner) => vec![inner],
            Form::Power(base, exponent) => vec![base, exponent],
            Form::Call(_, parts) | Form::List(parts) => parts.iter().collect(),
        }
    }

    /// Calls `visit` with this expression and every one inside it.
    pub fn walk<'e>(&'e self, visit: &mut impl FnMut(&'e Expr)) {
        visit(self);
        self.parts().into_iter().for_each(|part| part.walk(visit));
    }

    /// Every name in it, in the order of the text.
    pub fn names(&self) -> Vec<(&str, &Span)> {
        let mut names = Vec::new();
        self.walk(&mut |expr| {
            if let Form::Name(name) | Form::Element(name, _) = &expr.form {
                names.push((name.as_str(), &expr.span));
            }
        });
        names
    }
}
