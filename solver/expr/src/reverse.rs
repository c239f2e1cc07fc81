//! The gradient of one number by every input at once, for the cost of a few evaluations (reverse mode).

use super::{Binary, Graph, Id, Node, Unary};

impl Graph {
    /// The derivative of Σ weight·root by each of the `inputs`, at those values. A part that reads NaN, as the slope of
    /// 0/0 does, counts as zero. At a corner of `abs`, `min` or `max` it is the mean of the two sides.
    pub fn gradient_at(&self, weighted_roots: &[(f64, Id)], inputs: &[f64]) -> Vec<f64> {
        let nodes = self.below(&weighted_roots.iter().map(|(_, root)| *root).collect::<Vec<Id>>());
        let mut values = vec![0.0; self.len()];
        for &id in &nodes {
            values[id.index()] = match self.node(id) {
                Node::Constant(bits) => f64::from_bits(bits),
                Node::Input(input) => inputs[input],
                Node::Unary(op, a) => op.apply(values[a.index()]),
                Node::Binary(op, a, b) => op.apply(values[a.index()], values[b.index()]),
            };
        }
        let (mut weights, mut gradient) = (vec![0.0; self.len()], vec![0.0; inputs.len()]);
        weighted_roots.iter().for_each(|(weight, root)| weights[root.index()] += weight);
        for &id in nodes.iter().rev() {
            let (weight, value) = (weights[id.index()], values[id.index()]);
            let mut pass_on = |operand: Id, slope: f64| {
                weights[operand.index()] += Some(weight * slope).filter(|part| !part.is_nan()).unwrap_or(0.0);
            };
            match self.node(id) {
                Node::Constant(_) => {}
                Node::Input(input) => gradient[input] = weight,
                Node::Unary(op, a) => pass_on(a, unary_slope(op, values[a.index()], value)),
                Node::Binary(op, a, b) => {
                    let [by_a, by_b] = binary_slopes(op, values[a.index()], values[b.index()], value);
                    pass_on(a, by_a);
                    pass_on(b, by_b);
                }
            }
        }
        gradient
    }
}

fn unary_slope(op: Unary, a: f64, value: f64) -> f64 {
    match op {
        Unary::Negate => -1.0,
        Unary::Sqrt => 0.5 / value,
        Unary::Exp => value,
        Unary::Ln => 1.0 / a,
        Unary::Abs => f64::from(a > 0.0) - f64::from(a < 0.0),
        Unary::Sin => a.cos(),
        Unary::Cos => -a.sin(),
        Unary::Tanh => 1.0 - value * value,
        Unary::Floor => 0.0,
    }
}

fn binary_slopes(op: Binary, a: f64, b: f64, value: f64) -> [f64; 2] {
    match op {
        Binary::Add => [1.0, 1.0],
        Binary::Subtract => [1.0, -1.0],
        Binary::Multiply => [b, a],
        Binary::Divide => [1.0 / b, -value / b],
        Binary::Power => [b * a.powf(b - 1.0), value * a.max(f64::MIN_POSITIVE).ln()],
        Binary::Min | Binary::Max if a == b => [0.5, 0.5],
        Binary::Min | Binary::Max => [f64::from(value == a), f64::from(value == b)],
        Binary::Less | Binary::AtMost => [0.0, 0.0],
        Binary::Gate => [0.0, f64::from(a != 0.0)],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Evaluator, Tape};

    #[test]
    fn every_operation_agrees_with_its_forward_derivative() {
        let mut graph = Graph::new(2);
        let (x, y) = (graph.input(0), graph.input(1));
        let product = graph.multiply(x, y);
        let mut roots = Vec::new();
        {
            use {Binary::*, Unary::*};
            roots.extend([Negate, Sqrt, Exp, Ln, Abs, Sin, Cos, Tanh, Floor].map(|op| graph.unary(op, product)));
            let binary = [Add, Subtract, Multiply, Divide, Power, Min, Max, Less, AtMost, Gate];
            roots.extend(binary.map(|op| graph.binary(op, product, y)));
        }
        for root in roots {
            let slopes = [0, 1].map(|input| graph.derivatives(&[root], input)[0]);
            let tape = Tape::new(&graph, &slopes);
            let mut machine = tape.machine(&[]);
            machine.run(0.7, &[1.9]);
            for (found, forward) in graph.gradient_at(&[(3.0, root)], &[0.7, 1.9]).into_iter().zip(machine.outputs()) {
                assert!((found - 3.0 * forward).abs() < 1e-13, "{:?}", graph.node(root));
            }
        }
    }
}
