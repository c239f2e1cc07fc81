//! Splitting a model into groups.

use crate::handler::Handler;

pub const HANDLERS: &[Handler] = &[];
