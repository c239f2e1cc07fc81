//! LaTeX as plain text. Products are still unmarked afterwards, as in `β SI`.

use rnought_api::error::PasteError;
use rnought_api::limits;
use rnought_api::name::greek;

use super::prose::BOUNDARY;

#[rustfmt::skip]
const SPACING: [&str; 26] = [
    "left", "right", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr", "biggl", "biggr", "quad", "qquad",
    "nonumber", "notag", "displaystyle", "textstyle", "rm", "it", "hfill", "item", "noindent", "hline", "centering", "bf",
];

pub struct Latex<'t> {
    whole: &'t str,
    rest: &'t str,
    /// Names of several letters that were marked as one word.
    pub words: Vec<String>,
}

impl<'t> Latex<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { whole: text, rest: text, words: Vec::new() }
    }

    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    /// Up to the end of the text, or of the group that it is in.
    pub fn plain(&mut self, depth: usize) -> Result<String, PasteError> {
        let mut plain = String::new();
        while let Some(c) = self.next().filter(|c| *c != '}' || depth == 0) {
            plain += &self.one(c, depth)?;
        }
        Ok(plain)
    }

    fn argument(&mut self, depth: usize) -> Result<String, PasteError> {
        self.rest = self.rest.trim_start();
        self.next().map_or(Ok(String::new()), |c| if c == '{' { self.plain(depth + 1) } else { self.one(c, depth + 1) })
    }

    fn word(&mut self, depth: usize) -> Result<String, PasteError> {
        Ok(self.argument(depth)?.replace(|c: char| !c.is_alphanumeric() && c != '_', ""))
    }

    fn one(&mut self, c: char, depth: usize) -> Result<String, PasteError> {
        if depth > limits::LATEX_NESTING {
            return Err(PasteError::LatexTooDeep);
        }
        Ok(match c {
            '\\' => self.command(depth)?,
            '{' => self.plain(depth + 1)?,
            '_' => format!("_{} ", self.word(depth)?),
            '^' => match self.argument(depth)? {
                raised if raised.trim() == "'" => raised,
                raised => format!("^({raised})"),
            },
            '%' if self.whole[..self.whole.len() - self.rest.len() - 1].ends_with(|c: char| c.is_ascii_digit()) => {
                c.into()
            }
            '%' | '#' => {
                self.rest = &self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..];
                String::new()
            }
            '$' => match self.rest.strip_prefix('$') {
                Some(rest) => {
                    self.rest = rest;
                    "\n".into()
                }
                None => format!(" {BOUNDARY} "),
            },
            '&' => "\t".into(),
            '~' | '}' => " ".into(),
            _ => c.into(),
        })
    }

    fn command(&mut self, depth: usize) -> Result<String, PasteError> {
        let (name, rest) =
            self.rest.split_at(self.rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(self.rest.len()));
        self.rest = rest;
        // A subscript belongs to the symbol before it, and anything else stands apart.
        let symbol = |text: &str, rest: &str| format!(" {text}{}", if rest.starts_with('_') { "" } else { " " });
        Ok(match name {
            "" => match self.next() {
                Some('\\') => {
                    let after_gap = self
                        .rest
                        .strip_prefix('[')
                        .and_then(|rest| rest.split_once(']'))
                        .filter(|(gap, _)| gap.len() < 8);
                    self.rest = after_gap.map_or(self.rest, |(_, rest)| rest);
                    "\n"
                }
                Some('[' | ']') => "\n",
                Some('(' | ')') => BOUNDARY,
                Some('%') => "%",
                Some('{') => "(",
                Some('}') => ")",
                Some('_') => "_",
                _ => " ",
            }
            .into(),
            "frac" | "dfrac" | "tfrac" | "cfrac" => match (self.argument(depth)?, self.argument(depth)?) {
                (top, bottom) if matches!(bottom.replace(' ', "").as_str(), "dt") => {
                    format!(" {}/dt ", top.replace(' ', ""))
                }
                (top, bottom) => format!(" (({top})/({bottom})) "),
            },
            "dot" => {
                let mut class = self.word(depth)?;
                if let Some(rest) = self.rest.strip_prefix('_') {
                    self.rest = rest;
                    class = format!("{class}_{}", self.word(depth)?);
                }
                format!(" {class}'")
            }
            "sqrt" => format!(" sqrt({})", self.argument(depth)?),
            "mathrm" | "mathit" | "text" | "textrm" | "mbox" | "operatorname" | "mathbf" | "mathcal" | "boldsymbol" => {
                let text = self.argument(depth)?;
                if text.trim().chars().all(|c| c.is_alphanumeric() || c == '_') {
                    self.words.push(text.trim().into());
                }
                symbol(text.trim(), self.rest)
            }
            "textbf" | "textit" | "emph" | "section" | "subsection" | "paragraph" => " ".into(),
            "begin" | "end" | "label" | "tag" | "cite" | "ref" | "eqref" | "hspace" | "vspace" => {
                if matches!(self.word(depth)?.as_str(), "array" | "alignat" | "tabular") && name == "begin" {
                    self.word(depth)?;
                }
                if matches!(name, "begin" | "end") { "\n" } else { " " }.into()
            }
            _ if SPACING.contains(&name) => {
                self.rest = self.rest.strip_prefix('.').unwrap_or(self.rest);
                " ".into()
            }
            "cdot" | "times" | "ast" | "star" => "*".into(),
            "prime" => "'".into(),
            "partial" => "d".into(),
            "ge" | "geq" | "geqslant" => " ≥ ".into(),
            "le" | "leq" | "leqslant" => " ≤ ".into(),
            "approx" | "equiv" | "coloneqq" => " = ".into(),
            "in" => " ∈ ".into(),
            "pm" => " ± ".into(),
            "to" | "rightarrow" => " → ".into(),
            "dots" | "ldots" | "cdots" => " … ".into(),
            "exp" | "ln" | "log" | "sin" | "cos" | "min" | "max" => format!(" {name}"),
            _ => {
                // It is refused later, if it stands in an equation.
                let Some(letter) = greek(name.strip_prefix("var").unwrap_or(name)) else {
                    return Ok(format!(" \\{name} "));
                };
                self.rest = self.rest.trim_start_matches(' ');
                symbol(&letter.to_string(), self.rest)
            }
        })
    }
}
