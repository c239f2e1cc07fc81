//! Parses expressions, by recursive descent over one statement's tokens.

use std::collections::HashSet;

use rnought_api::error::{Mistake, Wanted};
use rnought_api::limits;

use super::diagnostic::Fault;
use super::foreign::{foreign_function, foreign_operator, plain_english, respelt, without_brackets};
use super::token::{Kind, Token};
use crate::syntax::{Expr, Form, Function, Name, Span};

pub type Parsed<T> = Result<T, Fault>;

pub struct Cursor<'l, 't> {
    pub(super) text: &'t str,
    tokens: &'l [Token<'t>],
    next: usize,
    depth: usize,
    /// Words that end an expression here, as `in` does in a `param` line.
    pub stop_words: &'static [&'static str],
    /// The names that are declared with indices, if the model has groups.
    pub indexed: Option<&'l HashSet<String>>,
}

impl<'l, 't> Cursor<'l, 't> {
    pub fn new(text: &'t str, tokens: &'l [Token<'t>]) -> Self {
        Self { text, tokens, next: 0, depth: 0, stop_words: &[], indexed: None }
    }

    pub fn peek(&self) -> Option<&'l Token<'t>> {
        self.tokens.get(self.next)
    }

    pub fn peek_second(&self) -> Option<&'l Token<'t>> {
        self.tokens.get(self.next + 1)
    }

    /// The last token that was taken.
    pub(super) fn last(&self) -> Option<&'l Token<'t>> {
        self.tokens[..self.next].last()
    }

    /// The tokens that are not taken yet.
    pub(super) fn rest(&self) -> &'l [Token<'t>] {
        &self.tokens[self.next..]
    }

    pub fn take(&mut self, kind: Kind) -> Option<&'l Token<'t>> {
        let token = self.peek().filter(|token| token.kind == kind)?;
        self.next += 1;
        Some(token)
    }

    pub fn take_word(&mut self, word: &str) -> bool {
        self.peek().is_some_and(|token| token.text == word) && self.take(Kind::Name).is_some()
    }

    pub fn take_name(&mut self) -> Option<Name> {
        self.take(Kind::Name).map(|token| Name::new(token.text, token.span.clone()))
    }

    pub fn expect(&mut self, kind: Kind, wanted: Wanted) -> Parsed<&'l Token<'t>> {
        self.take(kind).ok_or_else(|| self.expected(wanted))
    }

    pub fn expected(&self, wanted: Wanted) -> Fault {
        let Some(token) = self.peek() else {
            let last = self.tokens.last().map_or(0..0, |token| token.span.clone());
            return Fault::new(last, Mistake::LineEndsTooSoon(wanted));
        };
        if let Some(fault) = foreign_operator(self.text, self.tokens, token) {
            return fault;
        }
        let after_digit = self.text[..token.span.start].ends_with(|c: char| c.is_ascii_digit());
        let before_digit = self.text[token.span.end..].starts_with(|c: char| c.is_ascii_digit());
        let mistake = match token.kind {
            Kind::Stray if token.text.starts_with(['"', '“', '”', '„', '«']) => Mistake::UnclosedQuote,
            Kind::Stray if token.text == "%" => Mistake::PercentSign,
            Kind::Stray => Mistake::StrayCharacter(token.text.into()),
            Kind::Comma if after_digit && before_digit => Mistake::CommaInNumber,
            Kind::Close => Mistake::UnopenedBracket,
            _ => Mistake::Unexpected { wanted, found: token.text.into() },
        };
        Fault::new(token.span.clone(), mistake)
    }

    /// From `start` to the end of the last token taken.
    pub fn span_from(&self, start: usize) -> Span {
        start..self.tokens[self.next - 1].span.end
    }

    /// One that is a number.
    pub fn expression(&mut self) -> Parsed<Expr> {
        let expr = self.anything()?;
        self.check_kind(&expr, false).map(|()| expr)
    }

