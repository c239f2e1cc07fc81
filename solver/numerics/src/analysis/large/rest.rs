//! Lets a large model come to rest: without infection, or from the end of a run.

use nalgebra::DVector;
use rnought_api::ClassId;
use rnought_api::error::NoR0;
use rnought_expr::Evaluator;
use rnought_model::Setup;

use crate::analysis::disease_free::{self, DiseaseFree};
use crate::analysis::settle::{Jacobian, Motion, settle};
use crate::linear::{Linked, LinkedLu};
use crate::simulate::{Dynamics, FlowSlopes, Places};

impl Jacobian for Linked {
    /// A sum of thousands of classes has more rounding than any one of them.
    const AT_REST: f64 = 1e-12;
    const UNBOUNDED: f64 = 1e12;

    fn most_steps(&self) -> usize {
        400
    }

    fn fastest(&self) -> f64 {
        self.diagonal().fold(0.0, |most, rate| rate.abs().max(most))
    }

    /// No eigenvalue is sought. Instead, a step that is longer than a growing mode's time shows in a pivot.
    fn longest_step(&self) -> Option<f64> {
        Some(f64::INFINITY)
    }

    fn solver(&self, step: f64) -> impl Fn(&DVector<f64>) -> Option<DVector<f64>> {
        let factors = LinkedLu::shifted(1.0 / step, self).filter(LinkedLu::has_positive_pivots);
        move |right| {
            let mut solution = right.clone();
            factors.as_ref()?.solve(solution.as_mut_slice());
            Some(solution)
        }
    }

    fn times(&self, vector: &DVector<f64>) -> DVector<f64> {
        Linked::times(self, vector.as_slice()).into()
    }
}

/// A rate such as r·S·(1 − S/K) is itself a difference, with rounding of the size of its slopes times the classes.
pub fn add_rounding(turnover: &mut DVector<f64>, slopes: &FlowSlopes, setup: &Setup, places: &Places, state: &[f64]) {
    let mut sizes = slopes.clone();
    sizes.of_flows.iter_mut().chain(&mut sizes.of_sums).for_each(|entry| entry.2 = entry.2.abs());
    for (flow, size) in setup.model.flows.iter().zip(sizes.along(state)) {
        flow.ends().filter_map(|(class, _)| places.of[class]).for_each(|row| turnover[row] += size.abs());
    }
}

pub fn disease_free(setup: &Setup, parameters: &[f64]) -> Result<DiseaseFree, NoR0> {
    let (model, tapes) = (setup.model, &setup.model.disease_free);
    disease_free::find_with(setup, parameters, |at, turnover| {
        let values =
            at.machine.outputs().skip(model.flows.len()).map(|value| if value.is_finite() { value } else { 0.0 });
        let slopes = FlowSlopes::new(model, &tapes.by_uninfected, &tapes.uninfected_sums, values);
        let places = Places::new(model, at.free);
        add_rounding(turnover, &slopes, setup, &places, at.state);
        slopes.jacobian(&places)
    })
}

/// The classes that have a value at an equilibrium.
pub fn moving(setup: &Setup) -> Vec<ClassId> {
    let counters = setup.model.counters();
    setup.model.class_ids().filter(|class| counters.binary_search(class).is_err()).collect()
}

/// The equilibrium that a state leads to, if one is found.
pub fn rest_after(setup: &Setup, mut state: Vec<f64>) -> Option<Vec<f64>> {
    let (moving, time, mut dynamics) = (moving(setup), setup.span.0, Dynamics::new(setup.model, &setup.parameters));
    let places = Places::new(setup.model, &moving);
    let pick = |value: &dyn Fn(ClassId) -> f64| DVector::from_iterator(moving.len(), moving.iter().copied().map(value));
    let start = pick(&|class| state[class]);
    let values = settle(start, |values: &DVector<f64>| {
        moving.iter().zip(values).for_each(|(&class, &value)| state[class] = value);
        let (balance, slopes) = (dynamics.balance(time, &state), dynamics.flow_slopes(time, &state));
        let mut turnover = pick(&|class| balance[class].1);
        add_rounding(&mut turnover, &slopes, setup, &places, &state);
        Motion { slopes: pick(&|class| balance[class].0), turnover, jacobian: slopes.jacobian(&places) }
    });
    let values = values.ok().filter(|values| values.min() >= -1e-12 * values.amax())?;
    moving.iter().zip(&values).for_each(|(&class, &value)| state[class] = value.max(0.0));
    Some(state)
}
