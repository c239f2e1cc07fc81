//! Optimal control.

use crate::ParameterId;

/// A plan has this many evenly spaced values for each control, with straight lines between.
pub const KNOTS: usize = 201;
/// After this many, the search is reported as it stands.
pub const MOST_ITERATIONS: usize = 1000;

pub type Plan = Vec<Vec<f64>>;
/// The levers to control, each with the price of its squared change. A model with controls and a cost of its own needs none.
pub type Prices = Vec<(ParameterId, f64)>;

messages! {
    /// For each parameter, a price at which moving it is neither free nor out of the question.
    pub struct FairPrices;

    /// What the best plan is measured against.
    pub struct Baselines(pub Prices);

    pub struct BaselinePlans {
        pub efforts: Vec<Effort>,
        pub none: Assessment,
        /// `None` if it cannot be run.
        pub full: Option<Assessment>,
        pub constant: Assessment,
    }

    #[derive(Copy)]
    pub struct Effort { pub parameter: ParameterId, pub range: (f64, f64), pub idle: f64, pub full: f64 }

    /// Some more iterations or, at first, some from the best constant plan. Only the `active` controls move.
    pub struct Optimize { pub prices: Prices, pub active: Vec<usize>, pub from: Option<Optimum> }

    pub struct Optimum {
        pub best: Assessment,
        /// At the start and after each iteration so far.
        pub costs: Vec<f64>,
        /// The most that any other plan could save, to first order.
        pub gap: f64,
        pub converged: bool,
        /// Whether more iterations would be of no use, or are past the limit.
        pub finished: bool,
    }

    pub struct Assess { pub prices: Prices, pub plan: Plan }

    pub struct Assessment {
        pub plan: Plan,
        pub cost: f64,
        /// The part of the running cost that would not be there with the controls at rest.
        pub effort_cost: f64,
        pub infections: f64,
        /// Deaths, and all else that takes people out of the population.
        pub exits: f64,
        /// At the end.
        pub people: f64,
        pub times: Vec<f64>,
        pub states: Vec<Vec<f64>>,
    }

    /// The cost, the adjoint equations and the conditions on the controls.
    pub struct Adjoints(pub Prices);
}

impl Optimum {
    pub fn iterations(&self) -> usize {
        self.costs.len() - 1
    }
}

impl Effort {
    pub fn at_share(self, share: f64) -> f64 {
        (self.range.0 + share * (self.range.1 - self.range.0)).min(self.range.1)
    }
}

/// The value of evenly spaced knots at a share of the way from the first to the last.
pub fn between_knots(knots: &[f64], share: f64) -> f64 {
    let place = share * (knots.len() - 1) as f64;
    let (low, high) = (knots[place as usize], knots[(place.ceil() as usize).min(knots.len() - 1)]);
    low + place.fract() * (high - low)
}

/// For plans given as their gain and their cost, by rising gain: the incremental cost-effectiveness ratio of each that
/// is worth considering. Those are the corners of the lower convex hull that starts at doing nothing.
pub fn cost_effectiveness(plans: &[(f64, f64)]) -> Vec<Option<f64>> {
    let (mut ratios, mut last) = (vec![None; plans.len()], (0.0, 0.0));
    loop {
        let further = (0..plans.len())
            .filter(|&plan| plans[plan].0 > last.0)
            .map(|plan| (plan, (plans[plan].1 - last.1) / (plans[plan].0 - last.0)));
        let Some((plan, ratio)) = further.min_by(|a, b| a.1.total_cmp(&b.1)) else { return ratios };
        (ratios[plan], last) = (Some(ratio), plans[plan]);
    }
}
