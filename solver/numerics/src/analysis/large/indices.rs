//! The sensitivity of a large model to all its parameters at once, by the adjoint method.
//!
//! A contact matrix has thousands of parameters, so none may cost a pass of its own. One pass from a result down gives
//! its slope by every class and parameter, and one linear system says how the state of rest carries the first to the second.

use nalgebra::DVector;
use rnought_api::{ClassId, ParameterId};
use rnought_expr::{Graph, Id};
use rnought_model::Setup;

use super::rest::moving;
use crate::analysis::Linearized;
use crate::linear::LinkedLu;
use crate::simulate::{Dynamics, Places};

/// Shares of the slowest rate. A smaller one reaches slower modes, and rounds more.
const SHIFTS: [f64; 3] = [1e-3, 1e-6, 1e-9];
const MOST_STEPS: usize = 60;
/// Of the slopes that are carried.
const SETTLED: f64 = 1e-11;

/// With (F − R₀V)·w = 0 and v·(F − R₀V) = 0, dR₀ = v·(dF − R₀·dV)·w / v·V·w.
pub fn r0_indices(setup: &Setup, near: &Linearized, r0: f64) -> Option<Vec<f64>> {
    let (model, inputs, sparse) = (setup.model, setup.model.inputs(), near.sparse.as_ref().filter(|_| r0 > 0.0)?);
    let (left, right) = sparse.null_vectors(r0)?;
    // v·F·w, which is R₀·v·V·w.
    let scale = DVector::from_vec(sparse.by_column_of_f(&left)).dot(&right);

    let mut graph = model.graph.clone();
    let (mut worth, mut speeds) = (vec![0.0; model.classes.len()], vec![Id::ZERO; model.classes.len()]);
    for (row, &class) in near.infected.iter().enumerate() {
        (worth[class], speeds[class]) = (left[row] / scale, graph.constant(right[row]));
    }
    let rates: Vec<Id> = model.flows.iter().map(|flow| flow.rate).collect();
    let changes = graph.along(&rates, |input| inputs.as_class(input).map_or(Id::ZERO, |class| speeds[class]));
    let changes = model.with_few_infected(&mut graph, &rates, changes);
    let is_infected = |input| inputs.as_class(input).is_some_and(|class| model.classes[class].infected);
    let changes = graph.substitute(&changes, |input| is_infected(input).then_some(Id::ZERO));
    let weights = model.flows.iter().map(|flow| {
        let part =
            |(end, sign): (ClassId, f64)| worth[end] * if flow.new_infection && sign > 0.0 { 1.0 } else { sign * r0 };
        flow.ends().map(part).sum::<f64>()
    });
    let result: Vec<(f64, Id)> = weights.zip(changes).collect();

    let settles = |class: &ClassId| !model.classes[*class].infected && model.classes[*class].disease_free.is_none();
    let free: Vec<ClassId> = moving(setup).into_iter().filter(settles).collect();
    let Carried { mut gradient, by_start } = carry(setup, &graph, &result, &near.state, &free)?;
    let homes = model.disease_free.homes.iter();
    let mut given = starts(setup, homes.map(|home| home.map_or(0.0, |home| by_start[home])));
    for (class, own) in ClassId::enumerate(&model.classes) {
        given.extend(own.disease_free.map(|value| (gradient[inputs.class(class)], value)));
    }
    add(&mut gradient, &graph.gradient_at(&given, &input_values(setup, &near.state)));
    Some(indices(setup, &gradient))
}

/// For the prevalence at an endemic equilibrium.
pub fn prevalence_indices(setup: &Setup, state: &[f64]) -> Option<Vec<f64>> {
    let (model, graph) = (setup.model, &setup.model.graph);
    let result = [(1.0 / model.prevalence(&setup.parameters, state), model.prevalence)];
    let Carried { mut gradient, mut by_start } = carry(setup, graph, &result, state, &moving(setup))?;
    model.counters().into_iter().for_each(|class| by_start[class] = gradient[model.inputs().class(class)]);
    add(&mut gradient, &graph.gradient_at(&starts(setup, by_start.into_iter()), &input_values(setup, state)));
    Some(indices(setup, &gradient))
}

