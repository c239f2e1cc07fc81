//! `rnought series` and `rnought fit`.

use std::path::Path;

use rnought_solver::internal::name::same;
use rnought_solver::internal::protocol::{
    Appraise, DERIVED_SERIES, Describe, Description, Doubt, EFFECTIVE_R, Estimate, Evidence, FIT_STARTS, FitFrom, Loss,
    Reading, Sheet,
};
use rnought_solver::internal::scenario::{Clock, Datum, Series};
use rnought_solver::internal::{limits, read_table};
use serde_json::{Value, json};
use unicode_normalization::UnicodeNormalization;

use crate::Outcome;
use crate::input::{Loaded, number, read};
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

fn some_of<'n>(names: impl Iterator<Item = &'n String>) -> String {
    let names: Vec<String> = names.take(13).map(|name| format!("“{name}”")).collect();
    names[..names.len().min(12)].join(", ") + if names.len() > 12 { " and more" } else { "" }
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
        let mut sheet = read_table(bytes, &reading).or_else(retry)?;
        match &sheet.doubt {
            Some(Doubt::DecimalMark(cell)) => {
                return Err(
                    format!("“{cell}” can be read in two ways. Give --decimal point or --decimal comma.").into()
                );
            }
            Some(Doubt::DayOrder(cell)) => {
                return Err(format!("“{cell}” can be read in two ways. Give --first day or --first month.").into());
            }
            None => sheet.notes.iter().skip(1).for_each(|note| eprintln!("note: {note}")),
        }
        if let Some(wanted) = self.column.as_ref().filter(|_| !sheet.series.is_empty()) {
            let (known, is_exact) = (
                some_of(sheet.series.iter().map(|series| &series.label)),
                sheet.series.iter().any(|series| series.label == *wanted),
            );
            sheet.series.retain(|series| {
                if is_exact {
                    series.label == *wanted
                } else {
                    series.label.to_lowercase().contains(&wanted.to_lowercase())
                }
            });
            if sheet.series.is_empty() {
                return Err(format!("The table has no column “{wanted}”. It has {known}.").into());
            }
        }
        Ok(sheet)
    }
}

fn of_one_place(sheet: Sheet) -> Outcome<Vec<Series>> {
    if sheet.place.is_none() && !sheet.places.is_empty() {
        return Err(
            format!("The table has several places. Pick one with --place: {}.", some_of(sheet.places.iter())).into()
        );
    }
    Ok(sheet.series)
}

fn only(mut series: Vec<Series>) -> Outcome<Series> {
    if series.len() > 1 {
        return Err(format!(
            "The table has several series. Pick one with --column: {}.",
            some_of(series.iter().map(|series| &series.label))
        )
        .into());
    }
    Ok(series.pop().ok_or("The table has no values here: every cell is empty or marked as missing.")?)
}

pub fn series(file: &Path, options: &TableOptions) -> Outcome {
    let points =
        only(of_one_place(options.sheet(&read(file, limits::DATA_BYTES, "20 MB")?, options.place.as_ref())?)?)?.points;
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
    let names =
        || model.series().map(|series| series.name.as_str()).chain(DERIVED_SERIES).filter(|name| *name != EFFECTIVE_R);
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
    let bytes = read(file, limits::DATA_BYTES, "20 MB")?;
    let sheet = options.table.sheet(&bytes, options.table.place.as_ref())?;
    if let Some(name) = &options.target {
        return Ok(vec![Series {
            target: target(model, name).ok_or(format!("The model has no class or output `{name}`."))?,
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
    let unused = some_of(unused.iter().map(|series| &series.label));
    match (used.is_empty(), unused.is_empty()) {
        (true, _) => return Err(format!("No column is named after a class or an output: the table has {unused}. Say what a series measures with --as.").into()),
        (_, false) => eprintln!("note: Not named after a class or an output, and so left out: {unused}."),
        _ => {}
    }
    Ok(used)
}

pub fn fit(loaded: &Loaded, file: &Path, options: &FitOptions) -> Outcome<Value> {
    let model = loaded.ask(Describe)?;
    let mut data = matched(&model, file, options)?;
    if options.unit.is_some_and(|unit| unit <= 0.0) || data.iter().any(|series| series.points.len() > limits::POINTS) {
        return Err("The unit must be above zero, and a series can have up to the limit of 100,000 points.".into());
    }
    data.iter_mut().for_each(|series| series.unit = options.unit.unwrap_or(series.unit));
    let evidence = Evidence {
        clock: Clock::new(&model, &data, options.year),
        data: data.into(),
        loss: Loss::named(Some(&options.loss)),
    };
    let free: Vec<String> = options.free.iter().map(|name| name.trim().to_owned()).collect();
    let attempts: Vec<_> = (0..FIT_STARTS)
        .map(|start| loaded.ask(FitFrom { evidence: evidence.clone(), free: free.clone(), start }))
        .collect();
    let fit = loaded.ask(Appraise { evidence: evidence.clone(), free, attempts })?;
    for group in &fit.confounded {
        match &group[..] {
            [only] => eprintln!("note: The data say nothing about {only}."),
            _ => eprintln!("note: The data cannot tell {} apart.", group.join(", ")),
        }
    }
    let on_bound: Vec<&String> =
        fit.estimates.iter().filter(|estimate| estimate.on_bound).map(|estimate| &estimate.name).collect();
    on_bound.iter().for_each(|name| eprintln!("note: {name} sits on a bound of its range."));
    if fit.misfit.left_out > 0 {
        eprintln!(
            "note: {} points were left out: they lie before the model starts or, on logs, are not above zero.",
            fit.misfit.left_out
        );
    }
    let by_name =
        |read: fn(&Estimate) -> Value| object(fit.estimates.iter().map(|estimate| (&estimate.name, read(estimate))));
    let residuals = fit.misfit.residuals.iter().map(|points| json!({ "t": points.iter().map(|point| point.0).collect::<Vec<_>>(), "residual": points.iter().map(|point| point.1).collect::<Vec<_>>() }));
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
