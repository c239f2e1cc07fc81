//! Differentiates a model's expressions at one state, in a copy of its graph.

use rnought_api::ParameterId;
use rnought_expr::{Evaluator, Graph, Id, Tape};
use rnought_model::Setup;

pub struct Calculus<'s, 'm> {
    pub setup: &'s Setup<'m>,
    graph: Graph,
    state: &'s [f64],
}

/// How fast each class moves, and the parameter that moves at speed 1.
pub type Direction<'d> = (&'d [f64], Option<ParameterId>);

impl<'s, 'm> Calculus<'s, 'm> {
    pub fn new(setup: &'s Setup<'m>, state: &'s [f64]) -> Self {
        Self { setup, graph: setup.model.graph.clone(), state }
    }

    /// The mixed derivative of each root, once along each direction.
    pub fn derivative(&mut self, roots: &[Id], directions: &[Direction]) -> Vec<f64> {
        let (inputs, mut roots) = (self.setup.model.inputs(), roots.to_vec());
        for (speeds, parameter) in directions {
            let speeds: Vec<Id> = speeds.iter().map(|&speed| self.graph.constant(speed)).collect();
            roots = self.graph.along(&roots, |input| match inputs.as_class(input) {
                Some(class) => speeds.get(class.0).copied().unwrap_or(Id::ZERO),
                None if parameter.is_some() && inputs.as_parameter(input) == *parameter => Id::ONE,
                None => Id::ZERO,
            });
        }
        let tape = Tape::new(&self.graph, &roots);
        let mut machine = tape.machine(&self.setup.parameters);
        machine.run(self.setup.span.0, self.state);
        machine.outputs().collect()
    }
}
