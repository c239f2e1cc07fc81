//! Rational functions of positive symbols: their arithmetic, their signs, and how a person would write them.

pub mod budget;
mod calculus;
mod factor;
pub mod matrix;
mod naming;
mod poly;
mod ratio;
mod sign;
mod spell;
mod symbols;
mod tidy;

pub use poly::{Poly, Var};
pub use ratio::Ratio;
pub use sign::Sign;
pub use spell::Spelling;
pub use symbols::{Label, Meaning, Operation, Symbols};
