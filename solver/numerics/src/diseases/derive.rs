//! The three models of each disease. All keep the classes and the parameters of the whole, in their places.

use std::cell::OnceCell;

use rnought_api::error::DiseaseError;
use rnought_api::{ClassId, ParameterId};
use rnought_expr::{Graph, Id};
use rnought_model::{Compiled, Effect, Flow, Parameter, Parts, Setup};

/// The models of one whole model with one set of fixed starts. Each is compiled when it is first needed.
pub struct Derived(Vec<[OnceCell<Option<Compiled>>; 3]>);

#[derive(Clone, Copy)]
enum Role {
    Alone,
    Others,
    Invader,
}

impl Derived {
    pub fn new(whole: &Compiled) -> Self {
        Self(whole.diseases.iter().map(|_| Default::default()).collect())
    }

    /// Only the disease's carriers are infected, and every other infection is absent. Its R₀ is the disease's.
    pub fn alone<'d>(&'d self, whole: &Setup, disease: usize) -> Result<Setup<'d>, DiseaseError> {
        self.setup(whole, disease, Role::Alone)
    }

    /// The disease is absent.
    pub(super) fn others<'d>(&'d self, whole: &Setup, disease: usize) -> Result<Setup<'d>, DiseaseError> {
        self.setup(whole, disease, Role::Others)
    }

    /// Only the disease's carriers are infected, and everyone else is held as in `state`. Its R₀ is the invasion number.
    pub(super) fn invader<'d>(
        &'d self,
        whole: &Setup,
        disease: usize,
        state: &[f64],
    ) -> Result<Setup<'d>, DiseaseError> {
        let mut setup = self.setup(whole, disease, Role::Invader)?;
        setup.parameters.extend(state);
        Ok(setup)
    }

    fn setup<'d>(&'d self, whole: &Setup, disease: usize, role: Role) -> Result<Setup<'d>, DiseaseError> {
        let cell = &self.0.get(disease).ok_or(DiseaseError::NoSuchDisease)?[role as usize];
        let model =
            cell.get_or_init(|| derive(whole, disease, role)).as_ref().ok_or(DiseaseError::TooManyOperations)?;
        let fixed_starts = vec![None; model.classes.len()];
        Ok(Setup { model, parameters: whole.parameters.clone(), fixed_starts, span: whole.span })
    }
}

/// For each class, whether it carries the disease.
pub fn carriers(model: &Parts, disease: usize) -> Vec<bool> {
    let mut carries = vec![false; model.classes.len()];
    model.diseases[disease].classes.iter().for_each(|&class| carries[class] = true);
    carries
}

/// Whether a flow leads into the carriers, from a class that is not among them or from outside.
pub fn enters(flow: &Flow, carries: &[bool]) -> bool {
    flow.to.is_some_and(|to| carries[to]) && !flow.from.is_some_and(|from| carries[from])
}

/// The rate of each flow, with some classes empty.
pub fn rates_without(graph: &mut Graph, parts: &Parts, is_empty: &[bool]) -> Vec<Id> {
    let (inputs, rates) = (parts.inputs(), parts.flows.iter().map(|flow| flow.rate).collect::<Vec<Id>>());
    graph.substitute(&rates, |input| inputs.as_class(input).filter(|&class| is_empty[class]).map(|_| Id::ZERO))
}

fn derive(whole: &Setup, disease: usize, role: Role) -> Option<Compiled> {
    let mut draft = Draft::new(whole);
    let carries = carriers(whole.model, disease);
    match role {
        Role::Alone => {
            let infected: Vec<bool> = whole.model.classes.iter().map(|class| class.infected).collect();
            let absent: Vec<bool> = infected.iter().zip(&carries).map(|(&any, &own)| any && !own).collect();
            draft.send_home(&infected);
            draft.mark_infections(&carries);
            draft.remove(&absent);
        }
        Role::Others => {
            draft.send_home(&carries);
            draft.remove(&carries);
            draft.parts.diseases.remove(disease);
        }
        Role::Invader => {
            draft.mark_infections(&carries);
            draft.hold_all_but(&carries);
        }
    }
    Compiled::new(draft.parts, draft.graph)
}

