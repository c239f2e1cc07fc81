//! F and V at the disease-free state, and from them R₀ and the growth rate.
//!
//! Source: van den Driessche and Watmough (2002), Math. Biosci. 180, 29–48.

use nalgebra::DMatrix;
use rnought_api::ClassId;
use rnought_api::error::NoR0;
use rnought_expr::{Evaluator, Machine};
use rnought_model::{Compiled, Setup};

use super::disease_free::{self, DiseaseFree};
use crate::linear::{Lu, abscissa, blocks, radius};

pub fn disease_free(setup: &Setup) -> Result<Vec<f64>, NoR0> {
    Linearizer::new(setup).disease_free(&setup.parameters)
}

pub fn r0(setup: &Setup) -> Result<f64, NoR0> {
    Linearizer::new(setup).at(&setup.parameters)?.r0()
}

pub fn growth_rate(setup: &Setup) -> Result<f64, NoR0> {
    Linearizer::new(setup).at(&setup.parameters)?.growth_rate()
}

/// Linearises a setup at one set of parameters after another, finding the disease-free state again
/// only when a parameter that moves it has changed.
pub struct Linearizer<'s, 'm> {
    setup: &'s Setup<'m>,
    machine: Machine<'m>,
    known: Option<(Vec<f64>, Result<DiseaseFree, NoR0>)>,
    counts_arrivals: bool,
}

impl<'s, 'm> Linearizer<'s, 'm> {
    pub fn new(setup: &'s Setup<'m>) -> Self {
        Self {
            setup,
            machine: setup.model.disease_free.by_infected_tape.machine(&setup.parameters),
            known: None,
            counts_arrivals: false,
        }
    }

    /// Counts infected newborns and immigrants as new infections, in F instead of V.
    pub fn counting_arrivals(self) -> Self {
        Self { counts_arrivals: true, ..self }
    }

    fn settled(&mut self, parameters: &[f64]) -> Result<DiseaseFree, NoR0> {
        let movers = self.setup.model.disease_free.moved_by.iter().map(|&parameter| parameters[parameter]);
        self.known.take_if(|(values, _)| !values.iter().copied().eq(movers.clone()));
        self.known.get_or_insert_with(|| (movers.collect(), disease_free::find(self.setup, parameters))).1.clone()
    }

    pub fn disease_free(&mut self, parameters: &[f64]) -> Result<Vec<f64>, NoR0> {
        Ok(self.settled(parameters)?.state)
    }

    pub fn at(&mut self, parameters: &[f64]) -> Result<Linearized<'m>, NoR0> {
        let model = self.setup.model;
        let infected = model.infected();
        if infected.is_empty() {
            return Err(NoR0::NoInfected);
        }
        let DiseaseFree { state, rates } = self.settled(parameters)?;
        if state.iter().all(|&x| x == 0.0) && model.has_susceptibles {
            return Err(NoR0::NobodyLeft);
        }
        self.machine.set_parameters(parameters);
        self.machine.run(self.setup.span.0, &state);

        let mut matrices = Matrices { counts_arrivals: self.counts_arrivals, ..Matrices::new(model, &infected) };
        // A rate that is zero but for rounding is not negative.
        let rounding =
            1e-11 * (rates.iter().fold(0.0, |most, rate| rate.abs().max(most)) + 1e-3 * state.iter().sum::<f64>());
        let mut negative = rates.iter().position(|&rate| rate < -rounding);
        for (partial, value) in model.disease_free.by_infected.iter().zip(self.machine.outputs()) {
            let flow = &model.flows[partial.flow];
            if !flow.ends().any(|(class, _)| model.classes[class].infected) {
                continue;
            }
            // An infected source is always empty here, and it is the limit beside that which counts.
            let from_uninfected = flow.from.is_some_and(|source| !model.classes[source].infected);
            let value = if from_uninfected { flow.or_zero_if_empty(value, &state) } else { value };
            if !value.is_finite() {
                return Err(NoR0::NoSlope(model.ends_of(&model.flows[partial.flow])));
            }
            if value < -1e-15 {
                negative.get_or_insert(partial.flow);
            }
            matrices.add(partial.flow, partial.class, value);
        }
        let below_zero = state.iter().position(|&x| x < 0.0).map(ClassId);
        let meaningless = negative
            .map(|flow| NoR0::NegativeRate(model.ends_of(&model.flows[flow])))
            .or(below_zero.map(|class| NoR0::NegativeClass(model.classes[class].name.clone())));
        let near = Linearized { model, f: matrices.f, v: matrices.v, infected, state, meaningless };
        Ok(near.without_dead_ends())
    }
}

