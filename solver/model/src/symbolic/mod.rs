//! Expressions for people to read: a little algebra, and the notations to write it in.

mod algebra;
mod convert;

mod indices;
mod notation;

pub use algebra::{Factor, Shape, Sum, Term};

pub use notation::{Notation, definition, equation, rate_of_change};
