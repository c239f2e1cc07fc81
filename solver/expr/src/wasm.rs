//! Writes a tape as WebAssembly: for numbers, or with SIMD for lanes.
//!
//! The module exports `run(registers, stages)`, which takes two addresses in the memory that it imports. What
//! WebAssembly has no instruction for goes to the imported [`apply`], so a new operation needs no more than a place in
//! [`CALLED`].

use wasm_encoder::{
    BlockType, CodeSection, EntityType, ExportKind, ExportSection, Function, FunctionSection, ImportSection,
    InstructionSink, MemArg, MemArgTarget, MemoryType, Module, TypeSection, ValType,
};

use crate::instruction::{Code, Instruction, Operation};
use crate::kernel::LONGEST_FUNCTION;
use crate::{Binary, END, Job, START, Stages, Tableau, Unary, Value};

const CALLED: [Result<Unary, Binary>; 6] =
    [Ok(Unary::Exp), Ok(Unary::Ln), Ok(Unary::Sin), Ok(Unary::Cos), Ok(Unary::Tanh), Err(Binary::Power)];

/// The function that a module imports as `host.apply`.
pub extern "C" fn apply(a: f64, b: f64, operation: u32) -> f64 {
    CALLED.get(operation as usize).map_or(f64::NAN, |op| op.map_or_else(|op| op.apply(a, b), |op| op.apply(a)))
}

pub struct Program {
    pub bytes: Vec<u8>,
    /// It touches nothing but so many values from each of its two addresses.
    pub lengths: [usize; 2],
}

/// The function's arguments, which are its first variables. A count of the pairs of lanes still to do follows them.
const REGISTERS: u32 = 0;
const STAGES: u32 = 1;
const PAIRS_LEFT: u32 = 2;
/// The index of the exported function, which follows the imported one.
const RUN: u32 = 1;
const STAGE_VALUES: usize = size_of::<Stages<u8>>();

/// An evaluation that is too long for one function is cut into functions of so many instructions.
const PIECE: usize = 1000;

pub fn program<T: Value>(Job { code, tableau }: Job) -> Program {
    let (mut functions, mut lengths) = (Vec::new(), [0; 2]);
    let mut function = |write: &dyn Fn(&mut Writer)| {
        let mut body = Vec::new();
        let (sink, held) = (InstructionSink::new(&mut body), vec![None; code.registers.len()]);
        let mut writer = Writer { sink, size: size_of::<T>(), held, variables: 0, lengths };
        write(&mut writer);
        let kind = if writer.is_simd() { ValType::V128 } else { ValType::F64 };
        let mut function = Function::new([(1, ValType::I32), (writer.variables, kind)]);
        lengths = writer.lengths;
        function.raw(body).instructions().end();
        functions.push(function);
    };
    match tableau {
        // A stage waits for the one before it, but pairs do not wait for each other. So the pairs are the inner loop.
        Some(tableau) => {
            function(&|writer| {
                (1..=6).for_each(|stage| writer.for_each_pair(|writer| writer.stage(code, tableau, stage)))
            });
        }
        None if code.body.len() <= LONGEST_FUNCTION => {
            function(&|writer| writer.for_each_pair(|writer| writer.evaluation(&code.body, &code.outputs)));
        }
        None => {
            let pieces = code.body.len().div_ceil(PIECE) as u32;
            function(&|writer| {
                (1..=pieces).for_each(|piece| _ = writer.sink.local_get(REGISTERS).local_get(STAGES).call(RUN + piece));
            });
            for (piece, results) in code.body.chunks(PIECE).zip(results_of_pieces(code)) {
                function(&|writer| writer.for_each_pair(|writer| writer.evaluation(piece, &results)));
            }
        }
    }
    Program { bytes: module(&functions), lengths }
}

/// For each piece, the registers that it must leave in memory: the outputs, and those that a later piece reads.
fn results_of_pieces(code: &Code) -> Vec<Vec<u32>> {
    let mut is_needed = vec![false; code.registers.len()];
    code.outputs.iter().for_each(|&output| is_needed[output as usize] = true);
    let results = |piece: &[Instruction]| {
        let results = piece.iter().map(|step| step.target).filter(|&target| is_needed[target as usize]).collect();
        piece.iter().flat_map(|step| step.operands).for_each(|operand| is_needed[operand as usize] = true);
        results
    };
    let mut results: Vec<Vec<u32>> = code.body.chunks(PIECE).rev().map(results).collect();
    results.reverse();
    results
}

