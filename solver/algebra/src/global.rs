//! Global stability of the disease-free state.
//!
//! Write the infected classes' equations as Z′ = (F − V)·Z − G. If G ≥ 0, they gain no more than they would near the
//! disease-free state (Castillo-Chavez, Feng and Huang, 2002, condition H2), and a left Perron vector of V⁻¹·F gives a
//! Lyapunov function (Shuai and van den Driessche, 2013, theorem 2.1).

use rnought_api::ClassId;
use rnought_api::prose::Typeset;
use rnought_api::protocol::{Found, Global, Settling, ShortfallCheck, Shown};
use rnought_numerics::random::Random;

use crate::disease_free::Free;
use crate::exact::{Label, Ratio};
use crate::generations::{Linear, Solved};
use crate::radius::Block;
use crate::region::Population;
use crate::system::{Route, System};
use crate::writer::{FREE, PLAIN, Writer, name, number};

/// States at which a counterexample is looked for.
const TRIES: usize = 400;

pub struct Given<'a> {
    pub free: &'a Free,
    pub linear: &'a Linear,
    pub populations: &'a [Population],
    pub settling: Settling,
    pub is_positive: bool,
}

/// G for each class: what each route would bring near the disease-free state, less the terms that `rate` gives for it.
fn shortfall(system: &System, linear: &Linear, rate: impl Fn(&Route) -> Vec<Ratio>) -> Vec<Vec<Ratio>> {
    let (symbols, infected) = (&system.symbols, system.model.infected());
    let of_route = |(route, slopes): (&Route, &Vec<Ratio>)| {
        let near: Ratio = slopes.iter().zip(&infected).map(|(slope, &by)| slope * &system.class(by)).sum();
        let terms = [near].into_iter().chain(rate(route).into_iter().map(|term| -&term)).filter(|term| !term.is_zero());
        if system.is_affine(&route.rate) { Vec::new() } else { symbols.gathered(terms.collect()) }
    };
    let by_route: Vec<Vec<Ratio>> = system.routes.iter().zip(&linear.by_route).map(of_route).collect();
    let of_class = |&class: &ClassId| {
        let gains = system.routes.iter().map(|route| route.gain(|own| own == class));
        let terms =
            by_route.iter().zip(gains).flat_map(|(terms, gain)| terms.iter().map(move |term| term.scaled(gain)));
        terms.filter(|term| !term.is_zero()).collect()
    };
    linear.classes.iter().map(of_class).collect()
}

/// Each class x of a population with a total of at most L becomes L·x/(the sum of them + a slack), and then all are free.
fn holds_in_region(system: &System, populations: &[Population], shortfall: &[Ratio]) -> bool {
    let slack = Ratio::from(system.symbols.given("slack", true, true));
    let spread = |class: ClassId| {
        let own = populations.iter().find(|own| own.classes.contains(&class))?;
        let (_, level) = own.limit().filter(|(sum, _)| *sum == own.total)?;
        let all = &system.sum_of(&own.classes) + &if own.is_constant() { Ratio::default() } else { slack.clone() };
        Some(&(level * &system.class(class)) / &all)
    };
    shortfall.iter().all(|own| system.symbols.sign(&system.at(own, spread)).is_at_least_zero())
}

/// The same for the box in which no class is above its disease-free value. No run leaves that if none rises at its top.
fn holds_in_box(system: &System, free: &Free, filled: &[ClassId], shortfall: &[Ratio]) -> bool {
    let symbols = &system.symbols;
    let slacks: Vec<Ratio> = filled.iter().map(|_| symbols.given("slack", true, true).into()).collect();
    let inside = |class: ClassId| {
        let (own, slack) = (system.class(class), &slacks[filled.iter().position(|own| *own == class)?]);
        Some(&(&free.state[class] * &own) / &(&own + slack))
    };
    let is_closed = |&class: &ClassId| {
        let terms = system.slope_terms(&[class], |route| free.on_totals(system, &route.rate)).into_iter();
        let at_top = terms.map(|term| symbols.with(&term, system.classes[class], &free.state[class]));
        let (linear, others): (Vec<Ratio>, Vec<Ratio>) = at_top.partition(|term| system.is_affine(term));
        [linear.into_iter().sum()]
            .iter()
            .chain(&others)
            .all(|term| symbols.sign(&-&system.at(term, inside)).is_at_least_zero())
    };
    filled.iter().all(is_closed) && shortfall.iter().all(|own| symbols.sign(&system.at(own, inside)).is_at_least_zero())
}

