//! What comes of a run, and of many with uncertain parameters.

use std::ops::Range;

use super::Design;
use crate::SeriesId;
use crate::scenario::{Accounting, Counted, Measure, Price, Values};

/// Two runs that differ by less than this share do so by the solver's error alone.
const NOISE: f64 = 1e-7;

messages! {
    /// All that could be called a death, or be given a price.
    pub struct Itemise;

    pub struct Countable {
        pub counted: Counted,
        /// A flow's rate, to tell it from another with the same ends.
        pub rate: String,
        /// This and the rest are guesses.
        pub is_deaths: bool,
        pub is_cost: bool,
        pub is_discounted: bool,
        /// By its name alone. It may be left out of the guess, so as not to count anything twice.
        pub is_like_deaths: bool,
        pub is_like_cost: bool,
    }

    pub struct Reckon(pub Accounting);

    /// Over the years that count. What is `None` is not counted in this model.
    pub struct Outcomes {
        pub infections: f64,
        pub deaths: Option<f64>,
        /// Discounted.
        pub cost: Option<f64>,
        /// The model's totals, and then the classes that only count.
        pub totals: Vec<(SeriesId, f64)>,
    }

    /// Some of a design's samples, each run for the baseline and then for the plan. It is asked of the plan.
    pub struct Contrast { pub baseline: Values, pub accounting: Accounting, pub design: Design, pub rows: Range<usize> }

    /// The sensitivity index of a measure to each parameter. It is NaN where the measure jumps or has a corner.
    pub struct Elasticities { pub measure: Measure, pub accounting: Accounting }

    /// A measure in some of a design's samples. It is NaN where a run could not be finished.
    pub struct Gauge { pub measure: Measure, pub accounting: Accounting, pub design: Design, pub rows: Range<usize> }
}

impl Accounting {
    /// Those that were chosen, or else those that are guessed.
    pub fn deaths_among(&self, all: &[Countable]) -> Vec<Counted> {
        let guess = || all.iter().filter(|item| item.is_deaths).map(|item| item.counted.clone()).collect();
        self.deaths.clone().unwrap_or_else(guess)
    }

    pub fn prices_among(&self, all: &[Countable]) -> Vec<Price> {
        let price =
            |item: &Countable| Price { of: item.counted.clone(), amount: 1.0, is_discounted: item.is_discounted };
        self.prices.clone().unwrap_or_else(|| all.iter().filter(|item| item.is_cost).map(price).collect())
    }

    /// What was chosen, but is not in the model.
    pub fn missing_among(&self, all: &[Countable]) -> Vec<Counted> {
        let mut missing: Vec<Counted> = Vec::new();
        for counted in self.deaths.iter().flatten().chain(self.prices.iter().flatten().map(|price| &price.of)) {
            if !all.iter().map(|item| &item.counted).chain(&missing).any(|known| known.is(counted)) {
                missing.push(counted.clone());
            }
        }
        missing
    }
}

impl Outcomes {
    /// How much more of each there is here than in the baseline.
    pub fn less(&self, baseline: &Self) -> Self {
        let both = |own: Option<f64>, base: Option<f64>| Some(difference(own?, base?));
        let totals = self.totals.iter().zip(&baseline.totals);
        Self {
            infections: difference(self.infections, baseline.infections),
            deaths: both(self.deaths, baseline.deaths),
            cost: both(self.cost, baseline.cost),
            totals: totals.map(|(&(series, own), &(_, base))| (series, difference(own, base))).collect(),
        }
    }
}

/// `own` less `base`, or zero if that is only the solver's error.
pub fn difference(own: f64, base: f64) -> f64 {
    if (own - base).abs() <= NOISE * own.abs().max(base.abs()) { 0.0 } else { own - base }
}
