//! A checked model: its parts, its expression graph and the tapes compiled from it.

use std::ops::Deref;

use crate::analysis::DiseaseFreeTapes;
use crate::expr::{Graph, Id, Tape};
use crate::language::syntax::Expr;
use crate::language::{self, Diagnostic, ModelError};
use crate::symbolic::Notation;
use crate::text::name::{same, shown};
use crate::{Setup, catalog, limits};

/// A model that has been read and checked. It never changes; values are set on a [`Setup`].
#[derive(Debug)]
pub struct Model {
    pub(crate) compiled: Compiled,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Model {
    /// Reads `.epi` text.
    pub fn parse(text: &str) -> Result<Self, ModelError> {
        language::read(text)
    }

    /// A model of the catalogue, by a name such as `treatment-immigrants`.
    pub fn built_in(name: &str) -> Option<Self> {
        Self::parse(&catalog::model(name)?.text).ok()
    }

    /// What is legal in the text but probably a slip.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The names of the classes, in the order of the text.
    pub fn classes(&self) -> Vec<&str> {
        self.compiled.classes.iter().map(|class| class.name.as_str()).collect()
    }

    /// The names of the parameters, in the order of the text.
    pub fn parameters(&self) -> Vec<&str> {
        self.compiled.parameters.iter().map(|parameter| parameter.name.as_str()).collect()
    }

    /// The model with its own values, ready to be changed, simulated and analysed.
    pub fn setup(&self) -> Setup<'_> {
        Setup::new(&self.compiled)
    }
}

/// Where time, the classes and the parameters stand among the graph's inputs.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Inputs {
    classes: usize,
}

impl Inputs {
    pub const TIME: usize = 0;

    pub fn new(classes: usize) -> Self {
        Self { classes }
    }

    pub fn varying(self) -> usize {
        1 + self.classes
    }

    pub fn class(self, class: usize) -> usize {
        1 + class
    }

    pub fn parameter(self, parameter: usize) -> usize {
        self.varying() + parameter
    }

    pub fn as_class(self, input: usize) -> Option<usize> {
        input.checked_sub(1).filter(|&class| class < self.classes)
    }

