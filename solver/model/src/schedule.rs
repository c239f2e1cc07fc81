//! Interventions cut the time span into stretches, each with fixed parameters.

use rnought_api::ParameterId;
use rnought_api::error::{BadValue, Setting};
use rnought_expr::Evaluator;

use crate::setup::Setup;

#[derive(Debug, Clone)]
pub struct Stretch {
    pub start: f64,
    pub end: f64,
    pub parameters: Vec<f64>,
}

impl Stretch {
    pub fn whole((start, end): (f64, f64), parameters: &[f64]) -> Self {
        Self { start, end, parameters: parameters.to_vec() }
    }
}

/// The model's own and then the scenario's: each one's parameter, with its start, its end and its value.
pub fn interventions(setup: &Setup) -> Vec<(ParameterId, [f64; 3])> {
    let values: Vec<f64> = setup.model.intervention_tape.machine(&setup.parameters).outputs().collect();
    let own = setup.model.interventions.iter().map(|own| own.parameter).zip(values.as_chunks().0.iter().copied());
    let added = setup.changes.iter().map(|(parameter, change)| {
        let value = change.amount * if change.scales { setup.parameters[*parameter] } else { 1.0 };
        (*parameter, [change.from, change.to.unwrap_or(f64::INFINITY), value])
    });
    own.chain(added).collect()
}

pub fn stretches(setup: &Setup) -> Result<Vec<Stretch>, BadValue> {
    let (model, (first, last), changes) = (setup.model, setup.span, interventions(setup));
    let mut switches = vec![first, last];
    for &(parameter, [start, end, value]) in &changes {
        if start.is_nan() || end.is_nan() || !value.is_finite() {
            return Err(BadValue::NotFinite(Setting::Intervention(model.parameters[parameter].name.clone())));
        }
        switches.extend([start, end].into_iter().filter(|&time| first < time && time < last));
    }
    tiny_sort::stable::sort_by(&mut switches, f64::total_cmp);
    switches.dedup();
    let stretch = |ends: &[f64]| {
        let mut parameters = setup.parameters.clone();
        for &(parameter, [start, end, value]) in &changes {
            if (start..end).contains(&ends[0]) {
                parameters[parameter] = value;
            }
        }
        Stretch { start: ends[0], end: ends[1], parameters }
    };
    Ok(switches.windows(2).map(stretch).collect())
}
