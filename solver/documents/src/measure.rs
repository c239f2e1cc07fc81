//! How wide things will be, so that nothing runs off the page. Widths are in ems, and err on the wide side.

use rnought_api::document::{Column, Inline, Line, Table};
use rnought_api::protocol::Picture;

use crate::formula::{Node, Row, is_binary, read};

/// Of the text on a page of A4, in millimetres.
pub const TEXT_WIDTH: f64 = 160.0;
/// It leaves room for a caption.
const TALLEST_PICTURE: f64 = 205.0;
const SCRIPT: f64 = 0.75;
/// Words are narrower than this reckons them, and it does no harm if they wrap.
const PROSE: f64 = 0.92;
/// Of a line that goes on with an equation.
pub const INDENT: f64 = 2.0;
/// A longer word may be broken anywhere.
pub const LONGEST_WORD: usize = 24;

fn letters(text: &str) -> f64 {
    let width = |c: char| match c {
        'i' | 'j' | 'l' | 'f' | 't' | 'r' | ' ' | '\u{a0}' | ',' | '.' | ':' | '(' | ')' | '[' | ']' => 0.36,
        'm' | 'w' | 'M' | 'W' | '−' | '+' | '×' | '%' => 0.9,
        _ if c.is_uppercase() => 0.76,
        '\u{2e80}'.. => 1.0,
        _ => 0.54,
    };
    text.chars().map(width).sum()
}

pub fn width(row: &[Node]) -> f64 {
    row.iter().map(node_width).sum()
}

fn node_width(node: &Node) -> f64 {
    match node {
        Node::Name(text, _) => letters(text) + 0.06,
        Node::Number(text) | Node::Text(text) => letters(text),
        Node::Operator(_) if is_binary(node) => 1.3,
        Node::Operator(sign) => letters(sign) + 0.15,
        Node::Space(width) => *width,
        Node::Fraction(top, bottom) => width(top).max(width(bottom)) + 0.3,
        Node::Root(inner) => width(inner) + 1.0,
        Node::Scripts { base, below, above } => width(base) + SCRIPT * width(below).max(width(above)),
        Node::Under(base, script) | Node::Over(base, script) => width(base).max(SCRIPT * width(script)),
        Node::Sum(range, term) => (SCRIPT * width(range)).max(1.5) + 0.2 + width(term),
        Node::Fenced(_, inner, _) => width(inner) + 1.0,
        Node::Table(rows) => column_widths(rows).iter().map(|column| column + 1.0).sum(),
    }
}

pub fn column_widths(rows: &[Vec<Row>]) -> Vec<f64> {
    let widest =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| width(cell)).fold(0.0, f64::max);
    (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(widest).collect()
}

/// Things of these widths on as few lines as hold them: how many are on each. A line has at least one.
pub fn broken(widths: impl IntoIterator<Item = f64>, first_room: f64, room: f64) -> Vec<usize> {
    let (mut lines, mut left) = (vec![0], first_room);
    for width in widths {
        if width > left && lines.last() != Some(&0) {
            lines.push(0);
            left = room;
        }
        *lines.last_mut().expect("there is a first line") += 1;
        left -= width;
    }
    lines
}

/// The widest word of a line, and all of it.
fn extent(line: &Line) -> (f64, f64) {
    let of = |inline: &Inline| match inline {
        Inline::Cite(text) if text.chars().count() <= LONGEST_WORD => (letters(text), letters(text)),
        Inline::Text(text) | Inline::Cite(text) => {
            let word = |word: &str| letters(&word.chars().take(LONGEST_WORD / 2).collect::<String>());
            let whole = |own: &str| if own.chars().count() > LONGEST_WORD { word(own) } else { letters(own) };
            (text.split(' ').map(whole).fold(0.0, f64::max), letters(text))
        }
        Inline::Math(typeset) => {
            let width = width(&read(typeset));
            (width, width)
        }
        Inline::Number(..) => (1.0, 1.0),
    };
    line.iter().map(of).fold((0.0, 0.0), |(word, all), own| (own.0.max(word), all + own.1))
}

/// For each column, its share of a line of `room`, with a `gap` around it. They add up to 1 or less.
pub fn column_shares(table: &Table, room: f64, gap: f64) -> Vec<f64> {
    let need = |(place, column): (usize, &Column)| {
        let heading = extent(&column.heading);
        let cells = table.rows.iter().map(|row| extent(&row[place]));
        let (word, all) = cells.fold((0.0, 0.0), |(word, all), own| (own.0.max(word), own.1.max(all)));
        // A heading is bold, and a number is not to be broken.
        let least = (1.12 * heading.0).max(if column.has_numbers { all } else { word });
        (least + gap, least.max(PROSE * all.min(room)).max((1.12 * heading.1).min(10.0)) + gap)
    };
    let needs: Vec<(f64, f64)> = table.columns.iter().enumerate().map(need).collect();
    let (least, most) = needs.iter().fold((0.0, 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
    // Short of room, the narrow columns get all that they want, and the wide ones share the rest.
    let with_most = |widest: f64| needs.iter().map(move |own| own.1.min(widest).max(own.0));
    let widths: Vec<f64> = match (least > room, most > room) {
        (true, _) => needs.iter().map(|own| own.0 * room / least).collect(),
        (_, true) => {
            let widths = (0..).map(|step| 0.1 * f64::from(step));
            with_most(widths.take_while(|&widest| with_most(widest).sum::<f64>() <= room).last().unwrap_or(0.0))
                .collect()
        }
        _ => needs.iter().map(|own| own.1).collect(),
    };
    let whole: f64 = widths.iter().sum();
    // A note would be cramped under a narrow table.
    let filled = if whole > 0.7 * room || !table.note.is_empty() { 1.0 } else { 0.7 };
    widths.into_iter().map(|width| filled * width / whole).collect()
}

/// About how many lines its rows take, with the columns at these shares of `room`.
pub fn table_lines(table: &Table, shares: &[f64], room: f64) -> f64 {
    let lines = |(cell, share): (&Line, &f64)| (extent(cell).1 / (share * room)).ceil();
    table.rows.iter().map(|row| row.iter().zip(shares).map(lines).fold(1.0, f64::max)).sum()
}

/// As it fits on a page, in millimetres.
pub fn picture_size(picture: &Picture) -> (f64, f64) {
    // A PNG gives its width and height from its sixteenth byte.
    let pixels = |at: usize| Some(f64::from(u32::from_be_bytes(*picture.png.get(at..)?.first_chunk()?).max(1)));
    let tallness = pixels(20).zip(pixels(16)).map_or(1.0, |(height, width)| height / width);
    let width = picture.width.min(TEXT_WIDTH).min(TALLEST_PICTURE / tallness);
    (width, width * tallness)
}
