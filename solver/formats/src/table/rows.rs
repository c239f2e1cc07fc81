//! Turns the rows of a table into series.

use std::collections::{HashMap, HashSet};

use rnought_api::calendar::{self, When};
use rnought_api::error::{TableError, TableNote};
use rnought_api::limits;
use rnought_api::number::rounded;
use rnought_api::scenario::{Datum, Series};

use super::cell::{self, Cell};
use super::convention::Convention;

use super::grid::Grid;
use super::heading::{self, Role};
use super::layout::{Layout, Times};
use super::times::TimeReader;

const SUMMARIES: [&str; 9] = ["total", "sum", "mean", "average", "median", "all", "overall", "grand total", "gesamt"];

pub struct Rows<'r> {
    pub grid: &'r Grid,
    pub layout: &'r Layout,
    pub convention: Convention,
    pub times: &'r TimeReader<'r>,
}

fn excerpt(text: &str) -> &str {
    &text[..text.floor_char_boundary(120)]
}

impl Rows<'_> {
    fn title(&self, column: usize) -> &str {
        self.layout.title(self.grid, column)
    }

    /// The rows that hold data. Notes and totals are left out; a row with values and no time is an error.
    pub fn body(&self, notes: &mut Vec<TableNote>) -> Result<Vec<usize>, TableError> {
        let (grid, mut rows, mut totals) = (self.grid, Vec::new(), Vec::new());
        for row in self.layout.first_row..grid.len() {
            let has_values = || {
                self.layout
                    .values
                    .iter()
                    .take_while(|column| column.index < grid.width(row))
                    .any(|column| cell::is_data(grid.cell(row, column.index)))
            };
            match self.layout.times {
                _ if grid.cell(row, 0).starts_with('#')
                    || self.layout.header.is_some_and(|header| grid.row(header).eq(grid.row(row))) => {}
                Times::Across => rows.extend((grid.width(row) > 1 || has_values()).then_some(row)),
                Times::Down(..) if self.times.time_of_row(row).is_some() => rows.push(row),
                Times::Down(column, _)
                    if !rows.is_empty() && heading::period(grid.cell(row, column)).is_some() && grid.width(row) > 1 =>
                {
                    return Err(TableError::SecondTable { line: grid.line(row) });
                }
                Times::Down(..) if !has_values() => {}
                Times::Down(..)
                    if grid
                        .row(row)
                        .any(|text| SUMMARIES.contains(&text.trim_end_matches(':').to_lowercase().as_str())) =>
                {
                    totals.push(grid.line(row))
                }
                Times::Down(column, _) => {
                    return Err(TableError::NotATime {
                        line: grid.line(row),
                        text: excerpt(grid.cell(row, column)).into(),
                    });
                }
            }
            if let Some(header) = self.layout.header.filter(|&header| {
                rows.last() == Some(&row) && grid.row(row).skip(grid.width(header)).any(cell::is_data)
            }) {
                return Err(grid.too_many_cells(row, header));
            }
        }
        notes.extend(totals.first().map(|&line| TableNote::TotalsLeftOut { line }));
        Ok(rows)
    }

    pub fn varies(&self, rows: &[usize], column: usize) -> bool {
        rows.iter().any(|&row| self.grid.cell(row, column) != self.grid.cell(rows[0], column))
    }

    pub fn repeats_times(&self, rows: &[usize]) -> bool {
        let mut seen = HashSet::new();
        rows.iter().filter_map(|&row| self.times.time_of_row(row)).any(|(time, _)| !seen.insert(time.to_bits()))
    }

    /// The series in the rows of one place. Where its times repeat, the other text tells them apart.
    pub fn series(&self, rows: &[usize], place: Option<usize>) -> Result<Vec<Series>, TableError> {
        let (grid, layout) = (self.grid, self.layout);
        let others = || layout.labels.iter().copied().filter(|&column| Some(column) != place);
        let repeats = others().next().is_some() && self.repeats_times(rows);
        let qualifiers: Vec<usize> = others().filter(|&column| repeats && self.varies(rows, column)).take(4).collect();
        let indicator = others().find(|&column| {
            ["indicator", "indicator name", "series name"].contains(&self.title(column).to_lowercase().as_str())
                && !qualifiers.contains(&column)
        });
        let across: Vec<Option<(f64, bool)>> = layout
            .values
            .iter()
            .map(|column| {
                self.times
                    .time(self.title(column.owner))
                    .or_else(|| self.times.time(heading::time_in(self.title(column.owner))?.0))
            })
            .collect();
        let (mut series, mut places, mut has_dates) = (Vec::<(Series, Vec<u32>)>::new(), HashMap::new(), false);
        let is_across = matches!(layout.times, Times::Across);
        let owners = layout.values.iter().filter(|column| column.role == Role::Value).count();
        let mut bounds: HashMap<usize, Vec<(usize, Role)>> = HashMap::new();
        layout
            .values
            .iter()
            .filter(|column| column.role != Role::Value)
            .for_each(|column| bounds.entry(column.owner).or_default().push((column.index, column.role)));
        for &row in rows {
            let (row_time, qualifier) = (
                self.times.time_of_row(row),
                qualifiers.iter().map(|&column| excerpt(grid.cell(row, column))).collect::<Vec<_>>().join(", "),
            );
            for (column, time) in layout
                .values
                .iter()
                .zip(&across)
                .take_while(|(column, _)| column.index < grid.width(row))
                .filter(|(column, _)| column.role == Role::Value)
            {
                let Some((time, is_date)) = (if is_across { *time } else { row_time }) else { continue };
                let datum =
                    self.datum(row, column.index, bounds.get(&column.index).map_or(&[], Vec::as_slice), time)?;
                if datum.is_gap() {
                    continue;
                }
                let index = *places
                    .entry((qualifier.clone(), if is_across { 0 } else { column.index }))
                    .or_insert(series.len());
                if index == limits::COLUMNS {
                    return Err(TableError::TooManySeries);
                } else if index == series.len() {
                    let described = indicator.map(|column| grid.cell(row, column)).filter(|_| is_across || owners == 1);
                    let label = self.label(row, column.index, described, &qualifier, owners > 1);
                    let is_percent = grid.cell(row, column.index).contains('%')
                        || label.contains('%')
                        || label.to_lowercase().contains("percent");
                    series.push((
                        Series { label, unit: if is_percent { 0.01 } else { 1.0 }, ..Series::default() },
                        Vec::new(),
                    ));
                }
                has_dates |= is_date;
                series[index].0.points.push(datum);
                series[index].1.push(grid.line(row));
            }
        }
        let calendar = has_dates
            || series.iter().flat_map(|(series, _)| &series.points).all(|point| self.times.may_be_year(point.time));
        let time_unit = self.times.unit.filter(|_| !calendar);
        let ordered =
            series.into_iter().map(|(series, lines)| in_order(Series { calendar, time_unit, ..series }, &lines));
        let mut series = ordered.collect::<Result<Vec<_>, _>>()?;
        if matches!(qualifiers[..], [column] if heading::is_place(self.title(column))) && (is_across || owners == 1) {
            series.extend(total(&series));
        }
        Ok(series)
    }

    fn label(&self, row: usize, column: usize, indicator: Option<&str>, qualifier: &str, has_several: bool) -> String {
        let (grid, layout) = (self.grid, self.layout);
        let own = match layout.times {
            Times::Down(..) if self.title(column).is_empty() && has_several => &format!("column {}", column + 1),
            Times::Down(..) => self.title(column),
            // A heading over the years, or else the row's own name.
            Times::Across => {
                let above = layout
                    .header
                    .and_then(|header| header.checked_sub(1))
                    .map(|above| grid.cell(above, column))
                    .filter(|text| !text.is_empty() && !cell::is_data(text));
                above
                    .or(layout
                        .labels
                        .first()
                        .filter(|&&label| !heading::is_place(self.title(label)))
                        .map(|&label| grid.cell(row, label)))
                    .unwrap_or("")
            }
        };
        let parts: Vec<&str> =
            [excerpt(indicator.unwrap_or(own)), qualifier].into_iter().filter(|part| !part.is_empty()).collect();
        if parts.is_empty() { "value".into() } else { parts.join(": ") }
    }

    fn datum(&self, row: usize, column: usize, bounds: &[(usize, Role)], time: f64) -> Result<Datum, TableError> {
        let read = |column: usize| {
            let text = self.grid.cell(row, column);
            cell::read(text)
                .ok_or_else(|| TableError::NotANumber { line: self.grid.line(row), text: excerpt(text).into() })
        };
        let mut own: Cell = read(column)?;
        for &(column, role) in bounds {
            let bound = read(column)?;
            match role {
                Role::Lower => own.lower = own.lower.or(bound.value).or(bound.lower),
                Role::Range => (own.lower, own.upper) = (bound.lower, bound.upper),
                _ => own.upper = own.upper.or(bound.value).or(bound.upper),
            }
        }
        let [value, lower, upper, error] = [own.value, own.lower, own.upper, own.error]
            .map(|number| number.map(|number| number.value(self.convention.decimal_comma)));
        let around = |sign: f64| Some(rounded(value? + sign * error?, 14));
        Ok(Datum {
            time,
            value,
            lower: lower.or_else(|| around(-1.0)),
            upper: upper.or_else(|| around(1.0)),
            ..Datum::default()
        })
    }
}

