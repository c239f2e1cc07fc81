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
        (_, ["1", "/", name] | [name, "^", "-" | "−", "1"]) => (Side::Inverse, *name),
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
            && !inside.iter().any(|token| words.is_symbol(token) || token.text == "t");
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

/// From the words after a value, with how many of them it takes.
pub fn measure(value: &[Token], after: &[Token], words: &Vocabulary) -> Option<(Measure, usize)> {
    let ends = |token: &Token| token.kind == Kind::Comma || [".", "and"].contains(&token.text);
    let first = after.iter().position(|token| token.text != BOUNDARY)?;
    let unit_at = |at: usize| {
        words.unit_at(after, at).or(TimeUnit::of(after[at].text).filter(|_| at == first && !words.has(after[at].text)))
    };
    let (at, unit) =
        (0..after.len().min(2 * REACH)).take_while(|&at| !ends(&after[at])).find_map(|at| Some((at, unit_at(at)?)))?;
    let is_inverted = is_inverse(&after[at + 1..]);
    let is_rate =
        says_per(&after[..at]) || is_inverted || (at == first && value.iter().any(|token| token.kind == Kind::Slash));
    let power = after[at + 1..].iter().position(|token| is_inverted && token.text == "1").map_or(0, |one| one + 1);
    (is_rate || at == first).then_some((Measure { unit, is_rate }, at + 1 + power))
}

fn says_per(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| token.kind == Kind::Slash || ["per", "par", "por", "pro", "в"].contains(&token.text))
}

/// From the brackets of a label before a value, as in `Recovery (per day): γ = 0.1`.
pub fn label_measure(label: &[Token], words: &Vocabulary) -> Option<Measure> {
    let open = label.iter().rposition(|token| token.kind == Kind::Open)?;
    let (at, unit) = (open..label.len()).find_map(|at| Some((at, words.unit_at(label, at)?)))?;
    Some(Measure { unit, is_rate: says_per(&label[open..at]) || is_inverse(&label[at + 1..]) })
}

type Pairs<'l, 't> = Vec<(Left, &'l [Token<'t>])>;

/// Where the names of `β, γ = 0.3, 0.1` start, and each with its value. There are none if the two lists differ in length.
pub fn pairs<'l, 't>(left: &[Token<'t>], right: &'l [Token<'t>], words: &Vocabulary) -> Option<(usize, Pairs<'l, 't>)> {
    let start = left.iter().rposition(|token| words.is_joining(token) || is_stop(token)).map_or(0, |at| at + 1);
    let whole = |item: &[Token]| (!item.is_empty()).then(|| whole_left_side(item, words)).flatten();
    let lefts: Vec<Left> = items(&left[start..]).into_iter().map(whole).collect::<Option<_>>()?;
    let is_list = lefts.len() > 1 && !left[start..].iter().any(|token| words.is_word(token));
    let rights = Some(items(right)).filter(|rights| rights.len() == lefts.len()).unwrap_or_default();
    is_list.then(|| (start, lefts.into_iter().zip(rights).collect()))
}

/// Those of a list, with or without brackets around it.
fn items<'l, 't>(list: &'l [Token<'t>]) -> Vec<&'l [Token<'t>]> {
    let cut = |list: &'l [Token<'t>]| {
        let mut depth = 0;
        let is_cut = |token: &Token| {
            depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
            depth == 0 && token.kind == Kind::Comma
        };
        list.split(is_cut).collect::<Vec<_>>()
    };
    match (cut(list), list) {
        (whole, [Token { kind: Kind::Open, .. }, inside @ .., Token { kind: Kind::Close, .. }]) if whole.len() == 1 => {
            cut(inside)
        }
        (items, _) => items,
    }
}
