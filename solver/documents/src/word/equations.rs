//! Numbered equations. Each line is a formula of its own, since not every word processor can break one.

use rnought_api::document::Numbered;
use rnought_api::prose::Math;

use super::omml::formula;
use super::table::grid;
use super::text::{counted, paragraph, plain};
use crate::formula::{Node, Row, SIGNS, read};
use crate::measure::{INDENT, broken, column_widths, width};

/// Of an equation, in ems.
const ROOM: f64 = 31.0;
/// LibreOffice sets every formula at full size, and this is what it has room for.
const WIDEST_MATRIX: f64 = 44.0;
const NUMBER_SHARE: f64 = 0.09;
/// Of the text, in half points.
const SIZE: f64 = 24.0;

pub fn numbered(first: usize, equations: &[Math]) -> String {
    let row = |(place, equation): (usize, &Math)| {
        let number = [plain("("), counted(Numbered::Equation, first + place), plain(")")].concat();
        vec![lines(equation).iter().enumerate().map(displayed).collect(), paragraph("EquationNumber", "", &number)]
    };
    grid(None, &[1.0 - NUMBER_SHARE, NUMBER_SHARE], "center", equations.iter().enumerate().map(row))
}

fn lines(equation: &Math) -> Vec<Row> {
    let (left, mut terms) = (read(&equation.left), equation.terms.iter().map(read).collect::<Vec<_>>());
    match terms.first_mut() {
        Some(first) if width(&left) < ROOM / 3.0 => *first = [left, fitted(first, ROOM - 4.0)].concat(),
        _ => terms.insert(0, left),
    }
    joined(terms.iter().flat_map(|term| in_parts(fitted(term, ROOM))).collect(), ROOM, ROOM - INDENT)
}

/// A term that ends in a matrix too wide to shrink, as several: each has some of its columns, and dots for the others.
fn in_parts(term: Row) -> Vec<Row> {
    let [before @ .., Node::Fenced(open, inner, close)] = &term[..] else { return vec![term] };
    let ([Node::Table(rows)], true) = (&inner[..], width(&term) > WIDEST_MATRIX) else { return vec![term] };
    let widths: Vec<f64> = column_widths(rows).into_iter().map(|column| column + 1.0).collect();
    let mut start = 0;
    let part = |count: usize| {
        let (first, end) = (start, start + count);
        start = end;
        let dots = |is_needed: bool| is_needed.then(|| vec![Node::Operator("⋯".into())]);
        let cells = |row: &Vec<Row>| {
            let own = row.iter().take(end).skip(first).cloned();
            dots(first > 0).into_iter().chain(own).chain(dots(end < widths.len())).collect()
        };
        let matrix = Node::Fenced(*open, vec![Node::Table(rows.iter().map(cells).collect())], *close);
        before.iter().filter(|_| first == 0).cloned().chain([matrix]).collect()
    };
    broken(widths.iter().copied(), ROOM - width(before), ROOM - INDENT).into_iter().map(part).collect()
}

fn joined(terms: Vec<Row>, first_room: f64, room: f64) -> Vec<Row> {
    let counts = broken(terms.iter().map(|term| width(term)), first_room, room);
    let mut terms = terms.into_iter();
    counts.into_iter().map(|count| terms.by_ref().take(count).flatten().collect()).collect()
}

/// With each long sum in a bracket, under a root or in a fraction stacked on several lines.
fn fitted(row: &[Node], room: f64) -> Row {
    if width(row) <= room {
        return row.into();
    }
    let node = |node: &Node| {
        let room = (room - (width(row) - width(std::slice::from_ref(node)))).max(room / 2.0);
        match node {
            Node::Fraction(top, bottom) => Node::Fraction(stacked(top, room), stacked(bottom, room)),
            Node::Root(inner) => Node::Root(stacked(inner, room - 1.0)),
            Node::Fenced(open, inner, close) => Node::Fenced(*open, stacked(inner, room - 1.0), *close),
            other => other.clone(),
        }
    };
    row.iter().map(node).collect()
}

fn stacked(row: &[Node], room: f64) -> Row {
    let goes_on = |_: &Node, next: &Node| !matches!(next, Node::Operator(sign) if SIGNS.contains(sign.as_str()));
    let mut lines = joined(row.chunk_by(goes_on).map(|term| fitted(term, room)).collect(), room, room);
    if lines.len() == 1 {
        lines.remove(0)
    } else {
        vec![Node::Table(lines.into_iter().map(|line| vec![line]).collect())]
    }
}

fn displayed((place, line): (usize, &Row)) -> String {
    let (style, room) = if place == 0 { ("Equation", ROOM) } else { ("EquationContinued", ROOM - INDENT) };
    let size = (width(line) > room + INDENT).then(|| (SIZE * room / width(line)).max(2.0) as u32);
    let placed = r#"<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>"#;
    paragraph(style, "", &format!("<m:oMathPara>{placed}{}</m:oMathPara>", formula(line, size)))
}

#[cfg(test)]
mod tests {
    use rnought_api::prose::Typeset;

    use super::*;

    #[test]
    fn a_wide_matrix_comes_in_parts_that_fit_and_loses_no_entry() {
        let rows = vec![vec![Typeset::of("a + b + c", &[]); 12]; 12];
        let matrix = Typeset::of("=#", &[&Typeset::matrix(&rows)]);
        let equation = Math { left: Typeset::of("J", &[]), terms: vec![matrix] };
        assert!(lines(&equation).len() > 1 && lines(&equation).iter().all(|line| width(line) < WIDEST_MATRIX));
        assert_eq!(numbered(1, &[equation]).matches(">b<").count(), 144);
    }
}
