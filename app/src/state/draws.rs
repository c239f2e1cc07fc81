//! Where uncertain parameters are drawn from. Every view that samples takes its design from here.

use rnought_api::ParameterId;
use rnought_api::number::rounded;
use rnought_api::protocol::Design;
use rnought_api::scenario::Options;

use super::{Control, Workspace};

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

    /// Over each parameter that has a range and is not `held`.
    pub fn design(self, held: &[ParameterId]) -> Design {
        self.store.with(|scenario| {
            let range = |parameter: ParameterId| {
                let (low, high) = self.uncertain_range(&scenario.options, parameter);
                (low < high && !held.contains(&parameter)).then_some((parameter, low, high))
            };
            Design {
                ranges: self.model().parameter_ids().filter_map(range).collect(),
                samples: scenario.options.sample_count() as usize,
                seed: scenario.options.seed.unwrap_or(SEED) as u64,
            }
        })
    }
}
