//! Many runs at once: Dormand and Prince's 5(4) pair over lanes, each with a step of its own.
//!
//! A lane that turns stiff or non-finite goes to diffsol, and so does a model with interventions.
//! Source of the coefficients: Hairer, Nørsett and Wanner (1993), Solving ODEs I, sections II.5 and II.6.

use super::lanes::{LANES, Lanes};
use super::{Options, Run, Stretch, run};
use crate::expr::{Machine, Value};
use crate::{Setup, ValueError};

const NODES: [f64; 6] = [0.2, 0.3, 0.8, 8.0 / 9.0, 1.0, 1.0];
#[rustfmt::skip]
const STAGES: [[f64; 6]; 6] = [
    [0.2, 0.0, 0.0, 0.0, 0.0, 0.0],
    [3.0 / 40.0, 9.0 / 40.0, 0.0, 0.0, 0.0, 0.0],
    [44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0, 0.0, 0.0, 0.0],
    [19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0, 0.0, 0.0],
    [9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0, 0.0],
    [35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0],
];
const ERROR: [f64; 7] =
    [71.0 / 57600.0, 0.0, -71.0 / 16695.0, 71.0 / 1920.0, -17253.0 / 339200.0, 22.0 / 525.0, -1.0 / 40.0];
#[rustfmt::skip]
const DENSE: [f64; 7] = [
    -12715105075.0 / 11282082432.0, 0.0, 87487479700.0 / 32700410799.0, -10690763975.0 / 1880347072.0,
    701980252875.0 / 199316789632.0, -1453857185.0 / 822651844.0, 69997945.0 / 29380423.0,
];
/// A lane that needs more is taken to be stiff.
const MOST_STEPS: usize = 2500;
/// A class below this share of the infected has its error held absolutely.
const NEGLIGIBLE: f64 = 1e-3;

/// A run of `setup` for each set of parameters, at `times`, which ascend from the start of its span to the end.
pub fn run_many<'a>(
    setup: &'a Setup,
    sets: &'a [Vec<f64>],
    times: &'a [f64],
    tolerance: f64,
) -> impl Iterator<Item = Result<Run, ValueError>> + 'a {
    sets.chunks(LANES).flat_map(move |sets| {
        let mut batch =
            if setup.has_interventions() { Vec::new() } else { Batch::new(setup, sets).solve(setup, times, tolerance) };
        sets.iter().enumerate().map(move |(lane, parameters)| match batch.get_mut(lane).and_then(Option::take) {
            Some(states) => {
                Ok(Run::new(times, states, setup.model.classes.len() + 1, vec![Stretch::whole(setup.span, parameters)]))
            }
            None => run(
                &Setup { parameters: parameters.clone(), ..setup.clone() },
                times,
                Options { tolerance, ..Options::default() },
            ),
        })
    })
}

struct Batch<'m> {
    machine: Machine<'m, Lanes>,
    /// The classes, then the new infections so far.
    state: Vec<Lanes>,
    trial: Vec<Lanes>,
    /// For each class, its slope at each stage.
    slopes: Vec<[Lanes; 7]>,
    time: Lanes,
    step: Lanes,
    /// The rows recorded so far, or `None` for a lane that is unused or has been given up.
    rows: Vec<Option<Vec<f64>>>,
}

#[inline(always)]
fn weighted<const N: usize>(weights: &[f64], slopes: &[Lanes; 7], lane: usize) -> f64 {
    (1..N).fold(weights[0] * slopes[0].0[lane], |sum, stage| sum + weights[stage] * slopes[stage].0[lane])
}

/// Adds the rows whose times a step has reached. The polynomials come two classes at a time, for SIMD.
#[inline(never)]
fn record(
    rows: &mut Vec<f64>,
    width: usize,
    polynomials: &[[[f64; 2]; 5]],
    times: &[f64],
    (time, step, reached): (f64, f64, f64),
) {
    let (done, per_step) = (rows.len(), 1.0 / step);
    let due = &times[done / width..];
    let due = &due[..due.iter().take_while(|&&wanted| wanted <= reached).count()];
    // With an odd width, the last pair spills one value into the next row, or past the end.
    rows.resize(done + due.len() * width + 1, 0.0);
    for (row, wanted) in due.iter().enumerate() {
        let (s, r) = ((wanted - time) * per_step, 1.0 - (wanted - time) * per_step);
        for (pair, c) in rows[done + row * width..].as_chunks_mut::<2>().0.iter_mut().zip(polynomials) {
            *pair = [0, 1].map(|i| c[0][i] + s * (c[1][i] + r * (c[2][i] + s * (c[3][i] + r * c[4][i]))));
        }
    }
    rows.pop();
}

