//! The population with nobody infected, as a model of its own. So the usual driver of events runs it through a cycle.
//!
//! It has the same classes, and keeps only the `every` lines. After the model's parameters it has one to which notes
//! are written, and then the interval and the first time of each of those lines.

use rnought_api::error::Place;
use rnought_api::{ClassId, ParameterId};
use rnought_expr::{Graph, Id};
use rnought_model::syntax::{Expr, Trigger};
use rnought_model::{Class, Compiled, Definition, Effect, Flow, Formula, Inputs, Parameter, Parts, Rule, Stored};

pub struct Healthy {
    pub model: Compiled,
    /// The same, with a total that makes a run follow F and V, and with the notes.
    pub watched: Compiled,
    /// For each rule of `watched` that takes a note, the model's own rule that it comes just before.
    pub notes: Vec<Option<usize>>,
    /// The uninfected classes that move, and on which something depends.
    pub acting: Vec<ClassId>,
    /// The others that move.
    pub idle: Vec<ClassId>,
    pub stored: Vec<ParameterId>,
    /// The parameters that `model` reads.
    pub moved_by: Vec<ParameterId>,
}

impl Healthy {
    /// `None` if it would pass the limit on operations.
    pub fn new(own: &Compiled) -> Option<Self> {
        let ((model, _), (watched, notes)) = (Builder::new(own, false).build()?, Builder::new(own, true).build()?);
        let rates = watched.flows.iter().map(|flow| flow.rate).chain(watched.formulas.iter().copied());
        let read = watched.graph.inputs_of(&rates.chain([watched.totals[0].value]).collect::<Vec<Id>>());
        let acts = |class: &ClassId| {
            let is_source = |rule: &Rule| matches!(&rule.effect, Effect::Move(_, flow, _) if flow.from == Some(*class));
            read.contains(&watched.inputs().class(*class)) || own.repeating_rules().any(|(_, rule)| is_source(rule))
        };
        let (acting, idle) = own.class_ids().filter(|&class| moves(own, class)).partition(acts);
        let read = model.graph.inputs_of(&[&model.slopes[..], &model.formulas].concat());
        let moved_by = read.into_iter().filter_map(|input| model.inputs().as_parameter(input)).collect();
        Some(Self { stored: stored_parameters(own), model, watched, notes, acting, idle, moved_by })
    }
}

pub fn stored_parameters(model: &Compiled) -> Vec<ParameterId> {
    let stores = |parameter: ParameterId, rule: &Rule| match &rule.effect {
        Effect::Store(_, values) => values.iter().any(|(stored, _)| *stored == Stored::Parameter(parameter)),
        _ => false,
    };
    model
        .parameter_ids()
        .filter(|&parameter| model.repeating_rules().any(|(_, rule)| stores(parameter, rule)))
        .collect()
}

/// What a rule moves to or from an infected class, or stores in one. A note holds, for each, its value and then its
/// derivative by each infected class. That of a transfer ends with the size of its source.
pub fn noted<'r>(model: &Compiled, rule: &'r Rule) -> Vec<(Option<ClassId>, &'r Formula)> {
    let is_infected = |class: ClassId| model.classes[class].infected;
    match &rule.effect {
        Effect::Move(_, flow, amount) if flow.ends().any(|(class, _)| is_infected(class)) => vec![(flow.to, amount)],
        Effect::Store(_, values) => {
            let of_infected = |(stored, value): &'r (Stored, Formula)| match *stored {
                Stored::Class(class) if is_infected(class) => Some((Some(class), value)),
                _ => None,
            };
            values.iter().filter_map(of_infected).collect()
        }
        _ => Vec::new(),
    }
}

/// A class that a `disease_free` line sets stays at that value.
fn moves(model: &Compiled, class: ClassId) -> bool {
    !model.classes[class].infected && model.classes[class].disease_free.is_none()
}

struct Builder<'m> {
    own: &'m Compiled,
    is_watched: bool,
    /// A copy of the model's, to differentiate in.
    source: Graph,
    graph: Graph,
    inputs: Inputs,
    parts: Parts,
    notes: Vec<Option<usize>>,
}

impl<'m> Builder<'m> {
    fn new(own: &'m Compiled, is_watched: bool) -> Self {
        let inputs = Inputs::new(own.classes.len(), usize::from(is_watched));
        let class = |class: &Class| Class { infected: false, start: Id::ZERO, disease_free: None, ..class.clone() };
        let parts = Parts {
            span: own.span,
            classes: own.classes.iter().map(class).collect(),
            parameters: own.parameters.clone(),
            ..Parts::default()
        };
        let graph = Graph::new(inputs.varying());
        Self { own, is_watched, source: own.graph.clone(), graph, inputs, parts, notes: Vec::new() }
    }

