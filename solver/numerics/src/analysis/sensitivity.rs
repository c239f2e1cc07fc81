//! How R₀, the endemic level and the branch at R₀ = 1 answer to a parameter, from exact derivatives.

use nalgebra::{DMatrix, DVector};
use rnought_api::error::NoR0;
use rnought_api::{ClassId, ParameterId};
use rnought_expr::{Binary, Id, Node};
use rnought_model::{Compiled, Setup};

use super::calculus::{Calculus, Direction};
use super::differences::{LEAST_INDEX, r0_index};
use super::linearized::check_steady;
use super::matrices::Matrices;
use super::{Linearized, Linearizer, Steady, Totals, large};
use crate::linear::null_vectors;
use crate::simulate::Dynamics;

/// The disease-free state, ready to say how it moves.
struct Free<'s, 'm> {
    calculus: Calculus<'s, 'm>,
    model: &'m Compiled,
    totals: Totals,
    jacobian: DMatrix<f64>,
}

impl<'s, 'm> Free<'s, 'm> {
    fn new(setup: &'s Setup<'m>, state: &'s [f64]) -> Self {
        let model = setup.model;
        let mut dynamics = Dynamics::new(model, &setup.parameters);
        let counters = model.counters();
        let settles = |class: &ClassId| {
            !model.classes[*class].infected && model.classes[*class].disease_free.is_none() && !counters.contains(class)
        };
        let totals = Totals::new(&mut dynamics, setup.span.0, model.class_ids().filter(settles).collect(), state);
        Self { calculus: Calculus::new(setup, state), model, totals, jacobian: dynamics.jacobian(setup.span.0, state) }
    }

    fn by(&mut self, parameter: ParameterId) -> Option<Vec<f64>> {
        let mut shift = self.model.disease_free.returned(&self.calculus.setup.starts_by(parameter));
        for (class, set) in
            ClassId::enumerate(&self.model.classes).filter_map(|(index, class)| Some((index, class.disease_free?)))
        {
            shift[class] = self.calculus.derivative(&[set], &[(&[], Some(parameter))])[0];
        }
        let push = self.calculus.derivative(&self.model.slopes, &[(&[], Some(parameter))]);
        self.totals.response(&self.jacobian, &push, &shift)
    }
}

/// (p/R₀)·∂R₀/∂p for each parameter. With (F − R₀V)·w = 0 and v·(F − R₀V) = 0, dR₀ = v·(dF − R₀·dV)·w / v·V·w.
pub fn r0_indices(setup: &Setup, near: &Linearized, r0: f64) -> Option<Vec<f64>> {
    let (model, partials) = (setup.model, &setup.model.disease_free.by_infected);
    if model.is_periodic() {
        let mut linearizer = Linearizer::new(setup);
        let tidy = |index: f64| if index.abs() < LEAST_INDEX { 0.0 } else { index };
        return model.parameter_ids().map(|parameter| r0_index(&mut linearizer, parameter, r0).map(tidy)).collect();
    }
    if model.is_large {
        return large::r0_indices(setup, near, r0);
    }
    let (left, right) = near.null_vectors(r0).filter(|_| r0 > 0.0)?;
    let (mut free, roots) = (Free::new(setup, &near.state), partials.iter().map(|p| p.value).collect::<Vec<_>>());
    let exponents = exponents_of_zero(model, &roots);
    let index = |(parameter, &value): (ParameterId, &f64)| {
        if value == 0.0 || !model.disease_free.r0_moved_by.contains(&parameter) {
            return Some(0.0);
        }
        let (moved, mut change) = (free.by(parameter)?, Matrices::new(model, &near.infected));
        let derivatives = free.calculus.derivative(&roots, &[(&moved, Some(parameter))]);
        partials
            .iter()
            .zip(derivatives)
            .filter(|(_, derivative)| !derivative.is_nan())
            .for_each(|(partial, derivative)| change.add(partial.flow, partial.class, derivative));
        let index = value / r0 * left.dot(&((change.f - r0 * change.v) * &right)) / left.dot(&(&near.v * &right));
        Some(tidy(index)).filter(|index| *index == 0.0 || !exponents.contains(&parameter))
    };
    ParameterId::enumerate(&setup.parameters).map(index).collect()
}

/// With β·S·I^q, R₀ jumps as q passes 1.
fn exponents_of_zero(model: &Compiled, roots: &[Id]) -> Vec<ParameterId> {
    let exponent = |id: Id| match model.graph.node(id) {
        Node::Binary(Binary::Power, Id::ZERO, exponent) => Some(exponent),
        _ => None,
    };
    let exponents: Vec<Id> = model.graph.below(roots).into_iter().filter_map(exponent).collect();
    model.graph.inputs_of(&exponents).into_iter().filter_map(|input| model.inputs().as_parameter(input)).collect()
}

