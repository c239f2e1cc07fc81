//! Resolves a statement's letters and groups once, so that an error is found once, and not in each copy.

use rnought_api::error::{GroupMistake, Mistake, NameKind};
use rnought_api::groups::Kind;
use rnought_api::name::{SCALE, element, quoted};

use super::catalogue::Catalogue;
use crate::language::diagnostic::{Fault, Report};
use crate::language::nearest;
use crate::symbolic::Notation;
use crate::syntax::{Expr, Form, Function, Index, Name, Relation, Span};

/// A sum whose copies would together have more terms than this is written out once, as a `let`, if they are alike.
const MOST_REPEATED_TERMS: f64 = 2000.0;

/// A place in a set: that of a letter, if there is one, and so many further.
#[derive(Clone, Copy)]
pub struct Slot {
    pub letter: Option<usize>,
    pub step: isize,
}

#[derive(Clone)]
pub struct Element {
    pub family: usize,
    pub slots: Vec<Slot>,
}

pub struct Template<'s> {
    pub shape: Shape<'s>,
    pub written: &'s Expr,
}

pub enum Shape<'s> {
    /// A number, or a name with no indices.
    AsWritten,
    /// An element that is named as it stands.
    Named(String),
    Scale(usize),
    Letter(usize),
    Read {
        element: Element,
        is_scaled: bool,
    },
    Order(Relation, [Slot; 2]),
    /// If it is to be shared, with the letters from outside that it reads.
    Over {
        letters: Vec<usize>,
        term: Box<Template<'s>>,
        shared: Option<Vec<usize>>,
    },
    /// One entry for each group of the letter.
    List(usize, Vec<Template<'s>>),
    /// The direct parts of what is written.
    Parts(Vec<Template<'s>>),
}

/// The left side of a declaration or of a change, or one end of a flow.
pub enum Target<'s> {
    Plain(&'s Name),
    Scale(usize, &'s Name),
    Element(Element, &'s Name),
}

pub struct Resolver<'r, 't> {
    pub catalogue: Catalogue,
    pub report: &'r mut Report<'t>,
    /// Whether each indexed parameter has a scale.
    pub has_scales: bool,
    /// Whether the statement was made from expressions that are written out, and scaled, already.
    pub is_written_out: bool,
    /// The letters that have a group here.
    pub bound: Vec<usize>,
    /// The element that a rule is changing. Its value may read its own family without indices.
    pub changed: Option<Element>,
    /// For each family, whether it is read, and whether as a whole.
    pub is_read: Vec<bool>,
    pub is_summed: Vec<bool>,
    /// For each family, whether a rule changes it.
    pub is_changed: Vec<bool>,
    /// How many terms the copies will have looked at.
    pub work: f64,
    /// Each letter that has been read, in order.
    used: Vec<usize>,
}

impl<'r, 't> Resolver<'r, 't> {
    pub fn new(catalogue: Catalogue, report: &'r mut Report<'t>, has_scales: bool) -> Self {
        let none = vec![false; catalogue.groups.families.len()];
        let (bound, used) = (Vec::new(), Vec::new());
        Self {
            catalogue,
            report,
            has_scales,
            is_written_out: false,
            bound,
            changed: None,
            is_read: none.clone(),
            is_changed: none.clone(),
            is_summed: none,
            work: 0.0,
            used,
        }
    }

    pub fn copies(&self, letters: &[usize]) -> f64 {
        letters.iter().map(|&letter| self.catalogue.size(self.catalogue.letters[letter]) as f64).product()
    }

    pub fn bind(&mut self, letter: usize) {
        if !self.bound.contains(&letter) {
            self.bound.push(letter);
        }
    }

    /// Binds the letters that an expression reads outside its sums.
    pub fn bind_letters_of(&mut self, expr: &Expr) {
        let before = self.bound.len();
        let (texts, own): (Vec<&str>, &[Name]) = match &expr.form {
            Form::Name(name) => (vec![name], &[]),
            Form::Element(_, indices) => (indices.iter().map(|index| index.text.as_str()).collect(), &[]),
            Form::SumOver(letters, _) => (Vec::new(), letters),
            _ => (Vec::new(), &[]),
        };
        for text in texts {
            self.catalogue.letter(text).into_iter().for_each(|letter| self.bind(letter));
        }
        expr.parts().into_iter().for_each(|part| self.bind_letters_of(part));
        let own: Vec<usize> = own.iter().filter_map(|letter| self.catalogue.letter(&letter.text)).collect();
        self.bound.extract_if(before.., |letter| own.contains(letter)).for_each(drop);
    }

    /// It binds the letters. With `may_be_bare`, a family with no indices stands for each of its elements.
    pub fn target<'s>(&mut self, name: &'s Name, may_be_bare: bool) -> Target<'s> {
        match self.catalogue.family(&name.text) {
            Some(family) if name.indices.is_empty() && may_be_bare => {
                let sets: Vec<usize> = self.catalogue.groups.families[family].letters.iter().map(|own| own.1).collect();
                let nameless = |set: usize| {
                    self.bound.push(self.catalogue.letters.len());
                    self.catalogue.letters.push(set);
                    Slot { letter: self.bound.last().copied(), step: 0 }
                };
                Target::Element(Element { family, slots: sets.into_iter().map(nameless).collect() }, name)
            }
            Some(family) if name.indices.is_empty() => {
                self.needs_indices(family, &name.span);
                Target::Plain(name)
            }
            Some(family) if self.names_scale(family, &name.indices) => Target::Scale(family, name),
            _ if name.indices.is_empty() => Target::Plain(name),
            _ => {
                let element = self.element(&name.text, &name.indices, &name.span, true);
                element.map_or(Target::Plain(name), |element| Target::Element(element, name))
            }
        }
    }

    /// The value of a declaration, which may be a list over its `letters`.
    pub fn value<'s>(&mut self, written: &'s Expr, letters: &[Index], depth: usize) -> Template<'s> {
        let letter = letters.get(depth).and_then(|index| self.catalogue.letter(&index.text));
        let mistake = match (&written.form, letter) {
            (Form::List(items), Some(letter)) => {
                let groups = self.catalogue.size(self.catalogue.letters[letter]);
                if items.len() == groups {
                    // Each copy reads only one entry.
                    let before = self.work;
                    let items = items.iter().map(|item| self.value(item, letters, depth + 1)).collect();
                    self.work = before + (self.work - before) / groups as f64;
                    return Template { shape: Shape::List(letter, items), written };
                }
                GroupMistake::ListLength { letter: letters[depth].text.clone(), groups, found: items.len() }
            }
            (Form::List(_), None) => GroupMistake::ListDepth { letters: letters.len() },
            _ if depth == 0 || depth == letters.len() => return self.template(written),
            _ => GroupMistake::ListDepth { letters: letters.len() },
        };
        self.report.error_of_its_kind(&written.span, mistake.into());
        Template { shape: Shape::AsWritten, written }
    }

    pub fn template<'s>(&mut self, written: &'s Expr) -> Template<'s> {
        self.work += self.copies(&self.bound);
        let shape = match &written.form {
            Form::Number(_) | Form::List(_) => None,
            Form::Element(name, indices) if self.is_written_out => {
                Some(Shape::Named(element(name, indices.iter().map(|index| &index.text))))
            }
            Form::Name(name) => self.name(name, &written.span),
            Form::Element(name, indices) => match self.catalogue.family(name) {
                Some(family) if self.names_scale(family, indices) => Some(Shape::Scale(family)),
                _ => self.element(name, indices, &written.span, false).map(|element| self.read(element)),
            },
            Form::SumOver(letters, term) => self.sum(letters, term),
            Form::Call(Function::Compare(relation), sides) if let Some(letter) = self.ordered_letter(sides) => {
                let slots = [&sides[0], &sides[1]].map(|side| self.side(side, letter));
                slots[0].zip(slots[1]).map(|slots| Shape::Order(*relation, slots.into()))
            }
            _ => Some(Shape::Parts(written.parts().into_iter().map(|part| self.template(part)).collect())),
        };
        Template { shape: shape.unwrap_or(Shape::AsWritten), written }
    }

    fn names_scale(&self, family: usize, indices: &[Index]) -> bool {
        let has_scale = self.has_scales && self.catalogue.groups.families[family].kind == Kind::Parameter;
        has_scale && matches!(indices, [only] if only.text == SCALE)
    }

    fn read<'s>(&mut self, element: Element) -> Shape<'s> {
        self.is_read[element.family] = true;
        let is_parameter = self.catalogue.groups.families[element.family].kind == Kind::Parameter;
        Shape::Read { element, is_scaled: self.has_scales && is_parameter }
    }

    fn name<'s>(&mut self, name: &str, span: &Span) -> Option<Shape<'s>> {
        if let Some(letter) = self.catalogue.letter(name) {
            if self.catalogue.numbers[self.catalogue.letters[letter]].is_none() {
                return self.not_numbered(letter, name, span);
            }
            return self.use_letter(letter, name, span).map(Shape::Letter);
        }
        let family = self.catalogue.family(name)?;
        if self.catalogue.groups.families[family].kind != Kind::Parameter {
            self.is_summed[family] = true;
        } else if let Some(own) = self.changed.clone().filter(|changed| changed.family == family) {
            self.used.extend(own.slots.iter().filter_map(|slot| slot.letter));
            return Some(self.read(own));
        } else {
            self.needs_indices(family, span);
        }
        None
    }

    fn element(&mut self, name: &str, indices: &[Index], span: &Span, binds: bool) -> Option<Element> {
        let Some(family) = self.catalogue.family(name) else {
            let families = self.catalogue.groups.families.iter().map(|family| family.name());
            let nearest = (!self.report.is_full()).then(|| nearest(name, families).map(String::from)).flatten();
            let fault = match (self.catalogue.is_declared(name), nearest) {
                (true, _) => Fault::new(span.clone(), GroupMistake::NotIndexed(name.into()).into()),
                (_, Some(near)) => {
                    let mistake =
                        Mistake::Undeclared { name: name.into(), kind: NameKind::Any, nearest: Some(near.clone()) };
                    Fault::new(span.clone(), mistake).replacing(span.start..span.start + name.len(), &near)
                }
                (_, None) => {
                    let name = Notation::epi(&Form::Element(name.into(), indices.into()).into());
                    let kind = if binds && self.changed.is_none() { NameKind::Class } else { NameKind::Any };
                    Fault::new(span.clone(), Mistake::Undeclared { name, kind, nearest: None })
                }
            };
            self.report.add(fault);
            for index in indices.iter().filter(|_| binds) {
                self.catalogue.letter(&index.text).into_iter().for_each(|letter| self.bind(letter));
            }
            return None;
        };
        let sets: Vec<usize> = self.catalogue.groups.families[family].letters.iter().map(|own| own.1).collect();
        for (place, index) in indices.iter().enumerate().filter(|_| binds) {
            let is_group = sets.get(place).is_some_and(|&set| self.catalogue.place(set, &index.text).is_some());
            self.catalogue.letter(&index.text).filter(|_| !is_group).into_iter().for_each(|letter| self.bind(letter));
        }
        if indices.len() != sets.len() {
            let declared = self.catalogue.declaration(family);
            return self.refuse(span, GroupMistake::IndexCount { found: indices.len(), declared });
        }
        // The first wrong index is enough: two that are swapped are one slip.
        let slots = indices.iter().zip(sets).map(|(index, set)| self.slot(index, set, Some(family)));
        Some(Element { family, slots: slots.collect::<Option<_>>()? })
    }

    fn slot(&mut self, Index { text, step, span }: &Index, set: usize, family: Option<usize>) -> Option<Slot> {
        match (self.catalogue.place(set, text), self.catalogue.letter(text), family) {
            (Some(place), ..) if (0..self.catalogue.size(set) as isize).contains(&(place as isize + step)) => {
                Some(Slot { letter: None, step: place as isize + step })
            }
            (None, Some(letter), _) if self.catalogue.letters[letter] == set => {
                Some(Slot { letter: Some(self.use_letter(letter, text, span)?), step: *step })
            }
            (None, Some(_), Some(family)) => {
                let declared = self.catalogue.declaration(family);
                self.refuse(span, GroupMistake::OtherSet { letter: text.clone(), declared })
            }
            _ => {
                let strata = &self.catalogue.groups.sets[set];
                let groups = match &strata.groups[..] {
                    [first, second, _, _, _, .., last] => [first, second, "…", last].map(String::from).into(),
                    all => all.into(),
                };
                let index = self.report.text[span.clone()].trim_matches('"').into();
                self.refuse(span, GroupMistake::NotInSet { index, set: strata.key().into(), groups })
            }
        }
    }

    fn use_letter(&mut self, letter: usize, text: &str, span: &Span) -> Option<usize> {
        self.used.push(letter);
        if self.bound.contains(&letter) {
            return Some(letter);
        }
        // It is reported once for the line.
        self.bound.insert(0, letter);
        self.refuse(span, GroupMistake::LooseLetter(text.into()))
    }

    fn sum<'s>(&mut self, names: &[Name], term: &'s Expr) -> Option<Shape<'s>> {
        let mut letters = Vec::new();
        for Name { text, span, .. } in names {
            match self.catalogue.letter(text) {
                None => return self.refuse(span, GroupMistake::NotALetter(text.clone())),
                Some(letter) if letters.contains(&letter) => {
                    return self.refuse(span, GroupMistake::LetterTwice(text.clone()));
                }
                Some(letter) => letters.push(letter),
            }
            if letters.last().is_some_and(|letter| self.bound.contains(letter)) {
                self.report.warn(span, GroupMistake::HiddenLetter(text.clone()).into());
            }
        }
        let (outer, work, used) = (self.bound.clone(), self.work, self.used.len());
        self.bound.extend(&letters);
        let term = self.template(term).into();
        self.bound.truncate(self.bound.len() - letters.len());
        self.used.extract_if(used.., |letter| letters.contains(letter)).for_each(drop);
        let read: Vec<usize> = outer.iter().copied().filter(|letter| self.used[used..].contains(letter)).collect();
        let repeats = self.copies(&outer) / self.copies(&read);
        let is_shared = repeats > 1.0 && self.copies(&outer) * self.copies(&letters) > MOST_REPEATED_TERMS;
        if is_shared {
            self.work = work + (self.work - work) / repeats;
        }
        Some(Shape::Over { letters, term, shared: is_shared.then_some(read) })
    }

    /// The letter in a comparison that goes by the order of the groups, and not by their numbers.
    fn ordered_letter(&self, sides: &[Expr]) -> Option<usize> {
        let is_quoted = sides.iter().any(|side| matches!(&side.form, Form::Name(name) if name.starts_with('"')));
        let letter = |side: &Expr| self.catalogue.letter(&as_index(side)?.text);
        let is_ordered =
            |letter: &usize| is_quoted || self.catalogue.numbers[self.catalogue.letters[*letter]].is_none();
        sides.iter().filter_map(letter).find(is_ordered)
    }

    fn side(&mut self, side: &Expr, letter: usize) -> Option<Slot> {
        let set = self.catalogue.letters[letter];
        match as_index(side) {
            Some(index) => self.slot(&index, set, None),
            None => {
                let key = self.catalogue.groups.sets[set].letters[0].clone();
                self.not_numbered(letter, &key, &side.span)
            }
        }
    }

    fn not_numbered<T>(&mut self, letter: usize, text: &str, span: &Span) -> Option<T> {
        let group = quoted(&self.catalogue.groups.sets[self.catalogue.letters[letter]].groups[0]);
        self.refuse(span, GroupMistake::NotNumbered { letter: text.into(), group })
    }

    fn needs_indices(&mut self, family: usize, span: &Span) {
        let (name, right) = (self.catalogue.groups.families[family].name().into(), self.catalogue.declaration(family));
        let mistake = GroupMistake::NeedsIndices { name, right: right.clone() };
        self.report.add(Fault::new(span.clone(), mistake.into()).replacing(span.clone(), &right));
    }

    fn refuse<T>(&mut self, span: &Span, mistake: GroupMistake) -> Option<T> {
        self.report.error(span, mistake.into());
        None
    }
}

/// `r`, `high`, `"15-24"`, `3` or `r + 1`.
fn as_index(expr: &Expr) -> Option<Index> {
    let (text, step) = match &expr.form {
        Form::Name(name) => (name.trim_matches('"').to_owned(), 0),
        Form::Number(number) => (number.to_string(), 0),
        Form::Sum(terms) => match &terms[..] {
            [(false, Expr { form: Form::Name(name), .. }), (minus, Expr { form: Form::Number(by), .. })]
                if by.fract() == 0.0 && *by < 1e6 =>
            {
                (name.clone(), if *minus { -*by } else { *by } as isize)
            }
            _ => return None,
        },
        _ => return None,
    };
    Some(Index { text, step, span: expr.span.clone() })
}
