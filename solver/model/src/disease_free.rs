//! The model with its infected classes at zero, and where their starts go back to.

use std::any::Any;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::OnceLock;

use rnought_api::{ClassId, ParameterId};
use rnought_expr::{Binary, Graph, Id, Node, Tape};

use crate::flow::Flow;
use crate::parts::{Partial, Parts};
use crate::rules::{Effect, Rule, Stored};
use crate::sums::Sums;
use crate::syntax::Trigger;

#[derive(Default)]
struct Derived(OnceLock<Box<dyn Any + Send + Sync + UnwindSafe + RefUnwindSafe>>);

impl std::fmt::Debug for Derived {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("Derived")
    }
}

/// The model with its infected classes at zero.
#[derive(Debug)]
pub struct DiseaseFreeTapes {
    /// The rate of each flow, then each of `by_uninfected`, and then the links of `uninfected_sums`.
    pub motion: Tape,
    pub by_uninfected: Vec<Partial>,
    pub uninfected_sums: Sums,
    /// The derivatives of the flows by the infected classes, from which F and V are made.
    pub by_infected: Vec<Partial>,
    pub infected_sums: Sums,
    /// Each of `by_infected`, and then the links of `infected_sums`.
    pub by_infected_tape: Tape,
    /// Each class's `disease_free` value, or zero.
    pub overrides: Tape,
    /// For each class, where its start goes.
    pub homes: Vec<Option<ClassId>>,
    /// The parameters that can move the state, in order.
    pub moved_by: Vec<ParameterId>,
    /// The parameters that can move the state, F or V, in order.
    pub r0_moved_by: Vec<ParameterId>,
    derived: Derived,
}

impl DiseaseFreeTapes {
    pub fn new(graph: &mut Graph, parts: &Parts, partials: &[Partial], sums: &Sums) -> Self {
        let inputs = parts.inputs();
        let is_infected = |input| inputs.as_class(input).is_some_and(|class| parts.classes[class].infected);
        let rates: Vec<Id> = parts.flows.iter().map(|flow| flow.rate).collect();
        let values = sums.values_after(partials);
        let mut beside = parts.with_few_infected(graph, &rates, values.clone());
        let links_beside = beside.split_off(partials.len());
        let roots = partials
            .iter()
            .zip(beside)
            .map(|(p, beside)| if parts.classes[p.class].infected { beside } else { p.value });
        let links = links_beside.iter().chain(&values[partials.len()..]).copied();
        let roots: Vec<Id> = rates.iter().copied().chain(roots).chain(links).collect();
        let mut rates = graph.substitute(&roots, |input| is_infected(input).then_some(Id::ZERO));
        let links = rates.split_off(parts.flows.len() + partials.len());
        let (links_beside, links) = links.split_at(links_beside.len());
        let infected_sums = sums.with_values(links_beside).leading_to(parts, |class| parts.classes[class].infected);
        let uninfected_sums = sums.with_values(links).leading_to(parts, |class| !parts.classes[class].infected);
        let partials = partials.iter().zip(rates.split_off(parts.flows.len()));
        let (by_infected, by_uninfected): (Vec<_>, Vec<_>) = partials
            .map(|(partial, value)| Partial { value, ..*partial })
            .filter(|partial| partial.value != Id::ZERO)
            .partition(|partial| parts.classes[partial.class].infected);

        let of_infected = infected_sums.values_after(&by_infected);
        let overrides: Vec<Id> = parts.classes.iter().map(|class| class.disease_free.unwrap_or(Id::ZERO)).collect();
        let state =
            [rates.clone(), overrides.clone(), parts.classes.iter().map(|class| class.start).collect()].concat();
        let (mut on_uninfected, mut on_any) =
            (Vec::new(), Vec::from_iter(parts.period.as_ref().map(|period| period.value)));
        for (_, rule) in parts.repeating_rules() {
            let times = rule.trigger().into_iter().flat_map(Trigger::parts).map(|time| time.value);
            let formulas = if rule.acts_on_uninfected(parts) { &mut on_uninfected } else { &mut on_any };
            formulas.extend(times.chain(rule.amounts()));
        }
        let state = [state, on_uninfected].concat();
        let parameters = |roots: &[Id]| {
            let mut is_read = vec![false; parts.parameters.len()];
            let read = graph.inputs_of(roots).into_iter().filter_map(|input| inputs.as_parameter(input));
            read.for_each(|parameter| is_read[parameter] = true);
            parts.parameter_ids().filter(|&parameter| is_read[parameter]).collect()
        };
        Self {
            moved_by: parameters(&state),
            r0_moved_by: parameters(&[state, of_infected.clone(), on_any].concat()),
            motion: Tape::new(graph, &[rates, uninfected_sums.values_after(&by_uninfected)].concat()),
            by_infected_tape: Tape::new(graph, &of_infected),
            overrides: Tape::new(graph, &overrides),
            homes: homes(parts),
            by_infected,
            by_uninfected,
            infected_sums,
            uninfected_sums,
            derived: Derived::default(),
        }
    }

