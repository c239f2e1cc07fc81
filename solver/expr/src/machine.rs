//! A tape with registers of its own.

use crate::instruction::{Instruction, Operation};
use crate::kernel::{AllKernels, Kernels};
use crate::{Compiler, Evaluator, Job, Kernel, LANES, Lanes, Stages, Tableau, Tape};

/// What a register holds: one number, or one for each lane of a batch.
pub trait Value: Copy {
    fn splat(value: f64) -> Self;
    fn zip(&self, other: &Self, f: impl Fn(f64, f64) -> f64) -> Self;
    fn kernels(all: &AllKernels) -> &Kernels<Self>;
    fn compile(compiler: &Compiler, job: Job) -> Option<Kernel<Self>>;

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

    fn kernels(all: &AllKernels) -> &Kernels<Self> {
        &all.numbers
    }

    fn compile(compiler: &Compiler, job: Job) -> Option<Kernel<Self>> {
        (compiler.numbers)(job)
    }
}

impl Value for Lanes {
    fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    fn zip(&self, other: &Self, f: impl Fn(f64, f64) -> f64) -> Self {
        Self::of(|lane| f(self.0[lane], other.0[lane]))
    }

    fn kernels(all: &AllKernels) -> &Kernels<Self> {
        &all.lanes
    }

    fn compile(compiler: &Compiler, job: Job) -> Option<Kernel<Self>> {
        (compiler.lanes)(job)
    }
}

#[derive(Debug, Clone)]
pub struct Machine<'t, T = f64> {
    tape: &'t Tape,
    /// The tape's, and then one for the length of a step.
    pub(crate) registers: Vec<T>,
}

impl Tape {
    pub fn machine<T: Value>(&self, parameters: &[T]) -> Machine<'_, T> {
        let registers = self.code.registers.iter().chain(&[0.0]).map(|&value| T::splat(value)).collect();
        let mut machine = Machine { tape: self, registers };
        machine.set_parameters(parameters);
        machine
    }
}

impl<T: Value> Evaluator for Machine<'_, T> {
    type Value = T;

    fn set_parameters(&mut self, parameters: &[T]) {
        for &(parameter, register) in &self.tape.parameters {
            self.registers[register] = parameters[parameter];
        }
        interpret(&self.tape.hoisted, &mut self.registers);
    }

    #[inline(always)]
    fn run(&mut self, time: T, state: &[T]) {
        self.registers[0] = time.duplicate();
        for (register, value) in self.state_mut().iter_mut().zip(state) {
            *register = value.duplicate();
        }
        self.evaluate();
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
        self.evaluate();
        let (inputs, rest) = self.registers.split_at_mut(self.tape.code.varying_inputs);
        let (first, rest) = (inputs.len(), &*rest);
        (&mut inputs[1..], self.tape.code.outputs.iter().map(move |&register| &rest[register as usize - first]))
    }

    /// For a tape whose outputs are the slopes of `parts`: from their starts and first slopes, fills in the rest.
    /// Says whether it did. Only compiled code does.
    #[inline(always)]
    pub fn try_step(&mut self, tableau: &'static Tableau, time: &T, length: &T, parts: &mut [Stages<T>]) -> bool {
        let Tape { code, kernels, .. } = self.tape;
        let Some(kernel) = T::kernels(kernels).step(code, tableau, T::compile) else { return false };
        self.registers[0] = time.duplicate();
        self.registers[code.registers.len()] = length.duplicate();
        kernel(&mut self.registers, parts.as_flattened_mut());
        true
    }

    pub fn state(&self) -> &[T] {
        &self.registers[1..self.tape.code.varying_inputs]
    }

    /// To be written in place, before a run with no state of its own.
    pub fn state_mut(&mut self) -> &mut [T] {
        &mut self.registers[1..self.tape.code.varying_inputs]
    }

    /// One root, as of the last run.
    pub fn output(&self, place: usize) -> T {
        self.registers[self.tape.code.outputs[place] as usize]
    }

    /// For lanes, which WebAssembly is slow to copy.
    pub fn borrowed_outputs(&self) -> impl ExactSizeIterator<Item = &T> {
        self.tape.code.outputs.iter().map(|&register| &self.registers[register as usize])
    }

    #[inline]
    fn evaluate(&mut self) {
        match T::kernels(&self.tape.kernels).evaluation(&self.tape.code, T::compile) {
            Some(kernel) => kernel(&mut self.registers, &mut []),
            None => interpret(&self.tape.code.body, &mut self.registers),
        }
    }
}

#[inline(never)]
fn interpret<T: Value>(instructions: &[Instruction], registers: &mut [T]) {
    for &Instruction { operation, operands: [a, b, c, d], target } in instructions {
        let (a, b, target) = (&registers[a as usize], &registers[b as usize], target as usize);
        // Each arm stores for itself, or lanes would be copied once more.
        match operation {
            Operation::AddProduct => {
                registers[target] = a.zip(b, |a, b| a * b).zip(&registers[c as usize], |product, c| c + product)
            }
            Operation::TwoProducts => {
                let second = registers[c as usize].zip(&registers[d as usize], |c, d| c * d);
                registers[target] = a.zip(b, |a, b| a * b).zip(&second, |first, second| first + second);
            }
            Operation::TripleProduct => {
                registers[target] = a.zip(b, |a, b| a * b).zip(&registers[c as usize], |product, c| product * c)
            }
            Operation::Multiply => registers[target] = a.zip(b, |a, b| a * b),
            Operation::Add => registers[target] = a.zip(b, |a, b| a + b),
            Operation::Subtract => registers[target] = a.zip(b, |a, b| a - b),
            Operation::Divide => registers[target] = a.zip(b, |a, b| a / b),
            Operation::Unary(op) => registers[target] = a.zip(b, |a, _| op.apply(a)),
            Operation::Binary(op) => registers[target] = a.zip(b, |a, b| op.apply(a, b)),
        }
    }
}
