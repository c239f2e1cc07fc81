use rnought_api::ParameterId;
use rnought_api::protocol::*;

use crate::cli::{file, json};
use crate::common::*;

fn number(value: &serde_json::Value) -> f64 {
    value.as_f64().unwrap()
}

/// The least costs are SciPy's, from `solve_bvp` and from direct minimisation over 21 knots.
#[test]
fn the_thesis_problem_reaches_its_least_costs() {
    let run = |values: &[&str]| json(&[&["control", "treatment-education", "--points", "11"], values].concat());
    let (weak, strong, cheap) = (run(&[]), run(&["epsilon0=2.7"]), run(&["epsilon0=2.7", "m1=0.03", "m2=0.03"]));
    assert_close(number(&weak["cost"]), 800.20072, 1e-6);
    assert_close(number(&weak["controls"]["u"][1]), 0.11035, 1e-2);
    assert_close(number(&strong["cost"]), 157.76903, 1e-6);
    assert_close(number(&strong["controls"]["u"][9]), 0.65224, 1e-3);
    assert_close(number(&cheap["cost"]), 105.118, 1e-4);
    assert!([weak, strong, cheap].iter().all(|result| result["converged"] == true));
    let baselines = ask("treatment-education", &[], Baselines(Vec::new())).unwrap();
    assert_close(baselines.none.cost, 800.61344, 1e-7);
    assert_close(baselines.full.unwrap().cost, 931.79805, 1e-7);
}

/// For x′ = u and the cost ∫ x² + u², Riccati's equation gives P(t) = tanh(T − t).
#[test]
fn a_linear_quadratic_problem_matches_riccati() {
    let text = "time 0 .. 2; state X = 1; param u = 0 in -5 .. 5; -> X : u; control u; minimize X^2 + u^2";
    let result = json(&["control", &file("quadratic.epi", text), "--points", "4"]);
    assert_close(number(&result["cost"]), 2f64.tanh(), 1e-7);
    let left = 2.0 - 2.0 / 3.0;
    assert_close(number(&result["states"]["X"][1]), f64::cosh(left) / 2f64.cosh(), 1e-5);
    assert_close(number(&result["controls"]["u"][1]), -f64::sinh(left) / 2f64.cosh(), 1e-4);
}

/// Investing until t = 2 and then consuming yields e².
#[test]
fn a_cost_that_is_linear_in_the_control_switches_once() {
    let text = "time 0 .. 3; state X = 1; param u = 0 in 0 .. 1; -> X : u*X; control u; minimize (u - 1)*X";
    let result = json(&["control", &file("linear.epi", text), "--points", "7"]);
    assert_close(number(&result["cost"]), -2f64.exp(), 1e-4);
    assert_eq!([3, 5].map(|point| number(&result["controls"]["u"][point])), [1.0, 0.0]);
}

#[test]
fn every_iteration_lowers_the_cost_of_priced_levers() {
    let name = "treatment-immigrants";
    let prices = vec![(parameter(name, "theta"), 30_000.0), (parameter(name, "k1"), 30_000.0)];
    let optimum = ask(name, &[], Optimize { prices: prices.clone(), active: vec![0, 1], from: None }).unwrap();
    assert!(optimum.costs.len() > 5 && optimum.costs.is_sorted_by(|a, b| a > b));
    let baselines = ask(name, &[], Baselines(prices)).unwrap();
    assert!(optimum.best.cost < baselines.constant.cost && baselines.constant.cost < baselines.none.cost);
}

#[test]
fn dominated_plans_have_no_ratio() {
    let plans = [(-1.0, 5.0), (10.0, 10.0), (12.0, 50.0), (15.0, 28.0), (20.0, 40.0)];
    assert_eq!(cost_effectiveness(&plans), [None, Some(1.0), None, None, Some(3.0)]);
}

#[test]
fn full_effort_is_the_helpful_end_though_that_has_no_growth_rate() {
    let text = "state S = 999; infected I = 1; param d = 5 in 0 .. 10; S => I : 0.0003*S*I; I -> S : I/d";
    let baselines = ask(text, &[], Baselines(vec![(ParameterId(0), 1.0)])).unwrap();
    assert_eq!(baselines.efforts[0].full, 0.0);
}
