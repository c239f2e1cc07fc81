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

/// For methods with fixed steps, which must land on every time and every switch.
pub fn legs(stretches: &[Stretch], times: &[f64], longest: f64) -> Vec<Leg> {
    let mut legs = Vec::new();
    for (row, &[from, to]) in times.array_windows().enumerate() {
        let first = stretches.partition_point(|stretch| stretch.end <= from).min(stretches.len() - 1);
        for (index, stretch) in stretches.iter().enumerate().skip(first) {
            let (start, end) = (from.max(stretch.start), to.min(stretch.end));
            let steps = ((end - start) / longest - 1e-6).ceil().max(1.0);
            legs.push(Leg {
                start,
                step: (end - start) / steps,
                steps: steps as usize,
                stretch: index,
                row,
                ends_row: end == to,
            });
            if end == to {
                break;
            }
        }
    }
    legs
}

pub fn stretches(setup: &Setup) -> Result<Vec<Stretch>, ValueError> {
    let (model, (first, last)) = (setup.model, setup.span);
    let values: Vec<f64> = model.intervention_tape.machine(&setup.parameters).outputs().collect();
    let added = setup.changes.iter().map(|(parameter, change)| {
        let value = change.amount * if change.scales { setup.parameters[*parameter] } else { 1.0 };
        (*parameter, [change.from, change.to.unwrap_or(f64::INFINITY), value])
    });
    let changes: Vec<(usize, [f64; 3])> = model
        .interventions
        .iter()
        .map(|i| i.parameter)
        .zip(values.as_chunks().0.iter().copied())
        .chain(added)
        .collect();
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