/// What each infected class adds to R₀: v·F·w / v·V·w, taken column by column of F.
pub fn r0_parts(near: &Linearized) -> Result<Vec<f64>, NoR0> {
    check_steady(near.model)?;
    let (r0, size) = (near.r0()?, near.infected.len());
    if r0 == 0.0 {
        return Ok(vec![0.0; size]);
    }
    let (left, right) = near.null_vectors(r0).ok_or(NoR0::Overflow)?;
    if let Some(sparse) = &near.sparse {
        let parts = DVector::from_vec(sparse.by_column_of_f(&left)).component_mul(&right);
        let sum = parts.sum();
        return Ok(parts.iter().map(|part| tidy(r0 * part / sum)).collect());
    }
    Ok((0..size)
        .map(|class| tidy(left.dot(&near.f.column(class)) * right[class] / left.dot(&(&near.v * &right))))
        .collect())
}

/// The same indices for the prevalence at an endemic equilibrium.
pub fn prevalence_indices(setup: &Setup, state: &[f64]) -> Option<Vec<f64>> {
    if setup.model.is_large {
        return large::prevalence_indices(setup, state);
    }
    let (model, mut steady) = (setup.model, Steady::new(setup, &setup.parameters));
    let (jacobian, mut calculus) = (steady.jacobian(state), Calculus::new(setup, state));
    let level = model.prevalence(&setup.parameters, state);
    let flow: f64 = steady.dynamics.balance(setup.span.0, state).iter().map(|own| own.1).sum();
    let index = |(parameter, &value): (ParameterId, &f64)| {
        if value == 0.0 {
            return Some(0.0);
        }
        let push = calculus.derivative(&model.slopes, &[(&[], Some(parameter))]);
        // Where births happen to equal deaths, a change in either leaves no equilibrium.
        let own = steady.totals.pick(&push);
        if steady.totals.sums.iter().any(|(_, weights)| {
            weights.dot(&own).abs() > 1e-6 * weights.abs().dot(&own.abs()) + 1e-9 * flow / value.abs()
        }) {
            return None;
        }
        let moved = steady.totals.response(&jacobian, &push, &calculus.setup.starts_by(parameter))?;
        Some(tidy(value / level * calculus.derivative(&[model.prevalence], &[(&moved, Some(parameter))])[0]))
    };
    ParameterId::enumerate(&setup.parameters).map(index).collect()
}

/// The coefficients a and b at a threshold (Castillo-Chavez and Song, 2004, Math. Biosci. Eng. 1, theorem 4.1).
/// The eigenvectors have v·w = 1, and w is 1 in the first class that new infections enter.
pub fn centre_manifold(setup: &Setup, near: &Linearized, parameter: ParameterId) -> Option<(f64, f64)> {
    let (model, size) = (setup.model, near.infected.len());
    let (left, mut right) = null_vectors(&(&near.f - &near.v), &DMatrix::identity(size, size))?;
    let entry = (0..size).find(|&row| model.entry_classes().contains(&near.infected[row]) && right[row].abs() > 1e-9);
    right /= right[entry.unwrap_or(right.iamax())];
    let left = &left / left.dot(&right);
    let (mut free, mut shift) = (Free::new(setup, &near.state), vec![0.0; near.state.len()]);
    near.infected.iter().zip(&right).for_each(|(&class, &value)| shift[class] = value);
    let mut steady = Steady::new(setup, &setup.parameters);
    let w = branch_direction(&mut steady, &near.state, &shift)?;
    let (moved, slopes) =
        (free.by(parameter)?, near.infected.iter().map(|&class| model.slopes[class]).collect::<Vec<_>>());
    let mut second =
        |other: Direction| left.dot(&DVector::from_vec(free.calculus.derivative(&slopes, &[(&w, None), other])));
    Some((second((&w, None)), second((&moved, Some(parameter))))).filter(|(a, b)| a.is_finite() && b.is_finite())
}

/// The null vector of the whole Jacobian that keeps every total and has the given infected part. `None` if
/// there is none, as where the susceptible are never replaced.
fn branch_direction(steady: &mut Steady, state: &[f64], infected: &[f64]) -> Option<Vec<f64>> {
    let jacobian = steady.jacobian(state);
    let (totals, model) = (&steady.totals, steady.setup.model);
    let mut matrix = totals.bordered(&jacobian);
    for (place, _) in totals.moving.iter().enumerate().filter(|(_, class)| model.classes[**class].infected) {
        matrix.row_mut(place).fill(0.0);
        matrix[(place, place)] = 1.0;
    }
    let moving = matrix.lu().solve(&totals.pick(infected)).filter(|w| w.amax() < 1e12)?;
    let mut direction = infected.to_vec();
    totals.moving.iter().zip(&moving).for_each(|(&class, &value)| direction[class] = value);
    Some(direction)
}

/// An index that is zero but for rounding is zero.
fn tidy(index: f64) -> f64 {
    if index.abs() < 1e-11 { 0.0 } else { index }
}
