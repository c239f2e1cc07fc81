//! Reads series out of a table, as publishers and spreadsheets save one.

mod cell;
mod convention;
mod date;
mod gaps;
mod grid;
mod heading;
mod layout;
mod rows;

use std::collections::HashSet;

use rnought_api::error::{TableError, TableNote};
use rnought_api::limits;
use rnought_api::protocol::{Reading, Sheet};
use rnought_model::nearest;

use crate::encoding::decode;
use convention::Convention;
use grid::Grid;
use layout::{Layout, Times};
use rows::Rows;

/// Longer cells are text.
const LONGEST_CELL: usize = 80;
const MOST_PLACES: usize = 10_000;
const MOST_SERIES_NOTED: usize = 3;

/// The places of a table, and the series of the one that `reading` picks.
pub fn read_table(bytes: &[u8], reading: &Reading) -> Result<Sheet, TableError> {
    if bytes.len() > limits::DATA_BYTES {
        return Err(TableError::TooLarge);
    }
    let grid = Grid::read(&decode(bytes).map_err(TableError::File)?)?;
    let layout = Layout::find(&grid)?;
    let note = TableNote::Layout {
        headings_line: layout.header.map(|row| grid.line(row)),
        times_across: matches!(layout.times, Times::Across),
        separator: grid.separator,
    };
    let mut sheet = Sheet { notes: vec![note], ..Sheet::default() };
    let convention = match Convention::of(&grid, &layout, reading, &mut sheet.notes) {
        Ok(convention) => convention,
        Err(doubt) => return Ok(Sheet { doubt: Some(doubt), ..sheet }),
    };
    let reader = Rows { grid: &grid, layout: &layout, convention };
    let mut rows = reader.body(&mut sheet.notes)?;
    let title = |column: usize| layout.header.map_or("", |row| grid.cell(row, column));
    // Text that is not headed as a place names one only if the same times come round again.
    let names_places = |&&column: &&usize| {
        heading::is_place(title(column)) || (reader.varies(&rows, column) && reader.repeats_times(&rows))
    };
    let place = layout.labels.iter().find(names_places).copied();
    if let Some(column) = place {
        // A spreadsheet with merged cells names a place only on its first row.
        let names: Vec<&str> = rows
            .iter()
            .scan("", |last, &row| {
                *last = Some(grid.cell(row, column)).filter(|name| !name.is_empty()).unwrap_or(last);
                Some(*last)
            })
            .collect();
        let mut seen = HashSet::new();
        sheet.places = names
            .iter()
            .filter(|name| seen.insert(**name))
            .take(MOST_PLACES + 1)
            .map(|name| name.to_string())
            .collect();
        if sheet.places.len() > MOST_PLACES {
            return Err(TableError::TooManyPlaces);
        }
        sheet.place = match (&reading.place, &sheet.places[..]) {
            (Some(wanted), places) => Some(find(wanted, places, false)?.clone()),
            (None, [only]) => Some(only.clone()),
            (None, _) => return Ok(sheet),
        };
        rows = rows
            .into_iter()
            .zip(names)
            .filter(|(_, name)| Some(*name) == sheet.place.as_deref())
            .map(|(row, _)| row)
            .collect();
    }
    sheet.series = reader.series(&rows, place)?;
    if let Some(wanted) = reading.place.as_ref().filter(|_| place.is_none()) {
        let labels: Vec<String> = sheet.series.iter().map(|series| series.label.clone()).collect();
        let label = find(wanted, &labels, true)?;
        sheet.series.retain(|series| series.label == *label);
    }
    let notes: Vec<TableNote> = sheet.series.iter_mut().filter_map(gaps::drop_coded_gaps).collect();
    sheet.notes.extend(notes.iter().take(MOST_SERIES_NOTED).cloned());
    if notes.len() > MOST_SERIES_NOTED {
        sheet.notes.push(TableNote::MoreNegatives);
    }
    sheet.series.retain(|series| !series.points.is_empty());
    Ok(sheet)
}

fn find<'n>(wanted: &str, names: &'n [String], may_be_column: bool) -> Result<&'n String, TableError> {
    let found = names
        .iter()
        .find(|name| *name == wanted)
        .or_else(|| names.iter().find(|name| name.to_lowercase() == wanted.trim().to_lowercase()));
    found.ok_or_else(|| TableError::NoSuchPlace {
        wanted: wanted.into(),
        nearest: nearest(wanted, names.iter().map(String::as_str)).map(String::from),
        may_be_column,
    })
}
