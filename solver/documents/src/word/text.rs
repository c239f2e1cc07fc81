//! Runs of text, fields and paragraphs.

use rnought_api::document::{Inline, Line, Numbered};
use rnought_api::prose::escape_xml;

use super::omml;
use crate::formula::read;

const RAISED: (&str, &str) = ("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789−");
const LOWERED: (&str, &str) = ("₀₁₂₃₄₅₆₇₈₉", "0123456789");

/// `properties` are those of a run.
pub fn styled(text: &str, properties: &str) -> String {
    let properties = if properties.is_empty() { String::new() } else { format!("<w:rPr>{properties}</w:rPr>") };
    format!(r#"<w:r>{properties}<w:t xml:space="preserve">{}</w:t></w:r>"#, escape_xml(text))
}

/// Few fonts have Unicode's own raised and lowered digits, so they become Word's.
pub fn plain(text: &str) -> String {
    let placed = |c: char| {
        let among = |(these, those): (&str, &str)| those.chars().nth(these.chars().position(|own| own == c)?);
        let moved = among(RAISED).map(|c| ("superscript", c)).or(among(LOWERED).map(|c| ("subscript", c)));
        moved.unwrap_or(("", c))
    };
    let run = |letters: &[(&str, char)]| {
        let text: String = letters.iter().map(|letter| letter.1).collect();
        match letters[0].0 {
            "" => styled(&text, ""),
            place => styled(&text, &format!(r#"<w:vertAlign w:val="{place}"/>"#)),
        }
    };
    text.chars().map(placed).collect::<Vec<_>>().chunk_by(|a, b| a.0 == b.0).map(run).collect()
}

/// With the value that shows until Word works it out again.
pub fn field(instruction: &str, value: &str) -> String {
    let mark = |kind: &str| format!(r#"<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>"#);
    let instruction = format!(r#"<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>"#);
    [mark("begin"), instruction, mark("separate"), styled(value, ""), mark("end")].concat()
}

fn name(kind: Numbered) -> &'static str {
    ["Equation", "Figure", "Table"][kind as usize]
}

/// Word's own bookmarks for references have this form.
fn bookmark(kind: Numbered, number: usize) -> String {
    format!("_Ref7{}{number:07}", kind as usize)
}

/// A number that Word counts, and that others can refer to.
pub fn counted(kind: Numbered, number: usize) -> String {
    let (id, field) =
        (3 * number + kind as usize, field(&format!("SEQ {} \\* ARABIC", name(kind)), &number.to_string()));
    format!(r#"<w:bookmarkStart w:id="{id}" w:name="{}"/>{field}<w:bookmarkEnd w:id="{id}"/>"#, bookmark(kind, number))
}

pub fn caption(kind: Numbered, number: usize, text: &Line, properties: &str) -> String {
    let runs = [plain(&format!("{} ", name(kind))), counted(kind, number), plain(". "), line(text)];
    paragraph("Caption", properties, &runs.concat())
}

pub fn line(line: &Line) -> String {
    let inline = |inline: &Inline| match inline {
        Inline::Text(text) | Inline::Cite(text) => plain(text),
        Inline::Math(typeset) => omml::formula(&read(typeset), None),
        Inline::Number(kind, number) => field(&format!("REF {} \\h", bookmark(*kind, *number)), &number.to_string()),
    };
    line.iter().map(inline).collect()
}

pub const KEEP_WITH_NEXT: &str = "<w:keepNext/>";

pub fn paragraph(style: &str, properties: &str, runs: &str) -> String {
    format!(r#"<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{runs}</w:p>"#)
}
