//! The answers that the page draws.

use rnought_api::protocol::{Curves, Describe, Regime};

use crate::common::*;

#[test]
fn new_infections_are_counted_over_a_unit_of_time() {
    let paths = explore("state S = 990; infected I = 10; S => I : S*I/1000", &[]).paths.unwrap();
    let logistic = |t: f64| 1000.0 / (1.0 + 99.0 * (-t).exp());
    assert_close(paths.new_infections[0], 16.7236, 3e-6);
    for (&t, &count) in paths.times.iter().zip(&paths.new_infections).filter(|(t, _)| **t < 12.0) {
        assert_close(count, logistic(t + 1.0) - logistic(t), 1e-4);
    }
    assert!(paths.new_infections.last().unwrap().is_nan());
}

#[test]
fn new_infections_stay_accurate_when_they_are_very_few() {
    let paths = explore("state S = 1; infected I = 1; => I : I; I -> : 2*I", &[]).paths.unwrap();
    for (&t, &count) in paths.times.iter().zip(&paths.new_infections).filter(|(t, _)| **t <= 99.0) {
        assert_close(count, (-t).exp() - (-t - 1.0).exp(), 1e-4);
    }
}

#[test]
fn r_of_t_is_r0_times_the_susceptible_share_in_sir() {
    let paths = explore(&format!("{SIR} from 40 set beta = 0.5*beta"), &[]).paths.unwrap();
    assert_eq!(paths.marks.switches, [40.0]);
    for (row, &t) in paths.times.iter().enumerate().filter(|(_, t)| **t != 40.0) {
        assert_close(paths.effective_r[row], if t < 40.0 { 3.0 } else { 1.5 } * paths.classes[0][row] / 1000.0, 1e-9);
    }
}

#[test]
fn r_of_t_is_one_at_an_endemic_equilibrium() {
    for (name, expected) in crate::reference::expected() {
        if let Some(state) = expected["endemic"][0]["state"].as_object() {
            let set: Vec<_> = state.iter().map(|(class, value)| (class.as_str(), value.as_f64().unwrap())).collect();
            assert_close(explore(&name, &set).paths.unwrap().effective_r[0], 1.0, 1e-7);
        }
    }
}

#[test]
fn ethiopia_climbs_fifteenfold_with_r0_below_one() {
    let exploration = explore("ethiopia", &[("theta", 0.9)]);
    assert_eq!(exploration.verdict.regime, Regime::DiesOut);
    assert_close(exploration.verdict.r0.unwrap(), 0.971, 1e-3);
    let unaware = &exploration.paths.unwrap().classes
        [model(source("ethiopia").text()).classes().iter().position(|name| *name == "I1").unwrap()];
    assert_eq!((unaware.iter().copied().fold(0.0, f64::max) / unaware[0]).round(), 15.0);
}

#[test]
fn a_rate_that_depends_on_time_is_flagged() {
    assert!(ask(&SIR.replace("beta*S", "beta*(1 + cos(t))*S"), &[], Describe).unwrap().changes_with_time);
    assert!(!ask(SIR, &[], Describe).unwrap().changes_with_time);
}

#[test]
fn zones_and_safe_edges_hold_what_they_say() {
    let mut edges = 0;
    for name in built_in_names() {
        let description = rnought_answer::ask(&source(name), &values(&[]), Describe).unwrap();
        let all = Curves(description.parameter_ids().collect());
        for (curve, parameter) in
            rnought_answer::ask(&source(name), &values(&[]), all).unwrap().iter().zip(&description.parameters)
        {
            let verdict_at = |value| explore(name, &[(&parameter.quantity.name, value)]).verdict;
            for zone in &curve.zones {
                for share in [0.01, 0.99] {
                    assert_eq!(
                        verdict_at(zone.from + share * (zone.to - zone.from)).regime,
                        zone.regime,
                        "{name} {parameter:?}"
                    );
                }
            }
            if let Some(edge) = curve.safe_edge {
                assert!((0.99..1.0).contains(&verdict_at(edge).r0.unwrap()), "{name} {parameter:?}");
                edges += 1;
            }
        }
    }
    assert!(edges > 50);
}
