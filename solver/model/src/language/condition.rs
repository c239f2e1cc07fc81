//! Parses conditions. A bracket may hold one or a number, so which of the two a part is gets checked afterwards.

use rnought_api::error::{Mistake, Wanted};

use super::diagnostic::Fault;
use super::expression::{Cursor, Parsed};
use super::foreign::respelt;
use super::token::Kind;
use crate::syntax::{Expr, Form, Function, Relation};

impl Cursor<'_, '_> {
    pub fn condition(&mut self) -> Parsed<Expr> {
        let expr = self.anything()?;
        if self.peek().is_some_and(|next| next.kind == Kind::Stray) {
            return Err(self.expected(Wanted::End));
        }
        self.refuse_single_equals()?;
        self.check_kind(&expr, true).map(|()| expr)
    }

    /// A number or a condition.
    pub(super) fn anything(&mut self) -> Parsed<Expr> {
        self.joined(Function::Or, |cursor| cursor.joined(Function::And, Self::negation))
    }

    fn joined(&mut self, word: Function, part: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        let mut parts = vec![part(self)?];
        while self.take_word(word.name()) {
            parts.push(part(self)?);
        }
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        Ok(Expr { span: self.span_from(parts[0].span.start), form: Form::Call(word, parts) })
    }

    /// `not` is a name unless something that could be multiplied follows it.
    fn negation(&mut self) -> Parsed<Expr> {
        let has_operand = self.peek_second().is_some_and(|next| self.starts_factor(next));
        let Some(word) = self.peek().filter(|word| has_operand && word.text == "not") else { return self.comparison() };
        self.take(Kind::Name);
        let inner = self.nested(word, Self::negation)?;
        Ok(Expr { span: self.span_from(word.span.start), form: Form::Call(Function::Not, vec![inner]) })
    }

    fn comparison(&mut self) -> Parsed<Expr> {
        let left = self.sum()?;
        let Some(sign) = self.take(Kind::Relation) else { return Ok(left) };
        let right = self.sum()?;
        let span = self.span_from(left.span.start);
        if let Some(next) = self.take(Kind::Relation) {
            self.sum()?;
            let whole = self.span_from(span.start);
            let (first, middle, last) =
                (&self.text[span], &self.text[right.span], &self.text[next.span.start..whole.end]);
            let both = format!("{first} and {middle} {last}");
            return Err(Fault::new(next.span.clone(), Mistake::ChainedComparison(both.clone())).replacing(whole, &both));
        }
        let relation = match sign.text {
            "<" => Relation::Less,
            ">" => Relation::Greater,
            "==" => Relation::Equal,
            "!=" | "≠" => Relation::Unequal,
            "<=" | "≤" | "⩽" => Relation::AtMost,
            _ => Relation::AtLeast,
        };
        Ok(Expr { span, form: Form::Call(Function::Compare(relation), vec![left, right]) })
    }

    /// Where a condition may go on, `=` and `=>` are slips for comparisons.
    pub(super) fn refuse_single_equals(&self) -> Parsed<()> {
        match self.peek() {
            Some(sign) if sign.kind == Kind::Equals && !self.text[sign.span.end..].starts_with('<') => {
                Err(respelt(sign.span.clone(), sign.text, "=="))
            }
            Some(sign) if sign.kind == Kind::Equals => Err(self.expected(Wanted::End)),
            Some(sign) if sign.text == "=>" => Err(respelt(sign.span.clone(), sign.text, ">=")),
            _ => Ok(()),
        }
    }

    /// Checks that conditions and numbers each stand in their own places.
    pub(super) fn check_kind(&self, expr: &Expr, wants_condition: bool) -> Parsed<()> {
        match (expr.is_condition(), wants_condition) {
            (false, true) => return Err(Fault::new(expr.span.clone(), Mistake::NotACondition)),
            (true, false) => {
                let condition = crate::symbolic::Notation::epi(expr);
                let number = format!("if({condition}, 1, 0)");
                return Err(
                    Fault::new(expr.span.clone(), Mistake::NotANumber(condition)).replacing(expr.span.clone(), &number)
                );
            }
            _ => {}
        }
        match &expr.form {
            Form::Number(_) | Form::Name(_) | Form::Element(..) => Ok(()),
            Form::List(items) => items.iter().try_for_each(|item| self.check_kind(item, false)),
            Form::Sum(parts) | Form::Product(parts) => {
                parts.iter().try_for_each(|(_, part)| self.check_kind(part, false))
            }
            Form::Negate(inner) | Form::SumOver(_, inner) => self.check_kind(inner, false),
            Form::Power(base, exponent) => [base, exponent].iter().try_for_each(|part| self.check_kind(part, false)),
            Form::Call(function, arguments) => arguments.iter().enumerate().try_for_each(|(place, argument)| {
                let is_logic = matches!(function, Function::And | Function::Or | Function::Not);
                self.check_kind(argument, is_logic || (*function == Function::If && place == 0))
            }),
        }
    }
}
