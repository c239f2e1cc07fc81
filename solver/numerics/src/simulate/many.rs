//! Many runs at once: Dormand and Prince's 5(4) pair over lanes, each with a step of its own.
//!
//! A lane that turns stiff or non-finite is run alone, and so is a model with a term in time that the classes move.
//! Source of the coefficients: Hairer, Nørsett and Wanner (1993), Solving ODEs I, sections II.5 and II.6.

use rnought_api::ClassId;
use rnought_api::error::BadValue;
use rnought_expr::{END, Evaluator, LANES, Lanes, Machine, PAIRS, Pair, START, Stages, Tableau, Value};
use rnought_model::{Compiled, Layout, Setup};

use super::lane::{Lane, Step};
use super::record::Polynomial;
use super::tsitouras::lengthening;
use super::{Options, Run, run};

#[rustfmt::skip]
const DORMAND_PRINCE: Tableau = Tableau {
    nodes: [0.2, 0.3, 0.8, 8.0 / 9.0, 1.0, 1.0],
    weights: [
        [0.2, 0.0, 0.0, 0.0, 0.0, 0.0],
        [3.0 / 40.0, 9.0 / 40.0, 0.0, 0.0, 0.0, 0.0],
        [44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0, 0.0, 0.0, 0.0],
        [19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0, 0.0, 0.0],
        [9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0, 0.0],
        [35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0],
    ],
};
static TABLEAU: Tableau = DORMAND_PRINCE;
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

/// A run of `setup` for each set of values, as [`Setup::varied`] takes them, at `times`, which ascend from the start of its span to the end.
pub fn run_many<'a>(
    setup: &'a Setup,
    sets: &'a [Vec<f64>],
    times: &'a [f64],
    tolerance: f64,
) -> impl Iterator<Item = Result<Run, BadValue>> + 'a {
    sets.chunks(LANES).flat_map(move |sets| {
        let setups: Vec<Setup> = sets.iter().map(|set| setup.varied(set)).collect();
        run_each(&setups, times, tolerance)
    })
}

/// The same for setups of one model and one span, which may differ in their starts too.
pub fn run_each(setups: &[Setup], times: &[f64], tolerance: f64) -> Vec<Result<Run, BadValue>> {
    let batch = |setups: &[Setup]| -> Vec<Result<Run, BadValue>> {
        let batch = (!setups[0].model.time_follows_state()).then(|| Batch::new(setups, times.len())).flatten();
        let runs = batch.map(|batch| batch.solve(&setups[0], times, tolerance));
        let alone = |setup: &Setup| run(setup, times, Options { tolerance, ..Options::default() });
        let runs = runs.into_iter().flatten().chain(std::iter::repeat_with(|| None));
        setups.iter().zip(runs).map(|(setup, run)| run.map_or_else(|| alone(setup), Ok)).collect()
    };
    setups.chunks(LANES).flat_map(batch).collect()
}

struct Batch<'s, 'm> {
    machine: Machine<'m, Lanes>,
    layout: Layout,
    parts: Vec<Stages<Lanes>>,
    time: Lanes,
    step: Lanes,
    /// The time that each lane's step must not pass.
    stop: Lanes,
    lanes: Vec<Lane<'s, 'm>>,
}

#[inline(always)]
fn weighted<const N: usize>(weights: &[f64], part: &Stages<Lanes>, pair: usize) -> Pair {
    let mut sum = weights[0] * part[0].pair(pair);
    for stage in 1..N {
        if weights[stage] != 0.0 {
            sum += weights[stage] * part[stage].pair(pair);
        }
    }
    sum
}

