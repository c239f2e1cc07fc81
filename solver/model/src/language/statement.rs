//! Parses statements. Keywords are known by their place, so no name is reserved.

use rnought_api::error::{Mistake, Wanted};

use super::diagnostic::{Fault, Report};
use super::expression::{Cursor, Parsed};
use super::indexed::indexed_names;
use super::token::{self, Kind, Token};
use crate::syntax::{Arrow, Declaration, Expr, Name, Statement};

#[rustfmt::skip]
pub const KEYWORDS: [&str; 22] = [
    "title", "time", "state", "infected", "param", "group", "lever", "let", "output", "disease_free",
    "from", "noise", "control", "minimize", "minimize_final", "total", "period", "when", "every", "at",
    "disease", "strata",
];

pub fn parse(text: &str, report: &mut Report) -> Vec<Statement> {
    let lines = token::lines(text);
    let indexed = indexed_names(&lines);
    let read = |line: Vec<Token>| {
        report.statements.push(line[0].span.start);
        let mut cursor = Cursor::new(text, &line);
        cursor.indexed = indexed.as_ref();
        let whole = cursor.statement(&line).and_then(|statement| match cursor.peek() {
            Some(_) => Err(cursor.expected(Wanted::EndOfLine)),
            None => Ok(statement),
        });
        whole.unwrap_or_else(|fault| {
            report.add(fault);
            let names = line.iter().take(2).filter(|token| token.kind == Kind::Name);
            Statement::Broken(names.map(|name| Name::new(name.text, name.span.clone())).collect())
        })
    };
    lines.into_iter().map(read).collect()
}

impl Cursor<'_, '_> {
    fn statement(&mut self, line: &[Token]) -> Parsed<Statement> {
        if (line[0].text != "noise" || line.get(1).is_some_and(|next| next.text == "[")) && self.starts_arrow() {
            return self.arrow(Wanted::Rate).map(Statement::Flow);
        }
        if let Some(class) = self.derivative()? {
            self.expect(Kind::Equals, Wanted::Slope)?;
            return Ok(Statement::Equation {
                class,
                value: self.expression()?,
                span: self.span_from(line[0].span.start),
            });
        }
        let keyword = self.expect(Kind::Name, Wanted::Statement)?;
        if line.get(1).is_some_and(|next| next.kind == Kind::Equals) {
            return Err(unknown_statement(line));
        }
        Ok(match keyword.text {
            "title" => Statement::Title(self.expect(Kind::Text, Wanted::Title)?.unquoted()),
            "group" => Statement::Group(self.expect(Kind::Text, Wanted::Heading)?.unquoted()),
            "time" => {
                let start = self.expression()?;
                self.expect(Kind::Dots, Wanted::SpanEnd)?;
                Statement::Time { start, end: self.expression()?, unit: self.description() }
            }
            word @ ("state" | "infected") => {
                Statement::Class { declaration: self.declaration()?, infected: word == "infected" }
            }
            word @ ("let" | "output") => {
                Statement::Definition { declaration: self.declaration()?, output: word == "output" }
            }
            word @ ("minimize" | "minimize_final") => {
                Statement::Cost { value: self.expression()?, at_end: word == "minimize_final" }
            }
            "param" => self.parameter()?,
            "strata" => self.strata()?,
            "lever" => Statement::Levers(self.list_of(Self::name)?),
            "control" => Statement::Controls(self.list_of(Self::name)?),
            "disease_free" => Statement::DiseaseFree(self.declaration()?),
            "disease" => {
                let name = self.take_name().ok_or_else(|| self.expected(Wanted::Name))?;
                let before = self.description();
                self.expect(Kind::Colon, Wanted::Carriers)?;
                Statement::Disease {
                    name,
                    classes: self.list_of(Self::name)?,
                    description: before + &self.description(),
                }
            }
            "from" | "when" | "every" | "at" => self.rule(keyword)?,
            "period" => Statement::Period(self.expression()?),
            "total" => {
                let name = self.name()?;
                if let Some(equals) = self.take(Kind::Equals) {
                    return Err(Fault::new(equals.span.clone(), Mistake::FormOfTotal));
                }
                self.expect(Kind::Colon, Wanted::Rate)?;
                Statement::Total(Declaration { value: self.value_of(&name)?, name, description: self.description() })
            }
            "noise" => Statement::Noise(self.arrow(Wanted::Rate)?),
            _ => return Err(unknown_statement(line)),
        })
    }

    fn name(&mut self) -> Parsed<Name> {
        self.indexed_name()?.ok_or_else(|| self.expected(Wanted::Name))
    }

    fn value_of(&mut self, name: &Name) -> Parsed<Expr> {
        if name.indices.is_empty() { self.single_value(name) } else { self.list_or_expression() }
    }

    pub(super) fn description(&mut self) -> String {
        self.take(Kind::Text).map(Token::unquoted).unwrap_or_default()
    }

    pub(super) fn list_of<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(Kind::Comma).is_some() {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub(super) fn declaration(&mut self) -> Parsed<Declaration> {
        let name = self.name()?;
        self.expect(Kind::Equals, Wanted::Value)?;
        Ok(Declaration { value: self.value_of(&name)?, name, description: self.description() })
    }

    fn parameter(&mut self) -> Parsed<Statement> {
        self.stop_words = &["in"];
        let mut declaration = self.declaration()?;
        let mut range = None;
        if self.take_word("in") {
            let low = self.expression()?;
            self.expect(Kind::Dots, Wanted::RangeTop)?;
            range = Some((low, self.expression()?));
            declaration.description += &self.description();
        }
        Ok(Statement::Parameter { declaration, range })
    }

    /// `after` is what follows the colon.
    pub(super) fn arrow(&mut self, after: Wanted) -> Parsed<Arrow> {
        let from = self.indexed_name()?;
        let arrow = self.take(Kind::InfectionArrow).map_or_else(|| self.expect(Kind::Arrow, Wanted::Arrow), Ok)?;
        let to = self.indexed_name()?;
        if from.is_none() && to.is_none() {
            return Err(Fault::new(arrow.span.clone(), Mistake::FlowWithoutEnds));
        }
        self.expect(Kind::Colon, after)?;
        let rate = self.expression()?;
        self.description();
        Ok(Arrow { from, to, new_infection: arrow.kind == Kind::InfectionArrow, rate, span: arrow.span.clone() })
    }

    /// The class of a line that starts `dX/dt` or `X'`.
    fn derivative(&mut self) -> Parsed<Option<Name>> {
        let Some(first) = self.peek().filter(|first| first.kind == Kind::Name) else { return Ok(None) };
        let (letters, after) = match self.after_name() {
            after @ [Token { kind: Kind::Slash, .. }, Token { text: "dt", .. }, ..]
                if first.text.len() > 1 && first.text.starts_with('d') =>
            {
                (1, &after[..2])
            }
            after @ [Token { kind: Kind::Prime, .. }, ..] => (0, &after[..1]),
            _ => return Ok(None),
        };
        let Name { text, span, indices } = self.name()?;
        after.iter().for_each(|token| _ = self.take(token.kind));
        Ok(Some(Name { text: text[letters..].into(), span: span.start + letters..span.end, indices }))
    }
}

fn unknown_statement(line: &[Token]) -> Fault {
    let word = line[0].text;
    let mistake = if line.get(1).is_some_and(|next| next.kind == Kind::Equals) {
        Mistake::BareAssignment(word.into())
    } else {
        Mistake::UnknownStatement { word: word.into(), nearest: super::nearest(word, KEYWORDS).map(String::from) }
    };
    Fault::new(line[0].span.clone(), mistake)
}
