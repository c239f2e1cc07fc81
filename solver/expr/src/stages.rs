//! The stages of an explicit Runge–Kutta step, whose last one is at the step's end.

/// For each stage after the first: its time as a share of the step, and the weights of the earlier slopes.
#[derive(Debug, PartialEq)]
pub struct Tableau {
    pub nodes: [f64; 6],
    pub weights: [[f64; 6]; 6],
}

/// One part of the state during a step: its slope at each of seven stages, then its value at [`START`] and at [`END`].
pub type Stages<T> = [T; 9];
pub const START: usize = 7;
pub const END: usize = 8;
