//! Reads a table's times, once what they all have in common is settled.

use rnought_api::calendar;
use rnought_api::error::TableNote;
use rnought_api::protocol::{Doubt, Reading, TimeForm};
use rnought_api::scenario::{TimeUnit, WeekSystem};

use super::cell;
use super::convention::Convention;
use super::date::{self, YEARS};
use super::grid::Grid;
use super::heading::{self, Period};
use super::layout::{Layout, Times};

/// Under the heading “date”, these are a spreadsheet's dates that have lost their format.
const SERIALS: std::ops::Range<f64> = 10_000.0..80_000.0;
/// So many times, from the top, settle their form.
const SAMPLE: usize = 20_000;

pub struct TimeReader<'r> {
    grid: &'r Grid,
    layout: &'r Layout,
    convention: Convention,
    has_serials: bool,
    /// What plain numbers count.
    pub unit: Option<TimeUnit>,
    /// What the 05 of `2020-05` or `202005` is, where all times are like that.
    part: Option<TimeUnit>,
    pub weeks: WeekSystem,
    pub has_weeks: bool,
    /// For dates such as `10-Mar`.
    first_year: Option<i32>,
    /// Where no year or only a season is given, weeks or months before this one lie in the next year.
    turn: i32,
    /// The last week or month before the turn.
    last_part: i32,
}

impl<'r> TimeReader<'r> {
    pub fn new(
        grid: &'r Grid,
        layout: &'r Layout,
        convention: Convention,
        reading: &Reading,
        notes: &mut Vec<TableNote>,
    ) -> Result<Self, Doubt> {
        let rows = || (layout.first_row..grid.len()).take(SAMPLE);
        let (mut texts, title, parts): (Vec<&str>, _, &[_]) = match &layout.times {
            Times::Down(column, parts) => {
                (rows().map(|row| grid.cell(row, *column)).collect(), layout.title(grid, *column), parts)
            }
            Times::Across => (
                layout.values.iter().map(|column| layout.title(grid, column.index)).collect(),
                layout.title(grid, 0),
                &[],
            ),
        };
        texts.retain(|text| cell::is_data(text));
        let period = heading::period(title);
        let named_in_cells = || {
            TimeUnit::of(texts.first()?.trim_end_matches(|c: char| !c.is_alphabetic())).or_else(|| {
                date::month(texts[0])
                    .map(|_| TimeUnit::Months)
                    .or(texts[0].starts_with(['W', 'w']).then_some(TimeUnit::Weeks))
            })
        };
        let mut own = Self {
            grid,
            layout,
            convention,
            has_serials: period == Some(Period::Date) || heading::ends_period(title),
            unit: reading.time_unit.or_else(named_in_cells).or(heading::time_unit(title)),
            part: None,
            weeks: WeekSystem::Iso,
            has_weeks: false,
            first_year: None,
            turn: 0,
            last_part: 0,
        };
        let pairs: Vec<(i32, i32, bool)> = texts.iter().map_while(|text| date::year_and_part(text)).collect();
        let mut weeks: Vec<(i32, i32)> = Vec::new();
        if pairs.len() == texts.len() && parts.is_empty() && !pairs.is_empty() {
            let is_packed = cell::number(texts[0]).is_some();
            let is_season = texts.iter().all(|text| date::is_split_year(text));
            own.part = match own.unit {
                _ if pairs.iter().all(|pair| pair.2) => Some(TimeUnit::Weeks),
                Some(unit @ (TimeUnit::Weeks | TimeUnit::Months)) => Some(unit),
                _ if is_season || (is_packed && matches!(period, None | Some(Period::Time | Period::Day))) => None,
                _ if pairs.iter().any(|pair| pair.1 > 12) => Some(TimeUnit::Weeks),
                _ => Some(TimeUnit::Months),
            };
            weeks.extend(pairs.iter().filter(|_| own.part == Some(TimeUnit::Weeks)).map(|pair| (pair.0, pair.1)));
        } else if let (Times::Down(column, _), Some(&(_, finest))) =
            (&layout.times, parts.iter().max_by_key(|part| part.1))
        {
            let numbered: Vec<(&str, i32)> =
                rows().filter_map(|row| Some((grid.cell(row, *column), own.part_of(row, finest)??))).collect();
            if texts.iter().all(|text| date::is_split_year(text)) {
                let count = if finest == Period::Week { 52 } else { 12 };
                own.turn = turn(&numbered, count).unwrap_or(count / 2 + 1);
            }
            let year = |season: &str| season.get(..4)?.parse().ok();
            weeks.extend(
                numbered
                    .iter()
                    .filter(|_| finest == Period::Week)
                    .filter_map(|(season, week)| Some((year(season)?, *week))),
            );
        } else if has_days_and_months(&texts) && reading.time_unit.is_none() {
            own.first_year = Some(reading.first_year.ok_or_else(|| Doubt::NoYear(texts[0].into()))?);
            let months: Vec<(&str, i32)> =
                texts.iter().filter_map(|text| Some(("", date::month_and_number(text)?.0))).collect();
            own.turn = turn(&months, 12).unwrap_or(0);
        } else if let Some(unit @ (TimeUnit::Weeks | TimeUnit::Months)) = own.unit {
            let count = if unit == TimeUnit::Weeks { 52 } else { 12 };
            let numbers: Vec<(&str, i32)> =
                texts.iter().filter_map(|text| Some(("", own.time(text).filter(|time| !time.1)?.0 as i32))).collect();
            let last = numbers.iter().map(|number| number.1).max().unwrap_or(0);
            if let Some(turn) = turn(&numbers, count)
                .filter(|turn| (count - 1..=count + 1).contains(&last) && numbers.iter().any(|number| number.1 < *turn))
            {
                (own.turn, own.last_part) = (turn, last.max(count));
                notes.push(TableNote::IntoNextYear);
            }
        }
        own.has_weeks = !weeks.is_empty();
        let headings = || layout.header.into_iter().flat_map(|row| grid.row(row));
        let is_named_cdc = headings().any(|text| heading::mentions(text, &["mmwr", "mmwrweek", "cdc"]))
            || (own.part.is_some() && heading::mentions(title, &["epiweek"]) && cell::number(texts[0]).is_some());
        own.weeks = reading.weeks.or(system_with_week_53(&weeks)).unwrap_or(if is_named_cdc {
            WeekSystem::Cdc
        } else {
            WeekSystem::Iso
        });
        Ok(own)
    }

