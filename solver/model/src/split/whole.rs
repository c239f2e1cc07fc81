//! Writes an expression for everyone together, as an output, a cost or a rule's condition needs it.

use super::meeting::{Along, Factor, factors};
use super::survey::{Id, Kind};
use super::translate::{Place, Reading, Translator, product};
use crate::syntax::{Expr, Form};

impl Translator<'_> {
    /// Any sum over the groups takes this letter. A name without its indices is such a sum already.
    pub fn whole(&self, expr: &Expr, letter: usize) -> Expr {
        match &expr.form {
            _ if !self.survey.varies(expr) => expr.clone(),
            _ if let Some(id) = self.survey.named(expr) => self.whole_name(expr, id, letter),
            Form::Product(_) => self.whole_product(expr, letter),
            _ => expr.mapped(&mut |part| self.whole(part, letter)),
        }
    }

    fn whole_name(&self, expr: &Expr, id: Id, letter: usize) -> Expr {
        let own = || self.own(expr, Place { letter, ..Place::OWN });
        match self.survey.declared[id].kind {
            // The mean over the groups.
            Kind::Parameter(_) => self.sum_over(letter, self.times_share(own(), 1, letter)),
            _ if !self.adds_up(id) => self.reference(expr, id, Reading::Whole, &[]),
            _ if matches!(expr.form, Form::Element(..)) => self.sum_over(letter, own()),
            Kind::Definition { .. } => Expr::name(&self.version(id, Reading::Own)),
            _ => expr.clone(),
        }
    }

    /// Whether a name is kept by group, and its old value is the sum of those. The page looks for two outputs by name.
    pub fn adds_up(&self, id: Id) -> bool {
        let declared = &self.survey.declared[id];
        let is_sought =
            ["population", "prevalence"].iter().any(|name| declared.declaration.name.text.eq_ignore_ascii_case(name));
        let is_for_everyone = declared.kind == Kind::Definition { output: true }
            && (is_sought || !self.survey.is_count(&declared.declaration.value));
        self.survey.degree_of(id) == 1 && !is_for_everyone
    }

    /// `cost*I` with a cost for each group is `sum(g: cost[g]*I[g])`, and so is the top of `cost*I/N`.
    fn whole_product(&self, expr: &Expr, letter: usize) -> Expr {
        let (survey, along, all) = (self.survey, Along::default(), factors(expr));
        let (below, above): (Vec<Factor>, Vec<Factor>) =
            all.iter().partition(|(divides, factor)| *divides && survey.reads_people(factor));
        let whole = |(divides, factor): &Factor| (*divides, self.whole(factor, letter));
        let summed = |factors: &[Factor]| {
            let term = product(factors.iter().map(|(divides, factor)| (*divides, (*factor).clone())).collect());
            let is_by_group = survey.reads_differing(&term) || survey.meeting(factors, along).is_some();
            let counts_people = survey.product_degree(factors, Some(along)) == 1;
            (is_by_group && counts_people)
                .then(|| self.sum_over(letter, self.own(&term, Place { letter, ..Place::OWN })))
        };
        let over_whole = |top: Expr| product([(false, top)].into_iter().chain(below.iter().map(whole)).collect());
        summed(&all)
            .or_else(|| summed(&above).map(over_whole))
            .unwrap_or_else(|| product(all.iter().map(whole).collect()))
    }
}