/// A row of G that is negative at some state in the region, and that state.
fn counterexample(system: &System, populations: &[Population], terms: &[Vec<Ratio>]) -> Option<(usize, Vec<f64>)> {
    let (sample, mut random) = (&system.samples[0], Random::new(0, 2));
    let values = |state: &[f64]| system.values(&sample.parameters, sample.time, state);
    sample.near.as_ref().ok()?;
    (0..TRIES).find_map(|attempt| {
        let orders = 1.0 + 4.0 * attempt as f64 / TRIES as f64;
        let mut state: Vec<f64> =
            sample.state.iter().map(|size| size * 10f64.powf(-orders * random.uniform())).collect();
        for own in populations {
            let Some((sum, level)) = own.limit() else { continue };
            let now = values(&state);
            let scale =
                level.value(&now) / now[sum.0] * if own.is_constant() { 1.0 } else { 0.99 * random.uniform().sqrt() };
            own.classes.iter().for_each(|&class| state[class] *= scale);
        }
        // It must still be one when it is written to four digits.
        let (now, near) = (values(&state), 1e-2);
        let is_negative = |terms: &Vec<Ratio>| {
            terms.iter().map(|term| term.value(&now)).map(|term| term + near * term.abs()).sum::<f64>() < 0.0
        };
        Some((terms.iter().position(is_negative)?, state))
    })
}

/// Q = ω·V⁻¹·Z, where ω = u·F and u is the block's left Perron vector. Then Q′ = (R − 1)·ω·Z − ω·V⁻¹·G.
fn lyapunov(writer: &Writer, linear: &Linear, solved: &Solved, block: &Block, shortfall: &[Typeset]) -> Option<Shown> {
    let (system, symbols, size) = (writer.system, &writer.system.symbols, linear.classes.len());
    let left = block.left.as_ref()?;
    let omega: Vec<Ratio> = (0..size)
        .map(|column| block.rows.iter().zip(left).map(|(&row, by)| by * &linear.f[row][column]).sum())
        .collect();
    let weight = |column: usize| {
        let own = symbols.simplest(&omega.iter().zip(&solved.inverse).map(|(by, row)| by * &row[column]).sum());
        // The weight of the class that infections enter is mostly R itself.
        match block.power.as_ref().filter(|_| block.steps == 1).map(|power| &own / power) {
            Some(rest) if rest.is_finite() && !own.is_zero() && symbols.size(&rest) < symbols.size(&own) => {
                &rest * &block.var.into()
            }
            _ => own,
        }
    };
    let weights: Vec<Ratio> = (0..size).map(weight).collect();
    system
        .check_near(|values, near, _| {
            let pair = |column: usize| {
                let terms = (0..size.min(near.infected.len()))
                    .map(|row| (weights[row].value(values), near.f[(row, column)], near.v[(row, column)]));
                let (slope, scale) =
                    terms.fold((0.0, 0.0), |sum, (by, f, v)| (sum.0 + by * (f - v), sum.1 + (by * v).abs()));
                [(values[block.var.0] - 1.0) * omega[column].value(values), slope, scale]
            };
            (0..size.min(near.infected.len())).map(pair).collect()
        })
        .ok()?;
    if !weights.iter().chain(&omega).all(|own| symbols.sign(own).is_at_least_zero() || block.power.is_none()) {
        return None;
    }
    let short = |own: &Ratio| match symbols.size(own) > 4 {
        true => symbols.name(Label::Numbered(&["c", "q", "h"]), vec![own.clone()]).into(),
        false => own.clone(),
    };
    let weights: Vec<Ratio> = weights.iter().map(short).collect();
    let by_class =
        |by: &[Ratio]| by.iter().zip(&linear.classes).map(|(by, &class)| by * &system.class(class)).collect::<Vec<_>>();
    let function = symbols.name(Label::single(&["Q", "U", "Psi"]), by_class(&weights));
    let definition = writer.define(function, PLAIN);
    let excess = Ratio::factor((&Ratio::from(block.var) - &1.0.into()).numerator());
    let gain = &excess * &by_class(&omega).into_iter().sum();
    let mut slope = writer.line(Typeset::of("{d#}÷{dt}", &[&writer.symbol(function)]), &[gain], PLAIN);
    for (by, own) in weights.iter().zip(shortfall).filter(|(by, own)| !by.is_zero() && !own.latex.is_empty()) {
        let is_sum = matches!(writer.expr(std::slice::from_ref(by), PLAIN).form, rnought_model::syntax::Form::Sum(_));
        let by = if by.as_number() == Some(1.0) { Typeset::default() } else { writer.inline(by, PLAIN) };
        slope.terms.push(Typeset::of(if is_sum { "− (#) #" } else { "− # #" }, &[&by, own]));
    }
    Some(writer.shown(vec![definition, slope], PLAIN))
}

