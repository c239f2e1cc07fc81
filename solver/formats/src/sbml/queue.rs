//! SBML's queue of events, written out in the language.
//!
//! In SBML, an event that is set off joins a queue. The one with the highest priority acts, and then every trigger is
//! looked at again. The language instead goes down its lines, round after round. So
//! each event gets a line that marks it as due, and another that acts. Between those, one line says whose turn it is:
//! then only one acts in a round.

use std::collections::HashSet;

use rnought_api::error::SbmlError;
use rnought_api::number::exact;
use rnought_model::symbolic::Notation;
use rnought_model::syntax::{Expr, Function};

use super::events::{Event, assignments};
use super::reader::product;
use super::writer::Writer;
use super::xml::attribute;
use crate::build::call;

impl<'d, 'i> Writer<'d, 'i> {
    /// `events` go from the highest priority to the lowest.
    pub(super) fn queue(&mut self, events: &[Event<'d, 'i>], varying: &HashSet<String>) -> Result<(), SbmlError> {
        self.blank_line();
        self.lines.push("# These events can set each other off, or meet. Each is first marked as due.".into());
        let (begun, turn) = (self.symbols.name("has begun "), self.symbols.name("whose turn "));
        let (mut ranks, mut actions) = (Vec::new(), Vec::new());
        for (place, event) in events.iter().enumerate() {
            let id = Some(attribute(event.node, "id")).filter(|id| !id.is_empty());
            let id = id.map_or_else(|| format!("event{}", place + 1), String::from);
            let due = self.remember(&format!("{id} is due"), place);
            let (mut noted, mut stored) = (Vec::new(), Vec::new());
            for change in &event.changes {
                let mut value = change.value.clone();
                if event.says("useValuesFromTriggerTime")
                    && self.reads(&value).iter().any(|name| varying.contains(*name))
                {
                    let note = self.remember(&format!("{id} {}", change.name), place);
                    noted.push((note.clone(), std::mem::replace(&mut value, Expr::name(&note))));
                }
                stored.push((change.name.clone(), product(vec![value, change.size.clone()])));
            }
            let marks = self.marks(event, &events[..place], (&due, &begun), noted);
            self.write(event.node, |writer| {
                writer.lines.extend(marks);
                Ok(())
            })?;
            let rank = events.len() - place;
            actions.push(format!("when {turn} == {rank} store {}, {due} = 0, {turn} = 0", assignments(stored)));
            ranks.push(format!("{rank}*{due}"));
        }
        if events.iter().any(|event| event.waits) {
            self.lines.push(format!("at {} store {begun} = 1", exact(self.symbols.origin)));
            self.memory.push(begun);
        }
        let highest = format!("max({})", ranks.join(", "));
        self.lines.push("# Then they act one at a time, from the highest priority.".into());
        self.lines.push(format!("when {turn} == 0 and {highest} > 0 store {turn} = {highest}"));
        self.lines.extend(actions);
        self.memory.push(turn);
        Ok(())
    }

    /// A new parameter for the event at this place. The spaces make its key that event's own, and are not written.
    fn remember(&mut self, words: &str, place: usize) -> String {
        let name = self.symbols.name(&format!("{words}{}", " ".repeat(place + 2)));
        self.memory.push(name.clone());
        name
    }

    /// The lines that put an event in the queue, and take it out if it does not persist. `ahead` act before it.
    fn marks(
        &self,
        event: &Event,
        ahead: &[Event],
        (due, begun): (&str, &str),
        noted: Vec<(String, Expr)>,
    ) -> Vec<String> {
        let noted = if noted.is_empty() { String::new() } else { format!(", {}", assignments(noted)) };
        if let Some(moment) = event.moment.as_ref().filter(|moment| !moment.is_strict) {
            return vec![format!("at {} store {due} = 1{noted}", Notation::epi(&self.time_of(event, moment)))];
        }
        let (condition, mark) = (Notation::epi(&event.condition), if event.waits { begun } else { "1" });
        let watched = self.reads(&event.condition);
        let disturbers = ahead.iter().filter(|other| other.writes_any(&watched)).count();
        match (event.says("persistent"), disturbers) {
            (false, 1..) => {
                let lapsed = Notation::epi(&call(Function::Not, [event.condition.clone()]));
                vec![format!("when {condition} store {due} = {mark}{noted}"), format!("when {lapsed} store {due} = 0")]
            }
            (true, 2..) => vec![format!(
                "when {condition} store {due} = if({due} == 0, {mark}, 0/0){noted}   # To be due twice at once stops the run"
            )],
            _ => vec![format!("when {condition} store {due} = {mark}{noted}")],
        }
    }
}
