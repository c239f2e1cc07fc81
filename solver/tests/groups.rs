//! Large, stiff and grouped models.

use rnought_api::ParameterId;
use rnought_api::protocol::*;
use rnought_words::Words;

use crate::cli::{json, rnought};
use crate::common::*;

fn report(name: &str) -> serde_json::Value {
    json(&["report", &sample_path(name)])
}

#[test]
fn groups_with_equal_rates_keep_their_endemic_state() {
    let endemic = &report("groups3")["endemic"];
    assert_eq!((endemic.as_array().unwrap().len(), &endemic[0]["stable"]), (1, &true.into()));
    for (class, expected) in [("I0", 863.4), ("I1", 4019.7), ("I2", 4254.4)] {
        assert_close(endemic[0]["state"][class].as_f64().unwrap(), expected, 2e-5);
    }
}

#[test]
fn and_their_thresholds() {
    let sixteen = report("groups16");
    assert_close(sixteen["thresholds"]["gamma"][0].as_f64().unwrap(), 0.5 * 16001.0 / 16000.0, 1e-12);
    assert_eq!(sixteen["endemic"][0]["stable"], true);
    // Each case leaves at 0.21, and R₀ is 0.74/0.21.
    let many = report("groups25");
    assert_close(many["growth_rate"].as_f64().unwrap(), 0.53, 1e-12);
    assert_close(many["thresholds"]["gamma"][0].as_f64().unwrap(), 0.73, 1e-12);
}

#[test]
fn a_stiff_chain_of_200_classes_runs_to_its_end() {
    // From SciPy's Radau.
    assert_close(value_at(&sample("stiff200"), "S", 100.0), 8_038.013_707, 1e-8);
    // With no transmission the infected fall right through the range of numbers.
    let stopped = sample("stiff200") + "from 0 set beta = 0";
    assert_close(value_at(&stopped, "S", 100.0), 10_000.0 - 10.0 * (-1.0f64).exp(), 1e-8);
}

#[test]
fn classes_that_infect_nobody_and_that_nobody_leaves_have_no_part_in_r0() {
    for more in ["", "infected B = 0; A -> B : 0.1*A; B -> A : 0.2*B", "param d = 0; A -> : d*A"] {
        let model = model(&format!("{}\n{more}", sample("sink-class")));
        assert_close(model.setup().r0().unwrap(), 2.25, 1e-12);
    }
    let fading = sample("sink-class").replace("0.3*", "0.1*");
    assert_eq!(explore(&fading, &[]).verdict.regime, Regime::DiesOut);
    assert!(ask(&sample("sink-class"), &[], Structure).unwrap().formula.is_some());
    // An infectious class that nobody leaves is another matter.
    assert!(model("state S = 9; infected I = 1; S => I : S*I").setup().r0().is_err());
}

#[test]
fn a_long_chain_can_be_run_as_individuals() {
    let ensemble = json(&["ensemble", &sample_path("chain30"), "--runs", "5", "--points", "2"]);
    assert_close(ensemble["mean"]["S"][1].as_f64().unwrap(), value_at(&sample("chain30"), "S", 100.0), 0.1);
}

#[test]
fn what_is_too_quick_for_random_runs_is_named() {
    let crowded = rnought(&["ensemble", &sample_path("stiff10"), "--runs", "1", "--population", "1e9"]);
    assert!(crowded.status == 1 && crowded.stderr.contains("pass through I₈"), "{}", crowded.stderr);
    let noisy = sample("stiff10") + "noise S -> I1 : 0.01*I1";
    let question = Ensemble { series: vec![Tracked::DiedOut], ..Ensemble::usual(true, 1e4) };
    assert!(ask(&noisy, &[], question).unwrap_err().words().contains("People stay in I₈"));
}

#[test]
fn large_stiff_and_kinked_problems_get_a_plan() {
    for (name, prices) in [
        ("chain40", vec![(ParameterId(0), 1000.0)]),
        ("stiff10", vec![(ParameterId(0), 1000.0)]),
        ("root-cost", vec![]),
    ] {
        let text = sample(name);
        let none = ask(&text, &[], Baselines(prices.clone())).unwrap().none;
        assert_close(none.states[0][KNOTS - 1], value_at(&text, "S", 100.0), 1e-6);
        let mut optimum = None;
        while !optimum.as_ref().is_some_and(|optimum: &Optimum| optimum.finished) {
            optimum =
                Some(ask(&text, &[], Optimize { prices: prices.clone(), active: vec![0], from: optimum }).unwrap());
        }
        let Optimum { best, converged, .. } = optimum.unwrap();
        assert!(converged && best.cost < 0.5 * none.cost, "{name}: {} against {}", best.cost, none.cost);
    }
}

#[test]
fn a_cost_that_cannot_be_worked_out_is_refused_with_its_cause() {
    let refusal = |text: String| ask(&text, &[], Baselines(vec![])).unwrap_err().words();
    assert!(refusal(sample("root-cost").replace("sqrt(u)", "ln(u)")).contains("The cost is not a finite number"));
    assert!(refusal(sample("root-cost") + "\n-> R : R^2").contains("R grows without bound"));
}
