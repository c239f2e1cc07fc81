//! The strategies to compare, and what comes of each.

use leptos::prelude::*;
use rnought_api::name::shown;
use rnought_api::protocol::{Assessment, Outcomes, Plan, Prices, Pursue, Pursuit};
use rnought_api::scenario::Accounting;

use super::schedule::Schedule;
use crate::jobs::{Case, Priority, Progress, Reporter, Resource};
use crate::plots::{Solved, optimize};
use crate::state::Workspace;

/// Four would need 15 searches.
pub const MOST_COMBINED: usize = 3;

#[derive(Clone, PartialEq)]
pub struct Strategy {
    pub name: String,
    /// One word, for the end of its line.
    pub label: String,
    pub objective: f64,
    pub effort: f64,
    plan: Plan,
}

/// The first strategy is to make no effort.
pub struct Compared {
    pub strategies: Vec<Strategy>,
    pub pursuits: Vec<Pursuit>,
}

impl Strategy {
    fn new(name: &str, label: &str, assessed: &Assessment) -> Self {
        let (objective, effort) = (assessed.cost, assessed.effort_cost);
        Self { name: name.into(), label: label.into(), objective, effort, plan: assessed.plan.clone() }
    }
}

impl Compared {
    pub fn baseline(&self) -> &Outcomes {
        self.pursuits[0].outcomes()
    }
}

/// Every combination of two or three controls, or else the plans beside the best. With it comes the search's progress.
pub fn compare(
    job: Resource<Solved>,
    prices: Memo<Option<Prices>>,
    schedule: Schedule,
    accounting: Memo<Accounting>,
) -> (Resource<Compared>, Progress) {
    let workspace = Workspace::get();
    let combined = combinations(workspace, job, prices);
    let input = move || {
        let solved = job.current().ok().filter(|solved| solved.optimum.finished)?;
        let Solved { baselines, optimum, .. } = &*solved;
        let mut strategies = vec![Strategy::new("No effort", "none", &baselines.none)];
        if is_combined(&solved) {
            strategies.extend(combined.current().ok()?.iter().cloned());
        } else {
            strategies.push(Strategy::new("Constant effort", "constant", &baselines.constant));
            strategies.push(Strategy::new("Best plan", "best", &optimum.best));
            strategies.extend(baselines.full.iter().map(|full| Strategy::new("Full effort", "full", full)));
        }
        if let Some(Ok(own)) = schedule.assessment() {
            (schedule.plan()? == own.plan).then(|| strategies.push(Strategy::new("Your schedule", "yours", &own)))?;
        }
        Some((workspace.case()?, prices.get()?, accounting.get(), strategies))
    };
    let compared = Resource::new(
        input,
        async |(case, prices, accounting, strategies): (Case, Prices, Accounting, Vec<Strategy>),
               reporter: Reporter<_>| {
            let plans = strategies.iter().map(|strategy| strategy.plan.clone()).collect();
            let pursuits = case.ask_with(Priority::Bulk, Pursue { prices, plans, accounting }).await?;
            reporter.show(Compared { strategies, pursuits }, 1.0);
            Ok(())
        },
    );
    (compared, combined.progress)
}

fn is_combined(solved: &Solved) -> bool {
    (2..=MOST_COMBINED).contains(&solved.baselines.efforts.len())
}

/// The best plan for each set of the controls, with the others at rest.
fn combinations(workspace: Workspace, job: Resource<Solved>, prices: Memo<Option<Prices>>) -> Resource<Vec<Strategy>> {
    let input = move || {
        let solved = job.current().ok().filter(|solved| solved.optimum.finished && is_combined(solved))?;
        let names = solved.baselines.efforts.iter().map(|effort| shown(&workspace.parameter_name(effort.parameter)));
        Some((workspace.case()?, prices.get()?, names.collect()))
    };
    Resource::new(input, async |(case, prices, names): (Case, Prices, Vec<String>), reporter: Reporter<_>| {
        let (mut strategies, count) = (Vec::new(), (1 << names.len()) - 1);
        for set in 1..=count {
            let active: Vec<usize> = (0..names.len()).filter(|control| set >> control & 1 == 1).collect();
            let label = active.iter().map(|&control| names[control].as_str()).collect::<Vec<_>>().join("+");
            let share = f64::from(set) / f64::from(count);
            let optimum = optimize(&case, &prices, active, |_| reporter.advance(share)).await?;
            let name = if optimum.converged { label.clone() } else { format!("{label} (not converged)") };
            strategies.push(Strategy::new(&name, &label, &optimum.best));
            if !reporter.show(strategies.clone(), share) {
                break;
            }
        }
        Ok(())
    })
}
