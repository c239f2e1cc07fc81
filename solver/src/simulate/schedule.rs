//! Interventions cut the time span into stretches, each with fixed parameters.

use crate::{Setup, ValueError};

#[derive(Debug, Clone)]
pub struct Stretch {
    pub start: f64,
    pub end: f64,
    pub parameters: Vec<f64>,
}

pub fn stretches(setup: &Setup) -> Result<Vec<Stretch>, ValueError> {
    let (model, (first, last)) = (setup.model, setup.span);
    let values: Vec<f64> = model.intervention_tape.machine(&setup.parameters).outputs().collect();
    let changes: Vec<(usize, [f64; 3])> =
        model.interventions.iter().map(|i| i.parameter).zip(values.as_chunks().0.iter().copied()).collect();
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
