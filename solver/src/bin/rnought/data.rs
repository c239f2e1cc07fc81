//! `rnought series` and `rnought fit`.

use std::path::Path;

use rnought_api::description::Description;
use rnought_api::error::{CommandError, TableError, TableNote};
use rnought_api::name::same;
use rnought_api::protocol::{Appraise, Describe, Doubt, Estimate, Evidence, FIT_STARTS, FitFrom, Reading, Sheet};
use rnought_api::scenario::{Clock, Datum, Loss, Named, Series};
use rnought_api::{SeriesId, limits};
use rnought_formats::read_table;
use rnought_words::{Words, notes};
use serde_json::{Value, json};
use unicode_normalization::UnicodeNormalization;

use crate::Failure;
use crate::failure::Outcome;
use crate::input::{Contents, Loaded, number, read};
use crate::output::{self, object};

#[derive(clap::Args)]
pub struct TableOptions {
    /// The country or other place to read, where the table has several
    #[arg(long, value_name = "NAME")]
    place: Option<String>,
    /// The column to read, by its heading or a part of it that no other has
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The decimal mark, where the table does not show which it is
    #[arg(long, value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// Which comes first in a date, where the table does not show it
    #[arg(long, value_parser = ["day", "month"])]
    first: Option<String>,
}

#[derive(clap::Args)]
pub struct FitOptions {
    /// The parameters and starting values to fit
    #[arg(long, value_name = "A,B", value_delimiter = ',', required = true)]
    free: Vec<String>,
    /// What is squared: the differences, those over each point's spread, or the differences of logarithms
    #[arg(long, value_parser = ["plain", "weighted", "log"], default_value = "plain")]
    loss: String,
    /// What a single series measures: a class, an output, all-infected, share-infected or new-infections
    #[arg(long = "as", value_name = "NAME")]
    target: Option<String>,
    /// What 1 in the data is in the model: 0.01 for percent, 1000 for thousands
    #[arg(long, value_name = "N", value_parser = number)]
    unit: Option<f64>,
    /// The calendar year at which the model starts; by default the data's first
    #[arg(long, value_parser = number)]
    year: Option<f64>,
    #[command(flatten)]
    table: TableOptions,
}

