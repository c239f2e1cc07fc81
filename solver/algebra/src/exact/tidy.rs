//! Makes a formula shorter, and names what is repeated.

use super::budget;
use super::poly::{Poly, Var};
use super::ratio::Ratio;
use super::symbols::{Label, Meaning, Symbols};

/// A longer sum is left as it is.
const MOST_TERMS: usize = 40;
const FOR_A_TRY: usize = 5_000;
/// A sum of this many symbols is named if it is repeated.
const LONG: usize = 5;

impl Symbols {
    /// How many symbols it takes to write, multiplied out.
    pub fn size(&self, ratio: &Ratio) -> usize {
        ratio.factors.iter().map(|(factor, _)| self.size_of_sum(factor)).sum()
    }

    fn size_of_sum(&self, sum: &Poly) -> usize {
        sum.terms().map(|(monomial, _)| monomial.0.iter().map(|&var| self.get(var).size).sum::<usize>().max(1)).sum()
    }

    /// With brackets and rates of exit opened wherever that makes it shorter, as in f·δ + (1 − f)·δ.
    pub fn simplest(&self, ratio: &Ratio) -> Ratio {
        let mut best = self.refolded(ratio);
        while let Some(shorter) = self.shorter(&best) {
            best = shorter;
        }
        best
    }

    /// The terms, or their sum as one fraction if that is no longer.
    pub fn gathered(&self, terms: Vec<Ratio>) -> Vec<Ratio> {
        let sum = self.simplest(&terms.iter().cloned().sum());
        let apart: usize = terms.iter().map(|term| self.size(term).max(1)).sum();
        if sum.is_finite() && self.size(&sum) <= apart { vec![sum] } else { terms }
    }

    fn shorter(&self, ratio: &Ratio) -> Option<Ratio> {
        let can_open = |var: &Var| matches!(&self.get(*var).meaning, Meaning::Named { label, .. } if [Label::Bracket, Label::EXIT].contains(label));
        let sums = ratio.factors.iter().filter(|(sum, _)| (2..=MOST_TERMS).contains(&sum.len()));
        let tries = sums.flat_map(|(sum, _)| {
            let names: Vec<Var> = sum.vars().into_iter().filter(can_open).collect();
            let one_each: Vec<Vec<Var>> = names.iter().map(|&name| vec![name]).collect();
            one_each.into_iter().chain((names.len() > 1).then_some(names)).map(move |opened| (sum, opened))
        });
        let tried = tries.take_while(|(sum, _)| budget::spend(10 * sum.len())).map(|(sum, opened)| {
            budget::within(FOR_A_TRY, || {
                let open = self.unfolded(&Ratio::factor((**sum).clone()), &|var, _| opened.contains(&var));
                self.refolded(&ratio.mapped(|own| (own == &**sum).then(|| open.clone())))
            })
        });
        // A sum that is plainly positive is worth a few symbols more.
        let differences = |own: &Ratio| own.factors.iter().filter(|(sum, _)| sum.has_both_signs()).count();
        let cost = |own: &Ratio| (self.size(own), differences(own));
        tried
            .filter(|new| new.is_finite() && differences(new) <= differences(ratio))
            .min_by_key(cost)
            .filter(|new| cost(new) < cost(ratio))
    }

    /// Gives a name to each long sum of parameters that stands in at least so many of these.
    pub fn name_repeats<'r>(&self, times: usize, ratios: impl IntoIterator<Item = &'r mut Ratio>) {
        let mut ratios: Vec<&mut Ratio> = ratios.into_iter().collect();
        let sums: Vec<_> = ratios.iter().flat_map(|ratio| &ratio.factors).map(|(sum, _)| sum.clone()).collect();
        for sum in &sums {
            let whole = Ratio::factor((**sum).clone());
            let is_long = sum.len() > 1 && !self.varies(sum) && self.size_of_sum(sum) >= LONG;
            let is_repeated = sums.iter().filter(|other| other.multiple_of(sum).is_some()).count() >= times;
            if is_long && is_repeated && self.refolded(&whole) == whole {
                self.name(Label::SHORT, vec![whole]);
            }
        }
        ratios.iter_mut().for_each(|ratio| **ratio = self.refolded(ratio));
    }
}
