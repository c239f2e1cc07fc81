//! Names and numbers as people write them.

pub mod name;
pub mod number;
pub mod typed;
