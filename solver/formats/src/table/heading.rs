//! What a heading says of its column.

use super::date::{self, YEARS};

/// The more exact first.
#[rustfmt::skip]
const TIMES: [&[&str]; 7] = [
    &["date", "dates", "datum", "fecha", "datetime", "timestamp"],
    &["t", "time", "times", "zeit", "temps", "tiempo"],
    &["year", "years", "yr", "jahr", "année", "annee", "año", "ano", "anno", "period", "timedim"],
    &["quarter"],
    &["month", "months", "monat", "mois", "mes"],
    &["week", "weeks", "woche", "semaine", "semana", "epiweek"],
    &["day", "days", "tag", "jour", "día", "dia"],
];
#[rustfmt::skip]
const PLACES: [&str; 16] = [
    "country name", "country", "entity", "location", "place", "country/region", "geographic area", "reference area", "land", "pays",
    "país", "pais", "area", "region", "state", "district",
];

#[derive(Clone, Copy, PartialEq, PartialOrd)]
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
    let named = |word: &String| {
        [Date, Time, Year, Quarter, Month, Week, Day]
            .into_iter()
            .zip(TIMES)
            .find(|(_, names)| names.contains(&word.as_str()))
            .map(|found| found.0)
    };
    match &words(heading.split(['(', '[']).next()?)[..] {
        [only] if heading != "T" => named(only),
        [first, second] if named(first) == Some(Time) && second == "period" => Some(Year),
        [first, second] if ["number", "no", "ending", "starting", "reported"].contains(&second.as_str()) => {
            named(first)
        }
        [first, second] if first != "per" => named(second)
            .filter(|period| *period == Date || ["calendar", "fiscal", "epi", "iso"].contains(&first.as_str())),
        _ => None,
    }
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
