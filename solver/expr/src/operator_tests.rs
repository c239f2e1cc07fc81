//! One table of operators, which every evaluator and the graph's own folding of constants must match.

use std::f64::consts::{E, FRAC_PI_2, PI};

use crate::Binary::*;
use crate::Unary::*;
use crate::interval::Interval;
use crate::ranges::RangeTape;
use crate::{Binary, Evaluator, Graph, Id, LANES, Lanes, Tape, Unary, Value};

const NAN: f64 = f64::NAN;
const INFINITY: f64 = f64::INFINITY;

#[rustfmt::skip]
const UNARY: [(Unary, f64, f64); 19] = [
    (Negate, 2.5, -2.5), (Sqrt, 2.25, 1.5), (Sqrt, -1.0, NAN), (Exp, 1.0, E), (Exp, -INFINITY, 0.0),
    (Ln, E, 1.0), (Ln, 0.0, -INFINITY), (Ln, -1.0, NAN), (Abs, -3.0, 3.0), (Abs, -INFINITY, INFINITY),
    (Sin, FRAC_PI_2, 1.0), (Sin, 0.0, 0.0), (Cos, PI, -1.0), (Cos, 0.0, 1.0),
    (Tanh, 0.0, 0.0), (Tanh, -INFINITY, -1.0), (Floor, 2.75, 2.0), (Floor, -2.25, -3.0), (Floor, 4.0, 4.0),
];

#[rustfmt::skip]
const BINARY: [(Binary, f64, f64, f64); 24] = [
    (Add, 2.0, 3.5, 5.5), (Add, INFINITY, -INFINITY, NAN), (Subtract, 2.0, 3.5, -1.5), (Multiply, -2.0, 3.5, -7.0),
    (Divide, 7.0, 2.0, 3.5), (Divide, 2.0, 0.0, INFINITY), (Divide, INFINITY, INFINITY, NAN),
    (Power, 2.0, 3.0, 8.0), (Power, -2.0, 3.0, -8.0), (Power, 4.0, -0.5, 0.5), (Power, -8.0, 0.5, NAN),
    (Min, 2.0, -3.0, -3.0), (Min, INFINITY, 2.0, 2.0), (Max, 2.0, -3.0, 2.0),
    (Less, 2.0, 3.0, 1.0), (Less, 3.0, 3.0, 0.0), (Less, 3.0, 2.0, 0.0),
    (AtMost, 2.0, 3.0, 1.0), (AtMost, 3.0, 3.0, 1.0), (AtMost, 3.0, 2.0, 0.0),
    (Gate, 1.0, 2.5, 2.5), (Gate, 0.0, 2.5, 0.0), (Gate, 0.0, NAN, 0.0), (Gate, 1.0, NAN, NAN),
];

type Build = Box<dyn Fn(&mut Graph, Id, Id) -> Id>;

/// The tables, then each arithmetic operator with a NaN in each place, then the shapes that a tape fuses.
fn cases() -> Vec<(String, Build, [f64; 2], f64)> {
    let undefined = UNARY.map(|(op, ..)| (op, NAN, NAN));
    let unary = UNARY.into_iter().chain(undefined).map(|(op, a, expected)| {
        (format!("{op:?}"), Box::new(move |graph: &mut Graph, a, _| graph.unary(op, a)) as Build, [a, 0.0], expected)
    });
    let undefined =
        [Add, Subtract, Multiply, Divide, Power, Min, Max].map(|op| [(op, NAN, 3.0, NAN), (op, 3.0, NAN, NAN)]);
    let binary = BINARY.into_iter().chain(undefined.concat()).map(|(op, a, b, expected)| {
        (format!("{op:?}"), Box::new(move |graph: &mut Graph, a, b| graph.binary(op, a, b)) as Build, [a, b], expected)
    });
    let fused = |graph: &mut Graph, a, b| {
        let product = graph.multiply(a, b);
        let two_products = graph.dot(&[(a, a), (product, b)]);
        graph.dot(&[(Id::ONE, two_products), (a, b)])
    };
    let fused = [(2.0, 28.0), (NAN, NAN)]
        .map(|(a, expected)| ("a² + ab² + ab".into(), Box::new(fused) as Build, [a, 3.0], expected));
    unary.chain(binary).chain(fused).collect()
}

#[track_caller]
fn assert_same(actual: f64, expected: f64, context: &str) {
    assert!(actual == expected || (actual.is_nan() && expected.is_nan()), "{context}: {actual}, not {expected}");
}

/// `evaluate` is given a graph with one root, and time, the state and the parameters. Each operand is each in turn.
pub fn check(evaluate: impl Fn(Graph, Id, [f64; 5]) -> Vec<f64>) {
    for (name, build, operands, expected) in cases() {
        for places in [[0, 1], [1, 2], [2, 3], [3, 0], [3, 4]] {
            let (mut graph, mut inputs) = (Graph::new(3), [0.0; 5]);
            (inputs[places[0]], inputs[places[1]]) = operands.into();
            let [a, b] = places.map(|place| graph.input(place));
            let root = build(&mut graph, a, b);
            for actual in evaluate(graph, root, inputs) {
                assert_same(actual, expected, &format!("{name} of {operands:?} at {places:?}"));
            }
        }
    }
}

fn only_output<E: Evaluator>(mut evaluator: E, [time, x, y, p, q]: [E::Value; 5]) -> E::Value {
    evaluator.set_parameters(&[p, q]);
    evaluator.run(time, &[x, y]);
    evaluator.outputs().next().unwrap()
}

#[test]
fn numbers() {
    check(|graph, root, inputs| vec![only_output(Tape::new(&graph, &[root]).machine(&[0.0; 2]), inputs)]);
}

#[test]
fn lanes() {
    check(|graph, root, inputs| {
        // The first lane differs, and must not disturb the others.
        let inputs = inputs.map(|value| Lanes::of(|lane| if lane == 0 { 7.0 } else { value }));
        only_output(Tape::new(&graph, &[root]).machine(&[Lanes::splat(0.0); 2]), inputs).0[1..LANES].to_vec()
    });
}

#[test]
fn ranges() {
    check(|graph, root, inputs| {
        let tape = RangeTape::new(graph, vec![root]);
        let range = only_output(tape.machine(&[Interval::EMPTY; 2]), inputs.map(Interval::point));
        vec![range.low, range.high]
    });
}

#[test]
fn constants() {
    for (name, build, operands, expected) in cases() {
        let mut graph = Graph::new(1);
        let [a, b] = operands.map(|value| graph.constant(value));
        let root = build(&mut graph, a, b);
        assert_same(graph.value(root).unwrap(), expected, &format!("{name} of {operands:?}"));
    }
}
