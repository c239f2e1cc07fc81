//! What random runs say.

use rnought_api::description::Description;
use rnought_api::name::shown;
use rnought_api::number::tidy;
use rnought_api::protocol::Exponent;

use crate::number::{percent, significant};
use crate::{moment, one_unit};

/// A headline, and the numbers behind it.
pub fn noise_verdict(model: &Description, &Exponent { value, error, growth }: &Exponent) -> (&'static str, String) {
    let headline = match value {
        _ if value.abs() <= error => "The result is too near zero to tell.",
        ..0.0 if growth > 0.0 => "Noise ends the epidemic, although R₀ is above 1.",
        ..0.0 => "A few cases die out.",
        _ => "A few cases grow, despite the noise.",
    };
    let [value, error, growth] = [value, error, growth].map(|rate| tidy(rate, 1.0));
    let [value, error, growth] =
        [(value, 3), (error, 1), (growth, 3)].map(|(number, digits)| significant(number, digits));
    let detail =
        format!("The exponent is {value} ± {error} per {}; without noise it would be {growth}.", one_unit(model));
    (headline, detail)
}

/// How the runs stand at one time, in shares of them.
pub struct Endings {
    pub time: f64,
    pub never_took_off: f64,
    /// Of 95%, for that share.
    pub interval: (f64, f64),
    pub ran_its_course: f64,
    pub still_there: f64,
    pub take_off: f64,
    /// Whether infection has come back in a run in which it was gone.
    pub returns: bool,
}

impl Endings {
    pub fn summary(&self, model: &Description) -> String {
        let [never, finished, going, low, high] =
            [self.never_took_off, self.ran_its_course, self.still_there, self.interval.0, self.interval.1]
                .map(|share| percent(share, 3));
        let again =
            if self.returns { " Infection can come back in this model, so these shares can fall again." } else { "" };
        format!(
            "At {}, infection has never taken off and is gone in {never} of runs (95% interval {low} to {high}). In {finished} it took off and has run its course, and in {going} it is still there. To take off is to reach {} cases at one time.{again}",
            moment(model, self.time),
            significant(self.take_off, 3),
        )
    }
}

/// Where the runs stand for `factor` times as many people as the sliders, which start with so many `cases`.
pub fn scaled_starts(factor: f64, cases: f64) -> Option<String> {
    (factor.is_finite() && (factor - 1.0).abs() > 1e-3).then(|| {
        let [times, cases] = [factor, factor * cases].map(|number| significant(number, 3));
        format!("For that many people, every start is multiplied by {times}. The number of first cases is then {cases}. To change it, use the starting values.")
    })
}

pub fn rounded_starts(starts: &[(String, f64)]) -> Option<String> {
    let counts: Vec<String> =
        starts.iter().map(|(class, count)| format!("{} = {}", shown(class), significant(*count, 15))).collect();
    (!counts.is_empty()).then(|| format!("The start was rounded to whole individuals: {}.", counts.join(", ")))
}
