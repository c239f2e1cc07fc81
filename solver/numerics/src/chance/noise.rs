//! The Itô equation, sixteen paths at a time.
//!
//! Noise is added by Euler and Maruyama's method and the drift by Adams and Bashforth's two-step one, which costs no
//! more and keeps a quiet path on the deterministic curve (Buckwar and Winkler, 2006, SIAM J. Numer. Anal. 44).

use std::ops::Range;

use rnought_api::error::{BadValue, ChanceError, Stop, StopCause};
use rnought_api::{ClassId, Error};
use rnought_expr::{Evaluator, Id, LANES, Lanes, PAIRS, Pair, Tape, Value, at_least, at_most};
use rnought_model::{Flow, Setup, Stretch, stretches};

use super::Path;
use super::normals::Normals;
use crate::analysis::Calculus;
use crate::simulate::{self, Dynamics, Options, Segment, cuts_for_pulses, segments};

/// A step is at most this share of the time in which the fastest class turns over.
const STEP: f64 = 0.03;
const FEWEST_STEPS: f64 = 1000.0;
/// Instructions for one batch of paths.
const MOST_WORK: f64 = 3e7;
/// Where that many would give longer steps than this share, there are more, up to a limit for any size of model.
const LONGEST_STEP: f64 = 0.3;
const MOST_STEPS: f64 = 200_000.0;
/// How often the most infectious so far is brought up to date.
const STEPS_BETWEEN_LOOKS: usize = 16;

pub struct Noise<'s, 'm> {
    setup: &'s Setup<'m>,
    /// The slopes, then each intensity.
    tape: Tape,
    start: Vec<f64>,
    stretches: Vec<Stretch>,
    segments: Vec<Segment>,
}

impl<'s, 'm> Noise<'s, 'm> {
    /// Without a number of `steps`, the model's own pace sets it.
    pub fn new(setup: &'s Setup<'m>, times: &[f64], steps: Option<usize>) -> Result<Self, Error> {
        let (model, span) = (setup.model, setup.span.1 - setup.span.0);
        let start = setup.checked_starts_at(&setup.parameters)?;
        let intensities: Vec<Id> = model.noises.iter().map(|noise| noise.rate).collect();
        let tape = Tape::in_place(&model.graph, &[model.layout().classes(&model.slopes), &intensities].concat());
        let most = MOST_WORK / (tape.cost() + 4 * start.len() + 10 * intensities.len()) as f64;
        let steps = match steps {
            Some(steps) => steps as f64,
            None => {
                let (class, rate) = fastest_rate(setup, &intensities)?;
                let fewest = span * rate / LONGEST_STEP;
                if fewest > most.max(MOST_STEPS) {
                    let class = model.classes[class].name.clone();
                    return Err(ChanceError::TooStiff {
                        class,
                        stay: 1.0 / rate,
                        steps: fewest,
                        limit: most.max(MOST_STEPS),
                    }
                    .into());
                }
                (span * rate / STEP).max(FEWEST_STEPS).min(most).max(fewest)
            }
        };
        let stretches = stretches(setup)?;
        let cuts = cuts_for_pulses(setup, &stretches, span / steps);
        Ok(Self { setup, tape, start, segments: segments(&stretches, times, &cuts, span / steps), stretches })
    }

    pub fn paths(&self, seed: u64, runs: Range<usize>) -> impl Iterator<Item = Path> {
        runs.clone().step_by(LANES).flat_map(move |first| self.batch(seed, first).into_iter().take(runs.end - first))
    }

    fn batch(&self, seed: u64, first: usize) -> Vec<Path> {
        let (model, width) = (self.setup.model, self.start.len());
        let mut normals = Normals::new(seed, first);
        let start = Lanes::gather(&[&self.start]);
        // Each slope at the step before.
        let (mut earlier, mut by_flow) = (start.clone(), start.clone());
        let mut machine = self.tape.machine(&Lanes::gather(&[&self.setup.parameters]));
        machine.run(Lanes::ZERO, &start);

        let infectious = |state: &[Lanes]| {
            model.infectious.iter().fold(Lanes::ZERO, |sum, &class| sum.zip(&state[class], |sum, x| sum + x))
        };
        let mut most = infectious(&start);
        // A noisy path accumulates nothing.
        let uncounted = model.layout().arrange(Vec::new(), |_| f64::NAN);
        let mut paths =
            vec![
                Path { rows: [&self.start[..], &uncounted].concat(), most_infectious: vec![most.0[0]], stopped: None };
                LANES
            ];
        let can_be_undefined = self.tape.can_be_undefined();
        let (mut stretch, mut last_step) = (usize::MAX, f64::INFINITY);
        for segment in &self.segments {
            let parameters = &self.stretches[segment.stretch].parameters;
            if std::mem::replace(&mut stretch, segment.stretch) != segment.stretch {
                machine.set_parameters(&Lanes::gather(&[parameters]));
                last_step = f64::INFINITY;
            }
            let root = segment.step.sqrt();
            // Only a segment's first step can follow one of another length.
            let lean = (segment.step / std::mem::replace(&mut last_step, segment.step)).min(1.0);
            let [mut weights, even] =
                [lean, 1.0].map(|lean| (segment.step * (1.0 + 0.5 * lean), 0.5 * segment.step * lean));
            for step in 0..segment.steps {
                let time = segment.time(step);
                let (state, outputs) = machine.run_in_place(time);
                if (step + 1).is_multiple_of(STEPS_BETWEEN_LOOKS) {
                    most = most.zip(&infectious(state), |most, now| if now > most { now } else { most });
                }
                let weights = std::mem::replace(&mut weights, even);
                if can_be_undefined && is_undefined(outputs.clone().take(width)) {
                    slopes_flow_by_flow(&mut Dynamics::new(model, parameters), time, state, &mut by_flow);
                    drift(state, &mut earlier, by_flow.iter(), weights);
                } else {
                    drift(state, &mut earlier, outputs.clone(), weights);
                }
                for (noise, intensity) in model.noises.iter().zip(outputs.skip(width)) {
                    match noise.from.zip(noise.to).and_then(|ends| state.get_disjoint_mut([ends.0.0, ends.1.0]).ok()) {
                        Some([from, to]) => exchange(from, to, intensity, normals.next(), root),
                        None => noise
                            .ends()
                            .for_each(|(class, sign)| shake(&mut state[class], intensity, normals.next(), sign * root)),
                    }
                }
            }
            let state = machine.state();
            most = most.zip(&infectious(state), f64::max);
            for (lane, Path { rows, most_infectious, stopped }) in
                paths.iter_mut().enumerate().filter(|(_, path)| segment.ends_row && path.stopped.is_none())
            {
                if state.iter().all(|x| x.0[lane] < 1e150) {
                    rows.extend(state.iter().map(|x| x.0[lane]));
                    rows.extend(&uncounted);
                    most_infectious.push(most.0[lane]);
                } else {
                    *stopped = Some(Stop { time: segment.start, cause: StopCause::NoiseNotFinite });
                }
            }
        }
        paths
    }
}

