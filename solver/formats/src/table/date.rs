//! Dates, months, quarters, weeks and years, as spreadsheets write them.

use rnought_api::calendar::{date, week};

use super::LONGEST_CELL;

/// A number in this range may be a calendar year.
pub const YEARS: std::ops::Range<f64> = 1500.0..2200.0;
/// The starts of their names in English, and where they differ in French, German, Spanish and Portuguese.
#[rustfmt::skip]
const MONTHS: [&[&str]; 12] = [
    &["jan", "ene"], &["feb", "fév", "fev"], &["mar", "mär", "mrz"], &["apr", "avr", "abr"], &["may", "mai"], &["jun", "juin"],
    &["jul", "juil"], &["aug", "aoû", "ago"], &["sep", "set"], &["oct", "okt", "out"], &["nov"], &["dec", "déc", "dez", "dic"],
];

pub fn month(word: &str) -> Option<i32> {
    let word = word.to_lowercase();
    (1..)
        .zip(MONTHS)
        .find(|(_, starts)| word.len() <= 10 && starts.iter().any(|start| word.starts_with(start)))
        .map(|(month, _)| month)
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

/// The time with the month first, and with the day first. At least one reading exists.
pub fn read(text: &str) -> Option<[Option<f64>; 2]> {
    if text.len() > LONGEST_CELL || !text.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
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
        ([word], [_, _]) if word == "w" => both(week(year(own)?, numbers[other].min(99))),
        ([word], [_, _]) if word == "m" => both(date(year(own)?, numbers[other], 1)),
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
