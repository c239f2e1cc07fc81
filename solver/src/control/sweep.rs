//! The cost of a plan, forwards in time, and its gradient, backwards.

use super::Problem;
use crate::protocol::{Assessment, KNOTS, Plan};
use crate::simulate::{Stretch, legs, stretches};
use crate::text::words;

/// Where each stage stands in its step, and its weight.
const STAGES: [(f64, f64); 4] = [(0.0, 1.0 / 6.0), (0.5, 1.0 / 3.0), (0.5, 1.0 / 3.0), (1.0, 1.0 / 6.0)];
/// Halving the step may change the cost by this share at most.
const ACCURACY: f64 = 1e-7;
/// Instructions in one sweep.
const MOST_WORK: usize = 30_000_000;

struct Step {
    start: f64,
    length: f64,
    stretch: usize,
    /// The knot at or before it.
    knot: usize,
}

pub struct Sweep<'p, 's, 'm> {
    pub problem: &'p Problem<'s, 'm>,
    stretches: Vec<Stretch>,
    knots: Vec<f64>,
    start: Vec<f64>,
    steps: Vec<Step>,
    /// The classes and controls at every stage of the last forward sweep.
    stages: Vec<f64>,
    /// The classes, new infections, the cost and the effort's part of it, at each knot.
    rows: Vec<Vec<f64>>,
}

impl<'p, 's, 'm> Sweep<'p, 's, 'm> {
    /// With steps short enough for `plan`, and for both ends of the ranges if those can be run at all.
    pub fn new(problem: &'p Problem<'s, 'm>, plan: &Plan) -> Result<Self, String> {
        let setup = problem.setup;
        let start = [setup.checked_starts_at(&setup.parameters).map_err(words)?, vec![0.0; 3]].concat();
        let stretches = stretches(setup).map_err(words)?;
        let mut sweep = Self {
            problem,
            stretches,
            knots: setup.times(KNOTS),
            start,
            steps: Vec::new(),
            stages: Vec::new(),
            rows: Vec::new(),
        };
        let needed = sweep.parts_needed(plan).ok_or(
            "The cost cannot be worked out: something changes very quickly for so long a time span, or a rate or the cost is not a finite number.",
        )?;
        let ends =
            [0.0, 1.0].map(|share| problem.efforts.iter().map(|effort| vec![effort.at_share(share); KNOTS]).collect());
        let parts = ends.iter().filter_map(|plan| sweep.parts_needed(plan)).fold(needed, usize::max);
        sweep.divide(parts);
        Ok(sweep)
    }

    /// Of one sweep each way.
    pub fn work(&self) -> usize {
        4 * self.steps.len() * (self.problem.forward.cost() + self.problem.backward.cost() + 10 * self.start.len())
    }

    fn parts_needed(&mut self, plan: &Plan) -> Option<usize> {
        let mut coarser = f64::NAN;
        for parts in (0..12).map(|power| 1 << power) {
            self.divide(parts);
            if self.work() > MOST_WORK && parts > 2 {
                break;
            }
            let cost = self.cost(plan);
            if (cost - coarser).abs() <= ACCURACY * cost.abs() {
                return Some(parts / 2);
            }
            coarser = cost;
        }
        None
    }

    /// Cuts the time between each two knots into `parts` steps, and at every switch.
    fn divide(&mut self, parts: usize) {
        let legs = legs(&self.stretches, &self.knots, (self.knots[1] - self.knots[0]) / parts as f64);
        let steps = legs.into_iter().flat_map(|leg| {
            (0..leg.steps).map(move |step| Step {
                start: leg.time(step),
                length: leg.step,
                stretch: leg.stretch,
                knot: leg.row,
            })
        });
        self.steps = steps.collect();
    }

    /// The time of a stage, and how far it is from the step's knot to the next.
    fn place(&self, step: &Step, node: f64) -> (f64, f64) {
        let time = step.start + node * step.length;
        (time, (time - self.knots[step.knot]) / (self.knots[1] - self.knots[0]))
    }

    pub fn cost(&mut self, plan: &Plan) -> f64 {
        let classes = self.start.len() - 3;
        let mut machine = self.problem.forward.machine(&self.stretches[0].parameters);
        let (mut state, mut next, mut slopes) = (self.start.clone(), self.start.clone(), vec![0.0; self.start.len()]);
        let (mut stages, mut stretch) = (std::mem::take(&mut self.stages), 0);
        stages.clear();
        self.rows.clear();
        for step in &self.steps {
            if std::mem::replace(&mut stretch, step.stretch) != step.stretch {
                machine.set_parameters(&self.stretches[stretch].parameters);
            }
            if self.rows.len() == step.knot {
                self.rows.push(state.clone());
            }
            for (node, weight) in STAGES {
                let ((time, share), first) = (self.place(step, node), stages.len());
                stages.extend((0..classes).map(|class| state[class] + node * step.length * slopes[class]));
                stages.extend(
                    plan.iter().map(|knots| knots[step.knot] + share * (knots[step.knot + 1] - knots[step.knot])),
                );
                machine.run(time, &stages[first..]);
                for ((slope, next), value) in slopes.iter_mut().zip(&mut next).zip(machine.outputs()) {
                    (*slope, *next) = (value, *next + weight * step.length * value);
                }
            }
            state.copy_from_slice(&next);
        }
        self.stages = stages;
        let cost = state[classes + 1] + self.at_end(&state, plan)[0];
        self.rows.push(state);
        cost
    }

