//! What data can and cannot tell: profiles, the posterior and forecasts.

use std::ops::Range;

use super::{Attempt, Design, Evidence};
use crate::ParameterId;
use crate::tally::{quantile, sorted};

/// A posterior is drawn in so many groups of chains. Each group is adapted on its own, and can have a worker.
pub const GROUPS: usize = 4;
pub const CHAINS_IN_A_GROUP: usize = 16;
pub const USUAL_DRAWS: usize = 8192;
/// The middle of some draws, between the ends of their 95% interval.
pub const SHARES: [f64; 3] = [0.025, 0.5, 0.975];
/// Chains have mixed if every R̂ is below the first, and every effective sample size above the second.
pub const MIXED: (f64, f64) = (1.05, 400.0);

messages! {
    /// The profile of one of the fitted values, from the best fit and then its rivals.
    pub struct Probe { pub evidence: Evidence, pub free: Vec<String>, pub fits: Vec<Vec<f64>>, pub which: usize }

    pub struct Profile {
        pub name: String,
        /// Each value, ascending, with the deviance there: twice the fall of the log-likelihood from its best.
        pub points: Vec<(f64, f64)>,
        /// The 95% interval is where the deviance is below this.
        pub level: f64,
        pub interval: (f64, f64),
        /// For each end, whether the range ends before the deviance reaches the level.
        pub is_open: [bool; 2],
        /// Whether it came upon a better fit than the one that it started from.
        pub finds_better: bool,
        /// R₀ at each of its fits that is below the level.
        pub r0: Vec<f64>,
    }

    /// The middle of what is believed of a value beforehand, and its 95% interval.
    #[derive(Copy)]
    pub struct Prior { pub value: f64, pub low: f64, pub high: f64 }

    /// All that settles the draws, but for the model and its values.
    pub struct Inquiry {
        pub evidence: Evidence,
        pub free: Vec<String>,
        /// The others are flat over their ranges.
        pub priors: Vec<(String, Prior)>,
        pub seed: u64,
        pub draws: usize,
    }

    /// One group. A point holds the fitted values, and then the scatter of the series.
    #[derive(Default)]
    pub struct Chains {
        pub group: usize,
        pub rounds: usize,
        /// Of all the rounds that it needs.
        pub share: f64,
        /// Where each chain is.
        pub points: Vec<Vec<f64>>,
        /// Recent points of the warm-up, which shape the moves.
        pub archive: Vec<Vec<f64>>,
        /// A point of each chain in turn.
        pub draws: Vec<Vec<f64>>,
    }

    /// Moves a group on by up to so many rounds. The draws are the same however the rounds are shared out.
    pub struct Walk { pub inquiry: Inquiry, pub attempts: Vec<Attempt>, pub chains: Chains, pub rounds: usize }

    pub struct Summarise { pub inquiry: Inquiry, pub groups: Vec<Chains> }

    pub struct Posterior {
        /// The fitted values, and then the scatter of the series.
        pub margins: Vec<Margin>,
        /// How many of those are fitted values.
        pub fitted: usize,
        /// A value for each margin. Any first so many are a fair sample.
        pub draws: Vec<Vec<f64>>,
        pub has_mixed: bool,
        /// At the first draws. It is NaN where it is undefined, and infinite past a pole.
        pub r0: Vec<f64>,
        /// Two fitted values with their rank correlation, the strongest first.
        pub pairs: Vec<(usize, usize, f64)>,
        /// For each series. There are none unless the chains have mixed.
        pub forecasts: Vec<Forecast>,
    }

    pub struct Margin {
        pub name: String,
        /// The 2.5%, 50% and 97.5% points. `None` unless the chains have mixed.
        pub points: Option<[f64; 3]>,
        pub rhat: f64,
        pub effective: f64,
        /// Whether its interval is nearly as wide as its prior's.
        pub follows_prior: bool,
        /// Whether its median lies outside the interval that was given as its prior.
        pub fights_prior: bool,
        /// Whether an end of its range cuts it off.
        pub is_cut_off: bool,
    }

    /// R₀ against one parameter, in some of a design's samples.
    pub struct Straddle { pub design: Design, pub rows: Range<usize>, pub parameter: ParameterId, pub points: usize }

    /// R₀ at evenly spaced values over the parameter's range, and the threshold nearest to its slider.
    pub struct DrawnCurve { pub r0: Vec<f64>, pub threshold: Option<f64> }

    /// In the model's time and the data's unit, over the data and beyond them.
    #[derive(Default)]
    pub struct Forecast {
        /// Where each period starts.
        pub times: Vec<f64>,
        /// The 2.5%, 50% and 97.5% points of what the model expects, and of what would be observed.
        pub model: Vec<[f64; 3]>,
        pub observed: Vec<[f64; 3]>,
        /// Each point that was held back: its place among the times, and its value.
        pub held_back: Vec<(usize, f64)>,
        /// The share of the draws that could not be run so far.
        pub failed: f64,
    }
}

impl Forecast {
    /// How many of the points that were held back lie within the band for what would be observed.
    pub fn caught(&self) -> usize {
        self.held_back
            .iter()
            .filter(|&&(row, value)| (self.observed[row][0]..=self.observed[row][2]).contains(&value))
            .count()
    }
}

impl Posterior {
    /// Its 2.5%, 50% and 97.5% points, and the share of draws that have it below 1. `None` if none has an R₀.
    pub fn r0_summary(&self) -> Option<([f64; 3], f64)> {
        // Sorting keeps only finite values, so those past a pole stand in as the largest.
        let all = sorted(self.r0.iter().filter(|r0| !r0.is_nan()).map(|r0| r0.min(1e300)));
        let point = |share: f64| Some(quantile(&all, share)).filter(|r0| *r0 < 1e200).unwrap_or(f64::INFINITY);
        all.first().map(|_| (SHARES.map(point), all.partition_point(|r0| *r0 < 1.0) as f64 / all.len() as f64))
    }
}
