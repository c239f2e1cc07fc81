//! Parses the statements that change something during a run: when it happens, a verb, and what happens.

use rnought_api::error::{Mistake, Wanted};

use super::diagnostic::Fault;
use super::expression::{Cursor, Parsed};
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
            return Err(self.expected(if matches!(opener.text, "from" | "when") {
                Wanted::Set
            } else {
                Wanted::Action
            }));
        };
        self.take(Kind::Name);

        let start = opener.span.start;
        let trigger = match (opener.text, verb.text, second) {
            ("from", "set", to) => return self.setting(Timing::Between { from: first, to }, start),
            ("from", "reach", Some(to)) => return self.setting(Timing::Gradual { from: first, to }, start),
            ("from", "reach", None) => return Err(Fault::new(verb.span.clone(), Mistake::ReachWithoutEnd)),
            ("when", "set", off) => return self.setting(Timing::Switch { on: first, off }, start),
            ("at", "move" | "store", _) => Trigger::At(first),
            ("every", "move" | "store", from) => Trigger::Every { interval: first, from },
            ("when", "move" | "store", None) => Trigger::When(first),
            (.., second) => return Err(self.wrong_verb(opener, verb, second.is_some())),
        };
        Ok(match verb.text {
            "move" => Statement::Move(trigger, self.arrow(Wanted::Amount)?, self.span_from(start)),
            _ => Statement::Store(trigger, self.list_of(Self::declaration)?, self.span_from(start)),
        })
    }

    fn setting(&mut self, timing: Timing, start: usize) -> Parsed<Statement> {
        Ok(Statement::Set(timing, self.list_of(Self::declaration)?, self.span_from(start)))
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
