//! Two or more diseases in one model.

use crate::handler::Handler;

pub const HANDLERS: &[Handler] = &[];
