//! The disease-free state. The numerical one says which classes are filled, and which of several solutions is meant.

use std::collections::HashMap;

use rnought_api::ClassId;
use rnought_api::prose::Typeset;
use rnought_api::protocol::{DiseaseFree, Found, Gap};
use rnought_expr::Id;

use crate::eliminate::{eliminate, resolved, value_in};
use crate::exact::matrix::blocks;
use crate::exact::{Label, Ratio};
use crate::system::System;
use crate::writer::{FREE, Writer};

pub struct Free {
    /// A class with no closed form stands for itself.
    pub state: Vec<Ratio>,
    pub is_closed: bool,
    pub is_at_rest: bool,
    follows_starts: bool,
}

impl Free {
    pub fn at(&self, system: &System, ratio: &Ratio) -> Ratio {
        let emptied = system.without(&system.frozen(ratio), |class| self.state[class].is_zero());
        system.at(&emptied, |class| Some(self.state[class].clone()))
    }

    /// With each sum of classes that never changes, such as a closed population, replaced by its value.
    pub fn on_totals(&self, system: &System, ratio: &Ratio) -> Ratio {
        ratio.mapped(|factor| {
            let sum = Ratio::factor(factor.clone());
            if factor.len() < 2 || system.symbols.is_constant(&sum) || !system.is_affine(&sum) {
                return None;
            }
            let change =
                |class: ClassId| &Ratio::from(&factor.derivative(system.classes[class])) * &system.slope(&[class]);
            let is_conserved = system.symbols.vanishes(&system.model.class_ids().map(change).sum());
            is_conserved.then(|| self.at(system, &sum)).filter(|value| !value.is_zero())
        })
    }
}

/// The classes that flows join, out of some.
pub fn joined(system: &System, classes: &[ClassId], is_open: impl Fn(&Ratio) -> bool) -> Vec<Vec<ClassId>> {
    let open = system.routes.iter().filter(|route| is_open(&route.rate));
    let pairs: Vec<(ClassId, ClassId)> = open.filter_map(|route| route.flow.from.zip(route.flow.to)).collect();
    let joins =
        |a: usize, b: usize| pairs.contains(&(classes[a], classes[b])) || pairs.contains(&(classes[b], classes[a]));
    blocks(classes.len(), joins).iter().map(|block| block.iter().map(|&place| classes[place]).collect()).collect()
}

/// How many start in these classes, with the infected counted where they came from.
pub fn starting_total(system: &System, classes: &[ClassId]) -> Ratio {
    let model = system.model;
    let starts =
        system.of_graph(&model.classes.iter().map(|class| class.start).collect::<Vec<Id>>(), &HashMap::new(), false);
    let counts = |class: &ClassId| {
        classes.contains(class) || model.disease_free.homes[*class].is_some_and(|home| classes.contains(&home))
    };
    let start = |class: ClassId| system.setup.fixed_starts[class].map_or(starts[class].clone(), Ratio::from);
    system.symbols.simplest(&model.class_ids().filter(counts).map(start).sum())
}

/// A name for it if it is a bare number, so that the formulas hold for other populations too.
fn named_total(system: &System, classes: &[ClassId], is_only: bool) -> Ratio {
    // Those who start in a class that empties into these end here too.
    let healthy: Vec<ClassId> = system.model.class_ids().filter(|&class| !system.is_infected(class)).collect();
    let is_open = |rate: &Ratio| !system.without(rate, |class| system.is_infected(class)).is_zero();
    let linked = joined(system, &healthy, is_open).into_iter().find(|group| group.contains(&classes[0]));
    let total = starting_total(system, linked.as_deref().unwrap_or(classes));
    if total.as_number().is_none() {
        return system.assuming(&total);
    }
    let label = if is_only { Label::single(&["N0", "M0"]) } else { Label::Numbered(&["M", "P", "n"]) };
    system.symbols.name(label, vec![total]).into()
}

