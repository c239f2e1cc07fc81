//! The level that tells an outbreak from a few cases that fade.

use rnought_api::error::BadValue;
use rnought_model::Setup;

use crate::simulate::{self, Options};

/// A chain of cases that fades by chance seldom gains so many.
const FEW: f64 = 10.0;
/// One that gains so many does not fade unless R₀ is within about 1% of 1: the chance is R₀^(−gain).
const MANY: f64 = 500.0;

/// How many individuals must be able to lead to a new infection, at one time, for a run to have taken off.
///
/// It is a quarter of the way from the start to the first peak of the run with no chance. Runs that fade stay far
/// below that, and outbreaks go far above it, so the shares hardly depend on the exact level.
pub fn take_off_level(setup: &Setup, scale: f64) -> Result<f64, BadValue> {
    let run = simulate::run(setup, &[], Options { keep_steps: true, ..Options::frozen(1e-5) })?;
    let count = |row: usize| scale * setup.model.infectious.iter().map(|&class| run.classes(row)[class]).sum::<f64>();
    let start = count(0);
    let swing = 3.0 * start.sqrt();
    let mut rise: f64 = 0.0;
    for gain in (0..run.times.len()).map(|row| count(row) - start) {
        if rise > FEW.max(swing) && gain < 0.5 * rise {
            break;
        }
        rise = rise.max(gain);
    }
    let gain = if rise > swing { (0.25 * rise).min(MANY).max(FEW.max(swing).min(0.5 * rise)) } else { FEW.max(swing) };
    Ok((start + gain).ceil())
}
