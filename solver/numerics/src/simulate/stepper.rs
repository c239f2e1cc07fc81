//! What the integrator needs of a method.

use std::cell::RefCell;

use super::Dynamics;

/// Where a method starts, and how closely it must follow.
pub struct Start<'a, 'm> {
    pub dynamics: &'a RefCell<Dynamics<'m>>,
    pub time: f64,
    pub state: Vec<f64>,
    /// No step is longer.
    pub time_left: f64,
    /// The time at which every rate is held, if it is.
    pub held: Option<f64>,
    pub relative: f64,
    /// For each part of the state, the size below which its error is held absolutely.
    pub sizes: Vec<f64>,
}

/// Each gives `None` where it fails.
pub trait Stepper {
    /// Takes one step, which does not pass `stop`. Says whether it got there.
    fn step(&mut self, stop: f64) -> Option<bool>;
    /// The time, the state and its slopes.
    fn now(&self) -> (f64, &[f64], &[f64]);
    /// Writes a state for each of `times`, which are within the last step.
    fn interpolate(&mut self, times: &[f64], states: &mut [f64]) -> Option<()>;
}

/// Lends out a stepper, unless it cannot start. A program carries only the methods that it names.
pub type Method = fn(Start, &mut dyn FnMut(&mut dyn Stepper));
