//! Writes out one copy of a template, for one group of each letter.

use std::collections::HashMap;

use rnought_api::error::GroupMistake;
use rnought_api::groups::Kind;
use rnought_api::limits;
use rnought_api::name::{SCALE, element, quoted};

use super::catalogue::Catalogue;
use super::template::{Element, Shape, Slot, Target, Template};
use crate::language::diagnostic::Report;
use crate::symbolic::Notation;
use crate::syntax::{Declaration, Expr, Form, Function, Name, Relation, Span, Statement};

/// It is lost in the rounding of any scale but 0, which it keeps from being divided by.
const NEARLY_NOTHING: f64 = 1e-100;

pub struct Copier<'c, 't> {
    catalogue: &'c Catalogue,
    pub report: &'c mut Report<'t>,
    /// For each family, whether its scale is divided by. `None` if there are no scales.
    divides: Option<Vec<bool>>,
    /// The place of each letter's group.
    at: Vec<usize>,
    /// The `let` of each shared sum, by where it is written and the groups that it reads.
    shared: HashMap<(usize, Vec<usize>), String>,
    pub definitions: Vec<Statement>,
    /// How many names and numbers the copies hold.
    kept: usize,
}

impl<'c, 't> Copier<'c, 't> {
    pub fn new(catalogue: &'c Catalogue, divides: Option<Vec<bool>>, report: &'c mut Report<'t>) -> Self {
        let at = vec![0; catalogue.letters.len()];
        Self { catalogue, divides, report, at, shared: HashMap::new(), definitions: Vec::new(), kept: 0 }
    }

    /// Calls `work` for each combination of groups, with the last letter changing fastest.
    pub fn for_each(&mut self, letters: &[usize], work: &mut dyn FnMut(&mut Self)) {
        let Some((&letter, rest)) = letters.split_first() else { return work(self) };
        let outer = self.at[letter];
        for place in 0..self.catalogue.size(self.catalogue.letters[letter]) {
            self.at[letter] = place;
            if self.kept <= limits::OPERATIONS {
                self.for_each(rest, work);
            }
        }
        self.at[letter] = outer;
    }

    fn place(&self, Slot { letter, step }: Slot) -> isize {
        letter.map_or(0, |letter| self.at[letter] as isize) + step
    }

    /// Its name or, if it falls off a set, the slot at fault.
    fn element(&self, Element { family, slots }: &Element) -> Result<String, Slot> {
        let (sets, family) = (&self.catalogue.groups.sets, &self.catalogue.groups.families[*family]);
        let group = |(&slot, (_, set)): (&Slot, &(String, usize))| {
            usize::try_from(self.place(slot)).ok().and_then(|place| sets[*set].groups.get(place)).ok_or(slot)
        };
        Ok(element(family.name(), slots.iter().zip(&family.letters).map(group).collect::<Result<Vec<_>, _>>()?))
    }

    fn scale(&self, family: usize) -> String {
        element(self.catalogue.groups.families[family].name(), [SCALE])
    }

    /// What a family's elements are multiplied by.
    fn factor(&self, family: usize, span: &Span) -> Expr {
        let scale = Expr { form: Form::Name(self.scale(family)), span: span.clone() };
        match self.divides.as_ref().is_some_and(|divides| divides[family]) {
            true => {
                Expr { span: span.clone(), ..Expr::sum(vec![(false, scale), (false, Expr::number(NEARLY_NOTHING))]) }
            }
            false => scale,
        }
    }

    /// What an element must hold, so that the model uses `value` for it wherever its scale stands.
    pub fn unscaled(&self, target: &Target, value: Expr) -> Expr {
        match target {
            Target::Element(Element { family, .. }, _)
                if self.divides.is_some() && self.catalogue.groups.families[*family].kind == Kind::Parameter =>
            {
                let (span, factor) = (value.span.clone(), self.factor(*family, &value.span));
                Expr { form: Form::Product(vec![(false, value), (true, factor)]), span }
            }
            _ => value,
        }
    }

    /// `None` if it falls off a set.
    pub fn name(&self, target: &Target) -> Option<Name> {
        Some(match target {
            Target::Plain(name) => (*name).clone(),
            Target::Scale(family, name) => Name::new(self.scale(*family), name.span.clone()),
            Target::Element(element, name) => Name::new(self.element(element).ok()?, name.span.clone()),
        })
    }

