//! `rnought control`.

use rnought_api::ParameterId;
use rnought_api::error::CommandError;
use rnought_api::name::same;
use rnought_api::protocol::{
    Assess, BaselinePlans, Baselines, Describe, KNOTS, Optimize, Prices, Trace, between_knots,
};
use rnought_words::{notes, objective, plan_remark, plan_warning};
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::input::Loaded;
use crate::output::{note, object};

pub fn control(loaded: &Loaded, prices: &[(String, f64)], points: usize) -> Outcome<Value> {
    let description = loaded.ask(Describe)?;
    let name_of = |parameter: ParameterId| &description.parameters[parameter].quantity.name;
    let priced =
        |(name, price): &(String, f64)| match description.parameter_ids().find(|&known| same(name_of(known), name)) {
            None => Err(CommandError::UnknownParameter(name.clone())),
            Some(_) if *price < 0.0 => Err(CommandError::NegativePrice(name.clone())),
            Some(parameter) => Ok((parameter, *price)),
        };
    let prices = prices.iter().map(priced).collect::<Result<Prices, _>>()?;
    let BaselinePlans { efforts, none, remarks, has_events, .. } = loaded.ask(Baselines(prices.clone()))?;
    let optimize = |from| loaded.ask(Optimize { prices: prices.clone(), active: (0..efforts.len()).collect(), from });
    let mut optimum = optimize(None)?;
    while !optimum.finished {
        optimum = optimize(Some(optimum))?;
    }
    if !optimum.converged {
        note(notes::not_converged(&optimum));
    }
    // No curve through the knots follows a class across an event.
    let best =
        loaded.ask(Trace(Assess { prices, plan: optimum.best.plan }, if has_events { points } else { KNOTS }))?;
    note(objective(&description));
    remarks.into_iter().for_each(|remark| note(plan_remark(&description, remark)));
    plan_warning(&description, &none, &best).into_iter().for_each(note);
    let shares = || (0..points).map(|point| point as f64 / (points - 1) as f64);
    let line = |knots: &Vec<f64>| shares().map(|share| between_knots(knots, share)).collect::<Vec<_>>();
    let curve =
        |rows: &Vec<f64>| if has_events { rows.clone() } else { shares().map(|share| cubic(rows, share)).collect() };
    Ok(json!({
        "cost": best.cost,
        "converged": optimum.converged,
        "t": line(&best.times),
        "controls": object(efforts.iter().map(|effort| name_of(effort.parameter)).zip(best.plan.iter().map(line))),
        "states": object(description.classes.iter().map(|class| &class.quantity.name).zip(best.states.iter().map(curve))),
    }))
}

/// A class is smooth between knots, so it is read from the cubic through the nearest four.
fn cubic(knots: &[f64], share: f64) -> f64 {
    let place = share * (KNOTS - 1) as f64;
    let first = (place as usize).clamp(1, KNOTS - 3) - 1;
    let weight = |i: usize| {
        (first..first + 4).filter(|&j| j != i).map(|j| (place - j as f64) / (i as f64 - j as f64)).product::<f64>()
    };
    (first..first + 4).map(|i| knots[i] * weight(i)).sum()
}
