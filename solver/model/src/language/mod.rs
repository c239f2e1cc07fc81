//! The `.epi` language: text to tokens, to statements, to checked parts and their graph.

mod check;
mod condition;
mod diagnostic;
mod equations;
mod expression;
mod foreign;
mod groups;
mod indexed;
mod lower;
pub mod rewrite;
mod rule;
mod rule_check;
mod scope;
pub mod statement;
pub mod token;

pub use check::Checked;
pub use diagnostic::Report;
pub use groups::Wholes;
pub use scope::nearest;

use rnought_api::error::{Diagnostic, Mistake, Wanted};
use rnought_api::limits;

use crate::syntax::{Expr, Statement};

/// One expression on its own.
pub fn parse_expression(text: &str) -> Result<Expr, Mistake> {
    let tokens = token::lines(text).concat();
    let mut cursor = expression::Cursor::new(text, &tokens);
    let expr = cursor.expression().map_err(|fault| fault.mistake)?;
    if cursor.peek().is_some() {
        return Err(cursor.expected(Wanted::End).mistake);
    }
    Ok(expr)
}

/// Whether a text declares a class or has a flow, whatever else is wrong with it.
pub fn has_statements(text: &str) -> bool {
    let statements = statement::parse(text, &mut Report::new(text));
    statements.iter().any(|statement| matches!(statement, Statement::Class { .. } | Statement::Flow(_)))
}

/// The text is its author's up to the byte `own`. Each line after that was added by a scenario.
pub fn read(text: &str, own: usize, wholes: Wholes) -> Result<Checked<'_>, Vec<Diagnostic>> {
    let mut report = Report::new(text);
    if own > limits::TEXT_BYTES {
        report.error(&(0..0), Mistake::TextTooLong);
        return Err(report.into_errors());
    }
    let statements = statement::parse(text, &mut report);
    if !groups::has_groups(&statements) {
        return check::check(statements, report, own);
    }
    report.has_copies = true;
    let Some(written_out) = groups::write_out(&statements, own, wholes, &mut report) else {
        return Err(report.into_errors());
    };
    let mut checked = check::check(written_out.statements, report, own)?;
    written_out.families.place(&mut checked.parts);
    checked.parts.indexed = statements.into();
    Ok(checked)
}
