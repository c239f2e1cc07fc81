//! The controls, the cost and the Hamiltonian of Pontryagin's principle, H = L + λ·f.

use rnought_api::error::ControlError;
use rnought_api::protocol::{Effort, KNOTS, Plan, Prices};
use rnought_api::{Error, ParameterId};
use rnought_expr::{Graph, Id, Tape};
use rnought_model::{Accumulator, Compiled, Layout, Setup, Stretch};

use crate::analysis::growth_rate;
use crate::simulate::Outline;

pub struct Problem<'s, 'm> {
    pub setup: &'s Setup<'m>,
    pub efforts: Vec<Effort>,
    /// Its varying inputs are time, the classes, the controls and the adjoints. The parameters follow.
    pub graph: Graph,
    pub running_cost: Id,
    /// The derivative of the cost at the end by each class, and then by each control.
    pub final_gradient: Vec<Id>,
    pub(super) stretches: Vec<Stretch>,
    /// The times that no step may pass.
    pub(super) cuts: Vec<f64>,
    pub(super) knots: Vec<f64>,
    pub(super) layout: Layout,
    pub(super) start: Vec<f64>,
    /// The slope of each part of the state.
    pub(super) forward: Tape,
    /// The derivative of H by each class, and then by each control.
    pub(super) backward: Tape,
    /// The cost at the end, then its gradient.
    pub(super) at_end: Tape,
}

impl<'s, 'm> Problem<'s, 'm> {
    pub fn new(setup: &'s Setup<'m>, prices: &Prices) -> Result<Self, Error> {
        let (model, classes) = (setup.model, setup.model.classes.len());
        let own = model.states_control_problem();
        let chosen: Vec<ParameterId> =
            if own { model.controls.clone() } else { prices.iter().map(|price| price.0).collect() };
        if chosen.is_empty() {
            return Err(ControlError::NothingToControl.into());
        }
        let efforts: Vec<Effort> = chosen.iter().map(|&parameter| effort(setup, parameter, own)).collect();
        let (first_control, first_adjoint) = (1 + classes, 1 + classes + efforts.len());
        let mut graph = Graph::new(first_adjoint + classes);
        let costs = [model.running_cost, model.final_cost].map(|cost| cost.unwrap_or(Id::ZERO));
        let exits: Vec<Id> = model.flows.iter().filter(|flow| model.is_exit(flow)).map(|flow| flow.rate).collect();
        let mut import = |roots: &[Id]| graph.import(&model.graph, roots, |input| place(model, &efforts, input));
        let (slopes, exits, own_costs) = (import(&model.slopes), import(&exits), import(&costs));
        let (exits, mut running_cost, final_cost) = (graph.sum(exits), own_costs[0], own_costs[1]);
        let idle: Vec<Id> = efforts.iter().map(|effort| graph.constant(effort.idle)).collect();
        if !own {
            if costs == [Id::ZERO; 2] {
                let infected: Vec<Id> =
                    model.infected_people().into_iter().map(|class| graph.input(model.inputs().class(class))).collect();
                running_cost = graph.sum(infected);
            }
            for (control, &(_, price)) in prices.iter().enumerate() {
                let (price, value) = (graph.constant(price), graph.input(first_control + control));
                let change = graph.subtract(value, idle[control]);
                let square = graph.multiply(change, change);
                running_cost = graph.dot(&[(Id::ONE, running_cost), (price, square)]);
            }
        }
        let effortless =
            graph.substitute(&[running_cost], |input| idle.get(input.checked_sub(first_control)?).copied())[0];
        let effort_cost = graph.subtract(running_cost, effortless);
        let terms: Vec<(Id, Id)> =
            (0..classes).map(|class| (graph.input(first_adjoint + class), slopes[class])).collect();
        let hamiltonian = graph.dot(&[&[(Id::ONE, running_cost)], &terms[..]].concat());
        let hamiltonian = graph.with_safe_quotients(hamiltonian);
        let mut gradient_of = |root| {
            // A control at a corner, such as that of |u| at 0, needs the slope on one side.
            let by_controls: Vec<Id> =
                (first_control..first_adjoint).map(|input| graph.derivatives(&[root], input)[0]).collect();
            [graph.gradient(root, 1..first_control), by_controls].concat()
        };
        let (gradient, final_gradient) = (gradient_of(hamiltonian), gradient_of(final_cost));
        let layout = model.layout().with_costs();
        let forward = layout.arrange(layout.classes(&slopes).to_vec(), |accumulator| match accumulator {
            Accumulator::NewInfections | Accumulator::Total(_) => slopes[model.layout().place(accumulator)],
            Accumulator::Exits => exits,
            Accumulator::Cost => running_cost,
            Accumulator::EffortCost => effort_cost,
        });
        let outline = Outline::new(setup)?;
        Ok(Self {
            cuts: [outline.instants, outline.timetable.stops].concat(),
            stretches: outline.stretches,
            knots: setup.times(KNOTS),
            layout,
            start: layout.start(setup.checked_starts_at(&setup.parameters)?),
            forward: Tape::new(&graph, &forward),
            backward: Tape::new(&graph, &gradient),
            at_end: Tape::new(&graph, &[&[final_cost], &final_gradient[..]].concat()),
            setup,
            efforts,
            graph,
            running_cost,
            final_gradient,
        })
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
