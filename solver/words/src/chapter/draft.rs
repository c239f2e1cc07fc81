//! A document as it is written: it counts what is numbered, and keeps what is cited.

use std::collections::{BTreeMap, HashMap, HashSet};

use rnought_api::document::{Column, Element, Inline, Line, Numbered, Reference, Table};
use rnought_api::name::shown;
use rnought_api::prose::{Math, Span, Typeset, Work};
use rnought_api::protocol::{Chapter, Picture};

use crate::phrases::{count, without_advice};
use crate::references::{cited, reference};
use crate::{Words, capitalised};

/// Nobody reads more of one list of equations or rows than this.
const MOST_IN_A_LIST: usize = 200;

/// A sentence of ours, with a piece for each `{}`. What a piece holds is never read for more.
macro_rules! say {
    ($frame:expr $(, $piece:expr)* $(,)?) => {
        $crate::chapter::draft::filled($frame, vec![$($crate::chapter::draft::Piece::line($piece)),*])
    };
}
pub(super) use say;

pub trait Piece {
    fn line(self) -> Line;
}

impl Piece for Line {
    fn line(self) -> Line {
        self
    }
}

impl Piece for Inline {
    fn line(self) -> Line {
        vec![self]
    }
}

impl Piece for &Typeset {
    fn line(self) -> Line {
        vec![Inline::Math(self.clone())]
    }
}

impl Piece for &str {
    fn line(self) -> Line {
        if self.is_empty() { Line::new() } else { vec![Inline::Text(self.into())] }
    }
}

impl Piece for String {
    fn line(self) -> Line {
        self.as_str().line()
    }
}

fn with_r0(text: &str) -> Line {
    joined(text.split("R₀").map(Piece::line), r0().line())
}

pub fn filled(frame: &str, pieces: Vec<Line>) -> Line {
    let mut pieces = pieces.into_iter();
    frame.split("{}").flat_map(|text| [with_r0(text), pieces.next().unwrap_or_default()]).flatten().collect()
}

pub fn joined(lines: impl IntoIterator<Item = Line>, between: Line) -> Line {
    lines.into_iter().collect::<Vec<_>>().join(&between[..])
}

/// Those that are not empty, as one paragraph.
pub fn sentences(all: impl IntoIterator<Item = Line>) -> Line {
    joined(all.into_iter().filter(|line| !line.is_empty()), " ".line())
}

/// `a, b and c`.
pub fn enumerated(items: impl IntoIterator<Item = Line>) -> Line {
    let mut items: Vec<Line> = items.into_iter().collect();
    if items.len() > 12 {
        let more = items.split_off(10).len();
        items.push(format!("{more} more").line());
    }
    match items.pop() {
        Some(last) if !items.is_empty() => say!("{} and {}", joined(items, ", ".line()), last),
        only => only.unwrap_or_default(),
    }
}

pub fn math(mathml: &str, latex: &str) -> Inline {
    Inline::Math(Typeset { mathml: mathml.into(), latex: latex.into() })
}

pub fn time() -> Inline {
    math("<mi>t</mi>", "t")
}

fn r0() -> Inline {
    math("<msub><mi>R</mi><mn>0</mn></msub>", "R_0")
}

pub fn words(heading: &str) -> Column {
    Column { heading: say!(heading), has_numbers: false }
}

pub fn numbers(heading: Line) -> Column {
    Column { heading, has_numbers: true }
}

#[derive(Default)]
pub struct Draft {
    pub body: Vec<Element>,
    counts: [usize; 3],
    /// By the key that sorts them.
    references: BTreeMap<String, Reference>,
    /// By the way that a sentence shows each name.
    symbols: HashMap<String, Typeset>,
    /// All the model's descriptions, in lower case.
    described: String,
    reasons: HashSet<String>,
}

