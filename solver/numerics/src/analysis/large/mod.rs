//! The analysis of a model that keeps its [`Sums`](rnought_model::Sums), in time that is in line with its flows.
//!
//! The definitions are those of the modules beside this one. Every matrix is [`Linked`](crate::linear::Linked).

mod generations;
mod indices;
mod rest;

use std::rc::Rc;

use nalgebra::DMatrix;
use rnought_api::ClassId;
use rnought_api::error::{Analysis, NoR0};
use rnought_expr::{Evaluator, Machine};
use rnought_model::Setup;

use generations::Generations;
pub use indices::{prevalence_indices, r0_indices};
pub use rest::{add_rounding, moving, rest_after};

use super::disease_free::{DiseaseFree, Remembered};
use super::linearized::{Linearized, Linearizing};
use super::matrices::{negative_class, negative_flow};
use crate::simulate::FlowSlopes;

/// Linearises a large model at one set of parameters after another.
pub struct Large<'s, 'm> {
    setup: &'s Setup<'m>,
    machine: Machine<'m>,
    known: Remembered,
}

impl<'s, 'm> Large<'s, 'm> {
    pub fn new(setup: &'s Setup<'m>) -> Self {
        let machine = setup.model.disease_free.by_infected_tape.machine(&setup.parameters);
        Self { setup, machine, known: Remembered::default() }
    }

    /// The slopes of the flows into and out of the infected classes. Those that pass through a sum are all positive, and
    /// lead to no flow out of an infected class, so the sign of each entry of F and V can be read off.
    fn slopes(&self, state: &[f64]) -> Result<FlowSlopes<'m>, NoR0> {
        let (model, tapes) = (self.setup.model, &self.setup.model.disease_free);
        let is_infected = |class: ClassId| model.classes[class].infected;
        let mut slopes = FlowSlopes::new(model, &tapes.by_infected, &tapes.infected_sums, self.machine.outputs());
        let from_infected = |flow: usize| model.flows[flow].from.is_some_and(is_infected);
        // An infected source is always empty here, and it is the limit beside that which counts.
        let counts = |&(flow, _, slope): &(usize, usize, f64)| {
            let own = &model.flows[flow];
            from_infected(flow) || (own.to.is_some_and(is_infected) && own.or_zero_if_empty(slope, state) != 0.0)
        };
        slopes.of_flows.retain(counts);
        slopes.drop_unread_sums();

        let is_plain = |slope: f64| (0.0..f64::INFINITY).contains(&slope);
        let mut needs_whole = vec![!slopes.of_sums.iter().all(|entry| is_plain(entry.2)); model.flows.len()];
        for &(flow, by, slope) in &slopes.of_flows {
            needs_whole[flow] |= !is_plain(slope) || (from_infected(flow) && by >= model.classes.len());
        }
        if needs_whole.contains(&true) {
            let mut entries: Vec<_> = slopes.of_flows.iter().copied().filter(|entry| !needs_whole[entry.0]).collect();
            slopes.each_whole(&|flow| needs_whole[flow], &mut |entry| entries.extend(Some(entry).filter(counts)));
            slopes.of_flows = entries;
            slopes.drop_unread_sums();
        }
        match slopes.of_flows.iter().find(|entry| !entry.2.is_finite()) {
            Some(entry) => Err(NoR0::NoSlope(model.ends_of(&model.flows[entry.0]))),
            None => Ok(slopes),
        }
    }
}

impl<'m> Linearizing<'m> for Large<'_, 'm> {
    fn disease_free(&mut self, parameters: &[f64]) -> Result<Vec<f64>, NoR0> {
        Ok(self.known.get(self.setup, parameters, rest::disease_free)?.state)
    }

    fn at(&mut self, parameters: &[f64], counts_arrivals: bool) -> Result<Linearized<'m>, NoR0> {
        let model = self.setup.model;
        let DiseaseFree { state, rates } = self.known.get(self.setup, parameters, rest::disease_free)?;
        if state.iter().all(|&x| x == 0.0) && model.has_susceptibles {
            return Err(NoR0::NobodyLeft);
        }
        self.machine.set_parameters(parameters);
        self.machine.run(self.setup.span.0, &state);
        let slopes = self.slopes(&state)?;
        let falling = slopes.of_flows.iter().find(|entry| entry.2 < -1e-15).map(|entry| entry.0);
        let negative = negative_flow(model, &state, &rates).or(falling);
        let meaningless = negative.map(|flow| NoR0::NegativeRate(model.ends_of(&model.flows[flow])));

        let mut generations = Generations::new(model, model.infected(), &slopes, counts_arrivals);
        if let Some(infected) = generations.without_dead_ends() {
            generations = Generations::new(model, infected, &slopes, counts_arrivals);
        }
        let infected = generations.infected.clone();
        let is_few = infected.len() <= Analysis::Matrices.most_classes();
        let (f, v) = if is_few { generations.dense() } else { (DMatrix::zeros(0, 0), DMatrix::zeros(0, 0)) };
        let meaningless = meaningless.or_else(|| negative_class(model, &state));
        Ok(Linearized { model, f, v, infected, state, meaningless, cycle: None, sparse: Some(Rc::new(generations)) })
    }
}
