//! Parses sets of groups, indices, sums over groups and lists. In a model with none of them, `[` is a plain bracket.

use std::collections::HashSet;

use rnought_api::error::{GroupMistake, Wanted};
use rnought_api::name::{SCALE, canonical};

use super::diagnostic::Fault;
use super::expression::{Cursor, Parsed};
use super::token::{Kind, Token};
use crate::syntax::{Expr, Form, Function, Index, Members, Name, Statement};

/// The names that are declared with indices. `None` if the model has no groups.
pub fn indexed_names(lines: &[Vec<Token>]) -> Option<HashSet<String>> {
    let declared = |line: &Vec<Token>| match &line[..] {
        [keyword, name @ Token { kind: Kind::Name, .. }, Token { text: "[", .. }, ..] => {
            matches!(keyword.text, "state" | "infected" | "param" | "let" | "output" | "total")
                .then(|| canonical(name.text))
        }
        _ => None,
    };
    let is_strata =
        |line: &Vec<Token>| matches!(line[..], [Token { text: "strata", .. }, Token { kind: Kind::Name, .. }, ..]);
    Some(lines.iter().filter_map(declared).collect::<HashSet<_>>())
        .filter(|names| !names.is_empty() || lines.iter().any(is_strata))
}

/// The tokens after the bracket that closes the first of `tokens`.
fn after_bracket<'l, 't>(tokens: &'l [Token<'t>]) -> &'l [Token<'t>] {
    let mut depth = 0;
    let closes = |token: &Token| {
        depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
        depth == 0
    };
    tokens.iter().position(closes).map_or(&[], |place| &tokens[place + 1..])
}

