//! One step or event for the classes and the cost, and the same backwards for the adjoints.

use nalgebra::DMatrix;
use rnought_api::protocol::{KNOTS, Plan};
use rnought_expr::{Evaluator, Machine};
use rnought_model::Accumulator;

use super::Problem;
use super::method::Method;
use crate::linear::Lu;
use crate::simulate::Dynamics;

/// An implicit stage is solved to this share of each value.
const SOLVED: f64 = 1e-11;
const MOST_ITERATIONS: usize = 16;
const ITERATIONS_WITH_ONE_JACOBIAN: usize = 4;
/// Where a cost such as √u has no finite slope, it is taken this share of the range further in.
const INSIDE: f64 = 1e-12;

#[derive(Clone, Copy)]
pub struct Step {
    pub start: f64,
    pub length: f64,
    pub stretch: usize,
    /// The knot at or before it.
    pub knot: usize,
}

/// An event that has happened.
pub struct Happened {
    /// Its place in the timeline.
    event: usize,
    /// The classes and controls just before it.
    inputs: Vec<f64>,
    /// Of its first change. For a transfer, that is how many it moved.
    pub size: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Forward,
    Backward,
}

pub struct Stepper<'p, 's, 'm> {
    problem: &'p Problem<'s, 'm>,
    method: &'static Method,
    stretch: usize,
    classes: usize,
    forward: Machine<'p>,
    backward: Machine<'p>,
    dynamics: Dynamics<'m>,
    /// The classes, the controls and the adjoints at the present stage.
    inputs: Vec<f64>,
    /// At each stage of the present step.
    slopes: Vec<Vec<f64>>,
    /// The last matrix of Newton's method, with the step and the way that it is for.
    newton: Option<(f64, Way, Lu)>,
}

impl<'p, 's, 'm> Stepper<'p, 's, 'm> {
    pub fn new(problem: &'p Problem<'s, 'm>, method: &'static Method) -> Self {
        let (model, first) = (problem.setup.model, &problem.timeline.stretches[0]);
        let (parameters, classes) = (model.drive.inputs(first), model.classes.len());
        Self {
            forward: problem.forward.machine(&parameters),
            backward: problem.backward.machine(&parameters),
            dynamics: Dynamics::new(model, &first.parameters),
            inputs: vec![0.0; 2 * classes + problem.efforts.len()],
            slopes: vec![vec![0.0; problem.layout.width().max(classes + problem.efforts.len())]; method.nodes.len()],
            newton: None,
            stretch: 0,
            problem,
            method,
            classes,
        }
    }

    /// The classes and controls of one stage.
    fn width(&self) -> usize {
        self.classes + self.problem.efforts.len()
    }

    /// How many numbers [`Self::advance`] keeps of a step.
    pub fn kept(&self) -> usize {
        self.method.nodes.len() * self.width()
    }

    fn enter(&mut self, step: Step) {
        if std::mem::replace(&mut self.stretch, step.stretch) != step.stretch {
            let parameters = self.problem.setup.model.drive.inputs(&self.problem.timeline.stretches[step.stretch]);
            self.forward.set_parameters(&parameters);
            self.backward.set_parameters(&parameters);
        }
    }

    /// The time of a stage, and how far it is from the step's knot to the next.
    fn place(&self, step: Step, stage: usize) -> (f64, f64) {
        let (time, knots) = (step.start + self.method.nodes[stage] * step.length, &self.problem.knots);
        (time, ((time - knots[step.knot]) / (knots[1] - knots[0])).clamp(0.0, 1.0))
    }

    /// Moves the state, and adds each stage's classes and controls to `stages`.
    pub fn advance(&mut self, step: Step, plan: &Plan, state: &mut [f64], stages: &mut Vec<f64>) {
        self.enter(step);
        let (classes, width) = (self.classes, self.width());
        for (stage, earlier) in self.method.earlier.iter().enumerate() {
            let (time, share) = self.place(step, stage);
            self.inputs[..classes].copy_from_slice(&state[..classes]);
            for (weight, slopes) in earlier.iter().zip(&self.slopes) {
                add(&mut self.inputs[..classes], step.length * weight, slopes);
            }
            for (input, knots) in self.inputs[classes..].iter_mut().zip(plan) {
                *input = (1.0 - share) * knots[step.knot] + share * knots[step.knot + 1];
            }
            self.solve_stage(Way::Forward, time, step.length, stage);
            stages.extend(&self.inputs[..width]);
        }
        for (weight, slopes) in self.method.weights.iter().zip(&self.slopes) {
            add(state, step.length * weight, slopes);
        }
    }

