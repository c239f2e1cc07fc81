//! Equations as a paper prints them, tidied into lines of the language.

use rnought_api::error::PasteError;
use rnought_api::name::{canonical, greek, same};

use super::has_in_code;
use super::latex::Latex;
use crate::language::statement::KEYWORDS;
use crate::language::token::{self, Kind, Token};
use crate::syntax::Function;

/// Longer names are not searched for shorter ones.
const LONGEST_SPLIT: usize = 24;

#[derive(Default)]
pub struct Tidied {
    /// Each as a name and an expression.
    pub equations: Vec<(String, String)>,
    pub starts: Vec<(String, String)>,
    pub values: Vec<(String, String)>,
    /// Lines that were statements already.
    pub statements: Vec<String>,
}

pub fn tidy(text: &str) -> Result<Tidied, PasteError> {
    let is_latex = has_in_code(text, "\\");
    let mut latex = Latex::new(text);
    let plain = if is_latex { latex.plain(0)? } else { text.to_owned() };
    let (mut tidied, mut sides) = (Tidied::default(), Vec::<Vec<Token>>::new());
    for line in token::physical_lines(&plain) {
        let is_statement = line.iter().any(|token| matches!(token.kind, Kind::Arrow | Kind::InfectionArrow))
            || (KEYWORDS.contains(&line[0].text) && line.get(1).is_some_and(|next| next.kind != Kind::Equals));
        if is_statement {
            tidied.statements.push(plain[line[0].span.start..line[line.len() - 1].span.end].to_owned());
            continue;
        }
        for part in parts(&line) {
            let starts_anew = part.iter().skip(1).any(|token| token.kind == Kind::Equals)
                || left_side(part).is_some_and(|(side, _)| side == Side::Slope);
            match sides.last_mut() {
                Some(last) if !starts_anew => last.extend_from_slice(part),
                // The brace that holds a system together.
                None if part.iter().all(|token| token.kind == Kind::Open) => {}
                _ => sides.push(part.to_vec()),
            }
        }
    }
    let mut read = Vec::new();
    for tokens in &sides {
        let equals = tokens.iter().position(|token| token.kind == Kind::Equals);
        let Some(((side, name), right)) = equals.and_then(|at| Some((left_side(&tokens[..at])?, &tokens[at + 1..])))
        else {
            let line: Vec<&str> = tokens.iter().take(12).map(|token| token.text).collect();
            return Err(PasteError::NotAnEquation(line.join(" ")));
        };
        read.push((side, name, right));
    }
    let classes: Vec<String> = read.iter().filter(|line| line.0 == Side::Slope).map(|line| line.1.clone()).collect();
    let marks_products = !is_latex && sides.iter().flatten().any(|token| token.kind == Kind::Times);
    let words = read.iter().map(|line| line.1.clone()).chain(latex.words).map(|word| canonical(&word)).collect();
    let speller = Speller { classes, words, is_latex, marks_products };
    for (side, name, right) in read {
        let list = match side {
            Side::Slope => &mut tidied.equations,
            Side::Start => &mut tidied.starts,
            Side::Value => &mut tidied.values,
        };
        list.push((name, speller.expression(right)));
    }
    Ok(tidied)
}

/// A line cut at its commas, without a full stop or an equation's number at the end.
fn parts<'l, 't>(mut line: &'l [Token<'t>]) -> Vec<&'l [Token<'t>]> {
    if let [
        rest @ ..,
        before,
        Token { kind: Kind::Open, span, .. },
        Token { kind: Kind::Number, .. },
        Token { kind: Kind::Close, .. },
    ] = line
        && before.span.end < span.start
        && matches!(before.kind, Kind::Name | Kind::Close | Kind::Comma | Kind::Stray)
    {
        line = &line[..=rest.len()];
    }
    if let [rest @ .., Token { text: ".", .. }] = line {
        line = rest;
    }
    let mut depth = 0;
    let is_cut = |token: &Token| {
        depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
        depth == 0 && token.kind == Kind::Comma
    };
    // A decimal comma cuts nothing, and is refused later.
    let has_decimal_comma = line.array_windows().any(|[a, comma, b]| {
        comma.kind == Kind::Comma && [a.kind, b.kind] == [Kind::Number; 2] && a.span.end + 1 == b.span.start
    });
    if has_decimal_comma { vec![line] } else { line.split(is_cut).filter(|part| !part.is_empty()).collect() }
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Slope,
    Start,
    Value,
}

