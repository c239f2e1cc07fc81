//! The verdict and R₀'s curves.

use std::f64::consts::LN_2;

use super::{Context, Solve, paths};
use crate::analysis::{Linearized, Linearizer, Sample, Scan, steady_states};
use crate::protocol::{Curve, Curves, Exploration, Explore, Response, Verdict};
use crate::text::words;
use crate::{R0Error, Setup};

/// Before refinement.
const CURVE_CELLS: usize = 48;
/// Past this, looking for equilibria would hold up a drag.
const MOST_CLASSES_SEARCHED: usize = 30;
const SEARCH_STARTS: usize = 12;

impl Solve for Explore {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let near = Linearizer::new(setup).at(&setup.parameters);
        Ok(Exploration {
            verdict: verdict(setup, &near),
            steady: (setup.model.classes.len() <= MOST_CLASSES_SEARCHED).then(|| steady_states(setup, SEARCH_STARTS)),
            starts: setup.starts(),
            paths: paths::paths(setup, near.as_ref().ok().filter(|_| self.effective_r)).map_err(words),
            curve: self
                .curve
                .and_then(|parameter| curve(setup, parameter))
                .map(|curve| if self.other_bookkeeping { with_other_bookkeeping(setup, curve) } else { curve }),
        })
    }
}

impl Solve for Curves {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        Ok(self.0.into_iter().filter_map(|parameter| curve(setup, parameter)).collect())
    }
}

fn verdict(setup: &Setup, near: &Result<Linearized, R0Error>) -> Verdict {
    let Sample { regime, growth, .. } = Sample::of(0.0, near);
    Verdict {
        regime,
        r0: near.as_ref().map_err(words).and_then(|near| near.r0().map_err(words)),
        doubling_time: LN_2 / growth.abs(),
        at_start_time: setup.model.depends_on_time(),
        start_is_far: near.as_ref().is_ok_and(|near| {
            let distance: f64 = setup.starts().iter().zip(&near.state).map(|(start, free)| (start - free).abs()).sum();
            distance > 0.05 * near.state.iter().sum::<f64>()
        }),
    }
}

fn curve(setup: &Setup, parameter: usize) -> Option<Curve> {
    let present = *setup.parameters.get(parameter)?;
    let mut scan = Scan::new(setup, parameter, setup.reach(parameter), CURVE_CELLS);
    let zones = scan.zones();
    // A change of sign where a rate is negative ends nothing.
    let meaningful = |values: &[f64]| {
        let has_verdict =
            |value: &f64| zones.iter().any(|zone| zone.regime.is_verdict() && (zone.from..=zone.to).contains(value));
        values.iter().copied().filter(has_verdict).collect()
    };
    Some(Curve {
        parameter,
        present: (present, setup.r0().unwrap_or(f64::NAN)),
        points: scan.samples.iter().map(|sample| (sample.value, sample.r0)).collect(),
        other_bookkeeping: Vec::new(),
        thresholds: meaningful(&scan.thresholds),
        poles: meaningful(&scan.poles),
        safe_edge: scan.safe_edge(&zones, present),
        zones,
    })
}

fn with_other_bookkeeping(setup: &Setup, mut curve: Curve) -> Curve {
    if setup.model.has_infected_arrivals() {
        let (mut linearizer, mut parameters) = (Linearizer::new(setup).counting_arrivals(), setup.parameters.clone());
        let r0 = |&(value, _): &(f64, f64)| {
            parameters[curve.parameter] = value;
            (value, linearizer.at(&parameters).and_then(|near| near.r0()).unwrap_or(f64::NAN))
        };
        curve.other_bookkeeping = curve.points.iter().map(r0).collect();
    }
    curve
}
