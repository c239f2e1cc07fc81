//! What a model's text says, with its names resolved.

use std::sync::Arc;

use rnought_api::error::Ends;
use rnought_api::groups::{Groups, Kind};
use rnought_api::name::{canonical, written};
use rnought_api::{ClassId, ParameterId, SeriesId};
use rnought_expr::Id;

use crate::flow::Flow;
use crate::layout::{Accumulator, Layout};
use crate::rules::{Branch, Effect, Formula, Rule};
use crate::symbolic::Notation;
use crate::syntax::{Expr, Statement};

/// Where time, a run's state and the parameters stand among the graph's inputs.
#[derive(Debug, Clone, Copy)]
pub struct Inputs {
    classes: usize,
    totals: usize,
}

impl Inputs {
    pub const TIME: usize = 0;

    pub fn new(classes: usize, totals: usize) -> Self {
        Self { classes, totals }
    }

    /// Without totals, nothing reads past the classes.
    pub fn varying(self) -> usize {
        if self.has_totals() { self.total(self.totals) } else { 1 + self.classes }
    }

    pub fn has_totals(self) -> bool {
        self.totals > 0
    }

    pub fn total(self, total: usize) -> usize {
        1 + Layout::new(self.classes, self.totals).place(Accumulator::Total(total))
    }

    pub fn is_total(self, input: usize) -> bool {
        (self.total(0)..self.varying()).contains(&input)
    }

    pub fn class(self, class: ClassId) -> usize {
        1 + class.0
    }

    pub fn parameter(self, parameter: ParameterId) -> usize {
        self.varying() + parameter.0
    }

    pub fn as_class(self, input: usize) -> Option<ClassId> {
        input.checked_sub(1).filter(|&class| class < self.classes).map(ClassId)
    }

    pub fn as_parameter(self, input: usize) -> Option<ParameterId> {
        input.checked_sub(self.varying()).map(ParameterId)
    }
}

#[derive(Debug, Clone)]
pub struct Class {
    pub name: String,
    pub description: String,
    pub infected: bool,
    pub start: Id,
    pub written: Expr,
    pub disease_free: Option<Id>,
    /// Its rate of change as the author wrote it, if that was as an equation.
    pub equation: Option<Expr>,
}

impl Class {
    pub fn is_called_dead(&self) -> bool {
        let text = format!("{} {}", self.name, self.description).to_lowercase();
        let has_word = |words: &[&str]| text.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word));
        // "Removed: recovered or dead" holds the living too.
        (text.contains("death") || has_word(&["dead", "died", "deceased", "fatalities", "buried", "killed"]))
            && !has_word(&["or", "recovered"])
    }
}

#[derive(Debug, Clone)]
pub struct Parameter {
    pub name: String,
    pub description: String,
    pub group: String,
    pub value: f64,
    pub range: (f64, f64),
}

#[derive(Debug, Clone)]
pub struct Disease {
    pub name: String,
    pub description: String,
    /// The classes that carry it, in the order of the model. All are infected.
    pub classes: Vec<ClassId>,
}

/// A `let`, an `output` or a `total`. The value of a total is its rate.
#[derive(Debug, Clone)]
pub struct Definition {
    pub name: String,
    pub description: String,
    pub output: bool,
    pub value: Id,
    pub written: Expr,
}

/// The derivative of one flow's rate with respect to one class.
#[derive(Debug, Clone, Copy)]
pub struct Partial {
    pub flow: usize,
    pub class: ClassId,
    pub value: Id,
}

/// What the text says, with its names resolved.
#[derive(Debug, Clone)]
pub struct Parts {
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
    pub totals: Vec<Definition>,
    pub diseases: Vec<Disease>,
    pub groups: Groups,
    /// The statements before their groups were written out. Empty for a model with none.
    pub indexed: Arc<[Statement]>,
    /// In the order of the text.
    pub rules: Vec<Rule>,
    /// The values of the rules' and the period's formulas, by their slots.
    pub formulas: Vec<Id>,
    pub branches: Vec<Branch>,
    /// As the `period` line gives it.
    pub period: Option<Formula>,
    pub levers: Vec<ParameterId>,
    pub controls: Vec<ParameterId>,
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
            totals: Vec::new(),
            diseases: Vec::new(),
            groups: Groups::default(),
            indexed: Arc::default(),
            rules: Vec::new(),
            formulas: Vec::new(),
            branches: Vec::new(),
            period: None,
            levers: Vec::new(),
            controls: Vec::new(),
            running_cost: None,
            final_cost: None,
        }
    }
}