/// The first of the `functions` is `run`.
fn module(functions: &[Function]) -> Vec<u8> {
    let mut types = TypeSection::new();
    types.ty().function([ValType::F64, ValType::F64, ValType::I32], [ValType::F64]);
    types.ty().function([ValType::I32; 2], []);
    let (mut signatures, mut bodies) = (FunctionSection::new(), CodeSection::new());
    for function in functions {
        signatures.function(1);
        bodies.function(function);
    }
    let memory = MemoryType { minimum: 0, maximum: None, memory64: false, shared: false, page_size_log2: None };
    let mut module = Module::new();
    module
        .section(&types)
        .section(ImportSection::new().import("host", "memory", memory).import("host", "apply", EntityType::Function(0)))
        .section(&signatures)
        .section(ExportSection::new().export("run", ExportKind::Func, RUN))
        .section(&bodies);
    module.finish()
}

struct Writer<'b> {
    sink: InstructionSink<'b>,
    /// Of one value, in bytes.
    size: usize,
    /// The variable that holds each register. The others are read from memory.
    held: Vec<Option<u32>>,
    variables: u32,
    lengths: [usize; 2],
}

/// Writes the instruction for a number, or the one for a pair of lanes.
macro_rules! either {
    ($writer:ident, $number:ident, $pair:ident $(, $argument:expr)?) => {
        _ = if $writer.is_simd() { $writer.sink.$pair($($argument)?) } else { $writer.sink.$number($($argument)?) }
    };
}

