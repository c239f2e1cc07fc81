//! Random runs, and the exponent that says whether noise ends an epidemic.

use super::{Context, Solve};
use crate::analysis::lyapunov_exponent;
use crate::chance::{Individuals, Noise, Path, take_off_level};
use crate::protocol::{
    DIED_OUT, Ensemble, Exponent, Lyapunov, Method, NEVER_TOOK_OFF, RAN_ITS_COURSE, Response, Runs, Smooth,
};
use crate::random::Random;
use crate::simulate::{self, Options, Run, stretches};
use crate::text::words;
use crate::text::{name::shown, number::significant};

/// Counts past this are no longer whole in an `f64`.
const MOST_PEOPLE: f64 = 1e15;

impl Solve for Ensemble {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let (model, times, start) = (setup.model, setup.times(self.points), setup.starts());
        let total: f64 = start.iter().sum();
        let scale = self.population.filter(|_| total > 0.0).map_or(1.0, |population| population / total);
        let mut note = None;
        let paths: Vec<Path> = match self.method {
            Method::Noise(_) if model.noises.is_empty() => {
                return Err("The model has no `noise` line. It can be run as individuals.".into());
            }
            Method::Noise(steps) => Noise::new(setup, &times, steps)?.paths(self.seed, self.runs).collect(),
            Method::Individuals { .. } if scale * total > MOST_PEOPLE => {
                return Err("There are too many individuals to count: the limit is 10¹⁵.".into());
            }
            Method::Individuals { leaps } => {
                let mut individuals = Individuals::new(setup, &times, scale, leaps).map_err(words)?;
                let changed =
                    (0..start.len()).filter(|&class| (individuals.start[class] - scale * start[class]).abs() > 1e-6);
                let counts: Vec<String> = changed
                    .take(6)
                    .map(|class| {
                        format!("{} = {}", shown(&model.classes[class].name), significant(individuals.start[class], 15))
                    })
                    .collect();
                note = (!counts.is_empty())
                    .then(|| format!("The start was rounded to whole individuals: {}.", counts.join(", ")));
                self.runs.map(|run| individuals.path(Random::new(self.seed, run as u64))).collect()
            }
        };
        let (stretches, infectious) = (stretches(setup).map_err(words)?, &model.infectious);
        let (stopped, take_off) =
            (paths.iter().find_map(|path| path.stopped.clone()), take_off_level(setup, scale).map_err(words)?);
        let observe = |Path { rows, most_infectious, .. }: Path| {
            let run = Run::new(&times, rows, start.len() + 1, stretches.clone());
            let died_out =
                |row: usize| scale * infectious.iter().map(|&class| run.state(row)[class]).sum::<f64>() < 1.0 - 1e-9;
            let took_off = |row: usize| scale * most_infectious[row] > take_off - 1e-6;
            let whether =
                |holds: &dyn Fn(usize) -> bool| (0..run.times.len()).map(|row| f64::from(holds(row))).collect();
            let column = |name: &String| {
                let mut values = match name.as_str() {
                    DIED_OUT => whether(&died_out),
                    NEVER_TOOK_OFF => whether(&|row| died_out(row) && !took_off(row)),
                    RAN_ITS_COURSE => whether(&|row| died_out(row) && took_off(row)),
                    _ => run.series(model, name),
                };
                values.resize(times.len(), f64::NAN);
                values
            };
            self.series.iter().flat_map(column).collect()
        };
        Ok(Runs { runs: paths.into_iter().map(observe).collect(), times, stopped, take_off, note })
    }
}

impl Solve for Smooth {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let run = simulate::run(setup, &setup.times(self.points), Options::default()).map_err(words)?;
        Ok(run.times.iter().copied().zip(run.series(setup.model, &self.series)).collect())
    }
}

impl Solve for Lyapunov {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let (value, error) = lyapunov_exponent(setup, self.seed, self.steps)?;
        Ok(Exponent { value, error, growth: setup.growth_rate().map_err(words)? })
    }
}
