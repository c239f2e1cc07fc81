//! A graph flattened into instructions over registers.
//!
//! The inputs are time, then the other varying ones (the classes), then the parameters. What
//! depends on parameters alone is worked out once, when they are set.

use super::graph::Node;
use super::{Binary, Graph, Id, Unary};

/// What a register holds: one number, or one for each lane of a batch.
pub trait Value: Copy {
    fn splat(value: f64) -> Self;
    fn zip(&self, other: &Self, f: impl Fn(f64, f64) -> f64) -> Self;
}

impl Value for f64 {
    fn splat(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn zip(&self, other: &Self, f: impl Fn(f64, f64) -> f64) -> Self {
        f(*self, *other)
    }
}

#[derive(Debug, Clone, Copy)]
enum Code {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// `c + a·b`. Rates are mostly products that are then summed, so this halves the dispatch.
    AddProduct,
    Unary(Unary),
    Binary(Binary),
}

#[derive(Debug, Clone, Copy)]
struct Instruction {
    code: Code,
    operands: [u32; 3],
    target: u32,
}

#[derive(Debug, Clone)]
pub struct Tape {
    /// Constants are in place; every other register starts at zero.
    registers: Vec<f64>,
    varying_inputs: usize,
    /// Each parameter that is used, and its register.
    parameters: Vec<(usize, usize)>,
    hoisted: Vec<Instruction>,
    body: Vec<Instruction>,
    outputs: Vec<u32>,
}

impl Tape {
    pub fn new(graph: &Graph, roots: &[Id]) -> Self {
        let varying_inputs = graph.varying_inputs();
        let mut tape = Self {
            registers: vec![0.0; varying_inputs],
            varying_inputs,
            parameters: Vec::new(),
            hoisted: Vec::new(),
            body: Vec::new(),
            outputs: Vec::new(),
        };
        let mut register_of = vec![0; graph.len()];
        for id in needed_after_fusing(graph, roots) {
            let target = tape.registers.len();
            register_of[id.index()] = target as u32;
            match graph.node(id) {
                Node::Input(index) if index < varying_inputs => {
                    register_of[id.index()] = index as u32;
                    continue;
                }
                Node::Input(index) => tape.parameters.push((index - varying_inputs, target)),
                _ => {}
            }
            tape.registers.push(graph.value(id).unwrap_or(0.0));
            if let Some((code, operands)) = fused(graph, id) {
                let operands = operands.map(|operand| register_of[operand.index()]);
                let list = if graph.varies(id) { &mut tape.body } else { &mut tape.hoisted };
                list.push(Instruction { code, operands, target: target as u32 });
            }
        }
        tape.outputs = roots.iter().map(|root| register_of[root.index()]).collect();
        tape
    }

    /// The instructions in one evaluation.
    pub fn cost(&self) -> usize {
        self.body.len()
    }

    pub fn machine<T: Value>(&self, parameters: &[T]) -> Machine<'_, T> {
        let mut machine = Machine { tape: self, registers: self.registers.iter().map(|&v| T::splat(v)).collect() };
        machine.set_parameters(parameters);
        machine
    }
}

fn fused(graph: &Graph, id: Id) -> Option<(Code, [Id; 3])> {
    let product = |id| match graph.node(id) {
        Node::Binary(Binary::Multiply, a, b) if graph.varies(id) => Some((a, b)),
        _ => None,
    };
    Some(match graph.node(id) {
        Node::Constant(_) | Node::Input(_) => return None,
        Node::Unary(op, a) => (Code::Unary(op), [a; 3]),
        Node::Binary(Binary::Add, a, b) => match (product(a), product(b)) {
            (_, Some((x, y))) => (Code::AddProduct, [x, y, a]),
            (Some((x, y)), _) => (Code::AddProduct, [x, y, b]),
            _ => (Code::Add, [a, b, b]),
        },
        Node::Binary(Binary::Subtract, a, b) => (Code::Subtract, [a, b, b]),
        Node::Binary(Binary::Multiply, a, b) => (Code::Multiply, [a, b, b]),
        Node::Binary(Binary::Divide, a, b) => (Code::Divide, [a, b, b]),
        Node::Binary(op, a, b) => (Code::Binary(op), [a, b, b]),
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

/// A tape with registers of its own.
#[derive(Debug, Clone)]
pub struct Machine<'t, T = f64> {
    tape: &'t Tape,
    registers: Vec<T>,
}

impl<T: Value> Machine<'_, T> {
    pub fn set_parameters(&mut self, parameters: &[T]) {
        for &(parameter, register) in &self.tape.parameters {
            self.registers[register] = parameters[parameter];
        }
        execute(&self.tape.hoisted, &mut self.registers);
    }

    /// Evaluates the tape. Anything in `state` past the tape's inputs is ignored.
    #[inline]
    pub fn run(&mut self, time: T, state: &[T]) {
        self.registers[0] = time;
        for (register, value) in self.registers[1..self.tape.varying_inputs].iter_mut().zip(state) {
            *register = *value;
        }
        execute(&self.tape.body, &mut self.registers);
    }

    pub fn outputs(&self) -> impl ExactSizeIterator<Item = T> {
        self.tape.outputs.iter().map(|&register| self.registers[register as usize])
    }
}

#[inline]
fn execute<T: Value>(instructions: &[Instruction], registers: &mut [T]) {
    for &Instruction { code, operands: [a, b, c], target } in instructions {
        let (a, b, target) = (&registers[a as usize], &registers[b as usize], target as usize);
        // Each arm stores for itself, or lanes would be copied once more.
        match code {
            Code::AddProduct => {
                registers[target] = a.zip(b, |a, b| a * b).zip(&registers[c as usize], |product, c| c + product)
            }
            Code::Multiply => registers[target] = a.zip(b, |a, b| a * b),
            Code::Add => registers[target] = a.zip(b, |a, b| a + b),
            Code::Subtract => registers[target] = a.zip(b, |a, b| a - b),
            Code::Divide => registers[target] = a.zip(b, |a, b| a / b),
            Code::Unary(op) => registers[target] = a.zip(b, |a, _| op.apply(a)),
            Code::Binary(op) => registers[target] = a.zip(b, |a, b| op.apply(a, b)),
        }
    }
}
