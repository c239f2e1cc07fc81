//! Puts in the `*` that print leaves out: `βSI` is β, S and I, but `βh` beside `Sh` is one name.

use std::collections::{HashMap, HashSet};

use rnought_api::error::PasteError;
use rnought_api::name::{canonical, greek};

use super::prose::ends_operand;
use super::sides::{joined, spelled};
use crate::language::token::{Kind, Token};
use crate::syntax::Function;

/// Longer names are not searched for shorter ones.
const LONGEST_SPLIT: usize = 24;

/// Its names are canonical.
pub struct Speller {
    pub classes: HashSet<String>,
    /// The classes, and every other name that the text defines or marks as one word.
    pub known: HashSet<String>,
    /// The arguments of each definition such as `f(S, I)`.
    pub functions: HashMap<String, String>,
    /// The endings that tell classes apart, as h and v do in Sh and Sv.
    pub suffixes: Vec<String>,
    pub is_latex: bool,
    /// Whether the text has `*` in it, so that `betaI` may well be one name.
    pub marks_products: bool,
}

/// What follows the capital of a class or a total: h for `Sh` and `N_h`.
pub fn suffix(name: &str) -> &str {
    name.strip_prefix(char::is_uppercase).map_or("", |rest| rest.trim_start_matches('_'))
}

/// `N`, `N_h` or `Nh`.
pub fn is_total(name: &str) -> bool {
    name.starts_with('N')
        && suffix(name).len() <= 2
        && (name.contains('_') || !suffix(name).contains(char::is_uppercase))
}

impl Speller {
    pub fn expression(&self, tokens: &[Token]) -> Result<String, PasteError> {
        let (mut text, mut at, mut depth, mut after_factor) = (String::new(), 0, 0, false);
        while let Some(token) = tokens.get(at) {
            let (before, after) = (&tokens[..at], &tokens[at + 1..]);
            at += 1;
            depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
            match token.kind {
                Kind::Number if after_factor => return Err(PasteError::LooseNumber(token.text.into())),
                Kind::Name | Kind::Open if after_factor => text.push('*'),
                Kind::Stray if token.text == "\\" => {
                    return Err(PasteError::LatexCommand(joined(&after[..after.len().min(1)])));
                }
                _ => {}
            }
            after_factor = ends_operand(token);
            if token.kind != Kind::Name {
                text += token.text;
                continue;
            }
            let next = after.first().map(|next| next.kind);
            if next == Some(Kind::Open) && Function::named(token.text).is_some() {
                (text, after_factor) = (text + token.text, false);
                continue;
            }
            let mut factors = self.factors(token.text, before, after, depth);
            if factors.len() > 1 && before.last().is_some_and(|last| last.kind == Kind::Slash) {
                return Err(PasteError::UnclearFraction(token.text.into()));
            }
            let last = factors.len() - 1;
            if factors[last] == "e" && next == Some(Kind::Caret) && !self.known.contains("e") {
                if after.get(1).is_none_or(|open| open.kind != Kind::Open) {
                    return Err(PasteError::UnclearPower);
                }
                (factors[last], after_factor, at) = ("exp".into(), false, at + 1);
            } else {
                at += self.arguments(&mut factors[last], after)?;
            }
            text += &factors.join("*");
        }
        Ok(text)
    }

    /// How many tokens after a name are its arguments, and no factor. `I(0)` becomes `I0`.
    fn arguments(&self, name: &mut String, after: &[Token]) -> Result<usize, PasteError> {
        let [Token { kind: Kind::Open, .. }, rest @ ..] = after else { return Ok(0) };
        let inside = &rest[..rest.iter().take(20).take_while(|token| token.kind != Kind::Close).count()];
        let (text, length) = (joined(inside), (inside.len() + 2).min(after.len()));
        let is_list =
            inside.iter().all(|token| token.kind == Kind::Comma || token.text == "t" || self.is_class(token.text));
        match inside {
            _ if text == "t" || self.functions.get(&canonical(name)) == Some(&text) => Ok(length),
            _ if text == "0" && self.is_class(name) => {
                name.push('0');
                Ok(length)
            }
            [Token { text: "t", .. }, Token { kind: Kind::Minus, .. }, ..] if self.is_class(name) => {
                Err(PasteError::Delay(format!("{name}({text})")))
            }
            _ if (is_list && !self.is_class(name)) || self.functions.contains_key(&canonical(name)) => {
                Err(PasteError::UnknownFunction(format!("{name}({text})")))
            }
            _ => Ok(0),
        }
    }

