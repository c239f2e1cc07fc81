//! Finds the heading, the times, the values and the labels in a grid.

use std::collections::HashSet;

use rnought_api::error::TableError;
use rnought_api::limits;

use super::cell;
use super::cell::is_data;
use super::date::{self, YEARS};
use super::grid::Grid;
use super::heading::{self, Period, Role};

/// The table must start within so many rows.
const MOST_TITLE_ROWS: usize = 500;
/// So many rows, spread over the table, tell what each column holds.
const SAMPLE_ROWS: usize = 2000;

pub struct Layout {
    /// Whether the column of times has dates that are written as such.
    pub has_dates: bool,
    pub header: Option<usize>,
    pub first_row: usize,
    pub times: Times,
    pub values: Vec<Column>,
    /// Columns of text, the likeliest to name a place first.
    pub labels: Vec<usize>,
}

pub enum Times {
    /// In the headings.
    Across,
    /// In a column, with those that hold a part of the year.
    Down(usize, Vec<(usize, Period)>),
}

pub struct Column {
    pub index: usize,
    pub role: Role,
    /// The column of the value that it is, or bounds.
    pub owner: usize,
}

/// What the cells of a column are.
#[derive(Clone, Default)]
struct Census {
    numbers: usize,
    dates: usize,
    years: usize,
    texts: usize,
}

impl Layout {
    pub fn find(grid: &Grid, time_column: Option<&str>) -> Result<Self, TableError> {
        let has_data = |row: usize| {
            grid.row(row).filter(|text| is_data(text) || heading::time_in(text).is_some()).nth(1).is_some()
        };
        let starts = |&row: &usize| {
            has_data(row) && (row + 1 == grid.len() || grid.row(row + 1).any(is_data) || runs_across(grid, row))
        };
        // A lone row such as `Period, 1990, 2020`, just above headings that name the time, belongs to the title.
        let is_title = |row: usize| {
            (row + 1..grid.len().min(row + 6))
                .take_while(|&next| !has_data(next))
                .any(|next| grid.row(next).any(|text| heading::period(text).is_some()))
        };
        let first = (0..grid.len().min(MOST_TITLE_ROWS)).filter(starts).find(|&row| !is_title(row));
        // A list of cases may have nothing but text beside its dates.
        let dated = (1..grid.len().min(MOST_TITLE_ROWS)).find(|&row| {
            grid.has_date(row) && grid.row(row - 1).any(|text| heading::period(text) == Some(Period::Date))
        });
        let first =
            first
                .into_iter()
                .chain(dated.filter(|&row| {
                    !has_data(row) && first.is_none_or(|first| (row..first).all(|row| grid.has_date(row)))
                }))
                .min();
        let first = first.ok_or(TableError::NotFound)?;
        let is_heading = |row: &usize| {
            (grid.width(*row) > 1 || grid.width(first) == 1)
                && grid.row(*row).filter(|text| !cell::is_missing(text)).all(|text| !is_data(text))
                && !grid.row(*row).all(cell::is_missing)
        };
        let names_time = |row: &usize| grid.row(*row).any(|text| heading::period(text).is_some());
        let above = || (0..first).rev().filter(is_heading);
        let named = above().take(3).find(names_time).filter(|&row| {
            let periods: Vec<&str> = grid.row(row).filter(|text| heading::period(text).is_some()).collect();
            periods.len() < 4 || periods[1] != periods[2]
        });
        if named.is_none() && time_column.is_none() && runs_across(grid, first) {
            return Self::across(grid, first);
        }
        // Headings such as `Week, 2019, 2020` are numbers themselves.
        let is_own_heading = named.is_none() && heading::period(grid.cell(first, 0)).is_some();
        Self::down(
            grid,
            if is_own_heading { Some(first) } else { named.or_else(|| above().next()) },
            first,
            time_column,
        )
    }

    fn across(grid: &Grid, header: usize) -> Result<Self, TableError> {
        let is_plain = heading::period(grid.cell(header, 0)).is_some();
        let (mut values, mut labels, mut owner) = (Vec::new(), Vec::new(), 0);
        for (index, text) in grid.row(header).enumerate() {
            match heading::time_in(text).or((is_plain && is_data(text)).then_some((text, ""))) {
                Some((_, rest)) if heading::is_label(rest) => {}
                Some((_, rest)) => {
                    let role = heading::role(rest).0;
                    owner = if role == Role::Value { index } else { owner };
                    values.push(Column { index, role, owner });
                }
                None if index < limits::COLUMNS
                    && !heading::is_label(text)
                    && (values.is_empty() || !cell::is_data(grid.cell(header + 1, index))) =>
                {
                    labels.push(index)
                }
                None => {}
            }
        }
        labels.sort_by_key(|&column| heading::place_rank(grid.cell(header, column)));
        Ok(Self { header: Some(header), first_row: header + 1, times: Times::Across, values, labels, has_dates: false })
    }

