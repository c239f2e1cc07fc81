//! What the eigenvalues say of an equilibrium, and the same by Routh and Hurwitz's conditions.

use std::f64::consts::TAU;

use nalgebra::{Complex, DMatrix};
use rnought_api::ClassId;
use rnought_api::protocol::{Equilibrium, Stability};
use rnought_model::Setup;

use super::{Steady, Totals};
use crate::linear::{among, eigenvalues};
use crate::simulate::Dynamics;

/// Past this degree the conditions are too long to read, and lose their digits.
const HIGHEST_DEGREE: usize = 8;

impl Steady<'_, '_> {
    pub fn eigenvalues(&mut self, state: &[f64]) -> Option<Vec<Complex<f64>>> {
        let jacobian = self.jacobian(state);
        eigenvalues(&self.totals.reduced(&jacobian))
    }

    pub fn endemic(&mut self, state: Vec<f64>) -> Equilibrium {
        let (values, state) = (self.eigenvalues(&state), self.without_sinks(state));
        judge(self.setup, state, values, self.totals.sums.len())
    }
}

/// Without infection more totals may be conserved: in a closed SIR model, S and R each stay as they are.
/// The Jacobian is block triangular there, so the infected and the uninfected are taken apart.
pub fn disease_free_equilibrium(setup: &Setup, state: Vec<f64>) -> Equilibrium {
    let (model, counters) = (setup.model, setup.model.counters());
    let mut dynamics = Dynamics::new(model, &setup.parameters);
    let classes = model.class_ids().filter(|class| !counters.contains(class));
    let (infected, others): (Vec<ClassId>, Vec<ClassId>) = classes.partition(|&class| model.classes[class].infected);
    let totals = Totals::new(&mut dynamics, setup.span.0, others, &state);
    let jacobian = dynamics.jacobian(setup.span.0, &state);
    let of_infected = eigenvalues(&among(&jacobian, &infected));
    let values = of_infected.zip(eigenvalues(&totals.reduced(&jacobian))).map(|(some, rest)| [some, rest].concat());
    judge(setup, state, values, totals.sums.len())
}

pub fn without_eigenvalues(setup: &Setup, state: Vec<f64>) -> Equilibrium {
    judge(setup, state, None, 0)
}

/// With no `values`, the eigenvalues could not be found.
fn judge(setup: &Setup, state: Vec<f64>, values: Option<Vec<Complex<f64>>>, totals: usize) -> Equilibrium {
    let (is_known, mut values) = (values.is_some(), values.unwrap_or_default());
    values.sort_by(|a, b| b.re.total_cmp(&a.re).then(b.im.total_cmp(&a.im)));
    let rounding = 1e-14 * values.iter().map(|value| value.re.hypot(value.im)).fold(0.0, f64::max);
    let stability = match values.first() {
        _ if !is_known => Stability::Unknown,
        Some(top) if top.re > rounding => Stability::Unstable,
        Some(top) if top.re >= -rounding => Stability::Marginal,
        _ => Stability::Stable,
    };
    // A swing that has lost 99% of itself before it returns is none to speak of.
    let shows = |value: &&Complex<f64>| value.im > 0.0 && value.re * TAU / value.im > -4.6;
    let swing = values.iter().find(shows).filter(|value| match stability {
        Stability::Unstable => value.re > 0.0,
        Stability::Marginal => value.re >= -rounding,
        Stability::Stable | Stability::Unknown => true,
    });
    let polynomial = if is_known && values.len() <= HIGHEST_DEGREE { polynomial(&values) } else { Vec::new() };
    Equilibrium {
        prevalence: setup.model.prevalence(&setup.parameters, &state),
        period: swing.map(|value| TAU / value.im),
        eigenvalues: values.iter().map(|value| (value.re, value.im)).collect(),
        hurwitz: hurwitz(&polynomial),
        polynomial,
        stability,
        totals,
        state,
    }
}

/// The coefficients 1, a₁, … aₙ of the polynomial with these roots.
fn polynomial(roots: &[Complex<f64>]) -> Vec<f64> {
    let mut coefficients = vec![Complex::from(1.0)];
    for root in roots {
        coefficients.push(0.0.into());
        for power in (1..coefficients.len()).rev() {
            let lower = coefficients[power - 1];
            coefficients[power] -= root * lower;
        }
    }
    coefficients.iter().map(|coefficient| coefficient.re).collect()
}

/// The leading minors of the Hurwitz matrix. All are positive exactly when every root has a negative real part.
fn hurwitz(polynomial: &[f64]) -> Vec<f64> {
    let entry =
        |i: usize, j: usize| (2 * j + 1).checked_sub(i).and_then(|index| polynomial.get(index)).map_or(0.0, |a| *a);
    (1..polynomial.len()).map(|size| DMatrix::from_fn(size, size, entry).lu().determinant()).collect()
}
