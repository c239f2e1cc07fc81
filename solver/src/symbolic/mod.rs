//! Expressions for people to read: a little algebra, and the notations to write it in.

mod algebra;
mod convert;
mod formula;
mod notation;

pub(crate) use algebra::{Factor, Shape, Sum, Term};
pub(crate) use formula::r0_formula;
pub(crate) use notation::{Notation, equation, escape_xml};