pub fn write(writer: &Writer, given: Given, reproduction: Option<(&Solved, &[Block])>) -> Found<Global> {
    let (system, symbols, Given { free, linear, populations, .. }) = (writer.system, &writer.system.symbols, &given);
    let [full, shown] = [true, false].map(|is_full| {
        shortfall(system, linear, |route| if is_full { vec![route.rate.clone()] } else { route.shown.clone() })
    });
    let sums = |terms: &[Vec<Ratio>]| terms.iter().map(|own| own.iter().cloned().sum()).collect::<Vec<Ratio>>();
    let whole = sums(&full);
    let shorter = |(whole, terms): (&Ratio, &Vec<Ratio>)| {
        let whole = symbols.simplest(&system.with_lets(whole));
        let is_short = whole.is_finite() && symbols.size(&whole) <= terms.iter().map(|term| symbols.size(term)).sum();
        if is_short { vec![whole] } else { terms.clone() }
    };
    let shown: Vec<Vec<Ratio>> = whole.iter().zip(&shown).map(shorter).collect();
    system.check(|sample| {
        let near = sample.near.as_ref().ok().filter(|near| near.infected == linear.classes)?;
        let values = system.values(&sample.parameters, sample.time, &sample.state);
        let balance = system.balance(&sample.parameters, sample.time, &sample.state);
        let pair = |(row, terms): (usize, &Vec<Ratio>)| {
            let by = |(column, &class): (usize, &ClassId)| {
                (near.f[(row, column)] - near.v[(row, column)]) * sample.state[class]
            };
            let (slope, turnover) = balance[linear.classes[row]];
            [
                terms.iter().map(|term| term.value(&values)).sum(),
                linear.classes.iter().enumerate().map(by).sum::<f64>() - slope,
                turnover,
            ]
        };
        Some(shown.iter().enumerate().map(pair).collect())
    })?;

    let on_totals = || sums(&shortfall(system, linear, |route| vec![free.on_totals(system, &route.rate)]));
    let filled: Vec<ClassId> =
        populations.iter().flat_map(|own| own.classes.clone()).filter(|&class| !free.state[class].is_zero()).collect();
    let check = if !linear.has_signs(system) {
        ShortfallCheck::Undecided
    } else if whole.iter().all(|own| symbols.sign(own).is_at_least_zero()) {
        ShortfallCheck::HoldsEverywhere
    } else if populations.iter().all(|own| own.limit().is_some()) && holds_in_region(system, populations, &whole) {
        ShortfallCheck::HoldsInRegion
    } else if holds_in_box(system, free, &filled, &on_totals()) {
        let bound = |&class: &ClassId| Typeset::of("# ≤ #", &[&writer.class(class, PLAIN), &writer.class(class, FREE)]);
        ShortfallCheck::HoldsUnder(Typeset::joined(&filled.iter().map(bound).collect::<Vec<_>>(), ", "))
    } else if let Some((row, state)) = counterexample(system, populations, &full) {
        let classes = populations.iter().flat_map(|own| own.classes.clone());
        let state = classes.map(|class| Typeset::of("# = #", &[&writer.class(class, PLAIN), &number(state[class])]));
        ShortfallCheck::Fails { class: writer.class(linear.classes[row], PLAIN), state: state.collect() }
    } else {
        ShortfallCheck::Undecided
    };

    let letter = name(writer.taken.letter(&["G", "g", "H"]));
    let symbol = |(&class, whole): (&ClassId, &Ratio)| match whole.is_zero() {
        true => Typeset::default(),
        false => Typeset::of("#_#", &[&letter, &writer.class(class, PLAIN)]),
    };
    let names: Vec<Typeset> = linear.classes.iter().zip(&whole).map(symbol).collect();
    let lines = names
        .iter()
        .zip(&shown)
        .filter(|(name, _)| !name.latex.is_empty())
        .map(|(name, terms)| writer.line(name.clone(), terms, PLAIN));
    let shortfall = writer.shown(lines.collect(), PLAIN);
    let holds = !matches!(check, ShortfallCheck::Fails { .. } | ShortfallCheck::Undecided);
    let functions = reproduction
        .filter(|_| holds)
        .into_iter()
        .flat_map(|(solved, blocks)| blocks.iter().map(move |block| (solved, block)));
    let healthy = |route: &Route| free.on_totals(system, &route.rate);
    let is_linear =
        |route: &Route| system.is_affine(&system.without(&healthy(route), |class| system.is_infected(class)));
    let lyapunov: Vec<Shown> =
        functions.filter_map(|(solved, block)| lyapunov(writer, linear, solved, block, &names)).collect();
    Ok(Global {
        is_each_covered: reproduction.is_some_and(|(_, blocks)| !blocks.is_empty() && blocks.len() == lyapunov.len()),
        lyapunov,
        settles: matches!(given.settling, Settling::Stable | Settling::StableOnTotals)
            && system.routes.iter().all(is_linear),
        symbol: letter,
        is_positive: given.is_positive,
        is_bounded: !populations.is_empty() && populations.iter().all(|own| own.limit().is_some()),
        shortfall,
        check,
    })
}
