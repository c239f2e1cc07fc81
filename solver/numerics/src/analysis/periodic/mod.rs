//! A few cases among seasons and campaigns. `docs/seasons.md` has the method.
//!
//! The disease-free state is the cycle that the uninfected settle on. The growth rate is ln ρ(monodromy)/period, and R₀ is
//! the divisor of F that makes that zero (Bacaër and Guernaoui, 2006; Wang and Zhao, 2008).

mod calendar;
mod events;
mod floquet;
mod healthy;
mod mesh;
mod monodromy;
mod orbit;
mod repeat;

use std::cell::Cell;
use std::rc::Rc;

use rnought_api::ClassId;
use rnought_api::error::{NoCycle, NoR0};
use rnought_model::Setup;

pub use calendar::{Calendar, missing_period};
use events::Events;
use floquet::Floquet;
use healthy::Healthy;
use mesh::{Mesh, Probe};
use orbit::{Runner, Start};

use super::linearized::{Cycle, Linearized, Linearizing};

/// Follows a setup through its cycle at one set of parameters after another.
pub struct Periodic<'s, 'm> {
    setup: &'s Setup<'m>,
    /// All that the last orbit depended on, and what came of it.
    known: Option<(Vec<f64>, Result<Start, NoR0>)>,
}

impl<'s, 'm> Periodic<'s, 'm> {
    pub fn new(setup: &'s Setup<'m>) -> Self {
        Self { setup, known: None }
    }

    /// The start of the orbit, in the classes on which something depends.
    fn orbit(&mut self, parameters: &[f64]) -> Result<(Runner<'m>, Start), NoR0> {
        let (model, time) = (self.setup.model, self.setup.span.0);
        let calendar = Calendar::new(&Setup { parameters: parameters.to_vec(), ..self.setup.clone() })?;
        if model.is_large {
            return Err(NoCycle::TooMuchWork.into());
        }
        let healthy = model.disease_free.derived(|| Healthy::new(model)).and_then(Option::as_ref);
        let healthy = healthy.ok_or(NoCycle::TooMuchWork)?;
        let runner = Runner { healthy, span: (time, time + calendar.length), work: Cell::new(0) };
        let mut first = Start {
            classes: super::disease_free::first_state(self.setup, parameters)?,
            parameters: [parameters, &[0.0], calendar.events.as_flattened()].concat(),
        };
        let movers = healthy.moved_by.iter().chain(&healthy.stored).map(|&parameter| first.parameters[parameter]);
        let key: Vec<f64> = movers.chain(first.classes.iter().copied()).chain([calendar.length]).collect();
        self.known.take_if(|(known, _)| *known != key);
        let found = self.known.get_or_insert_with(|| (key, runner.orbit(&first, &healthy.acting))).1.clone()?;
        healthy.stored.iter().for_each(|&parameter| first.parameters[parameter] = found.parameters[parameter]);
        Ok((runner, Start { classes: found.classes, ..first }))
    }
}

impl<'m> Linearizing<'m> for Periodic<'_, 'm> {
    fn disease_free(&mut self, parameters: &[f64]) -> Result<Vec<f64>, NoR0> {
        let (runner, start) = self.orbit(parameters)?;
        let (model, healthy, later) = (self.setup.model, runner.healthy, runner.after(&start)?);
        Probe::new(model, &model.infected(), &start.parameters, false).check_rates(runner.span.0, &start.classes)?;
        let everyone: f64 = start.classes.iter().sum();
        let rests = |class: &ClassId| (later.classes[*class] - start.classes[*class]).abs() <= 1e-11 * everyone;
        let (resting, counting): (Vec<ClassId>, Vec<ClassId>) = healthy.idle.iter().copied().partition(rests);
        let mut state = start.classes;
        if !resting.is_empty() {
            // Those who have come to rest there arrived on the way, so the way is gone over again.
            let classes = super::disease_free::first_state(self.setup, parameters)?;
            let whole = runner.orbit(&Start { classes, ..start }, &[&healthy.acting[..], &resting].concat())?;
            resting.into_iter().for_each(|class| state[class] = whole.classes[class]);
        }
        counting.into_iter().for_each(|class| state[class] = f64::NAN);
        Ok(state)
    }

    fn at(&mut self, parameters: &[f64], counts_arrivals: bool) -> Result<Linearized<'m>, NoR0> {
        let (model, infected) = (self.setup.model, self.setup.model.infected());
        let (runner, start) = self.orbit(parameters)?;
        let is_empty = |state: &[f64]| state.iter().all(|&x| x == 0.0);
        let is_anyone_acting = runner.healthy.acting.iter().any(|&class| start.classes[class] != 0.0);
        if model.has_susceptibles && !is_anyone_acting && is_empty(&self.disease_free(parameters)?) {
            return Err(NoR0::NobodyLeft);
        }
        let mut probe = Probe::new(model, &infected, &start.parameters, counts_arrivals);
        // A slope that is not finite is named here, before it stops a run.
        probe.look(runner.span.0, &start.classes)?;
        let mesh = Mesh::new(&runner, &start, &Events { model, infected: &infected, counts_arrivals })?;
        let mut floquet = Floquet::new(model, &infected, &mesh, &mut probe, runner.span.1 - runner.span.0)?;
        floquet.work += runner.work.get();
        let ((f, v), infected) = (floquet.mean.clone(), floquet.rows.iter().map(|&row| infected[row]).collect());
        let (state, meaningless) = (start.classes.clone(), probe.meaningless);
        Ok(Linearized { model, f, v, infected, state, meaningless, cycle: Some(Rc::new(floquet)), sparse: None })
    }
}

impl Cycle for Floquet {
    fn growth_rate(&self) -> f64 {
        self.growth
    }

    fn margin(&self) -> Option<f64> {
        self.growth_with(0.0).map(|growth| -growth)
    }

    fn r0(&self, margin: f64) -> Option<f64> {
        Floquet::r0(self, margin)
    }

    fn work(&self) -> usize {
        self.work
    }
}
