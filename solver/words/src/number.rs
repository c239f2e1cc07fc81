//! Numbers for reading: `2,165`, `0.58801`, `4.9×10⁻⁵`.

/// Numbers that may be calendar years.
pub const YEARS: std::ops::RangeInclusive<f64> = 1700.0..=2500.0;

/// `value` to so many significant digits, without trailing zeros. Whole digits are never dropped.
pub fn significant(value: f64, digits: usize) -> String {
    if value.is_nan() {
        return "undefined".into();
    }
    if value < 0.0 {
        return format!("−{}", significant(-value, digits));
    }
    if value == 0.0 {
        return "0".into();
    }
    if value.is_infinite() {
        return "∞".into();
    }
    let (mantissa, exponent) = scientific(value, digits);
    if (-4..10).contains(&exponent) {
        let decimals = (digits as i32 - 1 - exponent).max(0) as usize;
        return grouped(trim_zeros(&format!("{value:.decimals$}")));
    }
    match trim_zeros(&mantissa) {
        "1" => power_of_ten(exponent),
        mantissa => format!("{mantissa}×{}", power_of_ten(exponent)),
    }
}

/// The same for a place on an axis, which may be a calendar year: `2026`.
pub fn coordinate(value: f64, digits: usize) -> String {
    let text = significant(value, digits);
    if YEARS.contains(&value) { text.replace(',', "") } else { text }
}

/// A share as a percentage.
pub fn percent(share: f64, digits: usize) -> String {
    format!("{}%", significant(100.0 * share, digits))
}

pub fn power_of_ten(exponent: i32) -> String {
    format!("10{}", raised(exponent))
}

pub fn raised(exponent: i32) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |c: char| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
    exponent.to_string().chars().map(raise).collect()
}

fn scientific(value: f64, digits: usize) -> (String, i32) {
    let text = format!("{value:.*e}", digits.max(1) - 1);
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned(), exponent.parse().unwrap_or(0))
}

fn trim_zeros(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}

fn grouped(text: &str) -> String {
    let whole = text.find('.').unwrap_or(text.len());
    let mut out = String::new();
    for (place, digit) in text.char_indices() {
        if place > 0 && place < whole && (whole - place).is_multiple_of(3) {
            out.push(',');
        }
        out.push(digit);
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_people_write_them() {
        assert_eq!(significant(2165.085, 3), "2,165");
        assert_eq!(significant(0.5880112, 5), "0.58801");
        assert_eq!(significant(4.91196e-5, 2), "4.9×10⁻⁵");
        assert_eq!(significant(9.999999999999999e-6, 3), "10⁻⁵");
        assert_eq!(significant(-0.99999, 3), "−1");
        assert_eq!(significant(61555290.0, 3), "61,555,290");
        assert_eq!(significant(0.1 + 0.2, 6), "0.3");
    }
}
