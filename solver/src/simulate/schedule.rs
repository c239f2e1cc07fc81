//! Interventions cut the time span into stretches, each with fixed parameters.

use crate::{Setup, ValueError};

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

/// Equal steps within one stretch, and between two neighbouring times of a list.
#[derive(Debug, Clone, Copy)]
pub struct Leg {
    pub start: f64,
    pub step: f64,
    pub steps: usize,
    pub stretch: usize,
    /// The index of the time at or before its start.
    pub row: usize,
    /// Whether it ends at the next time.
    pub ends_row: bool,
}

impl Leg {
    pub fn time(self, step: usize) -> f64 {
        self.start + step as f64 * self.step
    }
}

/// For methods with fixed steps, which must land on every time, every switch and every one of `cuts`.
pub fn legs(stretches: &[Stretch], times: &[f64], cuts: &[f64], longest: f64) -> Vec<Leg> {
    let mut ends: Vec<f64> = stretches.iter().map(|stretch| stretch.start).chain(cuts.iter().copied()).collect();
    ends.sort_by(f64::total_cmp);
    ends.dedup();
    let mut legs = Vec::new();
    for (row, &[from, to]) in times.array_windows().enumerate() {
        let later = &ends[ends.partition_point(|end| *end <= from)..];
        let mut start = from;
        for &end in later.iter().take_while(|end| **end < to).chain([&to]) {
            let stretch = stretches.partition_point(|stretch| stretch.end <= start).min(stretches.len() - 1);
            let steps = ((end - start) / longest - 1e-6).ceil().max(1.0);
            legs.push(Leg {
                start,
                step: (end - start) / steps,
                steps: steps as usize,
                stretch,
                row,
                ends_row: end == to,
            });
            start = end;
        }
    }
    legs
}

/// The model's own and then the scenario's: each one's parameter, with its start, its end and its value.
pub fn interventions(setup: &Setup) -> Vec<(usize, [f64; 3])> {
    let values: Vec<f64> = setup.model.intervention_tape.machine(&setup.parameters).outputs().collect();
    let own = setup.model.interventions.iter().map(|own| own.parameter).zip(values.as_chunks().0.iter().copied());
    let added = setup.changes.iter().map(|(parameter, change)| {
        let value = change.amount * if change.scales { setup.parameters[*parameter] } else { 1.0 };
        (*parameter, [change.from, change.to.unwrap_or(f64::INFINITY), value])
    });
    own.chain(added).collect()
}

pub fn stretches(setup: &Setup) -> Result<Vec<Stretch>, ValueError> {
    let (model, (first, last), changes) = (setup.model, setup.span, interventions(setup));
    let mut switches = vec![first, last];
    for &(parameter, [start, end, value]) in &changes {
        if start.is_nan() || end.is_nan() || !value.is_finite() {
            return Err(ValueError::NotFinite(format!("the intervention on `{}`", model.parameters[parameter].name)));
        }
        switches.extend([start, end].into_iter().filter(|&time| first < time && time < last));
    }
    switches.sort_by(f64::total_cmp);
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
