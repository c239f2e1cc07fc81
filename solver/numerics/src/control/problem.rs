//! The controls, the cost and the Hamiltonian of Pontryagin's principle, H = L + λ·f.

use rnought_api::error::{Analysis, ControlError};
use rnought_api::protocol::{Effort, KNOTS, Plan, PlanRemark, Prices};
use rnought_api::{Error, ParameterId};
use rnought_expr::{Graph, Id, Tape};
use rnought_model::{Accumulator, Compiled, Layout, Setup, with_ramps};

use super::jump::{self, Jump};
use super::scope;
use super::timeline::Timeline;
use crate::analysis::growth_rate;

pub struct Problem<'s, 'm> {
    pub setup: &'s Setup<'m>,
    pub efforts: Vec<Effort>,
    /// Its varying inputs are time, the classes, the controls and the adjoints. The parameters follow.
    pub graph: Graph,
    pub running_cost: Id,
    /// The derivative of the cost at the end by each class, and then by each control.
    pub final_gradient: Vec<Id>,
    pub(super) timeline: Timeline,
    /// For each of the model's rules.
    pub(super) jumps: Vec<Jump>,
    pub(super) knots: Vec<f64>,
    /// The times at which the state is reported.
    pub(super) rows: Vec<f64>,
    pub(super) layout: Layout,
    pub(super) start: Vec<f64>,
    /// The slope of each part of the state. It and `backward` take [`Drive::inputs`](rnought_model::Drive::inputs).
    pub(super) forward: Tape,
    /// The derivative of H by each class, and then by each control.
    pub(super) backward: Tape,
    /// The cost at the end, then its gradient.
    pub(super) at_end: Tape,
}

impl<'s, 'm> Problem<'s, 'm> {
    pub fn new(setup: &'s Setup<'m>, prices: &Prices) -> Result<Self, Error> {
        let (model, classes) = (setup.model, setup.model.classes.len());
        Analysis::Control.check(classes)?;
        let own = model.states_control_problem();
        let chosen: Vec<ParameterId> =
            if own { model.controls.clone() } else { prices.iter().map(|price| price.0).collect() };
        if chosen.is_empty() {
            return Err(ControlError::NothingToControl.into());
        }
        scope::check(model, &chosen)?;
        let efforts: Vec<Effort> = chosen.iter().map(|&parameter| effort(setup, parameter, own)).collect();
        let mut source = model.graph.clone();
        let stated_cost = running_cost(&mut source, model, &efforts, prices);
        let exits = source.sum(model.flows.iter().filter(|flow| model.is_exit(flow)).map(|flow| flow.rate));
        let rates = driven(&mut source, model, &chosen, &[&model.slopes[..], &[exits, stated_cost]].concat());

        let (first_control, first_adjoint) = (1 + classes, 1 + classes + efforts.len());
        let mut graph = Graph::new(first_adjoint + classes);
        let place = |input| place(model, &efforts, input);
        let slopes = graph.import(&source, &rates, place);
        let (exits, running_cost) = (slopes[model.slopes.len()], slopes[model.slopes.len() + 1]);
        let stated = graph.import(&source, &[stated_cost, model.final_cost.unwrap_or(Id::ZERO)], place);
        let final_cost = stated[1];
        let idle: Vec<Id> = efforts.iter().map(|effort| graph.constant(effort.idle)).collect();
        let effortless =
            graph.substitute(&[running_cost], |input| idle.get(input.checked_sub(first_control)?).copied())[0];
        let effort_cost = graph.subtract(running_cost, effortless);
        let terms: Vec<(Id, Id)> =
            (0..classes).map(|class| (graph.input(first_adjoint + class), slopes[class])).collect();
        let hamiltonian = graph.dot(&[&[(Id::ONE, running_cost)], &terms[..]].concat());
        let hamiltonian = graph.with_safe_quotients(hamiltonian);
        let [gradient, final_gradient] = [hamiltonian, final_cost].map(|root| gradient(&mut graph, classes, root));
        let jump = |rule| {
            let (places, changes): (Vec<usize>, Vec<Id>) = jump::changes(&mut source, model, rule).into_iter().unzip();
            let changes = graph.import(&source, &changes, place);
            let of_classes = places.iter().zip(&changes).filter(|(place, _)| **place < classes);
            let terms: Vec<(Id, Id)> =
                of_classes.map(|(class, change)| (graph.input(first_adjoint + class), *change)).collect();
            let worth = graph.dot(&terms);
            let backward = self::gradient(&mut graph, classes, worth);
            Jump { places, forward: Tape::new(&graph, &changes), backward: Tape::new(&graph, &backward) }
        };
        let jumps = model.rules.iter().map(jump).collect();
        let layout = model.layout().with_costs();
        let forward = layout.arrange(layout.classes(&slopes).to_vec(), |accumulator| match accumulator {
            Accumulator::NewInfections | Accumulator::Total(_) => slopes[model.layout().place(accumulator)],
            Accumulator::Exits => exits,
            Accumulator::Cost => running_cost,
            Accumulator::EffortCost => effort_cost,
        });
        Ok(Self {
            timeline: Timeline::new(setup, &chosen)?,
            jumps,
            knots: setup.times(KNOTS),
            rows: setup.times(KNOTS),
            layout,
            start: layout.start(setup.checked_starts_at(&setup.parameters)?),
            forward: Tape::new(&graph, &forward),
            backward: Tape::new(&graph, &gradient),
            at_end: Tape::new(&graph, &[&[final_cost], &final_gradient[..]].concat()),
            setup,
            efforts,
            graph,
            running_cost: stated[0],
            final_gradient,
        })
    }