    /// Moves the adjoints back over a step with those `stages`, and adds its part of the cost's gradient.
    pub fn retreat(&mut self, step: Step, stages: &[f64], adjoints: &mut [f64], gradient: &mut Plan) {
        self.enter(step);
        let (method, width) = (self.method, self.width());
        for (stage, inputs) in stages.chunks(width).enumerate().rev() {
            let (time, share) = self.place(step, stage);
            self.inputs[..width].copy_from_slice(inputs);
            self.inputs[width..].copy_from_slice(adjoints);
            for later in stage + 1..method.nodes.len() {
                add(&mut self.inputs[width..], step.length * method.backward(stage, later), &self.slopes[later]);
            }
            self.solve_stage(Way::Backward, time, step.length, stage);
            for (knots, slope) in gradient.iter_mut().zip(&self.slopes[stage][self.classes..]) {
                let part = method.weights[stage] * step.length * slope;
                knots[step.knot] += (1.0 - share) * part;
                knots[step.knot + 1] += share * part;
            }
        }
        for (weight, slopes) in method.weights.iter().zip(&self.slopes) {
            add(adjoints, step.length * weight, slopes);
        }
    }

    /// The knot at or before a time, and how far that time is from it to the next.
    fn knot_at(&self, time: f64) -> (usize, f64) {
        let knots = &self.problem.knots;
        let knot = knots.partition_point(|knot| *knot <= time).clamp(1, KNOTS - 1) - 1;
        (knot, ((time - knots[knot]) / (knots[1] - knots[0])).clamp(0.0, 1.0))
    }

    /// Carries out the events that are due by this time, and adds them to those that have `happened`.
    pub fn catch_up(&self, time: f64, plan: &Plan, state: &mut [f64], happened: &mut Vec<Happened>) {
        let problem = self.problem;
        let waiting = problem.timeline.events.iter().enumerate().skip(happened.len());
        for (index, event) in waiting.take_while(|(_, event)| event.time <= time + problem.slack()) {
            let ((knot, share), jump) = (self.knot_at(event.time), &problem.jumps[event.rule]);
            let controls = plan.iter().map(|knots| (1.0 - share) * knots[knot] + share * knots[knot + 1]);
            let inputs: Vec<f64> = state[..self.classes].iter().copied().chain(controls).collect();
            let mut machine = jump.forward.machine(&event.parameters);
            machine.run(event.time, &inputs);
            jump.places.iter().zip(machine.outputs()).for_each(|(&place, change)| state[place] += change);
            happened.push(Happened { event: index, inputs, size: machine.output(0).abs() });
        }
    }

    /// Moves the adjoints back over an event, and adds its part of the cost's gradient.
    pub fn undo(&self, Happened { event, inputs, .. }: &Happened, adjoints: &mut [f64], gradient: &mut Plan) {
        let event = &self.problem.timeline.events[*event];
        let mut machine = self.problem.jumps[event.rule].backward.machine(&event.parameters);
        machine.run(event.time, &[inputs, &*adjoints].concat());
        let slopes: Vec<f64> = machine.outputs().map(|slope| if slope.is_finite() { slope } else { 0.0 }).collect();
        add(adjoints, 1.0, &slopes);
        let (knot, share) = self.knot_at(event.time);
        for (knots, slope) in gradient.iter_mut().zip(&slopes[self.classes..]) {
            knots[knot] += (1.0 - share) * slope;
            knots[knot + 1] += share * slope;
        }
    }

