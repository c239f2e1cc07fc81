//! Tells the words of a sentence from the symbols of an equation.

use std::collections::HashSet;

use rnought_api::name::{canonical, greek};
use rnought_api::scenario::TimeUnit;

use crate::language::token::{Kind, Token};
use crate::syntax::Function;

/// Stands where LaTeX goes into or out of mathematics.
pub const BOUNDARY: &str = "‖";
/// These join the parts of a sentence, whatever follows them.
#[rustfmt::skip]
const JOINING: [&str; 34] = [
    "and", "with", "where", "when", "for", "per", "the", "are", "subject", "given", "such", "that", "while", "then", "is", "of",
    "to", "at", "in", "on", "as", "if", "we", "be", "or", "so", "et", "avec", "où", "par", "donde", "con", "und", "mit",
];

/// The names that the text gives an equation or a value.
pub struct Vocabulary(pub HashSet<String>);

impl Vocabulary {
    pub fn has(&self, name: &str) -> bool {
        self.0.contains(&canonical(name))
    }

    /// Whether it can only be a name of the model's.
    pub fn is_symbol(&self, token: &Token) -> bool {
        let is_greek = token.text.starts_with(|c| ('Α'..='ϵ').contains(&c) || c == 'µ') || greek(token.text).is_some();
        token.kind == Kind::Name
            && (self.has(token.text) || is_greek || token.text == "N" || Function::named(token.text).is_some())
    }

    pub fn is_joining(&self, token: &Token) -> bool {
        let word = if token.text.len() > 2 { token.text.to_lowercase() } else { token.text.into() };
        JOINING.contains(&word.as_str()) && !self.has(token.text)
    }

    pub fn is_word(&self, token: &Token) -> bool {
        let text = token.text;
        let is_spelt = text.chars().count() > 2
            && text.chars().all(|c| c.is_alphabetic() && !('Α'..='ϵ').contains(&c) && c != 'µ')
            && (text.chars().skip(1).all(char::is_lowercase)
                || (text.len() > 4 && text.chars().all(char::is_uppercase)));
        let is_product = || text.chars().skip(1).all(|letter| self.has(&letter.to_string()));
        match token.kind {
            Kind::Name if self.is_joining(token) => true,
            Kind::Name => {
                is_spelt && !self.has(text) && greek(text).is_none() && Function::named(text).is_none() && !is_product()
            }
            Kind::Stray => text.starts_with(char::is_alphabetic),
            kind => kind == Kind::Text,
        }
    }

    pub fn has_words(&self, tokens: &[Token]) -> bool {
        tokens.iter().any(|token| self.is_word(token))
    }

    /// A short form such as `d` is a unit only in `d^-1`.
    pub fn unit_at(&self, tokens: &[Token], at: usize) -> Option<TimeUnit> {
        let text = tokens[at].text;
        let is_clear = text.len() > 1 || is_inverse(&tokens[at + 1..]);
        TimeUnit::of(text).filter(|_| is_clear && !self.has(text))
    }
}

/// Whether they start with `^-1`, or with what a PDF leaves of that.
pub fn is_inverse(tokens: &[Token]) -> bool {
    let mut rest =
        tokens.iter().take(5).filter(|token| !matches!(token.kind, Kind::Caret | Kind::Open) && token.text != BOUNDARY);
    rest.next().is_some_and(|token| token.kind == Kind::Minus) && rest.next().is_some_and(|token| token.text == "1")
}

pub fn is_operator(token: &Token) -> bool {
    matches!(token.kind, Kind::Plus | Kind::Minus | Kind::Times | Kind::Slash | Kind::Caret)
}

pub fn ends_operand(token: &Token) -> bool {
    matches!(token.kind, Kind::Name | Kind::Number | Kind::Close | Kind::Superscript)
}

pub fn is_comparison(token: &Token) -> bool {
    ["<", ">", "≤", "≥", "⩽", "⩾", "≠", "∈", "≪", "≫"].contains(&token.text)
        || matches!(token.kind, Kind::Arrow | Kind::InfectionArrow)
}

/// No expression goes on past one of these.
pub fn is_stop(token: &Token) -> bool {
    [BOUNDARY, ".", "%", "±", "|", "•", "`", "!", "?", "∀"].contains(&token.text)
        || matches!(token.kind, Kind::Colon | Kind::Dots | Kind::Text)
        || is_comparison(token)
}

/// Without the full stop, the comma and the number, such as `(2.1a)`, that end a printed equation.
pub fn without_label<'l, 't>(mut tokens: &'l [Token<'t>]) -> &'l [Token<'t>] {
    let is_punctuation = |token: &Token| matches!(token.kind, Kind::Comma | Kind::Dots) || token.text == ".";
    while let [rest @ .., last] = tokens {
        let open = rest.iter().rposition(|token| token.kind == Kind::Open).filter(|_| last.kind == Kind::Close);
        let is_label = |&open: &usize| {
            let inside = &rest[open + 1..];
            let stands_apart = rest[..open].last().is_none_or(|before| {
                before.span.end < rest[open].span.start
                    && !is_operator(before)
                    && before.kind != Kind::Equals
                    && Function::named(before.text).is_none()
            });
            let is_number =
                matches!(inside, [first, ..] | [_, first] if first.kind == Kind::Number && first.text != "0");
            let is_numeral = matches!(inside, [only] if ["ii", "iii", "iv"].contains(&only.text));
            stands_apart && inside.len() <= 3 && (is_number || is_numeral) && !inside.iter().any(is_operator)
        };
        tokens = match open.filter(is_label) {
            Some(open) => &rest[..open],
            None if is_punctuation(last) => rest,
            None => break,
        };
    }
    tokens
}