struct Carried {
    /// By each input. That by a parameter, or by a class that is held, includes what it does to the state of rest.
    gradient: Vec<f64>,
    /// By the start of each moving class, which acts through the conserved totals.
    by_start: Vec<f64>,
}

/// The slopes of Σ weight·root in `result`, at a `state` in which the `moving` classes are at rest.
///
/// They are followed backwards by long implicit steps, P = s·(s·I − Jᵀ)⁻¹. What never fades belongs to the conserved
/// totals, and the sum of the rest is the adjoint. So those totals need not be known.
fn carry(setup: &Setup, graph: &Graph, result: &[(f64, Id)], state: &[f64], moving: &[ClassId]) -> Option<Carried> {
    let (model, values) = (setup.model, input_values(setup, state));
    let mut gradient = graph.gradient_at(result, &values);
    let slopes = Dynamics::new(model, &setup.parameters).flow_slopes(setup.span.0, state);
    let jacobian = slopes.jacobian(&Places::new(model, moving)).transposed();
    let slowest = jacobian.diagonal().map(f64::abs).filter(|rate| *rate > 0.0).reduce(f64::min).unwrap_or(1.0);
    let by_state =
        DVector::from_iterator(moving.len(), moving.iter().map(|&class| gradient[model.inputs().class(class)]));
    let follow = |share: f64| {
        let (shift, solver) = (share * slowest, LinkedLu::shifted(share * slowest, &jacobian)?);
        let (mut lasting, mut steps) = (by_state.clone(), Vec::new());
        for _ in 0..MOST_STEPS {
            let before = lasting.clone();
            solver.solve(lasting.as_mut_slice());
            lasting *= shift;
            steps.push(lasting.clone());
            if (&lasting - before).amax() <= SETTLED.max(1e-15 / share) * by_state.amax() {
                let adjoint = steps.iter().fold(0.0 * &lasting, |sum, step| sum + (step - &lasting) / shift);
                return Some((lasting, adjoint));
            }
        }
        None
    };
    let (lasting, adjoint) = SHIFTS.into_iter().find_map(follow)?;
    let pushes: Vec<(f64, Id)> =
        moving.iter().zip(&adjoint).map(|(&class, &weight)| (weight, model.slopes[class])).collect();
    add(&mut gradient, &graph.gradient_at(&pushes, &values));
    let mut by_start = vec![0.0; model.classes.len()];
    moving.iter().zip(&lasting).for_each(|(&class, &slope)| by_start[class] = slope);
    Some(Carried { gradient, by_start })
}

/// The starts that follow their expressions, each with its weight.
fn starts(setup: &Setup, weights: impl Iterator<Item = f64>) -> Vec<(f64, Id)> {
    let classes = setup.model.classes.iter().zip(&setup.fixed_starts);
    weights
        .zip(classes)
        .filter(|(_, (_, fixed))| fixed.is_none())
        .map(|(weight, (class, _))| (weight, class.start))
        .collect()
}

fn input_values(setup: &Setup, state: &[f64]) -> Vec<f64> {
    let mut values = [&[setup.span.0], state].concat();
    values.resize(setup.model.inputs().varying(), 0.0);
    values.extend(&setup.parameters);
    values
}

fn add(gradient: &mut [f64], more: &[f64]) {
    gradient.iter_mut().zip(more).for_each(|(slope, more)| *slope += more);
}

/// From the gradient of a result's logarithm.
fn indices(setup: &Setup, gradient: &[f64]) -> Vec<f64> {
    let index =
        |(parameter, &value): (ParameterId, &f64)| match value * gradient[setup.model.inputs().parameter(parameter)] {
            index if value == 0.0 || index.abs() < 1e-11 => 0.0,
            index => index,
        };
    ParameterId::enumerate(&setup.parameters).map(index).collect()
}
