//! Small steps through an SBML document.

use rnought_api::error::SbmlError;
use rnought_api::limits;
use roxmltree::{Document, Node};

use super::HINTS;

pub fn parse(xml: &str) -> Result<Document<'_>, SbmlError> {
    // The parser recurses, so the depth is checked first.
    let mut depth = 0usize;
    for tag in xml.split('<').skip(1).filter(|tag| !tag.starts_with(['!', '?'])) {
        let (mut quote, mut last) = (None, ' ');
        let ends = |c: &char| {
            quote = match quote {
                None if matches!(c, '"' | '\'') => Some(*c),
                Some(open) if open == *c => None,
                same => same,
            };
            let is_end = quote.is_none() && *c == '>';
            last = if is_end { last } else { *c };
            is_end
        };
        tag.chars().find(ends);
        depth = if tag.starts_with('/') { depth.saturating_sub(1) } else { depth + usize::from(last != '/') };
        if depth > limits::NESTING {
            return Err(SbmlError::NestedTooDeep);
        }
    }
    Document::parse(xml.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}'))
        .map_err(|error| SbmlError::NotXml(error.to_string()))
}

pub fn name<'d>(node: Node<'d, '_>) -> &'d str {
    node.tag_name().name()
}

pub fn elements<'d, 'i>(node: Node<'d, 'i>) -> impl Iterator<Item = Node<'d, 'i>> {
    node.children()
        .filter(|child| child.is_element() && !matches!(name(*child), "notes" | "annotation" | "annotation-xml"))
}

pub fn child<'d, 'i>(node: Node<'d, 'i>, wanted: &str) -> Option<Node<'d, 'i>> {
    elements(node).find(|child| name(*child) == wanted)
}

/// The members of `listOf` and a kind.
pub fn list<'d, 'i>(node: Node<'d, 'i>, kind: &str) -> Vec<Node<'d, 'i>> {
    child(node, &format!("listOf{kind}")).into_iter().flat_map(elements).collect()
}

pub fn attribute<'d>(node: Node<'d, '_>, key: &str) -> &'d str {
    node.attribute(key).unwrap_or("").trim()
}

pub fn is_set(node: Node, key: &str) -> bool {
    matches!(attribute(node, key), "true" | "1")
}

pub fn number(node: Node, key: &str) -> Option<f64> {
    attribute(node, key).parse().ok().filter(|number: &f64| number.is_finite())
}

/// Our own annotation of an element.
pub fn hint<'d, 'i>(node: Node<'d, 'i>) -> Option<Node<'d, 'i>> {
    node.children()
        .filter(|child| name(*child) == "annotation")
        .flat_map(|annotation| annotation.children())
        .find(|child| child.has_tag_name((HINTS, "hint")))
}