impl Parts {
    pub fn inputs(&self) -> Inputs {
        Inputs::new(self.classes.len(), self.totals.len())
    }

    pub fn layout(&self) -> Layout {
        Layout::new(self.classes.len(), self.totals.len())
    }

    pub fn class_ids(&self) -> impl DoubleEndedIterator<Item = ClassId> + Clone + use<> {
        ClassId::first(self.classes.len())
    }

    pub fn parameter_ids(&self) -> impl DoubleEndedIterator<Item = ParameterId> + Clone + use<> {
        ParameterId::first(self.parameters.len())
    }

    pub fn series_named(&self, name: &str) -> Option<SeriesId> {
        SeriesId::named(name, self.classes.iter().map(|class| &class.name), self.reported().map(|output| &output.name))
    }

    pub fn class_named(&self, name: &str) -> Option<ClassId> {
        position(self.classes.iter().map(|class| &class.name), name).map(ClassId)
    }

    pub fn parameter_named(&self, name: &str) -> Option<ParameterId> {
        position(self.parameters.iter().map(|parameter| &parameter.name), name).map(ParameterId)
    }

    pub fn outputs(&self) -> impl Iterator<Item = &Definition> {
        self.definitions.iter().filter(|definition| definition.output)
    }

    /// The outputs and then the totals: all that has an `OutputId`.
    pub fn reported(&self) -> impl Iterator<Item = &Definition> {
        self.outputs().chain(&self.totals)
    }

    /// Whether a series adds something up from the start.
    pub fn accumulates(&self, series: SeriesId) -> bool {
        let is_of_totals = |output: usize| self.groups.of_kind(Kind::Total).any(|family| family.whole == Some(output));
        series == SeriesId::NewInfections
            || matches!(series, SeriesId::Output(output) if output.0 >= self.outputs().count() || is_of_totals(output.0))
    }

    /// The flows, and then those along which events move people.
    pub fn routes(&self) -> impl Iterator<Item = &Flow> + Clone {
        let moved = self.rules.iter().filter_map(|rule| match &rule.effect {
            Effect::Move(_, flow, _) => Some(flow),
            _ => None,
        });
        self.flows.iter().chain(moved)
    }

    pub fn output_named(&self, name: &str) -> Option<&Definition> {
        // The sum of each group's prevalence is no prevalence.
        let is_own = |output: &&Definition| self.groups.family_named(&output.name).is_none();
        self.outputs().find(|output| output.name.eq_ignore_ascii_case(name)).filter(is_own)
    }

    /// The flows that were worked out from equations.
    pub fn inferred(&self) -> &[Flow] {
        &self.flows[self.flows.len() - self.inferred_flows..]
    }

    pub fn infected(&self) -> Vec<ClassId> {
        self.class_ids().filter(|&class| self.classes[class].infected).collect()
    }

    /// The classes that new infections enter.
    pub fn entry_classes(&self) -> Vec<ClassId> {
        let enters = |class| self.flows.iter().any(|flow| flow.new_infection && flow.to == Some(class));
        self.class_ids().filter(|&class| enters(class)).collect()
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
        let [from, to] =
            [flow.from, flow.to].map(|end| end.map(|class| written(&self.classes[class].name)).unwrap_or_default());
        format!("{from} {} {to} : {}", if flow.new_infection { "=>" } else { "->" }, Notation::epi(&flow.written))
    }

    pub fn ends_of(&self, flow: &Flow) -> Ends {
        let [from, to] = [flow.from, flow.to].map(|end| end.map(|class| self.classes[class].name.clone()));
        Ends { from, to }
    }
}

/// The model's own spelling is tried first, since that is quick.
fn position<'n>(mut names: impl Iterator<Item = &'n String> + Clone, name: &str) -> Option<usize> {
    names.clone().position(|own| own == name).or_else(|| {
        let name = canonical(name);
        names.position(|own| canonical(own) == name)
    })
}
