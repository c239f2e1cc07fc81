//! The values that a fit may move.

use rnought_api::error::FitError;
use rnought_api::name::same;
use rnought_api::protocol::{Evidence, SHARE_REPORTED};
use rnought_api::{Error, limits};
use rnought_model::Setup;

use crate::random::Random;
use crate::simulate::Moved;

/// With none reported, a series would say nothing.
const SHARES_REPORTED: (f64, f64) = (0.0001, 1.0);

pub struct Free {
    pub name: String,
    pub value: f64,
    pub range: (f64, f64),
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    InModel(Moved),
    /// The share that this series holds of what the model counts.
    Reported(usize),
}

/// Parameters and starts, and then each share reported. With no names there are none.
pub fn named(setup: &Setup, evidence: &Evidence, names: &[String]) -> Result<Vec<Free>, Error> {
    let own: Vec<&String> = names.iter().filter(|name| !name.starts_with(SHARE_REPORTED)).collect();
    if own.len() > limits::FREE {
        return Err(FitError::TooManyFree.into());
    }
    let of_model = |(place, &name): (usize, &&String)| {
        if own[..place].iter().any(|earlier| same(earlier, name)) {
            return Err(Error::from(FitError::NamedTwice(name.clone())));
        }
        let (value, (low, high), moved) = match setup.model.class_named(name) {
            Some(class) => (setup.starts()[class], setup.start_ranges()[class], Moved::Start(class)),
            None => setup
                .parameter(name)
                .map(|index| (setup.parameters[index], setup.reach(index), Moved::Parameter(index)))?,
        };
        Ok(Free { name: name.clone(), value, range: (low.min(value), high.max(value)), role: Role::InModel(moved) })
    };
    let shares = evidence.data.iter().enumerate().filter(|_| !names.is_empty()).filter_map(|(index, series)| {
        let (name, value) = (evidence.reported_name(index), series.reported?.max(SHARES_REPORTED.0));
        Some(Ok(Free { name, value, range: SHARES_REPORTED, role: Role::Reported(index) }))
    });
    own.iter().enumerate().map(of_model).chain(shares).collect()
}

impl Free {
    pub fn width(&self) -> f64 {
        self.range.1 - self.range.0
    }

    /// Typical of it at this value, and never zero.
    pub fn size(&self, value: f64) -> f64 {
        value.abs().max(1e-3 * self.width())
    }
}

/// Where a descent starts, as a share of each range. Start 0 is the present values. Odd ones lie within a factor of 4 of
/// those, and even ones anywhere in the ranges.
pub fn starting_shares(all: &[Free], start: usize) -> Vec<f64> {
    let mut random = Random::new(1, start as u64);
    let share = |free: &Free| match (free.value - free.range.0) / free.width() {
        share if start == 0 => share,
        share if start % 2 == 1 && share > 0.0 => (share * 4f64.powf(2.0 * random.uniform() - 1.0)).min(1.0),
        _ => random.uniform(),
    };
    all.iter().map(share).collect()
}
