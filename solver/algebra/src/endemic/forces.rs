//! With each force of infection as an unknown, the equations of an equilibrium are linear in the classes.

use rnought_api::ClassId;

use super::{Equations, Reduced};
use crate::eliminate::{Chain, eliminate, resolved, value_in};
use crate::exact::matrix::blocks;
use crate::exact::{Label, Poly, Ratio, Sign, Var};
use crate::system::System;

/// A longer multiple of a class gets a name.
const LONG: usize = 6;

/// A route's fixed share of the new infections out of its class, such as 1 − p. The force of infection is that of them all.
fn share(system: &System, equations: &Equations, route: usize) -> Ratio {
    let (symbols, own, rate) = (&system.symbols, &system.routes[route].flow, &equations.rates[route]);
    let beside = system.routes.iter().zip(&equations.rates).filter(|(other, _)| {
        other.flow.new_infection && own.new_infection && own.from.is_some() && other.flow.from == own.from
    });
    let multiples = beside.map(|(_, other)| other / rate).filter(|multiple| symbols.is_constant(multiple));
    let share = symbols.simplest(&multiples.sum()).pow(-1);
    if symbols.sign(&share) == Sign::Positive { share } else { 1.0.into() }
}

/// The rates with a constant plus a multiple of a force in place of what each takes from a member of its source.
fn with_forces(system: &System, equations: &Equations) -> Option<(Vec<Ratio>, Chain)> {
    let (symbols, mut forces) = (&system.symbols, Vec::<(Var, Ratio)>::new());
    let mut order: Vec<usize> = (0..system.routes.len()).collect();
    order.sort_by_key(|&route| !system.routes[route].flow.new_infection);
    let mut rates = equations.rates.clone();
    for route in order {
        if system.is_affine(&rates[route]) {
            continue;
        }
        let is_factor = |class: &ClassId| {
            rates[route].factors.iter().any(|(own, power)| *power == 1 && own.as_var() == Some(system.classes[*class]))
        };
        let carrier = system.routes[route].flow.from.or(equations
            .classes
            .iter()
            .copied()
            .filter(|&class| !system.is_infected(class))
            .find(is_factor))?;
        let each = &rates[route] / &system.class(carrier);
        let constant = system.without(&each, |class| system.is_infected(class));
        let force = &each - &constant;
        if !symbols.is_constant(&constant) || symbols.sign(&force) != Sign::Positive {
            return None;
        }
        let known =
            forces.iter().map(|(var, own)| (*var, &force / own)).find(|(_, multiple)| symbols.is_constant(multiple));
        let (var, multiple) = known.unwrap_or_else(|| {
            let multiple = share(system, equations, route);
            forces.push((symbols.given("lambda", true, false), &force / &multiple));
            (forces[forces.len() - 1].0, multiple)
        });
        rates[route] = &(&constant + &(&multiple * &var.into())) * &system.class(carrier);
    }
    (!forces.is_empty()).then_some((rates, forces))
}

/// A force in terms of the unknowns. The classes of a sum mostly differ only by constant multiples, which are gathered.
fn explicit(system: &System, force: &Ratio, classes: &[(Var, Ratio)], unknowns: &[Var]) -> Ratio {
    let symbols = &system.symbols;
    let has_unknown = |factor: &Poly, _| factor.vars().iter().any(|var| unknowns.contains(var));
    let gathered = force.mapped(|factor| {
        let sum = Ratio::factor(factor.clone());
        if factor.len() < 2 || !system.is_affine(&sum) || symbols.is_constant(&sum) {
            return None;
        }
        let mut groups: Vec<(Ratio, Vec<Ratio>)> = Vec::new();
        for (class, value) in classes {
            let term = &Ratio::from(&factor.derivative(*class)) * value;
            let part = term.part(has_unknown);
            let place = groups.iter().position(|(own, _)| (&part / own).as_number().is_some()).unwrap_or_else(|| {
                groups.push((part, Vec::new()));
                groups.len() - 1
            });
            let multiple = &term / &groups[place].0;
            groups[place].1.extend((!multiple.is_zero()).then_some(multiple));
        }
        let named = |(part, multiples): (Ratio, Vec<Ratio>)| {
            let whole = symbols.simplest(&multiples.iter().cloned().sum());
            if multiples.len() < 2 || symbols.size(&whole.part(|factor, power| power > 0 && factor.len() > 1)) < LONG {
                return &part * &whole;
            }
            // Measured against the first class, each term is a class's size.
            let terms: Vec<Ratio> = multiples.iter().map(|own| symbols.simplest(&(own / &multiples[0]))).collect();
            &(&part * &multiples[0]) * &symbols.name(Label::SHORT, terms).into()
        };
        let rest = symbols.substituted(&sum, &|var| value_in(classes, var).map(|_| Ratio::default()));
        Some(groups.into_iter().map(named).chain([rest]).sum())
    });
    symbols.substituted(&gathered, &|var| value_in(classes, var))
}

