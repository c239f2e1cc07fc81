//! A short way to write the fixed mathematics around a model's own.

use std::iter::Peekable;
use std::slice::Iter;
use std::str::Chars;

use super::Typeset;
use crate::name::greek_name;

struct Reader<'p> {
    letters: Peekable<Chars<'p>>,
    parts: Iter<'p, &'p Typeset>,
}

impl Typeset {
    /// Each `#` of the pattern is the next part. `_` and `^` lower and raise, `÷` makes a fraction, braces group, `!` makes
    /// a letter bold, `‹` and `›` are the braces of a set, and words stand in quotes. The pattern is never a user's.
    pub fn of(pattern: &str, parts: &[&Self]) -> Self {
        Reader { letters: pattern.chars().peekable(), parts: parts.iter() }.row()
    }

    /// With a pattern between each and the next.
    pub fn joined<'t>(items: impl IntoIterator<Item = &'t Self>, between: &str) -> Self {
        let pattern = format!("#{between}#");
        items.into_iter().cloned().reduce(|all, next| Self::of(&pattern, &[&all, &next])).unwrap_or_default()
    }

    /// Over time.
    pub fn integral(from: &Self, to: &Self, of: &Self) -> Self {
        let [from_text, to_text] = [from, to].map(|end| &end.mathml);
        Self {
            mathml: format!(
                "<msubsup><mo>∫</mo><mrow>{from_text}</mrow><mrow>{to_text}</mrow></msubsup>{}<mspace width=\"0.2em\"></mspace><mi>d</mi><mi>t</mi>",
                of.mathml
            ),
            latex: format!("\\int_{{{}}}^{{{}}} {} \\, dt", from.latex, to.latex, of.latex),
        }
    }

    pub fn matrix(rows: &[Vec<Self>]) -> Self {
        let cells = |row: &Vec<Self>| row.iter().map(|cell| format!("<mtd>{}</mtd>", cell.mathml)).collect::<String>();
        let mathml: String = rows.iter().map(|row| format!("<mtr>{}</mtr>", cells(row))).collect();
        let line = |row: &Vec<Self>| {
            row.iter().map(|cell| cell.latex.replace("\\frac", "\\dfrac")).collect::<Vec<_>>().join(" & ")
        };
        let is_tall = rows.iter().flatten().any(|cell| cell.latex.contains("\\frac"));
        let lines = rows.iter().map(line).collect::<Vec<_>>().join(if is_tall { " \\\\[10pt] " } else { " \\\\ " });
        let columns = "c".repeat(rows[0].len());
        Self {
            mathml: format!("<mrow><mo>(</mo><mtable>{mathml}</mtable><mo>)</mo></mrow>"),
            latex: format!("\\left(\\begin{{array}}{{{columns}}} {lines} \\end{{array}}\\right)"),
        }
    }
}

impl Reader<'_> {
    /// As far as a closing brace.
    fn row(&mut self) -> Typeset {
        let mut row = Typeset::default();
        while let Some(mut item) = self.item() {
            while let Some(sign) = self.letters.next_if(|letter| "_^÷".contains(*letter)) {
                let (Typeset { mathml: a, latex: x }, Typeset { mathml: b, latex: y }) =
                    (item, self.item().unwrap_or_default());
                let (tag, latex) = match sign {
                    '_' => ("msub", format!("{{{x}}}_{{{y}}}")),
                    '^' => ("msup", format!("{{{x}}}^{{{y}}}")),
                    _ => ("mfrac", format!("\\frac{{{x}}}{{{y}}}")),
                };
                item = [format!("<{tag}><mrow>{a}</mrow><mrow>{b}</mrow></{tag}>"), latex].into();
            }
            row.mathml += &item.mathml;
            row.latex += &item.latex;
        }
        row
    }

    fn item(&mut self) -> Option<Typeset> {
        let letter = self.letters.next().filter(|letter| *letter != '}')?;
        let sign = |latex: &str| [format!("<mo>{letter}</mo>"), latex.into()];
        let fence = |own: char, latex: &str| [format!("<mo stretchy=\"false\">{own}</mo>"), latex.into()];
        Some(Typeset::from(match letter {
            '{' => return Some(self.row()),
            '#' => return self.parts.next().map(|part| (*part).clone()),
            '"' => {
                let words: String = self.letters.by_ref().take_while(|letter| *letter != '"').collect();
                [format!("<mtext>{}</mtext>", words.replace(' ', "&#160;")), format!("\\text{{{words}}}")]
            }
            '!' => {
                let bold = self.letters.next()?;
                [format!("<mi mathvariant=\"bold\">{bold}</mi>"), format!("\\mathbf{{{bold}}}")]
            }
            ' ' => [String::new(), " ".into()],
            '0'..='9' => [format!("<mn>{letter}</mn>"), letter.into()],
            'a'..='z' | 'A'..='Z' => [format!("<mi>{letter}</mi>"), letter.into()],
            _ if let Some(name) = greek_name(letter) => [format!("<mi>{letter}</mi>"), format!("\\{name} ")],
            '∞' => ["<mi>∞</mi>".into(), "\\infty ".into()],
            '|' => fence('|', "\\Big|"),
            '(' | ')' | '/' => fence(letter, &letter.to_string()),
            '‹' => fence('{', "\\{"),
            '›' => fence('}', "\\}"),
            '<' => ["<mo>&lt;</mo>".into(), "<".into()],
            '>' => ["<mo>&gt;</mo>".into(), ">".into()],
            // A sign that starts a term would otherwise be taken for that of a number.
            '+' => ["<mo form=\"infix\">+</mo>".into(), "+".into()],
            '−' if self.letters.peek() == Some(&' ') => ["<mo form=\"infix\">−</mo>".into(), "-".into()],
            '−' => sign("-"),
            '∗' => sign("*"),
            '≤' => sign("\\le "),
            '≥' => sign("\\ge "),
            '→' => sign("\\to "),
            '×' => sign("\\times "),
            '≈' => sign("\\approx "),
            '∂' => ["<mo lspace=\"0\" rspace=\"0\">∂</mo>".into(), "\\partial ".into()],
            _ => sign(&letter.to_string()),
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_take_their_places() {
        let part = Typeset::of("!F", &[]);
        let whole = Typeset::of("{d#}÷{dt} ≤ μ_0", &[&part]);
        assert_eq!(whole.latex, r"\frac{d\mathbf{F}}{dt} \le  {\mu }_{0}");
        assert!(whole.mathml.starts_with("<mfrac><mrow><mi>d</mi><mi mathvariant=\"bold\">F</mi></mrow>"));
    }
}
