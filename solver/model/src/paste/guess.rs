//! First guesses at what bare equations leave unsaid. The user sees each of them, and can change it.

use rnought_api::ClassId;
use rnought_api::name::same;
use rnought_expr::Evaluator;

use crate::Model;
use crate::compiled::Compiled;
use crate::flow::Flow;
use crate::syntax::{Expr, Form};

/// How many are susceptible, where the text does not say.
pub const PEOPLE: f64 = 1000.0;

fn classes_in(model: &Compiled, flow: &Flow) -> Vec<ClassId> {
    model.graph.inputs_of(&[flow.rate]).into_iter().filter_map(|input| model.inputs().as_class(input)).collect()
}

/// A flow that takes people of two kinds.
struct Contact {
    to: ClassId,
    pair: [ClassId; 2],
}

/// Found by trying each rate with all classes empty but one or two. The parameters' values must not hide any.
fn contacts(model: &Compiled) -> Vec<Contact> {
    let parameters: Vec<f64> = model.parameter_ids().map(|id| 0.2 + 0.1 * (id.0 as f64).sin()).collect();
    let mut machine = model.rate_tape.machine(&parameters);
    let mut flowing = |present: [ClassId; 2]| {
        let state: Vec<f64> =
            model.class_ids().map(|class| if present.contains(&class) { 0.01 } else { 0.0 }).collect();
        machine.run(model.span.0, &state);
        machine.outputs().map(|rate| rate.is_normal()).collect::<Vec<bool>>()
    };
    let alone: Vec<Vec<bool>> = model.class_ids().map(|class| flowing([class; 2])).collect();
    let mut found = Vec::new();
    for pair @ [a, b] in model.class_ids().flat_map(|b| ClassId::first(b.0).map(move |a| [a, b])) {
        for (index, (flow, is_flowing)) in model.flows.iter().zip(flowing(pair)).enumerate() {
            let needs_both = is_flowing && !alone[a][index] && !alone[b][index];
            found.extend(
                flow.to
                    .filter(|to| needs_both && (flow.from.is_some() || !pair.contains(to)))
                    .map(|to| Contact { to, pair }),
            );
        }
    }
    found
}

/// Those that contact leads to, those that they become and that infect in turn, and all else downstream but the
/// recovered and the dead.
pub fn infected(model: &Compiled) -> Vec<String> {
    let starts_with = |class: ClassId, letters: &str| {
        model.classes[class].name.starts_with(|c: char| letters.contains(c.to_ascii_uppercase()))
    };
    let contacts = contacts(model);
    let is_contact =
        |flow: &Flow| classes_in(model, flow).len() > 1 && contacts.iter().any(|contact| Some(contact.to) == flow.to);
    let can_catch = |class: ClassId| {
        let leaves = |flow: &Flow| flow.from == Some(class) && is_contact(flow);
        model.classes[class].name == "S" || (starts_with(class, "SVR") && model.flows.iter().any(leaves))
    };
    let is_spared = |class: ClassId| starts_with(class, "RDN") || can_catch(class);
    let infections: Vec<&Contact> =
        contacts.iter().filter(|contact| !can_catch(contact.to) && !starts_with(contact.to, "RN")).collect();
    let is_named = |class: ClassId| starts_with(class, "IE") || infections.iter().any(|contact| contact.to == class);
    let mut found: Vec<ClassId> = model.class_ids().filter(|&class| is_named(class)).collect();
    let feeders = |flow: &Flow| flow.from.map_or_else(|| classes_in(model, flow), |from| vec![from]);
    let links: Vec<(Vec<ClassId>, ClassId, bool)> =
        model.flows.iter().filter_map(|flow| Some((feeders(flow), flow.to?, is_contact(flow)))).collect();
    // Of the two in a contact, one is fed by the infected alone, and the other is there without them.
    let infects = |class: ClassId, found: &[ClassId]| {
        let meets_others = |pair: [ClassId; 2]| pair.contains(&class) && pair.iter().all(|own| !found.contains(own));
        let is_partner = |contact: &&Contact| meets_others(contact.pair);
        model.classes[class].name != "S"
            && infections.iter().any(is_partner)
            && !(starts_with(class, "SR") && can_catch(class))
    };
    let is_fed_by_others = |class: ClassId, found: &[ClassId]| {
        let is_other = |feeder: &ClassId| is_spared(*feeder) && !found.contains(feeder);
        links.iter().any(|(feeders, to, is_contact)| *to == class && !is_contact && feeders.iter().all(is_other))
    };
    let next = |found: &[ClassId]| {
        let downstream = links
            .iter()
            .filter(|(feeders, ..)| !feeders.is_empty() && feeders.iter().all(|class| found.contains(class)));
        let mut fresh = downstream.map(|link| link.1).filter(|to| !found.contains(to));
        let leads_back = |class: ClassId| {
            links.iter().any(|(feeders, to, is_contact)| !is_contact && feeders[..] == [class] && found.contains(to))
        };
        let is_latent = |class: ClassId| starts_with(class, "D") && leads_back(class);
        fresh.find(|&to| {
            (infects(to, found) && !is_fed_by_others(to, found))
                || is_latent(to)
                || (!is_spared(to) && !is_fed_by_others(to, found) && !catches(to, found, &infections))
        })
    };
    while let Some(class) = next(&found) {
        found.push(class);
    }
    // With no contact between classes, those who can catch it are left out, as in Ross and Macdonald's model.
    if found.is_empty() && contacts.is_empty() && links.iter().all(|(feeders, ..)| !feeders.is_empty()) {
        found.extend(model.class_ids().filter(|&class| !is_spared(class) && links.iter().any(|link| link.1 == class)));
    }
    found.into_iter().map(|class| model.classes[class].name.clone()).collect()
}

