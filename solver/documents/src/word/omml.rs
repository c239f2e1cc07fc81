//! Mathematics in Word's own markup.
//!
//! LibreOffice reads each run as its own formula language, in which `size` is a command and `=` needs two sides. So
//! all but single letters, numbers and common signs is marked as literal.

use rnought_api::prose::escape_xml;

use crate::formula::{Node, Style, is_binary};

const LITERAL: &str = r#"<m:lit/><m:sty m:val="p"/>"#;
const ACCENTS: [(&str, char); 6] =
    [("^", '\u{302}'), ("ˆ", '\u{302}'), ("~", '\u{303}'), ("¯", '\u{305}'), ("‾", '\u{305}'), ("˙", '\u{307}')];

/// `size` is in half points, if it is not that of the text.
pub fn formula(row: &[Node], size: Option<u32>) -> String {
    let size = size.map(|size| format!(r#"<w:sz w:val="{size}"/>"#)).unwrap_or_default();
    let font = format!(r#"<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/>{size}</w:rPr>"#);
    Writer { font }.part("oMath", row)
}

struct Writer {
    font: String,
}

/// LibreOffice ignores the style, and the matrix V would look like a class V. Unicode has bold capitals of its own.
fn bold(letter: char) -> char {
    let capital =
        letter.is_ascii_uppercase().then(|| char::from_u32(u32::from('𝐀') + u32::from(letter) - u32::from('A')));
    capital.flatten().unwrap_or(letter)
}

fn is_word(node: &Node) -> bool {
    match node {
        Node::Name(text, _) => text.chars().count() > 1,
        Node::Scripts { base, .. } => base.iter().any(is_word),
        _ => false,
    }
}

impl Writer {
    fn run(&self, text: &str, properties: &str) -> String {
        let properties = if properties.is_empty() { String::new() } else { format!("<m:rPr>{properties}</m:rPr>") };
        format!(r#"<m:r>{properties}{}<m:t xml:space="preserve">{}</m:t></m:r>"#, self.font, escape_xml(text))
    }

    fn nothing(&self) -> String {
        self.run("\u{200b}", LITERAL)
    }

    fn part(&self, tag: &str, row: &[Node]) -> String {
        let is_sign = |node: &Node| matches!(node, Node::Operator(sign) if sign == "−");
        let inner = match row {
            [] => self.nothing(),
            [Node::Operator(only)] => self.run(only, LITERAL),
            [first, .., last] | [first @ last] => {
                let guard = |is_needed: bool| if is_needed { self.nothing() } else { String::new() };
                guard(is_binary(first) && !is_sign(first)) + &self.nodes(row) + &guard(is_binary(last))
            }
        };
        format!("<m:{tag}>{inner}</m:{tag}>")
    }

    /// An integral takes in all that follows it.
    fn nodes(&self, row: &[Node]) -> String {
        let mut written = String::new();
        for (place, node) in row.iter().enumerate() {
            if let Node::Scripts { base, below, above } = node
                && *base == [Node::Operator("∫".into())]
            {
                let parts = [("sub", &below[..]), ("sup", above), ("e", &row[place + 1..])];
                return written + &self.element("nary", r#"<m:limLoc m:val="subSup"/>"#, &parts);
            }
            // Word spaces a product itself, but then a name of several letters looks like one.
            let mut beside = row[place.saturating_sub(1)..].iter().take(3);
            if !matches!(node, Node::Space(..0.15)) || beside.any(is_word) {
                written += &self.node(node);
            }
        }
        written
    }

    /// `properties` are the element's own, and each of its parts has a tag.
    fn element(&self, tag: &str, properties: &str, parts: &[(&str, &[Node])]) -> String {
        let parts: String = parts.iter().map(|(tag, row)| self.part(tag, row)).collect();
        format!("<m:{tag}><m:{tag}Pr>{properties}<m:ctrlPr>{}</m:ctrlPr></m:{tag}Pr>{parts}</m:{tag}>", self.font)
    }

    fn node(&self, node: &Node) -> String {
        match node {
            Node::Name(text, Style::Upright) => self.run(text, LITERAL),
            Node::Name(text, Style::Bold) => {
                self.run(&text.chars().map(bold).collect::<String>(), r#"<m:sty m:val="b"/>"#)
            }
            Node::Name(text, _) if is_word(node) => self.run(text, r#"<m:lit/><m:sty m:val="i"/>"#),
            Node::Name(text, _) => self.run(text, ""),
            Node::Number(text) => self.run(text, ""),
            Node::Operator(sign) if is_binary(node) || ",{}".contains(sign.as_str()) => self.run(sign, ""),
            Node::Operator(sign) => self.run(sign, LITERAL),
            Node::Text(text) => self.run(text, "<m:nor/>"),
            Node::Space(width) => self.run(if *width < 0.5 { "\u{2009}" } else { "\u{2003}" }, LITERAL),
            Node::Fraction(top, bottom) => self.element("f", "", &[("num", top), ("den", bottom)]),
            Node::Root(inner) => {
                let root = self.element("rad", r#"<m:degHide m:val="1"/>"#, &[("e", inner)]);
                root.replacen("</m:radPr>", "</m:radPr><m:deg/>", 1)
            }
            Node::Scripts { base, below, above } => match (below.is_empty(), above.is_empty()) {
                (true, _) => self.element("sSup", "", &[("e", base), ("sup", above)]),
                (_, true) => self.element("sSub", "", &[("e", base), ("sub", below)]),
                _ => self.element("sSubSup", "", &[("e", base), ("sub", below), ("sup", above)]),
            },
            Node::Under(base, limit) => self.element("limLow", "", &[("e", base), ("lim", limit)]),
            Node::Over(base, mark) => match ACCENTS.iter().find(|own| *mark == [Node::Operator(own.0.into())]) {
                Some((_, accent)) => self.element("acc", &format!(r#"<m:chr m:val="{accent}"/>"#), &[("e", base)]),
                None => self.element("limUpp", "", &[("e", base), ("lim", mark)]),
            },
            Node::Sum(range, term) => {
                let properties = r#"<m:chr m:val="∑"/><m:limLoc m:val="undOvr"/><m:supHide m:val="1"/>"#;
                self.element("nary", properties, &[("sub", range), ("sup", &[]), ("e", term)])
            }
            Node::Fenced(open, inner, close) => {
                self.element("d", &format!(r#"<m:begChr m:val="{open}"/><m:endChr m:val="{close}"/>"#), &[("e", inner)])
            }
            Node::Table(rows) => {
                let row = |cells: &Vec<Vec<Node>>| {
                    format!("<m:mr>{}</m:mr>", cells.iter().map(|cell| self.part("e", cell)).collect::<String>())
                };
                let columns = rows.first().map_or(1, Vec::len).clamp(1, 255);
                format!(
                    r#"<m:m><m:mPr><m:mcs><m:mc><m:mcPr><m:count m:val="{columns}"/><m:mcJc m:val="center"/></m:mcPr></m:mc></m:mcs><m:ctrlPr>{}</m:ctrlPr></m:mPr>{}</m:m>"#,
                    self.font,
                    rows.iter().map(row).collect::<String>()
                )
            }
        }
    }
}
