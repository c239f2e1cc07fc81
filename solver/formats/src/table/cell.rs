//! What a cell holds: nothing, a number, a bound, or a number with its range.

use super::LONGEST_CELL;
use rnought_api::number::readings;

use super::date;

#[rustfmt::skip]
const MISSING: [&str; 22] = [
    "na", "n/a", "n.a.", "n.a", "nan", "null", "none", "nil", "no data", "nd", "n.d.", "missing", "not available", "unknown",
    "#n/a", "#na", "#nv", "#div/0!", "#value!", "x", "k.a.", "s/d",
];

#[derive(Clone, Copy, PartialEq)]
pub struct Number {
    /// With a decimal point, and with a decimal comma. At least one reading exists.
    pub readings: [Option<f64>; 2],
}

impl Number {
    pub fn value(self, decimal_comma: bool) -> f64 {
        self.readings[usize::from(decimal_comma)].or(self.readings[usize::from(!decimal_comma)]).unwrap_or(f64::NAN)
    }
}

/// All `None` where the value is missing.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Cell {
    pub value: Option<Number>,
    pub lower: Option<Number>,
    pub upper: Option<Number>,
    /// In `5 ± 1`.
    pub error: Option<Number>,
}

impl Cell {
    pub fn numbers(self) -> impl Iterator<Item = Number> {
        [self.value, self.lower, self.upper, self.error].into_iter().flatten()
    }
}

pub fn is_missing(text: &str) -> bool {
    text.chars().all(|c| ".…-–—−:?* ".contains(c)) || MISSING.iter().any(|word| word.eq_ignore_ascii_case(text))
}

pub fn is_data(text: &str) -> bool {
    !is_missing(text) && (read(text).is_some() || date::read(text).is_some() || date::count(text).is_some())
}

/// `None` for text.
pub fn read(text: &str) -> Option<Cell> {
    if let Some(value) = number(text) {
        return Some(Cell { value: Some(value), ..Cell::default() });
    }
    if is_missing(text) || text.len() > LONGEST_CELL {
        return is_missing(text).then(Cell::default);
    }
    let text = text.replace("&lt;", "<").replace("&gt;", ">").replace("+/-", "±");
    if let Some((value, error)) = text.split_once('±') {
        return Some(Cell { value: Some(number(value)?), error: Some(number(error)?), ..Cell::default() });
    }
    let Some((value, range)) = text.strip_suffix([']', ')']).and_then(|rest| rest.split_once(['[', '('])) else {
        return single(&text).or_else(|| range(&text));
    };
    let own = if value.is_empty() { Cell::default() } else { single(value)? };
    // A footnote's letter is no range.
    let around = if range.len() == 1 && range.starts_with(char::is_alphabetic) { own } else { self::range(range)? };
    Some(Cell {
        lower: around.lower.or(own.lower),
        upper: if own.value.is_some() { around.upper } else { own.upper.or(around.upper) },
        ..own
    })
}

fn single(text: &str) -> Option<Cell> {
    let (text, nothing) = (text.trim(), Cell::default());
    let bound = || number(text.trim_start_matches(['<', '>', '≤', '≥', '=']));
    Some(match text.chars().next()? {
        '<' | '≤' => Cell { upper: Some(bound()?), ..nothing },
        '>' | '≥' => Cell { lower: Some(bound()?), ..nothing },
        _ => Cell { value: Some(number(text)?), ..nothing },
    })
}

/// A lower end of `<500` bounds nothing from below.
fn range(text: &str) -> Option<Cell> {
    let ends = |dash: &str| text.split_once(dash).and_then(|(low, high)| single(low).zip(single(high)));
    let (low, high) = ["–", "—", " - ", " to ", "; ", ", ", "-"].into_iter().find_map(ends)?;
    Some(Cell { lower: low.value.or(low.lower), upper: high.value.or(high.upper), ..Cell::default() })
}

pub fn number(text: &str) -> Option<Number> {
    // East Asian keyboards give digits of full width.
    if text.starts_with(|c| ('０'..='９').contains(&c)) {
        let narrow = |c: char| if ('！'..='～').contains(&c) { char::from((u32::from(c) - 0xfee0) as u8) } else { c };
        return number(&text.chars().map(narrow).collect::<String>());
    }
    let text = text.trim().trim_start_matches(['~', '≈', '+', '\'']).trim_end_matches(['*', '†', '‡', '%']).trim_end();
    if text.len() > LONGEST_CELL || !text.starts_with(|c: char| c.is_ascii_digit() || "-−.,".contains(c)) {
        return None;
    }
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some(Number { readings: [Some(text.parse().ok()?); 2] });
    }
    Some(Number { readings: readings(text) }).filter(|number| number.readings != [None; 2])
}
