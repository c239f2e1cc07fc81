//! R₀ along one parameter, with every threshold and pole.
//!
//! A grid is refined where the curve bends and where it turns back just short of zero; each change of
//! sign is then closed in on by Brent's method.

use std::f64::consts::FRAC_1_PI;

use rnought_api::ParameterId;
use rnought_api::error::{NoCycle, NoR0};
use rnought_api::number::{evenly, rounded};
use rnought_api::protocol::{Regime, Zone};
use rnought_model::Setup;

use super::root::{edge, least_between, root_between};
use super::{Linearized, Linearizer};

/// A periodic model gets a third of the cells, and fewer still if they would cost more than this each, in operations.
const WORK_FOR_A_CELL: usize = 2_000_000;
const FEWEST_CELLS: usize = 4;
/// Where cycles must fit together, these multiples of the present value are tried, beside round values.
const SIMPLE_RATIOS: [f64; 8] = [0.25, 1.0 / 3.0, 0.5, 2.0 / 3.0, 1.5, 2.0, 3.0, 4.0];
/// The growth rate is −∞ where an event leaves no case, and Brent's method needs a number.
const STEEPEST: f64 = 1e30;

/// The model at one value of the parameter. What does not exist there is NaN.
#[derive(Debug, Clone, Copy)]
pub struct Sample {
    pub value: f64,
    pub r0: f64,
    pub growth: f64,
    pub margin: f64,
    pub regime: Regime,
}

impl Sample {
    pub fn of(value: f64, near: &Result<Linearized, NoR0>) -> Self {
        let sample = Self::without_r0(value, near);
        let r0 =
            near.as_ref().ok().filter(|_| !sample.margin.is_nan()).and_then(|near| near.r0_given(sample.margin).ok());
        Self { r0: r0.unwrap_or(f64::NAN), ..sample }
    }

    /// For a periodic model, R₀ costs more than all the rest.
    pub fn without_r0(value: f64, near: &Result<Linearized, NoR0>) -> Self {
        let undefined = Self { value, r0: f64::NAN, growth: f64::NAN, margin: f64::NAN, regime: Regime::NoVerdict };
        let Ok(near) = near else { return undefined };
        let (Ok(growth), Ok(margin)) = (near.growth_rate(), near.margin()) else { return undefined };
        let regime = match near.check_r0(margin) {
            _ if near.meaningless.is_some() => Regime::NoVerdict,
            Err(NoR0::PastPole) => Regime::PastPole,
            _ if growth.abs() <= 1e-14 * near.largest_gain() => Regime::Balanced,
            _ if growth < 0.0 => Regime::DiesOut,
            _ => Regime::TakesHold,
        };
        Self { growth, margin, regime, ..undefined }
    }
}

pub struct Scan<'s, 'm> {
    linearizer: Linearizer<'s, 'm>,
    parameters: Vec<f64>,
    parameter: ParameterId,
    /// Ascending.
    pub samples: Vec<Sample>,
    pub thresholds: Vec<f64>,
    pub poles: Vec<f64>,
    /// Whether R₀ exists only at single values, at which the cycles fit together. The samples are some of those.
    pub is_scattered: bool,
}

impl<'s, 'm> Scan<'s, 'm> {
    /// Over the declared range, on a fine grid.
    pub fn thorough(setup: &'s Setup<'m>, parameter: ParameterId) -> Self {
        Self::new(Linearizer::new(setup), parameter, setup.model.parameters[parameter].range, 400)
    }

    pub fn new(linearizer: Linearizer<'s, 'm>, parameter: ParameterId, (low, high): (f64, f64), cells: usize) -> Self {
        let (setup, model) = (linearizer.setup, linearizer.setup.model);
        let mut scan = Self {
            linearizer,
            parameters: setup.parameters.clone(),
            parameter,
            samples: Vec::new(),
            thresholds: Vec::new(),
            poles: Vec::new(),
            is_scattered: false,
        };
        if model.disease_free.r0_moved_by.binary_search(&parameter).is_err() {
            let sample = scan.sample(low);
            scan.samples = vec![sample, Sample { value: high, ..sample }];
            return scan;
        }
        // A sample costs the cube of a small model's size, and is in line with a large one's flows.
        let by_flows = if model.is_large { 15_000 / model.extent().max(1) } else { 0 };
        let mut cells = cells.min(by_flows.max(20_000_000 / model.classes.len().saturating_pow(3))).max(8);
        if model.is_periodic() {
            let work = match scan.linearizer.at(&setup.parameters) {
                Ok(near) => near.work().unwrap_or(1),
                Err(NoR0::Cycle(NoCycle::TooMuchWork | NoCycle::NoOrbit)) => usize::MAX,
                Err(_) => 1,
            };
            cells = (cells / 3).min(cells * WORK_FOR_A_CELL / work).max(FEWEST_CELLS);
            if scan.scatter((low, high), cells) {
                return scan;
            }
        }
        let mut values = evenly((low, high), cells + 1);
        // Rates often matter most near zero, and Q₀ = 0 itself has no R₀.
        values.extend([1e-9, 1e-5, 1e-3].map(|share| low + share * (high - low)));
        values.push(setup.parameters[parameter].clamp(low, high));
        scan.insert(values);
        scan.refine_bends(cells);
        for measure in [|s: &Sample| s.growth, |s: &Sample| s.margin] {
            scan.probe_turns(measure);
        }
        scan.thresholds = scan.roots(|sample| sample.growth);
        scan.poles = scan.roots(|sample| sample.margin);
        scan
    }

