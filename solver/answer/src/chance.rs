//! Random runs, and the exponent that says whether noise ends an epidemic.

use rnought_api::SeriesId;
use rnought_api::error::{Analysis, ChanceError};
use rnought_api::protocol::{Ensemble, Exponent, Lyapunov, Method, Response, Runs, Smooth, Tracked};
use rnought_numerics::analysis::{growth_rate, lyapunov_exponent};
use rnought_numerics::chance::{Individuals, Noise, Path, take_off_level};
use rnought_numerics::random::Random;
use rnought_numerics::simulate::{self, Run};

use crate::context::{Context, Solve};

/// Counts past this are no longer whole in an `f64`.
const MOST_PEOPLE: f64 = 1e15;

impl Solve for Ensemble {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        Analysis::Chance.check(setup.model.classes.len())?;
        let (model, times, start) = (setup.model, setup.times(self.points), setup.starts());
        let total: f64 = start.iter().sum();
        let scale = self.population.filter(|_| total > 0.0).map_or(1.0, |population| population / total);
        let mut rounded = Vec::new();
        let paths: Vec<Path> = match self.method {
            Method::Noise(_) if model.noises.is_empty() => {
                return Err(ChanceError::NoNoise.into());
            }
            Method::Noise(_) if self.series.contains(&Tracked::Series(SeriesId::NewInfections)) => {
                return Err(ChanceError::NoiseCountsNoInfections.into());
            }
            Method::Noise(steps) => Noise::new(setup, &times, steps)?.paths(self.seed, self.runs).collect(),
            Method::Individuals { .. } if scale * total > MOST_PEOPLE => {
                return Err(ChanceError::TooManyIndividuals.into());
            }
            Method::Individuals { leaps } => {
                let mut individuals = Individuals::new(setup, &times, scale, leaps)?;
                let changed =
                    model.class_ids().filter(|&class| (individuals.start[class] - scale * start[class]).abs() > 1e-6);
                rounded
                    .extend(changed.take(6).map(|class| (model.classes[class].name.clone(), individuals.start[class])));
                self.runs.map(|run| individuals.path(Random::new(self.seed, run as u64))).collect()
            }
        };
        let infectious = &model.infectious;
        let (stopped, take_off) = (paths.iter().find_map(|path| path.stopped.clone()), take_off_level(setup, scale)?);
        let observe = |Path { rows, most_infectious, history, .. }: Path| {
            let run = Run::new(&times, rows, model.layout(), history);
            let died_out =
                |row: usize| scale * infectious.iter().map(|&class| run.classes(row)[class]).sum::<f64>() < 1.0 - 1e-9;
            let took_off = |row: usize| scale * most_infectious[row] > take_off - 1e-6;
            let whether =
                |holds: &dyn Fn(usize) -> bool| (0..run.times.len()).map(|row| f64::from(holds(row))).collect();
            let column = |tracked: &Tracked| {
                let mut values = match *tracked {
                    Tracked::DiedOut => whether(&died_out),
                    Tracked::NeverTookOff => whether(&|row| died_out(row) && !took_off(row)),
                    Tracked::RanItsCourse => whether(&|row| died_out(row) && took_off(row)),
                    Tracked::Series(series) => run.series(model, series),
                };
                values.resize(times.len(), f64::NAN);
                values
            };
            self.series.iter().flat_map(column).collect()
        };
        Ok(Runs { runs: paths.into_iter().map(observe).collect(), times, stopped, take_off, rounded })
    }
}

impl Solve for Smooth {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let run = simulate::run_evenly(setup, self.points)?;
        Ok(run.times.iter().copied().zip(run.series(setup.model, self.series)).collect())
    }
}

impl Solve for Lyapunov {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let (value, error) = lyapunov_exponent(setup, self.seed, self.steps)?;
        Ok(Exponent { value, error, growth: growth_rate(setup)? })
    }
}
