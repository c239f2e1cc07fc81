//! Sums from the graph and from text, and back to text.

use std::collections::HashMap;

use rnought_expr::{Binary, Graph, Id, Node, Unary};

use super::algebra::{Factor, Shape, Sum, Term};
use crate::syntax::{Expr, Form, Function};

impl Sum {
    /// `leaf` gives what stands for an input, and for any other node that should not be looked into.
    /// `None` if the result is too long to read, or has a step in it.
    pub fn of_graph(graph: &Graph, roots: &[Id], leaf: impl Fn(Id, Node) -> Option<Self>) -> Option<Vec<Self>> {
        let mut known: HashMap<Id, Option<Self>> = HashMap::new();
        for id in graph.below(roots) {
            let of = |id: Id| known[&id].as_ref();
            let sum = leaf(id, graph.node(id)).or_else(|| match graph.node(id) {
                Node::Constant(bits) => Some(Self::number(f64::from_bits(bits))),
                Node::Input(_) | Node::Binary(Binary::Less | Binary::AtMost | Binary::Gate, ..) => None,
                Node::Unary(Unary::Negate, a) => Some(Self::default().plus(of(a)?, -1.0)),
                Node::Unary(op, a) => Some(Factor::of(Shape::Call(Function::OfOne(op), vec![of(a)?.clone()])).into()),
                Node::Binary(op, a, b) => Some(of(a)?.combined(op, of(b)?)),
            });
            known.insert(id, sum.filter(|sum| !sum.is_large()));
        }
        roots.iter().map(|root| known[root].clone()).collect()
    }

    pub fn of_expr(expr: &Expr, name: &impl Fn(&str) -> Self) -> Self {
        let of = |expr: &Expr| Self::of_expr(expr, name);
        match &expr.form {
            Form::Number(value) => Self::number(*value),
            Form::Name(text) => name(text),
            Form::Element(..) | Form::SumOver(..) | Form::List(_) => name(&super::Notation::epi(expr)),
            Form::Sum(terms) => terms
                .iter()
                .fold(Self::default(), |sum, (minus, term)| sum.plus(&of(term), if *minus { -1.0 } else { 1.0 })),
            Form::Product(factors) => factors.iter().fold(Self::number(1.0), |product, (divides, factor)| {
                product.times(&of(factor), if *divides { -1 } else { 1 })
            }),
            Form::Negate(inner) => Self::default().plus(&of(inner), -1.0),
            Form::Power(base, exponent) => of(base).combined(Binary::Power, &of(exponent)),
            Form::Call(function, arguments) => {
                Factor::of(Shape::Call(*function, arguments.iter().map(of).collect())).into()
            }
        }
    }

    fn combined(&self, op: Binary, other: &Self) -> Self {
        match (op, &other.0[..]) {
            (Binary::Add, _) => self.clone().plus(other, 1.0),
            (Binary::Subtract, _) => self.clone().plus(other, -1.0),
            (Binary::Multiply, _) => self.times(other, 1),
            (Binary::Divide, _) => self.times(other, -1),
            (Binary::Power, [Term { coefficient, factors }])
                if factors.is_empty() && coefficient.fract() == 0.0 && coefficient.abs() < 10.0 =>
            {
                Self::number(1.0).times(self, *coefficient as i32)
            }
            (Binary::Power, _) => Factor::of(Shape::Power(self.clone(), other.clone())).into(),
            _ => Factor::of(Shape::Call(Function::OfSeveral(op), vec![self.clone(), other.clone()])).into(),
        }
    }

    /// `names` stand for the brackets with those keys.
    pub fn to_expr(&self, names: &[(u64, String)]) -> Expr {
        Expr::sum(self.0.iter().map(|term| (term.coefficient < 0.0, term.magnitude(names))).collect())
    }

    /// Calls `visit` with every bracket, those inside first.
    pub fn brackets<'s>(&'s self, visit: &mut impl FnMut(u64, &'s Self)) {
        for (factor, _) in self.0.iter().flat_map(|term| &term.factors) {
            match &*factor.shape {
                Shape::Name(_) => {}
                Shape::Bracket(inner) => {
                    inner.brackets(visit);
                    visit(factor.key, inner);
                }
                Shape::Power(base, exponent) => [base, exponent].into_iter().for_each(|part| part.brackets(visit)),
                Shape::Call(_, arguments) => arguments.iter().for_each(|part| part.brackets(visit)),
            }
        }
    }
}

impl Term {
    /// Without its sign, and in an author's order: a number, parameters, brackets of them, and then what varies.
    fn magnitude(&self, names: &[(u64, String)]) -> Expr {
        let name_of = |factor: &Factor| names.iter().find(|(key, _)| *key == factor.key).map(|(_, name)| name.as_str());
        let mut factors: Vec<&(Factor, i32)> = self.factors.iter().collect();
        tiny_sort::stable::sort_by_key(&mut factors, |(factor, power)| {
            (*power < 0, factor.varies, matches!(*factor.shape, Shape::Name(_)) == factor.varies, name_of(factor))
        });
        let written = |(factor, power): &(Factor, i32)| {
            let base = match (name_of(factor), &*factor.shape) {
                (Some(name), _) => Expr::name(name),
                (_, Shape::Name(name)) => Expr::name(name),
                (_, Shape::Bracket(inner)) => inner.to_expr(names),
                (_, Shape::Power(base, exponent)) => {
                    Form::Power(base.to_expr(names).into(), exponent.to_expr(names).into()).into()
                }
                (_, Shape::Call(function, arguments)) => {
                    Form::Call(*function, arguments.iter().map(|part| part.to_expr(names)).collect()).into()
                }
            };
            let times = f64::from(*power).abs();
            (*power < 0, if times == 1.0 { base } else { Form::Power(base.into(), Expr::number(times).into()).into() })
        };
        let needs_number = self.coefficient.abs() != 1.0 || factors.iter().all(|(_, power)| *power < 0);
        let number = needs_number.then(|| (false, Expr::number(self.coefficient.abs())));
        Expr::product(number.into_iter().chain(factors.into_iter().map(written)).collect())
    }
}