    /// To report the state at these times, and not at the knots. They ascend within the time span.
    pub fn reported_at(mut self, times: Vec<f64>) -> Self {
        self.timeline.cuts.extend(&times);
        Self { rows: times, ..self }
    }

    pub fn remarks(&self) -> Vec<PlanRemark> {
        scope::remarks(self.setup.model, &self.efforts.iter().map(|effort| effort.parameter).collect::<Vec<_>>())
    }

    /// Whether an event changes a class.
    pub fn has_events(&self) -> bool {
        !self.timeline.events.is_empty()
    }

    /// Times that differ by less than this are the same, as 3 × 0.1 and 0.3 are.
    pub(super) fn slack(&self) -> f64 {
        1e-13 * self.setup.span.0.abs().max(self.setup.span.1.abs())
    }

    /// A plan in which each control keeps one value.
    pub fn steady(&self, value: impl Fn(&Effort) -> f64) -> Plan {
        self.efforts.iter().map(|effort| vec![value(effort); KNOTS]).collect()
    }

    /// Nodes of the model's graph, in this one.
    pub fn import(&mut self, roots: &[Id]) -> Vec<Id> {
        self.graph.import(&self.setup.model.graph, roots, |input| place(self.setup.model, &self.efforts, input))
    }

    /// ∂H by each class and control again, as people write it: each flow times the difference of its ends' adjoints.
    pub fn gradient_by_flow(&mut self) -> Vec<Id> {
        let model = self.setup.model;
        let first_adjoint = 1 + model.classes.len() + self.efforts.len();
        let mut terms = vec![(Id::ONE, self.running_cost)];
        for (flow, rate) in
            model.flows.iter().zip(self.import(&model.flows.iter().map(|flow| flow.rate).collect::<Vec<_>>()))
        {
            let [from, to] =
                [flow.from, flow.to].map(|end| end.map_or(Id::ZERO, |class| self.graph.input(first_adjoint + class.0)));
            terms.push((self.graph.subtract(to, from), rate));
        }
        let hamiltonian = self.graph.dot(&terms);
        (1..first_adjoint).map(|input| self.graph.derivatives(&[hamiltonian], input)[0]).collect()
    }
}