    /// Finds a stage's slopes. The inputs hold all of the stage but what it takes from itself.
    fn solve_stage(&mut self, way: Way, time: f64, length: f64, stage: usize) {
        if self.method.own == 0.0 {
            return self.evaluate(way, time, stage);
        }
        let reach = self.method.own * length;
        let unknowns = if way == Way::Forward { 0..self.classes } else { self.width()..self.inputs.len() };
        let base = self.inputs[unknowns.clone()].to_vec();
        self.newton.take_if(|(known, known_way, _)| *known_way != way || (*known / reach - 1.0).abs() > 1e-6);
        for iteration in 1..=MOST_ITERATIONS {
            self.evaluate(way, time, stage);
            if self.newton.is_none() || iteration % ITERATIONS_WITH_ONE_JACOBIAN == 0 {
                let jacobian = self.jacobian(time);
                let jacobian = if way == Way::Forward { jacobian } else { jacobian.transpose() };
                self.newton = Lu::shifted(1.0 / reach, &jacobian).map(|lu| (reach, way, lu));
            }
            let Some((_, _, lu)) = &self.newton else { break };
            let (values, slopes) = (&mut self.inputs[unknowns.clone()], &mut self.slopes[stage]);
            let mut change: Vec<f64> = (0..base.len()).map(|i| slopes[i] - (values[i] - base[i]) / reach).collect();
            lu.solve(&mut change);
            add(values, 1.0, &change);
            let floor = 1e-9 * values.iter().fold(0.0, |most, value| value.abs().max(most));
            if change.iter().zip(&*values).all(|(change, value)| change.abs() <= SOLVED * (value.abs() + floor)) {
                // Evaluating them again would multiply what error is left by the fast rates.
                (0..base.len()).for_each(|i| slopes[i] = (values[i] - base[i]) / reach);
                return;
            }
        }
        self.slopes[stage].fill(f64::NAN);
    }

    fn evaluate(&mut self, way: Way, time: f64, stage: usize) {
        let machine = if way == Way::Forward { &mut self.forward } else { &mut self.backward };
        machine.run(time, &self.inputs);
        let mut total = 0.0;
        for (slope, value) in self.slopes[stage].iter_mut().zip(machine.outputs()) {
            *slope = value;
            total += value;
        }
        if !total.is_finite() {
            match way {
                Way::Forward => self.slopes_flow_by_flow(time, stage),
                Way::Backward => self.slopes_from_inside(time, stage),
            }
        }
    }

    /// Gives the model's own equations the present controls, and says at what time to read them. Nothing is held in
    /// those, so it is a time clear of the stretch's ends.
    fn set_controls(&mut self, time: f64) -> f64 {
        let stretch = &self.problem.timeline.stretches[self.stretch];
        let mut parameters = stretch.parameters_at(time).into_owned();
        for (effort, value) in self.problem.efforts.iter().zip(&self.inputs[self.classes..]) {
            parameters[effort.parameter] = *value;
        }
        self.dynamics.set_parameters(&parameters);
        if stretch.held.is_empty() {
            return time;
        }
        let margin = self.problem.slack().min(0.5 * (stretch.end - stretch.start));
        time.max(stretch.start + margin).min(stretch.end - margin)
    }

    /// Of any class, where the last step forwards ended.
    pub fn fastest_rate(&mut self, step: Step) -> f64 {
        let time = self.set_controls(step.start + step.length);
        self.dynamics.fastest_class(time, &self.inputs[..self.classes]).1
    }

    fn jacobian(&mut self, time: f64) -> DMatrix<f64> {
        let time = self.set_controls(time);
        self.dynamics.jacobian(time, &self.inputs[..self.classes])
    }

    /// For where the tape gives NaN.
    #[cold]
    fn slopes_flow_by_flow(&mut self, time: f64, stage: usize) {
        let time = self.set_controls(time);
        let (model, state) = (self.problem.setup.model, &self.inputs[..self.classes]);
        self.dynamics.slopes(time, state, &mut self.slopes[stage][..model.layout().width()]);
        let exits = model.flows.iter().zip(self.dynamics.rates(time, state)).filter(|(flow, _)| model.is_exit(flow));
        self.slopes[stage][self.problem.layout.place(Accumulator::Exits)] = exits.map(|(_, rate)| rate).sum();
    }

    #[cold]
    fn slopes_from_inside(&mut self, time: f64, stage: usize) {
        let mut inputs = self.inputs.clone();
        for (value, effort) in inputs[self.classes..].iter_mut().zip(&self.problem.efforts) {
            *value = value.clamp(effort.at_share(INSIDE), effort.at_share(1.0 - INSIDE));
        }
        self.backward.run(time, &inputs);
        // An empty class can make a root's slope infinite, where nothing flows anyway.
        for (slope, value) in self.slopes[stage].iter_mut().zip(self.backward.outputs()) {
            *slope = if value.is_finite() { value } else { 0.0 };
        }
    }
}

fn add(values: &mut [f64], weight: f64, more: &[f64]) {
    if weight != 0.0 {
        values.iter_mut().zip(more).for_each(|(value, more)| *value += weight * more);
    }
}
