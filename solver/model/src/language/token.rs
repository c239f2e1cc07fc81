//! Tokens, in every form that people paste, gathered into statements' lines.

use logos::{Lexer, Logos};

use crate::syntax::Span;

#[derive(Logos, Debug, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t\x0c\x1a\u{a0}\u{ad}\u{2000}-\u{200f}\u{202f}\u{205f}\u{2060}\u{3000}\u{feff}]+")]
#[logos(skip(r"#[^\r\n\x0b\u{85}\u{2028}\u{2029}]*", allow_greedy = true))]
pub enum Kind {
    #[regex(r"[A-Za-z_µÀ-ÖØ-öø-ɏΑ-ϵЀ-ӿ\u{2126}\u{2206}][A-Za-z_0-9₀-₉µÀ-ÖØ-öø-ɏΑ-ϵЀ-ӿ\u{2126}\u{2206}]*")]
    Name,
    #[regex(r"\.?[0-9]", finish_number)]
    Number,
    #[regex(r#"["“”„«]"#, finish_text)]
    Text,
    #[regex(r"[-−–—]-?>|→|⟶")]
    Arrow,
    #[regex(r"==?>|⇒|⟹")]
    InfectionArrow,
    #[token("+")]
    Plus,
    #[regex(r"[-−–—‐‑]")]
    Minus,
    #[regex(r"[*·×⋅∙∗]")]
    Times,
    #[regex(r"[/÷∕⁄]")]
    Slash,
    #[regex(r"\^|\*\*")]
    Caret,
    #[regex(r"[²³]")]
    Superscript,
    #[regex(r"[(\[]")]
    Open,
    #[regex(r"[)\]]")]
    Close,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("=")]
    Equals,
    #[regex(r"[<>]=?|[=!]=|[≤≥≠⩽⩾]")]
    Relation,
    #[regex(r"\.\.\.?|…")]
    Dots,
    #[regex(r"['’′]")]
    Prime,
    #[regex(r"[\r\n\x0b\u{85}\u{2028}\u{2029};]")]
    LineEnd,
    Stray,
}

pub fn is_line_break(c: char) -> bool {
    matches!(c, '\r' | '\n' | '\x0b' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Takes the rest of a number. Its point must not be the start of `..`, as in `0..1`.
fn finish_number(lexer: &mut Lexer<Kind>) {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    lexer.bump(digits(lexer.remainder()));
    let fraction = lexer.remainder().strip_prefix('.').filter(|rest| !rest.starts_with('.'));
    if let Some(rest) = fraction.filter(|_| !lexer.slice().contains('.')) {
        lexer.bump(1 + digits(rest));
    }
    if let Some(signed) = lexer.remainder().strip_prefix(['e', 'E']) {
        let exponent = signed.strip_prefix(['+', '-', '−', '–']).unwrap_or(signed);
        if digits(exponent) > 0 {
            lexer.bump(1 + signed.len() - exponent.len() + digits(exponent));
        }
    }
}

/// Takes a description up to its closing quote. Without one on the line, the opening quote is stray.
fn finish_text(lexer: &mut Lexer<Kind>) -> bool {
    let line = lexer.remainder().split(is_line_break).next().unwrap_or("");
    let unescaped = |closers: &str| {
        let mut escaped = false;
        line.char_indices().find(|&(_, c)| {
            let closes = !escaped && closers.contains(c);
            escaped = !escaped && c == '\\';
            closes
        })
    };
    // Curly quotes may stand inside straight ones.
    let straight = if lexer.slice() == "\"" { unescaped("\"") } else { None };
    let closing = straight.or_else(|| unescaped("\"”“»"));
    lexer.bump(closing.map_or(line.len(), |(at, quote)| at + quote.len_utf8()));
    closing.is_some()
}

#[derive(Debug, Clone)]
pub struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub span: Span,
}

impl Token<'_> {
    pub fn is_arrow(&self) -> bool {
        matches!(self.kind, Kind::Arrow | Kind::InfectionArrow)
    }

    /// A description without its quotes. `\"` and `\\` stand for a quote and a backslash.
    pub fn unquoted(&self) -> String {
        let mut inner = self.text.chars();
        inner.next();
        inner.next_back();
        let mut inner = inner.peekable();
        let mut text = String::new();
        while let Some(c) = inner.next() {
            text.push(inner.next_if(|next| c == '\\' && matches!(next, '"' | '\\')).unwrap_or(c));
        }
        text
    }
}

/// The tokens of each line that has any.
pub fn physical_lines(text: &str) -> Vec<Vec<Token<'_>>> {
    let token = |(kind, span): (Result<Kind, ()>, Span)| Token {
        kind: kind.unwrap_or(Kind::Stray),
        text: &text[span.clone()],
        span,
    };
    let tokens: Vec<Token> = Kind::lexer(text).spanned().map(token).collect();
    tokens.split(|token| token.kind == Kind::LineEnd).filter(|line| !line.is_empty()).map(Vec::from).collect()
}

/// The tokens of each statement. A line goes on after an open bracket or a trailing operator,
/// unless the next is plainly a statement: then one lost bracket does not hide the rest of the file.
pub fn lines(text: &str) -> Vec<Vec<Token<'_>>> {
    let mut lines: Vec<Vec<Token>> = Vec::new();
    let mut open_brackets = 0;
    for line in &physical_lines(text) {
        let unfinished = |last: &[Token]| open_brackets > 0 || last.last().is_some_and(is_operator);
        match lines.last_mut() {
            Some(last) if unfinished(last) && !is_statement(line) => last.extend_from_slice(line),
            _ => {
                open_brackets = 0;
                lines.push(line.to_vec());
            }
        }
        let count = |kind| line.iter().filter(|token| token.kind == kind).count() as isize;
        open_brackets += count(Kind::Open) - count(Kind::Close);
    }
    lines
}

fn is_operator(token: &Token) -> bool {
    use Kind::*;
    matches!(token.kind, Plus | Minus | Times | Slash | Caret | Comma | Colon | Equals | Relation)
}

fn is_statement(line: &[Token]) -> bool {
    use Kind::*;
    let keyword_first = matches!(line, [Token { kind: Name, .. }, Token { kind: Name | Text | Number, .. }, ..]);
    let is_logic = matches!(line[0].text, "and" | "or" | "not")
        || line.get(1).is_some_and(|next| matches!(next.text, "and" | "or"));
    (keyword_first && !is_logic) || line.iter().any(|token| matches!(token.kind, Arrow | InfectionArrow | Equals))
}
