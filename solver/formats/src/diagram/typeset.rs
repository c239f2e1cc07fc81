//! Sets mathematics as runs of text that each have a place, so that any program can show it, and as LaTeX that needs
//! no package.

use rnought_api::name::{Symbol, element, greek_name};
use rnought_api::protocol::{Label, Run};
use rnought_model::symbolic::Notation;
use rnought_model::syntax::{Expr, Form, Function, Index};
use rnought_words::latex::escaped;

use super::geometry::Point;
use super::widths::width;

const LONGEST_WORD: usize = 32;
const LEADING: f64 = 0.2;
const SCRIPT: f64 = 0.72;

/// What a line is never broken inside. Lengths are multiples of the font's size, from the left end of the baseline.
#[derive(Clone, Default)]
pub struct Piece {
    runs: Vec<Run>,
    bars: Vec<[Point; 2]>,
    pub width: f64,
    above: f64,
    below: f64,
    latex: String,
    /// Whether a line may start with it.
    pub is_sign: bool,
}

impl Piece {
    fn text(text: &str, is_italic: bool, latex: impl Into<String>) -> Self {
        // A slanted letter leans out of its room.
        let width = width(text, is_italic) * if is_italic { 1.04 } else { 1.0 } + if is_italic { 0.07 } else { 0.0 };
        let run = Run { text: text.into(), at: (width / 2.0, 0.0), size: 1.0, is_italic };
        Self { runs: vec![run], width, above: 0.74, below: 0.24, latex: latex.into(), ..Self::default() }
    }

    fn mark(text: &str) -> Self {
        Self::text(text, false, text)
    }

    fn space(width: f64, latex: &str) -> Self {
        Self { width, latex: latex.into(), ..Self::default() }
    }

    pub fn sign(text: &str, latex: &str) -> Self {
        let room = Self::space(0.2, " ");
        Self { is_sign: true, ..Self::row([room.clone(), Self::text(text, false, latex), room]) }
    }

    pub fn words(text: &str) -> Self {
        Self::text(text, false, format!("\\mbox{{{}}}", escaped(text)))
    }

    pub fn after_space(self) -> Self {
        Self::row([Self::space(0.3, "\\ "), self])
    }

    pub fn row(pieces: impl IntoIterator<Item = Self>) -> Self {
        let mut row = Self::default();
        for piece in pieces {
            row.latex += &piece.latex;
            row.put(piece, (row.width, 0.0), 1.0);
        }
        row
    }

    fn put(&mut self, other: Self, (x, y): Point, scale: f64) {
        let place = |at: Point| (x + scale * at.0, y + scale * at.1);
        self.runs.extend(other.runs.into_iter().map(|run| Run { at: place(run.at), size: scale * run.size, ..run }));
        self.bars.extend(other.bars.iter().map(|bar| bar.map(place)));
        self.width = self.width.max(x + scale * other.width);
        self.above = self.above.max(scale * other.above - y);
        self.below = self.below.max(scale * other.below + y);
    }

    fn lowered(mut self, script: Self) -> Self {
        self.latex = format!("{}_{{{}}}", self.latex.trim_end(), script.latex.trim_end());
        self.put(script, (self.width - 0.04, 0.22), SCRIPT);
        self.width += 0.04;
        self
    }

    fn raised(mut self, script: Self) -> Self {
        self.latex = format!("{{{}}}^{{{}}}", self.latex, script.latex);
        self.put(script, (self.width, -0.42), SCRIPT);
        self
    }

    fn over(self, bottom: Self) -> Self {
        let (width, axis) = (self.width.max(bottom.width) + 0.1, -0.27);
        let latex = format!("\\displaystyle\\frac{{{}}}{{{}}}", self.latex, bottom.latex);
        let mut fraction = Self { width, latex, bars: vec![[(0.0, axis), (width, axis)]], ..Self::default() };
        for (y, part) in [(axis - 0.08 - self.below, self), (axis + 0.14 + bottom.above, bottom)] {
            let x = (width - part.width) / 2.0;
            fraction.put(part, (x, y), 1.0);
        }
        fraction
    }
}

/// Lines one above the other, in a font of this size. It has no place yet.
pub fn label(lines: Vec<Piece>, size: f64) -> Label {
    let width = lines.iter().map(|line| line.width).fold(0.0, f64::max);
    let height = lines.iter().map(|line| line.above + line.below + LEADING).sum::<f64>() - LEADING;
    let latex = lines.iter().map(|line| format!("${}$", line.latex.trim())).collect::<Vec<_>>().join("\\\\[2pt]");
    let (mut all, mut top) = (Piece::default(), -height / 2.0);
    for line in lines {
        let at = (-size * line.width / 2.0, size * (top + line.above));
        top += line.above + line.below + LEADING;
        all.put(line, at, size);
    }
    Label { centre: (0.0, 0.0), size: (size * width, size * height), runs: all.runs, bars: all.bars, latex }
}

