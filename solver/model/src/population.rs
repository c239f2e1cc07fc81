//! Which classes are people, and what shares are shares of.

use petgraph::unionfind::UnionFind;
use rnought_api::ClassId;
use rnought_api::description::Headcount;
use rnought_expr::{Graph, Id};

use crate::parts::{Partial, Parts};
use crate::sums::Sums;

pub fn counters(graph: &Graph, parts: &Parts, partials: &[Partial], sums: &Sums) -> Vec<ClassId> {
    let mut counts = vec![true; parts.classes.len()];
    let others = partials.iter().map(|partial| partial.class).chain(parts.routes().filter_map(|flow| flow.from));
    // A rate has no slope by a class that it only compares.
    let rates: Vec<Id> = parts.flows.iter().map(|flow| flow.rate).collect();
    let jumps: Vec<Id> = graph.below(&rates).into_iter().filter(|&id| graph.jumps(id)).collect();
    let compared = graph.inputs_of(&jumps).into_iter().filter_map(|input| parts.inputs().as_class(input));
    let summed = sums.inner.iter().filter(|link| link.by < parts.classes.len()).map(|link| ClassId(link.by));
    others.chain(compared).chain(summed).for_each(|class| counts[class] = false);
    parts.class_ids().filter(|&class| counts[class]).collect()
}

/// All but a free pathogen, and the uninfected counters that are called the dead or are filled only from outside, as
/// money spent is.
pub fn holds_people(parts: &Parts, counters: &[ClassId]) -> Vec<bool> {
    let mut holds = vec![true; parts.classes.len()];
    // For each class that anything enters, whether it all comes from outside.
    let mut from_outside = vec![None; parts.classes.len()];
    for flow in parts.routes() {
        flow.to.inspect(|&to| *from_outside[to].get_or_insert(true) &= flow.from.is_none());
    }
    for class in counters.iter().copied().filter(|&class| !parts.classes[class].infected) {
        let is_tally = from_outside[class] == Some(true);
        holds[class] = !is_tally && !parts.classes[class].is_called_dead();
    }
    free_pathogen(parts).into_iter().for_each(|class| holds[class] = false);
    holds
}

/// Bacteria or virions: infected classes that no flow joins to the hosts, and that no new infection enters.
fn free_pathogen(parts: &Parts) -> Vec<ClassId> {
    let group = groups(parts);
    let classes = parts.class_ids();
    let infections = || parts.flows.iter().filter(|flow| flow.new_infection);
    let mut has_hosts = vec![false; group.len()];
    let uninfected = classes.clone().filter(|&class| !parts.classes[class].infected);
    uninfected.chain(infections().filter_map(|flow| flow.to)).for_each(|class| has_hosts[group[class]] = true);
    classes.filter(|&class| !has_hosts[group[class]] && infections().next().is_some()).collect()
}

/// For each class, one that stands for all that chains of flows join it to.
fn groups(parts: &Parts) -> Vec<ClassId> {
    let mut joined = UnionFind::new(parts.classes.len());
    parts.routes().filter_map(|flow| flow.from.zip(flow.to)).for_each(|(from, to)| _ = joined.union(from.0, to.0));
    joined.into_labeling().into_iter().map(ClassId).collect()
}

/// Whether those who can catch the infection have a class. They have none in I′ = β·(N − I)·I/N − γ·I.
pub fn has_susceptibles(parts: &Parts, partials: &[Partial], sums: &Sums) -> bool {
    let is_infected = |class: ClassId| parts.classes[class].infected;
    let infections = || parts.flows.iter().filter(|flow| flow.new_infection);
    let infection_drains_uninfected = || {
        let direct = partials.iter().filter(|partial| is_infected(partial.class)).map(|partial| partial.flow);
        let through_sums = sums.clone().leading_to(parts, is_infected).outer.into_iter().map(|link| link.of);
        direct.chain(through_sums).any(|flow| parts.flows[flow].from.is_some_and(|source| !is_infected(source)))
    };
    let only_arrivals = infections().next().is_some() && infections().all(|flow| flow.from.is_none());
    let only_infected = parts.class_ids().all(is_infected);
    !only_infected && (!only_arrivals || infection_drains_uninfected())
}

pub fn headcount(parts: &Parts, has_susceptibles: bool, holds_people: &[bool]) -> Headcount {
    if parts.output_named("population").or(parts.output_named("prevalence")).is_some() {
        return Headcount::One;
    }
    if !has_susceptibles {
        return Headcount::Unknown;
    }
    let group = groups(parts);
    let entered = parts.flows.iter().filter(|flow| flow.new_infection).filter_map(|flow| flow.to);
    let mut hosts = entered.filter(|&class| holds_people[class]).map(|class| group[class]);
    let first = hosts.next();
    if hosts.all(|other| Some(other) == first) { Headcount::One } else { Headcount::Groups }
}

/// The outputs of those names where the model has them, and otherwise sums of its classes.
pub fn population_and_prevalence(
    graph: &mut Graph,
    parts: &Parts,
    holds_people: &[bool],
    headcount: Headcount,
) -> [Id; 2] {
    let mut total = |classes: Vec<ClassId>| {
        let people = classes.into_iter().filter(|&class| holds_people[class]);
        let terms: Vec<Id> = people.map(|class| graph.input(parts.inputs().class(class))).collect();
        graph.sum(terms)
    };
    let (everyone, infected) = (total(parts.class_ids().collect()), total(parts.infected()));
    let population = parts.output_named("population").map_or(everyone, |output| output.value);
    let prevalence = match parts.output_named("prevalence") {
        Some(output) => output.value,
        None if headcount == Headcount::Unknown => graph.constant(f64::NAN),
        None => graph.divide(infected, population),
    };
    [population, prevalence]
}
