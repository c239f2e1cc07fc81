//! Reads a table off the page, with what has been typed or chosen in it.

use rnought_words::subscripts;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlInputElement, Node, NodeList};

use super::cell::{Cell, Script};

/// The first is the header.
pub fn rows(table: &Element) -> Vec<Vec<Cell>> {
    let row = |row: Node| nodes(row.child_nodes()).filter_map(|node| node.dyn_ref().map(cell)).collect();
    table.query_selector_all("tr").into_iter().flat_map(nodes).map(row).collect()
}

fn nodes(list: NodeList) -> impl Iterator<Item = Node> {
    (0..list.length()).filter_map(move |index| list.item(index))
}

fn cell(element: &Element) -> Cell {
    let mut cell = Cell::default();
    read(element, Script::Upright, &mut cell);
    let tick = element.query_selector("[type=checkbox]").ok().flatten().filter(|_| cell.pieces.is_empty());
    if let Some(tick) = tick {
        cell.push(if tick.unchecked_into::<HtmlInputElement>().checked() { "yes" } else { "no" }, Script::Upright);
    }
    cell.trimmed()
}

fn read(node: &Node, script: Script, cell: &mut Cell) {
    let Some(element) = node.dyn_ref::<Element>() else {
        let text = node.node_value().filter(|_| node.node_type() == Node::TEXT_NODE).unwrap_or_default();
        for (piece, is_lowered) in subscripts(&text) {
            cell.push(piece, if is_lowered { Script::Lowered } else { script });
        }
        return;
    };
    let inside = |script: Script, cell: &mut Cell| nodes(node.child_nodes()).for_each(|own| read(&own, script, cell));
    let is = |selector: &str| element.matches(selector).unwrap_or(false);
    match element.local_name().as_str() {
        _ if is("[hidden], .unseen, [type=checkbox], option:not(:checked)") => {}
        "input" => cell.push(&element.unchecked_ref::<HtmlInputElement>().value(), script),
        "var" => inside(Script::Italic, cell),
        "sub" => inside(Script::Lowered, cell),
        "sup" => inside(Script::Raised, cell),
        _ if is(":is(msub, msubsup) > :nth-child(2)") => inside(Script::Lowered, cell),
        _ if is("msup > :nth-child(2), msubsup > :nth-child(3)") => inside(Script::Raised, cell),
        _ if is("mfrac > *, msqrt") => {
            cell.push(
                if is("msqrt") {
                    "√("
                } else if is(":first-child") {
                    "("
                } else {
                    "/("
                },
                script,
            );
            inside(script, cell);
            cell.push(")", script);
        }
        _ if is(".term, math *") => inside(script, cell),
        // The style sheet sets these apart.
        _ => {
            cell.push(" ", script);
            inside(script, cell);
            cell.push(" ", script);
        }
    }
}
