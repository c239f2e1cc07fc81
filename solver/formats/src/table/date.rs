//! Dates, months, quarters, weeks and years, as spreadsheets write them.

use rnought_api::calendar::{date, week};
use rnought_api::scenario::WeekSystem;

use super::LONGEST_CELL;

/// A number in this range may be a calendar year.
pub const YEARS: std::ops::Range<f64> = 1500.0..2200.0;
/// In English, and where they differ in French, German, Spanish, Portuguese and Italian.
const MONTHS: [&str; 12] = [
    "january janvier januar enero janeiro gennaio",
    "february février fevrier februar febrero fevereiro febbraio",
    "march mars märz mrz marzo março",
    "april avril abril aprile",
    "may mai mayo maio maggio",
    "june juin juni junio junho giugno",
    "july juillet juli julio julho luglio",
    "august août aout agosto",
    "september septembre septiembre setiembre setembro settembre",
    "october octobre oktober octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december décembre decembre dezember diciembre dezembro dicembre",
];

/// From its name, or three or more of that name's first letters.
pub fn month(word: &str) -> Option<i32> {
    let word = Some(word.trim_end_matches('.')).filter(|word| (3..=10).contains(&word.len()))?.to_lowercase();
    (1..).zip(MONTHS).find(|(_, names)| names.split(' ').any(|name| name.starts_with(&word))).map(|(month, _)| month)
}

/// A year and a part of it with no word for which, as in `2020-05` or `202005`, or with a W for a week.
pub fn year_and_part(text: &str) -> Option<(i32, i32, bool)> {
    let text = Some(text).filter(|text| text.len() <= 16)?.to_lowercase();
    let runs: Vec<&str> = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).collect();
    let word: String = text.chars().filter(|c| c.is_alphabetic()).collect();
    let is_week = ["w", "wk", "week", "ew", "kw", "s", "se"].contains(&word.as_str());
    let (year, part) = match runs[..] {
        _ if !is_week && !word.is_empty() => return None,
        [both] if text.len() == 6 && both.len() == 6 => both.split_at(4),
        [year, part] | [part, year]
            if year.len() == 4 && part.len() <= 2 && (is_week || !text.contains(['.', ','])) =>
        {
            (year, part)
        }
        _ => return None,
    };
    let (year, part) = (year.parse().ok()?, part.parse().ok()?);
    (YEARS.contains(&f64::from(year)) && (1..=53).contains(&part)).then_some((year, part, is_week))
}

/// `10-Mar` or `March 10`: the month, and a number that is a day or a year.
pub fn month_and_number(text: &str) -> Option<(i32, i32)> {
    let text = Some(text).filter(|text| text.len() <= 16)?;
    let number = text.trim_matches(|c: char| !c.is_ascii_digit());
    let mut words = text.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 2);
    Some((words.next_back().and_then(month)?, number.parse().ok().filter(|_| number.len() <= 2)?))
}

/// The first date of `2021-01-04/2021-01-10` or `Week 1 2021-01-04 - 2021-01-10`.
fn start_of_span(text: &str) -> Option<[Option<f64>; 2]> {
    let is_whole = |date: &&str| date.len() >= 8 && month_and_number(date).is_none();
    let first = |(at, sign): (usize, &str)| {
        let (start, end) = (text[..at].trim(), text[at + sign.len()..].trim_matches([' ', ')']));
        let start = start.rsplit([' ', '(']).next().filter(is_whole).unwrap_or(start);
        Some(end).filter(is_whole).and_then(single)?;
        Some(start).filter(is_whole).and_then(single)
    };
    ["/", " - ", "–", " to "].into_iter().flat_map(|sign| text.match_indices(sign)).find_map(first)
}

/// `Day 3`, `W3` or `March`, with no year, as 3.
pub fn count(text: &str) -> Option<f64> {
    const NAMES: &str = "january february march april may june july august september october november december";
    let text = Some(text).filter(|text| text.len() <= 12)?.to_lowercase();
    let named =
        (1..).zip(NAMES.split(' ')).find(|(_, name)| *name == text || name[..3] == text).map(|(month, _)| month);
    let counted = || {
        ["day", "week", "wk", "w", "month", "year"]
            .iter()
            .find_map(|word| text.strip_prefix(word)?.trim().parse::<u16>().ok())
    };
    named.or_else(counted).map(f64::from)
}

/// The year in which `2010-11` starts, if it is read as a season and not as a month.
pub fn season(text: &str) -> Option<f64> {
    let (first, second) = text.split_once('-').filter(|(first, second)| first.len() == 4 && second.len() == 2)?;
    first.parse::<u16>().ok().filter(|first| second.parse() == Ok((first + 1) % 100)).map(f64::from)
}

