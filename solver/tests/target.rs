//! Targets.

use rnought_api::protocol::{Meet, Met};
use rnought_api::scenario::Aim;

use crate::cli::{file, json, rnought};
use crate::common::*;

const DECAY: &str = "time 0 .. 10; state X = 100; param k = 0.1 in 0 .. 1; param idle = 1; X -> : k*X; total gone : k*X
    output hump = k*(1 - k)*idle";

fn meet(series: &str, value: f64, at: f64, parameter: &str, from: Option<f64>) -> Met {
    ask(DECAY, &[], Meet(Aim { series: series.into(), value, at, parameter: parameter.into(), from })).unwrap()
}

#[test]
fn a_target_is_met_at_its_closed_form_even_after_the_span() {
    assert_close(meet("X", 5.0, 20.0, "k", None).parameter, 20f64.ln() / 20.0, 1e-8);
    assert_close(meet("gone", 95.0, 4.0, "k", None).parameter, 20f64.ln() / 4.0, 1e-8);
    // From 2 to 8 the mean of k is halfway between 0.1 and its goal.
    let gradual = meet("X", 5.0, 8.0, "k", Some(2.0));
    assert_close(gradual.parameter, (20f64.ln() - 0.2) / 3.0 - 0.1, 1e-8);
    assert_close(gradual.present, 100.0 * (-0.8f64).exp(), 1e-8);
}

#[test]
fn of_two_values_the_nearer_is_given_even_if_they_lie_close_together() {
    for gap in [0.3, 0.001] {
        let met = meet("hump", 0.25 - gap * gap, 1.0, "k", None);
        assert_eq!((met.is_met, met.others), (true, 1));
        assert_close(met.parameter, 0.5 - gap, 1e-8);
    }
}

#[test]
fn a_target_out_of_reach_gets_the_nearest() {
    let (at_end, inside) = (meet("X", 1.0, 2.0, "k", None), meet("hump", 0.3, 2.0, "k", None));
    assert_eq!((at_end.is_met, at_end.parameter, inside.is_met), (false, 1.0, false));
    assert_close(inside.reached, 0.25, 1e-9);
    assert!(meet("X", 1.0, 2.0, "idle", None).is_flat);
}

#[test]
fn the_command_prints_the_value_or_says_how_near_one_can_get() {
    let path = file("decay.epi", DECAY);
    let met = json(&["target", &path, "--free", "k", "--reach", "X=50", "--at", "2"]);
    assert_close(met["parameters"]["k"].as_f64().unwrap(), 2f64.ln() / 2.0, 1e-8);
    for (free, reach, at, message) in [
        ("k", "X=1", "2", "The nearest is 13.5, if k is 1."),
        ("k", "Y=1", "2", "no class, output or total `Y`"),
        ("q", "X=1", "2", "`q`"),
        ("k", "X=1", "-2", "before the run starts"),
    ] {
        let failed = rnought(&["target", &path, "--free", free, "--reach", reach, "--at", at]);
        assert!(failed.status == 1 && failed.stdout.is_empty() && failed.stderr.contains(message), "{}", failed.stderr);
    }
}
