//! Sorts a text into equations, values, statements of the language, and what is left out.

use rnought_api::error::{PasteDoubt, PasteError};
use rnought_api::name::canonical;
use rnought_api::scenario::TimeUnit;

use super::numbers::{has_decimal_comma, leading_number};
use super::prose::{BOUNDARY, Vocabulary, ends_operand, is_comparison, is_operator, is_stop, without_label};
use super::sides::{Left, Measure, Side, expression_length, joined, label_measure, left_side, measure, pairs};
use crate::language::token::{self, Kind, Token};
use crate::language::{Report, statement};
use crate::syntax::Statement;

pub struct Clause<'t> {
    pub left: Left,
    pub right: Vec<Token<'t>>,
    /// `right` as one number, if it is one.
    pub number: Option<String>,
    pub measure: Option<Measure>,
}

pub struct Clauses<'t> {
    text: &'t str,
    words: Vocabulary,
    decimal_comma: bool,
    /// From the words before the present left side.
    label: Option<Measure>,
    pub clauses: Vec<Clause<'t>>,
    /// Lines that were statements already.
    pub statements: Vec<String>,
    pub left_out: Vec<String>,
    pub doubts: Vec<PasteDoubt>,
    /// The first that the text names.
    pub unit: Option<TimeUnit>,
    /// The first part that is neither prose nor whole.
    pub fault: Option<PasteError>,
}

impl<'t> Clauses<'t> {
    pub fn read(text: &'t str) -> Self {
        let (mut statements, mut lines) = (Vec::new(), Vec::new());
        for line in token::physical_lines(text) {
            let written = source(text, &line);
            match statement::parse(written, &mut Report::new(written))[..] {
                [Statement::Broken(_) | Statement::Equation { .. }] => lines.push(tidied(line)),
                _ => statements.push(written.to_owned()),
            }
        }
        let lines = rejoined(lines, &Vocabulary(Default::default()));
        let mut own = Self {
            text,
            words: vocabulary(&lines),
            clauses: Vec::new(),
            statements,
            left_out: Vec::new(),
            doubts: Vec::new(),
            label: None,
            decimal_comma: has_decimal_comma(text),
            unit: None,
            fault: None,
        };
        lines.iter().for_each(|line| own.line(line));
        own.read_differentials();
        own
    }

