//! Builds paragraphs with mathematics in them.

use rnought_api::prose::{Block, Math, Section, Span, Typeset, Work};
use rnought_api::protocol::Shown;

use crate::number::significant;

/// What fills a gap in a sentence.
pub enum Part<'p> {
    Math(&'p Typeset),
    /// With commas and "and".
    List(&'p [Typeset]),
    Words(&'p str),
    Number(f64),
    Cite(Work),
}

pub use Part::{Cite, List, Math as Sym, Number, Words};

/// Each `#` is the next part. What stands between dollar signs is a pattern for [`Typeset::of`].
fn spans(sentence: &str, parts: &[Part]) -> Vec<Span> {
    let (mut parts, mut spans) = (parts.iter(), Vec::new());
    for (place, piece) in sentence.split('$').enumerate() {
        if place % 2 == 1 {
            let inner = parts.by_ref().take(piece.matches('#').count());
            let inner: Vec<&Typeset> =
                inner.filter_map(|part| if let Part::Math(math) = part { Some(*math) } else { None }).collect();
            spans.push(Span::Math(Typeset::of(piece, &inner)));
            continue;
        }
        for (place, words) in piece.split('#').enumerate() {
            match (place > 0).then(|| parts.next()).flatten() {
                Some(Part::Math(math)) => spans.push(Span::Math((*math).clone())),
                Some(Part::List(items)) => spans.extend(listed(items)),
                Some(Part::Words(words)) => spans.push(Span::Text((*words).into())),
                Some(Part::Number(value)) => spans.push(Span::Text(significant(*value, 4))),
                Some(Part::Cite(work)) => spans.push(Span::Cite(*work)),
                None => {}
            }
            spans.extend((!words.is_empty()).then(|| Span::Text(words.into())));
        }
    }
    spans
}

fn listed(items: &[Typeset]) -> impl Iterator<Item = Span> {
    items.iter().enumerate().flat_map(|(place, item)| {
        let before = (place > 0).then(|| Span::Text(if place + 1 == items.len() { " and " } else { ", " }.into()));
        before.into_iter().chain([Span::Math(item.clone())])
    })
}

/// For one thing, or for several.
pub fn agreeing<T>(items: &[T], one: &'static str, several: &'static str) -> Part<'static> {
    Words(if items.len() == 1 { one } else { several })
}

pub struct Text {
    section: Section,
    /// Whether the next sentence goes on with the last paragraph.
    is_open: bool,
}

impl Text {
    pub fn titled(title: impl Into<String>) -> Self {
        Self { section: Section { title: title.into(), blocks: Vec::new() }, is_open: false }
    }

    pub fn say(&mut self, sentence: &str, parts: &[Part]) {
        let new = spans(sentence, parts);
        match self.section.blocks.last_mut().filter(|_| self.is_open) {
            Some(Block::Paragraph(old)) => old.extend([Span::Text(" ".into())].into_iter().chain(new)),
            _ => self.section.blocks.push(Block::Paragraph(new)),
        }
        self.is_open = true;
    }

    pub fn end_paragraph(&mut self) {
        self.is_open = false;
    }

    pub fn conclude(&mut self, sentence: &str, parts: &[Part]) {
        self.section.blocks.push(Block::Result(spans(sentence, parts)));
    }

    pub fn display(&mut self, lines: &[Math]) {
        self.section.blocks.extend((!lines.is_empty()).then(|| Block::Equations(lines.into())));
    }

    pub fn show(&mut self, shown: &Shown) {
        self.display(&shown.lines);
        if !shown.names.is_empty() {
            self.say("where", &[]);
            self.display(&shown.names);
        }
    }

    pub fn done(self) -> Section {
        self.section
    }
}
