//! The elements of a document, one after another.

use rnought_api::document::{Document, Element, Inline, Line, Numbered};
use rnought_api::prose::escape_xml;
use rnought_api::protocol::Picture;

use super::text::{KEEP_WITH_NEXT, caption, field, line, paragraph, plain, styled};
use super::{equations, table};
use crate::measure::picture_size;

/// Word follows no longer address.
const LONGEST_HYPERLINK: usize = 2000;
const UNITS_IN_A_MILLIMETRE: f64 = 36_000.0;

/// The pictures and the links have the ids by which the text refers to them.
#[derive(Default)]
pub struct Body {
    pub text: String,
    pub pictures: Vec<(String, Vec<u8>)>,
    pub links: Vec<(String, String)>,
}

pub fn write(document: &Document) -> Body {
    let mut body = Body::default();
    body.text += &paragraph("Title", "", &plain(&document.title));
    body.text += &paragraph("Subtitle", "", &plain(&document.byline));
    let mut results = 0;
    for (place, element) in document.body.iter().enumerate() {
        let next = document.body.get(place + 1);
        let kept = if matches!(next, Some(Element::Equations(..) | Element::List(_))) { KEEP_WITH_NEXT } else { "" };
        let text = match element {
            Element::Section(title) => paragraph("Heading1", "", &plain(title)),
            Element::Subsection(title) => paragraph("Heading2", "", &plain(title)),
            Element::Paragraph(text) => paragraph("BodyText", kept, &line(text)),
            Element::Result(text) => {
                results += 1;
                let number = field("SEQ Result \\* ARABIC", &results.to_string());
                let label = [styled("Result ", ""), number, styled(". ", "")].concat();
                paragraph("Result", kept, &(label.replace("<w:r>", "<w:r><w:rPr><w:b/></w:rPr>") + &line(text)))
            }
            Element::List(items) => items.iter().map(|item| paragraph("ListBullet", "", &line(item))).collect(),
            // Word joins two tables that have nothing between them.
            Element::Equations(first, all) => equations::numbered(*first, all) + &paragraph("AfterTable", "", ""),
            Element::Table(number, own) => table::write(*number, own),
            Element::Figure { number, caption, picture } => body.figure(*number, caption, picture),
            Element::Link(address) => body.link(address),
        };
        body.text += &text;
    }
    if !document.references.is_empty() {
        body.text += &paragraph("UnnumberedHeading", "", &plain("References"));
        body.text.extend(document.references.iter().map(|own| paragraph("Bibliography", "", &plain(&own.entry))));
    }
    body
}

impl Body {
    fn figure(&mut self, number: usize, text: &Line, picture: &Picture) -> String {
        let (id, (width, height)) = (format!("figure{number}"), picture_size(picture));
        let size = format!(r#"cx="{:.0}" cy="{:.0}""#, width * UNITS_IN_A_MILLIMETRE, height * UNITS_IN_A_MILLIMETRE);
        let spoken = |inline: &Inline| match inline {
            Inline::Text(text) | Inline::Cite(text) => escape_xml(text),
            Inline::Math(typeset) => escape_xml(&typeset.latex.replace(['\\', '{', '}', '_'], "")),
            Inline::Number(_, number) => number.to_string(),
        };
        let description: String = text.iter().map(spoken).collect();
        let drawing = format!(
            r#"<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {size}/><wp:docPr id="{number}" name="Figure {number}" descr="{description}"/><wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr><a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic><pic:nvPicPr><pic:cNvPr id="{number}" name="{id}.png"/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill><a:blip r:embed="{id}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"#
        );
        self.pictures.push((id, picture.png.clone()));
        paragraph("Figure", "", &drawing) + &caption(Numbered::Figure, number, text, "")
    }

    fn link(&mut self, address: &str) -> String {
        if address.len() > LONGEST_HYPERLINK {
            return paragraph("Link", "", &styled(address, ""));
        }
        let (id, run) = (format!("link{}", self.links.len()), styled(address, r#"<w:rStyle w:val="Hyperlink"/>"#));
        self.links.push((id.clone(), address.into()));
        paragraph("Link", "", &format!(r#"<w:hyperlink r:id="{id}">{run}</w:hyperlink>"#))
    }
}
