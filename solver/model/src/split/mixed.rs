//! Writes a meeting: those at risk in one group, times the force of infection from each group that they meet.

use rnought_api::protocol::Side;

use super::meeting::{Factor, factors};
use super::survey::Kind;
use super::translate::{Place, Reading, Role, Translator, product};
use crate::syntax::{Expr, Form};

impl Translator<'_> {
    /// It has degree 1, or 0 if no factor is about those at risk.
    pub fn meeting(&self, factors: &[Factor], at_risk: &[bool], place: Place) -> Expr {
        let (survey, place) = (self.survey, Place { role: Role::AtRisk, ..place });
        let is_met = |index: usize| {
            !at_risk[index] && (survey.reads_people(factors[index].1) || self.is_of_the_infectious(factors[index].1))
        };
        let chosen = |test: &dyn Fn(usize) -> bool| -> Vec<Factor> {
            (0..factors.len()).filter(|&index| test(index)).map(|index| factors[index]).collect()
        };
        let (met, own) = (chosen(&is_met), chosen(&|index| at_risk[index]));
        let is_open = matches!(met[..], [(false, only)] if self.is_force(only));
        let mut missing = i32::from(!own.is_empty()) - survey.product_degree(&own, None);
        let mut written = Vec::new();
        for (index, &(divides, factor)) in factors.iter().enumerate() {
            if is_met(index) {
                written.extend(is_open.then(|| (false, self.force(factor, place))));
            } else if at_risk[index] && !divides && missing != 0 {
                let wanted = survey.degree(factor, None) + std::mem::take(&mut missing);
                written.push((false, self.scaled(factor, place, wanted)));
            } else {
                self.note_sides(factor, Side::AtRisk);
                written.push((divides, self.own(factor, place)));
            }
        }
        if !is_open {
            let after_last = written.iter().rposition(|(divides, _)| !divides).map_or(0, |last| last + 1);
            written.insert(after_last, (false, self.over_groups(&met, place)));
        }
        product(written)
    }

    /// Whether the sum over the groups belongs further in: in a definition such as `lambda`, or in a sum's terms.
    fn is_force(&self, expr: &Expr) -> bool {
        let survey = self.survey;
        let is_rate = |value: &Expr| matches!(value.form, Form::Product(_)) || survey.degree(value, None) == 0;
        match (&expr.form, survey.named(expr)) {
            _ if !survey.reads_infected(expr) => false,
            // Without its indices a name is the sum of its elements.
            (Form::Name(_), Some(id)) if !survey.declared[id].declaration.name.indices.is_empty() => false,
            // 1 − exp(−β·I) is one force, and not two.
            (Form::Sum(terms), _) if terms.iter().any(|(minus, _)| *minus) => false,
            (Form::Sum(terms), _) => terms.iter().any(|(_, term)| {
                !survey.reads_people(term) || factors(term).iter().any(|(_, factor)| self.is_force(factor))
            }),
            _ => survey.definition(expr).is_some_and(is_rate),
        }
    }

    /// The rate at which one person of a group is infected. It has degree 0.
    pub fn force(&self, expr: &Expr, place: Place) -> Expr {
        let place = Place { role: Role::AtRisk, ..place };
        match self.survey.named(expr) {
            _ if !self.survey.reads_people(expr) => self.own(expr, place),
            Some(id) if self.is_force(expr) => self.reference(expr, id, Reading::Met, &[place.letter]),
            None if self.is_force(expr) => expr.mapped(&mut |term| self.force(term, place)),
            _ => {
                let factors = factors(expr);
                self.meeting(&factors, &vec![false; factors.len()], place)
            }
        }
    }

    /// `sum(h: mixing[g, h]*…)`.
    fn over_groups(&self, met: &[Factor], place: Place) -> Expr {
        let (survey, other) = (self.survey, 1 - place.letter);
        let is_population = |(divides, factor): &&Factor| *divides && survey.degree(factor, None) == 1;
        let population = met.iter().find(is_population).filter(|_| survey.product_degree(met, None) == 0);
        self.populations.borrow_mut().push(population.map(|(_, factor)| (*factor).clone()));
        met.iter().for_each(|(_, factor)| self.note_sides(factor, Side::AtRisk));

        let term = product(met.iter().map(|(divides, factor)| (*divides, (*factor).clone())).collect());
        let term = self.scaled(&term, Place { role: Role::Met, ..place }, 0);
        let mixing = self.element(&self.names.mixing, &[], &[place.letter, other]);
        self.sum_over(other, product(vec![(false, mixing), (false, term)]))
    }

    /// A parameter that weighs one infected class against another is about those who infect.
    fn note_sides(&self, expr: &Expr, side: Side) {
        let survey = self.survey;
        if !survey.reads_people(expr) {
            let parameters = survey.reads(expr).into_iter().map(|id| &survey.declared[id]);
            let parameters = parameters.filter(|own| matches!(own.kind, Kind::Parameter(_)));
            return self.sides.borrow_mut().extend(parameters.map(|own| (own.declaration.name.text.clone(), side)));
        }
        let weighs =
            matches!(&expr.form, Form::Sum(terms) if terms.iter().all(|(_, term)| survey.reads_infected(term)));
        expr.mapped(&mut |part| {
            self.note_sides(part, if weighs { Side::Infectious } else { side });
            Expr::number(0.0)
        });
    }
}
