//! A chapter's bifurcation diagrams: one for each threshold that its analysis speaks of.

use rnought_api::description::Description;
use rnought_api::protocol::{Analysis, Bifurcate, Direction, Plot, Spread};
use rnought_api::{Error, ParameterId};

use crate::chart::Chart;
use crate::jobs::{Absence, Case};
use crate::plots::chapter_bifurcation;

const MOST_DIAGRAMS: usize = 3;
/// A diagram goes on by this factor past a threshold that is outside its slider's range.
const BEYOND: f64 = 2.0;

/// A parameter that takes a reproduction number through 1, with the value at which it does if that is known.
pub struct Threshold(ParameterId, Option<f64>);

pub fn thresholds(model: &Description, analysis: Option<&Analysis>) -> Vec<Threshold> {
    let endemic = analysis.iter().flat_map(|own| &own.findings).flat_map(|own| &own.endemic).flatten();
    let of = |own: &Direction| Some(Threshold(model.parameter(&own.name)?, Some(own.value)));
    let mut all: Vec<Threshold> = endemic.filter_map(|own| of(own.direction.as_ref()?)).take(MOST_DIAGRAMS).collect();
    all.dedup_by_key(|own| own.0);
    if all.is_empty() {
        all.extend(model.transmission.map(|parameter| Threshold(parameter, None)));
    }
    all
}

impl Threshold {
    /// `r0` is that at the present values, and `diseases` has each one's own.
    pub async fn chart(
        self,
        case: &Case,
        model: &Description,
        r0: Option<f64>,
        diseases: &[Spread],
    ) -> (Plot, Result<Chart, Error>) {
        let (Self(along, threshold), mut case) = (self, case.clone());
        let parameter = &model.parameters[along];
        let (name, (low, high)) = (&parameter.quantity.name, parameter.range);
        let present = case.values.get(name).unwrap_or(parameter.value);
        // The solver widens the range to take in the value that it is given.
        match threshold {
            Some(value) if value > high.max(present) => case.values.put(name, Some(value * BEYOND)),
            Some(value) if value < low.min(present) => case.values.put(name, Some(value / BEYOND)),
            _ => {}
        }
        let diagram = case.ask(Bifurcate(along)).await;
        let disease = diagram.as_ref().ok().and_then(|own| own.disease);
        let drawn = diagram.and_then(|diagram| {
            let r0 = disease.map_or(r0, |own| diseases.get(own)?.number.clone().ok());
            chapter_bifurcation(model, &diagram, present, r0.unwrap_or(f64::NAN)).map_err(Absence::into_reason)
        });
        let by_r0 = drawn.as_ref().is_ok_and(|own| own.1);
        (Plot::Bifurcation { along, by_r0, disease }, drawn.map(|own| own.0))
    }
}
