//! Reads a number as people type it into a box: `0,25`, `1/70`, `25%`, `100 000`.

/// The number meant.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Typed {
    pub value: f64,
    /// `1,000` is a thousand to some and one to others, so the reading should be shown.
    pub ambiguous: bool,
}

/// `None` if the text is not a finite number.
pub fn read(text: &str) -> Option<Typed> {
    let text = plain_characters(text);
    let typed = if let Some(share) = text.strip_suffix('%') {
        // Shifting the exponent keeps 7% at exactly 0.07.
        let typed = decimal(share)?;
        Typed { value: super::number::rounded(typed.value / 100.0, 15), ..typed }
    } else if let Some((top, bottom)) = text.split_once('/') {
        let (top, bottom) = (decimal(top)?, decimal(bottom)?);
        Typed { value: top.value / bottom.value, ambiguous: top.ambiguous || bottom.ambiguous }
    } else {
        decimal(&text)?
    };
    typed.value.is_finite().then_some(typed)
}

/// Drops spaces and apostrophes, and turns `4.9×10⁻⁵` into `4.9e-5`.
fn plain_characters(text: &str) -> String {
    let mut plain = String::new();
    let mut raised = false;
    for c in text.chars().filter(|c| !c.is_whitespace() && !"'’\u{feff}\u{200b}".contains(*c)) {
        let place = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().position(|high| high == c);
        if place.is_some() && !raised {
            plain.push('^');
        }
        raised = place.is_some();
        plain.push(match (place, c) {
            (Some(place), _) => char::from(b"0123456789-"[place]),
            (_, '−' | '–') => '-',
            (_, '×' | '·' | 'x') => '*',
            _ => c,
        });
    }
    let plain = plain.replace("*10^", "e");
    plain.strip_prefix("10^").map_or_else(|| plain.clone(), |exponent| format!("1e{exponent}"))
}

fn decimal(text: &str) -> Option<Typed> {
    let (digits, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let (commas, points) = (digits.matches(',').count(), digits.matches('.').count());
    let separator = match (commas, points) {
        (0, 0 | 1) => None,
        (_, 0) => is_grouped(digits, ',').then_some(','),
        (0, _) => Some('.'),
        _ => digits.chars().find(|c| matches!(c, ',' | '.')),
    };
    let plain = match separator {
        Some(separator) => {
            let whole = digits.split(if separator == ',' { '.' } else { ',' }).next()?;
            let fraction = &digits[whole.len()..];
            if !is_grouped(whole, separator) || fraction.contains(separator) {
                return None;
            }
            digits.replace(separator, "")
        }
        None => digits.to_owned(),
    };
    let value = (plain.replace(',', ".") + exponent).parse().ok()?;
    Some(Typed { value, ambiguous: separator.is_some() && commas + points == 1 })
}

/// Whether `separator` splits the digits into thousands.
fn is_grouped(digits: &str, separator: char) -> bool {
    let mut groups = digits.trim_start_matches(['-', '+']).split(separator);
    let leads = groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'));
    leads && groups.all(|group| group.len() == 3)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_number_meant() {
        for (text, value) in [
            ("0,25", 0.25),
            ("0,250", 0.25),
            (".25", 0.25),
            ("1e-5", 1e-5),
            ("1/70", 1.0 / 70.0),
            ("25%", 0.25),
            ("7 %", 0.07),
            ("100 000", 1e5),
            ("1,000,000", 1e6),
            ("1.000.000", 1e6),
            ("1.234,5", 1234.5),
            ("1,234.5", 1234.5),
            ("−3", -3.0),
            ("4.9×10⁻⁵", 4.9e-5),
            ("10^-3", 1e-3),
        ] {
            assert_eq!(read(text), Some(Typed { value, ambiguous: false }), "{text}");
        }
    }

    #[test]
    fn flags_a_lone_thousands_comma() {
        assert_eq!(read("1,000"), Some(Typed { value: 1000.0, ambiguous: true }));
    }

    #[test]
    fn refuses_what_is_not_a_number() {
        for text in ["", "1e-", "abc", "1/0", "NaN", "inf", "1,2,3", "1.2.3", "1e999", "12,34.5"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
