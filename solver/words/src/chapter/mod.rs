//! A chapter about one model, as a thesis would have it.

mod draft;
mod methods;
mod model;
mod results;
mod rules;
mod values;

use rnought_api::document::{Document, Element};
use rnought_api::prose::{Block, Section};
use rnought_api::protocol::{Chapter, ChapterPart};

use draft::{Draft, Piece, say};

const MAKER: &str = concat!("Rnought ", env!("CARGO_PKG_VERSION"));
/// A longer link would fill pages.
const LONGEST_LINK: usize = 12_000;

/// For the list to choose from.
pub fn part_label(part: ChapterPart) -> &'static str {
    match part {
        ChapterPart::Diagram => "Flow diagram",
        ChapterPart::Equations => "Classes and equations",
        ChapterPart::Parameters => "Parameters, with units and sources",
        ChapterPart::Analysis => "Analysis in symbols",
        ChapterPart::Figures => "Figures",
        ChapterPart::Tables => "Tables of results",
        ChapterPart::Methods => "Methods",
        ChapterPart::Link => "The link that reproduces it",
    }
}

pub fn document(chapter: &Chapter) -> Document {
    let mut draft = Draft::new(chapter);
    draft.paragraph(chapter.note.as_deref().unwrap_or_default().trim().line());
    model::write(&mut draft, chapter);
    if chapter.has(ChapterPart::Parameters) {
        values::parameters(&mut draft, chapter);
    }
    if let Some(found) = &chapter.analysis {
        draft.section("Analysis of the model");
        match found {
            Ok(sections) => sections.iter().for_each(|section| analysis(&mut draft, section)),
            Err(reason) => draft.missing("the analysis in symbols", reason),
        }
    }
    if let Some(found) = &chapter.results {
        results::write(&mut draft, chapter, found);
    }
    if chapter.has(ChapterPart::Methods) {
        methods::write(&mut draft, chapter);
    }
    if chapter.has(ChapterPart::Link) {
        link(&mut draft, &chapter.link);
    }
    let titles = [chapter.title.as_deref().unwrap_or_default(), &chapter.model.title];
    let title = titles.into_iter().find(|title| !title.trim().is_empty()).unwrap_or("A compartmental model");
    let (body, references) = draft.finish();
    let byline = format!("Made with {MAKER} on {}", chapter.date);
    Document { title: title.into(), maker: MAKER.into(), byline, body, references }
}

fn analysis(draft: &mut Draft, section: &Section) {
    draft.subsection(&section.title);
    for block in &section.blocks {
        match block {
            Block::Paragraph(spans) => {
                let line = draft.spans(spans);
                draft.paragraph(line);
            }
            Block::Result(spans) => {
                let line = draft.spans(spans);
                draft.body.push(Element::Result(line));
            }
            Block::Equations(equations) => draft.equations(equations),
        }
    }
}

fn link(draft: &mut Draft, link: &str) {
    draft.section("Reproducing this work");
    let encoded = |byte: u8| match byte {
        _ if byte.is_ascii_graphic() && !b"\\{}^|<>\"`".contains(&byte) => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let link: String = link.bytes().map(encoded).collect();
    if link.len() > LONGEST_LINK {
        return draft.paragraph(say!(
            "The link that reproduces this work is too long to print, because it holds the whole model and its data. It can be copied with the Share button of Rnought, and kept in a file beside this one."
        ));
    }
    draft.paragraph(say!("This link opens the model in Rnought, with the values that were used here:"));
    draft.body.push(Element::Link(link));
}
