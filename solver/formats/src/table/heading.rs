//! What a heading says of its column.

use rnought_api::scenario::TimeUnit;

use super::date::{self, YEARS};

/// The more exact first.
#[rustfmt::skip]
const TIMES: [&[&str]; 7] = [
    &["date", "dates", "datum", "fecha", "datetime", "timestamp", "daterep", "onset"],
    &["t", "time", "times", "zeit", "temps", "tiempo"],
    &["year", "years", "yr", "jahr", "année", "annee", "año", "ano", "anno", "period", "timedim", "season"],
    &["quarter"],
    &["yearmonth", "month", "months", "monat", "mois", "mes"],
    &["week", "weeks", "woche", "semaine", "semana", "epiweek", "yearweek", "isoweek", "weeknum", "mmwrweek", "kw"],
    &["day", "days", "tag", "jour", "día", "dia"],
];
#[rustfmt::skip]
const PLACES: [&str; 23] = [
    "country name", "country", "entity", "location", "place", "country/region", "geographic area", "reference area", "land", "pays",
    "país", "pais", "area", "region", "state", "district", "province/state", "province", "county", "zone", "woreda", "city", "ward",
];

/// What may follow the name of a time, and what may come before it.
#[rustfmt::skip]
const QUALIFIERS: [&str; 16] = [
    "number", "num", "no", "name", "ending", "ended", "end", "starting", "start", "beginning", "commencing", "reported", "in", "of",
    "the", "epidemiológica",
];
const CALENDARS: [&str; 10] =
    ["calendar", "fiscal", "epi", "iso", "mmwr", "cdc", "epidemiological", "reporting", "report", "flu"];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Period {
    Date,
    Time,
    Year,
    Quarter,
    Month,
    Week,
    Day,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Value,
    Lower,
    Upper,
    /// Both ends in one cell.
    Range,
}

fn words(heading: &str) -> Vec<String> {
    let head = &heading[..heading.floor_char_boundary(200)];
    head.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// `Year`, `Time (days)` or `Report date`, but not `Period type`, nor a class called `T`.
pub fn period(heading: &str) -> Option<Period> {
    use Period::*;
    let named = |word: &&str| {
        [Date, Time, Year, Quarter, Month, Week, Day]
            .into_iter()
            .zip(TIMES)
            .find(|(_, names)| names.contains(word))
            .map(|found| found.0)
    };
    let words = words(heading.split(['(', '[']).next()?);
    match &words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [only] if heading != "T" => named(only),
        [first, second] if named(first) == Some(Time) && *second == "period" => Some(Year),
        [first, second] if named(first) == Some(Year) && named(second) > Some(Year) => named(second),
        [first, rest @ ..]
            if rest.iter().all(|word| QUALIFIERS.contains(word) || named(word).is_some())
                && !rest.is_empty()
                && named(first).is_some() =>
        {
            if rest.iter().any(|word| named(word) == Some(Date)) && named(first) != Some(Day) {
                Some(Date)
            } else {
                named(first)
            }
        }
        [first, "of", ..] if named(first) == Some(Date) => Some(Date),
        [rest @ .., last] if !rest.contains(&"per") && !rest.contains(&"to") && !rest.is_empty() => {
            named(last).filter(|period| *period == Date || rest.iter().all(|word| CALENDARS.contains(word)))
        }
        _ => None,
    }
}

pub fn mentions(heading: &str, any: &[&str]) -> bool {
    words(heading).iter().any(|word| any.contains(&word.as_str()))
}

/// What the numbers under `Week` or `Time (days)` count.
pub fn time_unit(heading: &str) -> Option<TimeUnit> {
    let named = || words(heading).iter().find_map(|word| TimeUnit::of(word));
    if period(heading) == Some(Period::Week) { Some(TimeUnit::Weeks) } else { named() }
}

pub fn ends_period(heading: &str) -> bool {
    heading.to_lowercase().contains("w/e")
        || mentions(heading, &["ending", "ended", "end", "weekending", "terminant", "terminada", "fin", "ende"])
}

/// Of a column that says whom a row is about, even if it holds numbers.
pub fn is_group(heading: &str) -> bool {
    let others = ["age", "ages", "agegroup", "band", "sex", "gender", "group", "site"];
    let is_named = |word: &String| others.contains(&word.as_str()) || PLACES.contains(&word.as_str());
    let words = words(heading);
    words.iter().any(is_named)
        && words.iter().all(|word| is_named(word) || ["id", "code", "no", "number", "years"].contains(&word.as_str()))
}

pub fn place_rank(heading: &str) -> usize {
    let heading = heading.to_lowercase().replace('_', " ");
    PLACES.iter().position(|place| *place == heading).unwrap_or(PLACES.len())
}

pub fn is_place(heading: &str) -> bool {
    place_rank(heading) < PLACES.len()
}

/// Of a column that holds no measurement, even if it holds numbers.
pub fn is_label(heading: &str) -> bool {
    let is_code = |word: &String| {
        word.ends_with("code")
            || [
                "id",
                "index",
                "lat",
                "long",
                "latitude",
                "longitude",
                "footnote",
                "footnotes",
                "note",
                "notes",
                "comment",
                "comments",
                "flag",
                "unnamed",
            ]
            .contains(&word.as_str())
    };
    ["no", "no.", "nr", "nr.", "#", "row"].contains(&heading.to_lowercase().as_str())
        || words(heading).iter().any(is_code)
}

/// With the rest of the heading, which a bound may share with its value.
pub fn role(heading: &str) -> (Role, String) {
    let of = |word: &str| match word {
        "low" | "lo" | "min" | "minimum" | "lcl" | "lci" | "lb" | "lwr" => Some(Role::Lower),
        "high" | "hi" | "max" | "maximum" | "ucl" | "uci" | "ub" | "upr" => Some(Role::Upper),
        _ if word.starts_with("lower") || word.ends_with("numericlow") => Some(Role::Lower),
        _ if word.starts_with("upper") || word.ends_with("numerichigh") => Some(Role::Upper),
        _ => None,
    };
    let words = words(heading);
    let stem = words.iter().filter(|word| {
        of(word).is_none()
            && !["bound", "estimate", "central", "ci", "95", "limit", "range", "interval", "confidence", "uncertainty"]
                .contains(&word.as_str())
    });
    let stem = stem.cloned().collect::<Vec<_>>().join(" ");
    let is_range = stem.is_empty()
        && !heading.contains(['(', '['])
        && words.iter().any(|word| ["ci", "range", "interval"].contains(&word.as_str()));
    (words.iter().find_map(|word| of(word)).unwrap_or(if is_range { Role::Range } else { Role::Value }), stem)
}

/// A heading that is a time, such as `1990`, `X1990`, `1990 [YR1990]`, `1990_lower` or `1/22/20`: the time as text, and the rest.
pub fn time_in(heading: &str) -> Option<(&str, &str)> {
    if date::read(heading).is_some() {
        return Some((heading, ""));
    }
    let bare =
        ["YR", "Y", "X", "y", "x", "F"].iter().find_map(|prefix| heading.strip_prefix(prefix)).unwrap_or(heading);
    let (year, rest) = bare.split_at_checked(4)?;
    let is_year =
        year.bytes().all(|byte| byte.is_ascii_digit()) && year.parse().is_ok_and(|year| YEARS.contains(&year));
    (is_year && (rest == ".0" || !rest.trim_start().starts_with(|c: char| c.is_ascii_digit() || ".,".contains(c))))
        .then_some((year, if rest == ".0" || rest.contains(year) { "" } else { rest }))
}
