//! The cost of a plan, forwards in time, and its gradient, backwards.

use rnought_api::error::ControlError;
use rnought_api::protocol::{Assessment, KNOTS, Plan};
use rnought_expr::Evaluator;
use rnought_model::{Accumulator, Effect};

use super::Problem;
use super::mesh::Mesh;
use super::stepper::{Happened, Stepper};
use super::timeline::Event;
use crate::simulate::{Cause, Entry, History, Run};

/// How many times over an implicit stage evaluates and solves, against an explicit one.
const IMPLICIT_WORK: usize = 8;

pub struct Sweep<'p, 's, 'm> {
    pub problem: &'p Problem<'s, 'm>,
    mesh: Mesh,
    /// The classes and controls at every stage of the last forward sweep.
    stages: Vec<f64>,
    events: Vec<Happened>,
    /// For each step, how many of those came before it.
    events_before: Vec<usize>,
    /// The state at each of the problem's rows.
    rows: Vec<Vec<f64>>,
    /// The state at the end.
    last: Vec<f64>,
}

impl<'p, 's, 'm> Sweep<'p, 's, 'm> {
    /// With steps that suit `plan`.
    pub fn new(problem: &'p Problem<'s, 'm>, plan: &Plan) -> Result<Self, ControlError> {
        let (mesh, (stages, events, events_before, rows, last)) = (Mesh::new(problem, plan)?, Default::default());
        let mut sweep = Self { problem, mesh, stages, events, events_before, rows, last };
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
        let (problem, end) = (self.problem, self.problem.setup.span.1);
        let (mut stepper, mut state) = (Stepper::new(problem, self.mesh.method), problem.start.clone());
        self.stages.clear();
        self.events.clear();
        self.events_before.clear();
        self.rows.clear();
        for &step in &self.mesh.steps {
            stepper.catch_up(step.start, plan, &mut state, &mut self.events);
            self.events_before.push(self.events.len());
            let due = problem.rows.partition_point(|row| *row <= step.start + problem.slack());
            self.rows.resize_with(due, || state.clone());
            stepper.advance(step, plan, &mut state, &mut self.stages);
        }
        stepper.catch_up(end, plan, &mut state, &mut self.events);
        let cost = state[problem.layout.place(Accumulator::Cost)] + self.at_end(&state, plan)[0];
        self.rows.resize_with(problem.rows.len(), || state.clone());
        self.last = state;
        cost
    }

    fn at_end(&self, state: &[f64], plan: &Plan) -> Vec<f64> {
        let Problem { at_end, timeline, knots, .. } = self.problem;
        let last = &timeline.stretches[timeline.stretches.len() - 1];
        let mut machine = at_end.machine(&last.parameters_at(knots[KNOTS - 1]));
        let controls = plan.iter().map(|knots| knots[KNOTS - 1]);
        let inputs: Vec<f64> = self.problem.layout.classes(state).iter().copied().chain(controls).collect();
        machine.run(knots[KNOTS - 1], &inputs);
        machine.outputs().collect()
    }

    /// The derivative of the cost by every knot, for the plan that was last given to [`Self::cost`].
    pub fn gradient(&self, plan: &Plan) -> Plan {
        let mut stepper = Stepper::new(self.problem, self.mesh.method);
        let mut at_end = self.at_end(&self.last, plan);
        at_end.iter_mut().filter(|slope| !slope.is_finite()).for_each(|slope| *slope = 0.0);
        let (adjoints, by_control) = at_end[1..].split_at_mut(self.classes());
        let mut gradient: Plan = by_control.iter().map(|&last| [vec![0.0; KNOTS - 1], vec![last]].concat()).collect();
        let mut events = &self.events[..];
        let steps = self.mesh.steps.iter().zip(self.stages.chunks(stepper.kept())).zip(&self.events_before);
        for ((&step, stages), &before) in steps.rev() {
            events[before..].iter().rev().for_each(|event| stepper.undo(event, adjoints, &mut gradient));
            events = &events[..before];
            stepper.retreat(step, stages, adjoints, &mut gradient);
        }
        events.iter().rev().for_each(|event| stepper.undo(event, adjoints, &mut gradient));
        gradient
    }

    /// The run under the plan that was last given to [`Self::cost`]. Its log has only the transfers.
    pub fn run(&self) -> Run {
        let (problem, model) = (self.problem, self.problem.setup.model);
        let transfer = |(event, happened): (&Event, &Happened)| {
            let is_transfer = matches!(model.rules[event.rule].effect, Effect::Move(..));
            is_transfer.then_some(Entry { time: event.time, cause: Cause::Rule(event.rule), value: happened.size })
        };
        let entries = problem.timeline.events.iter().zip(&self.events).filter_map(transfer).collect();
        let history = History { stretches: problem.timeline.stretches.clone(), entries };
        Run::new(&problem.rows, self.rows.concat(), problem.layout, history)
    }

    pub fn assess(&mut self, plan: Plan) -> Assessment {
        let (cost, setup) = (self.cost(&plan), self.problem.setup);
        let (last, layout) = (&self.last, self.problem.layout);
        Assessment {
            cost,
            effort_cost: last[layout.place(Accumulator::EffortCost)],
            infections: last[layout.place(Accumulator::NewInfections)],
            exits: last[layout.place(Accumulator::Exits)],
            people: setup.model.people().into_iter().map(|class| last[class]).sum(),
            times: self.problem.rows.clone(),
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

    const PROGRAMME: &str = "
        from 10.1 to 50 reach k1 = 0.05; from 30 to 40 reach alpha = 0.4
        S => I : ramp(J, 0: 0, 300: 0.05)*steps(t, 0: 1, 20.5: 2, 33.3: 0.5)*S
        minimize if(t < 61, 0.1, 0.3)*A
        at 0 move S => I : (0.01 + 0.01*u)*S
        every 20.3 move J -> I : (0.2 + 0.3*alpha)*J
        at 20.3 store S = S + 0.5*A, A = 0.5*A + u
        at 61 move A -> : 1e6
        at 100 move A -> J : 0.2*u*A
        total ill : I + J";

    #[test]
    fn so_it_does_across_ramps_switches_and_events() {
        check_gradient(PROGRAMME, 0.0);
        check_gradient(&format!("{PROGRAMME}; state Q = 5; S -> Q : 0.1*S; Q -> S : if(t < 50, 1e5, 1e7)*Q"), 0.25);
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