pub fn cut(text: &str, most: usize) -> String {
    if text.chars().count() > most { text.chars().take(most - 1).chain(['…']).collect() } else { text.into() }
}

/// A name's base, or its subscript.
fn letters(text: &str) -> Piece {
    let text = &cut(text, LONGEST_WORD);
    let latex = match text.chars().collect::<Vec<_>>()[..] {
        _ if text.bytes().all(|byte| byte.is_ascii_digit()) => return Piece::mark(text),
        [letter] if let Some(name) = greek_name(letter) => format!("\\{name} "),
        [letter] if letter.is_ascii_alphabetic() => text.clone(),
        _ if text.is_ascii() => format!("\\mathit{{{}}}", text.replace('_', "\\_")),
        _ => format!("\\mbox{{\\itshape {}}}", escaped(text)),
    };
    Piece::text(text, true, latex)
}

/// A letter, perhaps with a step, is in italics. A group's name is upright.
fn index(text: &str) -> Piece {
    let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
    let is_step = rest.strip_prefix(['+', '−']).is_some_and(|by| by.parse::<u32>().is_ok());
    let text = &cut(text, LONGEST_WORD);
    match first.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
        true if rest.is_empty() => letters(first),
        true if is_step => Piece::row([letters(first), Piece::text(rest, false, rest.replace('−', "-"))]),
        _ if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) => {
            Piece::text(text, false, format!("\\mathrm{{{text}}}"))
        }
        _ => Piece::text(text, false, format!("\\mbox{{\\scriptsize {}}}", escaped(text))),
    }
}

fn with_commas(items: impl Iterator<Item = Piece>) -> Piece {
    Piece::row(items.flat_map(|item| [Piece::mark(","), item]).skip(1))
}

pub fn name(name: &str) -> Piece {
    if let Some(group) = name.strip_prefix('"') {
        return Piece::words(&cut(group.trim_end_matches('"'), LONGEST_WORD));
    }
    let Symbol { base, subscript, indices } = Symbol::of(name);
    let own = (!subscript.is_empty()).then(|| letters(&subscript));
    let scripts = with_commas(own.into_iter().chain(indices.iter().map(|own| index(own))));
    if scripts.runs.is_empty() { letters(&base) } else { letters(&base).lowered(scripts) }
}

pub fn indexed(stem: &str, indices: &[Index]) -> Piece {
    let stepped = |Index { text, step, .. }: &Index| match step {
        0 => text.clone(),
        _ => format!("{text}{}{}", if *step < 0 { '−' } else { '+' }, step.abs()),
    };
    if indices.is_empty() { name(stem) } else { name(&element(stem, indices.iter().map(stepped))) }
}

fn number(value: f64) -> Piece {
    let text = Notation::Plain.write(&Expr::number(value));
    let signed = |text: &str| Piece::text(&text.replace('-', "−"), false, text.replace('−', "-"));
    match text.split_once('e') {
        Some((digits, power)) => {
            Piece::row([signed(digits), Piece::sign("×", "\\times"), Piece::mark("10").raised(signed(power))])
        }
        None => signed(&text),
    }
}

fn bracketed(inner: Vec<Piece>) -> Vec<Piece> {
    [vec![Piece::mark("(")], inner, vec![Piece::mark(")")]].concat()
}

/// Whether it would fall apart as a term of a sum.
fn is_loose(expr: &Expr) -> bool {
    matches!(expr.form, Form::Sum(_) | Form::Negate(_) | Form::Number(..0.0)) || expr.is_condition()
}

pub fn term(expr: &Expr) -> Vec<Piece> {
    if is_loose(expr) { bracketed(inline(expr)) } else { inline(expr) }
}

/// Factors side by side. A sum over groups needs no brackets if it ends the product.
fn side_by_side(factors: &[&Expr], ends_product: bool) -> Vec<Piece> {
    let is_word = |expr: &Expr| match &expr.form {
        Form::Name(name) | Form::Element(name, _) => Symbol::of(name).base.chars().count() > 1,
        Form::Call(..) => true,
        _ => false,
    };
    let mut pieces = Vec::new();
    for (place, &factor) in factors.iter().enumerate() {
        let base = if let Form::Power(base, _) = &factor.form { base } else { factor };
        pieces.extend(place.checked_sub(1).map(|before| match base.form {
            Form::Number(_) => Piece::sign("·", "\\cdot"),
            _ if is_word(base) || is_word(factors[before]) => Piece { is_sign: true, ..Piece::space(0.22, "\\,") },
            _ => Piece::space(0.04, ""),
        }));
        let is_open = matches!(factor.form, Form::SumOver(..)) && !(ends_product && place + 1 == factors.len());
        let has_slash = matches!(&factor.form, Form::Product(inner) if inner.iter().any(|(divides, _)| *divides));
        pieces.extend(if is_open || has_slash { bracketed(inline(factor)) } else { term(factor) });
    }
    if pieces.is_empty() { vec![Piece::mark("1")] } else { pieces }
}

