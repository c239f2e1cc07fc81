//! First guesses at what bare equations leave unsaid. The user sees each of them, and can change it.

use rnought_api::ClassId;
use rnought_api::name::same;

use crate::compiled::Compiled;
use crate::parts::Flow;
use crate::syntax::Form;

fn classes_in(model: &Compiled, flow: &Flow) -> Vec<ClassId> {
    model.graph.inputs_of(&[flow.rate]).into_iter().filter_map(|input| model.inputs().as_class(input)).collect()
}

/// Those that contact between two classes leads to, and all downstream but the recovered and the dead.
pub fn infected(model: &Compiled) -> Vec<String> {
    let is_contact = |flow: &&Flow| flow.to.is_some() && classes_in(model, flow).len() > 1 && flow.from.is_some();
    let starts_with = |class: ClassId, letters: &str| {
        model.classes[class].name.starts_with(|c: char| letters.contains(c.to_ascii_uppercase()))
    };
    let contacts: Vec<&Flow> = model.flows.iter().filter(is_contact).collect();
    let is_spared = |class: ClassId| {
        starts_with(class, "RDN")
            || (starts_with(class, "SV")
                && model.flows.iter().any(|flow| flow.from == Some(class) && is_contact(&flow)))
            || model.classes[class].name == "S"
    };
    let entered = contacts.iter().filter_map(|flow| flow.to);
    let mut found: Vec<ClassId> = entered
        .chain(model.class_ids().filter(|&class| starts_with(class, "IE")))
        .filter(|&class| !is_spared(class))
        .collect();
    let feeders: Vec<Vec<ClassId>> =
        model.flows.iter().map(|flow| flow.from.map_or_else(|| classes_in(model, flow), |from| vec![from])).collect();
    let is_fed_by_others = |class: ClassId, found: &[ClassId]| {
        model.flows.iter().any(|flow| {
            flow.to == Some(class)
                && !is_contact(&flow)
                && flow.from.map_or_else(
                    || classes_in(model, flow).is_empty(),
                    |from| is_spared(from) && !found.contains(&from),
                )
        })
    };
    let next = |found: &[ClassId]| {
        let downstream = model
            .flows
            .iter()
            .zip(&feeders)
            .filter(|(_, feeders)| !feeders.is_empty() && feeders.iter().all(|class| found.contains(class)));
        downstream
            .filter_map(|(flow, _)| flow.to)
            .find(|&to| !found.contains(&to) && !is_spared(to) && !is_fed_by_others(to, found))
    };
    while let Some(class) = next(&found) {
        found.push(class);
    }
    found.into_iter().map(|class| model.classes[class].name.clone()).collect()
}

/// A start or a parameter's value with which an outbreak shows: 1,000 people, and rates of about a tenth.
pub fn value(model: &Compiled, name: &str) -> f64 {
    let is_susceptible = |class| model.flows.iter().any(|flow| flow.new_infection && flow.from == Some(class));
    if let Some(class) = model.class_named(name) {
        let is_first = ClassId::first(class.0).all(|earlier| model.classes[earlier].infected);
        let is_reached = model.flows.iter().any(|flow| flow.to == Some(class) && flow.from.is_some_and(is_susceptible));
        return match model.classes[class].infected {
            true => f64::from(model.entry_classes().contains(&class) || model.entry_classes().is_empty()),
            false => 1000.0 * f64::from(is_first || (is_susceptible(class) && !is_reached)),
        };
    }
    let input = model.parameter_named(name).map(|parameter| model.inputs().parameter(parameter));
    let uses: Vec<&Flow> = model
        .flows
        .iter()
        .filter(|flow| input.is_some_and(|input| model.graph.inputs_of(&[flow.rate]).contains(&input)))
        .collect();
    let leads_mass_action = |flow: &&Flow| {
        let Form::Product(factors) = &flow.written.form else { return false };
        classes_in(model, flow).len() == 2
            && factors.iter().all(|(divides, _)| !divides)
            && matches!(&factors[0].1.form, Form::Name(first) if same(first, name))
    };
    match &uses[..] {
        _ if name.starts_with(['N', 'K']) => 1000.0,
        _ if uses.iter().any(|flow| flow.to.is_none() && flow.from.is_some_and(is_susceptible)) => 0.01,
        [_, ..] if uses.iter().all(|flow| flow.new_infection) => {
            if uses.iter().any(leads_mass_action) {
                0.0005
            } else {
                0.5
            }
        }
        [only] if classes_in(model, only).is_empty() => 10.0,
        _ => 0.1,
    }
}
