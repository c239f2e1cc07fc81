//! The sensitivity of a periodic R₀, by differences.

use rnought_api::ParameterId;
use rnought_api::error::{NoCycle, NoR0};

use super::Linearizer;

/// A share of the parameter. R₀ is good to about 10⁻⁸, so a smaller one would lose more than it gained.
const NUDGE: f64 = 1e-3;
/// Where cycles must fit together, the nearest neighbours differ by one part in this.
const MOST_PARTS: u8 = 20;
/// A smaller index cannot be told from the error in R₀.
pub const LEAST_INDEX: f64 = 1e-6;

/// (p/R₀)·∂R₀/∂p. Where R₀ exists only at those values at which the cycles fit together, it is the slope between the
/// nearest such values.
pub fn r0_index(linearizer: &mut Linearizer, parameter: ParameterId, r0: f64) -> Option<f64> {
    let setup = linearizer.setup;
    if r0 <= 0.0 {
        return None;
    } else if setup.parameters[parameter] == 0.0 || !setup.model.disease_free.r0_moved_by.contains(&parameter) {
        return Some(0.0);
    }
    let mut change = |share: f64| {
        let mut parameters = setup.parameters.clone();
        parameters[parameter] *= 1.0 + share;
        Ok(linearizer.at(&parameters)?.r0()? / r0 - 1.0)
    };
    // At the end of a range, a rate may turn negative on one side, or a share pass 1.
    let (low, high) = setup.reach(parameter);
    let is_inside = |share: f64| (low..=high).contains(&(setup.parameters[parameter] * (1.0 + share)));
    match [-NUDGE, NUDGE].map(|share| change(share).map(|change| (share, change))) {
        [Ok((_, down)), Ok((_, up))] if is_inside(-NUDGE) == is_inside(NUDGE) => Some((up - down) / (2.0 * NUDGE)),
        [Err(NoR0::Cycle(NoCycle::NoCommonPeriod | NoCycle::RateChanges(_))), Err(_)] => {
            let shares = (2..=MOST_PARTS).rev().map(|parts| 1.0 / f64::from(parts));
            let central =
                shares.into_iter().find_map(|share| Some((change(share).ok()? - change(-share).ok()?) / (2.0 * share)));
            central.or_else(|| change(1.0).ok())
        }
        sides => {
            let (share, near) = sides.into_iter().flatten().max_by_key(|side| is_inside(side.0))?;
            Some((4.0 * near - change(2.0 * share).ok()?) / (2.0 * share))
        }
    }
}
