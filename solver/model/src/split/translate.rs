//! Writes an expression for one group.

use std::cell::{Cell, RefCell};

use rnought_api::protocol::Side;

use super::degree::{alike_parts, is_zero, whole_power};
use super::meeting::{Along, factors};
use super::names::Names;
use super::survey::{Id, Ids, Kind, Survey};
use crate::syntax::{Expr, Form, Index, Name};

/// The ways in which a definition may be needed. The first that is asked for keeps its name.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// From a group's own people.
    Own,
    /// As a force of infection: from those whom a group meets.
    Met,
    /// For everyone together.
    Whole,
    /// A name that had indices before, added up over those for one of the new groups.
    Summed,
}

#[derive(Clone)]
pub struct Version {
    pub of: Id,
    pub reading: Reading,
    pub name: String,
}

/// Whose people and parameters an expression reads.
#[derive(Clone, Copy)]
pub struct Place {
    /// Which of the two letters stands for the group that the statement is about.
    pub letter: usize,
    pub role: Role,
}

#[derive(Clone, Copy)]
pub enum Role {
    Alone(Along),
    /// These two are the sides of a meeting.
    AtRisk,
    Met,
}

impl Place {
    pub const OWN: Self = Self { letter: 0, role: Role::Alone(Along { source: None, infects: false }) };

    pub fn along(self) -> Option<Along> {
        if let Role::Alone(along) = self.role { Some(along) } else { None }
    }

    /// The letter of the group whose people are read.
    fn people(self) -> usize {
        if matches!(self.role, Role::Met) { 1 - self.letter } else { self.letter }
    }
}

pub struct Translator<'s> {
    pub survey: &'s Survey<'s>,
    pub names: Names,
    pub versions: RefCell<Vec<Version>>,
    /// For each meeting, the population that its infected are a share of. Mass action has none.
    pub populations: RefCell<Vec<Option<Expr>>>,
    /// The parameters that take part in meetings, each with the side that it seems to be on.
    pub sides: RefCell<Vec<(String, Side)>>,
    /// Whether, outside a meeting, something that is not in proportion to the people had to be scaled.
    pub has_rescaled: Cell<bool>,
    pub divides_by_share: Cell<bool>,
    /// The parameters that differ, and look like numbers of people that are also shared out.
    pub shared_out: RefCell<Ids>,
}

/// With no product inside it and no factor of 1.
pub fn product(parts: Vec<(bool, Expr)>) -> Expr {
    let flat = |(divides, part): (bool, Expr)| match part.form {
        Form::Product(inner) if !divides => inner,
        _ => vec![(divides, part)],
    };
    let mut parts: Vec<_> =
        parts.into_iter().flat_map(flat).filter(|(_, part)| part.form != Form::Number(1.0)).collect();
    if parts.first().is_none_or(|(divides, _)| *divides) {
        parts.insert(0, (false, Expr::number(1.0)));
    }
    Expr::product(parts)
}

impl<'s> Translator<'s> {
    pub fn new(survey: &'s Survey<'s>, names: Names) -> Self {
        let (versions, populations, sides, has_rescaled, divides_by_share, shared_out) = Default::default();
        Self { survey, names, versions, populations, sides, has_rescaled, divides_by_share, shared_out }
    }

    pub fn has_meetings(&self) -> bool {
        !self.populations.borrow().is_empty()
    }

    /// `name`, with any indices that it has and then these letters.
    pub fn element(&self, name: &str, indices: &[Index], letters: &[usize]) -> Expr {
        let added =
            letters.iter().map(|&letter| Index { text: self.names.letters[letter].clone(), step: 0, span: 0..0 });
        let indices: Vec<Index> = indices.iter().cloned().chain(added).collect();
        if indices.is_empty() { Expr::name(name) } else { Form::Element(name.into(), indices).into() }
    }

    pub fn sum_over(&self, letter: usize, term: Expr) -> Expr {
        Form::SumOver(vec![Name::new(&self.names.letters[letter], 0..0)], term.into()).into()
    }

    /// The name of one version of a declaration, which will now be written.
    pub fn version(&self, of: Id, reading: Reading) -> String {
        let mut versions = self.versions.borrow_mut();
        if let Some(known) = versions.iter().find(|known| known.of == of && known.reading == reading) {
            return known.name.clone();
        }
        let own = &self.survey.declared[of].declaration.name.text;
        let is_taken = versions.iter().any(|known| known.name == *own);
        let name = match reading {
            Reading::Summed => self.names.fresh(&format!("{own}_in")),
            _ if !is_taken => own.clone(),
            Reading::Own => self.names.fresh(&format!("{own}_in")),
            Reading::Met => self.names.fresh(&format!("{own}_met")),
            Reading::Whole => self.names.fresh(&format!("{own}_all")),
        };
        versions.push(Version { of, reading, name: name.clone() });
        name
    }