    /// As the first time shows it.
    pub fn form(&self, first: Option<(f64, bool)>) -> TimeForm {
        match (self.part, first) {
            (Some(unit), _) => TimeForm::YearAnd(unit),
            (_, Some((_, true))) => TimeForm::Dates,
            (_, Some((time, _))) if self.may_be_year(time) => TimeForm::Years,
            _ => TimeForm::Numbers(self.unit),
        }
    }

    pub fn may_be_year(&self, time: f64) -> bool {
        YEARS.contains(&time) && self.unit.is_none_or(|unit| unit == TimeUnit::Years)
    }

    /// The time, and whether it was written as a date.
    pub fn time(&self, text: &str) -> Option<(f64, bool)> {
        if let Some((unit, (year, part, _))) = self.part.and_then(|unit| Some((unit, date::year_and_part(text)?))) {
            let date = if unit == TimeUnit::Weeks {
                calendar::week(year, part, self.weeks)
            } else {
                calendar::date(year, part, 1)
            };
            return Some((date?, true));
        }
        if let Some((year, (month, day))) = self.first_year.and_then(|year| Some((year, date::month_and_number(text)?)))
        {
            return Some((calendar::date(year + i32::from(month < self.turn), month, day)?, true));
        }
        let counted = |number: f64| {
            (if number < f64::from(self.turn) { number + f64::from(self.last_part) } else { number }, false)
        };
        let number = cell::number(text).map(|number| number.value(self.convention.decimal_comma));
        match number {
            Some(days) if self.has_serials && SERIALS.contains(&days) => return Some((calendar::serial(days)?, true)),
            Some(number) if !(1.5e7..2.2e7).contains(&number) => return Some(counted(number)),
            _ => {}
        }
        if let Some(year) = date::season(text).filter(|_| self.convention.seasons) {
            return Some((year, false));
        }
        let first = usize::from(self.convention.day_first);
        let dated =
            date::read(text).and_then(|readings| readings[first].or(readings[1 - first])).map(|time| (time, true));
        // As in `Day 3`, `2020 (est.)` or `1990 [YR1990]`.
        dated.or_else(|| {
            number.or_else(|| date::count(text)).or_else(|| heading::time_in(text)?.0.parse().ok()).map(counted)
        })
    }

