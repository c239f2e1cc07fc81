//! Dates as years with a fraction: 2020.5 is the start of 2 July 2020.

use time::util::days_in_year;
use time::{Date, Duration, Month};

use crate::choices::WeekSystem;

/// The Julian day of 30 December 1899, from which spreadsheets count.
const SERIAL_ZERO: i32 = 2_415_019;

messages! {
    /// A time as people write it.
    #[derive(Copy)]
    pub enum When { Number(f64), Day { year: i32, month: u8, day: u8 } }
}

fn start_of(date: Date) -> f64 {
    f64::from(date.year()) + f64::from(date.ordinal() - 1) / f64::from(days_in_year(date.year()))
}

/// The first day of a time's year, and the days since then.
fn split(time: f64) -> Option<(Date, f64)> {
    let first = Date::from_ordinal_date(time.floor() as i32, 1).ok()?;
    Some((first, (time - time.floor()) * f64::from(days_in_year(first.year()))))
}

/// The start of a day, if there is such a day.
pub fn date(year: i32, month: i32, day: i32) -> Option<f64> {
    let month = Month::try_from(u8::try_from(month).ok()?).ok()?;
    Date::from_calendar_date(year, month, day.try_into().ok()?).ok().map(start_of)
}

/// Week 1 is the first with four days in the year. ISO 8601's weeks start on Monday, and the CDC's on Sunday.
fn week_start(day: Date, system: WeekSystem) -> Option<Date> {
    let since = match system {
        WeekSystem::Iso => day.weekday().number_days_from_monday(),
        WeekSystem::Cdc => day.weekday().number_days_from_sunday(),
    };
    day.checked_sub(Duration::days(since.into()))
}

/// The first day of a week. Week 53 of a year with 52 is the week after its last.
pub fn week(year: i32, week: i32, system: WeekSystem) -> Option<f64> {
    let fourth = Date::from_ordinal_date(year, 4).ok().filter(|_| (1..=53).contains(&week))?;
    week_start(fourth, system)?.checked_add(Duration::weeks((week - 1).into())).map(start_of)
}

fn day_of(time: f64) -> Option<Date> {
    split(time).and_then(|(first, days)| first.checked_add(Duration::days((days + 1e-6) as i64)))
}

/// The start of a time's day or, with a `system`, of its week.
pub fn floor(time: f64, system: Option<WeekSystem>) -> Option<f64> {
    let day = day_of(time)?;
    system.map_or(Some(day), |system| week_start(day, system)).map(start_of)
}

/// It is NaN outside the years −9999 to 9999.
pub fn days_later(time: f64, days: f64) -> f64 {
    from_day_number(day_number(time) + days).unwrap_or(f64::NAN)
}

fn from_day_number(number: f64) -> Option<f64> {
    let date = Date::from_julian_day(number as i32).ok()?;
    Some(start_of(date) + number.fract() / f64::from(days_in_year(date.year())))
}

/// `2021-03-01`.
pub fn iso_date(text: &str) -> Option<f64> {
    let parts: Vec<i32> = text.trim().split('-').map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let [year @ 100..=9999, month, day] = parts[..] else { return None };
    date(year, month, day)
}

/// A spreadsheet's count of days.
pub fn serial(days: f64) -> Option<f64> {
    let date = Date::from_julian_day(SERIAL_ZERO.checked_add(days as i32)?).ok()?;
    Some(start_of(date) + days.fract() / f64::from(days_in_year(date.year())))
}

/// A count of days, for taking one from another. It is NaN outside the years −9999 to 9999.
pub fn day_number(time: f64) -> f64 {
    split(time).map_or(f64::NAN, |(first, days)| f64::from(first.to_julian_day()) + (days * 1e6).round() / 1e6)
}

/// A whole year stays a number.
pub fn when(time: f64) -> When {
    match day_of(time).filter(|_| time.fract() != 0.0) {
        Some(date) => When::Day { year: date.year(), month: date.month().into(), day: date.day() },
        None => When::Number(time),
    }
}

#[cfg(test)]
mod tests {
    use super::WeekSystem::{Cdc, Iso};
    use super::*;

    #[test]
    fn days_and_weeks_are_counted_exactly() {
        assert_eq!(day_number(date(2021, 3, 1).unwrap()) - day_number(date(2019, 12, 31).unwrap()), 426.0);
        assert_eq!(
            [week(2020, 1, Iso), week(2021, 1, Iso), week(2014, 53, Iso), date(2020, 2, 29), serial(43_890.5)]
                .map(|time| when(time.unwrap())),
            [(2019, 12, 30), (2021, 1, 4), (2014, 12, 29), (2020, 2, 29), (2020, 2, 29)]
                .map(|(year, month, day)| When::Day { year, month, day })
        );
        assert_eq!(date(2021, 2, 29), None);
        assert_eq!([week(2015, 52, Cdc), week(2014, 53, Cdc)], [date(2015, 12, 27), date(2014, 12, 28)]);
        assert_eq!(Some(days_later(date(2021, 1, 2).unwrap(), -6.0)), date(2020, 12, 27));
    }
}
