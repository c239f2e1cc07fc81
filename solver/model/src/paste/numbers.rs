//! A value as people print one: `1,000,000`, `0,3`, `2 × 10−3`, `80%` or `1.2 million`.

use rnought_api::error::PasteDoubt;
use rnought_api::number::{exact, readings, rounded};
use rnought_api::typed;

use crate::language::token::{Kind, Token};

const SCALES: [(&str, f64); 6] =
    [("%", 0.01), ("万", 1e4), ("亿", 1e8), ("thousand", 1e3), ("million", 1e6), ("billion", 1e9)];

/// Whether a value such as `= 0,6` settles how `1.000` is to be read.
pub fn has_decimal_comma(text: &str) -> bool {
    let starts = |mark: &str| {
        text.split('=').skip(1).any(|value| {
            value.trim_start().strip_prefix(mark).is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        })
    };
    starts("0,") && !starts("0.")
}

/// The number that the tokens start with, in the language's form, and how many tokens it takes.
pub fn leading_number(tokens: &[Token], decimal_comma: bool, doubts: &mut Vec<PasteDoubt>) -> Option<(String, usize)> {
    let (mut value, mut length) = grouped(tokens, decimal_comma, doubts)?;
    let times_ten = matches!(&tokens[length..], [times, Token { text: "10", .. }, ..] if times.kind == Kind::Times || times.text == "x");
    let after_ten = if times_ten { Some(length + 2) } else { (tokens[0].text == "10").then_some(1) };
    if let Some((at, (exponent, more))) = after_ten.and_then(|at| Some((at, exponent(&tokens[at - 1..])?))) {
        (value, length) = (if times_ten { value } else { 1.0 } * 10f64.powi(exponent), at + more);
    }
    if let Some((_, scale)) = tokens.get(length).and_then(|next| SCALES.iter().find(|(word, _)| *word == next.text)) {
        (value, length) = (value * scale, length + 1);
    }
    if tokens.get(length).is_some_and(|next| next.text == "per")
        && let Some((base, more)) = grouped(&tokens[length + 1..], decimal_comma, doubts)
    {
        (value, length) = (value / base, length + 1 + more);
    }
    value.is_finite().then(|| (exact(rounded(value, 15)), length))
}

/// Digits, with commas or single spaces between their groups.
fn grouped(tokens: &[Token], decimal_comma: bool, doubts: &mut Vec<PasteDoubt>) -> Option<(f64, usize)> {
    let first = tokens.first().filter(|token| token.kind == Kind::Number)?;
    let (mut text, mut length) = (first.text.to_owned(), 1);
    loop {
        let end = tokens[length - 1].span.end;
        match &tokens[length..] {
            [Token { kind: Kind::Comma, .. }, next @ Token { kind: Kind::Number, .. }, ..]
                if next.span.start == end + 1 =>
            {
                (text, length) = (format!("{text},{}", next.text), length + 2);
            }
            [next @ Token { kind: Kind::Number, .. }, ..]
                if next.span.start == end || (next.text.len() == 3 && !text.contains('.')) =>
            {
                (text, length) = (text + next.text, length + 1);
            }
            [next, ..] if next.span.start == end && next.text.starts_with('_') => {
                (text, length) = (text + &next.text.replace('_', ""), length + 1)
            }
            _ => break,
        }
    }
    if let [_, Some(value)] = readings(&text)
        && decimal_comma
    {
        return Some((value, length));
    }
    let typed = typed::read(&text)?;
    doubts.extend(typed.ambiguous.then_some(PasteDoubt::Thousands(text)));
    Some((typed.value, length))
}

/// The power of the 10 that the tokens start with, and how many tokens follow that. A PDF loses the `^` of 10⁻³.
fn exponent(tokens: &[Token]) -> Option<(i32, usize)> {
    let kinds: Vec<Kind> = tokens.iter().skip(1).take(5).map(|token| token.kind).collect();
    let (sign, digits, length) = match kinds[..] {
        [Kind::Caret, Kind::Open, Kind::Minus, Kind::Number, Kind::Close] => (-1, 4, 5),
        [Kind::Caret, Kind::Open, Kind::Number, Kind::Close, ..] => (1, 3, 4),
        [Kind::Caret, Kind::Minus, Kind::Number, ..] => (-1, 3, 3),
        [Kind::Caret, Kind::Number, ..] => (1, 2, 2),
        [Kind::Minus, Kind::Number, ..] if tokens[0].span.end == tokens[1].span.start && tokens[2].text.len() == 1 => {
            (-1, 2, 2)
        }
        _ => return None,
    };
    Some((sign * tokens[digits].text.parse::<i32>().ok()?, length))
}
