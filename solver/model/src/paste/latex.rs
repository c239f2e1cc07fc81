//! LaTeX as plain text. Products are still unmarked afterwards, as in `β SI`.

use rnought_api::error::PasteError;
use rnought_api::limits;
use rnought_api::name::greek;

#[rustfmt::skip]
const SPACING: [&str; 21] = [
    "left", "right", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr", "biggl", "biggr", "quad", "qquad",
    "nonumber", "notag", "displaystyle", "textstyle", "rm", "it", "hfill",
];

pub struct Latex<'t> {
    rest: &'t str,
    /// Names of several letters that were marked as one word.
    pub words: Vec<String>,
}

impl<'t> Latex<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { rest: text, words: Vec::new() }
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
            '%' | '#' => {
                self.rest = &self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..];
                String::new()
            }
            '$' => "\n".into(),
            '&' | '~' | '}' => " ".into(),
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
                Some('[' | ']' | '(' | ')') => "\n",
                Some('{') => "(",
                Some('}') => ")",
                Some('_') => "_",
                _ => " ",
            }
            .into(),
            "frac" | "dfrac" | "tfrac" | "cfrac" => match (self.argument(depth)?, self.argument(depth)?) {
                (top, bottom) if matches!(bottom.replace(' ', "").as_str(), "dt") => {
                    format!("\n{}/dt ", top.replace(' ', ""))
                }
                (top, bottom) => format!(" (({top})/({bottom})) "),
            },
            "dot" => {
                let mut class = self.word(depth)?;
                if let Some(rest) = self.rest.strip_prefix('_') {
                    self.rest = rest;
                    class = format!("{class}_{}", self.word(depth)?);
                }
                format!("\n{class}'")
            }
            "sqrt" => format!(" sqrt({})", self.argument(depth)?),
            "mathrm" | "mathit" | "text" | "textrm" | "operatorname" | "mathbf" | "mathcal" | "boldsymbol" => {
                let word = self.word(depth)?;
                self.words.push(word.clone());
                symbol(&word, self.rest)
            }
            "begin" | "end" | "label" | "tag" => {
                if matches!(self.word(depth)?.as_str(), "array" | "alignat") && name == "begin" {
                    self.word(depth)?;
                }
                if matches!(name, "begin" | "end") { "\n" } else { " " }.into()
            }
            _ if SPACING.contains(&name) => {
                self.rest = self.rest.strip_prefix('.').unwrap_or(self.rest);
                " ".into()
            }
            "cdot" | "times" | "ast" => "*".into(),
            "prime" => "'".into(),
            "partial" => "d".into(),
            "exp" | "ln" | "log" | "sin" | "cos" | "min" | "max" => format!(" {name}"),
            _ => {
                let letter = greek(name.strip_prefix("var").unwrap_or(name))
                    .ok_or_else(|| PasteError::LatexCommand(name.into()))?;
                self.rest = self.rest.trim_start_matches(' ');
                symbol(&letter.to_string(), self.rest)
            }
        })
    }
}
