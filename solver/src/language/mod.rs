//! The `.epi` language: text to tokens, to statements, to a checked [`Model`](crate::Model).

mod check;
mod diagnostic;
mod encoding;
mod equations;
mod expression;
pub(crate) mod paste;
pub(crate) mod rewrite;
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

/// One expression on its own.
pub(crate) fn parse_expression(text: &str) -> Result<syntax::Expr, String> {
    let tokens = token::lines(text).concat();
    let mut cursor = expression::Cursor::new(text, &tokens);
    let whole =
        cursor.expression().and_then(|expr| cursor.peek().map_or(Ok(expr), |_| Err(cursor.expected("the end"))));
    whole.map_err(|fault| fault.message)
}

pub(crate) fn read(text: &str) -> Result<Model, ModelError> {
    if text.len() > limits::TEXT_BYTES {
        return Err(ModelError::too_long());
    }
    let mut report = Report::new(text);
    let statements = statement::parse(text, &mut report);
    check::check(&statements, report)
}