impl<'l, 't> Cursor<'l, 't> {
    /// The tokens after the next one and, if that is a name, after its indices.
    pub(super) fn after_name(&self) -> &'l [Token<'t>] {
        match self.rest() {
            [name, rest @ ..] if self.indexed.is_some() && name.kind == Kind::Name && opens_square(rest) => {
                after_bracket(rest)
            }
            rest => rest.get(1..).unwrap_or_default(),
        }
    }

    /// Whether the next token is an arrow, or a class with an arrow after it.
    pub(super) fn starts_arrow(&self) -> bool {
        self.peek().into_iter().chain(self.after_name().first()).any(Token::is_arrow)
    }

    /// A name with its indices, if one comes next.
    pub(super) fn indexed_name(&mut self) -> Parsed<Option<Name>> {
        let Some(mut name) = self.take_name() else { return Ok(None) };
        if self.indexed.is_some() && opens_square(self.rest()) {
            name.indices = self.indices()?;
            name.span = self.span_from(name.span.start);
        }
        Ok(Some(name))
    }

    /// What a name that has just been taken starts, if that is an element or a sum over groups.
    pub(super) fn indexed_form(&mut self, name: &Token) -> Parsed<Option<Form>> {
        let Some(indexed) = self.indexed else { return Ok(None) };
        let is_declared = || indexed.contains(&canonical(name.text));
        let has_letters = self.rest().iter().skip(1).find(|next| !matches!(next.kind, Kind::Name | Kind::Comma));
        if name.text == "sum"
            && has_letters.is_some_and(|next| next.kind == Kind::Colon)
            && let Some(open) = self.take(Kind::Open)
        {
            let letters =
                self.list_of(|cursor| cursor.take_name().ok_or_else(|| cursor.fault(GroupMistake::FormOfSum)))?;
            self.take(Kind::Colon).ok_or_else(|| self.fault(GroupMistake::FormOfSum))?;
            let term = self.nested(open, Self::anything)?;
            self.close(open)?;
            Ok(Some(Form::SumOver(letters, term.into())))
        } else if opens_square(self.rest()) && (Function::named(name.text).is_none() || is_declared()) {
            Ok(Some(Form::Element(name.text.into(), self.indices()?)))
        } else if name.text == "sum" && self.peek().is_some_and(|next| next.kind == Kind::Open) {
            Err(Fault::new(name.span.clone(), GroupMistake::FormOfSum.into()))
        } else {
            Ok(None)
        }
    }

    /// A group's name in quotes, on either side of a comparison. It keeps its quotes, so that it is no other name.
    pub(super) fn quoted_group(&mut self) -> Option<Expr> {
        let compares = self.last().into_iter().chain(self.peek_second()).any(|token| token.kind == Kind::Relation);
        let text = (self.indexed.is_some() && compares).then(|| self.take(Kind::Text))??;
        Some(Expr { form: Form::Name(format!("\"{}\"", text.unquoted())), span: text.span.clone() })
    }

    fn indices(&mut self) -> Parsed<Vec<Index>> {
        let open = self.expect(Kind::Open, Wanted::OpenBracket)?;
        let indices = self.list_of(Self::index)?;
        if self
            .peek()
            .is_some_and(|next| !matches!(next.kind, Kind::Close | Kind::Colon | Kind::Equals) && !next.is_arrow())
        {
            return Err(self.fault(GroupMistake::FormOfIndex));
        }
        self.close(open)?;
        if opens_square(self.rest()) { Err(self.fault(GroupMistake::TwoBrackets)) } else { Ok(indices) }
    }

    fn index(&mut self) -> Parsed<Index> {
        let is_number = self.peek().is_some_and(|next| next.kind == Kind::Number);
        let scale = self.take(Kind::Times).map(|star| Name::new(SCALE, star.span.clone()));
        let Name { text, span, .. } =
            scale.or_else(|| self.group()).ok_or_else(|| self.fault(GroupMistake::FormOfIndex))?;
        let mut step = 0;
        if !is_number && let Some(sign) = self.take(Kind::Plus).or_else(|| self.take(Kind::Minus)) {
            let by = self.peek().and_then(|by| by.text.parse::<u16>().ok());
            step = by.ok_or_else(|| self.fault(GroupMistake::FormOfIndex))? as isize;
            step *= if sign.kind == Kind::Minus { -1 } else { 1 };
            self.take(Kind::Number);
        }
        Ok(Index { text, step, span: self.span_from(span.start) })
    }

    fn group(&mut self) -> Option<Name> {
        if let Some(text) = self.take(Kind::Text) {
            return Some(Name::new(text.unquoted().trim(), text.span.clone()));
        }
        self.take_name().or_else(|| self.take(Kind::Number).map(|number| Name::new(number.text, number.span.clone())))
    }

    /// What follows the word `strata`.
    pub(super) fn strata(&mut self) -> Parsed<Statement> {
        let wrong = |cursor: &Self| cursor.fault(GroupMistake::FormOfStrata);
        let letters =
            self.list_of(|cursor| cursor.take_name().ok_or_else(|| cursor.fault(GroupMistake::FormOfStrata)))?;
        self.take(Kind::Equals).ok_or_else(|| wrong(self))?;
        let groups = match self.rest() {
            [first, Token { kind: Kind::Dots, .. }, last, ..] => {
                let (Ok(from), Ok(to)) = (first.text.parse(), last.text.parse()) else { return Err(wrong(self)) };
                [Kind::Number, Kind::Dots, Kind::Number].into_iter().for_each(|kind| _ = self.take(kind));
                Members::Numbered(from, to, self.span_from(first.span.start))
            }
            _ => Members::Listed(
                self.list_of(|cursor| cursor.group().ok_or_else(|| cursor.fault(GroupMistake::FormOfStrata)))?,
            ),
        };
        let label = self.description();
        if self.peek().is_some() { Err(wrong(self)) } else { Ok(Statement::Strata { letters, groups, label }) }
    }

    /// The value of a declaration with indices. Square brackets are a list where they hold the whole of it.
    pub(super) fn list_or_expression(&mut self) -> Parsed<Expr> {
        let ends = |next: &Token| matches!(next.kind, Kind::Comma | Kind::Close | Kind::Text) || next.text == "in";
        if matches!(
            self.rest(),
            [Token { text: "c", .. }, Token { text: "(", .. }, ..]
                | [Token { text: "[", .. }, _, Token { kind: Kind::Colon | Kind::Equals, .. }, ..]
        ) {
            return Err(self.fault(GroupMistake::FormOfList));
        } else if !(opens_square(self.rest()) && after_bracket(self.rest()).first().is_none_or(ends)) {
            return self.expression();
        }
        let open = self.expect(Kind::Open, Wanted::OpenBracket)?;
        let mut items = Vec::new();
        loop {
            let is_value = |token: &Token| token.kind == Kind::Number;
            let runs_on = match self.rest() {
                [first, second, ..] if is_value(first) => is_value(second),
                rest => opens_square(rest) && opens_square(after_bracket(rest)),
            };
            if runs_on {
                return Err(self.fault(GroupMistake::ListNeedsCommas));
            }
            items.push(self.nested(open, Self::list_or_expression)?);
            if self.take(Kind::Comma).is_none() || self.peek().is_some_and(|next| next.kind == Kind::Close) {
                break;
            }
        }
        self.close(open)?;
        Ok(Expr { form: Form::List(items), span: self.span_from(open.span.start) })
    }

    /// The value of a declaration with no indices.
    pub(super) fn single_value(&mut self, name: &Name) -> Parsed<Expr> {
        let is_list = matches!(
            self.rest(),
            [_, _, Token { kind: Kind::Comma, .. }, ..]
                | [_, Token { text: "[", .. }, _, Token { kind: Kind::Comma, .. }, ..]
        );
        if self.indexed.is_some() && opens_square(self.rest()) && is_list {
            return Err(self.fault(GroupMistake::ListWithoutIndices(name.text.clone())));
        }
        self.expression()
    }

    /// At the next token or, if there is none, at the last.
    fn fault(&self, mistake: GroupMistake) -> Fault {
        Fault::new(self.peek().or(self.last()).map_or(0..0, |token| token.span.clone()), mistake.into())
    }
}

fn opens_square(tokens: &[Token]) -> bool {
    tokens.first().is_some_and(|token| token.text == "[")
}
