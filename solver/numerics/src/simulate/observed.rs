//! What is read off a run: the classes, the outputs and the totals.

use rnought_api::{ClassId, SeriesId};
use rnought_expr::Evaluator;
use rnought_model::{Accumulator, Compiled};

use super::Run;

/// The model's expressions at each time of a run.
pub struct Observed {
    /// The outputs, and then the totals.
    pub outputs: Vec<Vec<f64>>,
    pub population: Vec<f64>,
    pub prevalence: Vec<f64>,
    /// At that instant, per unit of time.
    pub new_infections: Vec<f64>,
}

impl Observed {
    pub fn new(model: &Compiled, run: &Run) -> Self {
        let mut outputs = vec![Vec::with_capacity(run.times.len()); model.reported().count() + 3];
        let mut machine = model.output_tape.machine(&run.stretches[0].parameters);
        for (row, &time) in run.times.iter().enumerate() {
            if let Some(parameters) = run.switch_at(row) {
                machine.set_parameters(&parameters);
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
    /// Each class, each output and then each total, with its name.
    pub fn columns(&self, model: &Compiled) -> Vec<(String, Vec<f64>)> {
        let classes = ClassId::enumerate(&model.classes).map(|(id, class)| (class.name.clone(), self.class(id)));
        let outputs = model.reported().map(|output| output.name.clone()).zip(Observed::new(model, self).outputs);
        classes.chain(outputs).collect()
    }

    /// New infections are those so far.
    pub fn series(&self, model: &Compiled, series: SeriesId) -> Vec<f64> {
        match series {
            SeriesId::Class(class) => self.class(class),
            SeriesId::Output(output) if let Some(total) = output.0.checked_sub(model.outputs().count()) => {
                self.accumulated(Accumulator::Total(total))
            }
            SeriesId::Output(output) => Observed::new(model, self).outputs.swap_remove(output.0),
            SeriesId::ShareInfected => Observed::new(model, self).prevalence,
            SeriesId::NewInfections => self.accumulated(Accumulator::NewInfections),
            SeriesId::AllInfected => {
                let infected = model.infected_people();
                (0..self.times.len()).map(|row| infected.iter().map(|&class| self.classes(row)[class]).sum()).collect()
            }
        }
    }
}
