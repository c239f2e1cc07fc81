//! What is wrong with a model's text, and where.

use rnought_api::error::{Declared, Diagnostic, Fix, Mistake};

use crate::syntax::Span;

/// More than this many are no help, and finding near names for them would be slow.
const MOST_REPORTED: usize = 100;

/// A fault that has not yet been given its line and column.
#[derive(Debug)]
pub struct Fault {
    span: Span,
    pub mistake: Mistake,
    fixes: Vec<Fix>,
}

impl Fault {
    pub fn new(span: Span, mistake: Mistake) -> Self {
        Self { span, mistake, fixes: Vec::new() }
    }

    /// Offers `text` in place of `span`.
    pub fn replacing(mut self, span: Span, text: &str) -> Self {
        self.fixes.push(Fix { declares: None, span, text: text.into() });
        self
    }

    /// Offers a new line at the byte `at`.
    pub fn declaring(mut self, at: usize, kind: Declared, line: String) -> Self {
        self.fixes.push(Fix { declares: Some(kind), span: at..at, text: line + "\n" });
        self
    }
}

/// Collects the faults of one text.
pub struct Report<'t> {
    pub text: &'t str,
    /// The first byte of each statement.
    pub statements: Vec<usize>,
    /// Whether statements are copied for groups. A place in the text then has one error at most.
    pub has_copies: bool,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl<'t> Report<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, statements: Vec::new(), has_copies: false, errors: Vec::new(), warnings: Vec::new() }
    }

    pub fn is_full(&self) -> bool {
        self.errors.len() >= MOST_REPORTED
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    pub fn error(&mut self, span: &Span, mistake: Mistake) {
        self.add(Fault::new(span.clone(), mistake));
    }

    /// Whether another error here would not be kept.
    pub fn is_done_with(&self, span: &Span) -> bool {
        self.is_full() || (self.has_copies && self.errors.iter().any(|error| error.span == *span))
    }

    /// Unless the last error was the same, as in each row of a list.
    pub fn error_of_its_kind(&mut self, span: &Span, mistake: Mistake) {
        if self.errors.last().is_none_or(|last| last.mistake != mistake) {
            self.error(span, mistake);
        }
    }

    pub fn add(&mut self, fault: Fault) {
        if !self.is_done_with(&fault.span) {
            self.errors.push(self.locate(fault));
        }
    }

    pub fn warn(&mut self, span: &Span, mistake: Mistake) {
        // A family is unused only if all its elements are.
        let is_of_element = matches!(&mistake, Mistake::UnusedParameter(name) if name.ends_with(']'));
        let is_repeated = self.has_copies && self.warnings.iter().any(|warning| warning.span == *span);
        if self.warnings.len() < MOST_REPORTED && !is_of_element && !is_repeated {
            self.warnings.push(self.locate(Fault::new(span.clone(), mistake)));
        }
    }

    pub fn into_errors(mut self) -> Vec<Diagnostic> {
        tiny_sort::stable::sort_by_key(&mut self.errors, |error| error.span.start);
        self.errors
    }

    pub fn into_warnings(mut self) -> Vec<Diagnostic> {
        tiny_sort::stable::sort_by_key(&mut self.warnings, |warning| warning.span.start);
        self.warnings
    }

    /// Where a declaration for the statement at a byte can go: at the start of the first line of that statement.
    pub fn statement_start(&self, offset: usize) -> usize {
        let start =
            self.statements[..self.statements.partition_point(|&start| start <= offset)].last().copied().unwrap_or(0);
        self.text[..start].trim_end_matches([' ', '\t']).len()
    }

    pub fn line_starts(&self) -> Vec<usize> {
        let breaks = self.text.match_indices(super::token::is_line_break);
        let ends = breaks.filter(|(at, _)| !self.text[*at..].starts_with("\r\n")).map(|(at, sign)| at + sign.len());
        [0].into_iter().chain(ends).collect()
    }

    /// The line and column of a byte.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let before = self.text[..offset].trim_start_matches('\u{feff}');
        let breaks = before.matches(super::token::is_line_break).count() - before.matches("\r\n").count();
        (breaks + 1, before.chars().rev().take_while(|&c| !super::token::is_line_break(c)).count() + 1)
    }

    fn locate(&self, Fault { span, mistake, fixes }: Fault) -> Diagnostic {
        let (line, column) = self.position(span.start);
        Diagnostic { line, column, mistake, span, fixes }
    }
}
