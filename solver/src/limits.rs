//! Past these, input is refused at once.

pub const TEXT_BYTES: usize = 256 * 1024;
pub const CLASSES: usize = 200;
pub const PARAMETERS: usize = 1000;
/// Of brackets, signs, powers and `let`s.
pub const NESTING: usize = 200;
/// Operations in the expression graph, with its derivatives.
pub const OPERATIONS: usize = 1_000_000;
/// Rows of output.
pub const POINTS: usize = 100_000;