/// `dS/dt`, `dS(t)/dt`, `d/dt S` or `S'`; `S(0)`; or a name.
fn left_side(tokens: &[Token]) -> Option<(Side, String)> {
    let text: String = tokens.iter().map(|token| if token.kind == Kind::Prime { "'" } else { token.text }).collect();
    let text = text.replace("(t)", "");
    let slope =
        text.strip_prefix("d/dt").or_else(|| text.strip_suffix("/dt")?.strip_prefix('d')).or(text.strip_suffix('\''));
    let (side, name) = match (slope, text.strip_suffix("(0)")) {
        (Some(name), _) => (Side::Slope, name.trim_matches(['(', ')', '[', ']'])),
        (_, Some(name)) => (Side::Start, name),
        _ => (Side::Value, text.as_str()),
    };
    let is_name = name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    (is_name
        && (side != Side::Value
            || tokens.iter().filter(|token| token.text != "t" && token.kind == Kind::Name).count() == 1))
        .then(|| (side, spelled(name)))
}

/// In letters that any keyboard has.
fn spelled(name: &str) -> String {
    if name.is_ascii() { name.to_owned() } else { canonical(name) }
}

struct Speller {
    classes: Vec<String>,
    words: Vec<String>,
    is_latex: bool,
    /// Whether the text has `*` in it, so that `betaI` is one name.
    marks_products: bool,
}

impl Speller {
    fn expression(&self, tokens: &[Token]) -> String {
        let (mut text, mut after_factor, mut rest) = (String::new(), false, tokens);
        while let [token, after @ ..] = rest {
            rest = after;
            let calls =
                after.first().is_some_and(|next| next.kind == Kind::Open) && Function::named(token.text).is_some();
            if after_factor && matches!(token.kind, Kind::Name | Kind::Number | Kind::Open) {
                text.push('*');
            }
            after_factor = !calls && matches!(token.kind, Kind::Name | Kind::Number | Kind::Close | Kind::Superscript);
            match (token.kind, after) {
                (Kind::Name, [Token { kind: Kind::Caret, .. }, open @ Token { kind: Kind::Open, .. }, ..])
                    if token.text == "e" && !self.words.contains(&"e".into()) =>
                {
                    (text, after_factor, rest) = (text + "exp" + open.text, false, &after[2..]);
                }
                (Kind::Name, _) if !calls => {
                    let factors = self.factors(token.text);
                    text += &factors.join("*");
                    if let [
                        Token { kind: Kind::Open, .. },
                        Token { text: "t", .. },
                        Token { kind: Kind::Close, .. },
                        after @ ..,
                    ] = after
                    {
                        rest = after;
                    }
                }
                _ => text += token.text,
            }
        }
        text
    }

    fn is_class(&self, name: &str) -> bool {
        self.classes.iter().any(|class| same(class, name))
    }

    /// `βSI` as β, S and I.
    fn factors(&self, name: &str) -> Vec<String> {
        if self.marks_products || name.len() > LONGEST_SPLIT {
            return vec![spelled(name)];
        }
        let (mut factors, mut rest) = (Vec::new(), name);
        while !rest.is_empty() {
            let heads = || (1..=rest.len()).rev().filter_map(|end| rest.get(..end));
            let is_word =
                |head: &&str| self.words.contains(&canonical(head)) || (!self.is_latex && greek(head).is_some());
            let mut end = heads().find(is_word).or(heads().next_back()).map_or(rest.len(), str::len);
            // Its digits, and its subscript up to the next class.
            let has_subscript = rest[end..].starts_with('_');
            while let Some(next) = rest[end..].chars().next() {
                let starts_class = !self.is_latex
                    && !rest[..end].ends_with('_')
                    && (end + 1..=rest.len()).any(|to| rest.get(end..to).is_some_and(|head| self.is_class(head)));
                if !next.is_numeric() && (!has_subscript || starts_class) {
                    break;
                }
                end += next.len_utf8();
            }
            factors.push(spelled(&rest[..end]));
            rest = &rest[end..];
        }
        let others = factors.iter().filter(|factor| !self.is_class(factor)).count();
        if self.is_latex || (others < factors.len() && others <= 3) || !name.is_ascii() {
            factors
        } else {
            vec![spelled(name)]
        }
    }
}
