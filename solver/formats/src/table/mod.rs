//! Reads series out of a table, as publishers and spreadsheets save one.

mod cell;
mod convention;
mod date;
mod gaps;
mod grid;
mod groups;
mod heading;
mod layout;
mod line_list;
mod rows;
mod times;
mod workbook;

use std::collections::HashMap;

use rnought_api::error::{Separator, TableError, TableNote};
use rnought_api::limits;
use rnought_api::protocol::{Reading, Sheet, Timing};
use rnought_api::scenario::{RowsAre, Series};
use rnought_model::nearest;

use crate::encoding::decode;
use convention::Convention;
use grid::Grid;
use layout::{Layout, Times};
use rows::Rows;
use times::TimeReader;
use workbook::Workbook;

pub use groups::read_groups;
pub use workbook::is_workbook;

/// Longer cells are text.
const LONGEST_CELL: usize = 80;
const MOST_PLACES: usize = 10_000;
const MOST_SHEETS_TRIED: usize = 20;
const MOST_SERIES_NOTED: usize = 3;

/// The places of a table, and the series of the one that `reading` picks.
pub fn read_table(bytes: &[u8], reading: &Reading) -> Result<Sheet, TableError> {
    if bytes.len() > limits::DATA_BYTES {
        return Err(TableError::TooLarge);
    }
    let mut workbook = is_workbook(bytes).then(|| Workbook::open(bytes)).transpose()?;
    let sheets = workbook.as_ref().map(Workbook::sheets).unwrap_or_default();
    let is_wanted =
        |name: &&String| reading.sheet.as_ref().is_none_or(|wanted| wanted.to_lowercase() == name.to_lowercase());
    if let Some(wanted) = reading.sheet.as_ref().filter(|_| !sheets.iter().any(|name| is_wanted(&name))) {
        return Err(TableError::NoSuchSheet { wanted: wanted.clone(), known: sheets });
    }
    let Some(workbook) = &mut workbook else {
        return read_grid(&Grid::read(&decode(bytes).map_err(TableError::File)?)?, reading);
    };
    // The first sheet that holds a table, past any cover or notes.
    let mut fault = TableError::NotFound;
    for name in sheets.iter().filter(is_wanted).take(MOST_SHEETS_TRIED) {
        match workbook.grid(name).and_then(|grid| read_grid(&grid, reading)) {
            Ok(sheet) => return Ok(Sheet { sheet: Some(name.clone()), sheets: sheets.clone(), ..sheet }),
            Err(error) if fault == TableError::NotFound => fault = error,
            Err(_) => {}
        }
    }
    Err(fault)
}

fn read_grid(grid: &Grid, reading: &Reading) -> Result<Sheet, TableError> {
    let layout = Layout::find(grid, reading.time_column.as_deref())?;
    let note = TableNote::Layout {
        headings_line: layout.header.map(|row| grid.line(row)),
        times_across: matches!(layout.times, Times::Across),
        separator: grid.separator,
    };
    let mut sheet = Sheet { notes: vec![note], ..Sheet::default() };
    if let Times::Down(column, _) = layout.times {
        let headings = layout.headings(grid);
        let usual = || if line_list::is_line_list(grid, &layout) { RowsAre::CasesByDay } else { RowsAre::Values };
        // The heading may say so, or the dates themselves, or a title.
        let mut titles = (0..layout.header.unwrap_or(0)).flat_map(|row| grid.row(row));
        let first = (layout.first_row < grid.len()).then(|| grid.cell(layout.first_row, column));
        let ends = first.into_iter().chain([layout.title(grid, column)]).any(heading::ends_period)
            || titles.any(|title| heading::mentions(title, &["ending"]));
        let rows = reading.rows.unwrap_or_else(usual);
        sheet.timing = Timing { column: headings.get(column).cloned(), headings, ends, rows, ..Timing::default() };
    }
    let settled = Convention::of(grid, &layout, reading, &mut sheet.notes).and_then(|convention| {
        Ok((convention, TimeReader::new(grid, &layout, convention, reading, &mut sheet.notes)?))
    });
    let (convention, times) = match settled {
        Ok(settled) => settled,
        Err(doubt) => return Ok(Sheet { doubt: Some(doubt), ..sheet }),
    };
    let (reader, by_week) =
        (Rows { grid, layout: &layout, convention, times: &times }, sheet.timing.rows == RowsAre::CasesByWeek);
    let has_cases = sheet.timing.rows != RowsAre::Values;
    let mut rows = if has_cases { (layout.first_row..grid.len()).collect() } else { reader.body(&mut sheet.notes)? };
    sheet.timing.form = times.form(match layout.times {
        Times::Down(..) => rows.iter().find_map(|&row| times.time_of_row(row)),
        Times::Across => layout.values.iter().find_map(|column| times.time(layout.title(grid, column.index))),
    });
    sheet.timing.weeks = (times.has_weeks || by_week).then_some(times.weeks);
    // Text that is not headed as a place names one only if the same times come round again.
    let names_places = |&&column: &&usize| {
        heading::is_place(layout.title(grid, column))
            || (!has_cases && reader.varies(&rows, column) && reader.repeats_times(&rows))
    };
    let place = layout.labels.iter().find(names_places).copied();
    if let Some(column) = place {
        rows = of_place(grid, &rows, column, reading.place.as_deref(), &mut sheet)?;
    }
    sheet.series = match () {
        _ if sheet.needs_place() => return Ok(sheet),
        _ if has_cases => {
            vec![line_list::count(grid, &times, &rows, by_week.then_some(times.weeks), &mut sheet.notes)?]
        }
        _ => reader.series(&rows, place)?,
    };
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
    let may_be_shares =
        |series: &&Series| series.unit == 0.01 && series.points.iter().all(|point| point.value <= Some(1.0));
    let formatted = sheet.series.iter().find(may_be_shares).filter(|_| grid.separator == Separator::None);
    sheet.notes.extend(formatted.map(|series| TableNote::PercentFormat(series.label.clone())));
    Ok(sheet)
}

/// Lists the places in the sheet, each in its first spelling, and gives the rows of the one that is `wanted`.
fn of_place(
    grid: &Grid,
    rows: &[usize],
    column: usize,
    wanted: Option<&str>,
    sheet: &mut Sheet,
) -> Result<Vec<usize>, TableError> {
    let (mut known, mut places, mut name) = (HashMap::new(), Vec::new(), "");
    for &row in rows {
        // A spreadsheet with merged cells names a place only on its first row.
        if !grid.cell(row, column).is_empty() || sheet.timing.rows != RowsAre::Values {
            name = grid.cell(row, column);
        }
        let place = *known.entry(name.to_lowercase()).or_insert(sheet.places.len());
        if place == MOST_PLACES {
            return Err(TableError::TooManyPlaces);
        } else if place == sheet.places.len() {
            sheet.places.push(name.into());
        }
        places.push(place);
    }
    sheet.place = match (wanted, &sheet.places[..]) {
        (Some(wanted), places) => Some(find(wanted, places, false)?.clone()),
        (None, [only]) => Some(only.clone()),
        (None, _) => None,
    };
    let is_kept = |place: usize| sheet.place.as_ref().is_none_or(|own| *own == sheet.places[place]);
    Ok(rows.iter().zip(places).filter(|(_, place)| is_kept(*place)).map(|(row, _)| *row).collect())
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
