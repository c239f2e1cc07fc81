//! Who persists. A state that lacks a disease can be the end of a run only if a few cases of that disease die out there.

use rnought_api::error::{DiseaseError, NoR0};
use rnought_api::protocol::{DiseaseSet, Persistence, Regime, Spread};
use rnought_model::Setup;

use super::doubts::unlisted;
use super::equilibria::{MOST_CLASSES, all_can_stay};
use super::invasion::{Rivals, spread};
use crate::analysis::Steady;

impl Rivals<'_> {
    pub fn persistence(&mut self) -> Persistence {
        let mut ends = self.ends().unwrap_or_default();
        ends.sort_unstable();
        ends.dedup();
        Persistence(ends)
    }

    /// `None` if a state that lacks a disease could not be found or judged.
    fn ends(&mut self) -> Option<Vec<DiseaseSet>> {
        let model = self.setup.model;
        let mut ends = Vec::from_iter(keeps_out(&spread(&self.setup))?.then_some(DiseaseSet::NONE));
        for disease in 0..model.diseases.len() {
            let invasions = match self.invasions(disease) {
                Err(DiseaseError::NoOthers | DiseaseError::OthersDieOut) => continue,
                invasions => invasions.ok()?,
            };
            for invasion in invasions {
                ends.extend(keeps_out(&invasion.spread)?.then_some(invasion.among));
            }
        }
        // Two that can each invade both persist, even if they never come to rest. Three may instead take turns to all but
        // vanish (May and Leonard, 1975).
        let infections = model.diseases.len() + usize::from(!unlisted(model).is_empty());
        let must_stay =
            ends.is_empty() && infections == 2 && model.classes.len() <= MOST_CLASSES && self.is_invasion_lasting();
        // Diseases that help each other can also stay together where a few cases would die out.
        if must_stay || all_can_stay(&self.setup, self.effort) {
            ends.push(DiseaseSet::of(0..model.diseases.len()));
        }
        Some(ends)
    }

    /// Whether some disease invades another, and none leaves a mark that never fades. One that leaves people immune for
    /// ever can invade and then end. Without it, those people are a further conserved total.
    fn is_invasion_lasting(&mut self) -> bool {
        let totals = |setup: &Setup| Steady::new(setup, &setup.parameters).totals.sums.len();
        let (mut diseases, own) = (0..self.setup.model.diseases.len(), totals(&self.setup));
        let fades = |disease| self.derived.others(&self.setup, disease).is_ok_and(|others| totals(&others) <= own);
        diseases.clone().all(fades) && diseases.any(|disease| self.invasions(disease).is_ok())
    }
}

/// Whether a few cases die out. `None` if that is not known.
fn keeps_out(spread: &Spread) -> Option<bool> {
    match (spread.regime, &spread.number) {
        (Regime::DiesOut, _) => Some(true),
        // Cases that keep arising, by mutation or from abroad, are never gone.
        (Regime::TakesHold | Regime::PastPole, _) | (_, Err(NoR0::InfectedFlow(_))) => Some(false),
        (Regime::Balanced | Regime::NoVerdict, _) => None,
    }
}
