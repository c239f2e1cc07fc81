//! Exact derivatives, as more nodes of the same graph.

use std::ops::Range;

use super::graph::Node;
use super::{Binary, Graph, Id, Unary};

impl Graph {
    /// The derivative of each root with respect to one input.
    pub fn derivatives(&mut self, roots: &[Id], input: usize) -> Vec<Id> {
        self.along(roots, |index| if index == input { Id::ONE } else { Id::ZERO })
    }

    /// The derivative of each root as every input moves at the speed that `direction` gives it.
    ///
    /// At a corner of `abs`, `min` or `max` it is one-sided, forwards: classes only rise from zero.
    pub fn along(&mut self, roots: &[Id], direction: impl Fn(usize) -> Id) -> Vec<Id> {
        let mut slopes = vec![Id::ZERO; self.len()];
        for id in self.below(roots) {
            slopes[id.index()] = match self.node(id) {
                Node::Input(index) => direction(index),
                Node::Unary(op, a) if slopes[a.index()] != Id::ZERO => self.unary_slope(id, op, a, slopes[a.index()]),
                Node::Binary(op, a, b) if (slopes[a.index()], slopes[b.index()]) != (Id::ZERO, Id::ZERO) => {
                    self.binary_slope(id, op, [a, b], [slopes[a.index()], slopes[b.index()]])
                }
                _ => Id::ZERO,
            };
        }
        roots.iter().map(|root| slopes[root.index()]).collect()
    }

    /// The derivative of one root by each of many inputs, in one pass from the root down.
    pub fn gradient(&mut self, root: Id, inputs: Range<usize>) -> Vec<Id> {
        // Going down, the zero weight of a shut gate would meet any NaN behind it.
        if self.below(&[root]).iter().any(|&id| matches!(self.node(id), Node::Binary(Binary::Gate, ..))) {
            return inputs.map(|input| self.derivatives(&[root], input)[0]).collect();
        }
        let matters = self.dependence(|input| inputs.contains(&input));
        let (mut weights, mut gradient) = (vec![Id::ZERO; self.len()], vec![Id::ZERO; inputs.len()]);
        weights[root.index()] = Id::ONE;
        for id in self.below(&[root]).into_iter().rev().filter(|id| matters[id.index()]) {
            let weight = weights[id.index()];
            let operands = match self.node(id) {
                Node::Constant(_) => vec![],
                Node::Input(input) => {
                    gradient[input - inputs.start] = weight;
                    vec![]
                }
                Node::Unary(op, a) => vec![(a, self.unary_slope(id, op, a, Id::ONE))],
                Node::Binary(op, a, b) => vec![
                    (a, self.binary_slope(id, op, [a, b], [Id::ONE, Id::ZERO])),
                    (b, self.binary_slope(id, op, [a, b], [Id::ZERO, Id::ONE])),
                ],
            };
            for (operand, slope) in operands {
                let part = self.multiply(weight, slope);
                weights[operand.index()] = self.add(weights[operand.index()], part);
            }
        }
        gradient
    }

    pub(crate) fn unary_slope(&mut self, value: Id, op: Unary, a: Id, da: Id) -> Id {
        match op {
            Unary::Negate => self.unary(op, da),
            Unary::Sqrt => {
                let twice = self.add(value, value);
                self.divide(da, twice)
            }
            Unary::Exp => self.multiply(value, da),
            Unary::Ln => self.divide(da, a),
            Unary::Abs => {
                let (minus_a, minus_da) = (self.unary(Unary::Negate, a), self.unary(Unary::Negate, da));
                self.binary_slope(value, Binary::Max, [a, minus_a], [da, minus_da])
            }
            Unary::Sin => {
                let cosine = self.unary(Unary::Cos, a);
                self.multiply(cosine, da)
            }
            Unary::Cos => {
                let sine = self.unary(Unary::Sin, a);
                let product = self.multiply(sine, da);
                self.unary(Unary::Negate, product)
            }
            Unary::Tanh => {
                let square = self.multiply(value, value);
                let steepness = self.subtract(Id::ONE, square);
                self.multiply(steepness, da)
            }
            Unary::Floor => Id::ZERO,
        }
    }

