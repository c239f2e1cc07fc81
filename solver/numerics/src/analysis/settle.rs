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

/// The system at one state.
pub struct Motion {
    pub slopes: DVector<f64>,
    /// The flows in and out of each class, unsigned: the size against which a slope is small.
    pub turnover: DVector<f64>,
    pub jacobian: DMatrix<f64>,
}

#[derive(Debug, PartialEq)]
pub enum NoSteadyState {
    Unbounded(usize),
    Unsettled,
}

pub fn settle(
    mut state: DVector<f64>,
    mut motion: impl FnMut(&DVector<f64>) -> Motion,
) -> Result<DVector<f64>, NoSteadyState> {
    let size = state.len();
    let mut now = motion(&state);
    let mut step = match now.jacobian.amax() {
        0.0 => 1.0,
        fastest => 10.0 / fastest,
    };
    let scale = state.amax().max(step * now.slopes.amax());
    for _ in 0..(MOST_WORK / size.pow(3).max(1)).clamp(FEWEST_STEPS, MOST_STEPS) {
        if !now.turnover.iter().all(|flow| flow.is_finite()) {
            break;
        }
        if now.slopes.iter().zip(&now.turnover).all(|(slope, turnover)| slope.abs() <= 1e-14 * turnover) {
            return Ok(state);
        }
        if state.amax() > 1e40 * scale {
            return Err(NoSteadyState::Unbounded(state.iamax()));
        }
        // A step longer than an unstable mode's time would walk towards the state that repels it.
        let unstable = abscissa(&now.jacobian).ok_or(NoSteadyState::Unsettled)?;
        if unstable > 1e-13 * now.jacobian.amax() {
            step = step.min(0.5 / unstable);
        }
        let solver = (DMatrix::identity(size, size) / step - &now.jacobian).lu();
        let Some(change) = solver.solve(&now.slopes) else {
            step /= 4.0;
            continue;
        };
        let mut reached = &state + &change;
        let mut next = motion(&reached);
        let curvature = solver.solve(&(&next.slopes - &now.slopes - &now.jacobian * &change));
        let bend = curvature.map_or(f64::NAN, |c| c.amax() / (change.amax() + 1e-12 * state.amax()));
        if bend.is_nan() || bend > 0.1 {
            step /= 4.0;
            continue;
        }
        step *= if bend < 1e-6 { 100.0 } else { 2.0 };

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
