//! Parses the statements that change something during a run: when it happens, a verb, and what happens.

use rnought_api::error::{Mistake, Wanted};

use super::diagnostic::Fault;
use super::expression::{Cursor, Parsed};
use super::foreign::respelt;
use super::token::{Kind, Token};
use crate::syntax::{Expr, Statement, Timing, Trigger};

const VERBS: [&str; 4] = ["set", "reach", "move", "store"];

impl Cursor<'_, '_> {
    /// `opener` is `from`, `when`, `every` or `at`.
    pub(super) fn rule(&mut self, opener: &Token) -> Parsed<Statement> {
        self.stop_words = &["to", "until", "from", "set", "reach", "move", "store", "then"];
        let (part, link): (fn(&mut Self) -> Parsed<Expr>, _) = match opener.text {
            "when" => (Self::condition, Some("until")),
            "from" => (Self::expression, Some("to")),
            "every" => (Self::expression, Some("from")),
            _ => (Self::expression, None),
        };
        let first = part(self)?;
        let second = link.is_some_and(|link| self.take_word(link)).then(|| part(self)).transpose()?;
        let Some(verb) = self.peek().filter(|verb| VERBS.contains(&verb.text)) else {
            return Err(self.missing_verb(opener, second.is_some()));
        };
        self.take(Kind::Name);

        let start = opener.span.start;
        let trigger = match (opener.text, verb.text, second) {
            ("from", "set", to) => return self.setting(Timing::Between { from: first, to }, opener, verb),
            ("from", "reach", Some(to)) => return self.setting(Timing::Gradual { from: first, to }, opener, verb),
            ("from", "reach", None) => return Err(Fault::new(verb.span.clone(), Mistake::ReachWithoutEnd)),
            ("when", "set", off) => return self.setting(Timing::Switch { on: first, off }, opener, verb),
            ("at", "move" | "store", _) => Trigger::At(first),
            ("every", "move" | "store", from) => Trigger::Every { interval: first, from },
            ("when", "move" | "store", None) => Trigger::When(first),
            (.., second) => return Err(self.wrong_verb(opener, verb, second.is_some())),
        };
        Ok(match verb.text {
            "move" if !self.starts_arrow() => {
                return Err(Fault::new(verb.span.clone(), Mistake::FormOfMove));
            }
            "move" => Statement::Move(trigger, self.arrow(Wanted::Amount)?, self.span_from(start)),
            _ => Statement::Store(trigger, self.list_of(Self::declaration)?, self.span_from(start)),
        })
    }

    fn setting(&mut self, timing: Timing, opener: &Token, verb: &Token) -> Parsed<Statement> {
        let values = self.list_of(Self::declaration)?;
        let span = self.span_from(opener.span.start);
        match self.rest() {
            [link, .., last] if matches!(link.text, "until" | "to") && timing.parts().len() == 1 => {
                let right = format!(
                    "{}{} {} {}",
                    &self.text[span.start..verb.span.start],
                    if opener.text == "when" { "until" } else { "to" },
                    self.text[link.span.end..last.span.end].trim(),
                    &self.text[verb.span.start..span.end]
                );
                let fault = Fault::new(link.span.clone(), Mistake::EndAfterValues(right.clone()));
                Err(fault.replacing(span.start..last.span.end, &right))
            }
            _ => Ok(Statement::Set(timing, values, span)),
        }
    }

    fn missing_verb(&self, opener: &Token, has_second_part: bool) -> Fault {
        match (opener.text, self.peek()) {
            ("every", Some(word)) if matches!(word.text, "to" | "until") => {
                Fault::new(word.span.clone(), Mistake::EndOfCampaign)
            }
            ("from", Some(word)) if word.text == "until" && !has_second_part => {
                respelt(word.span.clone(), word.text, "to")
            }
            ("from" | "when", _) => self.expected(Wanted::Set),
            _ => self.expected(Wanted::Action),
        }
    }

    fn wrong_verb(&self, opener: &Token, verb: &Token, has_second_part: bool) -> Fault {
        let words = match (opener.text, verb.text) {
            ("at", "set") => Some(("from", "set")),
            ("every", "set") => Some(("every", "store")),
            ("from", "move" | "store") if !has_second_part => Some(("at", verb.text)),
            _ => None,
        };
        let middle = &self.text[opener.span.end..verb.span.start];
        let right = words.map(|(opener, verb)| format!("{opener}{middle}{verb}"));
        let shown = right.as_ref().map(|right| format!("{right} …"));
        let fault = Fault::new(verb.span.clone(), Mistake::WrongVerb { verb: verb.text.into(), right: shown });
        right.into_iter().fold(fault, |fault, right| fault.replacing(opener.span.start..verb.span.end, &right))
    }
}
