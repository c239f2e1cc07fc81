//! Where uncertain parameters are drawn from. Every view that samples takes its design from here.

use std::sync::Arc;

use leptos::prelude::*;
use rnought_api::error::PageError;
use rnought_api::number::rounded;
use rnought_api::protocol::{Design, Margin, Posterior};
use rnought_api::scenario::Options;
use rnought_api::{Error, ParameterId};

use super::{Control, Sampled, Workspace};
use crate::jobs::{Absence, Loaded};

/// In percent.
pub const SPREAD: f64 = 20.0;
pub const SEED: f64 = 1.0;

impl Workspace {
    /// The user's own, or else so far each way from the present value, within the slider's range.
    pub fn uncertain_range(self, options: &Options, parameter: ParameterId) -> (f64, f64) {
        if let Some(&[a, b]) = options.ranges.get(&self.parameter_name(parameter)) {
            return (a.min(b), a.max(b));
        }
        let (value, (low, high)) = (self.value(Control::Parameter(parameter)), self.reach(parameter));
        let half = value.abs() * options.spread.unwrap_or(SPREAD) / 100.0;
        (rounded(value - half, 12).max(low), rounded(value + half, 12).min(high))
    }

    /// Whether the scenario has a posterior, and has not set it aside.
    pub fn uses_posterior(self) -> bool {
        self.store.with(|scenario| scenario.has_posterior() && !scenario.options.ranged)
    }

    /// Only for the present data, priors and seed.
    pub fn sampled(self) -> Loaded<Arc<Sampled>> {
        self.posterior.get().ok_or(Absence::Loading)?.current()
    }

    /// The posterior's draws, if it is in use. Besides, each parameter that has a range and is not `held`: beside a
    /// posterior, only those that the user has given one.
    fn design(self, held: &[ParameterId]) -> Loaded<Design> {
        let (model, options) = (self.model(), self.store.with(|scenario| scenario.options.clone()));
        let (samples, seed) = (options.sample_count() as usize, options.seed.unwrap_or(SEED) as u64);
        let mut design = Design { samples, seed, ..Design::default() };
        if self.uses_posterior() {
            let sampled =
                Some(self.sampled()?).filter(|sampled| sampled.posterior.has_mixed).ok_or(PageError::NotMixed)?;
            let Posterior { margins, fitted, draws, .. } = &sampled.posterior;
            design.samples = samples.min(draws.len());
            for (place, Margin { name, .. }) in margins[..*fitted].iter().enumerate() {
                let values = || draws[..design.samples].iter().map(|draw| draw[place]).collect::<Vec<f64>>();
                design.given.extend(model.parameter(name).map(|parameter| (parameter, values())));
                design.starts.extend(model.class(name).map(|class| (class, values())));
            }
        }
        let range = |parameter: ParameterId| {
            let (low, high) = self.uncertain_range(&options, parameter);
            let is_ranged = !self.uses_posterior() || options.ranges.get(&self.parameter_name(parameter)).is_some();
            let is_given = design.given.iter().any(|given| given.0 == parameter);
            (is_given || (is_ranged && low < high && !held.contains(&parameter))).then_some((parameter, low, high))
        };
        // An indexed parameter is drawn as a whole, by its scale, unless an element has a range or a posterior.
        let leading = model.leading_parameters();
        let is_named = |&parameter: &ParameterId| {
            leading.contains(&parameter)
                || design.given.iter().any(|given| given.0 == parameter)
                || options.ranges.get(&model.parameters[parameter].quantity.name).is_some()
        };
        design.ranges = model.parameter_ids().filter(is_named).filter_map(range).collect();
        if design.ranges.is_empty() && design.starts.is_empty() {
            Err(PageError::NothingToSample.into())
        } else {
            Ok(design)
        }
    }

    /// The same as the input of a job: there is none while the draws are on their way.
    pub fn design_when_known(self, held: &[ParameterId]) -> Option<Result<Design, Error>> {
        match self.design(held) {
            Ok(design) => Some(Ok(design)),
            Err(Absence::Failed(error)) => Some(Err(error)),
            Err(Absence::Loading) => None,
        }
    }
}
