//! F and V at the disease-free state, and from them R₀ and the growth rate.
//!
//! Source: van den Driessche and Watmough (2002), Math. Biosci. 180, 29–48.

use rnought_api::error::NoR0;
use rnought_expr::{Evaluator, Machine};
use rnought_model::Setup;

use super::carrier::unmarked_carrier;
use super::disease_free::{self, DiseaseFree, Remembered};
use super::large::Large;
use super::linearized::{Linearized, Linearizing, check_steady};
use super::matrices::{Matrices, without_dead_ends};
use super::periodic::Periodic;

pub fn disease_free(setup: &Setup) -> Result<Vec<f64>, NoR0> {
    Linearizer::new(setup).disease_free(&setup.parameters)
}

pub fn r0(setup: &Setup) -> Result<f64, NoR0> {
    Linearizer::new(setup).at(&setup.parameters)?.r0()
}

pub fn growth_rate(setup: &Setup) -> Result<f64, NoR0> {
    Linearizer::new(setup).at(&setup.parameters)?.growth_rate()
}

/// [`Linearizer::new`] or [`Linearizer::without_cycles`].
pub type Linearize = for<'s, 'm> fn(&'s Setup<'m>) -> Linearizer<'s, 'm>;

/// Linearises a setup at one set of parameters after another, finding the disease-free state again
/// only when a parameter that moves it has changed.
pub struct Linearizer<'s, 'm> {
    pub setup: &'s Setup<'m>,
    machine: Machine<'m>,
    known: Remembered,
    counts_arrivals: bool,
    /// For a periodic model or a large one.
    special: Option<Box<dyn Linearizing<'m> + 's>>,
}

impl<'s, 'm> Linearizer<'s, 'm> {
    pub fn new(setup: &'s Setup<'m>) -> Self {
        let special: Option<Box<dyn Linearizing>> = match setup.model {
            model if model.is_periodic() => Some(Box::new(Periodic::new(setup))),
            model if model.is_large => Some(Box::new(Large::new(setup))),
            _ => None,
        };
        Self { special, ..Self::without_cycles(setup) }
    }

    /// It refuses a periodic model, and must not be given a large one. A program that uses only this does not carry the
    /// code for either.
    pub fn without_cycles(setup: &'s Setup<'m>) -> Self {
        Self {
            setup,
            machine: setup.model.disease_free.by_infected_tape.machine(&setup.parameters),
            known: Remembered::default(),
            counts_arrivals: false,
            special: None,
        }
    }

    /// Counts infected newborns and immigrants as new infections, in F instead of V.
    pub fn counting_arrivals(self) -> Self {
        Self { counts_arrivals: true, ..self }
    }

    fn settled(&mut self, parameters: &[f64]) -> Result<DiseaseFree, NoR0> {
        check_steady(self.setup.model)?;
        assert!(!self.setup.model.is_large, "dense matrices would leave out the sums");
        self.known.get(self.setup, parameters, disease_free::find)
    }

    /// For a periodic model it is the state at the start of a cycle, and a class that keeps counting is NaN.
    pub fn disease_free(&mut self, parameters: &[f64]) -> Result<Vec<f64>, NoR0> {
        match &mut self.special {
            Some(special) => special.disease_free(parameters),
            None => Ok(self.settled(parameters)?.state),
        }
    }

    pub fn at(&mut self, parameters: &[f64]) -> Result<Linearized<'m>, NoR0> {
        let near = self.as_marked(parameters)?;
        match unmarked_carrier(self.setup, parameters, &near.state) {
            Some(class) => Err(NoR0::Carrier(self.setup.model.classes[class].name.clone())),
            None => Ok(near),
        }
    }

    fn as_marked(&mut self, parameters: &[f64]) -> Result<Linearized<'m>, NoR0> {
        let model = self.setup.model;
        let infected = model.infected();
        if infected.is_empty() {
            return Err(NoR0::NoInfected);
        }
        if let Some(special) = &mut self.special {
            return special.at(parameters, self.counts_arrivals);
        }
        let DiseaseFree { state, rates } = self.settled(parameters)?;
        if state.iter().all(|&x| x == 0.0) && model.has_susceptibles {
            return Err(NoR0::NobodyLeft);
        }
        self.machine.set_parameters(parameters);
        self.machine.run(self.setup.span.0, &state);

        let mut matrices = Matrices::new(model, &infected);
        matrices.counts_arrivals = self.counts_arrivals;
        let meaningless = matrices.gather(&state, &rates, &self.machine)?;
        let rows = without_dead_ends(model, &infected, &matrices.v);
        let [f, v] = [matrices.f, matrices.v]
            .map(|all| if rows.len() < infected.len() { all.select_rows(&rows).select_columns(&rows) } else { all });
        let infected = rows.iter().map(|&row| infected[row]).collect();
        Ok(Linearized { model, f, v, infected, state, meaningless, cycle: None, sparse: None })
    }
}