/// Whether the slopes of any lane add up to NaN. One sum over all lanes is quicker, and nearly always rules it out.
#[inline(always)]
fn is_undefined<'s>(slopes: impl Iterator<Item = &'s Lanes> + Clone) -> bool {
    let four = |slope: &Lanes, first: usize| {
        (slope.pair(first) + slope.pair(first + 1)) + (slope.pair(first + 2) + slope.pair(first + 3))
    };
    let all = slopes.clone().fold(Pair::ZERO, |sum, slope| sum + (four(slope, 0) + four(slope, PAIRS - 4)));
    !all.reduce_add().is_finite()
        && (0..LANES).any(|lane| slopes.clone().map(|slope| slope.0[lane]).sum::<f64>().is_nan())
}

#[inline(always)]
fn drift<'s>(
    state: &mut [Lanes],
    earlier: &mut [Lanes],
    slopes: impl Iterator<Item = &'s Lanes>,
    (new, old): (f64, f64),
) {
    for ((x, earlier), slope) in state.iter_mut().zip(earlier).zip(slopes) {
        for pair in 0..PAIRS {
            let slope = slope.pair(pair);
            x.set_pair(pair, at_least(Pair::ZERO, x.pair(pair) + new * slope - old * earlier.pair(pair)));
            earlier.set_pair(pair, slope);
        }
    }
}

/// No more can move, either way, than there are to move.
fn exchange(from: &mut Lanes, to: &mut Lanes, intensity: &Lanes, normal: &Lanes, scale: f64) {
    for pair in 0..PAIRS {
        let (source, target) = (from.pair(pair), to.pair(pair));
        let wanted = shock(intensity.pair(pair), normal.pair(pair), scale);
        let moved = at_most(source, at_least(Pair::ZERO - target, wanted));
        from.set_pair(pair, source - moved);
        to.set_pair(pair, target + moved);
    }
}

fn shake(x: &mut Lanes, intensity: &Lanes, normal: &Lanes, scale: f64) {
    for pair in 0..PAIRS {
        x.set_pair(pair, at_least(Pair::ZERO, x.pair(pair) + shock(intensity.pair(pair), normal.pair(pair), scale)));
    }
}

/// An infinite one becomes NaN, which stops the run where a bound would hide it.
#[inline(always)]
fn shock(intensity: Pair, normal: Pair, scale: f64) -> Pair {
    let shock = scale * intensity * normal;
    shock + Pair::ZERO * shock
}

/// For where the tape gives NaN.
#[cold]
fn slopes_flow_by_flow(dynamics: &mut Dynamics, time: f64, state: &[Lanes], slopes: &mut [Lanes]) {
    let mut own = vec![0.0; state.len()];
    for lane in 0..LANES {
        dynamics.slopes(time, &state.iter().map(|x| x.0[lane]).collect::<Vec<_>>(), &mut own);
        slopes.iter_mut().zip(&own).for_each(|(slope, own)| slope.0[lane] = *own);
    }
}

/// The largest rate per head along the deterministic run, or that of the noise's variance at the start, with its class.
fn fastest_rate(setup: &Setup, intensities: &[Id]) -> Result<(ClassId, f64), BadValue> {
    let run = simulate::run(setup, &setup.times(30), Options::frozen(1e-4))?;
    let mut dynamics = Dynamics::new(setup.model, &setup.parameters);
    let mut rate = |row: usize| {
        run.switch_at(row).inspect(|parameters| dynamics.set_parameters(parameters));
        dynamics.fastest_class(run.times[row], run.classes(row))
    };
    let start = setup.starts();
    let spreads = Calculus::new(setup, &start).derivative(intensities, &[(&start, None)]);
    let per_head = |(noise, spread): (&Flow, f64)| {
        let smaller = noise.ends().map(|(class, _)| start[class]).filter(|x| *x > 0.0).fold(f64::INFINITY, f64::min);
        let class = noise.from.or(noise.to).unwrap_or_default();
        (class, (spread / smaller).powi(2).min(1e4 * STEP / (setup.span.1 - setup.span.0)))
    };
    Ok((0..run.times.len())
        .map(&mut rate)
        .chain(setup.model.noises.iter().zip(spreads).map(per_head))
        .fold((ClassId::default(), 0.0), |fastest, other| if other.1 > fastest.1 { other } else { fastest }))
}