pub fn derive(system: &System) -> Found<Free> {
    let (model, symbols) = (system.model, &system.symbols);
    let others: Vec<_> = system.samples[1..].iter().filter_map(|sample| sample.near.as_ref().ok()).collect();
    if others.len() < 2 {
        return Err(system.samples[0].near.as_ref().err().map_or(Gap::NotFound, |reason| Gap::NoR0(reason.clone())));
    }
    let is_filled = |class: ClassId| others.iter().any(|near| near.state[class] != 0.0);
    let emptied = |ratio: &Ratio| system.without(&system.frozen(ratio), |class| !is_filled(class));
    let filled: Vec<ClassId> = model.class_ids().filter(|&class| is_filled(class)).collect();
    let (set, open): (Vec<ClassId>, Vec<ClassId>) =
        filled.iter().partition(|&&class| model.classes[class].disease_free.is_some());
    let slope =
        |classes: &[ClassId]| system.slope_terms(classes, |route| emptied(&route.rate)).into_iter().sum::<Ratio>();

    let given = |&class: &ClassId| {
        &system.class(class) - &system.of_graph(model.classes[class].disease_free.as_slice(), &HashMap::new(), false)[0]
    };
    let groups = joined(system, &open, |rate| !emptied(rate).is_zero());
    let conserved: Vec<&Vec<ClassId>> = groups.iter().filter(|group| symbols.vanishes(&slope(group))).collect();
    let total = |group: &&Vec<ClassId>| &system.sum_of(group) - &named_total(system, group, conserved.len() == 1);
    let equations =
        conserved.iter().map(total).chain(open.iter().map(|&class| slope(&[class]))).chain(set.iter().map(given));

    // Of S·(1 − S/K), only the factor that vanishes at the numerical state.
    let narrow = |equation: &Ratio| {
        let varying = equation.part(|factor, power| power > 0 && symbols.varies(factor) && factor.len() > 1);
        let Some(values) = system.samples[1..].iter().find_map(|sample| system.values_near(sample)) else {
            return varying;
        };
        varying.part(|factor, _| factor.cancels(&values))
    };
    let unknowns: Vec<_> = open.iter().chain(&set).map(|&class| system.classes[class]).collect();
    let solved = resolved(symbols, &eliminate(symbols, equations.collect(), &unknowns, narrow).chain);
    let agrees = |class: ClassId, value: &Ratio| {
        symbols.is_constant(value)
            && system.check_near(|values, near, _| vec![[value.value(values), near.state[class], 0.0]]).is_ok()
    };
    let of_class = |class: ClassId| match value_in(&solved, system.classes[class]).filter(|value| agrees(class, value))
    {
        Some(value) => system.assuming(&symbols.simplest(&value)),
        None if is_filled(class) || !agrees(class, &Ratio::default()) => system.class(class),
        None => Ratio::default(),
    };
    let state: Vec<Ratio> = model.class_ids().map(of_class).collect();
    let is_closed = state.iter().all(|value| symbols.is_constant(value));
    let mut free = Free { state, is_closed, is_at_rest: true, follows_starts: !conserved.is_empty() };
    free.is_at_rest =
        set.is_empty() || model.class_ids().all(|class| symbols.vanishes(&free.at(system, &slope(&[class]))));
    Ok(free)
}

pub fn write(writer: &Writer, free: &Free) -> DiseaseFree {
    let (system, classes) = (writer.system, writer.system.living().into_iter());
    let is_open = |class: &ClassId| !system.symbols.is_constant(&free.state[*class]);
    let (empty, filled): (Vec<ClassId>, Vec<ClassId>) =
        classes.clone().filter(|class| !is_open(class)).partition(|&class| free.state[class].is_zero());
    let mut lines: Vec<_> = filled
        .iter()
        .map(|&class| writer.line(writer.class(class, FREE), &free.state[class.0..=class.0], FREE))
        .collect();
    if let Some((&first, rest)) = empty.split_first() {
        let terms = rest.iter().map(|&class| Typeset::of("= #", &[&writer.class(class, FREE)]));
        lines.push(rnought_api::prose::Math {
            left: writer.class(first, FREE),
            terms: terms.chain([Typeset::of("= 0", &[])]).collect(),
        });
    }
    DiseaseFree {
        state: writer.shown(lines, FREE),
        open: classes.filter(is_open).map(|class| writer.class(class, FREE)).collect(),
        follows_starts: free.follows_starts,
        is_imposed: !free.is_at_rest,
    }
}
