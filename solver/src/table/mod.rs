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

use convention::Convention;
use grid::Grid;
use layout::{Layout, Times};
use rows::Rows;

use crate::language::{decode, nearest};
use crate::limits;
use crate::protocol::{Reading, Sheet};

const MOST_PLACES: usize = 10_000;
const MOST_SERIES_NOTED: usize = 3;

/// The places of a table, and the series of the one that `reading` picks.
pub fn read_table(bytes: &[u8], reading: &Reading) -> Result<Sheet, String> {
    if bytes.len() > limits::DATA_BYTES {
        return Err("The table is larger than the limit of 20 MB.".into());
    }
    let grid = Grid::read(&decode(bytes)?)?;
    let layout = Layout::find(&grid)?;
    let direction = if matches!(layout.times, Times::Across) { "across the top" } else { "down the side" };
    let headings = layout
        .header
        .map_or("There are no headings".into(), |row| format!("The headings are on line {}", grid.line(row)));
    let mut sheet = Sheet {
        notes: vec![format!(
            "{headings}, the times run {direction}, and {} separate the cells.",
            grid.separator.name()
        )],
        ..Sheet::default()
    };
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
            return Err("The table has more than the limit of 10,000 places.".into());
        }
        sheet.place = match (&reading.place, &sheet.places[..]) {
            (Some(wanted), places) => Some(find(wanted, places, "place")?.clone()),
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
        let label = find(wanted, &labels, "place or column")?;
        sheet.series.retain(|series| series.label == *label);
    }
    let notes: Vec<String> = sheet.series.iter_mut().filter_map(gaps::drop_coded_gaps).collect();
    sheet.notes.extend(notes.iter().take(MOST_SERIES_NOTED).cloned());
    if notes.len() > MOST_SERIES_NOTED {
        sheet.notes.push("More series have such numbers.".into());
    }
    sheet.series.retain(|series| !series.points.is_empty());
    Ok(sheet)
}

fn find<'n>(wanted: &str, names: &'n [String], kind: &str) -> Result<&'n String, String> {
    let found = names
        .iter()
        .find(|name| *name == wanted)
        .or_else(|| names.iter().find(|name| name.to_lowercase() == wanted.trim().to_lowercase()));
    found.ok_or_else(|| {
        let hint = nearest(wanted, names.iter().map(String::as_str)).map(|near| format!(" Did you mean “{near}”?"));
        format!("The table has no {kind} “{wanted}”.{}", hint.unwrap_or_default())
    })
}

fn too_many_cells(grid: &Grid, row: usize, header: usize) -> String {
    format!(
        "Line {} has {} cells, but there are {} headings. A number with a comma in it needs quotes, and each column needs a heading.",
        grid.line(row),
        grid.width(row),
        grid.width(header)
    )
}
