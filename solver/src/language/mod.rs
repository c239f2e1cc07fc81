//! The `.epi` language: text to tokens, to statements, to a checked [`Model`](crate::Model).

mod check;
mod diagnostic;
mod encoding;
mod expression;
mod scope;
mod statement;
pub(crate) mod syntax;
mod token;
mod warn;

pub use diagnostic::{Diagnostic, ModelError};
pub use encoding::decode;
pub(crate) use scope::nearest;

use crate::{Model, limits};
use diagnostic::Report;

pub(crate) fn read(text: &str) -> Result<Model, ModelError> {
    if text.len() > limits::TEXT_BYTES {
        return Err(ModelError::too_long());
    }
    let mut report = Report::new(text);
    let statements = statement::parse(text, &mut report);
    check::check(&statements, report)
}
