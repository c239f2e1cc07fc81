//! The rows of a small table of names and numbers, without its titles and footnotes.

use std::ops::Range;

use rnought_api::error::{GroupNote, GroupTableError, Separator, TableError, TableNote};
use rnought_api::limits;
use rnought_api::protocol::GroupFile;

use super::ages;
use crate::encoding::decode;
use crate::table::grid::Grid;
use crate::table::heading::mentions;
use crate::table::workbook::{Workbook, is_workbook};
use crate::table::{MOST_SHEETS_TRIED, cell, convention};

#[rustfmt::skip]
const TOTALS: [&str; 13] = [
    "total", "totals", "sum", "all", "all ages", "both sexes", "overall", "grand total", "gesamt", "insgesamt", "summe", "ensemble", "todos",
];

#[derive(Clone)]
pub struct Row {
    pub line: u32,
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn has_values(&self) -> bool {
        self.cells.iter().skip(1).any(|text| is_number(text))
    }

    fn is_comment(&self) -> bool {
        self.cell(0).starts_with('#') && !self.has_values()
    }

    fn is_footnote(&self) -> bool {
        self.cell(0).starts_with(['*', '†']) || mentions(self.cell(0), &["source", "sources", "note", "notes"])
    }

    /// Whether it is a group's row, with a mark such as `n/a` for its values.
    fn has_only_gaps(&self) -> bool {
        let is_gap = |text: &String| cell::is_missing(text) && !text.eq_ignore_ascii_case("x");
        self.cells.len() > 1 && self.cells[1..].iter().all(is_gap)
    }
}

pub struct Block {
    /// The row above the first with numbers, if it has more than one cell.
    pub header: Option<Row>,
    pub rows: Vec<Row>,
    separator: Separator,
    decimal_comma: Option<bool>,
}

pub fn is_number(text: &str) -> bool {
    cell::number(text).is_some()
}

pub fn is_total(text: &str) -> bool {
    let text = text.trim_end_matches([':', '*']).to_lowercase();
    TOTALS.contains(&text.as_str()) || text.starts_with("total ")
}

impl Block {
    pub fn read(file: &GroupFile, notes: &mut Vec<GroupNote>) -> Result<Self, GroupTableError> {
        let grid = grid(&file.bytes)?;
        if (0..grid.len()).any(|row| grid.width(row) > limits::COLUMNS) {
            return Err(TableError::TooManyColumns.into());
        }
        if grid.len() > crate::table::MOST_PLACES {
            return Err(TableError::TooManyPlaces.into());
        }
        let indent = |row: usize| grid.row(row).take_while(|text| text.is_empty()).count();
        let margin = (0..grid.len()).filter(|&row| grid.width(row) > 1).map(indent).min().unwrap_or(0);
        let row =
            |row: usize| Row { line: grid.line(row), cells: grid.row(row).skip(margin).map(String::from).collect() };
        let mut rows: Vec<Row> = (0..grid.len()).map(row).filter(|row| !row.is_comment()).collect();

        // Titles and notes may hold a year, but they are not as wide as the table, or not mostly numbers.
        let numbers = |row: &Row| row.cells.iter().skip(1).filter(|text| is_number(text)).count();
        let mut shapes: Vec<usize> = rows.iter().filter(|row| row.has_values()).map(numbers).collect();
        shapes.sort_unstable();
        let usual = shapes.get(shapes.len() / 2).copied().unwrap_or(1);
        let is_body = |row: &Row| row.has_only_gaps() || (row.has_values() && 2 * numbers(row) >= usual);
        let first = rows.iter().position(is_body).unwrap_or(rows.len());
        let end = rows.iter().rposition(is_body).map_or(first, |last| last + 1);
        let Range { start: first, end } = with_damaged_rows(&rows, first..end);
        let below = rows.split_off(end);
        let body = rows.split_off(first);
        let header = rows.pop_if(|row| row.cells.len() > 1);
        notes.extend(rows.last().into_iter().chain(below.first()).map(|row| GroupNote::LineLeftOut(row.line)));
        Ok(Self { header, rows: body, separator: grid.separator, decimal_comma: file.decimal_comma })
    }

    /// Makes the first row the header, for one whose headings are numbers.
    pub fn promote_first_row(&mut self) {
        self.header = Some(self.rows.remove(0));
    }