    fn down(grid: &Grid, header: Option<usize>, first: usize, time_column: Option<&str>) -> Result<Self, TableError> {
        let (width, first_row) =
            (header.map_or(0, |row| grid.width(row)).max(grid.width(first)), header.map_or(first, |row| row + 1));
        let width =
            (first_row..grid.len()).map(|row| grid.width(row)).filter(|_| header.is_none()).fold(width, usize::max);
        if width > limits::COLUMNS {
            return Err(TableError::TooManyColumns);
        }
        let title = |column: usize| header.map_or("", |row| grid.cell(row, column));
        if let Some(row) = header
            .filter(|&row| grid.width(first) > grid.width(row) && grid.row(first).skip(grid.width(row)).any(is_data))
        {
            return Err(grid.too_many_cells(first, row));
        }
        let mut census = vec![Census::default(); width];
        // An odd stride, so that rows which alternate are all sampled.
        let stride = grid.len() / SAMPLE_ROWS / 2 * 2 + 1;
        let body = (first_row..grid.len()).filter(|&row| grid.width(row) > 1 || width == 1).step_by(stride);
        for row in body.filter(|&row| grid.row(row).any(is_data)) {
            for (column, text) in census.iter_mut().zip(grid.row(row)).filter(|(_, text)| !cell::is_missing(text)) {
                column.years += usize::from(
                    cell::number(text).is_some_and(|number| YEARS.contains(&number.value(false)))
                        && heading::time_in(text).is_some(),
                );
                match (date::read(text).is_some(), cell::read(text).is_some()) {
                    (true, is_number) if !is_number || cell::number(text).is_none() => column.dates += 1,
                    (_, true) => column.numbers += 1,
                    _ if date::count(text).is_some() => column.numbers += 1,
                    _ => column.texts += 1,
                }
            }
        }
        let is_filled = |column: &usize| census[*column].numbers + census[*column].dates > census[*column].texts;
        let mut periods: Vec<(usize, Period)> =
            (0..width).filter_map(|column| Some((column, heading::period(title(column))?))).collect();
        periods.retain(|(column, period)| {
            is_filled(column) || matches!(period, Period::Month | Period::Quarter | Period::Week)
        });
        // Of a case's dates, that of its onset is nearest to its infection.
        periods.sort_by_key(|&(column, period)| {
            (
                census[column].dates == 0,
                period,
                !heading::mentions(title(column), &["onset"]),
                heading::ends_period(title(column)),
            )
        });
        let is_calendar = |column: &usize| {
            census[*column].dates > census[*column].numbers
                || (census[*column].years > 0 && census[*column].years == census[*column].numbers)
        };
        let rises = |column: usize| {
            (first..grid.len())
                .filter_map(|row| cell::number(grid.cell(row, column)))
                .map(|number| number.value(false))
                .is_sorted_by(|a, b| a < b)
        };
        let candidates = || (0..width).filter(|column| is_filled(column) && !heading::is_label(title(*column)));
        let chosen = time_column.map(|wanted| {
            let known = headings(grid, header, width);
            let place = known.iter().position(|heading| heading.to_lowercase() == wanted.trim().to_lowercase());
            place.ok_or(TableError::NoSuchHeading { wanted: wanted.into(), known })
        });
        let time = (chosen.transpose()?)
            .or_else(|| periods.iter().map(|period| period.0).find(is_filled))
            .or_else(|| candidates().next().filter(|&column| header.is_none() && rises(column)))
            .or_else(|| candidates().find(is_calendar))
            .or_else(|| candidates().next());
        let time = time.ok_or(TableError::NoTimes)?;
        let is_year = heading::period(title(time)) == Some(Period::Year)
            && (census[time].dates == 0 || date::is_split_year(grid.cell(first, time)));
        let parts: Vec<_> = periods.iter().copied().filter(|(_, period)| is_year && *period > Period::Year).collect();
        let repeats = || {
            let mut seen = HashSet::new();
            let columns = || parts.iter().map(|part| part.0).chain([time]);
            !(first..grid.len())
                .all(|row| seen.insert(columns().map(|column| grid.cell(row, column)).collect::<Vec<_>>()))
        };
        // Where times come round again, a column of ages or of districts' numbers tells the rows apart.
        let mut groups: Vec<usize> = (0..width)
            .filter(|&column| column != time && is_filled(&column) && heading::is_group(title(column)))
            .collect();
        if !groups.is_empty() && !repeats() {
            groups.clear();
        }
        // A first column with no heading, before the times, numbers the rows.
        let others = (0..width).filter(|&column| {
            column != time
                && periods.iter().all(|period| period.0 != column)
                && !heading::is_label(title(column))
                && !groups.contains(&column)
        });
        let others = others
            .filter(|&column| !(header.is_some() && title(column).is_empty() && column < time && is_filled(&column)));
        let (numeric, mut labels): (Vec<usize>, Vec<usize>) = others
            .filter(|&column| census[column].dates <= census[column].numbers)
            .partition(|&column| census[column].numbers >= census[column].texts);
        labels.extend(&groups);
        labels.sort_by_key(|&column| heading::place_rank(title(column)));
        let numeric: Vec<usize> =
            numeric.into_iter().filter(|&column| census[column].numbers > 0 || !title(column).is_empty()).collect();
        let values = with_bounds(
            grid,
            first_row,
            &numeric,
            &numeric.iter().map(|&column| heading::role(title(column))).collect::<Vec<_>>(),
        );
        Ok(Self {
            header,
            first_row,
            times: Times::Down(time, parts),
            values,
            labels,
            has_dates: census[time].dates > census[time].numbers,
        })
    }

