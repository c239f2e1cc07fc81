//! Our MathML as a tree, to be measured and to be written for Word.

use rnought_api::prose::Typeset;
use roxmltree::Node as Xml;

pub type Row = Vec<Node>;

#[derive(Debug, Clone, PartialEq)]
pub enum Node {
    Name(String, Style),
    Number(String),
    Operator(String),
    Text(String),
    /// In ems.
    Space(f64),
    Fraction(Row, Row),
    Root(Row),
    /// An empty script is none.
    Scripts {
        base: Row,
        below: Row,
        above: Row,
    },
    Under(Row, Row),
    Over(Row, Row),
    /// What it ranges over, and its term.
    Sum(Row, Row),
    Fenced(char, Row, char),
    Table(Vec<Vec<Row>>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Style {
    Italic,
    Upright,
    Bold,
}

const OPENING: &str = "([{⌊⌈|‖⟨";
const CLOSING: &str = ")]}⌋⌉|‖⟩";
const FUNCTIONS: [&str; 17] = [
    "exp", "ln", "log", "abs", "sin", "cos", "tanh", "mod", "min", "max", "if", "steps", "ramp", "det", "lim", "sup",
    "diag",
];
const RELATIONS: &str = "=<>≤≥≠≈∈→⇒";
pub const SIGNS: &str = "+−±×·";

pub fn is_binary(node: &Node) -> bool {
    matches!(node, Node::Operator(sign) if RELATIONS.contains(sign.as_str()) || SIGNS.contains(sign.as_str()))
}

/// What cannot be read stands as its LaTeX, so that nothing is lost.
pub fn read(typeset: &Typeset) -> Row {
    let text = format!("<math>{}</math>", typeset.mathml);
    roxmltree::Document::parse(&text)
        .map_or_else(|_| vec![Node::Text(typeset.latex.clone())], |tree| children(tree.root_element()))
}

fn elements<'x>(parent: Xml<'x, 'x>) -> impl Iterator<Item = Xml<'x, 'x>> {
    parent.children().filter(Xml::is_element)
}

fn children(parent: Xml) -> Row {
    elements(parent).flat_map(row).collect()
}

fn row(xml: Xml) -> Row {
    let text = xml.text().unwrap_or_default().to_owned();
    let part = |place: usize| elements(xml).nth(place).map(row).unwrap_or_default();
    vec![match xml.tag_name().name() {
        "mi" => {
            let style = match xml.attribute("mathvariant") {
                Some("bold") => Style::Bold,
                variant if variant == Some("normal") || FUNCTIONS.contains(&&*text) => Style::Upright,
                _ => Style::Italic,
            };
            Node::Name(text, style)
        }
        "mn" => Node::Number(text),
        "mo" => Node::Operator(text),
        "mtext" => Node::Text(text),
        "mspace" => {
            let width = xml.attribute("width").and_then(|width| width.strip_suffix("em")?.parse().ok());
            Node::Space(width.unwrap_or(0.0))
        }
        "mfrac" => Node::Fraction(part(0), part(1)),
        "msqrt" => Node::Root(children(xml)),
        "msub" => Node::Scripts { base: part(0), below: part(1), above: Row::new() },
        "msup" => Node::Scripts { base: part(0), below: Row::new(), above: part(1) },
        "msubsup" => Node::Scripts { base: part(0), below: part(1), above: part(2) },
        "munder" => Node::Under(part(0), part(1)),
        "mover" => Node::Over(part(0), part(1)),
        "mtable" => Node::Table(elements(xml).map(|line| elements(line).map(children).collect()).collect()),
        _ => return grouped(children(xml)),
    }]
}

fn fence(node: &Node, among: &str) -> Option<char> {
    let Node::Operator(text) = node else { return None };
    text.parse().ok().filter(|sign| among.contains(*sign))
}

fn grouped(row: Row) -> Row {
    match &row[..] {
        [Node::Under(sign, range), term @ ..] if *sign == [Node::Operator("∑".into())] && !term.is_empty() => {
            vec![Node::Sum(range.clone(), term.into())]
        }
        // In (a) + (b), the first and the last are no pair.
        [first, inner @ .., last]
            if let (Some(open), Some(close)) = (fence(first, OPENING), fence(last, CLOSING))
                && inner.iter().find_map(|node| fence(node, "([{)]}")).is_none_or(|sign| OPENING.contains(sign)) =>
        {
            vec![Node::Fenced(open, inner.into(), close)]
        }
        _ => row,
    }
}