struct Draft<'m> {
    whole: &'m Compiled,
    parts: Parts,
    graph: Graph,
}

impl<'m> Draft<'m> {
    fn new(setup: &Setup<'m>) -> Self {
        let (whole, mut graph) = (setup.model, setup.model.graph.clone());
        let mut parts = Parts { noises: Vec::new(), inferred_flows: 0, ..Parts::clone(whole) };
        for (class, fixed) in parts.classes.iter_mut().zip(&setup.fixed_starts) {
            class.start = fixed.map_or(class.start, |start| graph.constant(start));
        }
        Self { whole, parts, graph }
    }

    /// Those who start in some classes start uninfected instead, so that a closed population keeps its size.
    fn send_home(&mut self, leaves: &[bool]) {
        for class in self.whole.class_ids().filter(|&class| leaves[class]) {
            let start = std::mem::replace(&mut self.parts.classes[class].start, Id::ZERO);
            if let Some(home) = (start != Id::ZERO).then(|| self.home(class)).flatten() {
                self.parts.classes[home].start = self.graph.add(self.parts.classes[home].start, start);
            }
        }
    }

    fn home(&self, class: ClassId) -> Option<ClassId> {
        let one_person: Vec<f64> = self.whole.class_ids().map(|other| f64::from(other == class)).collect();
        self.whole.disease_free.returned(&one_person).iter().position(|&count| count > 0.0).map(ClassId)
    }

    /// Only the flows that give this disease are new infections.
    fn mark_infections(&mut self, carries: &[bool]) {
        let written = self.whole.flows.len() - self.whole.inferred_flows;
        for (place, flow) in self.parts.flows.iter_mut().enumerate() {
            // Equations have no `=>`, and the step from one infection to two was read from them as any other flow.
            let is_inferred = place >= written && flow.from.is_some();
            flow.new_infection = (flow.new_infection || is_inferred) && enters(flow, carries);
        }
        for rule in &mut self.parts.rules {
            if let Effect::Move(_, flow, _) = &mut rule.effect {
                flow.new_infection &= enters(flow, carries);
            }
        }
    }

    /// The classes stay empty. Infected people who would move into one, as by mutation, become uninfected instead.
    fn remove(&mut self, absent: &[bool]) {
        let (rates, flows) =
            (rates_without(&mut self.graph, &self.parts, absent), std::mem::take(&mut self.parts.flows));
        let kept = |(flow, rate): (Flow, Id)| match flow.to.filter(|&to| absent[to]) {
            _ if rate == Id::ZERO || flow.from.is_some_and(|from| absent[from]) => None,
            Some(to) => {
                let is_from_infected = flow.from.is_some_and(|from| self.whole.classes[from].infected);
                is_from_infected.then(|| Flow { to: self.home(to), new_infection: false, rate, ..flow })
            }
            None => Some(Flow { rate, ..flow }),
        };
        self.parts.flows = flows.into_iter().zip(rates).filter_map(kept).collect();
        for (class, _) in self.parts.classes.iter_mut().zip(absent).filter(|(_, absent)| **absent) {
            (class.infected, class.disease_free) = (false, Some(Id::ZERO));
        }
    }

    /// Adds a parameter for each class. Those that do not carry the disease count as uninfected, and take its value.
    fn hold_all_but(&mut self, carries: &[bool]) {
        for class in self.whole.class_ids() {
            let parameter = ParameterId(self.parts.parameters.len());
            let [name, description, group] = Default::default();
            self.parts.parameters.push(Parameter { name, description, group, value: 0.0, range: (0.0, 0.0) });
            if !carries[class] {
                let held = self.graph.input(self.parts.inputs().parameter(parameter));
                (self.parts.classes[class].infected, self.parts.classes[class].disease_free) = (false, Some(held));
            }
        }
    }
}
