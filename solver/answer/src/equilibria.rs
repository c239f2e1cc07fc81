//! Equilibria, the phase plane and the bifurcation diagram.

use rnought_api::error::{Analysis, BadValue, NoR0};
use rnought_api::protocol::{Bifurcate, Bifurcation, Equilibria, PhasePlane, Response};
use rnought_api::tally::sorted;
use rnought_model::Setup;
use rnought_numerics::analysis::{
    Continuation, Linearizer, Sample, Scan, Steady, centre_manifold, check_steady, steady_states,
};
use rnought_numerics::simulate::{self, Options};

use crate::context::{Context, Solve};
use crate::diseases::derived;

const SEARCH_STARTS: usize = 64;
/// Where the other paths start, as shares of the way across the first.
const OTHER_STARTS: [(f64, f64); 4] = [(0.1, 0.15), (0.2, 0.8), (0.65, 0.95), (0.95, 0.5)];

impl Solve for Equilibria {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        setup.checked_starts_at(&setup.parameters)?;
        Ok(steady_states(setup, SEARCH_STARTS))
    }
}

impl Solve for PhasePlane {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        Analysis::PhasePlane.check(setup.model.classes.len())?;
        let [across, up] = self.classes;
        // Long enough for a path to arrive, and with points where it moves fastest.
        let long = Setup { span: (setup.span.0, setup.span.0 + 4.0 * (setup.span.1 - setup.span.0)), ..setup.clone() };
        let path = |setup: &Setup| {
            // With no state of rest to head for, a periodic model is shown as it runs.
            let (follow_time, most_steps) = if setup.model.is_periodic() { (true, 10_000) } else { (false, 3000) };
            let options = Options { keep_steps: true, most_steps, follow_time, ..Options::default() };
            let run = simulate::run(setup, &setup.times(400), options)?;
            Ok::<_, BadValue>(run.class(across).into_iter().zip(run.class(up)).collect::<Vec<_>>())
        };
        let own = path(&long)?;
        let reach = own.iter().fold((0.0, 0.0), |(x, y), point| (point.0.max(x), point.1.max(y)));
        let (totals, first) = (Steady::new(setup, &setup.parameters).totals, setup.starts());
        let from = |(x, y): (f64, f64)| {
            let mut start = first.clone();
            (start[across], start[up]) = (x.max(0.0), y.max(0.0));
            // Another class makes up the difference in each conserved total, so that the equilibria stay where they are.
            for (_, weights) in &totals.sums {
                let excess = weights.dot(&(totals.pick(&start) - totals.pick(&first)));
                let members = totals
                    .moving
                    .iter()
                    .zip(weights)
                    .filter(|(class, weight)| **weight > 0.0 && !self.classes.contains(class));
                if let Some((&class, weight)) = members.min_by_key(|(class, _)| setup.model.classes[**class].infected) {
                    start[class] = (start[class] - excess / weight).max(0.0);
                }
            }
            path(&Setup { fixed_starts: start.into_iter().map(Some).collect(), ..long.clone() }).unwrap_or_default()
        };
        let others =
            OTHER_STARTS.map(|(x, y)| (x * reach.0, y * reach.1)).into_iter().chain(self.starts.iter().copied());
        Ok([own].into_iter().chain(others.map(from)).collect())
    }
}

impl Solve for Bifurcate {
    fn solve(self, context @ Context { setup, .. }: &Context) -> Response<Self> {
        Analysis::Bifurcation.check(setup.model.classes.len())?;
        let Self(parameter) = self;
        check_steady(setup.model)?;
        if setup.model.infected().is_empty() {
            return Err(NoR0::NoInfected.into());
        }
        let mut scan = Scan::new(Linearizer::new(setup), parameter, setup.reach(parameter), 48);
        let mut continuation = Continuation::new(setup, parameter, &scan.thresholds);
        let coefficients = |&value: &f64| {
            let mut there = setup.clone();
            there.parameters[parameter] = value;
            let near = Linearizer::new(&there).at(&there.parameters).ok().filter(|near| near.meaningless.is_none())?;
            Some((value, centre_manifold(&there, &near, parameter)))
        };
        let thresholds = scan.thresholds.iter().filter_map(coefficients).collect();
        // The whole model's R₀ is that of its strongest disease, and stands still while a weaker one's moves.
        let derived = (setup.model.diseases.len() > 1).then(|| derived(context));
        let alone = |disease: usize| Some((disease, derived.as_ref()?.alone(setup, disease).ok()?));
        let mut moved: Vec<_> = (0..setup.model.diseases.len()).filter_map(alone).collect();
        moved.retain(|(_, alone)| alone.model.disease_free.r0_moved_by.contains(&parameter));
        let (disease, measured) =
            if let [(disease, alone)] = &moved[..] { (Some(*disease), alone) } else { (None, setup) };
        let (mut linearizer, mut parameters) = (Linearizer::new(measured), measured.parameters.clone());
        let mut r0_at = |value: f64| {
            parameters[parameter] = value;
            let sample = Sample::of(value, &linearizer.at(&parameters));
            // Where a rate is negative, R₀ has a value but no meaning.
            if sample.regime.is_verdict() { sample.r0 } else { f64::NAN }
        };
        let (mut branches, mut events, zones) = (continuation.branches(), continuation.events, scan.zones());
        branches.iter_mut().flatten().for_each(|point| point.r0 = r0_at(point.value));
        events.iter_mut().for_each(|event| event.r0 = r0_at(event.value));
        let mut values =
            sorted(scan.samples.iter().map(|sample| sample.value).chain(zones.iter().map(|zone| zone.from)));
        values.dedup();
        let r0 = values.into_iter().map(|value| (value, r0_at(value))).collect();
        Ok(Bifurcation { parameter, zones, disease, r0, branches, events, thresholds })
    }
}