/// `2022/23` or `2022-2023`.
pub fn is_split_year(text: &str) -> bool {
    let Some((first, second)) = text.split_once(['-', '/', '–']) else { return false };
    first.parse::<u16>().is_ok_and(|first| {
        first >= 1500 && [first.saturating_add(1), first.saturating_add(1) % 100].map(Ok).contains(&second.parse())
    })
}

/// The time with the month first, and with the day first. At least one reading exists.
pub fn read(text: &str) -> Option<[Option<f64>; 2]> {
    single(text).or_else(|| start_of_span(Some(text).filter(|text| (17..=LONGEST_CELL).contains(&text.len()))?))
}

fn single(text: &str) -> Option<[Option<f64>; 2]> {
    if text.len() > LONGEST_CELL || !text.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    if text.contains('年') {
        return single(text.replace(['年', '月'], "-").trim_end_matches(['日', '-']));
    }
    let is_prefix = |prefix: &&str| text.get(..prefix.len()).is_some_and(|head| head.eq_ignore_ascii_case(prefix));
    let text = &text[["w/e ", "w/c ", "week ending ", "week of "].into_iter().find(is_prefix).map_or(0, str::len)..];
    let (day, clock) = text
        .find(':')
        .and_then(|colon| text[..colon].rfind([' ', 'T']))
        .map_or((text, ""), |at| (&text[..at], &text[at + 1..]));
    let runs: Vec<&str> = day.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).collect();
    let numbers: Vec<i32> = runs.iter().map(|run| run.parse().ok()).collect::<Option<_>>()?;
    let is_filler = |word: &&str| {
        word.is_empty()
            || ["st", "nd", "rd", "th", "of", "de", "mon", "tue", "wed", "thu", "fri", "sat", "sun"]
                .contains(&word.to_lowercase().as_str())
            || word.ends_with("day") && word.len() > 3
    };
    let words: Vec<String> =
        day.split(|c: char| !c.is_alphabetic()).filter(|word| !is_filler(word)).map(str::to_lowercase).collect();
    // As POSIX reads a year of two digits.
    let year = |place: usize| match (runs[place].len(), numbers[place]) {
        (2, short) => Some(short + if short < 69 { 2000 } else { 1900 }),
        (4, year) => Some(year).filter(|year| YEARS.contains(&f64::from(*year))),
        _ => None,
    };
    let year_first = runs.first()?.len() == 4;
    let (own, other) = if year_first { (0, runs.len() - 1) } else { (runs.len() - 1, 0) };
    let both = |time: Option<f64>| [time; 2];
    let readings = match (&words[..], &numbers[..]) {
        ([], &[whole]) if day.len() == 8 => {
            both(date(whole / 10_000, whole / 100 % 100, whole % 100).filter(|time| YEARS.contains(time)))
        }
        ([], &[_, month, day]) if year_first => both(date(year(0)?, month, day)),
        ([], &[first, second, _]) if day.contains('.') => both(date(year(2)?, second, first)),
        ([], &[first, second, _]) => [date(year(2)?, first, second), date(year(2)?, second, first)],
        // 1990/91 is a year that starts in 1990.
        ([], &[first, second])
            if year_first
                && (second == first + 1
                    || (second == (first + 1) % 100 && (day.contains(['/', '–']) || !(1..=12).contains(&second)))) =>
        {
            both(Some(f64::from(year(0)?)))
        }
        ([], [_, _]) if runs[own].len() == 4 && day.contains(['-', '/']) => both(date(year(own)?, numbers[other], 1)),
        ([word], [_, _]) if word == "q" => both(date(year(own)?, numbers[other].min(9) * 3 - 2, 1)),
        ([_], [_, _]) if let Some((year, number, true)) = year_and_part(day) => {
            both(week(year, number, WeekSystem::Iso))
        }
        ([word], [_, _]) if word == "m" => both(date(year(own)?, numbers[other], 1)),
        // With one digit it is a day, in a year that the table as a whole must settle.
        ([word], &[day @ 1..=9]) if runs[0].len() == 1 => both(date(2000, month(word)?, day)),
        ([word], [_]) => both(date(year(0)?, month(word)?, 1)),
        ([word], [_, _]) => both(date(year(own)?, month(word)?, numbers[other])),
        _ => return None,
    };
    let mut parts = clock.split(':').map(|part| part.get(..2).unwrap_or(part).parse::<f64>().unwrap_or(0.0));
    let hours = parts.next().unwrap_or(0.0) + parts.next().unwrap_or(0.0) / 60.0;
    let hours = match clock.to_lowercase() {
        half if half.ends_with('m') => hours % 12.0 + if half.ends_with("pm") { 12.0 } else { 0.0 },
        _ => hours,
    };
    let day_length = |time: f64| date(time as i32, 1, 2).map_or(0.0, f64::fract);
    Some(readings.map(|time| time.map(|time| time + hours / 24.0 * day_length(time))))
        .filter(|readings| *readings != [None; 2])
}
