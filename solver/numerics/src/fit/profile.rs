//! The profile likelihood of one value: the best that the others can do, as it is held further and further from its own.
//!
//! Source: Venzon and Moolgavkar (1988), Appl. Statist. 37, 87–94. For least squares the level is that of Student's t
//! (Bates and Watts, 1988, Nonlinear Regression Analysis, section 6.1), since σ is not known.

use rnought_api::Error;
use rnought_api::error::FitError;
use rnought_api::protocol::Profile;
use rnought_api::tally::student;

use super::precision::NORMAL_POINT;
use super::scoring::climb;
use super::{Likelihood, Objective};
use crate::analysis;

/// Each step aims to add this to the root of the deviance.
const RISE: f64 = 0.2;
/// A side is drawn until the deviance is so many times the level.
const DRAWN: f64 = 1.6;
const MOST_STEPS: usize = 70;
/// No step is longer than this share of the range, so that a flat side is looked at all along.
const LONGEST: f64 = 0.04;
const ITERATIONS: usize = 40;
/// An end of the interval has the level's deviance to this.
const PRECISION: f64 = 1e-5;

/// A value of the one that is held, with the deviance and the best of all values there.
#[derive(Clone)]
struct Station {
    at: f64,
    deviance: f64,
    values: Vec<f64>,
}

struct Tracer<'t> {
    likelihood: Likelihood<'t>,
    which: usize,
    least: f64,
    level: f64,
}

/// `fits` are the best and its rivals. The interval reaches around them all.
pub fn profile(objective: &Objective, fits: &[Vec<f64>], which: usize) -> Result<Profile, Error> {
    let (likelihood, free) = (Likelihood::new(objective)?, &objective.free[which]);
    let (points, freedom) =
        (objective.measured() as f64, objective.measured().saturating_sub(objective.free.len()).max(1));
    let is_normal = objective.points.iter().all(|point| !point.loss.is_for_counts());
    let level =
        if is_normal { points * (student(freedom).powi(2) / freedom as f64).ln_1p() } else { NORMAL_POINT.powi(2) };
    let least = likelihood.around(fits.first().ok_or(FitError::NoStart)?)?.cost;
    let tracer = Tracer { likelihood, which, least, level };
    let (mut stations, mut ends) = (Vec::<Station>::new(), Vec::new());
    for values in fits {
        let here = tracer.likelihood.around(values)?;
        // With the others held too, the deviance rises at least this fast.
        let step = (RISE / (0.5 * here.curvature[(which, which)]).sqrt()).min(LONGEST * free.width());
        let top = Station { at: values[which], deviance: here.cost - least, values: values.clone() };
        let [below, above] = [free.range.0, free.range.1].map(|end| tracer.side(&top, end, step));
        ends.push([&below, &above].map(|side| tracer.crossing(side)));
        stations = lower(&stations, &below.into_iter().rev().chain(above.into_iter().skip(1)).collect::<Vec<_>>());
    }
    let furthest = |side: usize, pick: fn(f64, f64) -> f64| {
        ends.iter().map(|own| own[side]).collect::<Option<Vec<f64>>>()?.into_iter().reduce(pick)
    };
    let (low, high) = (furthest(0, f64::min), furthest(1, f64::max));
    let inside = stations.iter().filter(|station| station.deviance <= level);
    Ok(Profile {
        name: free.name.clone(),
        finds_better: stations.iter().any(|station| station.deviance < -0.05),
        r0: inside.filter_map(|station| analysis::r0(&objective.setup_at(&station.values)).ok()).collect(),
        points: stations.iter().map(|station| (station.at, station.deviance)).collect(),
        level,
        interval: (low.unwrap_or(free.range.0), high.unwrap_or(free.range.1)),
        is_open: [low.is_none(), high.is_none()],
    })
}