    fn at_end(&self, state: &[f64], plan: &Plan) -> Vec<f64> {
        let mut machine = self.problem.at_end.machine(&self.stretches[self.stretches.len() - 1].parameters);
        let inputs: Vec<f64> =
            state[..state.len() - 3].iter().copied().chain(plan.iter().map(|knots| knots[KNOTS - 1])).collect();
        machine.run(self.knots[KNOTS - 1], &inputs);
        machine.outputs().collect()
    }

    /// The derivative of the cost by every knot, for the plan that was last given to [`Self::cost`].
    pub fn gradient(&self, plan: &Plan) -> Plan {
        let (classes, mut stretch) = (self.start.len() - 3, 0);
        let width = classes + plan.len();
        let mut machine = self.problem.backward.machine(&self.stretches[0].parameters);
        let at_end = self.at_end(&self.rows[self.rows.len() - 1], plan);
        let mut gradient: Plan =
            at_end[1 + classes..].iter().map(|&last| [vec![0.0; KNOTS - 1], vec![last]].concat()).collect();
        let mut adjoints = at_end[1..=classes].to_vec();
        let (mut earlier, mut inputs, mut slopes) = (adjoints.clone(), vec![0.0; width + classes], vec![0.0; width]);
        for (step, stages) in self.steps.iter().zip(self.stages.chunks(4 * width)).rev() {
            if std::mem::replace(&mut stretch, step.stretch) != step.stretch {
                machine.set_parameters(&self.stretches[stretch].parameters);
            }
            for ((node, weight), stage) in STAGES.into_iter().zip(stages.chunks(width)).rev() {
                let (time, share) = self.place(step, node);
                inputs[..width].copy_from_slice(stage);
                (0..classes).for_each(|class| {
                    inputs[width + class] = adjoints[class] + (1.0 - node) * step.length * slopes[class]
                });
                machine.run(time, &inputs);
                // An empty class can make a root's slope infinite, where nothing flows anyway.
                slopes
                    .iter_mut()
                    .zip(machine.outputs())
                    .for_each(|(slope, value)| *slope = if value.is_finite() { value } else { 0.0 });
                earlier.iter_mut().zip(&slopes).for_each(|(adjoint, slope)| *adjoint += weight * step.length * slope);
                for (knots, slope) in gradient.iter_mut().zip(&slopes[classes..]) {
                    knots[step.knot] += (1.0 - share) * weight * step.length * slope;
                    knots[step.knot + 1] += share * weight * step.length * slope;
                }
            }
            adjoints.copy_from_slice(&earlier);
        }
        gradient
    }

    pub fn assess(&mut self, plan: Plan) -> Assessment {
        let (cost, classes) = (self.cost(&plan), self.start.len() - 3);
        let last = &self.rows[self.rows.len() - 1];
        let states = (0..classes).map(|class| self.rows.iter().map(|row| row[class]).collect()).collect();
        Assessment {
            cost,
            effort_cost: last[classes + 2],
            infections: last[classes],
            times: self.knots.clone(),
            states,
            plan,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Model;

    #[test]
    fn the_adjoint_gradient_agrees_with_finite_differences() {
        let text = format!(
            "{}\ncontrol alpha\nminimize_final A*(1 + u)\nfrom 20.2 to 61 set c = 2*c",
            crate::catalog::model("treatment-education").unwrap().text
        );
        let model = Model::parse(&text).unwrap();
        let setup = model.setup();
        let problem = Problem::new(&setup, &Vec::new()).unwrap();
        let plan: Plan =
            [0.5, 0.1].map(|size| (0..KNOTS).map(|knot| size * (1.0 + (knot as f64).sin())).collect()).into();
        let mut sweep = Sweep::new(&problem, &plan).unwrap();
        sweep.cost(&plan);
        let gradient = sweep.gradient(&plan);
        for (control, knot) in [(0, 0), (0, 40), (0, 200), (1, 41), (1, 122), (1, 200)] {
            let [above, below] = [1e-4, -1e-4].map(|nudge| {
                let mut plan = plan.clone();
                plan[control][knot] += nudge;
                sweep.cost(&plan)
            });
            let (exact, difference) = (gradient[control][knot], (above - below) / 2e-4);
            assert!((exact - difference).abs() < 1e-6 * exact.abs(), "{control}, {knot}: {exact} against {difference}");
        }
    }
}
