//! The cost of a plan, forwards in time, and its gradient, backwards.

use rnought_api::error::ControlError;
use rnought_api::protocol::{Assessment, KNOTS, Plan};
use rnought_expr::Evaluator;
use rnought_model::Accumulator;

use super::Problem;
use super::mesh::Mesh;
use super::stepper::Stepper;

/// How many times over an implicit stage evaluates and solves, against an explicit one.
const IMPLICIT_WORK: usize = 8;

pub struct Sweep<'p, 's, 'm> {
    pub problem: &'p Problem<'s, 'm>,
    mesh: Mesh,
    /// The classes and controls at every stage of the last forward sweep.
    stages: Vec<f64>,
    /// The state at each knot.
    rows: Vec<Vec<f64>>,
}

impl<'p, 's, 'm> Sweep<'p, 's, 'm> {
    /// With steps that suit `plan`.
    pub fn new(problem: &'p Problem<'s, 'm>, plan: &Plan) -> Result<Self, ControlError> {
        let mut sweep = Self { problem, mesh: Mesh::new(problem, plan)?, stages: Vec::new(), rows: Vec::new() };
        if !sweep.cost(plan).is_finite() {
            return Err(ControlError::FinalCostNotFinite);
        }
        Ok(sweep)
    }

    fn classes(&self) -> usize {
        self.problem.setup.model.classes.len()
    }

    /// Instructions in one sweep each way.
    pub fn work(&self) -> usize {
        let (problem, method) = (self.problem, self.mesh.method);
        let stage = problem.forward.cost() + problem.backward.cost() + 10 * problem.start.len();
        self.mesh.steps.len() * method.nodes.len() * stage * if method.own == 0.0 { 1 } else { IMPLICIT_WORK }
    }

    pub fn cost(&mut self, plan: &Plan) -> f64 {
        let (mut stepper, mut state) = (Stepper::new(self.problem, self.mesh.method), self.problem.start.clone());
        self.stages.clear();
        self.rows.clear();
        for &step in &self.mesh.steps {
            if self.rows.len() == step.knot {
                self.rows.push(state.clone());
            }
            stepper.advance(step, plan, &mut state, &mut self.stages);
        }
        let cost = state[self.problem.layout.place(Accumulator::Cost)] + self.at_end(&state, plan)[0];
        self.rows.push(state);
        cost
    }

    fn at_end(&self, state: &[f64], plan: &Plan) -> Vec<f64> {
        let Problem { at_end, stretches, knots, .. } = self.problem;
        let mut machine = at_end.machine(&stretches[stretches.len() - 1].parameters);
        let controls = plan.iter().map(|knots| knots[KNOTS - 1]);
        let inputs: Vec<f64> = self.problem.layout.classes(state).iter().copied().chain(controls).collect();
        machine.run(knots[KNOTS - 1], &inputs);
        machine.outputs().collect()
    }

    /// The derivative of the cost by every knot, for the plan that was last given to [`Self::cost`].
    pub fn gradient(&self, plan: &Plan) -> Plan {
        let mut stepper = Stepper::new(self.problem, self.mesh.method);
        let mut at_end = self.at_end(&self.rows[KNOTS - 1], plan);
        at_end.iter_mut().filter(|slope| !slope.is_finite()).for_each(|slope| *slope = 0.0);
        let (adjoints, by_control) = at_end[1..].split_at_mut(self.classes());
        let mut gradient: Plan = by_control.iter().map(|&last| [vec![0.0; KNOTS - 1], vec![last]].concat()).collect();
        for (&step, stages) in self.mesh.steps.iter().zip(self.stages.chunks(stepper.kept())).rev() {
            stepper.retreat(step, stages, adjoints, &mut gradient);
        }
        gradient
    }

    pub fn assess(&mut self, plan: Plan) -> Assessment {
        let (cost, setup) = (self.cost(&plan), self.problem.setup);
        let (last, layout) = (&self.rows[KNOTS - 1], self.problem.layout);
        Assessment {
            cost,
            effort_cost: last[layout.place(Accumulator::EffortCost)],
            infections: last[layout.place(Accumulator::NewInfections)],
            exits: last[layout.place(Accumulator::Exits)],
            people: setup.model.people().into_iter().map(|class| last[class]).sum(),
            times: self.problem.knots.clone(),
            states: setup.model.class_ids().map(|class| self.rows.iter().map(|row| row[class]).collect()).collect(),
            plan,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rnought_model::Model;

    #[test]
    fn the_adjoint_gradient_agrees_with_finite_differences() {
        check_gradient("", 0.0);
    }

    #[test]
    fn so_it_does_for_a_stiff_model_with_an_empty_group() {
        check_gradient(
            "state Q = 5; state X = 0; state Y = 0; A -> Q : 0.1*A; Q -> A : 1e7*Q; X -> Y : u*X*A/(X + Y)",
            0.25,
        );
    }

    fn check_gradient(more: &str, own_weight: f64) {
        let text = format!(
            "{}\ncontrol alpha\nminimize_final A*(1 + u)\nfrom 20.2 to 61 set c = 2*c\n{more}",
            rnought_catalog::model("treatment-education").unwrap().text
        );
        let model = Model::parse(&text).unwrap();
        let setup = model.setup();
        let problem = Problem::new(&setup, &Vec::new()).unwrap();
        let plan: Plan =
            [0.5, 0.1].map(|size| (0..KNOTS).map(|knot| size * (1.0 + (knot as f64).sin())).collect()).into();
        let mut sweep = Sweep::new(&problem, &plan).unwrap();
        assert_eq!(sweep.mesh.method.own, own_weight);
        let gradient = sweep.gradient(&plan);
        for (control, knot) in [(0, 0), (0, 40), (0, 200), (1, 41), (1, 122), (1, 200)] {
            let [above, below] = [1e-3, -1e-3].map(|nudge| {
                let mut plan = plan.clone();
                plan[control][knot] += nudge;
                sweep.cost(&plan)
            });
            let (exact, difference) = (gradient[control][knot], (above - below) / 2e-3);
            assert!((exact - difference).abs() < 1e-6 * exact.abs(), "{control}, {knot}: {exact} against {difference}");
        }
    }
}