/// The model's own, or else everyone who is infected, with the price of each lever. It is in a copy of the model's graph.
fn running_cost(graph: &mut Graph, model: &Compiled, efforts: &[Effort], prices: &Prices) -> Id {
    let (inputs, mut cost) = (model.inputs(), model.running_cost.unwrap_or(Id::ZERO));
    if model.states_control_problem() {
        return cost;
    }
    if [cost, model.final_cost.unwrap_or(Id::ZERO)] == [Id::ZERO; 2] {
        let infected: Vec<Id> =
            model.infected_people().into_iter().map(|class| graph.input(inputs.class(class))).collect();
        cost = graph.sum(infected);
    }
    for (effort, &(lever, price)) in efforts.iter().zip(prices) {
        let (price, idle) = (graph.constant(price), graph.constant(effort.idle));
        let value = graph.input(inputs.parameter(lever));
        let change = graph.subtract(value, idle);
        let square = graph.multiply(change, change);
        cost = graph.dot(&[(Id::ONE, cost), (price, square)]);
    }
    cost
}

/// `roots` with the ramps in them, and with what jumps by the clock held. So a stage at the very end of a step does not
/// see the next branch.
fn driven(graph: &mut Graph, model: &Compiled, controls: &[ParameterId], roots: &[Id]) -> Vec<Id> {
    let (inputs, drive) = (model.inputs(), &model.drive);
    let follows_plan = model.graph.dependence(|input| {
        inputs.as_class(input).is_some() || inputs.as_parameter(input).is_some_and(|read| controls.contains(&read))
    });
    let first_held = inputs.parameter(ParameterId(model.parameters.len())) + 1 + drive.ramped.len();
    let roots = with_ramps(graph, model, &drive.ramped, roots);
    graph.rewrite(&roots, |graph, original, copy| match drive.jumps.iter().position(|jump| *jump == original) {
        Some(jump) if !follows_plan[original.index()] => graph.input(first_held + jump),
        _ => copy,
    })
}

/// By each class, and then by each control.
fn gradient(graph: &mut Graph, classes: usize, root: Id) -> Vec<Id> {
    // A control at a corner, such as that of |u| at 0, needs the slope on one side.
    let controls = 1 + classes..graph.varying_inputs() - classes;
    let by_controls: Vec<Id> = controls.map(|input| graph.derivatives(&[root], input)[0]).collect();
    [graph.gradient(root, 1..1 + classes), by_controls].concat()
}

/// Where an input of the model's graph stands in the problem's.
fn place(model: &Compiled, efforts: &[Effort], input: usize) -> usize {
    let Some(parameter) = model.inputs().as_parameter(input) else { return input };
    let control = efforts.iter().position(|effort| effort.parameter == parameter);
    1 + model.classes.len() + control.unwrap_or(efforts.len() + model.classes.len() + parameter.0)
}

/// A control of the model's own rests at the value nearest zero. A lever rests where its slider is, and its full
/// effort is the end of its range at which infection grows least.
fn effort(setup: &Setup, parameter: ParameterId, own: bool) -> Effort {
    if own {
        let range = setup.model.parameters[parameter].range;
        let idle = 0f64.clamp(range.0, range.1);
        return Effort { parameter, range, idle, full: if idle == range.1 { range.0 } else { range.1 } };
    }
    let range = setup.reach(parameter);
    // An end may have no growth rate, as where nobody is born. The nearest value that has one stands in for it.
    let [at_low, at_high] = [range, (range.1, range.0)].map(|(end, other)| {
        let mut there = setup.clone();
        let growth = [0.0, 1e-3, 0.03, 0.1, 0.25, 0.5, 0.75, 0.9].into_iter().find_map(|share| {
            there.parameters[parameter] = end + share * (other - end);
            growth_rate(&there).ok()
        });
        growth.unwrap_or(f64::INFINITY)
    });
    Effort {
        parameter,
        range,
        idle: setup.parameters[parameter],
        full: if at_low < at_high { range.0 } else { range.1 },
    }
}
