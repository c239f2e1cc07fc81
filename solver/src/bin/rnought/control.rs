//! `rnought control`.

use rnought_solver::internal::name::same;
use rnought_solver::internal::protocol::{
    Assess, Baselines, Describe, KNOTS, Optimize, Prices, Yardsticks, between_knots,
};
use rnought_solver::internal::words::{objective, plan_warning};
use serde_json::{Value, json};

use crate::Outcome;
use crate::input::Loaded;
use crate::output::{note, object};

pub fn control(loaded: &Loaded, prices: &[(String, f64)], points: usize) -> Outcome<Value> {
    let (names, classes) = (loaded.model.parameters(), loaded.model.classes());
    let priced = |(name, price): &(String, f64)| match names.iter().position(|known| same(known, name)) {
        Some(_) if *price < 0.0 => Err(format!("The price of `{name}` cannot be negative.")),
        found => Ok((found.ok_or(format!("The model has no parameter `{name}`."))?, *price)),
    };
    let prices = prices.iter().map(priced).collect::<Result<Prices, String>>()?;
    let Yardsticks { efforts, none, .. } = loaded.ask(Baselines(prices.clone()))?;
    let optimize = |from| loaded.ask(Optimize { prices: prices.clone(), active: (0..efforts.len()).collect(), from });
    let mut optimum = optimize(None)?;
    while !optimum.finished {
        optimum = optimize(Some(optimum))?;
    }
    if !optimum.converged {
        eprintln!(
            "note: The search has not converged after {} iterations. Another plan may save up to about {:.3e}.",
            optimum.iterations(),
            optimum.gap
        );
    }
    let best = loaded.ask(Assess { prices, plan: optimum.best.plan })?;
    let description = loaded.ask(Describe)?;
    note(objective(&description));
    plan_warning(&description, &none, &best).into_iter().for_each(note);
    let shares = || (0..points).map(|point| point as f64 / (points - 1) as f64);
    let line = |knots: &Vec<f64>| shares().map(|share| between_knots(knots, share)).collect::<Vec<_>>();
    let curve = |knots: &Vec<f64>| shares().map(|share| cubic(knots, share)).collect::<Vec<_>>();
    Ok(json!({
        "cost": best.cost,
        "converged": optimum.converged,
        "t": line(&best.times),
        "controls": object(efforts.iter().map(|effort| names[effort.parameter]).zip(best.plan.iter().map(line))),
        "states": object(classes.into_iter().zip(best.states.iter().map(curve))),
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
