//! What a tape is made of.

use crate::{Binary, Unary};

#[derive(Debug, Clone, Copy)]
pub enum Operation {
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
pub struct Instruction {
    pub operation: Operation,
    pub operands: [u32; 4],
    pub target: u32,
}

/// The part of a tape that runs at each evaluation.
#[derive(Debug, Clone, Default)]
pub struct Code {
    /// Time and the varying inputs come first. Constants are in place, and every other register starts at zero.
    pub registers: Vec<f64>,
    pub varying_inputs: usize,
    pub body: Vec<Instruction>,
    pub outputs: Vec<u32>,
}