fn in_order(mut series: Series, lines: &[u32]) -> Result<Series, TableError> {
    let unsorted = (!series.points.is_sorted_by(|a, b| a.time < b.time))
        .then(|| series.points.iter().map(|point| point.time).collect::<Vec<_>>());
    series.points.sort_by(|a, b| a.time.total_cmp(&b.time));
    series.points.dedup();
    let Some([twice, _]) = series.points.array_windows().find(|[a, b]| a.time == b.time) else { return Ok(series) };
    let lines = unsorted
        .iter()
        .flatten()
        .zip(lines)
        .filter(|(time, _)| **time == twice.time)
        .take(2)
        .map(|(_, line)| *line)
        .collect();
    let time = if series.calendar { calendar::when(twice.time) } else { When::Number(twice.time) };
    Err(TableError::TwoValues { label: series.label, time, lines })
}

/// The sum of a place's parts, at the times for which all have a value. Shares and rates have no sum.
fn total(parts: &[Series]) -> Option<Series> {
    let has_no_sum = |part: &Series| {
        part.unit != 1.0 || heading::mentions(&part.label, &["rate", "per", "prevalence", "total", "all"])
    };
    let first = parts.first().filter(|_| parts.len() > 1 && !parts.iter().any(has_no_sum))?;
    let value = |part: &Series, time: f64| {
        part.points[part.points.binary_search_by(|point| point.time.total_cmp(&time)).ok()?]
            .value
            .filter(|value| *value >= 0.0)
    };
    let sum = |&Datum { time, .. }: &Datum| {
        Some(Datum {
            time,
            value: Some(parts.iter().map(|part| value(part, time)).sum::<Option<f64>>()?),
            ..Datum::default()
        })
    };
    let label = first.label.rsplit_once(": ").map_or("Total".into(), |(measure, _)| format!("{measure}: total"));
    Some(Series { label, points: first.points.iter().filter_map(sum).collect(), ..first.clone() })
}
