//! How long a model's cycle is, and when in it each `every` line acts.

use std::f64::consts::TAU;

use rnought_api::error::NoCycle;
use rnought_api::number::{exact, rounded};
use rnought_api::{ClassId, limits};
use rnought_expr::Id;
use rnought_model::syntax::Trigger;
use rnought_model::{Compiled, Flow, Setup};

use super::healthy::stored_parameters;
use super::repeat::{Formulas, ROUNDING, common_multiple};

pub struct Calendar {
    pub length: f64,
    /// For each `every` line, its interval and its first time after the start. Its last is at most `length` after that start.
    pub events: Vec<[f64; 2]>,
}

impl Calendar {
    /// It fails unless everything repeats.
    pub fn new(setup: &Setup) -> Result<Self, NoCycle> {
        let (model, fixed, start) = (setup.model, setup.formula_values(), setup.span.0);
        let declared = model.period.as_ref().map(|period| fixed[period.slot]);
        let timings = model.repeating_rules().filter_map(|(_, rule)| match rule.trigger()? {
            Trigger::Every { interval, from } => {
                Some((fixed[interval.slot], from.as_ref().map_or(start, |from| fixed[from.slot])))
            }
            _ => None,
        });
        let timings: Vec<(f64, f64)> = timings.collect();
        let lengths: Vec<f64> = timings.iter().map(|timing| timing.0).chain(declared).collect();
        let is_length = |length: &f64| length.is_finite() && *length > 1e-9 * start.abs().max(1e-100);
        if !lengths.iter().all(is_length) || timings.iter().any(|timing| !timing.1.is_finite()) {
            return Err(NoCycle::NoLength);
        }
        let length = common_multiple(&lengths);
        check_flows(setup, declared, length)?;
        let length = length.ok_or(NoCycle::NoCommonPeriod)?;
        check_events(setup, length)?;
        if timings.iter().map(|timing| length / timing.0).sum::<f64>() > limits::EVENTS as f64 {
            return Err(NoCycle::TooMuchWork);
        }
        let event = |(interval, origin): (f64, f64)| {
            let phase = ((origin - start) / interval).rem_euclid(1.0);
            let interval = length / (length / interval).round();
            [interval, start + interval * if (ROUNDING..1.0 - ROUNDING).contains(&phase) { phase } else { 1.0 }]
        };
        Ok(Self { length, events: timings.into_iter().map(event).collect() })
    }
}

/// Those that fill a tally, such as that of discounted money, need not repeat.
fn flows_that_matter(model: &Compiled) -> (Vec<&Flow>, Vec<Id>) {
    let counters = model.counters();
    let matters = |class: ClassId| model.classes[class].infected || !counters.contains(&class);
    let flows = model.flows.iter().filter(|flow| flow.ends().any(|(class, _)| matters(class)));
    flows.map(|flow| (flow, flow.rate)).unzip()
}

fn check_flows(setup: &Setup, declared: Option<f64>, length: Option<f64>) -> Result<(), NoCycle> {
    let (model, (flows, rates)) = (setup.model, flows_that_matter(setup.model));
    let formulas = Formulas { model, roots: &rates, parameters: &setup.parameters, stored: &stored_parameters(model) };
    let Some(place) = declared.or(length).and_then(|period| formulas.first_not_repeating(period)) else {
        return Ok(());
    };
    let flow = model.ends_of(flows[place]);
    Err(match declared {
        Some(period) => NoCycle::FalsePeriod { flow, period, found: formulas.period() },
        None => NoCycle::RateChanges(flow),
    })
}

fn check_events(setup: &Setup, length: f64) -> Result<(), NoCycle> {
    let model = setup.model;
    let values =
        model.repeating_rules().flat_map(|(_, rule)| rule.amounts().into_iter().map(|value| (rule.place, value)));
    let (places, roots): (Vec<_>, Vec<Id>) = values.unzip();
    let formulas = Formulas { model, roots: &roots, parameters: &setup.parameters, stored: &stored_parameters(model) };
    formulas.first_not_repeating(length).map_or(Ok(()), |place| Err(NoCycle::EventChanges(places[place])))
}

/// What a `period` line would say, for a model whose rates repeat and that needs one. It names the parameter that sets
/// the period, if one does, so that the line stays true when that slider moves.
pub fn missing_period(setup: &Setup) -> Option<String> {
    let model = setup.model;
    let has_cycle = model.is_periodic() && !matches!(Calendar::new(setup), Err(NoCycle::RateChanges(_)));
    if has_cycle || !model.people_depend_on_time() {
        return None;
    }
    let (roots, stored) = (flows_that_matter(model).1, stored_parameters(model));
    let period_at = |parameters: &[f64]| Formulas { model, roots: &roots, parameters, stored: &stored }.period();
    let period = period_at(&setup.parameters)?;
    let is_same = |a: f64, b: f64| (a - b).abs() <= ROUNDING * a.abs();
    let named = model.parameter_ids().find_map(|parameter| {
        let (name, value) = (&model.parameters[parameter].name, setup.parameters[parameter]);
        let forms = [(1.0, 1, name.clone()), (1.0, -1, format!("1/{name}")), (TAU, -1, format!("2*pi/{name}"))];
        let mut doubled = setup.parameters.clone();
        doubled[parameter] *= 2.0;
        let follows = |&(factor, power, _): &(f64, i32, String)| {
            is_same(period, factor * value.powi(power))
                && period_at(&doubled).is_some_and(|other| is_same(other, factor * (2.0 * value).powi(power)))
        };
        Some(forms.into_iter().find(follows)?.2)
    });
    let is_true = |short: &f64| {
        let formulas = Formulas { model, roots: &roots, parameters: &setup.parameters, stored: &stored };
        formulas.first_not_repeating(*short).is_none()
    };
    named.or_else(|| [4, 12].map(|digits| rounded(period, digits)).into_iter().find(is_true).map(exact))
}