    fn sample(&mut self, value: f64) -> Sample {
        self.parameters[self.parameter] = value;
        Sample::of(value, &self.linearizer.at(&self.parameters))
    }

    fn regime_sample(&mut self, value: f64) -> Sample {
        self.parameters[self.parameter] = value;
        Sample::without_r0(value, &self.linearizer.at(&self.parameters))
    }

    /// If a value that is not round breaks the cycle, samples those that keep it. Says whether it found any.
    fn scatter(&mut self, (low, high): (f64, f64), cells: usize) -> bool {
        let present = std::mem::replace(&mut self.parameters[self.parameter], low + FRAC_1_PI * (high - low));
        let Err(NoR0::Cycle(NoCycle::NoCommonPeriod | NoCycle::RateChanges(_) | NoCycle::FalsePeriod { .. })) =
            self.linearizer.at(&self.parameters)
        else {
            return false;
        };
        let rough = (high - low) / cells as f64;
        let decade = 10f64.powf(rough.log10().floor());
        let step = [5.0, 2.5].map(|n| n * decade).into_iter().find(|&step| step <= 1.25 * rough).unwrap_or(decade);
        let round = (0..3 * cells).map(|turn| ((low / step).ceil() + turn as f64) * step);
        let values =
            round.chain(SIMPLE_RATIOS.map(|ratio| ratio * present)).map(|value| rounded(value, 14)).chain([present]);
        self.insert(values.filter(|value| (low..=high).contains(value)).collect());
        self.samples.retain(|sample| sample.regime.is_verdict());
        self.is_scattered = self.samples.len() > 1;
        self.is_scattered
    }

    fn insert(&mut self, values: Vec<f64>) {
        for value in values {
            if let Err(place) = self.samples.binary_search_by(|sample| sample.value.total_cmp(&value)) {
                let sample = self.sample(value);
                self.samples.insert(place, sample);
            }
        }
    }

    /// Halves the cells where R₀ bends or ends, until it would draw smoothly or the samples have trebled.
    fn refine_bends(&mut self, cells: usize) {
        let most = self.samples.len() + 2 * cells;
        for _ in 0..7 {
            let mut values = Vec::new();
            for [a, b, c] in self.samples.array_windows() {
                let straight = a.r0 + (c.r0 - a.r0) * (b.value - a.value) / (c.value - a.value);
                let bends = (b.r0 - straight).abs() > 0.002 * (1.0 + b.r0 * b.r0 / 8.0);
                for (left, right) in [(a, b), (b, c)] {
                    if bends || left.r0.is_nan() != right.r0.is_nan() {
                        values.push(0.5 * (left.value + right.value));
                    }
                }
            }
            values.dedup();
            values.truncate(most - self.samples.len());
            self.insert(values);
        }
    }

    /// Two roots can lie in one cell, where the measure dips across zero and back.
    fn probe_turns(&mut self, measure: fn(&Sample) -> f64) {
        let turns = self.samples.array_windows().filter_map(|[a, b, c]| {
            let sign = measure(b).signum();
            let [left, middle, right] = [a, b, c].map(|sample| sign * measure(sample));
            let near_zero = middle < left && middle < right && middle < left + right - 2.0 * middle;
            near_zero.then_some((a.value, c.value, sign))
        });
        for (low, high, sign) in turns.take(8).collect::<Vec<_>>() {
            let lowest = least_between(low, high, 30, |value| sign * measure(&self.regime_sample(value)));
            self.insert(vec![lowest]);
        }
    }