    fn line(&mut self, line: &[Token<'t>]) {
        let mut parts = line.split(|token| token.kind == Kind::Equals).peekable();
        let first = parts.next().unwrap_or_default();
        if parts.peek().is_none() {
            return self.line_without_equals(first);
        }
        if matches!(first, [name, Token { kind: Kind::Open, .. }, index, Token { kind: Kind::Close, .. }] if name.text.starts_with('d') && index.text == "1")
        {
            self.fault = Some(PasteError::NumberedClasses(joined(first)));
        }
        self.label = None;
        if let Some((start, pairs)) = pairs(first, &line[first.len() + 1..], &self.words) {
            self.list(if pairs.is_empty() { line } else { &line[..start] });
            return pairs.into_iter().for_each(|(left, right)| self.close(&[left], right));
        }
        let mut lefts = self.open(first, parts.peek().copied().unwrap_or_default(), line);
        while let Some(part) = parts.next() {
            let side = lefts.first().map_or(Side::Value, |left| left.side);
            let Some(next) = parts.peek().copied() else { return self.close(&lefts, part) };
            let (length, found) = (expression_length(part, side, &self.words), left_side(part, &self.words));
            match found {
                // As in R's c(beta = 0.3, gamma = 0.1).
                Some((start @ 1.., left)) if part[start - 1].kind == Kind::Open => lefts = vec![left],
                // E(0) = R(0) = 0.
                Some((0, left)) if left.side != Side::Inverse => lefts.push(left),
                Some((start, left))
                    if length <= start || left.side != Side::Value || part[start - 1].kind == Kind::Number =>
                {
                    self.close(&lefts, &part[..start]);
                    self.label = label_measure(&part[length.min(start)..start], &self.words);
                    lefts = vec![left];
                }
                _ if length < part.len() => {
                    self.close(&lefts, &part[..length]);
                    lefts = self.open(&part[length..], next, line);
                }
                // N = S + I + R = 1000 gives N's size too. Anything else is only said again.
                _ => {
                    self.close(&lefts, part);
                    let is_sum = part.iter().any(|token| token.kind == Kind::Plus);
                    lefts.retain(|left| is_sum && left.side == Side::Value && left.name.starts_with('N'));
                }
            }
        }
    }

    /// The left side that `before` ends in. `after` is what follows the `=`.
    fn open(&mut self, before: &[Token<'t>], after: &[Token<'t>], line: &[Token]) -> Vec<Left> {
        if let Some((start, left)) = left_side(before, &self.words) {
            self.label = label_measure(&before[..start], &self.words);
            self.leave_out(&before[..start]);
            return vec![left];
        }
        let start =
            before.iter().rposition(|token| is_stop(token) || token.kind == Kind::Comma || self.words.is_word(token));
        let own = &before[start.map_or(0, |start| start + 1)..];
        let is_total = own.iter().any(|token| token.kind == Kind::Plus)
            && own.iter().all(|token| {
                matches!(token.kind, Kind::Plus | Kind::Open | Kind::Close)
                    || token.text == "t"
                    || self.words.has(token.text)
            });
        if is_total {
            // S + I + R = N, or = 1.
            let name = after.first().filter(|token| token.kind == Kind::Name).map(|token| token.text);
            let left = Left { side: Side::Value, name: name.unwrap_or("N").into(), arguments: None };
            self.leave_out(&before[..before.len() - own.len()]);
            self.clauses.push(Clause { left: left.clone(), right: own.to_vec(), number: None, measure: None });
            return Vec::from_iter(name.is_none().then_some(left));
        }
        let adds_slopes = own.iter().filter(|token| token.text == "dt" || token.kind == Kind::Prime).count() > 1;
        if !adds_slopes && !self.words.has_words(before) {
            self.fault.get_or_insert(PasteError::NotAnEquation(excerpt(self.text, line)));
        }
        self.list(before);
        Vec::new()
    }

    fn close(&mut self, lefts: &[Left], tokens: &[Token<'t>]) {
        let Some(first) = lefts.first() else { return self.list(tokens) };
        let (tokens, is_value) = (without_label(tokens), first.side != Side::Slope);
        let number = leading_number(tokens, self.decimal_comma, &mut self.doubts).filter(|_| is_value);
        let least = number.as_ref().map_or(0, |number| number.1);
        // What follows a number is its unit, unless it is a name of the model's.
        let has_unit =
            least > 0 && tokens.get(least).is_some_and(|next| next.kind == Kind::Name && !self.words.is_symbol(next));
        let length = if has_unit { least } else { expression_length(tokens, first.side, &self.words).max(least) };
        let (right, after) = (without_label(&tokens[..length]), &tokens[length..]);
        let own = measure(right, after, &self.words).filter(|_| is_value);
        let (measure, number) =
            (own.map(|own| own.0).or(self.label.take().filter(|_| is_value)), number.filter(|_| right.len() <= least));
        let number = number.map(|number| number.0);
        let is_unread = |next: &Token| {
            let is_foreign = next.text.starts_with(|c: char| c.is_alphabetic() && c > 'ϵ');
            let may_be_name = has_unit && !self.words.is_word(next);
            is_foreign
                || may_be_name
                || (first.side == Side::Inverse && self.words.is_word(next) && !self.words.is_joining(next))
        };
        if is_value && measure.is_none() && after.first().is_some_and(is_unread) {
            self.doubts.push(PasteDoubt::WordsAfter { name: first.name.clone(), words: excerpt(self.text, after) });
        }
        let clause =
            |left: &Left| Clause { left: left.clone(), right: right.to_vec(), number: number.clone(), measure };
        self.clauses.extend(lefts.iter().map(clause));
        match own {
            Some((_, used)) => self.list(&after[used..]),
            None if number.is_some() && !after.iter().any(|token| self.words.is_symbol(token)) => self.list(after),
            None => self.leave_out(after),
        }
    }

    fn line_without_equals(&mut self, line: &[Token<'t>]) {
        if let Some((left, at)) = self.table_row(line) {
            self.label = label_measure(&line[..at], &self.words);
            return self.close(&[left], &line[at..]);
        }
        let is_symbol = |token: &Token| {
            token.text.chars().count() <= 3
                && !self.words.is_word(token)
                && token.kind != Kind::Comma
                && !is_stop(token)
        };
        let follows_equation = self.clauses.last().is_some_and(|clause| clause.left.side == Side::Slope);
        let is_fragment = line.iter().all(is_symbol) && line.iter().any(|token| token.kind == Kind::Name);
        if is_fragment && (follows_equation || line[0].text.starts_with('d')) {
            self.fault.get_or_insert(PasteError::Fragment(excerpt(self.text, line)));
        }
        self.leave_out(line);
    }

    /// The name and the place of the value in `β: 0.3`, or in `β | Transmission | 0.3`.
    fn table_row(&self, line: &[Token]) -> Option<(Left, usize)> {
        let is_rule = |token: &Token| ["|", ":", BOUNDARY].contains(&token.text);
        let first = line.iter().position(|token| !is_rule(token)).filter(|&first| !self.words.is_word(&line[first]))?;
        let at = line.iter().position(|token| token.kind == Kind::Number).filter(|&at| at > first)?;
        let (between, gap) = (&line[first + 1..at], &self.text[line[first].span.end..line[at].span.start]);
        let has_cells = gap.contains(['\t', '|', ':']) || gap.matches("  ").count() > usize::from(!gap.contains("   "));
        let is_bare = between.iter().all(|token| is_rule(token) || token.text == "is")
            && (!between.is_empty() || line[at].text.contains('.'));
        let is_described = has_cells
            && !between.iter().any(|token| is_comparison(token) || token.kind == Kind::Plus)
            && !self.words.has(line[first].text);
        left_side(&line[first..=first], &self.words).filter(|_| is_bare || is_described).map(|(_, left)| (left, at))
    }

    /// Algebra is never dropped: it may be the rest of an equation.
    fn leave_out(&mut self, tokens: &[Token]) {
        let is_algebra = tokens.iter().any(|token| token.kind == Kind::Name)
            && tokens.iter().any(|token| is_operator(token) && token.text != "**")
            && !self.words.has_words(tokens)
            && !tokens.iter().any(is_comparison);
        if is_algebra {
            self.fault.get_or_insert(PasteError::Fragment(excerpt(self.text, tokens)));
        }
        self.list(tokens);
    }

    fn list(&mut self, tokens: &[Token]) {
        self.unit = self.unit.or((0..tokens.len()).find_map(|at| self.words.unit_at(tokens, at)));
        if tokens.iter().any(|token| ends_operand(token) && token.kind != Kind::Close || self.words.is_word(token)) {
            self.left_out.push(excerpt(self.text, tokens));
        }
    }

    /// `dS = …` in a program, and `dS = … dt + … dB` in a paper.
    fn read_differentials(&mut self) {
        if self.clauses.iter().any(|clause| clause.left.side == Side::Slope) {
            return;
        }
        for clause in
            self.clauses.iter_mut().filter(|clause| clause.left.side == Side::Value && clause.number.is_none())
        {
            let Some(class) = clause
                .left
                .name
                .strip_prefix('d')
                .filter(|rest| rest.len() == 1 || rest.starts_with(char::is_uppercase))
            else {
                continue;
            };
            clause.left = Left { side: Side::Slope, name: class.into(), arguments: None };
            let Some(at) = clause.right.iter().position(|token| token.text == "dt") else { continue };
            let noise = clause.right.split_off(at).split_off(1);
            clause.right.pop_if(|last| last.kind == Kind::Times);
            if noise.iter().any(|token| token.text == "dt")
                || (!noise.is_empty() && !["dB", "dW"].iter().any(|sign| joined(&noise).contains(sign)))
            {
                self.fault.get_or_insert(PasteError::Fragment(excerpt(self.text, &noise)));
            } else if !noise.is_empty() {
                self.left_out.push(excerpt(self.text, &noise));
                self.doubts.push(PasteDoubt::NoiseLeftOut);
            }
        }
    }
}

fn source<'t>(text: &'t str, tokens: &[Token]) -> &'t str {
    tokens.first().zip(tokens.last()).map_or("", |(first, last)| &text[first.span.start..last.span.end])
}

/// Short enough to quote.
pub fn excerpt(text: &str, tokens: &[Token]) -> String {
    let text = source(text, tokens).replace(BOUNDARY, " ").split_whitespace().collect::<Vec<_>>().join(" ");
    let text = text.trim_matches([',', '.', ':', ' ']);
    text.char_indices().nth(80).map_or(text.into(), |(end, _)| format!("{}…", &text[..end]))
}

/// Without its number, the brace that holds a system together, and the edges of mathematics beside an `=`.
fn tidied(line: Vec<Token>) -> Vec<Token> {
    let is_equals = |at: usize| line.get(at).is_some_and(|token| token.kind == Kind::Equals);
    let is_noise = |at: usize| match line[at].text {
        BOUNDARY => is_equals(at + 1) || at == 0 || is_equals(at - 1) || at + 1 == line.len(),
        text => text.starts_with(|c| ('⎛'..='⎭').contains(&c) || ('\u{f8e0}'..='\u{f8ff}').contains(&c)),
    };
    let kept: Vec<Token> = (0..line.len()).filter(|&at| !is_noise(at)).map(|at| line[at].clone()).collect();
    let kept = without_label(&kept);
    if kept.iter().all(|token| token.text == "(") { Vec::new() } else { kept.to_vec() }
}

/// Puts together the lines of one equation, and the two halves of `dS` over `dt`.
fn rejoined<'t>(lines: Vec<Vec<Token<'t>>>, words: &Vocabulary) -> Vec<Vec<Token<'t>>> {
    let mut joined: Vec<Vec<Token>> = Vec::new();
    let mut has_equals = false;
    for line in lines.into_iter().filter(|line| !line.is_empty()) {
        let equals = line.iter().position(|token| token.kind == Kind::Equals);
        let head = &line[..equals.unwrap_or(line.len())];
        let is_own = equals.is_some() && left_side(head, words).is_some_and(|(start, _)| start <= 1);
        let is_sentence = head.iter().any(|token| words.is_joining(token) || token.kind == Kind::Colon)
            || head.array_windows().any(|[a, b]| words.is_word(a) && words.is_word(b));
        let goes_on = joined.last().and_then(|last| last.last()).is_some_and(|last| {
            let is_open = last.kind == Kind::Equals || (has_equals && (is_operator(last) || last.kind == Kind::Open));
            let carries_on =
                has_equals && (matches!(line[0].kind, Kind::Plus | Kind::Minus | Kind::Close) && !is_sentence);
            line[0].kind == Kind::Equals || line[0].text == "dt" || ((is_open || carries_on) && !is_own)
        });
        has_equals = equals.is_some() || (goes_on && has_equals);
        match joined.last_mut() {
            Some(last) if goes_on => {
                // Some journals print the sign at the end of one line and again at the start of the next.
                last.pop_if(|sign| sign.kind == line[0].kind && is_operator(sign));
                last.extend(line);
            }
            _ => joined.push(line),
        }
    }
    joined
}

fn vocabulary(lines: &[Vec<Token>]) -> Vocabulary {
    let none = Vocabulary(Default::default());
    let before_equals = lines.iter().flat_map(|line| line.split(|token| token.kind == Kind::Equals).rev().skip(1));
    Vocabulary(before_equals.filter_map(|tokens| Some(canonical(&left_side(tokens, &none)?.1.name))).collect())
}
