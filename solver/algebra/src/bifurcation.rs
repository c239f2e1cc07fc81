//! The direction of the bifurcation where R₀ = 1.
//!
//! If the endemic polynomial is q·(1 − R₀) + b₁·x + …, with q positive, its small root is q·(R₀ − 1)/b₁. So the branch goes
//! forward where b₁ is positive at the threshold. The centre manifold's coefficient a must say the same.

use rnought_api::ParameterId;
use rnought_api::prose::Typeset;
use rnought_api::protocol::{Count, Direction};
use rnought_model::Setup;
use rnought_numerics::analysis::{Linearizer, centre_manifold, edge, transmission_parameter};

use crate::endemic::Polynomial;
use crate::exact::{Ratio, Sign};
use crate::radius::Block;
use crate::system::System;
use crate::writer::{FREE, STAR, Writer, name};

/// A parameter in which the radius is linear, with the value at which that is 1. It is one of transmission alone.
fn critical(system: &System, block: &Block) -> Option<(ParameterId, Ratio)> {
    let symbols = &system.symbols;
    let solved = |parameter: ParameterId| {
        let var = system.parameters[parameter];
        let is_read = |is_new: bool| {
            system
                .routes
                .iter()
                .any(|route| route.flow.new_infection == is_new && symbols.reads(&route.rate).contains(&var))
        };
        if !is_read(true) || system.model.disease_free.moved_by.contains(&parameter) {
            return None;
        }
        let power = if block.routes.is_empty() { block.power.clone()? } else { block.var.into() };
        let open = symbols.unfolded(&power, &|_, symbol| symbol.reads.contains(&var));
        let [rest, slope] = <[Ratio; 2]>::try_from(open.by_powers(var)?).ok()?;
        let value = symbols.simplest(&(&(&Ratio::from(1.0) - &rest) / &slope));
        let is_sound = symbols.sign(&slope) == Sign::Positive && system.present(&value)? > 0.0;
        is_sound.then(|| (!rest.is_zero(), is_read(false), parameter, value))
    };
    let leading = transmission_parameter(Linearizer::new(system.setup));
    let best =
        system.model.parameter_ids().filter_map(solved).min_by_key(|own| (own.0, own.1, Some(own.2) != leading))?;
    Some((best.2, best.3))
}

/// The same by a search, between a thousandth of a parameter's value and a thousand times it. That of transmission is tried first.
fn searched(setup: &Setup) -> Option<(ParameterId, f64)> {
    let mut linearizer = Linearizer::new(setup);
    let crossing = |parameter: ParameterId| {
        let (mut parameters, present) = (setup.parameters.clone(), setup.parameters[parameter]);
        let mut is_below = |power: f64| {
            parameters[parameter] = present * 10f64.powf(power);
            linearizer.at(&parameters).and_then(|near| near.r0()).ok().map(|r0| r0 < 1.0)
        };
        let here = is_below(0.0)?;
        let far = [-3.0, 3.0].into_iter().find(|&power| is_below(power) == Some(!here))?;
        Some((parameter, present * 10f64.powf(edge(0.0, far, |power| is_below(power) == Some(here)))))
    };
    transmission_parameter(Linearizer::new(setup)).into_iter().chain(setup.model.parameter_ids()).find_map(crossing)
}

/// `slope` is the name of b₁, if it has one.
pub fn write(
    writer: &Writer,
    block: Option<&Block>,
    polynomial: Option<&Polynomial>,
    slope: Option<Typeset>,
    is_only: bool,
) -> Option<Direction> {
    let (system, symbols) = (writer.system, &writer.system.symbols);
    let formula = block.and_then(|block| critical(system, block));
    let (parameter, value) = match &formula {
        Some((parameter, formula)) => (*parameter, system.present(formula)?),
        None => searched(system.setup).filter(|_| is_only)?,
    };
    let mut there = system.setup.clone();
    there.parameters[parameter] = value;
    let near = Linearizer::new(&there).at(&there.parameters).ok()?;
    let is_one = |radius: Option<f64>| radius.is_some_and(|radius| (radius - 1.0).abs() < 1e-8);
    if !is_one(block.map_or(near.r0().ok(), |block| block.numerical(&near))) {
        return None;
    }
    let manifold =
        centre_manifold(&there, &near, parameter).filter(|&(a, b)| is_one(near.r0().ok()) && a != 0.0 && b != 0.0);
    let first = polynomial.filter(|own| own.follows_threshold).map(|own| &own.coefficients[1]);
    let first_there = first
        .map(|own| own.value(&system.values(&there.parameters, there.span.0, &near.state)))
        .filter(|own| own.is_normal());
    let is_forward = match (manifold, first_there) {
        (Some((a, _)), Some(first)) if (a < 0.0) != (first > 0.0) => return None,
        (Some((a, _)), _) => a < 0.0,
        (None, first) => first.filter(|_| polynomial.is_some_and(|own| own.count != Count::Unknown))? > 0.0,
    };
    let var = system.parameters[parameter];
    let at_threshold = |first: &Ratio| match &formula {
        Some((_, formula)) => {
            symbols.with(&symbols.unfolded(first, &|_, symbol| symbol.reads.contains(&var)), var, formula)
        }
        None => first.clone(),
    };
    let is_proved =
        |first: &Ratio| [first.clone(), at_threshold(first)].iter().any(|own| symbols.sign(own) == Sign::Positive);
    let starred = name(&format!("{}{STAR}", system.model.parameters[parameter].name));
    let lines = formula
        .iter()
        .filter(|(_, own)| symbols.size(own) <= 60)
        .map(|(_, own)| writer.line(starred.clone(), std::slice::from_ref(own), FREE));
    Some(Direction {
        parameter: writer.parameter(parameter),
        name: system.model.parameters[parameter].name.clone(),
        letters: writer.taken.spare(&[["a", "b"], ["a_c", "b_c"], ["a_M", "b_M"]]),
        formula: writer.shown(lines.collect(), FREE),
        is_always: is_forward && first.is_some_and(is_proved),
        slope: slope.zip(first_there),
        value,
        manifold,
        is_forward,
    })
}
