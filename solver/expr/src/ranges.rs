//! Evaluates a graph over ranges of its inputs. Only what depends on time is worked out again for a new time.

use super::interval::Interval;
use super::{Binary, Evaluator, Graph, Id, Node};

#[derive(Debug)]
pub struct RangeTape {
    graph: Graph,
    /// The nodes that do not depend on time, and those that do, operands first.
    fixed: Vec<Id>,
    timed: Vec<Id>,
    outputs: Vec<Id>,
}

impl RangeTape {
    pub fn new(graph: Graph, outputs: Vec<Id>) -> Self {
        let is_timed = graph.dependence(|input| input == 0);
        let (timed, fixed) = graph.below(&outputs).into_iter().partition(|id| is_timed[id.index()]);
        Self { graph, fixed, timed, outputs }
    }

    /// The operations for one new time.
    pub fn cost(&self) -> usize {
        self.timed.len()
    }

    pub fn machine(&self, parameters: &[Interval]) -> RangeMachine<'_> {
        let inputs = vec![Interval::EMPTY; self.graph.varying_inputs()];
        let mut machine = RangeMachine { tape: self, inputs, ranges: vec![Interval::EMPTY; self.graph.len()] };
        machine.set_parameters(parameters);
        machine
    }
}

pub struct RangeMachine<'t> {
    tape: &'t RangeTape,
    inputs: Vec<Interval>,
    /// By node.
    ranges: Vec<Interval>,
}

impl RangeMachine<'_> {
    fn evaluate(&mut self, nodes: &[Id]) {
        for &id in nodes {
            let range = |operand: Id| self.ranges[operand.index()];
            self.ranges[id.index()] = match self.tape.graph.node(id) {
                Node::Constant(bits) => Interval::point(f64::from_bits(bits)),
                Node::Input(index) => self.inputs[index],
                Node::Unary(op, a) => range(a).unary(op),
                Node::Binary(Binary::Multiply, a, b) if a == b => range(a).squared(),
                Node::Binary(op, a, b) => range(a).binary(op, range(b)),
            };
        }
    }
}

impl Evaluator for RangeMachine<'_> {
    type Value = Interval;

    fn set_parameters(&mut self, parameters: &[Interval]) {
        self.inputs.truncate(self.tape.graph.varying_inputs());
        self.inputs.extend(parameters);
        self.evaluate(&self.tape.fixed);
    }

    fn run(&mut self, time: Interval, state: &[Interval]) {
        self.inputs[0] = time;
        if !state.is_empty() {
            let varying = &mut self.inputs[1..self.tape.graph.varying_inputs()];
            varying.iter_mut().zip(state).for_each(|(input, range)| *input = *range);
            self.evaluate(&self.tape.fixed);
        }
        self.evaluate(&self.tape.timed);
    }

    fn outputs(&self) -> impl ExactSizeIterator<Item = Interval> {
        self.tape.outputs.iter().map(|id| self.ranges[id.index()])
    }
}
