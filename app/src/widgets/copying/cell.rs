//! What one cell of a table says.

use rnought_api::number::readings;
use rnought_words::number::significant;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Script {
    Upright,
    Italic,
    Lowered,
    Raised,
}

#[derive(Debug, Default)]
pub struct Cell {
    pub pieces: Vec<(String, Script)>,
}

/// As the page shows it, in plain digits.
#[derive(Debug, PartialEq)]
pub struct Number {
    /// With its sign.
    pub digits: String,
    pub exponent: Option<i32>,
    pub is_percent: bool,
}

impl Cell {
    /// Spaces do not add up, as in the page.
    pub fn push(&mut self, text: &str, script: Script) {
        for letter in text.chars().map(|c| if c.is_whitespace() || c.is_control() { ' ' } else { c }) {
            match self.pieces.last_mut() {
                None if letter == ' ' => {}
                Some((last, _)) if letter == ' ' && last.ends_with(' ') => {}
                Some((last, own)) if *own == script => last.push(letter),
                _ => self.pieces.push((letter.into(), script)),
            }
        }
    }

    pub fn trimmed(mut self) -> Self {
        self.pieces.last_mut().into_iter().for_each(|last| last.0.truncate(last.0.trim_end().len()));
        self.pieces.retain(|piece| !piece.0.is_empty());
        self
    }

    pub fn plain(&self) -> String {
        let piece = |(text, script): &(String, Script)| match script {
            Script::Upright | Script::Italic => text.clone(),
            Script::Lowered => format!("_{text}"),
            Script::Raised => format!("^{text}"),
        };
        self.pieces.iter().map(piece).collect()
    }

    /// If a number is all that it holds.
    pub fn number(&self) -> Option<Number> {
        let text = self.plain().replace('−', "-");
        let (text, is_percent) = text.strip_suffix('%').map_or((text.as_str(), false), |rest| (rest, true));
        if let Some((count, factor)) = WORDS.iter().find_map(|own| Some((text.strip_suffix(own.0)?, own.1))) {
            let digits = significant(readings(count)[0]? * factor, 9);
            return Self { pieces: vec![(digits, Script::Upright)] }.number();
        }
        let level = text.trim_end_matches(|c| RAISED.contains(c));
        let (digits, exponent) = if level == text {
            (text.to_owned(), None)
        } else {
            let lower = |c| "0123456789-".chars().nth(RAISED.chars().position(|own| own == c)?);
            let exponent = text[level.len()..].chars().filter_map(lower).collect::<String>().parse().ok()?;
            let factor = level.strip_suffix("10")?;
            let sign = || matches!(factor, "" | "-" | "+").then(|| format!("{factor}1"));
            (factor.strip_suffix('×').map(String::from).or_else(sign)?, Some(exponent))
        };
        let is_digits = digits.ends_with(|c: char| c.is_ascii_digit()) && !digits.contains(' ');
        readings(&digits)[0].filter(|_| is_digits).map(|_| Number { digits, exponent, is_percent })
    }
}

const WORDS: [(&str, f64); 2] = [(" million", 1e6), (" billion", 1e9)];
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

impl Number {
    /// As a spreadsheet reads it.
    pub fn plain(&self) -> String {
        let exponent = self.exponent.map(|exponent| format!("E{exponent}")).unwrap_or_default();
        format!("{}{exponent}{}", self.digits.replace(',', ""), if self.is_percent { "%" } else { "" })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_the_page_writes_as_a_number_is_read_as_one() {
        let read = |text: &str| Cell { pieces: vec![(text.into(), Script::Upright)] }.number().map(|own| own.plain());
        let numbers = ["2,165.5", "−4.9×10⁻⁵", "−10¹²", "+114%", "−3.93 million"].map(|text| read(text).unwrap());
        assert_eq!(numbers, ["2165.5", "-4.9E-5", "-1E12", "+114%", "-3930000"]);
        for text in ["15-24", "1 to 2", "1,2", "×25", "210²", "a₃²", "inf", "–", "", "1 000"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