impl Draft {
    pub fn new(Chapter { model, formulation, .. }: &Chapter) -> Self {
        let classes = formulation.classes.iter().flat_map(|class| &class.members);
        let classes = classes.map(|own| (&model.classes[own.place].quantity.name, &own.symbol));
        let parameters = formulation.parameters.iter().flat_map(|parameter| &parameter.members);
        let parameters = parameters.map(|own| (&model.parameters[own.place].quantity.name, &own.symbol));
        let all = formulation.outputs.iter().map(|(name, symbol)| (name, symbol)).chain(classes).chain(parameters);
        let quantities =
            model.classes.iter().map(|own| &own.quantity).chain(model.parameters.iter().map(|own| &own.quantity));
        let described: HashSet<&str> = quantities.map(|own| &*own.description).collect();
        Self {
            symbols: all.map(|(name, symbol)| (shown(name), symbol.clone())).collect(),
            described: Vec::from_iter(described).join("\n").to_lowercase(),
            ..Self::default()
        }
    }

    pub fn symbol(&self, name: &str) -> Line {
        self.symbols.get(&shown(name)).map_or_else(|| shown(name).line(), Piece::line)
    }

    /// A sentence of the page, with the model's names as mathematics wherever they cannot be words, or R(t).
    pub fn typeset(&self, text: &str) -> Line {
        let is_of_name = |c: char| c.is_alphanumeric() || c == '_';
        let (mut line, mut done, mut start) = (Line::new(), 0, 0);
        for piece in text.split_inclusive(|c| !is_of_name(c)) {
            let word = piece.trim_end_matches(|c| !is_of_name(c));
            let (before, after) = (&text[..start], &text[start + word.len()..]);
            let is_no_word = word.contains(|c: char| !c.is_ascii_alphabetic())
                || (word.len() == 1 && !matches!(word, "a" | "A" | "I" | "R") && !before.ends_with(['’', '\'']))
                || (before.ends_with('(') && after.starts_with(')'))
                || after.starts_with(" = ");
            // In "hepatitis B", the letter is the author's word.
            let is_described = || {
                let last = before.strip_suffix(' ').and_then(|own| own.rsplit(' ').next());
                word.len() == 1
                    && last.is_some_and(|last| self.described.contains(&format!("{last} {word}").to_lowercase()))
            };
            let symbol = self.symbols.get(word).filter(|_| is_no_word && !is_described()).cloned().map(Inline::Math);
            if let Some(symbol) = if word == "R₀" { Some(r0()) } else { symbol } {
                line.extend(text[done..start].line());
                line.push(symbol);
                done = start + word.len();
            }
            start += piece.len();
        }
        [line, text[done..].line()].concat()
    }

    /// A label such as `I Infected`, which may start with a name.
    pub fn labelled(&self, label: &str) -> Line {
        let (first, rest) = label.split_once(' ').unwrap_or((label, ""));
        self.symbols.get(first).map_or_else(|| self.typeset(label), |symbol| sentences([symbol.line(), rest.line()]))
    }

    /// The number that the next of a kind will have.
    pub fn next(&self, kind: Numbered) -> Inline {
        Inline::Number(kind, self.counts[kind as usize] + 1)
    }

    pub fn next_figure(&self) -> Line {
        say!("Figure\u{a0}{}", self.next(Numbered::Figure))
    }

    pub fn next_table(&self) -> Line {
        say!("Table\u{a0}{}", self.next(Numbered::Table))
    }

    /// `equations (1) to (5)`, for so many that come next.
    pub fn next_equations(&self, count: usize) -> Line {
        let last = self.counts[Numbered::Equation as usize] + count.min(MOST_IN_A_LIST);
        let (first, last) = (self.next(Numbered::Equation), Inline::Number(Numbered::Equation, last));
        match count {
            1 => say!("equation\u{a0}({})", first),
            2 => say!("equations\u{a0}({}) and\u{a0}({})", first, last),
            _ => say!("equations\u{a0}({}) to\u{a0}({})", first, last),
        }
    }

