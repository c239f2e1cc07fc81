//! Names and numbers as people write them.

pub mod calendar;
pub mod name;
pub mod number;
pub mod typed;

/// An error as the user reads it.
#[cfg(feature = "numerics")]
pub(crate) fn words<E: std::error::Error>(error: E) -> String {
    error.to_string()
}
