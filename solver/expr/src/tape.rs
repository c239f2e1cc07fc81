//! A graph flattened into instructions over registers.
//!
//! The inputs are time, then the other varying ones (the classes), then the parameters. What
//! depends on parameters alone is worked out once, when they are set.

use super::Evaluator;
use super::graph::Node;
use super::{Binary, Graph, Id, Unary};

/// What a register holds: one number, or one for each lane of a batch.
pub trait Value: Copy {
    fn splat(value: f64) -> Self;
    fn zip(&self, other: &Self, f: impl Fn(f64, f64) -> f64) -> Self;

    /// A copy by adding zero. A plain one compiles to WebAssembly's `memory.copy`, which is a slow call.
    #[inline(always)]
    fn duplicate(&self) -> Self {
        self.zip(self, |value, _| value + 0.0)
    }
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
    /// `c + a·b`. Rates are mostly products that are then summed, and each fused step saves a dispatch and a store.
    AddProduct,
    /// `a·b + c·d`.
    TwoProducts,
    /// `a·b·c`.
    TripleProduct,
    Unary(Unary),
    Binary(Binary),
}

#[derive(Debug, Clone, Copy)]
struct Instruction {
    code: Code,
    operands: [u32; 4],
    target: u32,
}

#[derive(Debug, Clone)]
pub struct Tape {
    /// Constants are in place; every other register starts at zero.
    registers: Vec<f64>,
    varying_inputs: usize,
    reads_time: bool,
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
            reads_time: false,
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
                    tape.reads_time |= index == 0;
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

    /// For [`Machine::run_in_place`]. Inputs change there, so a root that is just an input is copied to a register of
    /// its own.
    pub fn in_place(graph: &Graph, roots: &[Id]) -> Self {
        let mut tape = Self::new(graph, roots);
        for input in 0..tape.varying_inputs as u32 {
            if tape.outputs.contains(&input) {
                let target = tape.registers.len() as u32;
                tape.registers.push(0.0);
                tape.body.push(Instruction { code: Code::Binary(Binary::Max), operands: [input; 4], target });
                tape.outputs.iter_mut().filter(|output| **output == input).for_each(|output| *output = target);
            }
        }
        tape
    }

    /// The instructions in one evaluation.
    pub fn cost(&self) -> usize {
        self.body.len()
    }

    /// Whether finite inputs can give NaN, short of an overflow.
    pub fn can_be_undefined(&self) -> bool {
        self.body.iter().any(|step| {
            matches!(step.code, Code::Divide | Code::Binary(Binary::Power) | Code::Unary(Unary::Sqrt | Unary::Ln))
        })
    }

    pub fn machine<T: Value>(&self, parameters: &[T]) -> Machine<'_, T> {
        let mut machine = Machine { tape: self, registers: self.registers.iter().map(|&v| T::splat(v)).collect() };
        machine.set_parameters(parameters);
        machine
    }
}

fn fused(graph: &Graph, id: Id) -> Option<(Code, [Id; 4])> {
    let product = |id| match graph.node(id) {
        Node::Binary(Binary::Multiply, a, b) if graph.varies(id) => Some((a, b)),
        _ => None,
    };
    Some(match graph.node(id) {
        Node::Constant(_) | Node::Input(_) => return None,
        Node::Unary(op, a) => (Code::Unary(op), [a; 4]),
        Node::Binary(op, a, b) => match (op, product(a), product(b)) {
            (Binary::Add, Some((w, x)), Some((y, z))) => (Code::TwoProducts, [w, x, y, z]),
            (Binary::Add, _, Some((x, y))) => (Code::AddProduct, [x, y, a, a]),
            (Binary::Add, Some((x, y)), _) => (Code::AddProduct, [x, y, b, b]),
            (Binary::Multiply, Some((x, y)), _) => (Code::TripleProduct, [x, y, b, b]),
            (Binary::Multiply, _, Some((x, y))) => (Code::TripleProduct, [x, y, a, a]),
            (Binary::Add, ..) => (Code::Add, [a, b, b, b]),
            (Binary::Subtract, ..) => (Code::Subtract, [a, b, b, b]),
            (Binary::Multiply, ..) => (Code::Multiply, [a, b, b, b]),
            (Binary::Divide, ..) => (Code::Divide, [a, b, b, b]),
            _ => (Code::Binary(op), [a, b, b, b]),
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

/// A tape with registers of its own.
#[derive(Debug, Clone)]
pub struct Machine<'t, T = f64> {
    tape: &'t Tape,
    registers: Vec<T>,
}

impl<T: Value> Evaluator for Machine<'_, T> {
    type Value = T;

    fn set_parameters(&mut self, parameters: &[T]) {
        for &(parameter, register) in &self.tape.parameters {
            self.registers[register] = parameters[parameter];
        }
        execute(&self.tape.hoisted, &mut self.registers);
    }

    #[inline(always)]
    fn run(&mut self, time: T, state: &[T]) {
        self.registers[0] = time.duplicate();
        for (register, value) in self.registers[1..self.tape.varying_inputs].iter_mut().zip(state) {
            *register = value.duplicate();
        }
        execute(&self.tape.body, &mut self.registers);
    }

    fn outputs(&self) -> impl ExactSizeIterator<Item = T> {
        self.borrowed_outputs().copied()
    }
}

/// Ways round copying, for the inner loops.
impl<T: Value> Machine<'_, T> {
    /// Evaluates a tape from [`Tape::in_place`] at the state that it holds. Gives that state, to be changed, and the
    /// outputs.
    #[inline(always)]
    pub fn run_in_place(&mut self, time: f64) -> (&mut [T], impl Iterator<Item = &T> + Clone) {
        if self.tape.reads_time {
            self.registers[0] = T::splat(time);
        }
        execute(&self.tape.body, &mut self.registers);
        let (inputs, rest) = self.registers.split_at_mut(self.tape.varying_inputs);
        let (first, rest) = (inputs.len(), &*rest);
        (&mut inputs[1..], self.tape.outputs.iter().map(move |&register| &rest[register as usize - first]))
    }

    pub fn state(&self) -> &[T] {
        &self.registers[1..self.tape.varying_inputs]
    }

    /// To be written in place, before a run with no state of its own.
    pub fn state_mut(&mut self) -> &mut [T] {
        &mut self.registers[1..self.tape.varying_inputs]
    }

    /// For lanes, which WebAssembly is slow to copy.
    pub fn borrowed_outputs(&self) -> impl ExactSizeIterator<Item = &T> {
        self.tape.outputs.iter().map(|&register| &self.registers[register as usize])
    }
}

#[inline]
fn execute<T: Value>(instructions: &[Instruction], registers: &mut [T]) {
    for &Instruction { code, operands: [a, b, c, d], target } in instructions {
        let (a, b, target) = (&registers[a as usize], &registers[b as usize], target as usize);
        // Each arm stores for itself, or lanes would be copied once more.
        match code {
            Code::AddProduct => {
                registers[target] = a.zip(b, |a, b| a * b).zip(&registers[c as usize], |product, c| c + product)
            }
            Code::TwoProducts => {
                let second = registers[c as usize].zip(&registers[d as usize], |c, d| c * d);
                registers[target] = a.zip(b, |a, b| a * b).zip(&second, |first, second| first + second);
            }
            Code::TripleProduct => {
                registers[target] = a.zip(b, |a, b| a * b).zip(&registers[c as usize], |product, c| product * c)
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
