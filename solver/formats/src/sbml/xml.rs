//! Small steps through an SBML document.

use rnought_api::error::SbmlError;
use rnought_api::limits;
use roxmltree::{Document, Node};

use super::HINTS;

/// What stands before the first tag, which the parser would refuse.
pub fn margin(xml: &str) -> &str {
    &xml[..xml.len() - xml.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}').len()]
}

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
    Document::parse(&xml[margin(xml).len()..]).map_err(|error| SbmlError::NotXml(error.to_string()))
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

/// What the `math` of an element holds.
pub fn math<'d, 'i>(node: Node<'d, 'i>) -> Option<Node<'d, 'i>> {
    elements(child(node, "math")?).next()
}

/// With the line of `node`, and the nearest element around it that has a name. An error keeps the place that it has.
pub fn located(node: Node, error: SbmlError) -> SbmlError {
    if matches!(error, SbmlError::At { .. }) {
        return error;
    }
    let id_of = |node: Node| ["id", "variable", "symbol"].iter().find_map(|key| node.attribute(*key)).map(String::from);
    let is_member = |node: &Node| node.parent_element().is_some_and(|parent| name(parent).starts_with("listOf"));
    let members = || node.ancestors().filter(is_member);
    let named = members().find(|member| member.has_attribute("id")).or(members().next()).unwrap_or(node);
    let line = node.document().text_pos_at(node.range().start).row as usize;
    SbmlError::At { line, element: name(named).into(), id: id_of(named), cause: Box::new(error) }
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
