//! What is wrong with a model's text, and where.

use std::fmt;
use std::ops::Range;

use crate::limits;
use crate::protocol::Fix;

/// Bytes of the text.
pub type Span = Range<usize>;

/// More than this many are no help, and finding near names for them would be slow.
const MOST_REPORTED: usize = 100;

/// One error or warning about a model's text.
#[derive(Debug, Clone, PartialEq)]
pub struct Diagnostic {
    line: usize,
    column: usize,
    message: String,
    pub(crate) span: Span,
    pub(crate) fixes: Vec<Fix>,
}

impl Diagnostic {
    /// The line of the token at fault, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column of the token at fault, in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What is wrong and, where one is likely, the fix.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.message)
    }
}

/// Why a text is not a model: all of its errors, in the order of the text.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{}", .0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))]
pub struct ModelError(Vec<Diagnostic>);

impl ModelError {
    /// The errors, one by one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }

    pub(super) fn too_long() -> Self {
        let message = format!("The model is longer than the limit of {} KB.", limits::TEXT_BYTES / 1024);
        Self(vec![Diagnostic { line: 1, column: 1, message, span: 0..0, fixes: Vec::new() }])
    }
}

/// A fault that has not yet been given its line and column.
#[derive(Debug)]
pub struct Fault {
    span: Span,
    pub message: String,
    fixes: Vec<Fix>,
}

impl Fault {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), fixes: Vec::new() }
    }

    /// Offers `text` in place of `span`.
    pub fn replacing(mut self, span: Span, text: &str) -> Self {
        self.fixes.push(Fix { label: format!("Change to {text}"), span, text: text.into() });
        self
    }

    /// Offers a new line at the byte `at`.
    pub fn declaring(mut self, at: usize, kind: &str, line: String) -> Self {
        self.fixes.push(Fix { label: format!("Declare as {kind}"), span: at..at, text: line + "\n" });
        self
    }
}

/// Collects the faults of one text.
pub struct Report<'t> {
    pub text: &'t str,
    /// The first byte of each statement.
    pub statements: Vec<usize>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl<'t> Report<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, statements: Vec::new(), errors: Vec::new(), warnings: Vec::new() }
    }

    pub fn is_full(&self) -> bool {
        self.errors.len() >= MOST_REPORTED
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    pub fn error(&mut self, span: &Span, message: impl Into<String>) {
        self.add(Fault::new(span.clone(), message));
    }

    pub fn add(&mut self, fault: Fault) {
        if !self.is_full() {
            self.errors.push(self.locate(fault));
        }
    }

    pub fn warn(&mut self, span: &Span, message: String) {
        if self.warnings.len() < MOST_REPORTED {
            self.warnings.push(self.locate(Fault::new(span.clone(), message)));
        }
    }

    pub fn into_error(mut self) -> ModelError {
        self.errors.sort_by_key(|error| error.span.start);
        ModelError(self.errors)
    }

    pub fn into_warnings(mut self) -> Vec<Diagnostic> {
        self.warnings.sort_by_key(|warning| warning.span.start);
        self.warnings
    }

    /// Where a declaration for the statement at a byte can go: at the start of the first line of that statement.
    pub fn statement_start(&self, offset: usize) -> usize {
        let start =
            self.statements[..self.statements.partition_point(|&start| start <= offset)].last().copied().unwrap_or(0);
        self.text[..start].trim_end_matches([' ', '\t']).len()
    }

    /// The line and column of a byte.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let before = self.text[..offset].trim_start_matches('\u{feff}');
        let breaks = before.matches(super::token::is_line_break).count() - before.matches("\r\n").count();
        (breaks + 1, before.chars().rev().take_while(|&c| !super::token::is_line_break(c)).count() + 1)
    }

    fn locate(&self, Fault { span, message, fixes }: Fault) -> Diagnostic {
        let (line, column) = self.position(span.start);
        Diagnostic { line, column, message, span, fixes }
    }
}
