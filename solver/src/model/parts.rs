//! What a model's text says, with its names resolved.

use crate::expr::Id;
use crate::language::syntax::Expr;
use crate::symbolic::Notation;
use crate::text::name::{same, shown};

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

impl Class {
    pub fn is_called_dead(&self) -> bool {
        let text = format!("{} {}", self.name, self.description).to_lowercase();
        let has_word = |words: &[&str]| text.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word));
        // "Removed: recovered or dead" holds the living too.
        (text.contains("death") || has_word(&["dead", "died", "deceased", "fatalities"]))
            && !has_word(&["or", "recovered"])
    }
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

    /// The flows that were worked out from equations.
    pub fn inferred(&self) -> &[Flow] {
        &self.flows[self.flows.len() - self.inferred_flows..]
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

    pub fn has_infected_arrivals(&self) -> bool {
        self.flows.iter().any(|flow| self.is_infected_arrival(flow))
    }

    pub fn states_control_problem(&self) -> bool {
        !self.controls.is_empty() && self.running_cost.or(self.final_cost).is_some()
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