    pub fn expr(&mut self, Template { shape, written }: &Template) -> Expr {
        let span = written.span.clone();
        let placed = |form: Form| Expr { form, span: span.clone() };
        self.kept += 1;
        if self.kept == limits::OPERATIONS + 1 {
            self.report.error(&span, GroupMistake::TooManyTerms.into());
        }
        placed(match shape {
            Shape::AsWritten => written.form.clone(),
            Shape::Named(name) => Form::Name(name.clone()),
            Shape::Scale(family) => Form::Name(self.scale(*family)),
            Shape::Letter(letter) => {
                let numbers = self.catalogue.numbers[self.catalogue.letters[*letter]].as_ref();
                Form::Number(numbers.map_or(f64::NAN, |numbers| numbers[self.at[*letter]]))
            }
            Shape::Read { element, is_scaled } => match self.element(element) {
                Ok(name) if *is_scaled => {
                    Form::Product(vec![(false, self.factor(element.family, &span)), (false, placed(Form::Name(name)))])
                }
                Ok(name) => Form::Name(name),
                Err(slot) => self.falls_off(element, slot, written),
            },
            Shape::Order(relation, slots) => {
                let [left, right] = slots.map(|slot| self.place(slot) as f64);
                truth(relation.holds(left, right))
            }
            Shape::List(letter, items) => return self.expr(&items[self.at[*letter]]),
            Shape::Over { letters, term, shared: None } => self.sum(letters, term),
            Shape::Over { letters, term, shared: Some(read) } => {
                Form::Name(self.shared_sum(letters, term, read, &span))
            }
            Shape::Parts(parts) => match &written.form {
                Form::Call(Function::If, _) => {
                    let before = self.kept;
                    let condition = self.expr(&parts[0]);
                    if let Some(holds) = decided(&condition) {
                        self.forget_since(before);
                        return self.expr(&parts[if holds { 1 } else { 2 }]);
                    }
                    Form::Call(Function::If, vec![condition, self.expr(&parts[1]), self.expr(&parts[2])])
                }
                Form::Call(word @ (Function::And | Function::Or), _) => self.joined(*word, parts),
                _ => {
                    let mut parts = parts.iter();
                    written.mapped(&mut |own| parts.next().map_or_else(|| own.clone(), |part| self.expr(part))).form
                }
            },
        })
    }

    /// What was not kept after all does not count, unless the limit has been reported.
    fn forget_since(&mut self, kept: usize) {
        if self.kept <= limits::OPERATIONS {
            self.kept = kept;
        }
    }

    /// What the letters settle is left out. So is all that follows a part which settles the whole.
    fn joined(&mut self, word: Function, parts: &[Template]) -> Form {
        let (settles, mut open) = (word == Function::Or, Vec::new());
        for part in parts {
            let part = self.expr(part);
            match decided(&part) {
                Some(holds) if holds == settles => return truth(settles),
                Some(_) => {}
                None => open.push(part),
            }
        }
        match open.len() {
            0 => truth(!settles),
            1 => open.remove(0).form,
            _ => Form::Call(word, open),
        }
    }

    fn sum(&mut self, letters: &[usize], term: &Template) -> Form {
        let mut terms = Vec::new();
        self.for_each(letters, &mut |copier| {
            let (before, term) = (copier.kept, copier.expr(term));
            if has_zero_factor(&term) {
                copier.forget_since(before);
            } else {
                terms.push((false, term));
            }
        });
        Expr::sum(terms).form
    }

    fn shared_sum(&mut self, letters: &[usize], term: &Template, read: &[usize], span: &Span) -> String {
        let key = (span.start, read.iter().map(|&letter| self.at[letter]).collect());
        if let Some(name) = self.shared.get(&key) {
            return name.clone();
        }
        let value = Expr { form: self.sum(letters, term), span: span.clone() };
        // No group has a colon in its name.
        let name = element("sum", [format!(":{}", self.shared.len() + 1)]);
        let declaration = Declaration { name: Name::new(&name, span.clone()), value, description: String::new() };
        self.definitions.push(Statement::Definition { declaration, output: false });
        self.shared.insert(key, name.clone());
        name
    }

    fn falls_off(&mut self, element: &Element, slot: Slot, written: &Expr) -> Form {
        let place = element.slots.iter().position(|own| (own.letter, own.step) == (slot.letter, slot.step));
        if let (Form::Element(_, indices), Some(place), Some(letter)) = (&written.form, place, slot.letter) {
            let group = quoted(&self.catalogue.groups.sets[self.catalogue.letters[letter]].groups[self.at[letter]]);
            let (read, letter) = (Notation::epi(written), indices[place].text.clone());
            self.report.error(&written.span, GroupMistake::FallsOff { read, letter, group }.into());
        }
        Form::Number(0.0)
    }
}

/// A condition that always holds, or never.
fn truth(holds: bool) -> Form {
    Form::Call(Function::Compare(Relation::Equal), vec![Expr::number(1.0), Expr::number(holds.into())])
}

/// Whether a condition holds, if it reads nothing but numbers.
pub fn decided(condition: &Expr) -> Option<bool> {
    let mut reads_name = false;
    let value = condition.evaluate(&mut |_| {
        reads_name = true;
        0.0
    });
    (!reads_name).then_some(value != 0.0)
}

fn has_zero_factor(expr: &Expr) -> bool {
    match &expr.form {
        Form::Product(factors) => factors.iter().any(|(divides, factor)| !divides && has_zero_factor(factor)),
        form => *form == Form::Number(0.0),
    }
}