    pub fn is_class(&self, name: &str) -> bool {
        self.classes.contains(&canonical(name))
    }

    fn is_known(&self, name: &str) -> bool {
        self.known.contains(&canonical(name))
    }

    fn counts_people(&self, name: &str) -> bool {
        self.is_class(name) || is_total(name)
    }

    fn factors(&self, name: &str, before: &[Token], after: &[Token], depth: i32) -> Vec<String> {
        let pieces = self.pieces(name);
        let is_marked = [before.last(), after.first()].into_iter().flatten().any(|token| token.kind == Kind::Times);
        // As in 1 − VE, for a vaccine's efficacy.
        let is_share = matches!(before, [.., Token { text: "1", .. }, Token { kind: Kind::Minus, .. }]);
        let people = pieces.iter().filter(|piece| self.counts_people(piece)).count();
        let splits = match () {
            _ if self.is_latex => true,
            _ if is_share && people == pieces.len() => false,
            _ if self.marks_products => {
                self.is_product(&pieces) && (people > 1 || (people == 1 && !is_marked && depth == 0))
            }
            _ => {
                self.is_product(&pieces)
                    && (people > 0 || !name.is_ascii() || pieces.iter().all(|piece| self.is_known(piece)))
            }
        };
        if splits { pieces.into_iter().map(spelled).collect() } else { vec![spelled(name)] }
    }

    /// Whether they are a few coefficients and then classes, and not the letters of a word or an acronym.
    pub fn is_product(&self, pieces: &[&str]) -> bool {
        let is_loose = |piece: &&str| piece.len() == 1 && !self.is_known(piece) && !is_total(piece);
        let capitals = pieces.iter().filter(|piece| is_loose(piece) && piece.starts_with(char::is_uppercase)).count();
        let has_word = pieces.windows(3).any(|run| run.iter().all(is_loose));
        let trails = pieces.iter().skip_while(|piece| !self.counts_people(piece)).any(is_loose);
        let has_greek = pieces.iter().any(|piece| !piece.is_ascii());
        has_greek || (capitals <= 1 && !has_word && !trails)
    }

    /// A name cut into the symbols that it could be made of.
    pub fn pieces<'n>(&self, name: &'n str) -> Vec<&'n str> {
        if self.is_known(name) || name.len() > LONGEST_SPLIT {
            return vec![name];
        }
        let (mut pieces, mut rest) = (Vec::new(), name);
        while let Some(first) = rest.chars().next() {
            let mut heads = (1..=rest.len()).rev().filter_map(|end| rest.get(..end));
            let head = heads.find(|head| self.is_known(head) || greek(head).is_some());
            let (piece, after) = rest.split_at(self.with_subscript(rest, head.map_or(first.len_utf8(), str::len)));
            pieces.push(piece);
            rest = after;
        }
        pieces
    }

    /// Where a symbol that starts `text` and reaches `end` stops, with its digits and its subscript.
    fn with_subscript(&self, text: &str, mut end: usize) -> usize {
        let mut is_lowered = false;
        while let Some(next) = text[end..].chars().next() {
            let rest = &text[end..];
            let starts_anew = || {
                let starts_class =
                    (1..=rest.len()).any(|to| rest.get(..to).is_some_and(|head| self.counts_people(head)));
                let is_in_word = text[..end].ends_with(char::is_lowercase) && next.is_ascii_lowercase();
                !self.is_latex && !text[..end].ends_with('_') && (!next.is_ascii() || (starts_class && !is_in_word))
            };
            let is_suffix = |suffix: &&String| {
                let is_greek_word = (2..=rest.len()).any(|to| rest.get(..to).and_then(greek).is_some());
                !self.is_latex
                    && rest.starts_with(*suffix)
                    && !self.is_known(suffix)
                    && !is_greek_word
                    && !self.is_class(&text[..end])
            };
            is_lowered |= next == '_';
            end += match self.suffixes.iter().find(is_suffix) {
                _ if next.is_numeric() || next == '_' || (is_lowered && !starts_anew()) => next.len_utf8(),
                Some(suffix) => suffix.len(),
                None => break,
            };
        }
        end
    }
}
