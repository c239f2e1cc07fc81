//! Lets a system of flows settle, by pseudo-transient continuation (Kelley and Keyes, 1998).
//!
//! Linearly implicit Euler steps follow the motion while it is curved or unstable, and lengthen into
//! Newton's method as it comes to rest. So the state found is the one that the start leads to, and
//! conserved totals are kept.

use nalgebra::{DMatrix, DVector};

use crate::linear::abscissa;

const MOST_STEPS: usize = 1500;
/// A large system gets fewer steps, since each costs the cube of its size.
const MOST_WORK: usize = 400_000_000;
const FEWEST_STEPS: usize = 150;

/// What settling needs of a matrix, dense or sparse.
pub trait Jacobian {
    /// A slope below this share of its turnover is zero.
    const AT_REST: f64;
    /// A class that grows to so many times the start has no bound.
    const UNBOUNDED: f64;

    fn most_steps(&self) -> usize;
    fn fastest(&self) -> f64;
    /// A step longer than an unstable mode's time would walk towards the state that repels it.
    fn longest_step(&self) -> Option<f64>;
    /// For I/`step` − J. It gives `None` if the step must be shorter.
    fn solver(&self, step: f64) -> impl Fn(&DVector<f64>) -> Option<DVector<f64>>;
    fn times(&self, vector: &DVector<f64>) -> DVector<f64>;
}

impl Jacobian for DMatrix<f64> {
    const AT_REST: f64 = 1e-14;
    const UNBOUNDED: f64 = 1e40;

    fn most_steps(&self) -> usize {
        (MOST_WORK / self.nrows().saturating_pow(3).max(1)).clamp(FEWEST_STEPS, MOST_STEPS)
    }

    fn fastest(&self) -> f64 {
        self.amax()
    }

    fn longest_step(&self) -> Option<f64> {
        let unstable = abscissa(self)?;
        Some(if unstable > 1e-13 * self.amax() { 0.5 / unstable } else { f64::INFINITY })
    }

    fn solver(&self, step: f64) -> impl Fn(&DVector<f64>) -> Option<DVector<f64>> {
        let factors = (DMatrix::identity(self.nrows(), self.nrows()) / step - self).lu();
        move |right| factors.solve(right)
    }

    fn times(&self, vector: &DVector<f64>) -> DVector<f64> {
        self * vector
    }
}

/// The system at one state.
pub struct Motion<J = DMatrix<f64>> {
    pub slopes: DVector<f64>,
    /// The flows in and out of each class, unsigned: the size against which a slope is small.
    pub turnover: DVector<f64>,
    pub jacobian: J,
}

#[derive(Debug, PartialEq)]
pub enum NoSteadyState {
    Unbounded(usize),
    Unsettled,
}

pub fn settle<J: Jacobian>(
    mut state: DVector<f64>,
    mut motion: impl FnMut(&DVector<f64>) -> Motion<J>,
) -> Result<DVector<f64>, NoSteadyState> {
    let size = state.len();
    let mut now = motion(&state);
    let mut step = match now.jacobian.fastest() {
        0.0 => 1.0,
        fastest => 10.0 / fastest,
    };
    let scale = state.amax().max(step * now.slopes.amax());
    let mut was_too_long = false;
    for _ in 0..now.jacobian.most_steps() {
        if !now.turnover.iter().all(|flow| flow.is_finite()) {
            break;
        }
        if now.slopes.iter().zip(&now.turnover).all(|(slope, turnover)| slope.abs() <= J::AT_REST * turnover) {
            return Ok(state);
        }
        if state.amax() > J::UNBOUNDED * scale {
            return Err(NoSteadyState::Unbounded(state.iamax()));
        }
        step = step.min(now.jacobian.longest_step().ok_or(NoSteadyState::Unsettled)?);
        let solve = now.jacobian.solver(step);
        let Some(change) = solve(&now.slopes) else {
            (step, was_too_long) = (step / 4.0, true);
            continue;
        };
        let mut reached = &state + &change;
        let mut next = motion(&reached);
        let curvature = solve(&(&next.slopes - &now.slopes - now.jacobian.times(&change)));
        drop(solve);
        let bend = curvature.map_or(f64::NAN, |c| c.amax() / (change.amax() + 1e-12 * state.amax()));
        if bend.is_nan() || bend > 0.1 {
            step /= 4.0;
            continue;
        }
        step *= if bend < 1e-6 && !was_too_long { 100.0 } else { 2.0 };

        // Classes that only drain never get to zero, so those nearly there are tried at it.
        let fading =
            |i: usize| reached[i] != 0.0 && reached[i].abs() < 1e-12 * scale && reached[i].abs() < state[i].abs();
        if (0..size).any(fading) {
            let emptied = DVector::from_fn(size, |i, _| if fading(i) { 0.0 } else { reached[i] });
            let there = motion(&emptied);
            if (0..size).all(|i| !fading(i) || there.slopes[i] == 0.0) {
                (reached, next) = (emptied, there);
            }
        }
        (state, now) = (reached, next);
    }
    Err(NoSteadyState::Unsettled)
}
