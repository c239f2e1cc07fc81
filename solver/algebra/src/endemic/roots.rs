//! The polynomial of the endemic equilibria: its coefficients' signs, and its roots against the solver's equilibria.

use nalgebra::DMatrix;
use rnought_api::protocol::{Count, Stability};
use rnought_expr::Unary;
use rnought_numerics::analysis::{Steady, steady_states};
use rnought_numerics::eigenvalues;

use super::{Equations, Reduced};
use crate::eliminate::{resolved, value_in};
use crate::exact::{Operation, Poly, Ratio, Sign, Var};
use crate::radius::Block;
use crate::system::System;

const HIGHEST_DEGREE: usize = 5;
/// In symbols, for all the coefficients.
const LONGEST: usize = 1500;
/// Of the numerical search.
const STARTS: usize = 8;

pub struct Polynomial {
    pub(super) reduced: Reduced,
    /// From the constant up. Where R₀ has a formula, the constant is a positive multiple of 1 − R₀ if it can be.
    pub coefficients: Vec<Ratio>,
    pub follows_threshold: bool,
    pub count: Count,
    /// The roots at the present values with no class negative.
    pub(super) values: Vec<(f64, Stability)>,
}

impl Polynomial {
    pub(super) fn new(system: &System, equations: &Equations, reduced: Reduced, block: Option<&Block>) -> Option<Self> {
        let (symbols, unknown) = (&system.symbols, reduced.unknown);
        let moving = reduced
            .equation
            .part(|factor, _| factor.vars().iter().any(|&var| symbols.get(var).reads.contains(&unknown)));
        let vanishing = moving.part(|factor, power| power > 0 && system.is_unknown(factor));
        let is_plain = |var: Var| {
            var == unknown
                || !(symbols.get(var).varies || symbols.get(var).reads.iter().any(|&own| system.is_extra(own)))
        };
        let mut coefficients: Vec<Ratio> =
            vanishing.by_powers(unknown)?.iter().map(|own| symbols.simplest(own)).collect();
        let is_short = coefficients.iter().map(|own| symbols.size(own)).sum::<usize>() <= LONGEST;
        if !(2..=HIGHEST_DEGREE + 1).contains(&coefficients.len())
            || !is_short
            || !vanishing.vars().into_iter().all(is_plain)
        {
            return None;
        }
        let is_shared = |factor: &Poly, power: i32| {
            let has = |own: &Ratio| own.factors.iter().any(|other| (&*other.0, other.1) == (factor, power));
            symbols.sign(&Ratio::factor(factor.clone())) == Sign::Positive && coefficients.iter().all(has)
        };
        let shared = coefficients[0].part(is_shared);
        coefficients.iter_mut().for_each(|own| *own = &*own / &shared);
        let threshold = block.and_then(|block| block.by_threshold(symbols, &coefficients[0]));
        let deciding = threshold.as_ref().map_or(&coefficients[coefficients.len() - 1], |(multiple, _)| multiple);
        let sign = if symbols.sign(deciding) == Sign::Negative { -1.0 } else { 1.0 };
        coefficients[0] = threshold.as_ref().map_or(&coefficients[0], |(_, whole)| whole).clone();
        let coefficients: Vec<Ratio> = coefficients.iter().map(|own| own.scaled(sign)).collect();

        let is_positive = |own: &Ratio| symbols.sign(own) == Sign::Positive;
        let explicit = resolved(symbols, &reduced.chain);
        let has_no_negative = [&reduced.chain, &explicit]
            .iter()
            .any(|chain| chain.iter().all(|(_, own)| symbols.sign(own).is_at_least_zero()));
        let has_no_pole = symbols.sign(&(&moving / &vanishing)).is_never_zero();
        // Descartes' rule of signs.
        let count = match &coefficients[1..] {
            _ if threshold.is_none() || !reduced.is_complete || !has_no_negative || !has_no_pole => Count::Unknown,
            higher if higher.iter().all(|own| own.is_zero() || is_positive(own)) => Count::OneAboveThreshold,
            [_, square] if is_positive(square) => Count::MayBeTwo,
            _ => Count::Unknown,
        };
        let mut found =
            Self { reduced, coefficients, follows_threshold: threshold.is_some(), count, values: Vec::new() };
        found.check(system, equations).then_some(())?;
        let present = found.states(system, &system.setup.parameters);
        let (values, states): (Vec<f64>, Vec<Vec<f64>>) =
            present.into_iter().filter(|(root, state)| *root > 0.0 && state.iter().all(|size| *size >= 0.0)).unzip();
        let mut steady = Steady::new(system.setup, &system.setup.parameters);
        found.values = values
            .into_iter()
            .zip(&states)
            .map(|(root, state)| (root, steady.endemic(state.clone()).stability))
            .collect();
        is_all_found(system, equations, &states).then_some(found)
    }

    /// Each real root, with its state.
    fn states(&self, system: &System, parameters: &[f64]) -> Vec<(f64, Vec<f64>)> {
        let (time, Reduced { unknown, chain, .. }) = (system.setup.span.0, &self.reduced);
        let values = system.values(parameters, time, &[]);
        let state = |root: f64| {
            let (mut state, mut more) = (vec![0.0; system.classes.len()], Vec::new());
            for (var, link) in [(*unknown, root.into())].iter().chain(chain) {
                let value = link.value(&system.values_with(parameters, time, &state, &more));
                match system.as_class(*var) {
                    Some(class) => state[class] = value,
                    None => more.push((*var, value)),
                }
            }
            (root, state)
        };
        real_roots(self.coefficients.iter().map(|own| own.value(&values)).collect()).into_iter().map(state).collect()
    }