impl<'s, 'm> Batch<'s, 'm> {
    fn new(setups: &'s [Setup<'m>], rows: usize) -> Option<Self> {
        let Setup { model, span, .. } = setups[0];
        let mut starts: Vec<Vec<f64>> = setups.iter().map(|setup| model.layout().start(setup.starts())).collect();
        let mut lanes: Vec<Lane> = setups
            .iter()
            .zip(&mut starts)
            .map(|(setup, start)| Lane::new(setup, start, rows))
            .collect::<Option<_>>()?;
        let state = Lanes::gather(&starts.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let first_stop =
            |index: usize| lanes.get_mut(index).map_or(span.1, |lane| lane.next_stop(span.0, || starts[index].clone()));
        Some(Self {
            stop: Lanes::of(first_stop),
            machine: model.drive.slope_tape.machine(&inputs(model, &lanes)),
            layout: model.layout(),
            parts: state.into_iter().map(|x| [x; 9]).collect(),
            time: Lanes::splat(span.0),
            step: Lanes::splat(1e-4 * (span.1 - span.0)),
            lanes,
        })
    }

    fn solve(mut self, setup: &Setup, times: &[f64], tolerance: f64) -> Vec<Option<Run>> {
        let (end, infectious) = (setup.span.1, &setup.model.infectious);
        self.renew_slopes(&(0..LANES).collect::<Vec<_>>());
        let mut polynomials = vec![[[Pair::ZERO; 5]; LANES]; self.parts.len().div_ceil(2)];
        for steps in 0.. {
            let (left, wanted) = (self.stop.zip(&self.time, |stop, time| stop - time), self.step);
            self.step = self.step.zip(&left, |step, left| if step < left { step } else { left });
            self.attempt();
            let errors = self.errors(infectious, tolerance);
            self.interpolate(&mut polynomials);
            let (mut busy, mut switched) = (false, Vec::new());
            for (index, lane) in self.lanes.iter_mut().enumerate() {
                let (start, length, error) = (self.time.0[index], self.step.0[index], errors.0[index]);
                if start >= end || lane.record.is_none() {
                    continue;
                } else if !error.is_finite() || steps >= MOST_STEPS + lane.extra_steps {
                    lane.record = None;
                    continue;
                }
                busy = true;
                if error <= 1.0 {
                    let reached = if length >= left.0[index] { self.stop.0[index] } else { start + length };
                    let step =
                        Step { start, length, end: reached, polynomials: polynomials.iter().map(|all| &all[index]) };
                    let state = || self.parts.iter().map(|part| part[END].0[index]).collect();
                    self.time.0[index] = reached;
                    if let Some((time, state)) = lane.take(step, times, state) {
                        self.parts.iter_mut().zip(&state).for_each(|(part, x)| part[END].0[index] = *x);
                        (self.time.0[index], self.stop.0[index]) = (time, lane.next_stop(time, || state));
                        switched.push(index);
                    } else if reached >= self.stop.0[index] && reached < end {
                        self.stop.0[index] = lane.next_stop(reached, state);
                    }
                }
            }
            if !busy {
                break;
            }
            self.accept(&errors);
            if !switched.is_empty() {
                // A step that was cut short to land on an event says nothing of how long the next may be.
                switched.iter().for_each(|&lane| self.step.0[lane] = self.step.0[lane].max(wanted.0[lane]));
                self.machine.set_parameters(&inputs(setup.model, &self.lanes));
                self.renew_slopes(&switched);
            }
        }
        self.lanes.into_iter().map(|lane| lane.finish(times, self.layout)).collect()
    }

    /// The others keep the last slopes of their step, so that no run depends on those beside it.
    fn renew_slopes(&mut self, lanes: &[usize]) {
        self.machine.run(self.time, &self.parts.iter().map(|part| part[START]).collect::<Vec<_>>());
        for (part, slope) in self.parts.iter_mut().zip(self.machine.borrowed_outputs()) {
            lanes.iter().for_each(|&lane| part[0].0[lane] = slope.0[lane]);
        }
    }

    /// Fills in the stages of a step.
    fn attempt(&mut self) {
        if !self.machine.try_step(&TABLEAU, &self.time, &self.step, &mut self.parts) {
            self.stage::<1>();
            self.stage::<2>();
            self.stage::<3>();
            self.stage::<4>();
            self.stage::<5>();
            self.stage::<6>();
        }
    }

    fn stage<const N: usize>(&mut self) {
        let (node, weights) = (DORMAND_PRINCE.nodes[N - 1], &DORMAND_PRINCE.weights[N - 1]);
        let value = |part: &Stages<Lanes>, pair| {
            part[START].pair(pair) + self.step.pair(pair) * weighted::<N>(weights, part, pair)
        };
        for (input, part) in self.machine.state_mut().iter_mut().zip(&self.parts) {
            input.set_pairs(|pair| value(part, pair));
        }
        for part in self.parts.iter_mut().filter(|_| N == 6) {
            for pair in 0..PAIRS {
                let end = value(part, pair);
                part[END].set_pair(pair, end);
            }
        }
        self.machine.run(self.time.zip(&self.step, |time, step| time + node * step), &[]);
        for (part, slope) in self.parts.iter_mut().zip(self.machine.borrowed_outputs()) {
            part[N].set_pairs(|pair| slope.pair(pair));
        }
    }

    /// The mean square of the step's errors against the tolerance.
    fn errors(&self, infectious: &[ClassId], tolerance: f64) -> Lanes {
        let (mut errors, classes) = (Lanes::ZERO, self.layout.classes(&self.parts));
        let weight = 1.0 / (tolerance * tolerance * classes.len() as f64);
        errors.set_pairs(|pair| {
            let infected: Pair = infectious.iter().map(|&class| classes[class][START].pair(pair).abs()).sum();
            let (floor, mut sum) = (1e-290 + NEGLIGIBLE * infected, Pair::ZERO);
            for part in classes.iter().chain(&self.parts[self.layout.totals()]) {
                let size = floor + 0.5 * (part[END].pair(pair).abs() + part[START].pair(pair).abs());
                let error = self.step.pair(pair) * weighted::<7>(&ERROR, part, pair) / size;
                sum += error * error;
            }
            weight * sum
        });
        errors
    }

    /// Turns two lanes of one class into two classes of one lane, because each lane has rows at times of its own.
    fn interpolate(&self, polynomials: &mut [[Polynomial; LANES]]) {
        for (index, of_lanes) in polynomials.iter_mut().enumerate() {
            let (first, second) = (2 * index, (2 * index + 1).min(self.parts.len() - 1));
            for (pair, [even, odd]) in of_lanes.as_chunks_mut().0.iter_mut().enumerate() {
                let (first, second) = (self.terms(first, pair), self.terms(second, pair));
                for term in 0..5 {
                    [even[term], odd[term]] = Pair::transpose([first[term], second[term]]);
                }
            }
        }
    }

    #[inline(always)]
    fn terms(&self, place: usize, pair: usize) -> [Pair; 5] {
        let (part, step) = (&self.parts[place], self.step.pair(pair));
        let (start, change) = (part[START].pair(pair), part[END].pair(pair) - part[START].pair(pair));
        let bend = step * part[0].pair(pair) - change;
        [start, change, bend, change - step * part[6].pair(pair) - bend, step * weighted::<7>(&DENSE, part, pair)]
    }

    /// Moves the lanes whose error allows it to the end of their step, and sizes the next steps.
    fn accept(&mut self, errors: &Lanes) {
        // Few steps are refused, so those lanes are put back and then all are taken.
        for lane in (0..LANES).filter(|&lane| errors.0[lane] > 1.0) {
            for part in &mut self.parts {
                (part[END].0[lane], part[6].0[lane]) = (part[START].0[lane], part[0].0[lane]);
            }
        }
        for [first, .., last, start, end] in &mut self.parts {
            first.set_pairs(|pair| last.pair(pair) + Pair::ZERO);
            start.set_pairs(|pair| end.pair(pair) + Pair::ZERO);
        }
        self.step = self.step.zip(errors, |step, error| step * lengthening(error));
    }
}

fn inputs(model: &Compiled, lanes: &[Lane]) -> Vec<Lanes> {
    let inputs: Vec<_> = lanes.iter().map(|lane| model.drive.inputs(lane.driver.stretch())).collect();
    Lanes::gather(&inputs.iter().map(|inputs| &inputs[..]).collect::<Vec<_>>())
}
