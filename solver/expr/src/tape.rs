//! A graph flattened into instructions over registers.
//!
//! The inputs are time, then the other varying ones (the classes), then the parameters. What
//! depends on parameters alone is worked out once, when they are set.

use std::sync::Arc;

use super::graph::Node;
use super::instruction::{Code, Instruction, Operation};
use super::kernel::AllKernels;
use super::{Binary, Graph, Id, Unary};

#[derive(Debug, Clone, Default)]
pub struct Tape {
    pub(crate) code: Code,
    pub(crate) reads_time: bool,
    /// Each parameter that is used, and its register.
    pub(crate) parameters: Vec<(usize, usize)>,
    pub(crate) hoisted: Vec<Instruction>,
    pub(crate) kernels: Arc<AllKernels>,
}

impl Tape {
    pub fn new(graph: &Graph, roots: &[Id]) -> Self {
        let varying_inputs = graph.varying_inputs();
        let code = Code { registers: vec![0.0; varying_inputs], varying_inputs, ..Code::default() };
        let mut tape = Self { code, ..Self::default() };
        let mut register_of = vec![0; graph.len()];
        for id in needed_after_fusing(graph, roots) {
            let target = tape.code.registers.len();
            register_of[id.index()] = target as u32;
            match graph.node(id) {
                Node::Input(index) if index < varying_inputs => {
                    register_of[id.index()] = index as u32;
                    tape.reads_time |= index == 0;
                    continue;
                }
                Node::Input(index) => tape.parameters.push((index - varying_inputs, target)),
                _ => {}
            }
            tape.code.registers.push(graph.value(id).unwrap_or(0.0));
            if let Some((operation, operands)) = fused(graph, id) {
                let operands = operands.map(|operand| register_of[operand.index()]);
                let list = if graph.varies(id) { &mut tape.code.body } else { &mut tape.hoisted };
                list.push(Instruction { operation, operands, target: target as u32 });
            }
        }
        tape.code.outputs = roots.iter().map(|root| register_of[root.index()]).collect();
        tape
    }

    /// For [`crate::Machine::run_in_place`]. Inputs change there, so a root that is just an input is copied to a register of
    /// its own.
    pub fn in_place(graph: &Graph, roots: &[Id]) -> Self {
        let mut tape = Self::new(graph, roots);
        for input in 0..tape.code.varying_inputs as u32 {
            if tape.code.outputs.contains(&input) {
                let target = tape.code.registers.len() as u32;
                tape.code.registers.push(0.0);
                tape.code.body.push(Instruction {
                    operation: Operation::Binary(Binary::Max),
                    operands: [input; 4],
                    target,
                });
                tape.code.outputs.iter_mut().filter(|output| **output == input).for_each(|output| *output = target);
            }
        }
        tape
    }

    /// The instructions in one evaluation.
    pub fn cost(&self) -> usize {
        self.code.body.len()
    }

    /// Whether finite inputs can give NaN, short of an overflow.
    pub fn can_be_undefined(&self) -> bool {
        self.code.body.iter().any(|step| {
            matches!(
                step.operation,
                Operation::Divide | Operation::Binary(Binary::Power) | Operation::Unary(Unary::Sqrt | Unary::Ln)
            )
        })
    }
}

fn fused(graph: &Graph, id: Id) -> Option<(Operation, [Id; 4])> {
    let product = |id| match graph.node(id) {
        Node::Binary(Binary::Multiply, a, b) if graph.varies(id) => Some((a, b)),
        _ => None,
    };
    Some(match graph.node(id) {
        Node::Constant(_) | Node::Input(_) => return None,
        Node::Unary(op, a) => (Operation::Unary(op), [a; 4]),
        Node::Binary(op, a, b) => match (op, product(a), product(b)) {
            (Binary::Add, Some((w, x)), Some((y, z))) => (Operation::TwoProducts, [w, x, y, z]),
            (Binary::Add, _, Some((x, y))) => (Operation::AddProduct, [x, y, a, a]),
            (Binary::Add, Some((x, y)), _) => (Operation::AddProduct, [x, y, b, b]),
            (Binary::Multiply, Some((x, y)), _) => (Operation::TripleProduct, [x, y, b, b]),
            (Binary::Multiply, _, Some((x, y))) => (Operation::TripleProduct, [x, y, a, a]),
            (Binary::Add, ..) => (Operation::Add, [a, b, b, b]),
            (Binary::Subtract, ..) => (Operation::Subtract, [a, b, b, b]),
            (Binary::Multiply, ..) => (Operation::Multiply, [a, b, b, b]),
            (Binary::Divide, ..) => (Operation::Divide, [a, b, b, b]),
            _ => (Operation::Binary(op), [a, b, b, b]),
        },
    })
}

fn needed_after_fusing(graph: &Graph, roots: &[Id]) -> Vec<Id> {
    let mut needed = vec![false; graph.len()];
    for root in roots {
        needed[root.index()] = true;
    }
    let mut ids = graph.below(roots);
    for &id in ids.iter().rev() {
        if let Some((_, operands)) = fused(graph, id).filter(|_| needed[id.index()]) {
            operands.iter().for_each(|operand| needed[operand.index()] = true);
        }
    }
    ids.retain(|id| needed[id.index()]);
    ids
}