impl Writer<'_> {
    fn is_simd(&self) -> bool {
        self.size > size_of::<f64>()
    }

    /// Each turn moves both addresses on by a pair, so the last one ends at the end of each value. Then they go back.
    fn for_each_pair(&mut self, write: impl FnOnce(&mut Self)) {
        if !self.is_simd() {
            return write(self);
        }
        self.sink.i32_const((self.size / 16) as i32).local_set(PAIRS_LEFT).loop_(BlockType::Empty);
        write(self);
        for (variable, change) in [(REGISTERS, 16), (STAGES, 16), (PAIRS_LEFT, -1)] {
            self.sink.local_get(variable).i32_const(change).i32_add().local_set(variable);
        }
        self.sink.local_get(PAIRS_LEFT).br_if(0).end();
        for address in [REGISTERS, STAGES] {
            self.sink.local_get(address).i32_const(-(self.size as i32)).i32_add().local_set(address);
        }
    }

    fn evaluation(&mut self, body: &[Instruction], outputs: &[u32]) {
        self.body(body);
        for &output in outputs {
            self.held[output as usize].inspect(|&variable| self.store(REGISTERS, output as usize, variable));
        }
    }

    /// The time is in the first register, and the step's length follows the last.
    fn stage(&mut self, code: &Code, tableau: &Tableau, stage: usize) {
        let [time, length] = [0, code.registers.len()].map(|register| self.fetch(REGISTERS, register));
        self.sink.local_get(time).local_get(length);
        self.constant(tableau.nodes[stage - 1]);
        self.operators(&[Binary::Multiply, Binary::Add]);
        self.held[0] = Some(self.keep());
        for part in (0..code.outputs.len()).filter(|part| stage == 6 || part + 1 < code.varying_inputs) {
            self.load(STAGES, STAGE_VALUES * part + START);
            self.sink.local_get(length);
            self.weighted_sum(&tableau.weights[stage - 1][..stage], STAGE_VALUES * part);
            self.operators(&[Binary::Multiply, Binary::Add]);
            let value = self.keep();
            if part + 1 < code.varying_inputs {
                self.held[part + 1] = Some(value);
            }
            if stage == 6 {
                self.store(STAGES, STAGE_VALUES * part + END, value);
            }
        }
        self.body(&code.body);
        for (part, &output) in code.outputs.iter().enumerate() {
            let slope = self.variable_of(output);
            self.store(STAGES, STAGE_VALUES * part + stage, slope);
        }
    }

    fn weighted_sum(&mut self, weights: &[f64], first: usize) {
        for (stage, &weight) in weights.iter().enumerate().filter(|&(stage, weight)| stage == 0 || *weight != 0.0) {
            self.constant(weight);
            self.load(STAGES, first + stage);
            self.operators(&[Binary::Multiply, Binary::Add][..if stage == 0 { 1 } else { 2 }]);
        }
    }

    fn body(&mut self, body: &[Instruction]) {
        for &Instruction { operation, operands: [a, b, c, d], target } in body {
            match operation {
                Operation::Add => self.binary(Binary::Add, a, b),
                Operation::Subtract => self.binary(Binary::Subtract, a, b),
                Operation::Multiply => self.binary(Binary::Multiply, a, b),
                Operation::Divide => self.binary(Binary::Divide, a, b),
                Operation::Binary(op) => self.binary(op, a, b),
                Operation::Unary(op) => self.unary(op, a),
                Operation::AddProduct | Operation::TripleProduct => {
                    self.binary(Binary::Multiply, a, b);
                    self.get(c);
                    let is_sum = matches!(operation, Operation::AddProduct);
                    self.operators(&[if is_sum { Binary::Add } else { Binary::Multiply }]);
                }
                Operation::TwoProducts => {
                    self.binary(Binary::Multiply, a, b);
                    self.binary(Binary::Multiply, c, d);
                    self.operators(&[Binary::Add]);
                }
            }
            self.held[target as usize] = Some(self.keep());
        }
    }

    fn unary(&mut self, op: Unary, a: u32) {
        if let Some(called) = CALLED.iter().position(|called| *called == Ok(op)) {
            return self.call(called, [a, a]);
        }
        self.get(a);
        match op {
            Unary::Negate => either!(self, f64_neg, f64x2_neg),
            Unary::Sqrt => either!(self, f64_sqrt, f64x2_sqrt),
            Unary::Abs => either!(self, f64_abs, f64x2_abs),
            Unary::Floor => either!(self, f64_floor, f64x2_floor),
            Unary::Exp | Unary::Ln | Unary::Sin | Unary::Cos | Unary::Tanh => unreachable!("it is called"),
        }
    }

    fn binary(&mut self, op: Binary, a: u32, b: u32) {
        if let Some(called) = CALLED.iter().position(|called| *called == Err(op)) {
            return self.call(called, [a, b]);
        }
        if op == Binary::Gate {
            return self.gate(a, b);
        }
        self.get(a);
        self.get(b);
        self.operators(&[op]);
    }

    fn gate(&mut self, condition: u32, value: u32) {
        self.get(value);
        self.constant(0.0);
        self.get(condition);
        self.constant(0.0);
        either!(self, f64_ne, f64x2_ne);
        either!(self, select, v128_bitselect);
    }

    /// Turns the outcome of a comparison into 0 or 1.
    fn truth(&mut self) {
        if self.is_simd() {
            self.constant(1.0);
        }
        either!(self, f64_convert_i32_u, v128_and);
    }

    /// Each takes the two values on top of the stack.
    fn operators(&mut self, operators: &[Binary]) {
        for op in operators {
            match op {
                Binary::Add => either!(self, f64_add, f64x2_add),
                Binary::Subtract => either!(self, f64_sub, f64x2_sub),
                Binary::Multiply => either!(self, f64_mul, f64x2_mul),
                Binary::Divide => either!(self, f64_div, f64x2_div),
                Binary::Min => either!(self, f64_min, f64x2_min),
                Binary::Max => either!(self, f64_max, f64x2_max),
                Binary::Less => {
                    either!(self, f64_lt, f64x2_lt);
                    self.truth();
                }
                Binary::AtMost => {
                    either!(self, f64_le, f64x2_le);
                    self.truth();
                }
                Binary::Power | Binary::Gate => unreachable!("it is written whole"),
            }
        }
    }

    fn call(&mut self, called: usize, operands: [u32; 2]) {
        let [a, b] = operands.map(|register| self.variable_of(register));
        if !self.is_simd() {
            self.sink.local_get(a).local_get(b).i32_const(called as i32).call(0);
            return;
        }
        self.sink.local_get(a);
        for lane in 0..2 {
            self.sink.local_get(a).f64x2_extract_lane(lane).local_get(b).f64x2_extract_lane(lane);
            self.sink.i32_const(called as i32).call(0).f64x2_replace_lane(lane);
        }
    }

    fn constant(&mut self, value: f64) {
        let bits = u128::from(value.to_bits());
        if self.is_simd() {
            self.sink.v128_const((bits << 64 | bits).cast_signed());
        } else {
            self.sink.f64_const(value.into());
        }
    }

    fn get(&mut self, register: u32) {
        match self.held[register as usize] {
            Some(variable) => _ = self.sink.local_get(variable),
            None => self.load(REGISTERS, register as usize),
        }
    }

    fn variable_of(&mut self, register: u32) -> u32 {
        self.held[register as usize].unwrap_or_else(|| self.fetch(REGISTERS, register as usize))
    }

    /// Moves the top of the stack to a new variable.
    fn keep(&mut self) -> u32 {
        self.variables += 1;
        self.sink.local_set(PAIRS_LEFT + self.variables);
        PAIRS_LEFT + self.variables
    }

    fn fetch(&mut self, address: u32, place: usize) -> u32 {
        self.load(address, place);
        self.keep()
    }

    fn load(&mut self, address: u32, place: usize) {
        let at = self.reach(address, place);
        either!(self, f64_load, v128_load, at);
    }

    fn store(&mut self, address: u32, place: usize, variable: u32) {
        let at = self.reach(address, place);
        self.sink.local_get(variable);
        either!(self, f64_store, v128_store, at);
    }

    /// Every access to memory starts here, which is why [`Program::lengths`] can be relied on.
    fn reach(&mut self, address: u32, place: usize) -> MemArg {
        let length = &mut self.lengths[address as usize];
        *length = (place + 1).max(*length);
        self.sink.local_get(address);
        MemArg { offset: (place * self.size) as u64, align: 3, target: MemArgTarget::Memory(0), ordering: None }
    }
}
