//! Dates as years with a fraction: 2020.5 is the start of 2 July 2020.

fn is_leap(year: i32) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

fn days_in(year: i32) -> f64 {
    365.0 + f64::from(is_leap(year))
}

fn month_lengths(year: i32) -> [i32; 12] {
    [31, 28 + i32::from(is_leap(year)), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
}

/// The start of a day, if there is such a day.
pub fn date(year: i32, month: i32, day: i32) -> Option<f64> {
    let (lengths, before) = (month_lengths(year), usize::try_from(month - 1).ok()?);
    (1..=*lengths.get(before)?)
        .contains(&day)
        .then(|| f64::from(year) + f64::from(lengths[..before].iter().sum::<i32>() + day - 1) / days_in(year))
}

/// The Monday of an ISO 8601 week. The first is the one with 4 January in it.
pub fn week(year: i32, week: i32) -> Option<f64> {
    let fourth = day_number(date(year, 1, 4)?).round();
    let days = 3.0 - fourth % 7.0 + 7.0 * f64::from(week - 1);
    let (year, days) = match days {
        ..0.0 => (year - 1, days + days_in(year - 1)),
        _ if days >= days_in(year) => (year + 1, days - days_in(year)),
        _ => (year, days),
    };
    (1..=53).contains(&week).then(|| f64::from(year) + days / days_in(year))
}

/// A spreadsheet's count of days since 30 December 1899.
pub fn serial(days: f64) -> f64 {
    let (mut year, mut left) = (1900, days - 2.0);
    while left >= days_in(year) {
        (year, left) = (year + 1, left - days_in(year));
    }
    f64::from(year) + left / days_in(year)
}

/// Days since Monday, 1 January of the year 1.
pub fn day_number(time: f64) -> f64 {
    let past = time.floor() - 1.0;
    let days = 365.0 * past + (past / 4.0).floor() - (past / 100.0).floor()
        + (past / 400.0).floor()
        + time.fract() * days_in(time as i32);
    (days * 1e6).round() / 1e6
}

/// `1990` or `2020-03-15`.
pub fn shown(time: f64) -> String {
    if time.fract() == 0.0 {
        return super::number::exact(time);
    }
    let (mut day, mut month) = ((time.fract() * days_in(time as i32) + 1e-6) as i32, 0);
    let lengths = month_lengths(time as i32);
    while month < 11 && day >= lengths[month] {
        (day, month) = (day - lengths[month], month + 1);
    }
    format!("{}-{:02}-{:02}", time as i32, month + 1, day + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_and_weeks_are_counted_exactly() {
        assert_eq!(day_number(date(2021, 3, 1).unwrap()) - day_number(date(2019, 12, 31).unwrap()), 426.0);
        assert_eq!(
            [week(2020, 1), week(2021, 1), date(2020, 2, 29)].map(|time| shown(time.unwrap())),
            ["2019-12-30", "2021-01-04", "2020-02-29"]
        );
        assert_eq!(date(2021, 2, 29), None);
    }
}
