//! The Itô equation, sixteen paths at a time.
//!
//! Noise is added by Euler and Maruyama's method and the drift by Adams and Bashforth's two-step one, which costs no
//! more and keeps a quiet path on the deterministic curve (Buckwar and Winkler, 2006, SIAM J. Numer. Anal. 44).

use std::ops::Range;

use rnought_api::error::{BadValue, ChanceError};
use rnought_api::{ClassId, Error};
use rnought_expr::{Evaluator, Id, LANES, Lanes, PAIRS, Pair, Tape, at_least, at_most};
use rnought_model::{Flow, Setup, Stretch};

use super::Path;
use super::normals::Normals;
use super::paths::Paths;
use crate::analysis::Calculus;
use crate::simulate::{self, Driver, Dynamics, Options, Outline, Segment, segments};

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
    /// The slopes of the classes and of the totals, then each intensity.
    tape: Tape,
    start: Vec<f64>,
    /// It has not acted yet.
    driver: Driver<'m>,
    segments: Vec<Segment>,
    /// The times at which a rate may jump in every path.
    switches: Vec<f64>,
}

impl<'s, 'm> Noise<'s, 'm> {
    /// Without a number of `steps`, the model's own pace sets it.
    pub fn new(setup: &'s Setup<'m>, times: &[f64], steps: Option<usize>) -> Result<Self, Error> {
        let (model, span) = (setup.model, setup.span.1 - setup.span.0);
        let start = setup.checked_starts_at(&setup.parameters)?;
        let intensities: Vec<Id> = model.noises.iter().map(|noise| noise.rate).collect();
        let (layout, rates) = (model.layout(), &model.drive.ramped_rates);
        let tape = Tape::in_place(&model.graph, &[layout.classes(rates), &rates[layout.totals().start..]].concat());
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
        let outline = Outline::new(setup)?;
        let segments = segments(times, &outline.cuts(setup.span, span / steps), span / steps);
        Ok(Self { setup, tape, start, segments, switches: outline.instants, driver: Driver::new(setup)?.unwatched() })
    }

    pub fn paths(&self, seed: u64, runs: Range<usize>) -> impl Iterator<Item = Path> {
        runs.clone().step_by(LANES).flat_map(move |first| self.batch(seed, first).into_iter().take(runs.end - first))
    }

    fn batch(&self, seed: u64, first: usize) -> Vec<Path> {
        let (model, width, totals) = (self.setup.model, self.start.len(), self.setup.model.layout().totals());
        let mut normals = Normals::new(seed, first);
        let start = Lanes::gather(&[&self.start]);
        // Each slope at the step before.
        let (mut earlier, mut by_flow) = (start.clone(), start.clone());
        let mut earlier_totals = vec![Lanes::ZERO; totals.len()];
        let base = Stretch::whole(self.setup.span, &self.setup.parameters);
        let mut machine = self.tape.machine(&Lanes::gather(&[&model.drive.inputs(&base)]));
        machine.run(Lanes::ZERO, &start);
        let mut paths = Paths::new(model, &self.driver);
        paths.act(self.setup.span.0, &mut machine, |_, _| true);
        paths.record(machine.state(), self.setup.span.0);

        let can_be_undefined = self.tape.can_be_undefined();
        let mut last_step = f64::INFINITY;
        for segment in &self.segments {
            let root = segment.step.sqrt();
            // Only a segment's first step can follow one of another length.
            let lean = (segment.step / std::mem::replace(&mut last_step, segment.step)).min(1.0);
            let [mut weights, even] =
                [lean, 1.0].map(|lean| (segment.step * (1.0 + 0.5 * lean), 0.5 * segment.step * lean));
            for step in 0..segment.steps {
                let time = segment.time(step);
                let switched =
                    if paths.has_conditions { paths.act_where_triggered(time, &mut machine) } else { Vec::new() };
                let (state, outputs) = machine.run_in_place(time);
                if (step + 1).is_multiple_of(STEPS_BETWEEN_LOOKS) {
                    paths.look(state);
                }
                let weights = std::mem::replace(&mut weights, even);
                // A path that has just switched has no earlier slope to go by.
                for lane in switched {
                    let all = earlier.iter_mut().chain(&mut earlier_totals);
                    all.zip(outputs.clone()).for_each(|(earlier, slope)| earlier.0[lane] = slope.0[lane]);
                }
                if can_be_undefined && is_undefined(outputs.clone().take(width)) {
                    paths.slopes_flow_by_flow(time, &state[..width], &mut by_flow);
                    drift(state, &mut earlier, by_flow.iter(), weights);
                } else {
                    drift(state, &mut earlier, outputs.clone(), weights);
                }
                if !totals.is_empty() {
                    accumulate(&mut state[totals.clone()], &mut earlier_totals, outputs.clone().skip(width), weights);
                }
                for (noise, intensity) in model.noises.iter().zip(outputs.skip(width + totals.len())) {
                    match noise.from.zip(noise.to).and_then(|ends| state.get_disjoint_mut([ends.0.0, ends.1.0]).ok()) {
                        Some([from, to]) => exchange(from, to, intensity, normals.next(), root),
                        None => noise
                            .ends()
                            .for_each(|(class, sign)| shake(&mut state[class], intensity, normals.next(), sign * root)),
                    }
                }
            }
            if paths.is_due(segment.end) {
                paths.act(segment.end, &mut machine, |_, _| true);
                last_step = f64::INFINITY;
            } else if self.switches.binary_search_by(|time| time.total_cmp(&segment.end)).is_ok() {
                paths.act_where_triggered(segment.end, &mut machine);
                last_step = f64::INFINITY;
            }
            paths.look(machine.state());
            if segment.ends_row {
                paths.record(machine.state(), segment.start);
            }
        }
        paths.finish()
    }
}

/// As [`drift`], for the totals, which may be negative.
fn accumulate<'s>(
    totals: &mut [Lanes],
    earlier: &mut [Lanes],
    rates: impl Iterator<Item = &'s Lanes>,
    (new, old): (f64, f64),
) {
    for ((total, earlier), rate) in totals.iter_mut().zip(earlier).zip(rates) {
        *total = Lanes::of(|lane| total.0[lane] + new * rate.0[lane] - old * earlier.0[lane]);
        *earlier = *rate;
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
