//! A table for a word processor or a spreadsheet. The first row is the header.

use super::cell::{Cell, Script};

/// A spreadsheet would run text that starts so.
fn is_like_formula(text: &str) -> bool {
    text.starts_with(['=', '+', '-', '@'])
}

pub fn tabbed(rows: &[Vec<Cell>]) -> String {
    let cell = |cell: &Cell| match (cell.number(), cell.plain()) {
        (Some(number), _) => number.plain(),
        // Quotes would be taken off, and could hide a formula or join cells.
        (_, text) if is_like_formula(&text) || text.starts_with('"') => format!("'{text}"),
        (_, text) => text,
    };
    rows.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join("\t") + "\n").collect()
}

/// Excel and LibreOffice each have an attribute for a cell's value, which holds whatever the reader's decimal sign. A
/// space before a text keeps it from being run as a formula or, like the group 5-9, from being taken for a date.
pub fn html(rows: &[Vec<Cell>]) -> String {
    let piece = |(text, script): &(String, Script)| {
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        match script {
            Script::Upright => text,
            Script::Italic => format!("<i>{text}</i>"),
            Script::Lowered => format!("<sub>{text}</sub>"),
            Script::Raised => format!("<sup>{text}</sup>"),
        }
    };
    let cell = |tag: &str, cell: &Cell| match cell.number().map(|number| (number.plain(), number.is_percent)) {
        Some((text, true)) => format!("<{tag} align=\"right\">{text}</{tag}>"),
        Some((text, _)) => format!("<{tag} align=\"right\" x:num=\"{text}\" sdval=\"{text}\">{text}</{tag}>"),
        None => {
            let plain = cell.plain();
            let guard = if is_like_formula(&plain) || plain.starts_with(char::is_numeric) { "&nbsp;" } else { "" };
            let text: String = cell.pieces.iter().map(piece).collect();
            format!("<{tag}>{guard}{text}</{tag}>")
        }
    };
    let row = |(place, row): (usize, &Vec<Cell>)| {
        format!(
            "<tr>{}</tr>\n",
            row.iter().map(|own| cell(if place == 0 { "th" } else { "td" }, own)).collect::<String>()
        )
    };
    let rows: String = rows.iter().enumerate().map(row).collect();
    format!("<meta charset=\"utf-8\"><table border=\"1\" cellspacing=\"0\" cellpadding=\"4\">\n{rows}</table>")
}
