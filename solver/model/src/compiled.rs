//! All that is derived from a model's parts once: its slopes, their derivatives, and the tapes.

use std::ops::Deref;

use rnought_api::description::Headcount;
use rnought_api::groups::Kind;
use rnought_api::{ClassId, ParameterId, limits};
use rnought_expr::{Evaluator, Graph, Id, Tape};

use super::population::{counters, has_susceptibles, headcount, holds_people, population_and_prevalence};
use crate::disease_free::DiseaseFreeTapes;
use crate::drive::Drive;
use crate::flow::Flow;
use crate::layout::Accumulator;
use crate::parts::{Inputs, Partial, Parts};
use crate::rules::Rule;
use crate::sums::Sums;

/// With more classes than this, sparse matrices are quicker than dense ones.
const MOST_IN_A_SMALL_MODEL: usize = 64;
/// R₀ over a cycle is found only with dense matrices, which can be afforded up to this.
const MOST_WITH_A_CYCLE: usize = 200;

/// The parts with all that is derived from them once.
#[derive(Debug)]
pub struct Compiled {
    parts: Parts,
    pub graph: Graph,
    /// The rate of change of each part of a run's state.
    pub slopes: Vec<Id>,
    /// Those that are not always zero. In a large model they leave out what passes through the `sums`.
    pub partials: Vec<Partial>,
    pub sums: Sums,
    /// Whether it keeps its sums, and is solved with sparse matrices.
    pub is_large: bool,
    counters: Vec<ClassId>,
    holds_people: Vec<bool>,
    pub has_susceptibles: bool,
    pub headcount: Headcount,
    pub prevalence: Id,
    pub slope_tape: Tape,
    pub rate_tape: Tape,
    /// The `partials`, and then the links of the `sums`.
    pub partial_tape: Tape,
    pub start_tape: Tape,
    /// The rate of each total.
    pub total_tape: Tape,
    /// The outputs and the totals, and then the population, the prevalence and the rate of new infections.
    pub output_tape: Tape,
    pub disease_free: DiseaseFreeTapes,
    /// The infected classes that can still lead to a new infection, in order.
    pub infectious: Vec<ClassId>,
    pub drive: Drive,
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
        let is_large =
            parts.classes.len() > if parts.is_periodic() { MOST_WITH_A_CYCLE } else { MOST_IN_A_SMALL_MODEL };
        let (partials, sums) = if is_large {
            Sums::new(&mut graph, &parts, &rates)
        } else {
            (partials(&mut graph, &parts, &rates)?, Sums::default())
        };
        let derivatives = sums.values_after(&partials);
        if graph.len().max(derivatives.len()) > limits::OPERATIONS {
            return None;
        }
        let balances = balance(&mut graph, &parts.flows, parts.classes.len());
        let new_infections = graph.sum(parts.flows.iter().filter(|flow| flow.new_infection).map(|flow| flow.rate));
        let slopes = parts.layout().arrange(balances, |accumulator| match accumulator {
            Accumulator::Total(total) => parts.totals[total].value,
            _ => new_infections,
        });
        let counters = counters(&graph, &parts, &partials, &sums);
        let holds_people = holds_people(&parts, &counters);
        let has_susceptibles = has_susceptibles(&parts, &partials, &sums);
        let headcount = headcount(&parts, has_susceptibles, &holds_people);
        let totals = population_and_prevalence(&mut graph, &parts, &holds_people, headcount);
        let disease_free = DiseaseFreeTapes::new(&mut graph, &parts, &partials, &sums);
        let slope_tape = Tape::new(&graph, &slopes);
        let drive = Drive::new(&mut graph, &parts, &slopes, &slope_tape);
        let so_far = (0..parts.totals.len()).map(|total| graph.input(parts.inputs().total(total)));
        let reported: Vec<Id> = parts.outputs().map(|output| output.value).chain(so_far).collect();
        let tape = |roots: Vec<Id>| Tape::new(&graph, &roots);
        Some(Self {
            drive,
            counters,
            infectious: infectious(&parts, &disease_free),
            prevalence: totals[1],
            slope_tape,
            rate_tape: tape(rates),
            partial_tape: tape(derivatives),
            start_tape: tape(parts.classes.iter().map(|class| class.start).collect()),
            total_tape: tape(parts.totals.iter().map(|total| total.value).collect()),
            output_tape: tape(reported.into_iter().chain(totals).chain([new_infections]).collect()),
            holds_people,
            has_susceptibles,
            headcount,
            disease_free,
            slopes,
            partials,
            sums,
            is_large,
            parts,
            graph,
        })
    }

    /// How many flows and derivatives it has. In a large model, the work of a step or of an R₀ is in line with this.
    pub fn extent(&self) -> usize {
        self.flows.len() + self.partials.len() + self.sums.links().count()
    }

    /// Whether a parameter is one element of an indexed one, such as `contacts[3,7]`, and not the scale of them all.
    pub fn is_element(&self, parameter: ParameterId) -> bool {
        self.groups.family_of(Kind::Parameter, parameter.0).is_some()
    }

    /// For work that is done again for each parameter: all of them if there are no more than `most`, and otherwise
    /// the first so many that are not elements.
    pub fn foremost_parameters(&self, most: usize) -> Vec<ParameterId> {
        let is_foremost = |parameter: &ParameterId| self.parameters.len() <= most || !self.is_element(*parameter);
        self.parameter_ids().filter(is_foremost).take(most).collect()
    }

    /// For each class, whether new infections enter it.
    pub fn is_entered(&self) -> Vec<bool> {
        let mut is_entered = vec![false; self.classes.len()];
        let infections = self.flows.iter().filter(|flow| flow.new_infection);
        infections.filter_map(|flow| flow.to).for_each(|class| is_entered[class] = true);
        is_entered
    }

    pub fn depends_on_time(&self) -> bool {
        self.graph.inputs_of(&self.slopes).contains(&Inputs::TIME)
    }

    /// Whether time acts on more than a tally, such as that of money that is discounted.
    pub fn people_depend_on_time(&self) -> bool {
        let matters = |class: &ClassId| self.holds_people[*class] || self.classes[*class].infected;
        let slopes: Vec<Id> = self.class_ids().filter(matters).map(|class| self.slopes[class]).collect();
        self.graph.inputs_of(&slopes).contains(&Inputs::TIME)
    }

    /// Whether the clock alone says what every stretch of a run is, and the classes never jump.
    pub fn has_fixed_schedule(&self) -> bool {
        let is_timed_setting = |rule: &Rule| rule.trigger().is_none() && !rule.has_conditions();
        self.drive.jumps.is_empty() && self.rules.iter().all(is_timed_setting)
    }

    pub fn time_follows_state(&self) -> bool {
        self.drive.time_terms.as_ref().is_some_and(|terms| terms.follows_state)
    }

    pub fn prevalence(&self, parameters: &[f64], state: &[f64]) -> f64 {
        let mut machine = self.output_tape.machine(parameters);
        machine.run(self.span.0, state);
        machine.outputs().nth(self.reported().count() + 1).unwrap_or(f64::NAN)
    }

    /// The classes that only accumulate: nobody leaves them, and no rate depends on them.
    pub fn counters(&self) -> Vec<ClassId> {
        self.counters.clone()
    }

    /// The classes that hold living people.
    pub fn people(&self) -> Vec<ClassId> {
        self.class_ids().filter(|&class| self.holds_people[class]).collect()
    }

    /// The infected classes, less those of a free pathogen.
    pub fn infected_people(&self) -> Vec<ClassId> {
        self.people().into_iter().filter(|&class| self.classes[class].infected).collect()
    }

    /// Whether a flow takes people out of the population.
    pub fn is_exit(&self, flow: &Flow) -> bool {
        let holds_people = |end: Option<ClassId>| end.is_some_and(|class| self.holds_people[class]);
        holds_people(flow.from) && !holds_people(flow.to)
    }
}