/// `Some(None)` if no infected class can be filled.
pub fn reduce(system: &System, equations: &Equations) -> Option<Option<Reduced>> {
    let symbols = &system.symbols;
    let (rates, mut forces) = with_forces(system, equations)?;
    let (balances, vars) = (equations.balances(system, &rates), equations.vars(system));
    let (mut chain, mut is_complete) = (Vec::new(), true);
    for block in blocks(vars.len(), |from, to| balances[to].vars().contains(&vars[from])) {
        let own: Vec<Var> = block.iter().map(|&place| vars[place]).collect();
        let found =
            eliminate(symbols, block.iter().map(|&place| balances[place].clone()).collect(), &own, Ratio::clone);
        is_complete &= found.is_complete;
        chain.extend(found.chain);
        // A class that nobody leaves must be one that nobody enters.
        if !found.rest.is_empty() {
            return is_dead_end(system, equations, &balances).then_some(None);
        }
    }
    let classes = resolved(symbols, &chain);
    let is_empty = |&class: &ClassId| value_in(&classes, system.classes[class]).is_some_and(|value| value.is_zero());
    if equations.classes.iter().filter(|&&class| system.is_infected(class)).all(is_empty) {
        return is_complete.then_some(None);
    } else if chain.len() < vars.len() {
        return None;
    }
    let emptied = |ratio: &Ratio| symbols.substituted(ratio, &|var| value_in(&classes, var).filter(Ratio::is_zero));
    chain.iter_mut().chain(&mut forces).for_each(|(_, value)| *value = emptied(value));
    let unknowns: Vec<Var> = forces.iter().map(|(var, _)| *var).collect();
    let values: Vec<Ratio> = forces.iter().map(|(_, force)| explicit(system, force, &classes, &unknowns)).collect();
    let mut defining = vec![&Ratio::from(unknowns[0]) - &values[0]];
    for (&var, value) in unknowns.iter().zip(&values).skip(1) {
        let multiple = value / &values[0];
        let is_fixed = multiple.is_finite() && !multiple.vars().iter().any(|var| unknowns.contains(var));
        let named = || {
            if symbols.size(&multiple) > 1 {
                symbols.name(Label::SHORT, vec![symbols.simplest(&multiple)]).into()
            } else {
                multiple.clone()
            }
        };
        defining.push(&Ratio::from(var) - &if is_fixed { &named() * &unknowns[0].into() } else { value.clone() });
    }
    let others =
        eliminate(symbols, defining, &unknowns[1..], |equation| equation.part(|factor, _| system.is_unknown(factor)));
    let [equation] = <[Ratio; 1]>::try_from(others.rest).ok().filter(|_| others.chain.len() + 1 == unknowns.len())?;
    let is_complete = is_complete && others.is_complete;
    Some(Some(Reduced { unknown: unknowns[0], chain: [others.chain, chain].concat(), forces, equation, is_complete }))
}

/// Whether all the equations together leave every infected class empty.
fn is_dead_end(system: &System, equations: &Equations, balances: &[Ratio]) -> bool {
    let found = eliminate(&system.symbols, balances.to_vec(), &equations.vars(system), Ratio::clone);
    let classes = resolved(&system.symbols, &found.chain);
    let mut infected = equations.classes.iter().filter(|&&class| system.is_infected(class));
    found.is_complete
        && infected.all(|&class| value_in(&classes, system.classes[class]).is_some_and(|value| value.is_zero()))
}
