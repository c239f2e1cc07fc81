//! What the arrows join and say, and the notes for what no arrow has room for.

use rnought_api::name::{Symbol, same};
use rnought_api::protocol::Label;
use rnought_model::Compiled;
use rnought_model::folded::{Folded, Strand};
use rnought_model::syntax::{Expr, Form, Name};
use rnought_words::diagram::{AT_ONCE, WITHIN};

use super::typeset::{Piece, indexed, inline, label, name, stacked, term};

const RATE_SIZE: f64 = 15.0;
/// In multiples of the font's size: of flows that share a line, of any line on an arrow, and of a line of a note.
const SHARED_LINE: f64 = 7.0;
const LONGEST_LINE: f64 = 13.0;
const NOTE_LINE: f64 = 36.0;
const MOST_LINES: usize = 3;
const MOST_LINES_IN_NOTE: usize = 6;
const MOST_DEFINED: usize = 4;
const MOST_WITHIN: usize = 12;

/// The flows of one kind between the same two ends.
pub struct Link {
    pub from: Option<usize>,
    pub to: Option<usize>,
    pub new_infection: bool,
    /// Their places among the strands.
    pub flows: Vec<usize>,
    pub label: Label,
}

impl Link {
    pub fn ends(&self) -> Option<(usize, usize)> {
        self.from.zip(self.to)
    }
}

pub struct Flows<'m> {
    pub model: &'m Compiled,
    pub folded: &'m Folded<'m>,
}

