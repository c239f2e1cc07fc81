//! The sensitivity index (p/R)·∂R/∂p of each parameter (Chitnis, Hyman and Cushing, 2008).

use rnought_api::ParameterId;
use rnought_api::prose::Typeset;
use rnought_api::protocol::IndexFormulas;
use rnought_numerics::analysis::Linearizer;

use crate::exact::{Ratio, budget};
use crate::radius::Block;
use crate::system::System;
use crate::writer::{FREE, Writer, followed, number};

const FOR_AN_INDEX: usize = 60_000;
/// The step of the differences that check it, and what that leaves of their accuracy.
const STEP: f64 = 1e-5;
const ROUNDING: f64 = 1e2;
/// In symbols. A longer one tells a reader nothing.
const LONGEST: usize = 120;

/// The terms of each parameter's index, if it has a formula that agrees with the numbers.
pub fn derive(system: &System, block: &Block) -> Vec<Option<Vec<Ratio>>> {
    let index = |parameter: ParameterId| {
        let terms = budget::capped(FOR_AN_INDEX, || terms(system, block, parameter));
        let checked = system.check(|sample| {
            let (values, mut linearizer) = (system.values_near(sample)?, Linearizer::new(system.setup));
            let [low, high] = [-STEP, STEP].map(|step| {
                let mut parameters = sample.parameters.clone();
                parameters[parameter] *= step.exp();
                Some(block.numerical(&linearizer.at(&parameters).ok()?)?.ln()).filter(|value| value.is_finite())
            });
            let slope = (high? - low?) / (2.0 * STEP);
            Some(vec![[terms.iter().map(|term| term.value(&values)).sum(), slope, ROUNDING * slope.abs().max(1.0)]])
        });
        checked.is_ok().then_some(terms)
    };
    budget::step(|| system.model.parameter_ids().map(index).collect())
}

/// A term that all the parts share stands alone. Any other has the weights of the parts that have it.
fn terms(system: &System, block: &Block, parameter: ParameterId) -> Vec<Ratio> {
    let (symbols, var) = (&system.symbols, system.parameters[parameter]);
    let mut kinds: Vec<(Ratio, Vec<f64>)> = Vec::new();
    for (part, (_, value)) in block.parts.iter().enumerate() {
        for slope in symbols.relative_slopes(value, var) {
            let term = symbols.simplest(&(&slope * &var.into()));
            let place = kinds.iter().position(|(own, _)| (&term / own).as_number().is_some()).unwrap_or_else(|| {
                kinds.push((term.clone(), vec![0.0; block.parts.len()]));
                kinds.len() - 1
            });
            kinds[place].1[part] += (&term / &kinds[place].0).coefficient / f64::from(block.steps);
        }
    }
    let mut weighted: Vec<(Ratio, Vec<Ratio>)> = Vec::new();
    for (term, multiples) in kinds {
        let weight: Ratio = match multiples.iter().all(|own| *own == multiples[0]) {
            true => multiples[0].into(),
            false => block.parts.iter().zip(multiples).map(|((weight, _), multiple)| weight.scaled(multiple)).sum(),
        };
        let (term, weight) = (term.scaled(weight.coefficient), weight.part(|_, _| true));
        match weighted.iter_mut().find(|(own, _)| (own / &weight).as_number() == Some(1.0)) {
            Some((_, terms)) => terms.push(term),
            None => weighted.push((weight, vec![term])),
        }
    }
    let times =
        |(weight, terms): (Ratio, Vec<Ratio>)| symbols.gathered(terms).into_iter().map(move |term| &term * &weight);
    weighted.into_iter().flat_map(times).filter(|term| !term.is_zero()).collect()
}

pub fn write(writer: &Writer, block: &Block, indices: &[Option<Vec<Ratio>>]) -> IndexFormulas {
    let (system, symbol) = (writer.system, writer.symbol(block.var));
    let (mut lines, mut absent, mut missing, mut values) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (parameter, terms) in ParameterId::enumerate(indices).filter(|(own, _)| !system.held.contains(own)) {
        let name = writer.parameter(parameter);
        let value: Option<f64> = terms.as_ref().and_then(|terms| terms.iter().map(|term| system.present(term)).sum());
        values.push(value.map(|value| (name.clone(), value)));
        match terms.as_deref() {
            Some([]) => absent.push(name),
            Some(terms) if terms.iter().map(|term| system.symbols.size(term)).sum::<usize>() <= LONGEST => {
                let line = writer.line(Typeset::of("Υ_#", &[&name]), terms, FREE);
                let value = value.filter(|_| terms.iter().any(|term| term.as_number().is_none()));
                let value = value.map(|value| number(if value.abs() < 1e-12 { 0.0 } else { value }));
                lines.push(value.map_or(line.clone(), |value| followed(line, "≈ #", &[&value])));
            }
            _ => missing.push(name),
        }
    }
    // Only if all are known, and one stands out.
    let values: Vec<(Typeset, f64)> = values.into_iter().collect::<Option<_>>().unwrap_or_default();
    let most = values.iter().map(|(_, value)| value.abs()).fold(0.0, f64::max);
    let largest: Vec<_> = values.into_iter().filter(|(_, value)| value.abs() >= most * (1.0 - 1e-9)).collect();
    IndexFormulas {
        symbol,
        indices: writer.shown(lines, FREE),
        absent,
        missing,
        strongest: largest.first().filter(|_| largest.len() == 1).cloned(),
    }
}
