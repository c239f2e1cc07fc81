//! A model as it was written, before its names are resolved.

use super::diagnostic::Span;
use crate::expr::{Binary, Unary};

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

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Function {
    OfOne(Unary),
    OfSeveral(Binary),
}

impl Function {
    pub const ALL: [(&str, Self); 9] = [
        ("sqrt", Self::OfOne(Unary::Sqrt)),
        ("exp", Self::OfOne(Unary::Exp)),
        ("ln", Self::OfOne(Unary::Ln)),
        ("log", Self::OfOne(Unary::Ln)),
        ("abs", Self::OfOne(Unary::Abs)),
        ("sin", Self::OfOne(Unary::Sin)),
        ("cos", Self::OfOne(Unary::Cos)),
        ("min", Self::OfSeveral(Binary::Min)),
        ("max", Self::OfSeveral(Binary::Max)),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|(known, _)| *known == name).map(|(_, function)| *function)
    }
}

impl Expr {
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

#[derive(Debug, Clone)]
pub enum Statement {
    Title(String),
    Time { start: Expr, end: Expr, unit: String },
    Class { declaration: Declaration, infected: bool },
    Parameter { declaration: Declaration, range: Option<(Expr, Expr)> },
    Definition { declaration: Declaration, output: bool },
    Group(String),
    Levers(Vec<Name>),
    Controls(Vec<Name>),
    Flow(Arrow),
    Noise(Arrow),
    DiseaseFree(Declaration),
    Intervention { from: Expr, to: Option<Expr>, changes: Vec<Declaration> },
    Cost { value: Expr, at_end: bool },
    /// A line that could not be read. Its names are spared further errors.
    Broken(Vec<Name>),
}
