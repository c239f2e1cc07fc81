//! The kernels as the benchmark calls them.

use crate::Model;
use crate::chance::Noise;
use crate::simulate::{Options, Run, run, run_many};
use crate::text::words;

pub struct Bench(Model);

impl Bench {
    pub fn new(text: &str) -> Result<Self, String> {
        Model::parse(text).map(Self).map_err(words)
    }

    /// Solves for each set of parameters, by the lane kernel or by diffsol. Gives each run's middle row.
    pub fn solve(&self, sets: &[f64], points: usize, tolerance: f64, lanes: bool) -> Vec<f64> {
        let setup = self.0.setup();
        let (times, sets) =
            (setup.times(points), sets.chunks(setup.parameters.len()).map(Vec::from).collect::<Vec<_>>());
        let middle = |run: Run| run.state(points / 2)[..setup.model.classes.len()].to_vec();
        if lanes {
            return run_many(&setup, &sets, &times, tolerance).flatten().flat_map(middle).collect();
        }
        let alone = |parameters| {
            run(&crate::Setup { parameters, ..setup.clone() }, &times, Options { tolerance, ..Options::default() })
        };
        sets.into_iter().flat_map(alone).flat_map(middle).collect()
    }

    /// The classes at the end of each noisy path.
    pub fn noisy(&self, runs: usize, steps: usize) -> Result<Vec<f64>, String> {
        let (setup, classes) = (self.0.setup(), self.0.compiled.classes.len());
        let noise = Noise::new(&setup, &setup.times(2), Some(steps))?;
        Ok(noise.paths(1, 0..runs).flat_map(|path| path.rows.into_iter().skip(classes + 1).take(classes)).collect())
    }
}
