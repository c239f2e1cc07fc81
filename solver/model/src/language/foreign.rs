//! What people bring from R, Python, MATLAB and spreadsheets, with our way to write it.

use rnought_api::error::Mistake;

use super::diagnostic::Fault;
use super::token::{Kind, Token};
use crate::syntax::Span;

#[rustfmt::skip]
const FUNCTIONS: [(&str, &str); 10] = [
    ("ifelse", "if"), ("if_else", "if"), ("IF", "if"), ("If", "if"), ("iif", "if"), ("where", "if"),
    ("piecewise", "if"), ("ceiling", "ceil"), ("fmod", "mod"), ("MOD", "mod"),
];
/// A step is a condition here, but takes more than a change of name.
const STEP_FUNCTIONS: [&str; 3] = ["heaviside", "Heaviside", "Piecewise"];
/// The longer of two that start alike comes first.
#[rustfmt::skip]
const OPERATORS: [(&str, &str); 7] =
    [("&&", "and"), ("&", "and"), ("||", "or"), ("|", "or"), ("~=", "!="), ("=<", "<="), ("!", "not")];

pub fn respelt(span: Span, found: &str, ours: &str) -> Fault {
    Fault::new(span.clone(), Mistake::OtherSpelling { found: found.into(), ours: ours.trim().into() })
        .replacing(span, ours)
}

pub fn foreign_function(name: &Token) -> Option<Fault> {
    if STEP_FUNCTIONS.contains(&name.text) {
        let mistake = Mistake::OtherSpelling { found: name.text.into(), ours: "if".into() };
        return Some(Fault::new(name.span.clone(), mistake));
    }
    FUNCTIONS.iter().find(|(found, _)| *found == name.text).map(|(found, ours)| respelt(name.span.clone(), found, ours))
}

/// One that starts at `token`. Only in a line that compares something can it be meant as logic.
pub fn foreign_operator(text: &str, line: &[Token], token: &Token) -> Option<Fault> {
    let rest = &text[token.span.start..];
    let (found, ours) = OPERATORS.into_iter().find(|(found, _)| rest.starts_with(found))?;
    let compares = ours.ends_with('=') || line.iter().any(|token| token.kind == Kind::Relation);
    let is_spaced = rest[found.len()..].starts_with(' ') && text[..token.span.start].ends_with(' ');
    let ours = if is_spaced { ours.into() } else { format!(" {ours} ") };
    compares.then(|| respelt(token.span.start..token.span.start + found.len(), found, &ours))
}
