//! What is legal in a model with groups, but probably a slip that changes its numbers.

use rnought_api::error::GroupMistake;
use rnought_api::groups::Kind;

use super::catalogue::Catalogue;
use crate::language::diagnostic::Report;
use crate::syntax::{Arrow, Declaration, Expr, Form, Name, Statement};

pub fn warn(statement: &Statement, catalogue: &Catalogue, report: &mut Report) {
    let slips = Slips { catalogue };
    let mut wholes = Vec::new();
    for expr in statement.expressions() {
        expr.walk(&mut |part| wholes.extend(slips.whole_beside_elements(part)));
    }
    if let Statement::Definition { declaration, .. } | Statement::Total(declaration) = statement {
        wholes.extend(slips.whole_for_every_group(declaration));
    }
    for (whole, family) in wholes {
        let name = catalogue.groups.families[family].name().into();
        report
            .warn(&whole.span, GroupMistake::WholeAmongElements { name, right: catalogue.declaration(family) }.into());
    }
    if let Statement::Flow(arrow) | Statement::Move(_, arrow, _) = statement {
        slips.flow_to_each(arrow, report);
    }
}

struct Slips<'c> {
    catalogue: &'c Catalogue,
}

impl Slips<'_> {
    fn class_family(&self, name: &str) -> Option<usize> {
        self.catalogue.family(name).filter(|&family| self.catalogue.groups.families[family].kind == Kind::Class)
    }

    fn as_whole<'e>(&self, expr: &'e Expr) -> Option<(&'e Expr, usize)> {
        if let Form::Name(name) = &expr.form { Some((expr, self.class_family(name)?)) } else { None }
    }

    /// The `R` of `S[a] + I[a] + R`. In `I - I[a]`, the others are meant.
    fn whole_beside_elements<'e>(&self, expr: &'e Expr) -> Option<(&'e Expr, usize)> {
        let Form::Sum(terms) = &expr.form else { return None };
        let added = || terms.iter().filter(|(subtracted, _)| !subtracted).map(|(_, term)| term);
        let is_element = |term: &Expr| match &term.form {
            Form::Element(name, indices) => {
                self.class_family(name).is_some()
                    && indices.iter().any(|index| self.catalogue.letter(&index.text).is_some())
            }
            _ => false,
        };
        added().find_map(|term| self.as_whole(term)).filter(|_| added().any(is_element))
    }

    /// `let N[a] = S + I + R`.
    fn whole_for_every_group<'e>(&self, Declaration { name, value, .. }: &'e Declaration) -> Option<(&'e Expr, usize)> {
        let is_alike = !name.indices.is_empty() && !name.indices.iter().any(|index| self.reads(value, &index.text));
        let mut first = None;
        value.walk(&mut |part| first = first.or(self.as_whole(part)));
        first.filter(|_| is_alike && !matches!(value.form, Form::List(_)))
    }

    /// `I[a] -> R[b] : gamma*I[a]`. Between the groups of one class, that is meant.
    fn flow_to_each(&self, Arrow { from, to, rate, .. }: &Arrow, report: &mut Report) {
        let Some((from, to)) = from.as_ref().zip(to.as_ref()).filter(|(from, to)| from.text != to.text) else { return };
        let letters = |name: &Name| -> Vec<usize> {
            name.indices.iter().filter_map(|index| self.catalogue.letter(&index.text)).collect()
        };
        let (left, right, set) = (letters(from), letters(to), |letter: usize| self.catalogue.letters[letter]);
        for index in &to.indices {
            let Some(letter) = self.catalogue.letter(&index.text).filter(|letter| !left.contains(letter)) else {
                continue;
            };
            let replaces_one = left.iter().any(|&other| set(other) == set(letter) && !right.contains(&other));
            if replaces_one && !self.reads(rate, &index.text) {
                report.warn(&index.span, GroupMistake::FlowToEach(index.text.clone()).into());
            }
        }
    }

    fn reads(&self, expr: &Expr, letter: &str) -> bool {
        let (letter, mut reads) = (self.catalogue.letter(letter), false);
        expr.walk(&mut |part| match &part.form {
            Form::Name(name) => reads |= self.catalogue.letter(name) == letter,
            Form::Element(_, indices) => {
                reads |= indices.iter().any(|index| self.catalogue.letter(&index.text) == letter)
            }
            _ => {}
        });
        reads
    }
}