    /// `None` if the table has no such column, and `Some(None)` if its cell cannot be read.
    fn part_of(&self, row: usize, wanted: Period) -> Option<Option<i32>> {
        let Times::Down(_, parts) = &self.layout.times else { return None };
        let text = self.grid.cell(row, parts.iter().find(|part| part.1 == wanted)?.0);
        let number = || text.trim_start_matches(char::is_alphabetic).trim().parse::<u8>().ok().map(i32::from);
        let with_year = || date::year_and_part(text).map(|(_, part, _)| part);
        Some(date::month(text).filter(|_| wanted == Period::Month).or_else(number).or_else(with_year))
    }

    pub fn time_of_row(&self, row: usize) -> Option<(f64, bool)> {
        let Times::Down(column, parts) = &self.layout.times else { return Some((0.0, false)) };
        let (time, is_date) = self.time(self.grid.cell(row, *column))?;
        if parts.is_empty() || !YEARS.contains(&time) {
            return Some((time, is_date));
        }
        let (part, year) = (|period| self.part_of(row, period), |part: i32| time as i32 + i32::from(part < self.turn));
        let date = match (part(Period::Month), part(Period::Week), part(Period::Quarter)) {
            (Some(month), _, _) if part(Period::Day).is_some() || part(Period::Week).is_none() => {
                calendar::date(year(month?), month?, part(Period::Day).unwrap_or(Some(1))?)
            }
            (_, Some(week), _) => calendar::week(year(week?), week?, self.weeks),
            (_, _, Some(quarter)) => calendar::date(time as i32, 3 * quarter? - 2, 1),
            _ => Some(time),
        };
        Some((date?, true))
    }
}

/// The week or month with which a season starts, as those seasons show that run over New Year.
fn turn(parts: &[(&str, i32)], in_a_year: i32) -> Option<i32> {
    let runs_over =
        |season: &&[(&str, i32)]| season.array_windows().any(|[a, b]| a.1.saturating_sub(b.1) > in_a_year / 2);
    parts.chunk_by(|a, b| a.0 == b.0).filter(runs_over).map(|season| season[0].1).min()
}

/// Whether the 10 of `10-Mar` is a day. A year would be the same in months that follow each other.
fn has_days_and_months(texts: &[&str]) -> bool {
    let dates: Vec<(i32, i32)> = texts.iter().map_while(|text| date::month_and_number(text)).collect();
    let has_one_digit = texts.iter().any(|text| text.bytes().filter(u8::is_ascii_digit).count() == 1);
    let is_monthly = dates.array_windows().any(|[a, b]| a.0 != b.0 && a.1 == b.1);
    dates.len() == texts.len()
        && dates.iter().all(|date| (1..=31).contains(&date.1))
        && !dates.is_empty()
        && (has_one_digit || !is_monthly)
}

/// Some years have a week 53 in only one of the systems.
fn system_with_week_53(weeks: &[(i32, i32)]) -> Option<WeekSystem> {
    let has_it = |year: i32, system| calendar::week(year, 53, system) != calendar::week(year + 1, 1, system);
    weeks.iter().filter(|week| week.1 == 53).find_map(|&(year, _)| {
        match [WeekSystem::Iso, WeekSystem::Cdc].map(|system| has_it(year, system)) {
            [true, false] => Some(WeekSystem::Iso),
            [false, true] => Some(WeekSystem::Cdc),
            _ => None,
        }
    })
}
