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
    let [with_point, with_comma] = super::number::readings(text);
    let ambiguous = text.contains(',') && with_point.is_some() && with_comma.is_some();
    Some(Typed { value: with_point.or(with_comma)?, ambiguous })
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
