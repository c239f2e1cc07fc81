//! Sixteen noisy paths as they grow: the driver and the rows of each.

use rnought_api::error::{Stop, StopCause};
use rnought_expr::{Evaluator, LANES, Lanes, Machine, Value};
use rnought_model::{Accumulator, Compiled, Rule};

use super::Path;
use crate::simulate::{Driver, Dynamics};

pub struct Paths<'m> {
    model: &'m Compiled,
    lanes: Vec<(Driver<'m>, Path)>,
    /// The most so far in the classes that can lead to a new infection.
    most: Lanes,
    /// One lane's.
    state: Vec<f64>,
    /// Whether a rule has a condition, which each step may then meet.
    pub has_conditions: bool,
}

impl<'m> Paths<'m> {
    pub fn new(model: &'m Compiled, driver: &Driver<'m>) -> Self {
        Self {
            model,
            lanes: vec![(driver.clone(), Path::default()); LANES],
            most: Lanes::ZERO,
            state: vec![0.0; model.layout().width()],
            has_conditions: model.rules.iter().any(Rule::has_conditions),
        }
    }

    pub fn is_due(&self, time: f64) -> bool {
        self.lanes.iter().any(|(driver, path)| path.stopped.is_none() && driver.is_due(time))
    }

    /// Gives the lanes that acted.
    pub fn act_where_triggered(&mut self, time: f64, machine: &mut Machine<Lanes>) -> Vec<usize> {
        self.act(time, machine, |driver, state| driver.is_triggered(time, state))
    }

    /// In the lanes that are `chosen`, which it gives.
    pub fn act(
        &mut self,
        time: f64,
        machine: &mut Machine<Lanes>,
        chosen: impl Fn(&mut Driver, &[f64]) -> bool,
    ) -> Vec<usize> {
        let mut acted = Vec::new();
        for (lane, (driver, path)) in self.lanes.iter_mut().enumerate().filter(|(_, (_, path))| path.stopped.is_none())
        {
            self.state.iter_mut().zip(machine.state()).for_each(|(own, x)| *own = x.0[lane]);
            if chosen(driver, &self.state) {
                path.stopped = driver.act(time, &mut self.state).err().map(|cause| Stop { time, cause });
                machine.state_mut().iter_mut().zip(&self.state).for_each(|(x, own)| x.0[lane] = *own);
                acted.push(lane);
            }
        }
        if !acted.is_empty() {
            let inputs: Vec<_> =
                self.lanes.iter().map(|(driver, _)| self.model.drive.inputs(driver.stretch())).collect();
            machine.set_parameters(&Lanes::gather(&inputs.iter().map(|inputs| &inputs[..]).collect::<Vec<_>>()));
        }
        acted
    }

    #[inline]
    pub fn look(&mut self, state: &[Lanes]) {
        let now =
            self.model.infectious.iter().fold(Lanes::ZERO, |sum, &class| sum.zip(&state[class], |sum, x| sum + x));
        self.most = self.most.zip(&now, |most, now| if now > most { now } else { most });
    }

    /// A path that is no longer finite stopped after `since`.
    pub fn record(&mut self, state: &[Lanes], since: f64) {
        self.look(state);
        let layout = self.model.layout();
        for (lane, (_, path)) in self.lanes.iter_mut().enumerate() {
            if path.stopped.is_some() && !path.rows.is_empty() {
                continue;
            } else if !layout.classes(state).iter().all(|x| x.0[lane] < 1e150) {
                path.stopped = Some(Stop { time: since, cause: StopCause::NoiseNotFinite });
                continue;
            }
            let first = path.rows.len();
            path.rows.extend(state.iter().map(|x| x.0[lane]));
            path.rows.resize(first + layout.width(), 0.0);
            // Noise moves people both ways, so no count of new infections follows from it.
            path.rows[first + layout.place(Accumulator::NewInfections)] = f64::NAN;
            path.most_infectious.push(self.most.0[lane]);
        }
    }

    /// For where the tape gives NaN.
    #[cold]
    pub fn slopes_flow_by_flow(&self, time: f64, classes: &[Lanes], slopes: &mut [Lanes]) {
        let (mut dynamics, mut own) =
            (Dynamics::new(self.model, &self.lanes[0].0.stretch().parameters), vec![0.0; classes.len()]);
        for (lane, (driver, _)) in self.lanes.iter().enumerate() {
            dynamics.set_parameters(&driver.stretch().parameters_at(time));
            dynamics.slopes(time, &classes.iter().map(|x| x.0[lane]).collect::<Vec<_>>(), &mut own);
            slopes.iter_mut().zip(&own).for_each(|(slope, own)| slope.0[lane] = *own);
        }
    }

    pub fn finish(self) -> Vec<Path> {
        self.lanes.into_iter().map(|(driver, path)| Path { history: driver.history, ..path }).collect()
    }
}