    pub(super) fn sum(&mut self) -> Parsed<Expr> {
        self.list(Self::product, [Kind::Plus, Kind::Minus], Form::Sum)
    }

    fn product(&mut self) -> Parsed<Expr> {
        let first = self.next;
        let product = self.list(Self::signed, [Kind::Times, Kind::Slash], Form::Product)?;
        if self.peek().is_some_and(|token| self.starts_factor(token)) {
            return Err(self.missing_times(first));
        }
        Ok(product)
    }

    fn list(
        &mut self,
        part: fn(&mut Self) -> Parsed<Expr>,
        [plain, inverse]: [Kind; 2],
        form: fn(Vec<(bool, Expr)>) -> Form,
    ) -> Parsed<Expr> {
        let mut parts = vec![(false, part(self)?)];
        while let Some(operator) = self.take(plain).or_else(|| self.take(inverse)) {
            parts.push((operator.kind == inverse, part(self)?));
        }
        if parts.len() == 1 {
            return Ok(parts.remove(0).1);
        }
        Ok(Expr { span: self.span_from(parts[0].1.span.start), form: form(parts) })
    }

    fn signed(&mut self) -> Parsed<Expr> {
        let Some(sign) = self.take(Kind::Minus).or_else(|| self.take(Kind::Plus)) else { return self.power() };
        let inner = self.nested(sign, Self::signed)?;
        let form = if sign.kind == Kind::Minus { Form::Negate(Box::new(inner)) } else { inner.form };
        Ok(Expr { form, span: self.span_from(sign.span.start) })
    }

    fn power(&mut self) -> Parsed<Expr> {
        let base = self.atom()?;
        let exponent = if let Some(caret) = self.take(Kind::Caret) {
            self.nested(caret, Self::signed)?
        } else if let Some(raised) = self.take(Kind::Superscript) {
            Expr { form: Form::Number(if raised.text == "²" { 2.0 } else { 3.0 }), span: raised.span.clone() }
        } else {
            return Ok(base);
        };
        Ok(Expr { span: self.span_from(base.span.start), form: Form::Power(Box::new(base), Box::new(exponent)) })
    }

    fn atom(&mut self) -> Parsed<Expr> {
        if let Some(number) = self.take(Kind::Number) {
            let value = number.text.replace(['−', '–'], "-").parse().ok().filter(|value: &f64| value.is_finite());
            let value = value.ok_or_else(|| Fault::new(number.span.clone(), Mistake::NumberTooLarge))?;
            return Ok(Expr { form: Form::Number(value), span: number.span.clone() });
        }
        if let Some(open) = self.take(Kind::Open) {
            let inner = self.nested(open, Self::anything)?;
            self.close(open)?;
            return Ok(Expr { form: inner.form, span: self.span_from(open.span.start) });
        }
        if let Some(group) = self.quoted_group() {
            return Ok(group);
        }
        let name = self.expect(Kind::Name, Wanted::Operand)?;
        if let Some(form) = self.indexed_form(name)? {
            return Ok(Expr { form, span: self.span_from(name.span.start) });
        }
        let is_call = self.peek().is_some_and(|next| next.kind == Kind::Open);
        let form = match Function::named(name.text) {
            Some(function) if is_call => self.call(name, function)?,
            None if is_call && let Some(fault) = foreign_function(name) => return Err(fault),
            _ => Form::Name(name.text.to_owned()),
        };
        Ok(Expr { form, span: self.span_from(name.span.start) })
    }

