//! Follows endemic equilibria along a parameter, round folds too, by pseudo-arclength continuation (Keller, 1977).
//!
//! Lengths are relative changes in the classes, so a branch is followed as finely near zero as far from it.

use nalgebra::{Complex, DVector};
use rnought_api::number::evenly;
use rnought_api::protocol::{BranchPoint, DiseaseSet, Event, EventKind};
use rnought_api::{ClassId, ParameterId};
use rnought_model::Setup;

use super::root::edge;
use super::steady::System;
use super::{Linearizer, Steady};

const LONGEST_STEP: f64 = 0.2;
const MOST_STEPS: usize = 700;
/// A step of length 1 moves the parameter by at most this share of its range.
const PARAMETER_SIZE: f64 = 0.05;
const FEW_CLASSES: f64 = 8.0;
const STARTS_WITH_SOME_ABSENT: usize = 4;

#[derive(Clone)]
struct Point {
    state: Vec<f64>,
    value: f64,
    /// The moving classes and then the parameter, in their own units.
    tangent: DVector<f64>,
    eigenvalues: Vec<Complex<f64>>,
}

impl Point {
    fn unstable(&self) -> usize {
        self.eigenvalues.iter().filter(|value| value.re > 0.0).count()
    }

    fn rises(&self) -> bool {
        self.tangent[self.tangent.len() - 1] > 0.0
    }
}

pub struct Continuation<'s, 'm> {
    steady: Steady<'s, 'm>,
    parameters: Vec<f64>,
    parameter: ParameterId,
    range: (f64, f64),
    branches: Vec<Vec<Point>>,
    /// The rows that are empty for lack of a disease. Held at 0, they do not lead off the branch where another crosses.
    absent: Vec<usize>,
    pub events: Vec<Event>,
}

impl<'s, 'm> Continuation<'s, 'm> {
    /// Searches at several values, and on each side of each threshold, and follows all that it finds.
    pub fn new(setup: &'s Setup<'m>, parameter: ParameterId, thresholds: &[f64]) -> Self {
        let (range, mut parameters) = (setup.reach(parameter), setup.parameters.clone());
        let width = range.1 - range.0;
        // The totals are those of a value that is nothing special.
        parameters[parameter] = range.0 + 0.382 * width;
        let steady = Steady::new(setup, &parameters);
        let (branches, absent, events) = Default::default();
        let mut this = Self { steady, parameters, parameter, range, branches, absent, events };
        let beside = thresholds.iter().flat_map(|at| [at - 0.002 * width, at + 0.002 * width]);
        let seeds = [setup.parameters[parameter]]
            .into_iter()
            .chain(evenly((range.0 + 0.01 * width, range.1 - 0.01 * width), 9))
            .chain(beside);
        let mut linearizer = Linearizer::new(setup);
        for value in seeds.filter(|value| (range.0..=range.1).contains(value)) {
            this.set(value);
            let (free, starts) = (linearizer.disease_free(&this.parameters).ok(), this.steady.affordable(10));
            let mut guesses = this.steady.scattered_guesses(free.as_deref(), starts);
            guesses.extend(this.steady.with_some_absent(&guesses[..guesses.len().min(STARTS_WITH_SOME_ABSENT)]));
            // A large model has few starts, and they may all miss.
            if let Some(near) = linearizer.at(&this.parameters).ok().filter(|_| this.branches.is_empty()) {
                guesses.extend(this.steady.guesses_on_branch(&near));
            }
            for state in this.steady.search(guesses) {
                if this.branches.len() < 8 && !this.is_known(&state, value) {
                    this.follow_both_ways(state, value);
                }
            }
        }
        this
    }

    pub fn branches(&mut self) -> Vec<Vec<BranchPoint>> {
        let mut drawn = |point: &Point| {
            self.parameters[self.parameter] = point.value;
            let prevalence =
                self.steady.setup.model.prevalence(&self.parameters, &self.steady.without_sinks(point.state.clone()));
            BranchPoint { value: point.value, r0: f64::NAN, prevalence, stable: point.unstable() == 0 }
        };
        self.branches.iter().map(|branch| branch.iter().map(&mut drawn).collect()).collect()
    }

    fn set(&mut self, value: f64) {
        self.parameters[self.parameter] = value;
        self.steady.set_parameters(&self.parameters);
    }

    fn is_known(&self, state: &[f64], value: f64) -> bool {
        self.branches.iter().flat_map(|branch| branch.array_windows()).any(|[a, b]| {
            let share = (value - a.value) / (b.value - a.value);
            let between = || a.state.iter().zip(&b.state).map(|(a, b)| a + share * (b - a)).collect::<Vec<_>>();
            (-0.01..=1.01).contains(&share) && self.steady.is_near(state, &between(), 0.03)
        })
    }

    fn follow_both_ways(&mut self, state: Vec<f64>, value: f64) {
        let size = self.steady.totals.moving.len();
        let tangent = DVector::from_fn(size + 1, |row, _| f64::from(row == size));
        self.absent = self.absent_rows(&state);
        let Some(seed) = self.step(&Point { state, value, tangent, eigenvalues: Vec::new() }, 0.0) else { return };
        let earlier_events = self.events.len();
        let mut branch = self.follow(Point { tangent: -&seed.tangent, ..seed.clone() });
        branch.reverse();
        branch.extend(self.follow(seed).into_iter().skip(1));
        // Two equal strains have a line of equilibria at one value, along which the signs are only rounding.
        if branch.iter().all(|point| (point.value - value).abs() <= 1e-9 * (self.range.1 - self.range.0)) {
            self.events.truncate(earlier_events);
        } else {
            self.branches.push(branch);
        }
    }

