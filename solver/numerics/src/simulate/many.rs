//! Many runs at once: Dormand and Prince's 5(4) pair over lanes, each with a step of its own.
//!
//! A lane that turns stiff or non-finite goes to diffsol, and so does a model with interventions, or with a term in
//! time that the classes move.
//! Source of the coefficients: Hairer, Nørsett and Wanner (1993), Solving ODEs I, sections II.5 and II.6.

use rnought_api::ClassId;
use rnought_api::error::BadValue;
use rnought_expr::{Evaluator, LANES, Lanes, Machine, Pair, Value};
use rnought_model::{Layout, Setup, Stretch};

use super::record::{Polynomial, Record};
use super::stops::timetable;
use super::{Options, Run, run};

const NODES: [f64; 5] = [0.2, 0.3, 0.8, 8.0 / 9.0, 1.0];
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
const STEPS_FOR_A_STOP: usize = 10;
/// A class below this share of the infected has its error held absolutely.
const NEGLIGIBLE: f64 = 1e-3;

/// A run of `setup` for each set of parameters, at `times`, which ascend from the start of its span to the end.
pub fn run_many<'a>(
    setup: &'a Setup,
    sets: &'a [Vec<f64>],
    times: &'a [f64],
    tolerance: f64,
) -> impl Iterator<Item = Result<Run, BadValue>> + 'a {
    sets.chunks(LANES).flat_map(move |sets| {
        let mut batch = if setup.has_interventions() || setup.model.time_follows_state() {
            Vec::new()
        } else {
            Batch::new(setup, sets, times.len()).solve(setup, times, tolerance)
        };
        sets.iter().enumerate().map(move |(lane, parameters)| match batch.get_mut(lane).and_then(Option::take) {
            Some(states) => {
                Ok(Run::new(times, states, setup.model.layout(), vec![Stretch::whole(setup.span, parameters)]))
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
    layout: Layout,
    state: Vec<Lanes>,
    trial: Vec<Lanes>,
    /// For each class, its slope at each stage.
    slopes: Vec<[Lanes; 7]>,
    time: Lanes,
    step: Lanes,
    /// The time that each lane's step must not pass, and its later ones from the last to the next.
    stop: Lanes,
    later_stops: Vec<Vec<f64>>,
    /// `None` for a lane that is unused or has been given up.
    records: Vec<Option<Record>>,
}

#[inline(always)]
fn weighted<const N: usize>(weights: &[f64], slopes: &[Lanes; 7], pair: usize) -> Pair {
    let mut sum = weights[0] * slopes[0].pair(pair);
    for stage in 1..N {
        if weights[stage] != 0.0 {
            sum += weights[stage] * slopes[stage].pair(pair);
        }
    }
    sum
}

/// The state at which stage `N` is evaluated.
#[inline(always)]
fn advance<const N: usize>(targets: &mut [Lanes], state: &[Lanes], slopes: &[[Lanes; 7]], step: &Lanes) {
    for ((target, x), slopes) in targets.iter_mut().zip(state).zip(slopes) {
        target.set_pairs(|pair| x.pair(pair) + step.pair(pair) * weighted::<N>(&STAGES[N - 1], slopes, pair));
    }
}

impl<'m> Batch<'m> {
    fn new(setup: &Setup<'m>, sets: &[Vec<f64>], rows: usize) -> Self {
        let starts: Vec<Vec<f64>> = sets.iter().map(|set| setup.model.layout().start(setup.starts_at(set))).collect();
        let lanes = |rows: &[Vec<f64>]| Lanes::gather(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let state = lanes(&starts);
        let stops = |(start, set): (&Vec<f64>, &Vec<f64>)| {
            let inner = timetable(setup.model, setup.span, start, set).stops;
            [setup.span.1].into_iter().chain(inner.into_iter().rev()).collect()
        };
        let mut later_stops: Vec<Vec<f64>> = starts.iter().zip(sets).map(stops).collect();
        Self {
            stop: Lanes::of(|lane| later_stops.get_mut(lane).and_then(Vec::pop).unwrap_or(setup.span.1)),
            later_stops,
            machine: setup.model.slope_tape.machine(&lanes(sets)),
            layout: setup.model.layout(),
            trial: state.clone(),
            slopes: vec![[Lanes::ZERO; 7]; state.len()],
            time: Lanes::splat(setup.span.0),
            step: Lanes::splat(1e-4 * (setup.span.1 - setup.span.0)),
            records: starts
                .iter()
                .map(|start| start.iter().all(|x| *x >= 0.0).then(|| Record::new(start, rows)))
                .collect(),
            state,
        }
    }

    fn solve(mut self, setup: &Setup, times: &[f64], tolerance: f64) -> Vec<Option<Vec<f64>>> {
        let (end, infectious) = (setup.span.1, &setup.model.infectious);
        self.machine.run(self.time, &self.state);
        self.keep_slopes(0);
        let mut polynomials = vec![[[Pair::ZERO; 5]; LANES]; self.state.len().div_ceil(2)];
        let most_stops = self.later_stops.iter().map(Vec::len).max().unwrap_or(0);
        for _ in 0..MOST_STEPS + STEPS_FOR_A_STOP * most_stops {
            let left = self.stop.zip(&self.time, |stop, time| stop - time);
            self.step = self.step.zip(&left, |step, left| if step < left { step } else { left });
            self.attempt();
            let errors = self.errors(infectious, tolerance);
            self.interpolate(&mut polynomials);
            let mut busy = false;
            for (lane, slot) in self.records.iter_mut().enumerate() {
                let (time, step, error) = (self.time.0[lane], self.step.0[lane], errors.0[lane]);
                slot.take_if(|_| !error.is_finite());
                let Some(record) = slot.as_mut().filter(|_| time < end) else { continue };
                busy = true;
                if error <= 1.0 {
                    let stop = self.stop.0[lane];
                    let reached = if step >= left.0[lane] { stop } else { time + step };
                    if reached >= stop {
                        self.stop.0[lane] = self.later_stops[lane].pop().unwrap_or(end);
                    }
                    record.extend(polynomials.iter().map(|all| &all[lane]), times, (time, step, reached));
                    self.time.0[lane] = reached;
                }
            }
            if !busy {
                break;
            }
            self.accept(&errors);
        }
        self.records.into_iter().map(|record| record?.whole()).collect()
    }

    /// Takes a step into `trial`.
    fn attempt(&mut self) {
        self.stage::<1>();
        self.stage::<2>();
        self.stage::<3>();
        self.stage::<4>();
        self.stage::<5>();
        advance::<6>(&mut self.trial, &self.state, &self.slopes, &self.step);
        self.machine.run(self.time.zip(&self.step, |time, step| time + step), &self.trial);
        self.keep_slopes(6);
    }

    fn stage<const N: usize>(&mut self) {
        advance::<N>(self.machine.state_mut(), &self.state, &self.slopes, &self.step);
        self.machine.run(self.time.zip(&self.step, |time, step| time + NODES[N - 1] * step), &[]);
        self.keep_slopes(N);
    }

    #[inline(always)]
    fn keep_slopes(&mut self, stage: usize) {
        for (slopes, slope) in self.slopes.iter_mut().zip(self.machine.borrowed_outputs()) {
            slopes[stage].set_pairs(|pair| slope.pair(pair));
        }
    }

    /// The mean square of the trial's errors against the tolerance.
    fn errors(&self, infectious: &[ClassId], tolerance: f64) -> Lanes {
        let (mut errors, classes) = (Lanes::ZERO, self.layout.classes(&self.trial));
        let weight = 1.0 / (tolerance * tolerance * classes.len() as f64);
        errors.set_pairs(|pair| {
            let infected: Pair = infectious.iter().map(|&class| self.state[class].pair(pair).abs()).sum();
            let (floor, mut sum) = (1e-290 + NEGLIGIBLE * infected, Pair::ZERO);
            for ((trial, state), slopes) in classes.iter().zip(&self.state).zip(&self.slopes) {
                let size = floor + 0.5 * (trial.pair(pair).abs() + state.pair(pair).abs());
                let error = self.step.pair(pair) * weighted::<7>(&ERROR, slopes, pair) / size;
                sum += error * error;
            }
            weight * sum
        });
        errors
    }

    /// Turns two lanes of one class into two classes of one lane, because each lane has rows at times of its own.
    fn interpolate(&self, polynomials: &mut [[Polynomial; LANES]]) {
        for (index, of_lanes) in polynomials.iter_mut().enumerate() {
            let (first, second) = (2 * index, (2 * index + 1).min(self.state.len() - 1));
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
        let (start, slopes, step) = (self.state[place].pair(pair), &self.slopes[place], self.step.pair(pair));
        let change = self.trial[place].pair(pair) - start;
        let bend = step * slopes[0].pair(pair) - change;
        [start, change, bend, change - step * slopes[6].pair(pair) - bend, step * weighted::<7>(&DENSE, slopes, pair)]
    }

    /// Moves the lanes whose error allows it to the trial, and sizes the next steps.
    fn accept(&mut self, errors: &Lanes) {
        // Few steps are refused, so all are taken and those lanes then put back.
        for lane in (0..LANES).filter(|&lane| errors.0[lane] > 1.0) {
            for ((trial, state), slopes) in self.trial.iter_mut().zip(&self.state).zip(&mut self.slopes) {
                (trial.0[lane], slopes[6].0[lane]) = (state.0[lane], slopes[0].0[lane]);
            }
        }
        std::mem::swap(&mut self.state, &mut self.trial);
        self.slopes.iter_mut().for_each(|[first, .., last]| first.set_pairs(|pair| last.pair(pair)));
        // The error is squared. Square roots give nearly its tenth root, and are far quicker than a power.
        self.step = self.step.zip(errors, |step, error| {
            let eighth = (error + 1e-12).sqrt().sqrt().sqrt();
            step * (0.9 * eighth.sqrt().sqrt() / eighth).clamp(0.2, 5.0)
        });
    }
}
