//! Writes indices, sums over groups and lists.

use rnought_api::groups::Strata;
use rnought_api::name::{element, greek_name, quoted};
use rnought_api::prose::escape_xml;
use rnought_api::protocol::Math;

use super::notation::{Bond, Notation};
use crate::syntax::{Expr, Index, Name};

impl Notation<'_> {
    pub(super) fn element(self, name: &str, indices: &[Index]) -> String {
        let is_code = matches!(self, Self::Code(..));
        let index = |Index { text, step, .. }: &Index| match (step, is_code) {
            (0, true) => quoted(text),
            (0, false) => text.clone(),
            (_, true) => format!("{} {} {}", quoted(text), if *step < 0 { '-' } else { '+' }, step.abs()),
            (_, false) => format!("{text}{}{}", if *step < 0 { '−' } else { '+' }, step.abs()),
        };
        let indices: Vec<String> = indices.iter().map(index).collect();
        if is_code {
            format!("{}[{}]", self.name(name), indices.join(", "))
        } else {
            self.name(&element(name, indices))
        }
    }

    /// A name's own subscript, which is typeset already, and then its indices.
    pub(super) fn subscripts(self, own: String, indices: &[String]) -> String {
        if indices.is_empty() {
            return own;
        }
        let all = Some(own).filter(|own| !own.is_empty()).into_iter().chain(indices.iter().map(|own| self.group(own)));
        let all = all.collect::<Vec<_>>().join(self.pick("<mo lspace=\"0\" rspace=\"0\">,</mo>", ",", ","));
        self.pick(format!("<mrow>{all}</mrow>"), all.clone(), all)
    }

    /// A letter, perhaps with a step, is in italics. A group's name is upright, and stays text.
    pub(super) fn group(self, index: &str) -> String {
        let (first, rest) = index.split_at(index.chars().next().map_or(0, char::len_utf8));
        let is_step = |rest: &str| rest.strip_prefix(['+', '−']).is_some_and(|by| by.parse::<u32>().is_ok());
        let is_letter =
            first.starts_with(|c: char| c.is_ascii_alphabetic()) && (matches!(rest, "" | "'") || is_step(rest));
        let (letter, text) = if is_letter { (first, rest) } else { ("", index) };
        let safe = |c: char| match c {
            '−' | '–' => "--".into(),
            '_' | '%' | '&' | '#' | '$' => format!("\\{c}"),
            '<' | '>' => format!("${c}$"),
            _ if let Some(name) = greek_name(c) => format!("$\\{name}$"),
            _ if c.is_ascii_alphanumeric() || " +-./()'=*".contains(c) => c.to_string(),
            _ => format!("u{:x}", u32::from(c)),
        };
        match (self, text.is_empty()) {
            (Self::MathMl, true) => format!("<mi>{letter}</mi>"),
            (Self::MathMl, false) if is_letter => format!("<mi>{letter}</mi><mtext>{text}</mtext>"),
            (Self::MathMl, false) => format!("<mtext>{}</mtext>", escape_xml(text)),
            (Self::Latex, _) if is_letter => index.replace('−', "-"),
            (Self::Latex, _) => format!("\\text{{{}}}", text.chars().map(safe).collect::<String>()),
            _ => index.into(),
        }
    }

    pub(super) fn sum_over(self, letters: &[Name], term: &Expr) -> String {
        let letters: Vec<String> = letters.iter().map(|letter| letter.text.clone()).collect();
        let (under, term) = match self {
            Self::MathMl | Self::Latex => (self.subscripts(String::new(), &letters), self.within(term, Bond::Product)),
            _ => (letters.join(", "), self.write(term)),
        };
        match self {
            Self::Code(..) => format!("sum({under}: {term})"),
            Self::Plain => format!("Σ({under}: {term})"),
            Self::MathMl => format!("<mrow><munder><mo>∑</mo>{under}</munder>{term}</mrow>"),
            Self::Latex => format!("\\sum_{{{under}}} {term}"),
        }
    }

    /// `g, h ∈ {women, men}`.
    pub fn set(set: &Strata) -> Math {
        let groups: Vec<&str> = match &set.groups[..] {
            [first, second, _, _, _, _, _, .., last] => vec![first, second, "…", last],
            all => all.iter().map(String::as_str).collect(),
        };
        let [[letters, letters_latex], [groups, groups_latex]] =
            [set.letters.iter().map(String::as_str).collect(), groups].map(|items: Vec<&str>| {
                Notation::both(|notation| {
                    let item = |&item: &&str| {
                        if item == "…" {
                            notation.pick("<mo>…</mo>", "\\dots", "").into()
                        } else {
                            notation.group(item)
                        }
                    };
                    items.iter().map(item).collect::<Vec<_>>().join(notation.pick("<mo>,</mo>", ", ", ""))
                })
            });
        let among = [
            format!("<mo>∈</mo><mo stretchy=\"false\">{{</mo>{groups}<mo stretchy=\"false\">}}</mo>"),
            format!("\\in \\{{{groups_latex}\\}}"),
        ];
        Math { left: [letters, letters_latex].into(), terms: vec![among.into()] }
    }

    pub(super) fn list(self, items: &[Expr]) -> String {
        let items: Vec<String> = items.iter().map(|item| self.write(item)).collect();
        let items = items.join(self.pick("<mo>,</mo>", ", ", ", "));
        self.pick(
            format!("<mrow><mo>[</mo>{items}<mo>]</mo></mrow>"),
            format!("\\left[{items}\\right]"),
            format!("[{items}]"),
        )
    }
}