    /// A name or an element, as one version of what it names.
    pub fn reference(&self, expr: &Expr, id: Id, reading: Reading, letters: &[usize]) -> Expr {
        let declared = &self.survey.declared[id];
        let (written, indices) = match &expr.form {
            Form::Element(name, indices) => (name, &indices[..]),
            Form::Name(name) => (name, &[][..]),
            _ => return expr.clone(),
        };
        let name = match declared.kind {
            _ if reading == Reading::Own && indices.len() < declared.declaration.name.indices.len() => {
                self.version(id, Reading::Summed)
            }
            Kind::Definition { .. } => self.version(id, reading),
            _ => written.clone(),
        };
        self.element(&name, indices, letters)
    }

    /// For one group, and of whatever degree it has.
    pub fn own(&self, expr: &Expr, place: Place) -> Expr {
        let (survey, along) = (self.survey, place.along());
        match &expr.form {
            _ if !survey.varies(expr) => expr.clone(),
            _ if let Some(id) = survey.named(expr) => self.own_name(expr, id, place),
            _ if alike_parts(expr).is_some() => self.part_by_part(expr, place, survey.degree(expr, along)),
            Form::Product(_) => {
                let factors = factors(expr);
                match along.and_then(|along| survey.meeting(&factors, along)) {
                    Some(at_risk) => self.meeting(&factors, &at_risk, place),
                    None => {
                        product(factors.iter().map(|(divides, factor)| (*divides, self.own(factor, place))).collect())
                    }
                }
            }
            Form::Power(base, exponent) if whole_power(exponent).is_some() => {
                Form::Power(self.own(base, place).into(), exponent.clone()).into()
            }
            _ => self.part_by_part(expr, place, 0),
        }
    }

    fn own_name(&self, expr: &Expr, id: Id, place: Place) -> Expr {
        let survey = self.survey;
        if survey.declared[id].kind == Kind::Total && survey.degree_of(id) == 0 {
            return expr.clone();
        }
        let letter =
            if survey.reads_people(expr) || self.is_of_the_infectious(expr) { place.people() } else { place.letter };
        self.reference(expr, id, Reading::Own, &[letter])
    }

    pub fn is_of_the_infectious(&self, expr: &Expr) -> bool {
        self.survey.reads_any(expr, |kind| kind == Kind::Parameter(Some(Side::Infectious)))
    }

    fn part_by_part(&self, expr: &Expr, place: Place, degree: i32) -> Expr {
        let is_mixed = alike_parts(expr).is_some_and(|parts| self.survey.common_degree(&parts, place.along()).is_err());
        self.note_rescaling(is_mixed, place);
        expr.mapped(&mut |part| {
            if part.is_condition() { self.own(part, place) } else { self.scaled(part, place, degree) }
        })
    }

    /// For one group, and brought to this degree by the group's share.
    pub fn scaled(&self, expr: &Expr, place: Place, wanted: i32) -> Expr {
        let survey = self.survey;
        if is_zero(expr) {
            return expr.clone();
        } else if alike_parts(expr).is_some_and(|parts| survey.common_degree(&parts, place.along()).is_err()) {
            return self.part_by_part(expr, place, wanted);
        }
        let missing = wanted.saturating_sub(survey.degree(expr, place.along()));
        if missing > 0 && !survey.reads_people(expr) {
            self.note_shared_out(expr);
        }
        self.note_rescaling(missing != 0 && survey.reads_people(expr), place);
        self.times_share(self.own(expr, place), missing, place.people())
    }

    pub fn times_share(&self, expr: Expr, power: i32, letter: usize) -> Expr {
        let mut share = self.element(&self.names.share, &[], &[letter]);
        if power.unsigned_abs() > 1 {
            share = Form::Power(share.into(), Expr::number(f64::from(power).abs()).into()).into();
        }
        self.divides_by_share.set(self.divides_by_share.get() || power < 0);
        match power {
            0 => expr,
            1.. => product(vec![(false, share), (false, expr)]),
            _ => product(vec![(false, expr), (true, share)]),
        }
    }

    fn note_rescaling(&self, has_rescaled: bool, place: Place) {
        if has_rescaled && place.along().is_some() {
            self.has_rescaled.set(true);
        }
    }

    /// A parameter whose slider ends at 1 is taken for a share, such as that of babies who are vaccinated.
    fn note_shared_out(&self, expr: &Expr) {
        let survey = self.survey;
        let is_count = |id: &Id| {
            let name = &survey.declared[*id].declaration.name.text;
            let is_large =
                survey.model.parameter_named(name).is_some_and(|own| survey.model.parameters[own].range.1 > 1.0);
            matches!(survey.declared[*id].kind, Kind::Parameter(Some(_))) && (is_large || survey.named(expr).is_some())
        };
        self.shared_out.borrow_mut().extend(survey.reads(expr).into_iter().filter(is_count));
    }
}
