//! What a plan's gain costs: against the baseline, and against the next best of several plans.
//!
//! The method is that of incremental cost-effectiveness, with strong and extended dominance. No ratio is negative.

/// What a plan averts, and how much more it costs, than the baseline. That itself is the default.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Bargain {
    pub gain: f64,
    pub cost: f64,
}

/// A plan against the baseline.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Worth {
    /// So much for each that is averted.
    Costs(f64),
    /// It averts some or none, and saves money.
    Saves,
    /// It averts some, and costs no more.
    Free,
    /// It averts none, and saves nothing.
    NoGain,
    /// It adds some, and saves nothing.
    Harms,
    /// It saves so much for each that it adds.
    SavesByHarm(f64),
}

/// A plan among several. Each index is that of another.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Standing {
    Cheapest,
    /// So much for each that it averts beyond the last plan worth choosing.
    Step {
        from: usize,
        ratio: f64,
    },
    /// That one averts at least as much, and costs no more.
    Dominated(usize),
    /// A mix of those two would avert as much for less.
    ExtendedlyDominated(usize, usize),
    /// It averts and costs just what that earlier one does.
    Same(usize),
    /// Its gain or its cost is not a number.
    Unknown,
}

impl Bargain {
    pub fn worth(self) -> Worth {
        match (self.gain, self.cost) {
            (gain, cost) if gain >= 0.0 && cost < 0.0 => Worth::Saves,
            (gain, cost) if gain > 0.0 && cost > 0.0 => Worth::Costs(cost / gain),
            (gain, _) if gain > 0.0 => Worth::Free,
            (gain, cost) if gain < 0.0 && cost < 0.0 => Worth::SavesByHarm(cost / gain),
            (gain, _) if gain < 0.0 => Worth::Harms,
            _ => Worth::NoGain,
        }
    }

    fn dominates(self, other: Self) -> bool {
        self.gain >= other.gain && self.cost <= other.cost && self != other
    }

    fn ratio_from(self, other: Self) -> f64 {
        (self.cost - other.cost) / (self.gain - other.gain)
    }
}

/// The standing of each plan. The baseline must be among them, since a plan can dominate it too.
pub fn standings(plans: &[Bargain]) -> Vec<Standing> {
    let is_known = |plan: &usize| plans[*plan].gain.is_finite() && plans[*plan].cost.is_finite();
    let known = || (0..plans.len()).filter(is_known);
    let is_first = |plan: &usize| !plans[..*plan].contains(&plans[*plan]);
    let is_dominated = |plan: &usize| known().any(|other| plans[other].dominates(plans[*plan]));
    let mut candidates: Vec<usize> = known().filter(is_first).filter(|plan| !is_dominated(plan)).collect();
    candidates.sort_by(|&a, &b| plans[a].gain.total_cmp(&plans[b].gain));

    // The lower convex hull: along it, each step costs at least as much as the one before.
    let mut hull: Vec<usize> = Vec::new();
    for &plan in &candidates {
        while let [.., before, last] = hull[..]
            && plans[last].ratio_from(plans[before]) > plans[plan].ratio_from(plans[last])
        {
            hull.pop();
        }
        hull.push(plan);
    }
    let standing = |plan: usize| {
        let own = plans[plan];
        let lower = hull.partition_point(|&other| plans[other].gain < own.gain);
        if !is_known(&plan) {
            Standing::Unknown
        } else if let Some(&by) = hull.iter().chain(&candidates).find(|&&other| plans[other].dominates(own)) {
            Standing::Dominated(by)
        } else if let Some(twin) = plans[..plan].iter().position(|other| *other == own) {
            Standing::Same(twin)
        } else if lower == 0 {
            Standing::Cheapest
        } else if hull[lower] == plan {
            Standing::Step { from: hull[lower - 1], ratio: own.ratio_from(plans[hull[lower - 1]]) }
        } else {
            Standing::ExtendedlyDominated(hull[lower - 1], hull[lower])
        }
    };
    (0..plans.len()).map(standing).collect()
}