/// The factors above the line, and those below.
fn top_and_bottom(factors: &[(bool, Expr)]) -> [Vec<&Expr>; 2] {
    [false, true].map(|below| factors.iter().filter(|(divides, _)| *divides == below).map(|(_, own)| own).collect())
}

fn call(function: Function, arguments: &[Expr]) -> Vec<Piece> {
    let word = Piece::text(function.name(), false, format!("\\mathrm{{{}}}", function.name()));
    let between = |place: usize| match function {
        Function::Compare(relation) => {
            let signs = [("<", "<"), ("≤", "\\le"), (">", ">"), ("≥", "\\ge"), ("=", "="), ("≠", "\\ne")];
            let (text, latex) = signs[relation as usize];
            Piece::sign(text, latex)
        }
        Function::And | Function::Or => Piece::sign(function.name(), &format!("\\mathrel{{{}}}", word.latex)),
        Function::Steps | Function::Ramp if place.is_multiple_of(2) => Piece::sign(":", ":"),
        _ => Piece { is_sign: true, ..Piece::row([Piece::mark(","), Piece::space(0.2, " ")]) },
    };
    let is_infix = matches!(function, Function::Compare(_) | Function::And | Function::Or);
    let mut pieces = Vec::new();
    for (place, argument) in arguments.iter().enumerate() {
        pieces.extend((place > 0).then(|| between(place)));
        pieces.extend(if is_infix && argument.is_condition() { term(argument) } else { inline(argument) });
    }
    if is_infix { pieces } else { [vec![word], bracketed(pieces)].concat() }
}

/// On one line, with a slash for each fraction.
pub fn inline(expr: &Expr) -> Vec<Piece> {
    let minus = || Piece::text("−", false, "-");
    match &expr.form {
        Form::Number(value) => vec![number(*value)],
        Form::Name(own) => vec![name(own)],
        Form::Element(stem, indices) => vec![indexed(stem, indices)],
        Form::Negate(inner) => [vec![minus()], term(inner)].concat(),
        Form::Sum(terms) => {
            let signed = |(place, (is_subtracted, own)): (usize, &(bool, Expr))| match (place, is_subtracted) {
                (0, false) => term(own),
                (0, true) => [vec![minus()], term(own)].concat(),
                (_, false) => [vec![Piece::sign("+", "+")], term(own)].concat(),
                (_, true) => [vec![Piece::sign("−", "-")], term(own)].concat(),
            };
            terms.iter().enumerate().flat_map(signed).collect()
        }
        Form::Product(factors) => {
            let [top, bottom] = top_and_bottom(factors);
            let under = match bottom[..] {
                [] => return side_by_side(&top, true),
                [only] if !matches!(only.form, Form::Product(_)) => side_by_side(&bottom, false),
                _ => bracketed(side_by_side(&bottom, true)),
            };
            [side_by_side(&top, false), vec![Piece::mark("/")], under].concat()
        }
        Form::Power(base, exponent) => {
            let is_compound = matches!(base.form, Form::Product(_) | Form::Power(..) | Form::SumOver(..));
            let mut pieces = if is_compound { bracketed(inline(base)) } else { term(base) };
            let last = pieces.pop().unwrap_or_default();
            pieces.push(last.raised(Piece::row(inline(exponent))));
            pieces
        }
        Form::Call(function, arguments) => call(*function, arguments),
        Form::SumOver(over, own) => {
            let letters = with_commas(over.iter().map(|letter| index(&letter.text)));
            [vec![Piece::text("Σ", false, "{\\textstyle\\sum}").lowered(letters)], term(own)].concat()
        }
        Form::List(items) => bracketed(vec![with_commas(items.iter().map(|item| Piece::row(inline(item))))]),
    }
}

/// As a term of a sum, with the outermost fraction one part above the other.
pub fn stacked(expr: &Expr, is_alone: bool) -> Piece {
    let part = |factors: Vec<&Expr>| match factors[..] {
        [only] => Piece::row(inline(only)),
        _ => Piece::row(side_by_side(&factors, true)),
    };
    match &expr.form {
        Form::Product(factors) if factors.iter().any(|(divides, _)| *divides) => {
            let [top, bottom] = top_and_bottom(factors).map(part);
            top.over(bottom)
        }
        _ => Piece::row(if is_alone { inline(expr) } else { term(expr) }),
    }
}
