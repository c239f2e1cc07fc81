//! R(t), the reproduction number with the flows of time t.
//!
//! Each flow is shared among the infected classes in proportion to what each would contribute to it
//! near the disease-free state, so that F·x and V·x are the present flows. That gives R₀·S/N in SIR
//! and exactly 1 at an endemic equilibrium, and the plain Jacobians give neither.

use nalgebra::DMatrix;
use rnought_expr::Evaluator;
use rnought_model::Compiled;

use super::Linearized;
use super::matrices::{Matrices, margin, next_generation_radius};
use crate::simulate::{Dynamics, Run};

/// Below this the infected classes have lost their relative accuracy.
pub const VANISHED: f64 = 1e-250;

/// R(t) at each time of a run, or NaN where V is not an M-matrix.
pub fn effective_reproduction(model: &Compiled, near: &Linearized, run: &Run) -> Vec<f64> {
    if let Some(sparse) = &near.sparse {
        return sparse.effective_reproduction(near, run);
    }
    let tapes = &model.disease_free;
    let mut dynamics = Dynamics::new(model, &run.stretches[0].parameters);
    let mut weights = tapes.by_infected_tape.machine(&run.stretches[0].parameters);
    let at = |(row, &time): (usize, &f64)| {
        if let Some(parameters) = run.switch_at(row) {
            dynamics.set_parameters(&parameters);
            weights.set_parameters(&parameters);
        }
        let state = run.classes(row);
        weights.run(time, &near.state);
        let weighted = || tapes.by_infected.iter().zip(weights.outputs()).filter(|(_, weight)| weight.is_finite());
        let mut totals = vec![0.0; model.flows.len()];
        weighted().for_each(|(partial, weight)| totals[partial.flow] += weight * state[partial.class]);

        let mut matrices = Matrices::new(model, &near.infected);
        let rates = dynamics.rates(time, state).to_vec();
        for (partial, weight) in weighted().filter(|(partial, _)| totals[partial.flow] > VANISHED) {
            matrices.add(partial.flow, partial.class, rates[partial.flow] / totals[partial.flow] * weight);
        }
        // Flows that vanish near the disease-free state, such as reinfection, or whose classes are
        // now empty, are shared by their present derivatives instead.
        let partials = model.partials.iter().zip(dynamics.partials(time, state)).filter(|(partial, derivative)| {
            totals[partial.flow] <= VANISHED && model.classes[partial.class].infected && *derivative > 0.0
        });
        let partials: Vec<_> = partials.collect();
        let mut present = vec![0.0; model.flows.len()];
        partials.iter().for_each(|(partial, derivative)| present[partial.flow] += derivative * state[partial.class]);
        for (partial, derivative) in partials {
            let total = present[partial.flow];
            matrices.add(
                partial.flow,
                partial.class,
                if total > VANISHED { rates[partial.flow] / total * derivative } else { derivative },
            );
        }

        radius_if_defined(&matrices.f, &matrices.v)
    };
    run.times.iter().enumerate().map(at).collect()
}

pub fn radius_if_defined(f: &DMatrix<f64>, v: &DMatrix<f64>) -> f64 {
    let defined = f.min() >= 0.0 && margin(v).is_some_and(|margin| margin > 0.0);
    defined.then(|| next_generation_radius(f, v)).flatten().unwrap_or(f64::NAN)
}