    pub fn as_parameter(self, input: usize) -> Option<usize> {
        input.checked_sub(self.varying())
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Class {
    pub name: String,
    pub description: String,
    pub infected: bool,
    pub start: Id,
    pub written: Expr,
    pub disease_free: Option<Id>,
}

#[derive(Debug, Clone)]
pub(crate) struct Parameter {
    pub name: String,
    pub description: String,
    pub group: String,
    pub value: f64,
    pub range: (f64, f64),
}

/// A `let` or an `output`.
#[derive(Debug, Clone)]
pub(crate) struct Definition {
    pub name: String,
    pub description: String,
    pub output: bool,
    pub value: Id,
    pub written: Expr,
}

#[derive(Debug, Clone)]
pub(crate) struct Flow {
    pub from: Option<usize>,
    pub to: Option<usize>,
    pub new_infection: bool,
    pub rate: Id,
    pub written: Expr,
}

impl Flow {
    /// What flows into a class less what flows out, in the order and the words of the text.
    pub fn balance(flows: &[Self], class: usize) -> Expr {
        let term =
            |flow: &Self| flow.ends().find(|end| end.0 == class).map(|(_, sign)| (sign < 0.0, flow.written.clone()));
        Expr::sum(flows.iter().filter_map(term).collect())
    }
    /// Its classes, each with the sign of its effect on them.
    pub fn ends(&self) -> impl Iterator<Item = (usize, f64)> + use<> {
        self.from.map(|class| (class, -1.0)).into_iter().chain(self.to.map(|class| (class, 1.0)))
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Intervention {
    pub start: Id,
    pub end: Id,
    pub parameter: usize,
    pub value: Id,
}

/// What the text says, with its names resolved.
#[derive(Debug, Clone)]
pub(crate) struct Parts {
    pub title: String,
    pub span: (f64, f64),
    pub unit: String,
    pub classes: Vec<Class>,
    pub parameters: Vec<Parameter>,
    pub definitions: Vec<Definition>,
    /// The definitions, each after those that it uses.
    pub definition_order: Vec<usize>,
    pub flows: Vec<Flow>,
    /// The last so many flows were worked out from equations.
    pub inferred_flows: usize,
    pub noises: Vec<Flow>,
    pub interventions: Vec<Intervention>,
    pub levers: Vec<usize>,
    pub controls: Vec<usize>,
    pub running_cost: Option<Id>,
    pub final_cost: Option<Id>,
}

impl Default for Parts {
    fn default() -> Self {
        Self {
            title: String::new(),
            span: (0.0, 100.0),
            unit: String::new(),
            classes: Vec::new(),
            parameters: Vec::new(),
            definitions: Vec::new(),
            definition_order: Vec::new(),
            flows: Vec::new(),
            inferred_flows: 0,
            noises: Vec::new(),
            interventions: Vec::new(),
            levers: Vec::new(),
            controls: Vec::new(),
            running_cost: None,
            final_cost: None,
        }
    }
}

impl Parts {
    pub fn inputs(&self) -> Inputs {
        Inputs::new(self.classes.len())
    }

    pub fn class_named(&self, name: &str) -> Option<usize> {
        self.classes.iter().position(|class| same(&class.name, name))
    }

    pub fn parameter_named(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| same(&parameter.name, name))
    }

    pub fn outputs(&self) -> impl Iterator<Item = &Definition> {
        self.definitions.iter().filter(|definition| definition.output)
    }

    pub fn output_named(&self, name: &str) -> Option<&Definition> {
        self.outputs().find(|output| output.name.eq_ignore_ascii_case(name))
    }

    pub fn infected(&self) -> Vec<usize> {
        (0..self.classes.len()).filter(|&class| self.classes[class].infected).collect()
    }

    /// The classes that new infections enter.
    pub fn entry_classes(&self) -> Vec<usize> {
        let enters = |class| self.flows.iter().any(|flow| flow.new_infection && flow.to == Some(class));
        (0..self.classes.len()).filter(|&class| enters(class)).collect()
    }

    /// Whether a flow brings in infected people from outside, without counting as a new infection.
    pub fn is_infected_arrival(&self, flow: &Flow) -> bool {
        !flow.new_infection && flow.from.is_none() && flow.to.is_some_and(|to| self.classes[to].infected)
    }

    pub fn states_control_problem(&self) -> bool {
        !self.controls.is_empty() && self.running_cost.or(self.final_cost).is_some()
    }

    pub fn is_lever(&self, parameter: usize) -> bool {
        self.levers.is_empty() || self.levers.contains(&parameter)
    }

    /// A flow as a line of a model.
    pub fn flow_line(&self, flow: &Flow) -> String {
        let [from, to] = [flow.from, flow.to].map(|end| end.map_or("", |class| &self.classes[class].name));
        format!("{from} {} {to} : {}", if flow.new_infection { "=>" } else { "->" }, Notation::epi(&flow.written))
    }

    /// A flow in words, such as `from S to I₁`.
    pub fn describe_flow(&self, flow: usize) -> String {
        self.describe_ends(&self.flows[flow])
    }

    pub fn describe_ends(&self, flow: &Flow) -> String {
        let name = |class: Option<usize>| class.map(|class| shown(&self.classes[class].name));
        match (name(flow.from), name(flow.to)) {
            (Some(from), Some(to)) => format!("from {from} to {to}"),
            (Some(from), None) => format!("out of {from}"),
            (None, to) => format!("into {}", to.unwrap_or_default()),
        }
    }
}

/// The derivative of one flow's rate with respect to one class.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Partial {
    pub flow: usize,
    pub class: usize,
    pub value: Id,
}

/// The parts with all that is derived from them once.
#[derive(Debug)]
pub(crate) struct Compiled {
    parts: Parts,
    pub graph: Graph,
    /// The rate of change of each class, and then the rate of new infections.
    pub slopes: Vec<Id>,
    /// Those that are not always zero.
    pub partials: Vec<Partial>,
    pub prevalence: Id,
    pub slope_tape: Tape,
    pub rate_tape: Tape,
    pub partial_tape: Tape,
    pub start_tape: Tape,
    /// The start, end and value of each intervention.
    pub intervention_tape: Tape,
    /// The outputs, and then the population, the prevalence and the rate of new infections.
    pub output_tape: Tape,
    pub disease_free: DiseaseFreeTapes,
}

impl Deref for Compiled {
    type Target = Parts;

    fn deref(&self) -> &Parts {
        &self.parts
    }
}

impl Compiled {
    /// `None` if the derivatives would pass the limit on operations.
    pub fn new(parts: Parts, mut graph: Graph) -> Option<Self> {
        let rates: Vec<Id> = parts.flows.iter().map(|flow| flow.rate).collect();
        let mut partials = Vec::new();
        for class in 0..parts.classes.len() {
            let values = graph.derivatives(&rates, parts.inputs().class(class)).into_iter().enumerate();
            partials.extend(values.filter(|(_, value)| *value != Id::ZERO).map(|(flow, value)| Partial {
                flow,
                class,
                value,
            }));
            if graph.len().max(partials.len()) > limits::OPERATIONS {
                return None;
            }
        }
        let mut slopes = balance(&mut graph, &parts.flows, parts.classes.len());
        let new_infections = graph.sum(parts.flows.iter().filter(|flow| flow.new_infection).map(|flow| flow.rate));
        slopes.push(new_infections);
        let totals = population_and_prevalence(&mut graph, &parts);
        let disease_free = DiseaseFreeTapes::new(&mut graph, &parts, &partials);
        let tape = |roots: Vec<Id>| Tape::new(&graph, &roots);
        Some(Self {
            prevalence: totals[1],
            slope_tape: tape(slopes.clone()),
            rate_tape: tape(rates),
            partial_tape: tape(partials.iter().map(|partial| partial.value).collect()),
            start_tape: tape(parts.classes.iter().map(|class| class.start).collect()),
            intervention_tape: tape(parts.interventions.iter().flat_map(|i| [i.start, i.end, i.value]).collect()),
            output_tape: tape(
                parts.outputs().map(|output| output.value).chain(totals).chain([new_infections]).collect(),
            ),
            disease_free,
            slopes,
            partials,
            parts,
            graph,
        })
    }

    pub fn depends_on_time(&self) -> bool {
        self.graph.inputs_of(&self.slopes).contains(&Inputs::TIME)
    }

    pub fn prevalence(&self, parameters: &[f64], state: &[f64]) -> f64 {
        let mut machine = self.output_tape.machine(parameters);
        machine.run(self.span.0, state);
        machine.outputs().nth(self.outputs().count() + 1).unwrap_or(f64::NAN)
    }

    /// The classes that only accumulate: nobody leaves them, and no rate depends on them.
    pub fn counters(&self) -> Vec<usize> {
        let mut counts = vec![true; self.classes.len()];
        let others =
            self.partials.iter().map(|partial| partial.class).chain(self.flows.iter().filter_map(|flow| flow.from));
        others.for_each(|class| counts[class] = false);
        (0..counts.len()).filter(|&class| counts[class]).collect()
    }

    /// The infected classes that can still lead to a new infection.
    pub fn infectious(&self) -> Vec<usize> {
        let mut leads = vec![false; self.classes.len()];
        let feeds = |flow: &Flow, leads: &[bool]| flow.new_infection || flow.to.is_some_and(|to| leads[to]);
        let drivers = &self.disease_free.by_infected;
        while let Some(driver) = drivers.iter().find(|p| !leads[p.class] && feeds(&self.flows[p.flow], &leads)) {
            leads[driver.class] = true;
        }
        // With no first-order transmission at all, nothing tells the infected apart.
        if leads.contains(&true) { (0..leads.len()).filter(|&class| leads[class]).collect() } else { self.infected() }
    }
}

/// What flows into each class, less what flows out.
fn balance(graph: &mut Graph, flows: &[Flow], classes: usize) -> Vec<Id> {
    let rates = |end: fn(&Flow) -> Option<usize>, class| -> Vec<Id> {
        flows.iter().filter(|flow| end(flow) == Some(class)).map(|flow| flow.rate).collect()
    };
    (0..classes).map(|class| graph.net(&rates(|flow| flow.to, class), &rates(|flow| flow.from, class))).collect()
}

/// The outputs of those names where the model has them, and otherwise sums of its classes.
fn population_and_prevalence(graph: &mut Graph, parts: &Parts) -> [Id; 2] {
    let mut total = |classes: Vec<usize>| {
        let terms: Vec<Id> = classes.into_iter().map(|class| graph.input(parts.inputs().class(class))).collect();
        graph.sum(terms)
    };
    let (everyone, infected) = (total((0..parts.classes.len()).collect()), total(parts.infected()));
    let population = parts.output_named("population").map_or(everyone, |output| output.value);
    let prevalence = parts.output_named("prevalence").map(|output| output.value);
    [population, prevalence.unwrap_or_else(|| graph.divide(infected, population))]
}
