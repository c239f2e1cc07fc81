//! Two Runge–Kutta methods of order 4.

pub struct Method {
    /// Where each stage stands in its step.
    pub nodes: &'static [f64],
    /// What each stage takes from those before it.
    pub earlier: &'static [&'static [f64]],
    /// What it takes from itself: nothing, in an explicit method.
    pub own: f64,
    pub weights: &'static [f64],
}

pub const CLASSICAL: Method = Method {
    nodes: &[0.0, 0.5, 0.5, 1.0],
    earlier: &[&[], &[0.5], &[0.0, 0.5], &[0.0, 0.0, 1.0]],
    own: 0.0,
    weights: &[1.0 / 6.0, 1.0 / 3.0, 1.0 / 3.0, 1.0 / 6.0],
};

/// L-stable, for stiff models. Source: Hairer and Wanner, Solving ODEs II, section IV.6 (SDIRK4).
pub const IMPLICIT: Method = Method {
    nodes: &[0.25, 0.75, 0.55, 0.5, 1.0],
    earlier: &[
        &[],
        &[0.5],
        &[17.0 / 50.0, -1.0 / 25.0],
        &[371.0 / 1360.0, -137.0 / 2720.0, 15.0 / 544.0],
        &[25.0 / 24.0, -49.0 / 48.0, 125.0 / 16.0, -85.0 / 12.0],
    ],
    own: 0.25,
    weights: &[25.0 / 24.0, -49.0 / 48.0, 125.0 / 16.0, -85.0 / 12.0, 0.25],
};

impl Method {
    /// What a stage takes from a later one on the way back, which makes the gradient exactly that of the cost
    /// (Hager, 2000, Numer. Math. 87).
    pub fn backward(&self, stage: usize, later: usize) -> f64 {
        self.weights[later] * self.earlier[later][stage] / self.weights[stage]
    }
}
