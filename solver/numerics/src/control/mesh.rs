//! The method and the steps for a problem. They stay fixed during a descent, so that the cost is smooth in the plan.
//!
//! The time between two knots is cut at every switch and every stop, and each step is halved until halving it again
//! changes nothing that matters.

use rnought_api::error::ControlError;
use rnought_api::protocol::{KNOTS, Plan};
use rnought_model::Accumulator;

use super::Problem;
use super::method::{CLASSICAL, IMPLICIT, Method};
use super::stepper::{Step, Stepper};
use crate::simulate::{self, Options, Segment, segments};

/// Each with what halving may change in one step, as a share, and how many steps it may add to twice the fewest.
const ATTEMPTS: [(&Method, f64, usize); 4] =
    [(&CLASSICAL, 3e-9, 4000), (&IMPLICIT, 3e-9, 4000), (&CLASSICAL, 1e-7, 40_000), (&IMPLICIT, 1e-7, 8000)];
/// An explicit step may be so many times the stay in the fastest class. The method is unstable from 2.78.
const STABLE: f64 = 2.0;
/// Of the time between two knots.
const SHORTEST: f64 = 1e-13;

pub struct Mesh {
    pub method: &'static Method,
    pub steps: Vec<Step>,
}

/// Where the steps ran out.
struct Stuck {
    time: f64,
    /// Whether the classes got past it, and only the cost did not.
    is_cost: bool,
}

impl Mesh {
    /// With steps short enough for `plan`, and for both ends of the ranges if those can be run at all.
    pub fn new(problem: &Problem, plan: &Plan) -> Result<Self, ControlError> {
        let step = |segment: Segment| Step {
            start: segment.start,
            length: segment.step,
            stretch: problem.timeline.stretches.partition_point(|stretch| stretch.start <= segment.start) - 1,
            knot: segment.row,
        };
        let fewest: Vec<Step> =
            segments(&problem.knots, &problem.timeline.cuts, f64::INFINITY).into_iter().map(step).collect();
        let ends = [0.0, 1.0].map(|share| problem.steady(|effort| effort.at_share(share)));
        let mut best: Result<(usize, Self), Stuck> = Err(Stuck { time: problem.knots[0], is_cost: false });
        for (method, tolerance, more_steps) in ATTEMPTS {
            let most_steps = 2 * fewest.len() + more_steps;
            let refined = |steps: &[Step], plan| refine(problem, method, steps, plan, tolerance, most_steps);
            let mut steps = match refined(&fewest, plan) {
                Ok(steps) => steps,
                Err(stuck) => {
                    best = best.map_err(|known| if known.is_cost { known } else { stuck });
                    continue;
                }
            };
            let mut ends_run = 0;
            for end in &ends {
                if let Ok(finer) = refined(&steps, end) {
                    (steps, ends_run) = (finer, ends_run + 1);
                }
            }
            if !best.as_ref().is_ok_and(|(known, _)| *known >= ends_run) {
                best = Ok((ends_run, Self { method, steps }));
            }
            if ends_run == ends.len() {
                break;
            }
        }
        best.map(|(_, mesh)| mesh).map_err(|stuck| explain(problem, plan, &stuck))
    }
}

fn refine(
    problem: &Problem,
    method: &'static Method,
    steps: &[Step],
    plan: &Plan,
    tolerance: f64,
    most_steps: usize,
) -> Result<Vec<Step>, Stuck> {
    let (mut stepper, mut stages) = (Stepper::new(problem, method), Vec::new());
    let (mut done, mut waiting) = (Vec::new(), steps.iter().rev().copied().collect::<Vec<Step>>());
    let mut state = problem.start.clone();
    let mut events = Vec::new();
    while let Some(step) = waiting.pop() {
        stepper.catch_up(step.start, plan, &mut state, &mut events);
        let length = 0.5 * step.length;
        let halves = [step.start, step.start + length].map(|start| Step { start, length, ..step });
        let (mut coarse, mut fine) = (state.clone(), state.clone());
        stages.clear();
        stepper.advance(step, plan, &mut coarse, &mut stages);
        halves.iter().for_each(|&half| stepper.advance(half, plan, &mut fine, &mut stages));
        let share = step.length / (problem.knots[KNOTS - 1] - problem.knots[0]);
        let (classes_agree, costs_agree) = agreement(problem, &state, [&coarse, &fine], share, tolerance);
        if classes_agree && costs_agree && (method.own > 0.0 || step.length * stepper.fastest_rate(step) < STABLE) {
            done.push(step);
            state = coarse;
        } else if done.len() + waiting.len() < most_steps && length > SHORTEST * (problem.knots[1] - problem.knots[0]) {
            waiting.extend(halves.into_iter().rev());
        } else {
            return Err(Stuck {
                time: step.start,
                is_cost: classes_agree && !costs_agree && !fine[problem.layout.place(Accumulator::Cost)].is_finite(),
            });
        }
    }
    Ok(done)
}

/// Whether two ends of one step, which takes this `share` of the span, agree on the classes and totals, and on the cost.
fn agreement(
    problem: &Problem,
    before: &[f64],
    [coarse, fine]: [&[f64]; 2],
    share: f64,
    tolerance: f64,
) -> (bool, bool) {
    let classes = &problem.setup.model.classes;
    let together = |infected: bool| {
        classes.iter().zip(fine).filter(|(class, _)| class.infected == infected).map(|(_, x)| x.abs()).sum::<f64>()
    };
    let (uninfected, infected) = (together(false), together(true));
    // A small class is measured against its kind. Infections that are all but gone cost nothing.
    let floor =
        |is_infected: bool| if is_infected { infected + 1e-9 * uninfected } else { 0.1 * (infected + uninfected) };
    let agrees = |place: usize, size: f64| (coarse[place] - fine[place]).abs() <= tolerance * size && size.is_finite();
    let sum_agrees = |place: usize| agrees(place, fine[place].abs() + (fine[place] - before[place]).abs() / share);
    (
        classes.iter().enumerate().all(|(place, class)| agrees(place, fine[place].abs() + floor(class.infected)))
            && problem.layout.totals().all(sum_agrees),
        sum_agrees(problem.layout.place(Accumulator::Cost)),
    )
}

fn explain(problem: &Problem, plan: &Plan, &Stuck { time, is_cost }: &Stuck) -> ControlError {
    if is_cost {
        return ControlError::CostNotFinite { time };
    }
    let mut there = problem.setup.clone();
    let knot = problem.knots.partition_point(|knot| *knot < time).min(KNOTS - 1);
    problem.efforts.iter().zip(plan).for_each(|(effort, knots)| there.parameters[effort.parameter] = knots[knot]);
    let stopped = simulate::run(&there, &[], Options::default()).ok().and_then(|run| run.stopped);
    stopped.map_or(ControlError::OutOfSteps { time }, ControlError::Stopped)
}
