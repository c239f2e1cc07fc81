//! The kernels as the benchmark calls them.

use rnought_api::Error;
use rnought_model::{Accumulator, Model, Setup};
use rnought_numerics::analysis::r0;
use rnought_numerics::chance::Noise;
use rnought_numerics::simulate::{Options, Run, run, run_evenly, run_many};

pub struct Bench(Model);

impl Bench {
    pub fn new(text: &str) -> Result<Self, Error> {
        Ok(Self(Model::parse(text)?))
    }

    /// All that a new text costs before its run and R₀ can be shown. Gives R₀, and then the new infections.
    pub fn from_text(text: &str) -> Result<Vec<f64>, Error> {
        let model = Model::parse(text)?;
        let setup = model.setup();
        Ok(vec![r0(&setup)?, run_evenly(&setup, 201)?.total(Accumulator::NewInfections)])
    }

    /// Solves for each set of parameters, many at once or one at a time. Gives each run's middle row.
    pub fn solve(&self, sets: &[f64], points: usize, tolerance: f64, lanes: bool) -> Vec<f64> {
        let setup = self.0.setup();
        let (times, sets) =
            (setup.times(points), sets.chunks(setup.parameters.len()).map(Vec::from).collect::<Vec<_>>());
        let middle = |run: Run| run.classes(points / 2).to_vec();
        if lanes {
            return run_many(&setup, &sets, &times, tolerance).flatten().flat_map(middle).collect();
        }
        let alone = |parameters| {
            run(&Setup { parameters, ..setup.clone() }, &times, Options { tolerance, ..Options::default() })
        };
        sets.into_iter().flat_map(alone).flat_map(middle).collect()
    }

    /// The classes at the end of each noisy path.
    pub fn noisy(&self, runs: usize, steps: usize) -> Result<Vec<f64>, Error> {
        let (setup, layout) = (self.0.setup(), self.0.compiled.layout());
        let noise = Noise::new(&setup, &setup.times(2), Some(steps))?;
        Ok(noise
            .paths(1, 0..runs)
            .filter(|path| path.stopped.is_none())
            .flat_map(|path| layout.classes(&path.rows[layout.width()..]).to_vec())
            .collect())
    }
}
