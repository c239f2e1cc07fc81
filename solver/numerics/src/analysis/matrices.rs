//! F and V at one state with nobody infected.

use nalgebra::DMatrix;
use rnought_api::ClassId;
use rnought_api::error::NoR0;
use rnought_expr::{Evaluator, Machine};
use rnought_model::Compiled;

use crate::linear::{Lu, abscissa, blocks, radius};

/// F and V as they are gathered, flow by flow.
pub struct Matrices<'m> {
    model: &'m Compiled,
    /// Each class's row, if it is infected.
    rows: Vec<Option<usize>>,
    /// Whether infected newborns and immigrants count as new infections.
    pub counts_arrivals: bool,
    pub f: DMatrix<f64>,
    pub v: DMatrix<f64>,
}

impl<'m> Matrices<'m> {
    pub fn new(model: &'m Compiled, infected: &[ClassId]) -> Self {
        let mut rows = vec![None; model.classes.len()];
        infected.iter().enumerate().for_each(|(row, &class)| rows[class] = Some(row));
        let zeros = DMatrix::zeros(infected.len(), infected.len());
        Self { model, rows, counts_arrivals: false, f: zeros.clone(), v: zeros }
    }

    /// Counts a flow that runs at `rate` for each member of the infected `class`.
    pub fn add(&mut self, flow: usize, class: ClassId, rate: f64) {
        let flow = &self.model.flows[flow];
        let is_new = flow.new_infection || (self.counts_arrivals && self.model.is_infected_arrival(flow));
        for (end, sign) in flow.ends() {
            match self.rows[end].zip(self.rows[class]) {
                Some(entry) if is_new && sign > 0.0 => self.f[entry] += rate,
                Some(entry) => self.v[entry] -= sign * rate,
                None => {}
            }
        }
    }

    /// Counts every flow, from the `rates` and the values of `by_infected` at `state`. Says why the result has no
    /// meaning, if a flow or a class is negative.
    pub fn gather(&mut self, state: &[f64], rates: &[f64], by_infected: &Machine) -> Result<Option<NoR0>, NoR0> {
        let model = self.model;
        let mut negative = negative_flow(model, state, rates);
        let partials = || model.disease_free.by_infected.iter().zip(by_infected.outputs());
        for (partial, value) in partials() {
            let flow = &model.flows[partial.flow];
            if !flow.ends().any(|(class, _)| model.classes[class].infected) {
                continue;
            }
            // An infected source is always empty here, and it is the limit beside that which counts.
            let from_uninfected = flow.from.is_some_and(|source| !model.classes[source].infected);
            let value = if from_uninfected { flow.or_zero_if_empty(value, state) } else { value };
            if !value.is_finite() {
                return Err(NoR0::NoSlope(model.ends_of(flow)));
            }
            let alike = || {
                partials().filter(|(other, _)| other.class == partial.class).map(|(other, value)| (other.flow, value))
            };
            if value < -1e-15 && !is_made_up(model, partial.flow, alike()) {
                negative.get_or_insert(partial.flow);
            }
            self.add(partial.flow, partial.class, value);
        }
        let negative = negative.map(|flow| NoR0::NegativeRate(model.ends_of(&model.flows[flow])));
        Ok(negative.or_else(|| negative_class(model, state)))
    }
}

/// A rate that is zero but for rounding is not negative.
pub fn negative_flow(model: &Compiled, state: &[f64], rates: &[f64]) -> Option<usize> {
    let rounding =
        1e-11 * (rates.iter().fold(0.0, |most, rate| rate.abs().max(most)) + 1e-3 * state.iter().sum::<f64>());
    let all_rates = || rates.iter().copied().enumerate();
    all_rates().position(|(flow, rate)| rate < -rounding && !is_made_up(model, flow, all_rates()))
}

pub fn negative_class(model: &Compiled, state: &[f64]) -> Option<NoR0> {
    state.iter().position(|&x| x < 0.0).map(|class| NoR0::NegativeClass(model.classes[class].name.clone()))
}