/// The stations of two ascending curves that do not lie above the other curve.
fn lower(first: &[Station], second: &[Station]) -> Vec<Station> {
    let is_above = |station: &Station, curve: &[Station]| {
        curve.array_windows().any(|[a, b]| {
            (a.at..=b.at).contains(&station.at)
                && station.deviance > a.deviance + (b.deviance - a.deviance) * (station.at - a.at) / (b.at - a.at)
        })
    };
    let kept =
        first.iter().filter(|own| !is_above(own, second)).chain(second.iter().filter(|own| !is_above(own, first)));
    let mut stations: Vec<Station> = kept.cloned().collect();
    stations.sort_by(|a, b| a.at.total_cmp(&b.at));
    stations
}

impl Tracer<'_> {
    /// The others start on the line through two stations, or else where they were at the nearer. Values that cannot be
    /// run are ruled out.
    fn station(&self, at: f64, near: &Station, far: &Station) -> Station {
        let all = &self.likelihood.objective.free;
        let onward = if near.at == far.at { 0.0 } else { (at - near.at) / (near.at - far.at) };
        let guess = |onward: f64| {
            let along = |index: usize| near.values[index] + onward * (near.values[index] - far.values[index]);
            let inside = |index: usize| along(index).clamp(all[index].range.0, all[index].range.1);
            (0..all.len()).map(|index| if index == self.which { at } else { inside(index) }).collect::<Vec<f64>>()
        };
        let cost = |values: &Vec<f64>| self.likelihood.cost(values).unwrap_or(f64::INFINITY);
        let (on_line, still) = (guess(onward), guess(0.0));
        let start = if on_line == still || cost(&on_line) < cost(&still) { on_line } else { still };
        match climb(&self.likelihood, start.clone(), Some(self.which), ITERATIONS) {
            Ok(best) => Station { at, deviance: best.cost - self.least, values: best.values },
            Err(_) => Station { at, deviance: f64::INFINITY, values: start },
        }
    }

    /// From the top towards one end of the range.
    fn side(&self, top: &Station, end: f64, mut step: f64) -> Vec<Station> {
        let (mut side, longest) = (vec![top.clone()], LONGEST * self.likelihood.objective.free[self.which].width());
        for left in (0..MOST_STEPS).rev() {
            let (last, before) = (&side[side.len() - 1], &side[side.len().saturating_sub(2)]);
            if last.at == end || last.deviance > DRAWN * self.level {
                break;
            }
            let at =
                if step < (end - last.at).abs() && left > 0 { last.at + step.copysign(end - last.at) } else { end };
            let next = self.station(at, last, before);
            let rise = next.deviance.max(0.0).sqrt() - last.deviance.max(0.0).sqrt();
            step = ((at - last.at).abs() * (RISE / rise.abs()).clamp(0.25, 2.5)).min(longest);
            // A long leap may only mean that the others were lost, so it is tried again in shorter ones.
            if rise < 5.0 * RISE || left < MOST_STEPS / 3 {
                side.push(next);
            }
        }
        side
    }

    /// Where a side last rises through the level, by false position on the root of the deviance, which is nearly straight.
    fn crossing(&self, side: &[Station]) -> Option<f64> {
        let last_inside = side.iter().rposition(|station| station.deviance <= self.level)?;
        let (mut inside, mut outside) = (side[last_inside].clone(), side.get(last_inside + 1)?.clone());
        let miss = |station: &Station| station.deviance.max(0.0).sqrt() - self.level.sqrt();
        for turn in 0..30 {
            let share = Some(miss(&inside) / (miss(&inside) - miss(&outside)))
                .filter(|share| *share > 0.0 && (turn < 6 || turn % 2 == 1));
            let new = self.station(inside.at + share.unwrap_or(0.5) * (outside.at - inside.at), &inside, &outside);
            match new.deviance - self.level {
                excess if excess.abs() < PRECISION => return Some(new.at),
                ..0.0 => inside = new,
                _ => outside = new,
            }
        }
        Some(inside.at)
    }
}
