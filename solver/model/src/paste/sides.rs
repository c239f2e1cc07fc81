//! The two sides of an `=` in running text: where the left one starts, and where the right one ends.

use rnought_api::name::canonical;
use rnought_api::scenario::TimeUnit;

use super::prose::{BOUNDARY, Vocabulary, ends_operand, is_inverse, is_operator, is_stop};
use crate::language::token::{Kind, Token};

/// The most tokens in a left side, and between a value and its unit.
const REACH: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Slope,
    Start,
    Value,
    /// `1/γ = 5`.
    Inverse,
}

#[derive(Clone)]
pub struct Left {
    pub side: Side,
    pub name: String,
    /// Those of `f(S, I)`, run together.
    pub arguments: Option<String>,
}

/// In letters that any keyboard has.
pub fn spelled(name: &str) -> String {
    if name.is_ascii() { name.to_owned() } else { canonical(name) }
}

pub fn joined(tokens: &[Token]) -> String {
    tokens.iter().map(|token| token.text).collect()
}

/// The longest end of the tokens that is a left side, and where that starts.
pub fn left_side(tokens: &[Token], words: &Vocabulary) -> Option<(usize, Left)> {
    let stands_free = |&start: &usize| match &tokens[..start] {
        [] => true,
        // A bullet, or Markdown's bold.
        before if before.iter().all(|token| matches!(token.kind, Kind::Minus | Kind::Times) || token.text == "**") => {
            before[start - 1].span.end < tokens[start].span.start || start > 1
        }
        [.., last] => !is_operator(last),
    };
    (tokens.len().saturating_sub(REACH)..tokens.len())
        .filter(stands_free)
        .find_map(|start| Some((start, whole_left_side(&tokens[start..], words)?)))
}

fn whole_left_side(tokens: &[Token], words: &Vocabulary) -> Option<Left> {
    let count = |kind| tokens.iter().filter(|token| token.kind == kind).count();
    if count(Kind::Open) != count(Kind::Close) || tokens[0].kind == Kind::Close {
        return None;
    }
    let texts: Vec<&str> =
        tokens.iter().map(|token| if token.kind == Kind::Prime { "'" } else { token.text }).collect();
    let text = texts.join(" ").replace(" ( t )", "").replace("d t", "dt");
    let parts: Vec<&str> = text.split(' ').collect();
    let bare: Vec<&str> = parts.iter().copied().filter(|part| !["(", ")", "[", "]"].contains(part)).collect();
    let mut arguments = None;
    let (side, name) = match (&parts[..], &bare[..]) {
        (_, ["d", name, "/", "dt"] | ["d", "/", "dt", name] | ["d", name, "dt"] | ["d", "dt", name] | [name, "'"]) => {
            (Side::Slope, *name)
        }
        (_, [top, "/", "dt"] | [top, "dt"]) => (Side::Slope, top.strip_prefix('d')?),
        (_, ["1", "/", name]) => (Side::Inverse, *name),
        ([name, "(" | "[", "0" | "t0" | "t_0", ")" | "]"], _) => (Side::Start, *name),
        ([name] | ["(", name, ")"], _) => match name.strip_prefix('d').and_then(|rest| rest.strip_suffix("dt")) {
            Some(class) if !class.is_empty() => (Side::Slope, class.trim_end_matches('_')),
            _ => (Side::Value, *name),
        },
        ([name, "(", inside @ .., ")"], _) if inside.len() % 2 == 1 && !words.is_word(&tokens[0]) => {
            arguments = Some(inside.concat());
            (Side::Value, Some(*name).filter(|_| inside.iter().skip(1).step_by(2).all(|part| *part == ","))?)
        }
        _ => return None,
    };
    let is_name = name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    (is_name && name != "dt").then(|| Left { side, name: spelled(name), arguments })
}

/// How many of the tokens are the expression that they start with.
pub fn expression_length(tokens: &[Token], side: Side, words: &Vocabulary) -> usize {
    let mut depth = 0;
    let is_unit = |at: usize| side != Side::Slope && words.unit_at(tokens, at).is_some();
    // A word that is followed by symbols is a long name in a product.
    let starts_sentence = |at: usize| {
        let goes_on =
            |next: &Token| is_operator(next) || (matches!(next.kind, Kind::Name | Kind::Open) && !words.is_word(next));
        let is_factor = side == Side::Slope && tokens.get(at + 1).is_some_and(goes_on);
        words.is_joining(&tokens[at]) || (words.is_word(&tokens[at]) && !is_factor)
    };
    // As in `0.1 (recovery)` and `0.3 (0.2–0.4)`.
    let is_aside = |at: usize| {
        let length = tokens[at + 1..].iter().take(4 * REACH).take_while(|token| token.kind != Kind::Close).count();
        let inside = &tokens[at + 1..at + 1 + length];
        let is_algebra = inside.iter().any(|token| token.kind == Kind::Plus || words.has(token.text));
        let is_range = side != Side::Slope
            && tokens[at - 1].kind == Kind::Number
            && inside.iter().all(|token| token.kind != Kind::Name);
        let is_phrase =
            words.has_words(inside) && (!inside.iter().any(is_operator) || (side != Side::Slope && !is_algebra));
        tokens[at - 1].span.end < tokens[at].span.start && (is_range || is_phrase)
    };
    for (at, token) in tokens.iter().enumerate() {
        let stands_beside = at > 0 && ends_operand(&tokens[at - 1]);
        let ends = match token.kind {
            Kind::Comma => depth == 0,
            Kind::Open => stands_beside && is_aside(at),
            Kind::Close => depth == 0 && side != Side::Slope,
            _ if at > 0 && is_unit(at) => {
                return at - usize::from(!stands_beside);
            }
            _ => is_stop(token) || (stands_beside && starts_sentence(at)),
        };
        if ends {
            return at;
        }
        depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
    }
    tokens.len()
}

/// The unit of time that a value is given in.
#[derive(Clone, Copy)]
pub struct Measure {
    pub unit: TimeUnit,
    /// Otherwise it is a length of time.
    pub is_rate: bool,
}

/// From the words after a value.
pub fn measure(value: &[Token], after: &[Token], words: &Vocabulary) -> Option<Measure> {
    let after: Vec<Token> = after.iter().take(REACH).filter(|token| token.text != BOUNDARY).cloned().collect();
    let length =
        after.iter().take_while(|token| token.kind != Kind::Comma && token.text != "." && token.text != "and").count();
    let (at, unit) = (0..length).find_map(|at| Some((at, words.unit_at(&after, at)?)))?;
    let is_rate =
        after[..at].iter().any(|token| token.kind == Kind::Slash || ["per", "par", "por", "pro"].contains(&token.text))
            || is_inverse(&after[at + 1..])
            || (at == 0 && value.iter().any(|token| token.kind == Kind::Slash));
    (is_rate || at == 0).then_some(Measure { unit, is_rate })
}
