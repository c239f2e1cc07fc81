//! Lowers expressions into the graph.

use rnought_api::error::Mistake;
use rnought_expr::{Binary, Graph, Id, Unary};

use super::scope::Scope;
use crate::rules::Branch;
use crate::syntax::{Expr, Form, Function, Relation, Span};

impl Scope<'_, '_> {
    pub fn lower(&mut self, expr: &Expr) -> Id {
        match &expr.form {
            Form::Number(value) => self.graph.constant(*value),
            Form::Name(name) => self.node(name).unwrap_or_else(|| self.unknown(name, &expr.span)),
            // The groups have been written out by now.
            Form::Element(..) | Form::SumOver(..) | Form::List(_) => self.graph.constant(f64::NAN),
            Form::Sum(terms) => terms.iter().fold(Id::ZERO, |sum, (subtracted, term)| {
                let term = self.lower(term);
                self.graph.binary(if *subtracted { Binary::Subtract } else { Binary::Add }, sum, term)
            }),
            Form::Product(factors) => {
                let mut factors: Vec<_> =
                    factors.iter().map(|(divides, factor)| (*divides, self.lower(factor))).collect();
                // With the parameters first, their product is worked out once.
                tiny_sort::stable::sort_by_key(&mut factors, |&(divides, id)| divides || self.graph.varies(id));
                factors.into_iter().fold(Id::ONE, |product, (divides, factor)| {
                    self.graph.binary(if divides { Binary::Divide } else { Binary::Multiply }, product, factor)
                })
            }
            Form::Negate(inner) => {
                let inner = self.lower(inner);
                self.graph.unary(Unary::Negate, inner)
            }
            Form::Power(base, exponent) => {
                let (base, exponent) = (self.lower(base), self.lower(exponent));
                self.graph.binary(Binary::Power, base, exponent)
            }
            Form::Call(function, arguments) => {
                let values: Vec<Id> = arguments.iter().map(|argument| self.lower(argument)).collect();
                self.call(*function, &values, arguments)
            }
        }
    }

    fn call(&mut self, function: Function, values: &[Id], written: &[Expr]) -> Id {
        let (graph, first, rest) = (&mut self.graph, values[0], values[1..].iter().copied());
        match function {
            Function::OfOne(op) => graph.unary(op, first),
            Function::OfSeveral(op) => rest.fold(first, |a, b| graph.binary(op, a, b)),
            Function::Ceil => {
                [Unary::Negate, Unary::Floor, Unary::Negate].into_iter().fold(first, |a, op| graph.unary(op, a))
            }
            Function::Mod => {
                let quotient = graph.divide(first, values[1]);
                let times = graph.unary(Unary::Floor, quotient);
                let whole = graph.multiply(values[1], times);
                graph.subtract(first, whole)
            }
            Function::If => {
                self.note_branch(first, &written[0].span);
                self.graph.choose(first, values[1], values[2])
            }
            Function::Steps | Function::Ramp => {
                self.schedule(function, first, values[1..].as_chunks().0, &written[1..])
            }
            Function::Compare(relation) => compare(graph, relation, first, values[1]),
            Function::And => rest.fold(first, |a, b| graph.multiply(a, b)),
            Function::Or => rest.fold(first, |a, b| graph.choose(a, Id::ONE, b)),
            Function::Not => graph.subtract(Id::ONE, first),
        }
    }

    /// Each knot that has been passed takes over from those before it.
    fn schedule(&mut self, function: Function, argument: Id, knots: &[[Id; 2]], written: &[Expr]) -> Id {
        let mut value = knots[0][1];
        for (index, &[knot, level]) in knots.iter().enumerate() {
            let (span, next) = (&written[2 * index].span, knots.get(index + 1));
            let known = |knot: Id| self.graph.value(knot);
            if next.and_then(|next| known(next[0])).zip(known(knot)).is_some_and(|(next, knot)| next < knot) {
                self.report.error(&written[2 * index + 2].span, Mistake::KnotsOutOfOrder);
            }
            let is_passed = self.graph.binary(Binary::AtMost, knot, argument);
            let onward = match next {
                Some(&[next_knot, next_level]) if function == Function::Ramp => {
                    let graph = &mut self.graph;
                    let (rise, run) = (graph.subtract(next_level, level), graph.subtract(next_knot, knot));
                    let (slope, gone) = (graph.divide(rise, run), graph.subtract(argument, knot));
                    graph.dot(&[(Id::ONE, level), (slope, gone)])
                }
                _ => level,
            };
            if onward != value {
                value = self.graph.choose(is_passed, onward, value);
                if function == Function::Steps {
                    self.note_branch(is_passed, span);
                }
            }
        }
        value
    }

    fn note_branch(&mut self, condition: Id, span: &Span) {
        let place = self.place(span);
        self.branches.push(Branch { place, condition });
    }
}

fn compare(graph: &mut Graph, relation: Relation, a: Id, b: Id) -> Id {
    match relation {
        Relation::Less => graph.binary(Binary::Less, a, b),
        Relation::AtMost => graph.binary(Binary::AtMost, a, b),
        Relation::Greater => graph.binary(Binary::Less, b, a),
        Relation::AtLeast => graph.binary(Binary::AtMost, b, a),
        Relation::Equal => {
            let (at_most, at_least) = (graph.binary(Binary::AtMost, a, b), graph.binary(Binary::AtMost, b, a));
            graph.multiply(at_most, at_least)
        }
        Relation::Unequal => {
            let equal = compare(graph, Relation::Equal, a, b);
            graph.subtract(Id::ONE, equal)
        }
    }
}