    pub fn title<'g>(&self, grid: &'g Grid, column: usize) -> &'g str {
        self.header.map_or("", |row| grid.cell(row, column))
    }

    pub fn headings(&self, grid: &Grid) -> Vec<String> {
        let width = self
            .header
            .into_iter()
            .chain([self.first_row])
            .filter(|&row| row < grid.len())
            .map(|row| grid.width(row))
            .max();
        headings(grid, self.header, width.unwrap_or(0))
    }
}

/// A column with none goes by its number.
fn headings(grid: &Grid, header: Option<usize>, width: usize) -> Vec<String> {
    let heading = |column: usize| match header.map_or("", |row| grid.cell(row, column)) {
        "" => format!("column {}", column + 1),
        text => text[..text.floor_char_boundary(120)].into(),
    };
    (0..width).map(heading).collect()
}

/// Whether a row is headings that are times, in order.
fn runs_across(grid: &Grid, row: usize) -> bool {
    let (corner, is_last) = (grid.cell(row, 0), row + 1 == grid.len());
    let below = || grid.cell(row + 1, 0);
    if is_last || heading::period(corner).is_some() {
        return !is_last && !is_data(below());
    }
    let cells = || grid.row(row).skip_while(|text| heading::time_in(text).is_none());
    let times: Vec<&str> = cells().filter_map(heading::time_in).map(|(time, _)| time).collect();
    let years: Vec<f64> = times.iter().filter_map(|time| time.parse().ok()).collect();
    let in_order = grid.row(row).any(heading::is_place) || years.is_sorted() || years.is_sorted_by(|a, b| a >= b);
    // In a table with no headings, a year with a value like one is followed by another year.
    let first = grid.width(row) - cells().count();
    let is_body = times.len() < 4
        && heading::time_in(grid.cell(row + 1, first)).is_some()
        && grid.row(row).take(first).eq(grid.row(row + 1).take(first));
    times.len() > 1 && in_order && !is_body && cells().all(|text| heading::time_in(text).is_some() || !is_data(text))
}

/// A column is a bound only if its heading says so, and it keeps to its side of a value: `High risk` need not.
fn with_bounds(grid: &Grid, first_row: usize, columns: &[usize], roles: &[(Role, String)]) -> Vec<Column> {
    let column = |place: usize| {
        let (index, (role, stem)) = (columns[place], &roles[place]);
        let values = || (0..columns.len()).filter(|&other| roles[other].0 == Role::Value);
        let owner = values().find(|&other| roles[other].1 == *stem).or_else(|| {
            values()
                .rfind(|&other| other < place)
                .or(values().next())
                .filter(|_| stem.is_empty() || stem.contains("value"))
        });
        let keeps_side = |&owner: &usize| {
            let pair =
                |row: usize| cell::number(grid.cell(row, index)).zip(cell::number(grid.cell(row, columns[owner])));
            let pairs: Vec<_> = (first_row..grid.len()).take(200).filter_map(pair).collect();
            let wrong = |comma| {
                pairs
                    .iter()
                    .filter(|(bound, value)| {
                        bound.value(comma) != value.value(comma)
                            && (bound.value(comma) < value.value(comma)) != (*role == Role::Lower)
                    })
                    .count()
            };
            10 * wrong(false).min(wrong(true)) <= pairs.len()
        };
        match owner.filter(|_| *role != Role::Value).filter(keeps_side) {
            Some(owner) => Column { index, role: *role, owner: columns[owner] },
            None => Column { index, role: Role::Value, owner: index },
        }
    };
    (0..columns.len()).map(column).collect()
}
