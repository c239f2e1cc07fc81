//! Optimal control.

use super::Outcomes;
use crate::ParameterId;
use crate::error::Place;
use crate::scenario::Accounting;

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
        pub remarks: Vec<PlanRemark>,
        /// Whether events make the classes jump.
        pub has_events: bool,
    }

    /// How the statement at `place` meets a control.
    #[derive(Copy)]
    pub enum PlanRemark {
        /// It sets the control, and the plan overrules it.
        Overruled { control: ParameterId, place: Place },
        /// Its time or its new value reads the control, and so has the slider's value and not the plan's.
        ReadsSlider { control: ParameterId, place: Place },
        /// What it moves or stores reads the control.
        ActsAtInstants { control: ParameterId, place: Place },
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

    /// The same, with the classes at so many evenly spaced times.
    pub struct Trace(pub Assess, pub usize);

    /// What comes of each plan, counted as for any other run.
    pub struct Pursue { pub prices: Prices, pub plans: Vec<Plan>, pub accounting: Accounting }

    /// At times from the start to the end of the years that count.
    pub struct Pursuit { pub times: Vec<f64>, pub infected: Vec<f64>, pub so_far: Vec<Outcomes> }

    /// The cost, the adjoint equations and the conditions on the controls.
    pub struct Adjoints(pub Prices);
}

impl Optimum {
    pub fn iterations(&self) -> usize {
        self.costs.len() - 1
    }
}

impl Pursuit {
    pub fn outcomes(&self) -> &Outcomes {
        &self.so_far[self.so_far.len() - 1]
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