    /// What an analysis works out from the model once, and keeps with it. `None` if something of another type is kept.
    pub fn derived<T: Any + Send + Sync + UnwindSafe + RefUnwindSafe>(&self, make: impl FnOnce() -> T) -> Option<&T> {
        let kept: &dyn Any = &**self.derived.0.get_or_init(|| Box::new(make()));
        kept.downcast_ref()
    }

    /// The uninfected classes that the infected go back to.
    pub fn susceptible(&self) -> Vec<ClassId> {
        let mut is_home = vec![false; self.homes.len()];
        for (class, home) in ClassId::enumerate(&self.homes) {
            home.inspect(|&home| is_home[home] |= home != class);
        }
        ClassId::first(is_home.len()).filter(|&class| is_home[class]).collect()
    }

    /// The starts, with each infected class's returned to where it came from.
    pub fn returned(&self, starts: &[f64]) -> Vec<f64> {
        let mut state = vec![0.0; starts.len()];
        for (home, start) in self.homes.iter().zip(starts) {
            home.inspect(|&home| state[home] += start);
        }
        state
    }
}

impl Rule {
    /// What an event moves or stores.
    pub fn amounts(&self) -> Vec<Id> {
        match &self.effect {
            Effect::Set(..) => Vec::new(),
            Effect::Move(_, _, amount) => vec![amount.value],
            Effect::Store(_, values) => values.iter().map(|(_, formula)| formula.value).collect(),
        }
    }

    /// Whether an event changes a class, and not only a rate.
    pub fn moves_people(&self) -> bool {
        match &self.effect {
            Effect::Set(..) => false,
            Effect::Move(..) => true,
            Effect::Store(_, values) => values.iter().any(|value| matches!(value.0, Stored::Class(_))),
        }
    }

    /// Whether an event can change a population in which nobody is infected.
    fn acts_on_uninfected(&self, parts: &Parts) -> bool {
        let is_infected = |class: ClassId| parts.classes[class].infected;
        match &self.effect {
            Effect::Set(..) => false,
            Effect::Move(_, flow, _) => !flow.ends().any(|(class, _)| is_infected(class)),
            Effect::Store(_, values) => {
                values.iter().any(|value| !matches!(value.0, Stored::Class(own) if is_infected(own)))
            }
        }
    }
}

impl Parts {
    /// Whether its disease-free state is a cycle, and its R₀ is over the whole of that.
    pub fn is_periodic(&self) -> bool {
        self.period.is_some() || self.repeating_rules().next().is_some()
    }

    /// The `every` lines, each with its place among the rules.
    pub fn repeating_rules(&self) -> impl Iterator<Item = (usize, &Rule)> {
        self.rules.iter().enumerate().filter(|(_, rule)| matches!(rule.trigger(), Some(Trigger::Every { .. })))
    }

    /// `roots`, with each comparison in the `rates` decided, where its sides tie, as it is with a few infected. So the slope of
    /// `if(I > 0, β·S·I/N, 0)` at I = 0 is that of its first branch.
    pub fn with_few_infected(&self, graph: &mut Graph, rates: &[Id], roots: Vec<Id>) -> Vec<Id> {
        let is_infected = |input| self.inputs().as_class(input).is_some_and(|class| self.classes[class].infected);
        let own: Vec<Id> = graph.below(rates).into_iter().filter(|&id| graph.jumps(id)).collect();
        let sides = |&id: &Id| if let Node::Binary(_, a, b) = graph.node(id) { [a, b] } else { [Id::ZERO; 2] };
        let sides: Vec<Id> = own.iter().flat_map(sides).collect();
        if sides.is_empty() {
            return roots;
        }
        let slopes = graph.along(&sides, |input| if is_infected(input) { Id::ONE } else { Id::ZERO });
        graph.rewrite(&roots, |graph, original, copy| match (own.binary_search(&original), graph.node(original)) {
            (Ok(place), Node::Binary(op, a, b)) if slopes[2 * place] != slopes[2 * place + 1] => {
                let (below, at_most) = (graph.binary(Binary::Less, a, b), graph.binary(Binary::AtMost, a, b));
                let (tied, beside) =
                    (graph.subtract(at_most, below), graph.binary(op, slopes[2 * place], slopes[2 * place + 1]));
                graph.dot(&[(Id::ONE, below), (tied, beside)])
            }
            _ => copy,
        })
    }
}

/// For each class, the first declared of the uninfected classes from which it descends through infected ones.
fn homes(parts: &Parts) -> Vec<Option<ClassId>> {
    let leaving = Flow::by_class(&parts.flows, parts.classes.len(), |flow| flow.from);
    let mut homes = vec![None; parts.classes.len()];
    for home in parts.class_ids().filter(|&class| !parts.classes[class].infected) {
        homes[home] = Some(home);
        let mut waiting = vec![home];
        while let Some(next) = waiting.pop() {
            for class in leaving[next].iter().filter_map(|flow| flow.to) {
                if parts.classes[class].infected && homes[class].is_none() {
                    homes[class] = Some(home);
                    waiting.push(class);
                }
            }
        }
    }
    homes
}