impl<'m> Batch<'m> {
    fn new(setup: &Setup<'m>, sets: &[Vec<f64>]) -> Self {
        let starts: Vec<Vec<f64>> = sets.iter().map(|set| [setup.starts_at(set), vec![0.0]].concat()).collect();
        let lanes = |rows: &[Vec<f64>]| Lanes::gather(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let state = lanes(&starts);
        Self {
            machine: setup.model.slope_tape.machine(&lanes(sets)),
            trial: state.clone(),
            slopes: vec![[Lanes::ZERO; 7]; state.len()],
            time: Lanes::splat(setup.span.0),
            step: Lanes::splat(1e-4 * (setup.span.1 - setup.span.0)),
            rows: starts.into_iter().map(|start| Some(start).filter(|start| start.iter().all(|x| *x >= 0.0))).collect(),
            state,
        }
    }

    fn solve(mut self, setup: &Setup, times: &[f64], tolerance: f64) -> Vec<Option<Vec<f64>>> {
        let (end, width, infectious) = (setup.span.1, self.state.len(), setup.model.infectious());
        self.rows.iter_mut().flatten().for_each(|rows| rows.reserve(times.len() * width + 1));
        self.evaluate(0, self.time);
        let mut polynomials = vec![[Lanes::ZERO; 4]; width];
        let mut of_lane = vec![[[0.0; 2]; 5]; width.div_ceil(2)];
        for _ in 0..MOST_STEPS {
            self.step = self.step.zip(&self.time, |step, time| if step < end - time { step } else { end - time });
            let errors = self.attempt(&infectious, tolerance);
            self.interpolate(&mut polynomials);
            let mut busy = false;
            for (lane, slot) in self.rows.iter_mut().enumerate() {
                let (time, step, error) = (self.time.0[lane], self.step.0[lane], errors.0[lane]);
                slot.take_if(|_| !error.is_finite());
                let Some(rows) = slot.as_mut().filter(|_| time < end) else { continue };
                busy = true;
                if error > 1.0 {
                    continue;
                }
                let reached = if step >= end - time { end } else { time + step };
                for (class, (all, start)) in polynomials.iter().zip(&self.state).enumerate() {
                    for (own, term) in of_lane[class / 2].iter_mut().zip([start].into_iter().chain(all)) {
                        own[class % 2] = term.0[lane];
                    }
                }
                record(rows, width, &of_lane, times, (time, step, reached));
                self.time.0[lane] = reached;
            }
            if !busy {
                break;
            }
            // Few steps are refused, so all are taken and those lanes then put back.
            for lane in (0..LANES).filter(|&lane| errors.0[lane] > 1.0) {
                for ((trial, state), slopes) in self.trial.iter_mut().zip(&self.state).zip(&mut self.slopes) {
                    (trial.0[lane], slopes[6].0[lane]) = (state.0[lane], slopes[0].0[lane]);
                }
            }
            std::mem::swap(&mut self.state, &mut self.trial);
            self.slopes.iter_mut().for_each(|slopes| slopes[0] = slopes[6].duplicate());
            // The error is squared. Square roots give nearly its tenth root, and are far quicker than a power.
            self.step = self.step.zip(&errors, |step, error| {
                let eighth = (error + 1e-12).sqrt().sqrt().sqrt();
                step * (0.9 * eighth.sqrt().sqrt() / eighth).clamp(0.2, 5.0)
            });
        }
        self.rows.into_iter().map(|rows| rows.filter(|rows| rows.len() == times.len() * width)).collect()
    }

    #[inline(always)]
    fn evaluate(&mut self, stage: usize, time: Lanes) {
        self.machine.run(time, &self.trial);
        self.slopes
            .iter_mut()
            .zip(self.machine.borrowed_outputs())
            .for_each(|(slopes, slope)| slopes[stage] = slope.duplicate());
    }

    fn stage<const N: usize>(&mut self) {
        for ((trial, state), slopes) in self.trial.iter_mut().zip(&self.state).zip(&self.slopes) {
            *trial = Lanes::of(|lane| state.0[lane] + self.step.0[lane] * weighted::<N>(&STAGES[N - 1], slopes, lane));
        }
        self.evaluate(N, self.time.zip(&self.step, |time, step| time + NODES[N - 1] * step));
    }

    /// Takes a step into `trial`, and gives the mean square of its errors against the tolerance.
    fn attempt(&mut self, infectious: &[usize], tolerance: f64) -> Lanes {
        [Self::stage::<1>, Self::stage::<2>, Self::stage::<3>, Self::stage::<4>, Self::stage::<5>, Self::stage::<6>]
            .iter()
            .for_each(|stage| stage(self));
        let add = |sum: Lanes, &class: &usize| sum.zip(&self.state[class], |sum, x| sum + NEGLIGIBLE * x.abs());
        let (floor, classes) = (infectious.iter().fold(Lanes::splat(1e-290), add), self.state.len() - 1);
        let (mut errors, weight) = (Lanes::ZERO, 1.0 / (tolerance * tolerance * classes as f64));
        for ((trial, state), slopes) in self.trial[..classes].iter().zip(&self.state).zip(&self.slopes) {
            errors = Lanes::of(|lane| {
                let size = floor.0[lane] + 0.5 * (trial.0[lane].abs() + state.0[lane].abs());
                let error = self.step.0[lane] * weighted::<7>(&ERROR, slopes, lane) / size;
                errors.0[lane] + weight * error * error
            });
        }
        errors
    }

    fn interpolate(&self, polynomials: &mut [[Lanes; 4]]) {
        let step = &self.step.0;
        for (((polynomial, trial), state), slopes) in
            polynomials.iter_mut().zip(&self.trial).zip(&self.state).zip(&self.slopes)
        {
            let change = trial.zip(state, |new, old| new - old);
            let bend = Lanes::of(|lane| step[lane] * slopes[0].0[lane] - change.0[lane]);
            let twist = Lanes::of(|lane| change.0[lane] - step[lane] * slopes[6].0[lane] - bend.0[lane]);
            let last = Lanes::of(|lane| step[lane] * weighted::<7>(&DENSE, slopes, lane));
            (polynomial[0], polynomial[1], polynomial[2], polynomial[3]) = (change, bend, twist, last);
        }
    }
}