/// Whether the flows between the same classes make up for one that is negative. From equations, β·(1 + a·cos t)·S·I comes
/// as two flows, and one is negative for half of every cycle.
fn is_made_up(model: &Compiled, flow: usize, values: impl Iterator<Item = (usize, f64)>) -> bool {
    let route = |flow: usize| (model.flows[flow].from, model.flows[flow].to, model.flows[flow].new_infection);
    let beside = values.filter(|(other, _)| route(*other) == route(flow));
    model.is_periodic() && beside.map(|(_, value)| value + 1e-14 * value.abs()).sum::<f64>() >= 0.0
}

/// With nobody infected, every rate must be finite, and none may lead into or out of an infected class.
pub fn check_rates(model: &Compiled, rates: &[f64]) -> Result<(), NoR0> {
    if let Some(flow) = rates.iter().position(|rate| !rate.is_finite()) {
        return Err(NoR0::NoSlope(model.ends_of(&model.flows[flow])));
    }
    let touches_infected = |flow: usize| model.flows[flow].ends().any(|(class, _)| model.classes[class].infected);
    match (0..rates.len()).find(|&flow| rates[flow] != 0.0 && touches_infected(flow)) {
        Some(flow) => Err(NoR0::InfectedFlow(model.ends_of(&model.flows[flow]))),
        None => Ok(()),
    }
}

/// The rows of V that count. It leaves out the classes that infect nobody and that nobody leaves, except for another
/// such class.
pub fn without_dead_ends(model: &Compiled, infected: &[ClassId], v: &DMatrix<f64>) -> Vec<usize> {
    let harmless: Vec<usize> = (0..infected.len()).filter(|&row| !model.infectious.contains(&infected[row])).collect();
    if harmless.is_empty() {
        return (0..infected.len()).collect();
    }
    let among = v.select_rows(&harmless).select_columns(&harmless);
    let is_closed = |block: &Vec<usize>| {
        let leaving = |column: usize| block.iter().map(|&row| among[(row, column)]).sum::<f64>();
        block.iter().all(|&column| leaving(column).abs() <= 4.0 * f64::EPSILON * among[(column, column)].abs())
    };
    let dead_ends: Vec<usize> =
        blocks(&among).into_iter().filter(is_closed).flatten().map(|place| harmless[place]).collect();
    (0..infected.len()).filter(|row| !dead_ends.contains(row)).collect()
}

/// The least real part among the eigenvalues of `v`, with what is zero but for rounding made zero.
pub fn margin(v: &DMatrix<f64>) -> Option<f64> {
    let slowest = v.diagonal().iter().map(|rate| rate.abs()).filter(|rate| *rate > 0.0).fold(v.amax(), f64::min);
    Some(zero_if_rounding(-abscissa(&-v)?, slowest, v.amax()))
}

/// Slow classes set the margin, so a very fast one beside them adds little rounding.
pub fn zero_if_rounding(margin: f64, slowest: f64, fastest: f64) -> f64 {
    if margin.abs() <= 4.0 * f64::EPSILON * fastest.min(1e3 * slowest) { 0.0 } else { margin }
}

/// ρ(F·V⁻¹). Only the classes that infections enter have rows in F, and their block has the same radius.
pub fn next_generation_radius(f: &DMatrix<f64>, v: &DMatrix<f64>) -> Option<f64> {
    let entries: Vec<usize> = (0..f.nrows()).filter(|&row| f.row(row).iter().any(|&rate| rate != 0.0)).collect();
    if entries.is_empty() {
        return Some(0.0);
    }
    radius(&next_generation(f, v, &entries)?)
}

/// Some rows of F·V⁻¹, and the same columns.
pub fn next_generation(f: &DMatrix<f64>, v: &DMatrix<f64>, entries: &[usize]) -> Option<DMatrix<f64>> {
    // With no exchange of rows, an M-matrix gives no time that is negative by rounding.
    let (solver, size) = (Lu::shifted(0.0, &-v)?, v.nrows());
    let mut stays = DMatrix::from_fn(size, entries.len(), |row, column| f64::from(row == entries[column]));
    stays.as_mut_slice().chunks_mut(size.max(1)).for_each(|newcomer| solver.solve(newcomer));
    Some(f.select_rows(entries) * stays)
}
