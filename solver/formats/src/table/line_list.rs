//! A table with a row for each case, counted by day or by week.

use std::collections::{HashMap, HashSet};

use rnought_api::calendar;
use rnought_api::error::{TableError, TableNote};
use rnought_api::scenario::{Datum, Series, WeekSystem};

use super::grid::Grid;
use super::heading::mentions;
use super::layout::{Layout, Times};
use super::times::TimeReader;

const MOST_YEARS: f64 = 100.0;
/// Headings that speak of one person, and of many.
const PERSONAL: [&str; 12] = [
    "age",
    "sex",
    "gender",
    "outcome",
    "onset",
    "weight",
    "height",
    "temperature",
    "patient",
    "name",
    "occupation",
    "ct",
];
#[rustfmt::skip]
const COUNTS: [&str; 14] = [
    "cases", "count", "counts", "n", "deaths", "total", "value", "new", "incidence", "prevalence", "infections", "infected", "rate", "freq",
];

pub fn is_line_list(grid: &Grid, layout: &Layout) -> bool {
    let (Times::Down(time, _), Some(header), true) = (&layout.times, layout.header, layout.has_dates) else {
        return false;
    };
    let any_heading = |words: &[&str]| grid.row(header).any(|heading| mentions(heading, words));
    let mut seen = HashSet::new();
    let repeats = !(layout.first_row..grid.len()).all(|row| seen.insert(grid.cell(row, *time)));
    let has_id = any_heading(&["id", "case", "patient"]);
    let is_all_personal = layout.values.iter().all(|column| {
        mentions(layout.title(grid, column.index), &PERSONAL) || mentions(layout.title(grid, column.index), &["case"])
    });
    let is_personal = (is_all_personal && (repeats || has_id)) || (repeats && has_id && any_heading(&PERSONAL));
    !any_heading(&COUNTS) && (layout.values.is_empty() || is_personal)
}

/// With `weeks`, by week. A day with no row has no case.
pub fn count(
    grid: &Grid,
    times: &TimeReader,
    rows: &[usize],
    weeks: Option<WeekSystem>,
    notes: &mut Vec<TableNote>,
) -> Result<Series, TableError> {
    let (mut counts, mut undated) = (HashMap::<i64, f64>::new(), Vec::new());
    let (mut first, mut last) = (f64::INFINITY, f64::NEG_INFINITY);
    for &row in rows {
        match times.time_of_row(row).filter(|(_, is_date)| *is_date).and_then(|(time, _)| calendar::floor(time, weeks))
        {
            Some(time) => {
                (first, last) = (first.min(time), last.max(time));
                *counts.entry(calendar::day_number(time) as i64).or_default() += 1.0;
            }
            None => undated.push(grid.line(row)),
        }
    }
    if counts.is_empty() || last - first > MOST_YEARS {
        return Err(if counts.is_empty() { TableError::CasesNeedDates } else { TableError::TooManyDays });
    }
    notes.extend(undated.first().map(|&line| TableNote::Undated { count: undated.len(), line }));
    let [from, to] = [first, last].map(|time| calendar::day_number(time) as i64);
    let point = |day: i64| Datum {
        time: calendar::days_later(first, (day - from) as f64),
        value: Some(counts.get(&day).copied().unwrap_or(0.0)),
        ..Datum::default()
    };
    let points = (from..=to).step_by(if weeks.is_some() { 7 } else { 1 }).map(point).collect();
    Ok(Series { label: "New cases".into(), unit: 1.0, calendar: true, points, ..Series::default() })
}
