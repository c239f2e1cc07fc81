//! What people bring from R, Python, MATLAB, spreadsheets and plain English, with our way to write it.

use rnought_api::error::Mistake;
use rnought_api::scenario::TimeUnit;

use super::diagnostic::Fault;
use super::token::{Kind, Token};
use crate::syntax::{Function, Span};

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

/// `if t > 3` or `sin t`, where `name` is the first word.
pub fn without_brackets(name: &Token) -> Option<Fault> {
    let mistake = match Function::named(name.text).filter(|function| !function.makes_condition())? {
        Function::If => Mistake::FormOfIf,
        Function::Steps | Function::Ramp => Mistake::FormOfSchedule(name.text.into()),
        _ => Mistake::NeedsBrackets(name.text.into()),
    };
    Some(Fault::new(name.span.clone(), mistake))
}

/// The token at `place` follows a value with no sign between, but is a word such as `for` or `days`, and no factor.
pub fn plain_english(text: &str, line: &[Token], place: usize) -> Option<Fault> {
    let (opener, last, word) = (&line[0], &line[place - 1], &line[place]);
    let is_rule = matches!(opener.text, "from" | "when" | "every" | "at");
    // A single letter, such as `d`, is more likely a parameter.
    let is_unit = last.kind == Kind::Number && word.text.len() > 2 && TimeUnit::of(word.text).is_some();
    let mistake = match word.text {
        "if" if line.iter().any(|token| token.text == "else") => Mistake::FormOfIf,
        "for" if opener.text == "every" => Mistake::EndOfCampaign,
        "for" if is_rule => Mistake::LengthOfChange,
        unit if is_unit && (is_rule || matches!(opener.text, "period" | "time" | "param")) => {
            let after = match line.get(place + 1) {
                Some(next) => format!(" {} …", next.text),
                None if opener.text == "time" => format!(" \"{unit}\""),
                None => String::new(),
            };
            let right = format!("{}{after}", &text[opener.span.start..last.span.end]);
            Mistake::UnitAfterNumber { unit: unit.into(), right }
        }
        _ => return None,
    };
    Some(Fault::new(word.span.clone(), mistake))
}