    fn build(mut self) -> Option<(Compiled, Vec<Option<usize>>)> {
        let own = self.own;
        let rates = self.import(&own.flows.iter().map(|flow| flow.rate).collect::<Vec<Id>>());
        self.parts.flows = own.flows.iter().zip(rates).filter_map(|(flow, rate)| self.flow(flow, rate)).collect();
        let notepad = self.new_parameter();
        for (index, rule) in own.repeating_rules() {
            let [interval, first] = [(); 2].map(|()| {
                let parameter = self.new_parameter();
                let value = self.graph.input(self.inputs.parameter(parameter));
                self.formula(value)
            });
            let trigger = Trigger::Every { interval, from: Some(first) };
            let note = if self.is_watched { self.note(rule) } else { Vec::new() };
            if !note.is_empty() {
                let values = note.into_iter().map(|value| (Stored::Parameter(notepad), self.formula(value))).collect();
                self.add_rule(rule.place, Effect::Store(trigger.clone(), values), Some(index));
            }
            if let Some(effect) = self.effect(&rule.effect, trigger) {
                self.add_rule(rule.place, effect, None);
            }
        }
        if self.is_watched {
            let entries =
                self.import(&own.disease_free.by_infected.iter().map(|entry| entry.value).collect::<Vec<Id>>());
            let sum = self.graph.sum(entries);
            let (value, written) = (self.graph.with_safe_quotients(sum), Expr::number(0.0));
            self.parts.totals.push(Definition {
                name: "F".into(),
                description: String::new(),
                output: false,
                value,
                written,
            });
        }
        Some((Compiled::new(self.parts, self.graph)?, self.notes))
    }

    /// With the infected classes at zero. A formula that reads a total does not repeat, and so is never run.
    fn import(&mut self, roots: &[Id]) -> Vec<Id> {
        let (own, old, new) = (self.own, self.own.inputs(), self.inputs);
        let is_zero =
            |input| old.is_total(input) || old.as_class(input).is_some_and(|class| own.classes[class].infected);
        let roots = self.source.substitute(roots, |input| is_zero(input).then_some(Id::ZERO));
        self.graph.import(&self.source, &roots, |input| old.as_parameter(input).map_or(input, |own| new.parameter(own)))
    }

    fn flow(&self, flow: &Flow, rate: Id) -> Option<Flow> {
        let [from, to] = [flow.from, flow.to].map(|end| end.filter(|&class| moves(self.own, class)));
        let is_healthy = flow.ends().all(|(class, _)| !self.own.classes[class].infected);
        (is_healthy && from.or(to).is_some()).then(|| Flow { from, to, rate, new_infection: false, ..flow.clone() })
    }

    fn effect(&mut self, effect: &Effect, trigger: Trigger<Formula>) -> Option<Effect> {
        match effect {
            Effect::Move(_, flow, amount) => {
                let amount = self.import(&[amount.value])[0];
                Some(Effect::Move(trigger, self.flow(flow, amount)?, self.formula(amount)))
            }
            Effect::Store(_, values) => {
                let own = self.own;
                let kept =
                    values.iter().filter(|(stored, _)| !matches!(*stored, Stored::Class(class) if !moves(own, class)));
                let value = |(stored, formula): &(Stored, Formula)| {
                    let value = self.import(&[formula.value])[0];
                    (*stored, self.formula(value))
                };
                Some(Effect::Store(trigger, kept.map(value).collect()))
            }
            Effect::Set(..) => None,
        }
    }

    fn note(&mut self, rule: &Rule) -> Vec<Id> {
        let (own, mut note) = (self.own, Vec::new());
        for (_, formula) in noted(own, rule) {
            let by_class = |class| self.source.derivatives(&[formula.value], own.inputs().class(class))[0];
            let derivatives = own.infected().into_iter().map(by_class).collect();
            note.push(formula.value);
            note.extend(own.with_few_infected(&mut self.source, &[formula.value], derivatives));
            if let Effect::Move(_, flow, _) = &rule.effect {
                note.push(flow.from.map_or(Id::ONE, |class| self.source.input(own.inputs().class(class))));
            }
        }
        self.import(&note).into_iter().map(|value| self.graph.with_safe_quotients(value)).collect()
    }

    fn new_parameter(&mut self) -> ParameterId {
        let [name, description, group] = Default::default();
        self.parts.parameters.push(Parameter { name, description, group, value: 0.0, range: (0.0, 0.0) });
        ParameterId(self.parts.parameters.len() - 1)
    }

    fn formula(&mut self, value: Id) -> Formula {
        self.parts.formulas.push(value);
        Formula { value, written: Expr::number(0.0), slot: self.parts.formulas.len() - 1 }
    }

    fn add_rule(&mut self, place: Place, effect: Effect, note_for: Option<usize>) {
        self.parts.rules.push(Rule { place, effect });
        self.notes.push(note_for);
    }
}