    pub(crate) fn binary_slope(&mut self, value: Id, op: Binary, [a, b]: [Id; 2], [da, db]: [Id; 2]) -> Id {
        match op {
            Binary::Add | Binary::Subtract => self.binary(op, da, db),
            Binary::Multiply => self.dot(&[(da, b), (a, db)]),
            Binary::Divide => {
                let dilution = self.multiply(value, db);
                let top = self.subtract(da, dilution);
                self.divide(top, b)
            }
            Binary::Power => {
                let lower = self.subtract(b, Id::ONE);
                let power = self.binary(Binary::Power, a, lower);
                let by_base = self.multiply(b, power);
                // aᵇ·ln a vanishes with a; the floor keeps it from reading 0·∞.
                let floor = self.constant(f64::MIN_POSITIVE);
                let base = self.binary(Binary::Max, a, floor);
                let logarithm = self.unary(Unary::Ln, base);
                let by_exponent = self.multiply(value, logarithm);
                self.dot(&[(by_base, da), (by_exponent, db)])
            }
            Binary::Min | Binary::Max => {
                let (below, above) = (self.binary(Binary::Less, a, b), self.binary(Binary::Less, b, a));
                let apart = self.add(below, above);
                let (tied, at_tie) = (self.subtract(Id::ONE, apart), self.binary(op, da, db));
                let (takes_a, takes_b) = if op == Binary::Min { (below, above) } else { (above, below) };
                self.dot(&[(takes_a, da), (takes_b, db), (tied, at_tie)])
            }
            Binary::Less | Binary::AtMost => Id::ZERO,
            Binary::Gate => self.binary(op, a, db),
        }
    }

    /// The sum of the pairs' products.
    pub fn dot(&mut self, pairs: &[(Id, Id)]) -> Id {
        pairs.iter().fold(Id::ZERO, |sum, &(a, b)| {
            let product = self.multiply(a, b);
            self.add(sum, product)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Evaluator, Tape};

    fn evaluate(graph: &Graph, root: Id, x: f64) -> f64 {
        let tape = Tape::new(graph, &[root]);
        let mut machine = tape.machine(&[]);
        machine.run(x, &[]);
        machine.outputs().sum()
    }

    #[test]
    fn every_operation_agrees_with_a_central_difference() {
        let mut graph = Graph::new(1);
        let x = graph.input(0);
        let (square, growth) = (graph.multiply(x, x), graph.unary(Unary::Exp, x));
        let mut roots = Vec::new();
        {
            use {Binary::*, Unary::*};
            roots.extend([Negate, Sqrt, Exp, Ln, Abs, Sin, Cos, Tanh, Floor].map(|op| graph.unary(op, square)));
            roots.extend(
                [Add, Subtract, Multiply, Divide, Power, Min, Max, Gate].map(|op| graph.binary(op, square, growth)),
            );
        }
        for (root, slope) in roots.iter().zip(graph.derivatives(&roots, 0)) {
            for x in [-1.3, 0.7] {
                let difference = (evaluate(&graph, *root, x + 1e-6) - evaluate(&graph, *root, x - 1e-6)) / 2e-6;
                assert!((evaluate(&graph, slope, x) - difference).abs() < 1e-7, "{:?} at {x}", graph.node(*root));
            }
        }
    }

    #[test]
    fn a_corner_takes_the_forward_slope() {
        let mut graph = Graph::new(1);
        let x = graph.input(0);
        let roots = [graph.binary(Binary::Max, Id::ZERO, x), graph.unary(Unary::Abs, x)];
        for slope in graph.derivatives(&roots, 0) {
            assert_eq!(evaluate(&graph, slope, 0.0), 1.0);
        }
    }
}
