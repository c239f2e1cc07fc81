//! Names and numbers as people write them.

pub mod calendar;
pub mod name;
pub mod number;
pub mod typed;
