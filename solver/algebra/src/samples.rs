//! The sets of values at which formulas are held against the numbers.

use rnought_api::ParameterId;
use rnought_api::error::NoR0;
use rnought_model::Setup;
use rnought_numerics::analysis::{Linearized, Linearizer, check_steady};
use rnought_numerics::random::Random;

/// Besides the present values.
const OTHERS: usize = 3;
const ATTEMPTS: i32 = 24;
const TOLERANCE: f64 = 1e-8;

pub struct Sample<'m> {
    pub parameters: Vec<f64>,
    /// Any state, and any time.
    pub state: Vec<f64>,
    pub time: f64,
    /// `Ok` only where R₀ is defined.
    pub near: Result<Linearized<'m>, NoR0>,
}

/// The present values first. The others are near them, with nothing zero or equal by chance, but for what is `held`. If R₀
/// is undefined there, they are near the model's own values.
pub fn samples<'m>(setup: &Setup<'m>, held: &[ParameterId]) -> Vec<Sample<'m>> {
    let (model, mut random, mut linearizer) = (setup.model, Random::new(0, 0), Linearizer::new(setup));
    let people = setup.starts().iter().sum::<f64>().max(1.0) / model.classes.len().max(1) as f64;
    let mut sample = |parameters: Vec<f64>, random: &mut Random| Sample {
        near: check_steady(model).and_then(|()| linearizer.at(&parameters)).and_then(|near| near.r0().map(|_| near)),
        state: model.classes.iter().map(|_| people * (0.1 + random.uniform())).collect(),
        time: setup.span.0 + random.uniform() * (setup.span.1 - setup.span.0),
        parameters,
    };
    let (mut found, mut spare) = (vec![sample(setup.parameters.clone(), &mut random)], Vec::new());
    let own = Setup::new(model).parameters;
    let centre =
        if found[0].near.is_ok() || sample(own.clone(), &mut random).near.is_err() { &setup.parameters } else { &own };
    for attempt in 0..ATTEMPTS {
        let nudge = |(parameter, &value): (ParameterId, &f64)| {
            let (low, high) = model.parameters[parameter].range;
            let step = 0.5f64.powi(attempt / 4) * (0.1 + 0.9 * random.uniform());
            match value {
                _ if held.contains(&parameter) => 0.0,
                0.0 => 0.01 * step * (high - low),
                _ if random.below(2) == 0 && value * (1.0 + 0.3 * step) <= high => value * (1.0 + 0.3 * step),
                _ => value * (1.0 - 0.3 * step),
            }
        };
        let next = sample(ParameterId::enumerate(centre).map(nudge).collect(), &mut random);
        if next.near.is_ok() { &mut found } else { &mut spare }.push(next);
        if found.len() > OTHERS {
            break;
        }
    }
    found.extend(spare);
    found.truncate(1 + OTHERS);
    found
}

/// Against `scale`, the size of what cancelled on the way.
pub fn is_close(formula: f64, number: f64, scale: f64) -> bool {
    (formula - number).abs() <= TOLERANCE * number.abs().max(scale)
}