    /// Gives the first of so many numbers.
    fn take(&mut self, kind: Numbered, count: usize) -> usize {
        self.counts[kind as usize] += count;
        self.counts[kind as usize] + 1 - count
    }

    pub fn cite(&mut self, work: Work) -> Inline {
        self.cite_other(&[cited(work), reference(work).entry.into()])
    }

    pub fn cite_other(&mut self, [cited, entry]: &[String; 2]) -> Inline {
        // A reader finds an entry by the name and the year that are cited.
        let year = cited.rsplit(' ').next().unwrap_or_default();
        let entry = if entry.contains(year) { entry.clone() } else { format!("{cited}. {entry}") };
        self.references.insert(cited.to_lowercase(), Reference { cited: cited.clone(), entry });
        Inline::Cite(cited.clone())
    }

    pub fn spans(&mut self, spans: &[Span]) -> Line {
        let inline = |span: &Span| match span {
            Span::Text(text) => with_r0(text),
            Span::Math(typeset) => typeset.line(),
            Span::Cite(work) => self.cite(*work).line(),
        };
        spans.iter().flat_map(inline).collect()
    }

    pub fn section(&mut self, title: &str) {
        self.body.push(Element::Section(title.into()));
    }

    pub fn subsection(&mut self, title: &str) {
        self.body.push(Element::Subsection(title.into()));
    }

    pub fn paragraph(&mut self, line: Line) {
        if !line.is_empty() {
            self.body.push(Element::Paragraph(line));
        }
    }

    /// In the last paragraph, if nothing has come after it.
    pub fn go_on(&mut self, line: Line) {
        match self.body.last_mut() {
            Some(Element::Paragraph(last)) => last.extend(say!(" {}", line)),
            _ => self.paragraph(line),
        }
    }

    /// In full the first time.
    pub fn reason(&mut self, reason: &impl Words) -> String {
        let words = without_advice(&reason.words());
        if self.reasons.insert(words.clone()) { words } else { "The reason is the same as above.".into() }
    }

    /// Says that something that was asked for is not here, and why.
    pub fn missing(&mut self, what: &str, reason: &impl Words) {
        let reason = self.reason(reason);
        let reason = self.typeset(&reason);
        self.paragraph(say!("{} could not be made. {}", say!(&capitalised(what)), reason));
    }

    fn left_out(&mut self, all: usize, what: &str) {
        if all > MOST_IN_A_LIST {
            let shown = count(MOST_IN_A_LIST);
            self.paragraph(format!("Only the first {shown} of the {} {what} are given here.", count(all)).line());
        }
    }

    pub fn equations(&mut self, all: &[Math]) {
        let shown = &all[..all.len().min(MOST_IN_A_LIST)];
        if !shown.is_empty() {
            let first = self.take(Numbered::Equation, shown.len());
            self.body.push(Element::Equations(first, shown.into()));
            self.left_out(all.len(), "equations");
        }
    }

    pub fn list(&mut self, mut items: Vec<Line>, what: &str) {
        let all = items.len();
        items.truncate(MOST_IN_A_LIST);
        self.body.push(Element::List(items));
        self.left_out(all, what);
    }

    pub fn figure(&mut self, caption: Line, key: &str, picture: &Picture) {
        let caption = sentences([caption, self.typeset(key)]);
        let number = self.take(Numbered::Figure, 1);
        self.body.push(Element::Figure { number, caption, picture: picture.clone() });
    }

    pub fn table(&mut self, mut table: Table) {
        let (number, all) = (self.take(Numbered::Table, 1), table.rows.len());
        table.rows.truncate(MOST_IN_A_LIST);
        self.body.push(Element::Table(number, table));
        self.left_out(all, "rows");
    }

    pub fn finish(self) -> (Vec<Element>, Vec<Reference>) {
        (self.body, self.references.into_values().collect())
    }
}