/// F and V as they are gathered, flow by flow.
pub struct Matrices<'m> {
    model: &'m Compiled,
    /// Each class's row, if it is infected.
    rows: Vec<Option<usize>>,
    counts_arrivals: bool,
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
}

/// The infected classes near the disease-free state: x′ = (F − V)·x.
#[derive(Debug, Clone)]
pub struct Linearized<'m> {
    model: &'m Compiled,
    pub f: DMatrix<f64>,
    pub v: DMatrix<f64>,
    /// The class of each row.
    pub infected: Vec<ClassId>,
    pub state: Vec<f64>,
    /// Set where a flow or a class is negative, so that no verdict can be given.
    pub meaningless: Option<NoR0>,
}

impl Linearized<'_> {
    /// Leaves out the classes that infect nobody and that nobody leaves, except for another such class.
    fn without_dead_ends(self) -> Self {
        let is_harmless = |row: &usize| !self.model.infectious.contains(&self.infected[*row]);
        let harmless: Vec<usize> = (0..self.infected.len()).filter(is_harmless).collect();
        if harmless.is_empty() {
            return self;
        }
        let among = self.v.select_rows(&harmless).select_columns(&harmless);
        let is_closed = |block: &Vec<usize>| {
            let leaving = |column: usize| block.iter().map(|&row| among[(row, column)]).sum::<f64>();
            block.iter().all(|&column| leaving(column).abs() <= 4.0 * f64::EPSILON * among[(column, column)].abs())
        };
        let dead_ends: Vec<usize> =
            blocks(&among).into_iter().filter(is_closed).flatten().map(|place| harmless[place]).collect();
        let rows: Vec<usize> = (0..self.infected.len()).filter(|row| !dead_ends.contains(row)).collect();
        let kept = |matrix: &DMatrix<f64>| matrix.select_rows(&rows).select_columns(&rows);
        Self {
            f: kept(&self.f),
            v: kept(&self.v),
            infected: rows.iter().map(|&row| self.infected[row]).collect(),
            ..self
        }
    }

    pub fn growth_rate(&self) -> Result<f64, NoR0> {
        abscissa(&(&self.f - &self.v)).ok_or(NoR0::Overflow)
    }

    /// The least real part among V's eigenvalues. R₀ has a pole where it crosses zero.
    pub fn margin(&self) -> Result<f64, NoR0> {
        margin(&self.v).ok_or(NoR0::Overflow)
    }

    pub fn r0(&self) -> Result<f64, NoR0> {
        self.r0_given(self.margin()?)
    }

    pub fn r0_given(&self, margin: f64) -> Result<f64, NoR0> {
        if let Some(error) = &self.meaningless {
            return Err(error.clone());
        }
        let name = |row: usize| self.model.classes[self.infected[row]].name.clone();
        let rows = 0..self.infected.len();
        if let Some(row) = rows.clone().find(|&i| rows.clone().any(|j| i != j && self.v[(i, j)] > 1e-15)) {
            return Err(NoR0::CrossRemoval(name(row)));
        }
        match margin {
            ..0.0 => Err(NoR0::PastPole),
            0.0 => Err(NoR0::NoExit(name(self.v.diagonal().imin()))),
            _ => next_generation_radius(&self.f, &self.v).ok_or(NoR0::Overflow),
        }
    }
}

/// The least real part among the eigenvalues of `v`, with what is zero but for rounding made zero.
pub fn margin(v: &DMatrix<f64>) -> Option<f64> {
    let margin = -abscissa(&-v)?;
    // Slow classes set the margin, so a very fast one beside them adds little rounding.
    let slowest = v.diagonal().iter().map(|rate| rate.abs()).filter(|rate| *rate > 0.0).fold(v.amax(), f64::min);
    Some(if margin.abs() <= 4.0 * f64::EPSILON * v.amax().min(1e3 * slowest) { 0.0 } else { margin })
}

/// ρ(F·V⁻¹). Only the classes that infections enter have rows in F, and their block has the same radius.
pub fn next_generation_radius(f: &DMatrix<f64>, v: &DMatrix<f64>) -> Option<f64> {
    let entries: Vec<usize> = (0..f.nrows()).filter(|&row| f.row(row).iter().any(|&rate| rate != 0.0)).collect();
    if entries.is_empty() {
        return Some(0.0);
    }
    // With no exchange of rows, an M-matrix gives no time that is negative by rounding.
    let (solver, size) = (Lu::shifted(0.0, &-v)?, v.nrows());
    let mut stays = DMatrix::from_fn(size, entries.len(), |row, column| f64::from(row == entries[column]));
    stays.as_mut_slice().chunks_mut(size).for_each(|newcomer| solver.solve(newcomer));
    radius(&(f.select_rows(&entries) * stays))
}
