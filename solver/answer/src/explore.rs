//! The verdict and R₀'s curves.

use std::f64::consts::LN_2;

use rnought_api::ParameterId;
use rnought_api::error::{NoR0, WorkerError};
use rnought_api::protocol::{
    Curve, Curves, Equilibria, Exploration, Explore, Foresee, LongRun, Prospect, Response, Verdict,
};
use rnought_model::Setup;
use rnought_numerics::analysis::{Linearized, Sample, Scan, effective_reproduction, immune_at_start, steady_states};
use rnought_numerics::simulate::{self, History, Observed, Options, Run};

use crate::context::{Context, Solve};
use crate::course::course;
use crate::first::{SolveFirst, Tools};
use crate::{dragged, paths};

/// Before refinement.
const CURVE_CELLS: usize = 48;
/// Past this, a quick search misses too much.
const MOST_CLASSES_SEARCHED_QUICKLY: usize = 30;
const SEARCH_STARTS: usize = 12;

impl SolveFirst for Explore {
    fn solve_with(self, context: &Context, tools: Tools) -> Response<Self> {
        let Context { setup, solver, .. } = context;
        let near = (tools.linearize)(setup).at(&setup.parameters);
        let paths = paths::paths(setup, solver.options, near.as_ref().ok(), &self);
        if !solver.is_whole && paths.as_ref().is_ok_and(|paths| paths.stopped.is_some()) {
            return Err(WorkerError::NeedsWhole.into());
        }
        let curve_along = |parameter: ParameterId| {
            let find = |setup: &Setup| curve(setup, parameter, tools);
            let value = setup.parameters.get(parameter.0).filter(|_| setup.model.is_periodic());
            value
                .and_then(|&value| dragged::curve(context, parameter, &Sample::of(value, &near), &find))
                .or_else(|| find(setup))
        };
        Ok(Exploration {
            verdict: verdict(setup, &near, tools),
            starts: setup.starts(),
            paths,
            curve: self
                .curve
                .and_then(curve_along)
                .map(|curve| if self.other_bookkeeping { with_other_bookkeeping(setup, curve, tools) } else { curve }),
        })
    }
}

impl Solve for LongRun {
    fn solve(self, context: &Context) -> Response<Self> {
        let is_small = context.setup.model.classes.len() <= MOST_CLASSES_SEARCHED_QUICKLY;
        if is_small || context.setup.model.is_periodic() {
            Ok(steady_states(&context.setup, SEARCH_STARTS))
        } else {
            Equilibria.solve(context)
        }
    }
}

impl SolveFirst for Curves {
    fn solve_with(self, Context { setup, .. }: &Context, tools: Tools) -> Response<Self> {
        Ok(self.0.into_iter().filter_map(|parameter| curve(setup, parameter, tools)).collect())
    }
}

impl Solve for Foresee {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let options = Options { tolerance: 1e-7, keep_steps: true, ..Options::default() };
        let run = simulate::run(setup, &[], options)?;
        let steady = steady_states(setup, SEARCH_STARTS);
        // The equilibria are those of the values at the start.
        let is_unchanging = !setup.has_interventions() && !setup.model.people_depend_on_time();
        let reached = steady.settled_prevalence().filter(|_| is_unchanging).map(|level| (level, true));
        Ok(Prospect {
            course: course(setup.model, &run, &Observed::new(setup.model, &run)),
            stays: reached.or(steady.lasting_prevalence().map(|level| (level, false))),
        })
    }
}

fn verdict(setup: &Setup, near: &Result<Linearized, NoR0>, tools: Tools) -> Verdict {
    let Sample { regime, growth, .. } = Sample::without_r0(0.0, near);
    let r0 = near.as_ref().map_err(NoR0::clone).and_then(|near| near.growth_rate().and(near.r0()));
    let r_at_start = |near: &Linearized| {
        let (layout, whole) = (setup.model.layout(), History::plain(setup.span, &setup.parameters));
        let start = Run::new(&[setup.span.0], layout.start(setup.starts()), layout, whole);
        effective_reproduction(setup.model, near, &start).pop().filter(|r| r.is_finite())
    };
    Verdict {
        regime,
        doubling_time: LN_2 / growth.abs(),
        r_at_start: near.as_ref().ok().filter(|_| !setup.model.is_periodic()).and_then(r_at_start),
        immune: r0.as_ref().ok().and_then(|&r0| immune_at_start(setup, r0, tools.linearize)),
        basis: tools.basis(setup),
        r0,
    }
}

fn curve(setup: &Setup, parameter: ParameterId, tools: Tools) -> Option<Curve> {
    let present = *setup.parameters.get(parameter.0)?;
    let mut scan = Scan::new((tools.linearize)(setup), parameter, setup.reach(parameter), CURVE_CELLS);
    let zones = scan.zones();
    // A change of sign where a rate is negative ends nothing.
    let meaningful = |values: &[f64]| {
        let has_verdict =
            |value: &f64| zones.iter().any(|zone| zone.regime.is_verdict() && (zone.from..=zone.to).contains(value));
        values.iter().copied().filter(has_verdict).collect()
    };
    let r0 = || (tools.linearize)(setup).at(&setup.parameters).and_then(|near| near.r0()).unwrap_or(f64::NAN);
    let sampled = scan.samples.iter().find(|sample| sample.value == present);
    Some(Curve {
        parameter,
        present: (present, sampled.map_or_else(r0, |sample| sample.r0)),
        basis: tools.basis(setup),
        is_scattered: scan.is_scattered,
        points: scan.samples.iter().map(|sample| (sample.value, sample.r0)).collect(),
        other_bookkeeping: Vec::new(),
        thresholds: meaningful(&scan.thresholds),
        poles: meaningful(&scan.poles),
        safe_edge: scan.safe_edge(&zones, present),
        zones,
    })
}

fn with_other_bookkeeping(setup: &Setup, mut curve: Curve, tools: Tools) -> Curve {
    if setup.model.has_infected_arrivals() {
        let (mut linearizer, mut parameters) = ((tools.linearize)(setup).counting_arrivals(), setup.parameters.clone());
        let r0 = |&(value, _): &(f64, f64)| {
            parameters[curve.parameter] = value;
            (value, linearizer.at(&parameters).and_then(|near| near.r0()).unwrap_or(f64::NAN))
        };
        curve.other_bookkeeping = curve.points.iter().map(r0).collect();
    }
    curve
}