impl Flows<'_> {
    /// The strands that share each arrow. `None` if there are more arrows than `most`.
    pub fn gathered(&self, most: usize) -> Option<Vec<Vec<usize>>> {
        let strands = &self.folded.strands;
        let kind = |flow: usize| (strands[flow].from, strands[flow].to, strands[flow].new_infection);
        let mut arrows: Vec<Vec<usize>> = Vec::new();
        for flow in (0..strands.len()).filter(|&flow| strands[flow].from != strands[flow].to) {
            match arrows.iter().position(|flows| kind(flows[0]) == kind(flow)) {
                Some(known) => arrows[known].push(flow),
                None if arrows.len() == most => return None,
                None => arrows.push(vec![flow]),
            }
        }
        Some(arrows)
    }

    /// With the lines of the notes. A rate that is too long for its arrow gets a name there, and a note.
    pub fn links(&self, arrows: Vec<Vec<usize>>) -> (Vec<Link>, Vec<Label>) {
        let (mut links, mut notes, mut named, letter) = (Vec::new(), Vec::new(), 0, self.spare_letter());
        for flows in arrows {
            let strands: Vec<&Strand> = flows.iter().map(|&flow| &self.folded.strands[flow]).collect();
            let lines = self.lines(&strands).unwrap_or_else(|| {
                named += 1;
                let symbol = name(&format!("{letter}{named}"));
                notes.extend(wrapped([vec![symbol.clone(), Piece::sign("=", "=")], self.sum(&strands)].concat()));
                vec![symbol]
            });
            let Strand { from, to, new_infection, .. } = *strands[0];
            links.push(Link { from, to, new_infection, flows, label: label(lines, RATE_SIZE) });
        }
        notes.extend(self.definitions().take(MOST_DEFINED).flatten());
        let mut within = self.folded.strands.iter().filter(|strand| strand.from == strand.to).peekable();
        notes.extend(within.peek().map(|_| Piece::words(WITHIN)));
        notes.extend(within.by_ref().take(MOST_WITHIN).flat_map(|strand| wrapped(self.within(strand))));
        notes.extend(within.next().map(|_| ellipsis()));
        (links, notes.into_iter().map(|line| label(vec![line], RATE_SIZE)).collect())
    }

    /// Of the names on the arrows, such as a force of infection. A sum of names, as N is, goes without saying.
    fn definitions(&self) -> impl Iterator<Item = Vec<Piece>> {
        let rates = self.folded.strands.iter().filter_map(|strand| strand.rate.as_deref());
        let used: Vec<&str> = rates.flat_map(Expr::names).map(|own| own.0).collect();
        let is_total = |value: &Expr| matches!(&value.form, Form::Sum(terms) if terms.iter().all(|(minus, own)| !minus && matches!(own.form, Form::Name(_))));
        let shown = self.model.definitions.iter().filter(move |own| {
            self.model.groups.is_empty() && !is_total(&own.written) && used.iter().any(|name| same(name, &own.name))
        });
        shown.map(|own| wrapped([vec![name(&own.name), Piece::sign("=", "=")], inline(&own.written)].concat()))
    }

    fn spare_letter(&self) -> &'static str {
        let model = self.model;
        let names = (model.classes.iter().map(|own| &own.name))
            .chain(model.parameters.iter().map(|own| &own.name))
            .chain(model.definitions.iter().map(|own| &own.name));
        let bases: Vec<String> = names.map(|name| Symbol::of(name).base).collect();
        ["f", "g", "h", "q", "w", "z"].into_iter().find(|own| bases.iter().all(|base| base != own)).unwrap_or("flow")
    }

    /// What an event moves is a number of people, and no rate.
    pub fn is_event(&self, strand: &Strand) -> bool {
        strand.routes[0] >= self.model.flows.len()
    }

    fn timing(&self, strand: &Strand) -> Option<Piece> {
        self.is_event(strand).then(|| Piece::words(AT_ONCE).after_space())
    }

    fn lines(&self, strands: &[&Strand]) -> Option<Vec<Piece>> {
        let line = |(place, strand): (usize, &&Strand)| {
            let timing = self.timing(strand);
            let is_alone = place == 0 && timing.is_none();
            let rate = strand.rate.as_ref().map_or_else(ellipsis, |rate| stacked(rate, is_alone));
            Piece::row((place > 0).then(|| Piece::sign("+", "+")).into_iter().chain([rate]).chain(timing))
        };
        let lines: Vec<Piece> = strands.iter().enumerate().map(line).collect();
        if lines.iter().map(|line| line.width).sum::<f64>() <= SHARED_LINE {
            return Some(vec![Piece::row(lines)]);
        }
        (lines.len() <= MOST_LINES && lines.iter().all(|line| line.width <= LONGEST_LINE)).then_some(lines)
    }

    fn sum(&self, strands: &[&Strand]) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for (place, strand) in strands.iter().enumerate() {
            let timing = self.timing(strand);
            let set = if place == 0 && timing.is_none() { inline } else { term };
            pieces.extend((place > 0).then(|| Piece::sign("+", "+")));
            pieces.extend(strand.rate.as_deref().map_or_else(|| vec![ellipsis()], set));
            pieces.extend(timing);
        }
        pieces
    }

    /// A flow between the groups of one class.
    fn within(&self, strand: &Strand) -> Vec<Piece> {
        let class = strand.from.map_or("", |class| self.folded.classes[class].name);
        let end = |end: Option<&Name>| end.map_or_else(|| name(class), |end| indexed(&end.text, &end.indices));
        let from = end(strand.arrow.and_then(|arrow| arrow.from.as_ref()));
        let to = end(strand.arrow.and_then(|arrow| arrow.to.as_ref()));
        [vec![from, Piece::sign("→", "\\to"), to, Piece::sign(":", ":")], self.sum(&[strand])].concat()
    }
}

fn ellipsis() -> Piece {
    Piece::sign("…", "\\dots")
}

fn wrapped(pieces: Vec<Piece>) -> Vec<Piece> {
    let mut lines: Vec<Piece> = Vec::new();
    for stretch in pieces.chunk_by(|_, next| !next.is_sign).map(|stretch| Piece::row(stretch.to_vec())) {
        match lines.pop_if(|line| line.width + stretch.width <= NOTE_LINE) {
            Some(line) => lines.push(Piece::row([line, stretch])),
            None if lines.len() == MOST_LINES_IN_NOTE => return [lines, vec![ellipsis()]].concat(),
            None => lines.push(stretch),
        }
    }
    lines
}