    /// Takes out the first row of totals that `column` names.
    pub fn take_total(&mut self, column: usize, notes: &mut Vec<GroupNote>) -> Option<Row> {
        let total = self.rows.remove(self.rows.iter().position(|row| is_total(row.cell(column)))?);
        notes.push(GroupNote::Table(TableNote::TotalsLeftOut { line: total.line }));
        Some(total)
    }

    /// The number of cells that most rows have.
    pub fn width(&self) -> usize {
        let mut widths: Vec<usize> = self.rows.iter().map(|row| row.cells.len()).collect();
        widths.sort_unstable();
        widths.get(widths.len() / 2).copied().unwrap_or(0)
    }

    /// Whether the numbers in these columns have a decimal comma.
    pub fn decimal_comma(&self, columns: &[usize], notes: &mut Vec<GroupNote>) -> Result<bool, GroupTableError> {
        if self.separator == Separator::None {
            return Ok(false);
        }
        let cells = self.rows.iter().flat_map(|row| columns.iter().map(|&column| row.cell(column)));
        let (decimal_comma, note) = convention::decimal_mark(cells, self.separator, self.decimal_comma)
            .map_err(|cell| GroupTableError::DecimalMark(cell.into()))?;
        notes.extend(note.map(GroupNote::Table));
        Ok(decimal_comma)
    }
}

/// A first or a last row whose number is missing or mistyped must be refused, and not taken for a title or a note.
fn with_damaged_rows(rows: &[Row], Range { mut start, mut end }: Range<usize>) -> Range<usize> {
    let Some(width) = rows.get(start).map(|row| row.cells.len()) else { return start..end };
    let is_as_wide = |row: &Row| row.cells.len() >= width;
    let has_age = |row: &Row| ages::read(row.cell(0)).is_some();
    let touch = |above: usize| rows[above].line + 1 == rows[above + 1].line;
    // A header of ages has one in every cell.
    let is_age_row = |row: &Row| has_age(row) && ages::read(row.cell(1)).is_none();
    let is_under_header = |row: usize| row > 0 && touch(row - 1) && is_as_wide(&rows[row - 1]);
    if start > 0 && touch(start - 1) && (is_age_row(&rows[start - 1]) || is_under_header(start - 1)) {
        start -= 1;
    }
    while end < rows.len()
        && touch(end - 1)
        && !rows[end].is_footnote()
        && (is_as_wide(&rows[end]) || has_age(&rows[end]))
    {
        end += 1;
    }
    start..end
}

/// A count or a share, which cannot be negative.
pub fn amount(row: &Row, column: usize, decimal_comma: bool) -> Result<f64, GroupTableError> {
    let (line, text) = (row.line, row.cell(column));
    // A cell that has only the other decimal mark shows that the table mixes the two.
    let value = cell::number(text).and_then(|number| number.readings[usize::from(decimal_comma)]);
    match value.ok_or_else(|| GroupTableError::NotANumber { line, text: text.into() })? {
        ..0.0 => Err(GroupTableError::Negative { line }),
        value if text.ends_with('%') => Ok(rnought_api::number::rounded(value / 100.0, 15)),
        value => Ok(value),
    }
}

/// A list of lists, as JSON, NumPy and our own models write a matrix, with a line for each row.
fn bracketed_rows(text: &str) -> Option<String> {
    let inside =
        text.trim().strip_prefix('[')?.strip_suffix(']').filter(|inside| inside.trim_start().starts_with('['))?;
    let line = |row: &str| row.replace(['[', ','], " ").split_whitespace().collect::<Vec<_>>().join(",") + "\n";
    Some(inside.split(']').map(line).collect())
}

/// Of a workbook, the first sheet that has rows of numbers.
fn grid(bytes: &[u8]) -> Result<Grid, TableError> {
    if bytes.len() > limits::DATA_BYTES {
        return Err(TableError::TooLarge);
    }
    if !is_workbook(bytes) {
        let text = decode(bytes).map_err(TableError::File)?;
        return Grid::read_named(bracketed_rows(&text).as_deref().unwrap_or(&text));
    }
    let mut workbook = Workbook::open(bytes)?;
    for sheet in workbook.sheets().iter().take(MOST_SHEETS_TRIED) {
        match workbook.grid(sheet) {
            Ok(grid) if grid.named_score() > 1 => return Ok(grid),
            Ok(_) | Err(TableError::NotFound) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(Grid::empty(Separator::None))
}