impl TableOptions {
    fn sheet(&self, bytes: &[u8], place: Option<&String>) -> Outcome<Sheet> {
        let reading = Reading {
            place: place.cloned(),
            decimal_comma: self.decimal.as_ref().map(|mark| mark == "comma"),
            day_first: self.first.as_ref().map(|first| first == "day"),
        };
        // macOS writes an accent as a letter and a mark.
        let decomposed = || Reading { place: place.map(|place| place.nfd().collect()), ..reading.clone() };
        let retry = |error| {
            if decomposed() == reading { Err(error) } else { read_table(bytes, &decomposed()).map_err(|_| error) }
        };
        let mut sheet = read_table(bytes, &reading).or_else(retry).map_err(Failure::answer)?;
        match &sheet.doubt {
            Some(Doubt::DecimalMark(cell)) => return Err(CommandError::DecimalMark(cell.clone()).into()),
            Some(Doubt::DayOrder(cell)) => return Err(CommandError::DayOrder(cell.clone()).into()),
            None => sheet
                .notes
                .iter()
                .filter(|note| !matches!(note, TableNote::Layout { .. }))
                .for_each(|note| output::note(note.words())),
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

fn labels(series: &[Series]) -> Vec<String> {
    series.iter().map(|series| series.label.clone()).collect()
}

fn of_one_place(sheet: Sheet) -> Outcome<Vec<Series>> {
    if sheet.place.is_none() && !sheet.places.is_empty() {
        return Err(CommandError::SeveralPlaces(sheet.places).into());
    }
    Ok(sheet.series)
}

fn only(mut series: Vec<Series>) -> Outcome<Series> {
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

/// The series of the model's that a heading names.
fn target(model: &Description, heading: &str) -> Option<String> {
    let names = || model.series().map(|series| series.name.as_str()).chain(SeriesId::DERIVED.map(|(name, _)| name));
    let bare = heading.split(['(', '[']).next().unwrap_or(heading).trim();
    names()
        .find(|name| same(name, bare))
        .or_else(|| {
            names().find(|name| {
                name.len() > 2 && name.replace('_', "-").eq_ignore_ascii_case(&bare.replace([' ', '_'], "-"))
            })
        })
        .map(String::from)
}

fn matched(model: &Description, file: &Path, options: &FitOptions) -> Outcome<Vec<Series>> {
    let bytes = read(file, Contents::Table)?;
    let sheet = options.table.sheet(&bytes, options.table.place.as_ref())?;
    if let Some(name) = &options.target {
        return Ok(vec![Series {
            target: target(model, name).ok_or(CommandError::UnknownSeries(name.clone()))?,
            ..only(of_one_place(sheet)?)?
        }]);
    }
    // A table may name its series in a column, or down its side.
    let named_rows: Vec<&String> =
        sheet.places.iter().filter(|place| sheet.place.is_none() && target(model, place).is_some()).collect();
    let of_row = |place: &&String| {
        Ok(Series { label: place.to_string(), ..only(options.table.sheet(&bytes, Some(place))?.series)? })
    };
    let all = if named_rows.is_empty() {
        of_one_place(sheet)?
    } else {
        named_rows.iter().map(of_row).collect::<Outcome<_>>()?
    };
    let (used, unused): (Vec<Series>, Vec<Series>) = all
        .into_iter()
        .map(|series| Series { target: target(model, &series.label).unwrap_or_default(), ..series })
        .partition(|series| !series.target.is_empty());
    if used.is_empty() {
        return Err(CommandError::NoColumnMatches(labels(&unused)).into());
    }
    if !unused.is_empty() {
        output::note(notes::unmatched_columns(&labels(&unused)));
    }
    Ok(used)
}

pub fn fit(loaded: &Loaded, file: &Path, options: &FitOptions) -> Outcome<Value> {
    let model = loaded.ask(Describe)?;
    let mut data = matched(&model, file, options)?;
    if options.unit.is_some_and(|unit| unit <= 0.0) || data.iter().any(|series| series.points.len() > limits::POINTS) {
        return Err(CommandError::BadUnitOrLength.into());
    }
    data.iter_mut().for_each(|series| series.unit = options.unit.unwrap_or(series.unit));
    let evidence = Evidence {
        clock: Clock::new(&model, &data, options.year),
        data: data.into(),
        loss: Loss::named(&options.loss).unwrap_or_default(),
    };
    let free: Vec<String> = options.free.iter().map(|name| name.trim().to_owned()).collect();
    let attempts: Vec<_> = (0..FIT_STARTS)
        .map(|start| loaded.ask(FitFrom { evidence: evidence.clone(), free: free.clone(), start }))
        .collect();
    let fit = loaded.ask(Appraise { evidence: evidence.clone(), free, attempts })?;
    notes::of_fit(&fit).into_iter().for_each(output::note);
    let on_bound: Vec<&String> =
        fit.estimates.iter().filter(|estimate| estimate.on_bound).map(|estimate| &estimate.name).collect();

    let by_name =
        |read: fn(&Estimate) -> Value| object(fit.estimates.iter().map(|estimate| (&estimate.name, read(estimate))));
    let residuals = fit.misfit.residuals.iter().map(|points| {
        let (times, residuals): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
        json!({ "t": times, "residual": residuals })
    });
    Ok(json!({
        "parameters": by_name(|estimate| json!(estimate.value)),
        "intervals": by_name(|estimate| json!(estimate.interval)),
        "r0": fit.r0.as_ref().map(|r0| r0.value),
        "r0_interval": fit.r0.as_ref().and_then(|r0| r0.interval),
        "confounded": fit.confounded,
        "on_bound": on_bound,
        "converged": fit.converged,
        "sum_of_squares": fit.misfit.sum_of_squares,
        "residuals": object(evidence.data.iter().map(|series| &series.target).zip(residuals)),
    }))
}