    fn roots(&mut self, measure: fn(&Sample) -> f64) -> Vec<f64> {
        let measure = |sample: &Sample| measure(sample).clamp(-STEEPEST, STEEPEST);
        let points = self.samples.iter().map(|sample| (sample.value, measure(sample)));
        let points: Vec<_> = points.filter(|(_, y)| *y != 0.0).collect();
        let (low, high) = (self.samples[0].value, self.samples[self.samples.len() - 1].value);
        let inside = |root: &f64| (root - low).min(high - root) > 1e-14 * (high - low);
        let crossings = points.array_windows().filter(|[a, b]| a.1.signum() * b.1.signum() < 0.0);
        crossings
            .filter_map(|&[a, b]| root_between(a, b, |value| measure(&self.regime_sample(value))))
            .filter(inside)
            .collect()
    }

    /// The range cut into stretches of one regime. Scattered samples leave a gap between two.
    pub fn zones(&mut self) -> Vec<Zone> {
        let samples = self.samples.clone();
        let (low, high) = (samples[0].value, samples[samples.len() - 1].value);
        if self.is_scattered {
            let zone =
                |run: &[Sample]| Zone { from: run[0].value, to: run[run.len() - 1].value, regime: run[0].regime };
            return samples.chunk_by(|a, b| a.regime == b.regime).map(zone).collect();
        }
        let mut cuts = [vec![low, high], self.thresholds.clone(), self.poles.clone()].concat();
        for [a, b] in samples.array_windows() {
            let explained = cuts[2..].iter().any(|cut| (a.value..=b.value).contains(cut));
            if a.regime != b.regime && !explained && b.value - a.value > 1e-8 * (high - low) {
                cuts.push(edge(a.value, b.value, |value| self.regime_sample(value).regime == a.regime));
            }
        }
        tiny_sort::stable::sort_by(&mut cuts, f64::total_cmp);
        let mut zones: Vec<Zone> = Vec::new();
        for &[from, to] in cuts.array_windows().filter(|[from, to]| to - from > 1e-12 * (high - low)) {
            let regime = self.regime_sample(0.5 * (from + to)).regime;
            match zones.last_mut() {
                Some(last) if last.regime == regime => last.to = to,
                _ => zones.push(Zone { from, to, regime }),
            }
        }
        zones
    }

    /// The value nearest to `present` at the edge of a zone where the epidemic dies out, rounded into it.
    pub fn safe_edge(&mut self, zones: &[Zone], present: f64) -> Option<f64> {
        if self.is_scattered {
            let edges = zones.array_windows().filter_map(|[left, right]| match (left.regime, right.regime) {
                (Regime::DiesOut, _) => Some(left.to),
                (_, Regime::DiesOut) => Some(right.from),
                _ => None,
            });
            return edges.min_by(|a, b| (a - present).abs().total_cmp(&(b - present).abs()));
        }
        let edges = zones.array_windows().filter_map(|[left, right]| match (left.regime, right.regime) {
            (Regime::DiesOut, Regime::TakesHold | Regime::PastPole) => Some((left.to, left.from)),
            (Regime::TakesHold | Regime::PastPole, Regime::DiesOut) => Some((right.from, right.to)),
            _ => None,
        });
        // The very end of the range can differ from all the rest, as no vaccination does from a little.
        let ends = [(self.samples.first()?, zones.first()?), (self.samples.last()?, zones.last()?)];
        let ends =
            ends.into_iter().filter(|(end, zone)| end.regime == Regime::TakesHold && zone.regime == Regime::DiesOut);
        let edges =
            edges.chain(ends.map(|(end, zone)| (end.value, if end.value <= zone.from { zone.to } else { zone.from })));
        let (edge, far) = edges.min_by(|a, b| (a.0 - present).abs().total_cmp(&(b.0 - present).abs()))?;
        let magnitude = if edge == 0.0 { far } else { edge }.abs().log10().floor() as i32;
        (4..12).find_map(|digits| {
            let unit = 10f64.powi(magnitude + 1 - digits).copysign(far - edge);
            let value = rounded((edge / unit + 1e-6).floor() * unit + unit, 14);
            // Far enough in that R₀ reads less than 1 at four decimals, if the zone allows.
            let candidates = [0.0, 1.0, 2.0].map(|more| rounded(value + more * unit, 14));
            let inside = candidates.into_iter().filter(|value| (value - edge) * (far - value) >= 0.0);
            let samples: Vec<Sample> =
                inside.map(|value| self.sample(value)).filter(|s| s.regime == Regime::DiesOut).collect();
            samples.iter().find(|sample| sample.r0 < 0.99995).or(samples.first()).map(|sample| sample.value)
        })
    }
}