/// Whether a class is infected by meeting one of those found, as the susceptible are.
fn catches(class: ClassId, found: &[ClassId], infections: &[&Contact]) -> bool {
    infections
        .iter()
        .any(|contact| contact.pair.contains(&class) && contact.pair.iter().any(|other| found.contains(other)))
}

fn is_susceptible(model: &Compiled, class: ClassId) -> bool {
    model.flows.iter().any(|flow| flow.new_infection && flow.from == Some(class))
}

/// A start with which an outbreak shows.
pub fn start(model: &Compiled, name: &str) -> f64 {
    let Some(class) = model.class_named(name) else { return 0.0 };
    if model.classes[class].infected {
        return f64::from(model.entry_classes().contains(&class) || model.entry_classes().is_empty());
    }
    let has_susceptible = model.class_ids().any(|class| is_susceptible(model, class));
    let is_first = ClassId::first(class.0).all(|earlier| model.classes[earlier].infected);
    let is_reached = |by: &dyn Fn(ClassId) -> bool| {
        model.flows.iter().any(|flow| flow.to == Some(class) && flow.from.is_some_and(by))
    };
    let is_full = match is_susceptible(model, class) {
        true => is_first || !(is_reached(&|from| is_susceptible(model, from)) || name.starts_with('R')),
        false => !has_susceptible && is_first && !is_reached(&|_| true),
    };
    PEOPLE * f64::from(is_full)
}

/// Whether transmission is so fast for 1,000 people that the classes must be shares of 1.
pub fn counts_shares(model: &Model) -> bool {
    let (parts, setup) = (&model.compiled, model.setup());
    let state: Vec<f64> =
        parts.classes.iter().map(|class| if class.infected { 1.0 } else { start(parts, &class.name) }).collect();
    // With no class for the susceptible, a population would be among the parameters.
    if !parts.class_ids().any(|class| is_susceptible(parts, class)) {
        return setup.parameters.iter().all(|value| *value < 0.1 * PEOPLE) && state.iter().all(|start| *start < PEOPLE);
    }
    let mut machine = parts.rate_tape.machine(&setup.parameters);
    machine.run(parts.span.0, &state);
    let total = |counts: &dyn Fn(&Flow) -> bool| {
        parts.flows.iter().zip(machine.outputs()).filter(|(flow, _)| counts(flow)).map(|(_, rate)| rate).sum::<f64>()
    };
    let leaves_infected = |flow: &Flow| flow.from.is_some_and(|from| parts.classes[from].infected);
    total(&|flow| flow.new_infection) > 100.0 * total(&leaves_infected)
}

/// False for a factor of a class, such as the number of virions from one cell.
pub fn is_population(model: &Compiled, name: &str) -> bool {
    let is_own = |expr: &Expr| expr.names().iter().any(|(used, _)| same(used, name));
    let mut divides = false;
    for expr in model.flows.iter().map(|flow| &flow.written).chain(model.definitions.iter().map(|own| &own.written)) {
        expr.walk(&mut |part| divides |= matches!(&part.form, Form::Product(factors) if factors.iter().any(|(under, factor)| *under && is_own(factor))));
    }
    divides || model.flows.iter().any(|flow| is_own(&flow.written) && classes_in(model, flow).is_empty())
}

/// A value with which an outbreak shows: 1,000 people, and rates of about a tenth.
pub fn parameter(model: &Compiled, name: &str) -> f64 {
    let input = model.parameter_named(name).map(|parameter| model.inputs().parameter(parameter));
    let uses: Vec<&Flow> = model
        .flows
        .iter()
        .filter(|flow| input.is_some_and(|input| model.graph.inputs_of(&[flow.rate]).contains(&input)))
        .collect();
    let leads_mass_action = |flow: &&Flow| {
        let Form::Product(factors) = &flow.written.form else { return false };
        classes_in(model, flow).len() > 1
            && factors.iter().all(|(divides, factor)| {
                !divides
                    && !factor.names().iter().any(|(used, _)| model.definitions.iter().any(|own| own.name == *used))
            })
            && matches!(&factors[0].1.form, Form::Name(first) if same(first, name))
    };
    let is_death = |flow: &&Flow| flow.to.is_none() && flow.from.is_some_and(|from| is_susceptible(model, from));
    match &uses[..] {
        _ if name.starts_with(['N', 'K']) && is_population(model, name) => PEOPLE,
        // It stands in a start alone.
        [] => {
            if name.starts_with(['N', 'S']) {
                PEOPLE
            } else {
                1.0
            }
        }
        _ if uses.iter().any(is_death) => 0.01,
        _ if uses.iter().all(|flow| flow.new_infection) => {
            if uses.iter().any(leads_mass_action) {
                0.0005
            } else {
                0.5
            }
        }
        [only] if classes_in(model, only).is_empty() || name.starts_with('N') => 10.0,
        _ => 0.1,
    }
}
