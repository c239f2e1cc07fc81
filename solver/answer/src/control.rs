//! Optimal control.

use nalgebra::DVector;
use rnought_api::error::ControlError;
use rnought_api::number::{evenly, rounded};
use rnought_api::protocol::{
    Assess, BaselinePlans, Baselines, FairPrices, KNOTS, MOST_ITERATIONS, Optimize, Optimum, Plan, Pursue, Pursuit,
    Response, Trace,
};
use rnought_api::times::round_count;
use rnought_api::{Error, SeriesId};
use rnought_numerics::control::{Descent, Problem, Sweep, descend};
use rnought_numerics::simulate;

use crate::context::{Context, Solve, with_statements};
use crate::ledger::Ledger;

/// Instructions for one answer, which is some tenths of a second.
const WORK_AT_ONCE: usize = 60_000_000;

impl Solve for FairPrices {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let run = simulate::run_evenly(setup, 50)?;
        let burden = Some(run.series(setup.model, SeriesId::AllInfected).iter().sum::<f64>() / run.times.len() as f64)
            .filter(|mean| *mean > 0.0)
            .unwrap_or(1.0);
        // Moving a lever across its whole range then costs about twice as much as the epidemic.
        let price = |(low, high): (f64, f64)| rounded((2.0 * burden / (high - low).powi(2)).clamp(1e-300, 1e300), 1);
        Ok(setup.model.parameters.iter().map(|parameter| price(parameter.range)).collect())
    }
}

impl Solve for Baselines {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let problem = Problem::new(setup, &self.0)?;
        let assess = |plan: Plan| Ok::<_, ControlError>(Sweep::new(&problem, &plan)?.assess(plan));
        let idle = problem.steady(|effort| effort.idle);
        let mut sweep = Sweep::new(&problem, &idle)?;
        let constant = best_constant(&mut sweep, &(0..idle.len()).collect::<Vec<_>>());
        Ok(BaselinePlans {
            none: sweep.assess(idle),
            full: assess(problem.steady(|effort| effort.full)).ok(),
            constant: assess(constant)?,
            efforts: problem.efforts.clone(),
            remarks: problem.remarks(),
            has_events: problem.has_events(),
        })
    }
}

impl Solve for Assess {
    fn solve(self, context: &Context) -> Response<Self> {
        Trace(self, KNOTS).solve(context)
    }
}

impl Solve for Trace {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let Self(Assess { prices, plan }, points) = self;
        let problem = Problem::new(setup, &prices)?.reported_at(setup.times(points));
        Ok(follow(&problem, &plan)?.assess(plan))
    }
}

impl Solve for Pursue {
    fn solve(self, context: &Context) -> Response<Self> {
        let mut ledger = Ledger::new(context, &self.accounting)?;
        let (times, statements) = (evenly(ledger.over, round_count(ledger.over)), ledger.statements.clone());
        with_statements(context.solver, context.text, context.values, &statements, |Context { setup, .. }| {
            let problem = Problem::new(setup, &self.prices)?.reported_at(times.clone());
            let pursue = |plan: &Plan| {
                let run = follow(&problem, plan)?.run();
                let so_far = |(row, &time): (usize, &f64)| {
                    ledger.over.1 = time;
                    ledger.read(&run.select(&[0, row]))
                };
                Ok(Pursuit {
                    so_far: times.iter().enumerate().map(so_far).collect::<Result<_, Error>>()?,
                    infected: run.series(setup.model, SeriesId::AllInfected),
                    times: times.clone(),
                })
            };
            self.plans.iter().map(pursue).collect()
        })
    }
}

fn follow<'p, 's, 'm>(problem: &'p Problem<'s, 'm>, plan: &Plan) -> Result<Sweep<'p, 's, 'm>, ControlError> {
    if plan.len() != problem.efforts.len() {
        return Err(ControlError::OtherControls);
    }
    Sweep::new(problem, plan)
}

impl Solve for Optimize {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let problem = Problem::new(setup, &self.prices)?;
        if self.active.iter().any(|&control| control >= problem.efforts.len()) {
            return Err(ControlError::OtherControls.into());
        }
        let (from, mut costs) = self.from.map_or((None, Vec::new()), |from| (Some(from.best.plan), from.costs));
        let mut sweep = Sweep::new(&problem, &from.clone().unwrap_or_else(|| problem.steady(|effort| effort.idle)))?;
        let from = from.unwrap_or_else(|| best_constant(&mut sweep, &self.active));
        let iterations = (WORK_AT_ONCE / sweep.work()).clamp(2, 100);
        let (plan, descent) = improve(&mut sweep, from, &self.active, KNOTS, iterations);
        // These iterations start with the cost at which the earlier ones ended.
        costs.pop();
        costs.extend(descent.costs);
        let finished = descent.converged || descent.stalled || costs.len() > MOST_ITERATIONS;
        Ok(Optimum { best: sweep.assess(plan), costs, gap: descent.gap, converged: descent.converged, finished })
    }
}

/// The cost need not be convex, so the descent starts from the best of several levels.
fn best_constant(sweep: &mut Sweep, active: &[usize]) -> Plan {
    let mut best = sweep.problem.steady(|effort| effort.idle);
    let mut least = sweep.cost(&best);
    for (&control, level) in active.iter().flat_map(|control| (0..=8).map(move |level| (control, level))) {
        let mut plan = best.clone();
        plan[control].fill(sweep.problem.efforts[control].at_share(f64::from(level) / 8.0));
        let cost = sweep.cost(&plan);
        if cost < least && cost.is_finite() {
            (best, least) = (plan, cost);
        }
    }
    improve(sweep, best, active, 1, (WORK_AT_ONCE / sweep.work()).clamp(5, 40)).0
}

/// Descends over `free` values of each active control: one for every knot, or one for all.
fn improve(sweep: &mut Sweep, from: Plan, active: &[usize], free: usize, iterations: usize) -> (Plan, Descent) {
    let efforts = &sweep.problem.efforts;
    let width = |control: usize| efforts[control].range.1 - efforts[control].range.0;
    let share = |index: usize| {
        (from[active[index / free]][index % free] - efforts[active[index / free]].range.0) / width(active[index / free])
    };
    let plan_at = |point: &DVector<f64>| {
        let mut plan = from.clone();
        for (&control, shares) in active.iter().zip(point.as_slice().chunks(free)) {
            plan[control] = (0..KNOTS).map(|knot| efforts[control].at_share(shares[knot % free])).collect();
        }
        plan
    };
    let descent = descend(DVector::from_fn(active.len() * free, |index, _| share(index)), iterations, |point| {
        let plan = plan_at(point);
        let (cost, gradient) = (sweep.cost(&plan), sweep.gradient(&plan));
        let by_share = |&control: &usize| {
            gradient[control].chunks(KNOTS / free).map(move |knots| width(control) * knots.iter().sum::<f64>())
        };
        (cost, DVector::from_vec(active.iter().flat_map(by_share).collect()))
    });
    (plan_at(&descent.point), descent)
}
