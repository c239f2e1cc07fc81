//! What is read off a run: the classes, the outputs and the totals.

use super::Run;
use crate::model::Compiled;
use crate::text::name::same;

/// The model's expressions at each time of a run.
pub struct Observed {
    pub outputs: Vec<Vec<f64>>,
    pub population: Vec<f64>,
    pub prevalence: Vec<f64>,
    /// At that instant, per unit of time.
    pub new_infections: Vec<f64>,
}

impl Observed {
    pub fn new(model: &Compiled, run: &Run) -> Self {
        let mut outputs = vec![Vec::with_capacity(run.times.len()); model.outputs().count() + 3];
        let mut machine = model.output_tape.machine(&run.stretches[0].parameters);
        for (row, &time) in run.times.iter().enumerate() {
            if let Some(parameters) = run.switch_at(row) {
                machine.set_parameters(parameters);
            }
            machine.run(time, run.state(row));
            outputs.iter_mut().zip(machine.outputs()).for_each(|(column, value)| column.push(value));
        }
        let mut last = || outputs.pop().unwrap_or_default();
        let (new_infections, prevalence, population) = (last(), last(), last());
        Self { outputs, population, prevalence, new_infections }
    }
}

impl Run {
    /// A class, an output or the share infected by its name, and otherwise all the infected together.
    pub fn series(&self, model: &Compiled, name: &str) -> Vec<f64> {
        if let Some(class) = model.classes.iter().position(|class| class.name == name) {
            return self.column(class);
        }
        if let Some(output) = model.outputs().position(|output| output.name == name) {
            return Observed::new(model, self).outputs.swap_remove(output);
        }
        if name == crate::protocol::SHARE_INFECTED {
            return Observed::new(model, self).prevalence;
        }
        let infected = model.infected_people();
        (0..self.times.len()).map(|row| infected.iter().map(|&class| self.state(row)[class]).sum()).collect()
    }

    /// The parameters at a row, if they differ from those of the row before.
    pub fn switch_at(&self, row: usize) -> Option<&[f64]> {
        let stretch = self.stretch_of[row];
        (row == 0 || stretch != self.stretch_of[row - 1]).then(|| self.stretches[stretch].parameters.as_slice())
    }
}

/// The classes and outputs of a model over time.
#[derive(Debug, Clone, PartialEq)]
pub struct Trajectory {
    times: Vec<f64>,
    columns: Vec<(String, Vec<f64>)>,
    stopped: Option<String>,
}

impl Trajectory {
    pub(crate) fn new(model: &Compiled, run: &Run) -> Self {
        let classes = model.classes.iter().enumerate().map(|(index, class)| (class.name.clone(), run.column(index)));
        let outputs = model.outputs().map(|output| output.name.clone()).zip(Observed::new(model, run).outputs);
        Self { times: run.times.clone(), columns: classes.chain(outputs).collect(), stopped: run.stopped.clone() }
    }

    /// The times that were reached.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// Each class and then each output, with its name and its value at every time.
    pub fn columns(&self) -> impl Iterator<Item = (&str, &[f64])> {
        self.columns.iter().map(|(name, values)| (name.as_str(), values.as_slice()))
    }

    /// One class or output at every time.
    pub fn column(&self, name: &str) -> Option<&[f64]> {
        self.columns().find(|(known, _)| same(known, name)).map(|(_, values)| values)
    }

    /// Where and why the run stopped, if it did not reach the end of the span.
    pub fn stopped(&self) -> Option<&str> {
        self.stopped.as_deref()
    }
}