    /// Whether the solver's own rates balance at each root, be it positive or not.
    fn check(&self, system: &System, equations: &Equations) -> bool {
        let checked = system.check(|sample| {
            // Below a fold no root is real, so one parameter is moved until some are.
            let moved = |(place, factor): (usize, f64)| {
                let mut parameters = sample.parameters.clone();
                let (low, high) = system.model.parameters[place].range;
                parameters[place] =
                    (factor * parameters[place]).min(high.max(parameters[place])).max(low.min(parameters[place]));
                parameters
            };
            let tries = [2.0, 0.5, 8.0, 0.125]
                .into_iter()
                .flat_map(|by| (0..sample.parameters.len()).map(move |place| (place, by)));
            let mut sets = [sample.parameters.clone()].into_iter().chain(tries.map(moved));
            let (mut states, parameters) =
                sets.find_map(|own| Some((self.states(system, &own), own)).filter(|found| !found.0.is_empty()))?;
            // Where the population itself vanishes, the rates are 0/0.
            states.retain(|(_, state)| {
                state.iter().sum::<f64>().abs() > 1e-6 * state.iter().map(|size| size.abs()).sum::<f64>()
            });
            let pairs = states.iter().flat_map(|(_, state)| {
                let balance = system.balance(&parameters, system.setup.span.0, state);
                let largest = balance.iter().map(|(_, turnover)| *turnover).fold(0.0, f64::max);
                equations
                    .classes
                    .iter()
                    .chain(&equations.absent)
                    .map(move |&class| [balance[class].0, 0.0, 10.0 * balance[class].1 + 1e-4 * largest])
            });
            (!states.is_empty() && sample.near.is_ok()).then(|| pairs.collect())
        });
        checked.is_ok()
    }

    /// The root that is positive above the threshold.
    pub fn root(&self, system: &System) -> Option<Ratio> {
        let symbols = &system.symbols;
        match &self.coefficients[..] {
            [constant, slope] => Some(symbols.simplest(&-&(constant / slope))),
            [c, b, a] if self.count != Count::Unknown => {
                let [a, b, c] =
                    [a, b, c].map(|own| Ratio::from(symbols.name(crate::exact::Label::Bracket, vec![own.clone()])));
                let square = Ratio::factor((&b.pow(2) - &(&a * &c).scaled(4.0)).numerator());
                Some(&(&symbols.apply(Operation::OfOne(Unary::Sqrt), vec![square]) - &b) / &a.scaled(2.0))
            }
            _ => None,
        }
    }

    pub fn unknown(&self) -> Var {
        self.reduced.unknown
    }

    /// Each class that comes to rest, in terms of the unknown alone.
    pub fn explicit(&self, system: &System) -> Vec<Option<Ratio>> {
        let chain = resolved(&system.symbols, &self.reduced.chain);
        let value = |&var: &Var| if var == self.unknown() { Some(var.into()) } else { value_in(&chain, var) };
        system.classes.iter().map(value).collect()
    }
}

/// From the companion matrix, in ascending order. The coefficients start with the constant.
fn real_roots(mut coefficients: Vec<f64>) -> Vec<f64> {
    while coefficients.pop_if(|last| *last == 0.0).is_some() {}
    let Some(degree) = coefficients.len().checked_sub(1).filter(|degree| *degree > 0) else { return Vec::new() };
    let entry = |row: usize, column: usize| {
        if column + 1 == degree { -coefficients[row] / coefficients[degree] } else { f64::from(row == column + 1) }
    };
    let all = eigenvalues(&DMatrix::from_fn(degree, degree, entry)).unwrap_or_default();
    let polished = |root: f64| {
        let (value, slope) = coefficients
            .iter()
            .rev()
            .fold((0.0, 0.0), |(value, slope), own| (value * root + own, slope * root + value));
        if slope == 0.0 { root } else { root - value / slope }
    };
    let mut roots: Vec<f64> = all.iter().filter(|root| root.im == 0.0).map(|root| polished(root.re)).collect();
    roots.sort_by(f64::total_cmp);
    roots
}

/// Whether each equilibrium that the solver finds at the present values is one of these, or has another disease in it.
pub(super) fn is_all_found(system: &System, equations: &Equations, states: &[Vec<f64>]) -> bool {
    steady_states(system.setup, STARTS).endemic.iter().all(|found| {
        let size: f64 = equations.classes.iter().map(|&class| found.state[class]).sum();
        let is_filled = |class: &rnought_api::ClassId| system.is_infected(*class) && found.state[*class] > 1e-9 * size;
        let is_it = |state: &Vec<f64>| {
            equations.classes.iter().all(|&class| (state[class] - found.state[class]).abs() <= 1e-6 * size)
        };
        equations.absent.iter().any(is_filled) || !equations.own.iter().any(is_filled) || states.iter().any(is_it)
    })
}