    fn absent_rows(&self, state: &[f64]) -> Vec<usize> {
        let (diseases, totals) = (&self.steady.setup.model.diseases, &self.steady.totals);
        let present = DiseaseSet::present(diseases.iter().map(|disease| &disease.classes), state).members();
        let is_absent = |class: ClassId| {
            present.len() < diseases.len() && state[class].abs() <= 1e-9 * self.steady.size(state, class)
        };
        let holds_total = |row: usize| totals.sums.iter().any(|(determined, _)| *determined == row);
        (0..totals.moving.len()).filter(|&row| is_absent(totals.moving[row]) && !holds_total(row)).collect()
    }

    fn follow(&mut self, seed: Point) -> Vec<Point> {
        let (population, mut most_infected) = (self.steady.population(&seed.state), 0.0f64);
        let (mut points, mut length) = (vec![seed], 0.25 * LONGEST_STEP);
        for _ in 0..MOST_STEPS {
            let last = points[points.len() - 1].clone();
            let infected = self.steady.infected(&last.state);
            most_infected = most_infected.max(infected);
            if length < 1e-5
                || infected < 1e-5 * most_infected
                || self.steady.population(&last.state) > 1e5 * population
            {
                break;
            }
            let next = self.step(&last, length).filter(|next| {
                (self.range.0..=self.range.1).contains(&next.value) && next.state.iter().all(|x| *x >= -1e-9 * infected)
            });
            let Some(next) = next else {
                length *= 0.4;
                continue;
            };
            if next.unstable() != last.unstable() {
                points.extend(self.locate(&last, &next, length));
            }
            points.push(next);
            length = LONGEST_STEP.min(1.5 * length);
        }
        points
    }

    /// Closes in on the fold, Hopf point or branch point between two points.
    fn locate(&mut self, last: &Point, next: &Point, length: f64) -> Option<Point> {
        let kind = match next.unstable().abs_diff(last.unstable()) {
            2 => EventKind::Hopf,
            _ if next.rises() != last.rises() => EventKind::Fold,
            _ => EventKind::Branch,
        };
        let length = edge(0.0, length, |length| {
            self.step(last, length).is_some_and(|point| point.unstable() == last.unstable())
        });
        let point = self.step(last, length)?;
        let prevalence =
            self.steady.setup.model.prevalence(&self.parameters, &self.steady.without_sinks(point.state.clone()));
        let width = self.range.1 - self.range.0;
        if !self.events.iter().any(|event| event.kind == kind && (event.value - point.value).abs() < 1e-6 * width) {
            self.events.push(Event { kind, value: point.value, r0: f64::NAN, prevalence });
        }
        Some(point)
    }

    /// Goes `length` along the tangent, and back to the branch at right angles to it.
    fn step(&mut self, from: &Point, length: f64) -> Option<Point> {
        let moving = self.steady.totals.moving.clone();
        let (last, width) = (moving.len(), self.range.1 - self.range.0);
        // So that many classes that move together take no more steps than a few.
        let crowd = (last as f64 / FEW_CLASSES).sqrt().max(1.0);
        let size = |row: usize| {
            moving.get(row).map_or(PARAMETER_SIZE * width, |&class| crowd * self.steady.size(&from.state, class))
        };
        let sizes = DVector::from_fn(last + 1, |row, _| size(row));
        let direction = from.tangent.component_div(&sizes).normalize();
        let (mut state, mut value, mut change) = (from.state.clone(), from.value, length * &direction);
        for iteration in 0..8 {
            moving.iter().enumerate().for_each(|(row, &class)| state[class] += change[row] * sizes[row]);
            self.absent.iter().for_each(|&row| state[moving[row]] = 0.0);
            value += change[last] * sizes[last];
            let nudge = 1e-7 * value.abs().max(1e-4 * width);
            self.set(value + nudge);
            let ahead = self.steady.system(&state);
            self.set(value);
            let System { residual, matrix, sizes: terms } = self.steady.system(&state);
            let slope = (ahead.residual.component_mul(&ahead.sizes).component_div(&terms) - &residual) / nudge;
            let mut matrix = matrix.insert_column(last, 0.0).insert_row(last, 0.0);
            matrix.view_mut((0, last), (last, 1)).copy_from(&slope);
            matrix.column_iter_mut().zip(&sizes).for_each(|(mut column, size)| column *= *size);
            for &row in &self.absent {
                matrix.fill_row(row, 0.0);
                matrix[(row, row)] = 1.0;
            }
            matrix.set_row(last, &direction.transpose());
            let solver = matrix.lu();
            if residual.iter().all(|part| part.abs() < 1e-12) {
                let tangent = solver.solve(&DVector::from_fn(last + 1, |row, _| f64::from(row == last)))?;
                // A sharp turn would draw as a corner, or be a jump to another branch.
                let smooth = length == 0.0 || tangent.normalize().dot(&direction) > 0.98;
                let eigenvalues = self.steady.eigenvalues(&state).filter(|_| smooth)?;
                return Some(Point { state, value, tangent: tangent.component_mul(&sizes), eigenvalues });
            }
            change = solver
                .solve(&-residual.insert_row(last, 0.0))
                .filter(|change| iteration == 0 || change.norm() < LONGEST_STEP)?;
        }
        None
    }
}
