//! A document for Word (ECMA-376). Word refuses a file whose elements are out of the schema's order.

mod body;
mod equations;
mod omml;
mod table;
mod text;

use rnought_api::document::Document;
use rnought_api::prose::escape_xml;

use crate::archive::Files;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const NAMESPACES: &str = concat!(
    r#"xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" "#,
    r#"xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" "#,
    r#"xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships" "#,
    r#"xmlns:wp="http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing" "#,
    r#"xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" "#,
    r#"xmlns:pic="http://schemas.openxmlformats.org/drawingml/2006/picture""#,
);
/// A4, with margins of 25 mm.
const PAGE: &str = concat!(
    r#"<w:sectPr><w:footerReference w:type="default" r:id="footer"/><w:pgSz w:w="11906" w:h="16838"/>"#,
    r#"<w:pgMar w:top="1417" w:right="1417" w:bottom="1417" w:left="1417" w:header="708" w:footer="708" w:gutter="0"/>"#,
    "</w:sectPr>",
);
/// Of a line, in twentieths of a point.
const LINE: f64 = 9072.0;

pub fn files(document: &Document) -> Files {
    let body::Body { text, pictures, links } = body::write(document);
    let page_number = text::paragraph("Footer", "", &text::field("PAGE", "1"));
    let parts = [
        ("styles", "styles", include_str!("styles.xml")),
        ("numbering", "numbering", include_str!("numbering.xml")),
        ("settings", "settings", include_str!("settings.xml")),
        ("footer", "ftr", &page_number),
    ];
    let part = |name: &str, root: &str, inner: &str| {
        (format!("word/{name}.xml"), format!("<w:{root} {NAMESPACES}>{inner}</w:{root}>"))
    };

    let mut related: String = parts.iter().map(|(name, ..)| relation(name, name, &format!("{name}.xml"))).collect();
    related.extend(pictures.iter().map(|(id, _)| relation(id, "image", &format!("media/{id}.png"))));
    related.extend(links.iter().map(|(id, address)| relation(id, "hyperlink", address)));
    let package = relation("document", "officeDocument", "word/document.xml")
        + &relation("app", "extended-properties", "docProps/app.xml")
        + r#"<Relationship Id="core" Type="http://schemas.openxmlformats.org/package/2006/relationships/metadata/core-properties" Target="docProps/core.xml"/>"#;

    let mut texts = vec![
        ("[Content_Types].xml".into(), include_str!("content-types.xml").into()),
        ("_rels/.rels".into(), relations(&package)),
        ("docProps/core.xml".into(), core_properties(document)),
        ("docProps/app.xml".into(), application(document)),
        ("word/_rels/document.xml.rels".into(), relations(&related)),
        part("document", "document", &format!("<w:body>{text}{PAGE}</w:body>")),
    ];
    texts.extend(parts.map(|(name, root, inner)| part(name, root, inner)));
    let texts = texts.into_iter().map(|(path, text)| (path, format!("{DECLARATION}{text}").into_bytes()));
    texts.chain(pictures.into_iter().map(|(id, png)| (format!("word/media/{id}.png"), png))).collect()
}

fn relation(id: &str, kind: &str, target: &str) -> String {
    let mode = if kind == "hyperlink" { r#" TargetMode="External""# } else { "" };
    format!(r#"<Relationship Id="{id}" Type="{RELATION}/{kind}" Target="{}"{mode}/>"#, escape_xml(target))
}

fn relations(all: &str) -> String {
    format!(
        r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{all}</Relationships>"#
    )
}

fn core_properties(document: &Document) -> String {
    format!(
        r#"<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{}</dc:title><dc:description>{}</dc:description></cp:coreProperties>"#,
        escape_xml(&document.title.chars().take(200).collect::<String>()),
        escape_xml(&document.byline),
    )
}

fn application(document: &Document) -> String {
    format!(
        r#"<Properties xmlns="http://schemas.openxmlformats.org/officeDocument/2006/extended-properties"><Application>{}</Application></Properties>"#,
        escape_xml(&document.maker)
    )
}