/// The derivative of each rate by each class. `None` as soon as they pass the limit on operations.
fn partials(graph: &mut Graph, parts: &Parts, rates: &[Id]) -> Option<Vec<Partial>> {
    let mut partials = Vec::new();
    for class in parts.class_ids() {
        let values = graph.derivatives(rates, parts.inputs().class(class)).into_iter().enumerate();
        partials.extend(values.filter(|(_, value)| *value != Id::ZERO).map(|(flow, value)| Partial {
            flow,
            class,
            value,
        }));
        if graph.len().max(partials.len()) > limits::OPERATIONS {
            return None;
        }
    }
    Some(partials)
}

/// Found backwards from the new infections: a class or a sum leads to one if it drives something that does.
fn infectious(parts: &Parts, tapes: &DiseaseFreeTapes) -> Vec<ClassId> {
    let (classes, sums) = (parts.classes.len(), &tapes.infected_sums);
    let (mut drivers, mut waiting) = (vec![Vec::new(); classes + sums.count], Vec::new());
    let direct = tapes.by_infected.iter().map(|partial| (partial.flow, partial.class.0));
    for (flow, by) in direct.chain(sums.outer.iter().map(|link| (link.of, link.by))) {
        match parts.flows[flow].to {
            _ if parts.flows[flow].new_infection => waiting.push(by),
            Some(to) => drivers[to].push(by),
            None => {}
        }
    }
    sums.inner.iter().for_each(|link| drivers[classes + link.of].push(link.by));
    let mut leads = vec![false; drivers.len()];
    while let Some(variable) = waiting.pop() {
        leads[variable] = true;
        waiting.append(&mut drivers[variable]);
    }
    // With no first-order transmission at all, nothing tells the infected apart.
    if leads.contains(&true) { parts.class_ids().filter(|&class| leads[class]).collect() } else { parts.infected() }
}

/// What flows into each class, less what flows out.
fn balance(graph: &mut Graph, flows: &[Flow], classes: usize) -> Vec<Id> {
    let (gains, losses) =
        (Flow::by_class(flows, classes, |flow| flow.to), Flow::by_class(flows, classes, |flow| flow.from));
    let rates = |flows: &[&Flow]| flows.iter().map(|flow| flow.rate).collect::<Vec<Id>>();
    gains.iter().zip(&losses).map(|(gains, losses)| graph.net(&rates(gains), &rates(losses))).collect()
}
