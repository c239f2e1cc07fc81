//! What a model's author says of a value, in its description and in the comment on its line.

use rnought_api::protocol::Dimension;
use rnought_api::scenario::TimeUnit;

use crate::language::token::{Token, is_line_break};

const PURE: [&str; 8] =
    ["share", "chance", "probability", "proportion", "fraction", "relative", "efficacy", "effectiveness"];
const INVERSE: [&str; 2] = ["inverse", "reciprocal"];

/// A power of a unit of time, with the description's own word for it: "per year", "a day", "in weeks", "(days)".
pub fn time_in(description: &str) -> Option<(f64, TimeUnit, String)> {
    let spaced = description.to_lowercase().replace('(', " ( ").replace('/', " per ");
    let words: Vec<&str> = spaced.split([' ', ',', '.', ';', ')']).filter(|word| !word.is_empty()).collect();
    // Neither "1/incubation period (days)" nor "Efficacy of a mask worn 8 hours per day" names its own unit.
    let is_indirect = |word: &&str| word.contains(|c: char| c.is_ascii_digit()) || INVERSE.contains(word);
    // In "cells/ml per person per day", time is only a part of it.
    let is_compound = words.iter().filter(|word| **word == "per").count() > 1;
    if is_compound || words.iter().any(is_indirect) || words.first().is_some_and(|first| PURE.contains(first)) {
        return None;
    }
    // "Ill in a year" and "twice a day" are amounts, and only a description's end is sure to be its unit.
    let power = |place: usize| match words[place - 1] {
        "per" | "par" | "por" | "pro" => Some(-1.0),
        _ if place + 1 < words.len() => None,
        "a" | "each" if place == 2 || words[place - 1] == "each" => Some(-1.0),
        "in" | "(" | "en" if words[place].ends_with('s') && !words.contains(&"rate") => Some(1.0),
        _ => None,
    };
    (1..words.len())
        .filter(|&place| words[place].len() > 1)
        .find_map(|place| Some((power(place)?, TimeUnit::of(words[place])?, words[place].to_owned())))
}

/// What a description suggests, in a model with this unit of time.
pub fn suggested(description: &str, unit: Option<TimeUnit>) -> Option<Dimension> {
    match time_in(description) {
        Some((time, own, _)) => (Some(own) == unit).then_some(Dimension { people: 0.0, time }),
        None => {
            let lower = description.to_lowercase();
            let mut words = lower.split(|c: char| !c.is_alphabetic());
            let is_pure =
                PURE.contains(&words.next()?) && words.all(|word| word.len() < 2 || TimeUnit::of(word).is_none());
            is_pure.then_some(Dimension { people: 0.0, time: 0.0 })
        }
    }
}

/// The comment on the line of the byte `at`. The tokens are those of the whole text.
pub fn comment<'t>(text: &'t str, tokens: &[Token], at: usize) -> Option<&'t str> {
    let end = at + text.get(at..)?.find(is_line_break).unwrap_or(text.len() - at);
    let last = tokens[..tokens.partition_point(|token| token.span.start < end)].last()?;
    Some(text.get(last.span.end..end)?.split_once('#')?.1)
}

/// What follows `key:` in a comment such as `unit: per year; source: Omar (2010); Lee (2019)`.
pub fn field(comment: &str, key: &str) -> Option<String> {
    let lower = comment.to_ascii_lowercase();
    let find = |key: &str| {
        let is_label = |&(at, _): &(usize, &str)| {
            !lower[..at].ends_with(char::is_alphanumeric) && lower[at + key.len()..].trim_start().starts_with(':')
        };
        lower.match_indices(key).find(is_label).map(|(at, _)| at)
    };
    let start = find(key)?;
    let end = ["unit", "units", "source"].into_iter().filter_map(find).filter(|&next| next > start).min();
    let value = comment[start..end.unwrap_or(comment.len())].split_once(':')?.1;
    Some(value.trim().trim_end_matches([';', ',']).trim_end().to_owned()).filter(|value| !value.is_empty())
}
