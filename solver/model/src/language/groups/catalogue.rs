//! The sets and the families that a text declares, with their sizes checked before anything is written out.

use std::collections::HashMap;

use rnought_api::description::Quantity;
use rnought_api::error::{GroupMistake, Mistake};
use rnought_api::groups::{Family, Groups, Kind, Strata};
use rnought_api::limits;
use rnought_api::name::{canonical, element, quoted};

use crate::language::diagnostic::Report;
use crate::syntax::{Declaration, Members, Name, Statement};

#[derive(Default)]
pub struct Catalogue {
    /// The places of the elements are not filled in yet.
    pub groups: Groups,
    /// The set of each letter. A letter's number is its place here.
    pub letters: Vec<usize>,
    letter_names: HashMap<String, usize>,
    /// For each set, the place of each group, and the numbers of the groups if all are numbers.
    places: Vec<HashMap<String, usize>>,
    pub numbers: Vec<Option<Vec<f64>>>,
    /// Every declared name, with the place of its family if it has indices.
    declared: HashMap<String, (Option<usize>, usize)>,
}

fn key(group: &str) -> String {
    canonical(&element("", [group]))
}

impl Catalogue {
    pub fn new(statements: &[Statement], report: &mut Report) -> Self {
        let mut catalogue = Self::default();
        for statement in statements {
            if let Statement::Strata { letters, groups, label } = statement {
                catalogue.add_set(letters, groups, label, report);
            }
        }
        let (mut classes, mut totals, mut parameters, mut values, mut definitions) = (0, 0, 0, 0, 0);
        for (statement, declaration) in statements.iter().filter_map(|own| Some((own, own.declaration()?))) {
            let (kind, count, most, mistake) = match statement {
                Statement::Class { .. } => (Kind::Class, &mut classes, limits::CLASSES, Mistake::TooManyClasses),
                Statement::Total(_) => (Kind::Total, &mut totals, limits::TOTALS, Mistake::TooManyTotals),
                Statement::Definition { output, .. } => {
                    let kind = if *output { Kind::Output } else { Kind::Let };
                    (kind, &mut definitions, limits::ELEMENTS, GroupMistake::TooManyElements.into())
                }
                _ => (Kind::Parameter, &mut values, limits::ELEMENTS, GroupMistake::TooManyElements.into()),
            };
            *count = catalogue.declare(declaration, kind, report).saturating_add(*count);
            parameters += usize::from(kind == Kind::Parameter);
            if *count > most || parameters > limits::PARAMETERS {
                report.error(&declaration.name.span, if *count > most { mistake } else { Mistake::TooManyParameters });
                break;
            }
        }
        catalogue
    }

    fn add_set(&mut self, letters: &[Name], members: &Members, label: &str, report: &mut Report) {
        let groups = match members {
            Members::Listed(names) if names.len() <= limits::GROUPS => names.clone(),
            Members::Numbered(from, to, span) if from <= to && to - from < limits::GROUPS as u64 => {
                (*from..=*to).map(|number| Name::new(number.to_string(), span.clone())).collect()
            }
            Members::Listed(names) => return report.error(&names[0].span, GroupMistake::TooManyGroups.into()),
            Members::Numbered(.., span) => return report.error(span, GroupMistake::TooManyGroups.into()),
        };
        let mut places = HashMap::new();
        for (place, Name { text, span, .. }) in groups.iter().enumerate() {
            let is_odd = |c: char| c.is_control() || "[],:\"\\*“”„«»".contains(c);
            if !(1..=limits::GROUP_NAME).contains(&text.chars().count()) || text.contains(is_odd) {
                report.error(span, GroupMistake::BadGroupName.into());
            } else if places.insert(key(text), place).is_some() {
                report.error(span, GroupMistake::GroupTwice(text.clone()).into());
            }
        }
        for Name { text, span, .. } in letters {
            let is_taken = text == "t" || places.contains_key(&key(text));
            if self.letter_names.insert(canonical(text), self.letters.len()).is_some() || is_taken {
                report.error(span, GroupMistake::LetterTaken(text.clone()).into());
            }
            self.letters.push(self.groups.sets.len());
        }
        let number = |name: &Name| name.text.parse().ok().filter(|number: &f64| number.is_finite());
        self.numbers.push(groups.iter().map(number).collect());
        self.places.push(places);
        let texts = |names: &[Name]| names.iter().map(|name| name.text.clone()).collect();
        self.groups.sets.push(Strata { letters: texts(letters), groups: texts(&groups), label: label.into() });
    }

    /// Gives how many elements it has.
    fn declare(
        &mut self,
        Declaration { name, description, .. }: &Declaration,
        kind: Kind,
        report: &mut Report,
    ) -> usize {
        let mut letters: Vec<(String, usize)> = Vec::new();
        for (place, index) in name.indices.iter().enumerate() {
            let letter = self.letter(&index.text).filter(|_| index.step == 0);
            match letter {
                None if let Some(set) = (0..self.places.len()).find(|&set| self.place(set, &index.text).is_some()) => {
                    let (group, letter) = (quoted(&index.text), self.groups.sets[set].key().into());
                    report.error(&index.span, GroupMistake::DeclaresOneGroup { group, letter }.into());
                }
                None => report.error(&index.span, GroupMistake::NotALetter(index.text.clone()).into()),
                Some(_) if name.indices[..place].iter().any(|earlier| self.letter(&earlier.text) == letter) => {
                    report.error(&index.span, GroupMistake::LetterTwice(index.text.clone()).into());
                }
                Some(letter) => letters.push((index.text.clone(), self.letters[letter])),
            }
        }
        let family = (!name.indices.is_empty()).then_some(self.groups.families.len());
        if self.letter(&name.text).is_some() {
            report.error(&name.span, GroupMistake::LetterTaken(name.text.clone()).into());
        } else if name.text == "t" {
            report.error(&name.span, Mistake::DeclaresTime);
        } else if let Some((_, first)) = self.declared.insert(canonical(&name.text), (family, name.span.start))
            && !report.is_full()
        {
            let (first_line, _) = report.position(first);
            report.error(&name.span, Mistake::DeclaredTwice { name: name.text.clone(), first_line });
        }
        let count = letters.iter().map(|letter| self.size(letter.1)).fold(1, usize::saturating_mul);
        let quantity = Quantity { name: name.text.clone(), description: description.clone() };
        self.groups.families.extend(family.map(|_| Family { quantity, kind, letters, elements: 0..0, whole: None }));
        count
    }

    pub fn letter(&self, name: &str) -> Option<usize> {
        self.letter_names.get(&canonical(name)).copied()
    }

    pub fn place(&self, set: usize, group: &str) -> Option<usize> {
        self.places[set].get(&key(group)).copied()
    }

    pub fn size(&self, set: usize) -> usize {
        self.groups.sets[set].groups.len()
    }

    pub fn family(&self, name: &str) -> Option<usize> {
        self.declared.get(&canonical(name))?.0
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.declared.contains_key(&canonical(name))
    }

    /// As in `S[g, r]`.
    pub fn declaration(&self, family: usize) -> String {
        let family = &self.groups.families[family];
        let letters: Vec<&str> = family.letters.iter().map(|letter| letter.0.as_str()).collect();
        format!("{}[{}]", family.name(), letters.join(", "))
    }
}
