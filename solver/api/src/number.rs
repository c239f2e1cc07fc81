//! Numbers as files and links hold them, and evenly spaced ones.

/// `value` rounded to so many significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits.max(1) - 1).parse().unwrap_or(value)
}

/// Zero for what is only rounding error beside numbers of this `size`.
pub fn tidy(value: f64, size: f64) -> f64 {
    if value.abs() < 1e-12 * size.abs() { 0.0 } else { value }
}

/// The shortest text that reads back as exactly `value`.
pub fn exact(value: f64) -> String {
    if value == 0.0 {
        "0".into()
    } else if (1e-5..1e15).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// `points` values from one end to the other, both included.
pub fn evenly((low, high): (f64, f64), points: usize) -> Vec<f64> {
    let last = points - 1;
    // Multiplying first keeps round values round, unless it overflows.
    let offset = |i: f64| Some((high - low) * i / last as f64).filter(|x| x.is_finite());
    let at = |i: f64| low + offset(i).unwrap_or((high - low) / last as f64 * i);
    (0..last).map(|i| at(i as f64).min(high)).chain([high]).collect()
}

/// Digits with a sign, groups and an exponent, read with a decimal point and then with a decimal comma.
pub fn readings(text: &str) -> [Option<f64>; 2] {
    let (sign, text) = match text.strip_prefix(['-', '−']) {
        Some(rest) => (-1.0, rest),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    let (digits, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let reading = |(mark, other): (char, char)| {
        let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
        let groups: Vec<&str> = whole.split([other, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']).collect();
        let is_grouped = match &groups[..] {
            // India groups by two before the last three.
            [first, middle @ .., last] => {
                (1..=3).contains(&first.len())
                    && !first.starts_with('0')
                    && last.len() == 3
                    && middle.iter().all(|group| group.len() == 3 || (group.len() == 2 && whole.contains(',')))
            }
            _ => true,
        };
        let value: f64 = format!("{}.{fraction}{exponent}", groups.concat()).parse().ok()?;
        (is_grouped && value.is_finite() && !whole.starts_with(['-', '+'])).then_some(sign * value)
    };
    [('.', ','), (',', '.')].map(reading)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_text_reads_back() {
        for value in [0.1 + 0.2, 1e-300, 5e21, -3.0, 1.0 / 70.0] {
            assert_eq!(readings(&exact(value))[0], Some(value));
        }
    }
}