    fn call(&mut self, name: &Token, function: Function) -> Parsed<Form> {
        let open = self.expect(Kind::Open, Wanted::OpenBracket)?;
        let has_knots = matches!(function, Function::Steps | Function::Ramp);
        let mut arguments = vec![self.nested(open, Self::anything)?];
        if function == Function::If {
            self.refuse_single_equals()?;
        }
        while self.take(Kind::Comma).is_some() {
            arguments.push(self.nested(open, Self::anything)?);
            if has_knots {
                self.expect(Kind::Colon, Wanted::Knot)?;
                arguments.push(self.nested(open, Self::anything)?);
            }
        }
        if has_knots && self.peek().is_some_and(|next| next.kind == Kind::Colon) {
            return Err(Fault::new(name.span.clone(), Mistake::FormOfSchedule(name.text.into())));
        }
        self.close(open)?;
        let mistake = match (function, arguments.len()) {
            (Function::OfOne(_) | Function::Ceil, 2..) => Mistake::TakesOneValue(name.text.into()),
            (Function::OfSeveral(_), 1) => Mistake::TakesSeveralValues(name.text.into()),
            (Function::Mod, 1 | 3..) => Mistake::TakesTwoValues(name.text.into()),
            (Function::If, 1 | 2 | 4..) => Mistake::FormOfIf,
            (Function::Steps | Function::Ramp, 1) => Mistake::FormOfSchedule(name.text.into()),
            _ => return Ok(Form::Call(function, arguments)),
        };
        Err(Fault::new(name.span.clone(), mistake))
    }

    pub(super) fn close(&mut self, open: &Token) -> Parsed<()> {
        if self.peek().is_none_or(|next| next.kind == Kind::Text) {
            return Err(Fault::new(open.span.clone(), Mistake::UnclosedBracket));
        }
        self.expect(Kind::Close, Wanted::CloseBracket).map(drop)
    }

    pub(super) fn nested(&mut self, opener: &Token, part: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        if self.depth == limits::NESTING {
            return Err(Fault::new(opener.span.clone(), Mistake::NestedTooDeep));
        }
        self.depth += 1;
        let inner = part(self);
        self.depth -= 1;
        inner
    }

    pub(super) fn starts_factor(&self, token: &Token) -> bool {
        let is_word = self.stop_words.contains(&token.text) || matches!(token.text, "and" | "or");
        matches!(token.kind, Kind::Name | Kind::Number | Kind::Open) && !is_word
    }

    /// `beta S I` or `2mu`: offers the run of factors from token `first` with `*` between them.
    fn missing_times(&self, first: usize) -> Fault {
        let (last, next) = (&self.tokens[self.next - 1], &self.tokens[self.next]);
        if last.kind == Kind::Number && next.kind == Kind::Number {
            return Fault::new(next.span.clone(), Mistake::NumbersSideBySide);
        }
        if matches!(next.text, "AND" | "OR" | "And" | "Or") {
            return respelt(next.span.clone(), next.text, &next.text.to_lowercase());
        }
        if let Some(fault) = plain_english(self.text, self.tokens, self.next) {
            return fault;
        }
        let (mut product, mut depth, mut previous) = (String::new(), 0, None::<&Token>);
        let mut whole = self.tokens[first].span.clone();
        for token in &self.tokens[first..] {
            let joins = matches!(token.kind, Kind::Times | Kind::Slash | Kind::Caret | Kind::Superscript);
            if depth == 0 && previous.is_some() && !joins && !self.starts_factor(token) {
                break;
            }
            if self.starts_factor(token)
                && token.kind != Kind::Open
                && let Some(fault) = previous.and_then(without_brackets)
            {
                return fault;
            }
            let ends_factor = |last: &Token| {
                matches!(last.kind, Kind::Name | Kind::Number | Kind::Close) && Function::named(last.text).is_none()
            };
            if self.starts_factor(token) && previous.is_some_and(ends_factor) {
                product.push('*');
            }
            product.push_str(token.text);
            whole.end = token.span.end;
            depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
            previous = Some(token);
        }
        let looks_like_call = last.kind == Kind::Name && next.kind == Kind::Open;
        Fault::new(next.span.clone(), Mistake::MissingTimes { product: product.clone(), looks_like_call })
            .replacing(whole, &product)
    }
}
