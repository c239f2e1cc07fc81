//! `rnought series`, and the options with which any table is read.

use std::path::Path;

use rnought_api::error::{CommandError, TableError, TableNote};
use rnought_api::protocol::{Doubt, Reading, Sheet, TimeForm};
use rnought_api::scenario::{Datum, RowsAre, Series, TimeUnit, WeekSystem};
use rnought_formats::read_table;
use rnought_words::{Words, data as data_words, notes};
use unicode_normalization::UnicodeNormalization;

use crate::failure::{Failure, Outcome};
use crate::input::{Contents, one_of, read};
use crate::output;

#[derive(Clone, clap::Args)]
pub struct TableOptions {
    /// The country or other place to read, where the table has several
    #[arg(long, value_name = "NAME")]
    pub place: Option<String>,
    /// The column to read, by its heading or a part of it that no other has
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The decimal mark, where the table does not show which it is
    #[arg(long, value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// Which comes first in a date, where the table does not show it
    #[arg(long, value_parser = ["day", "month"])]
    first: Option<String>,
    /// The sheet of a workbook; by default the first that holds a table
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The column of times, by its heading
    #[arg(long, value_name = "NAME")]
    time_column: Option<String>,
    /// What the table's numbered times count, or whether 2020-05 is a month or a week
    #[arg(long, value_name = "UNIT", value_parser = one_of::<TimeUnit>())]
    times: Option<TimeUnit>,
    /// Whether weeks start on Monday (iso) or on Sunday (cdc)
    #[arg(long, value_parser = one_of::<WeekSystem>())]
    weeks: Option<WeekSystem>,
    /// The year of the first date, where dates have none
    #[arg(long, value_name = "YEAR", value_parser = clap::value_parser!(i32).range(1500..2200))]
    first_year: Option<i32>,
    /// Whether the rows hold values, or are cases to count by day or by week
    #[arg(long, value_parser = one_of::<RowsAre>())]
    rows: Option<RowsAre>,
}

impl TableOptions {
    pub fn sheet(&self, bytes: &[u8], place: Option<&String>) -> Outcome<Sheet> {
        let reading = Reading {
            place: place.cloned(),
            decimal_comma: self.decimal.as_ref().map(|mark| mark == "comma"),
            day_first: self.first.as_ref().map(|first| first == "day"),
            sheet: self.sheet.clone(),
            time_column: self.time_column.clone(),
            time_unit: self.times,
            weeks: self.weeks,
            first_year: self.first_year,
            rows: self.rows,
        };
        // macOS writes an accent as a letter and a mark.
        let decomposed = || Reading { place: place.map(|place| place.nfd().collect()), ..reading.clone() };
        let retry = |error| {
            if decomposed() == reading { Err(error) } else { read_table(bytes, &decomposed()).map_err(|_| error) }
        };
        let mut sheet = read_table(bytes, &reading).or_else(retry).map_err(Failure::answer)?;
        // A column may also be one of the groups that rows are for.
        if let Some(group) = self
            .column
            .as_ref()
            .filter(|_| sheet.needs_place())
            .and_then(|wanted| sheet.places.iter().find(|place| place.eq_ignore_ascii_case(wanted)))
        {
            return Self { column: None, ..self.clone() }.sheet(bytes, Some(group));
        }
        match &sheet.doubt {
            Some(Doubt::NoYear(cell)) => return Err(CommandError::NoYear(cell.clone()).into()),
            Some(Doubt::DecimalMark(cell)) => return Err(CommandError::DecimalMark(cell.clone()).into()),
            Some(Doubt::DayOrder(cell)) => return Err(CommandError::DayOrder(cell.clone()).into()),
            None => sheet
                .notes
                .iter()
                .filter(|note| !matches!(note, TableNote::Layout { .. }))
                .for_each(|note| output::note(note.words())),
        }
        if let (Some(name), 2..) = (&sheet.sheet, sheet.sheets.len()) {
            output::note(notes::sheet_read(name, &sheet.sheets));
        }
        if !matches!(sheet.timing.form, TimeForm::Years | TimeForm::Numbers(None)) || sheet.timing.headings.len() > 2 {
            output::note(data_words::timing(&sheet.timing));
        }
        if let Some(wanted) = self.column.as_ref().filter(|_| !sheet.series.is_empty()) {
            let (known, is_exact) = (labels(&sheet.series), sheet.series.iter().any(|series| series.label == *wanted));
            sheet.series.retain(|series| {
                if is_exact {
                    series.label == *wanted
                } else {
                    series.label.to_lowercase().contains(&wanted.to_lowercase())
                }
            });
            if sheet.series.is_empty() {
                return Err(CommandError::NoSuchColumn { wanted: wanted.clone(), known }.into());
            }
        }
        Ok(sheet)
    }
}

pub fn labels(series: &[Series]) -> Vec<String> {
    series.iter().map(|series| series.label.clone()).collect()
}

pub fn of_one_place(sheet: Sheet) -> Outcome<Vec<Series>> {
    if sheet.needs_place() {
        return Err(CommandError::SeveralPlaces(sheet.places).into());
    }
    Ok(sheet.series)
}

pub fn only(mut series: Vec<Series>) -> Outcome<Series> {
    if series.len() > 1 {
        return Err(CommandError::SeveralSeries(labels(&series)).into());
    }
    series.pop().ok_or(Failure::answer(TableError::NoValues))
}

pub fn series(file: &Path, options: &TableOptions) -> Outcome {
    let points = only(of_one_place(options.sheet(&read(file, Contents::Table)?, options.place.as_ref())?)?)?.points;
    let column = |read: fn(&Datum) -> Option<f64>| {
        points.iter().map(|point| read(point).unwrap_or(f64::NAN)).collect::<Vec<f64>>()
    };
    let mut columns = vec![("t", column(|point| Some(point.time))), ("value", column(|point| point.value))];
    if points.iter().any(Datum::has_bound) {
        columns.extend([("lower", column(|point| point.lower)), ("upper", column(|point| point.upper))]);
    }
    output::csv(columns.iter().map(|(name, values)| (*name, values.as_slice())).collect())
}
