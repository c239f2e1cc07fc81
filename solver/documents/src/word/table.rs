//! Tables: those with a caption, and the bare ones that put a number beside an equation.

use rnought_api::document::{Column, Line, Numbered, Table};

use super::LINE;
use super::text::{KEEP_WITH_NEXT, caption, line, paragraph};
use crate::measure::column_shares;

/// Of a line in the type of a table, in ems.
const ROOM: f64 = 45.0;
/// A table with no more rows than this is kept on one page.
const SHORT: usize = 14;
const RIGHT: &str = r#"<w:jc w:val="right"/>"#;

/// Each cell is its paragraphs. `upright` says where they stand in it, and a table with a `style` has a heading.
pub fn grid(style: Option<&str>, shares: &[f64], upright: &str, rows: impl Iterator<Item = Vec<String>>) -> String {
    let widths: Vec<u32> = shares.iter().map(|share| (share * LINE) as u32).collect();
    let cell = |(width, paragraphs): (&u32, String)| {
        format!(
            r#"<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="{upright}"/></w:tcPr>{paragraphs}</w:tc>"#
        )
    };
    let row = |(place, cells): (usize, Vec<String>)| {
        let heading = if place == 0 && style.is_some() { "<w:tblHeader/>" } else { "" };
        let cells: String = widths.iter().zip(cells).map(cell).collect();
        format!("<w:tr><w:trPr><w:cantSplit/>{heading}</w:trPr>{cells}</w:tr>")
    };
    format!(
        r#"<w:tbl><w:tblPr><w:tblStyle w:val="{}"/><w:tblW w:w="{}" w:type="dxa"/><w:jc w:val="center"/><w:tblLayout w:type="fixed"/><w:tblLook w:val="0620"/></w:tblPr><w:tblGrid>{}</w:tblGrid>{}</w:tbl>"#,
        style.unwrap_or("TableNormal"),
        widths.iter().sum::<u32>(),
        widths.iter().map(|width| format!(r#"<w:gridCol w:w="{width}"/>"#)).collect::<String>(),
        rows.enumerate().map(row).collect::<String>(),
    )
}

pub fn write(number: usize, table: &Table) -> String {
    let cells = |style: &str, is_kept: bool, cells: &mut dyn Iterator<Item = &Line>| {
        let cell = |(text, column): (&Line, &Column)| {
            let properties = [(is_kept, KEEP_WITH_NEXT), (column.has_numbers, RIGHT)];
            let properties: String = properties.into_iter().filter(|own| own.0).map(|own| own.1).collect();
            paragraph(style, &properties, &line(text))
        };
        cells.zip(&table.columns).map(cell).collect()
    };
    let heading = cells("TableHeading", true, &mut table.columns.iter().map(|column| &column.heading));
    let rows = table.rows.iter().enumerate().map(|(place, row)| {
        let is_kept = table.rows.len() <= SHORT || place < 2 || place + 3 > table.rows.len();
        cells("TableText", is_kept, &mut row.iter())
    });
    caption(Numbered::Table, number, &table.caption, KEEP_WITH_NEXT)
        + &grid(Some("RuledTable"), &column_shares(table, ROOM, 1.3), "center", [heading].into_iter().chain(rows))
        + &paragraph(if table.note.is_empty() { "AfterTable" } else { "TableNote" }, "", &line(&table.note))
}
