use proptest::prelude::*;
use rnought_answer::open;
use rnought_api::error::{ControlError, Place};
use rnought_api::protocol::*;
use rnought_api::scenario::Accounting;
use rnought_api::{Error, ParameterId};
use rnought_words::Words;

use crate::cli::{file, json};
use crate::common::*;
use crate::properties::seeded;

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
fn full_effort_is_the_helpful_end_though_that_has_no_growth_rate() {
    let text = "state S = 999; infected I = 1; param d = 5 in 0 .. 10; S => I : 0.0003*S*I; I -> S : I/d";
    let baselines = ask(text, &[], Baselines(vec![(ParameterId(0), 1.0)])).unwrap();
    assert_eq!(baselines.efforts[0].full, 0.0);
}

/// From t = 1 on Riccati's equation gives tanh(2 − t), and doubling x there multiplies that by four.
#[test]
fn a_linear_quadratic_problem_with_an_event_matches_riccati() {
    let text = "time 0 .. 2; state X = 1; param u = 0 in -5 .. 5; -> X : u; at 1 store X = 2*X
        control u; minimize X^2 + u^2";
    let result = json(&["control", &file("quadratic-event.epi", text), "--points", "1001"]);
    let (tanh, before) = (1f64.tanh(), 4.0 * 1f64.tanh());
    let least = (before + tanh) / (1.0 + before * tanh);
    // The best control jumps at the event, and a broken line needs a hundredth of a unit of time for that.
    assert!((least..1.001 * least).contains(&number(&result["cost"])), "{} against {least}", result["cost"]);
    let at_event = 1.0 / (1f64.cosh() + before * 1f64.sinh());
    assert_close(number(&result["states"]["X"][499]), at_event, 1e-2);
    assert_close(number(&result["states"]["X"][500]), 2.0 * at_event, 1e-2);
}

fn straight(from: f64, to: f64) -> Plan {
    vec![(0..KNOTS).map(|knot| from + (to - from) * knot as f64 / (KNOTS - 1) as f64).collect()]
}

/// `A` and `B` stand for times, and `X` for a share. Whole times make the lines meet at one instant.
const LINES: [&str; 14] = [
    "from A to B reach b = X",
    "from A to B set g = X",
    "from A set p = X",
    "when t > A until t > B set b = 2*b",
    "at A store g = g*(1 + X)",
    "at A move S -> R : p*S",
    "every 7 move S -> R : u*X*S",
    "every 2.5 from A move R => I : 30*X",
    "when t >= A move I -> : 100*X",
    "at A store S = S + X*R, R = (1 - X)*R",
    "R -> S : steps(t, 0: 0, A: X, B: 0.01)*R",
    "R -> S : ramp(t, A: 0, B: X)*R",
    "S => I : if(mod(t, 6) < 3*X, 0.01, 0)*S",
    "I -> R : ramp(I, 50: 0, 200: X)*I",
];

proptest! {
    #![proptest_config(seeded(60))]

    /// The run has the plan written into its text, and shares no stepper and no code for events with the search.
    #[test]
    fn a_plan_costs_what_a_run_of_it_does(
        lines in prop::collection::vec((0..LINES.len(), 0..4, 1..4, 0.05..0.9f64), 1..7),
        (first, last) in (0.0..1.0f64, 0.0..1.0f64),
    ) {
        let line = |&(line, start, length, share): &(usize, i32, i32, f64)| {
            let [from, to] = [start, start + length].map(|time| (7 * time).to_string());
            LINES[line].replace('A', &from).replace('B', &to).replace('X', &share.to_string()) + "\n"
        };
        let text = "time 0 .. 35; state S = 990; infected I = 10; state R = 0; param b = 0.4; param g = 0.1; param p = 0.2
            S => I : b*(1 - 0.5*u)*S*I/1000; I -> R : g*I; total high : if(I > 40, 1, 0)\n".to_owned()
            + &lines.iter().map(line).collect::<String>();
        let (running, at_end) = ("if(t < 10.3, 1, 2)*I + 50*u^2", "10*b*I + S");
        let problem = format!("{text}param u = 0 in 0 .. 1; control u; minimize {running}; minimize_final {at_end}");
        let written = format!("{text}let u = ramp(t, 0: {first}, 35: {last}); total J : {running}; output K = {at_end}");
        let (plan, run) = (straight(first, last), simulate(&written, 35.0, 6));
        let found = ask(&problem, &[], Trace(Assess { prices: Vec::new(), plan: plan.clone() }, 6));
        prop_assume!(!matches!(found, Err(Error::Control(ControlError::BetweenChanges { .. }))));
        let (found, column) = (found.unwrap(), |name| run.column(name).unwrap());
        assert_close(found.cost, column("J")[5] + column("K")[5], 1e-6);
        for (states, name) in found.states.iter().zip(["S", "I", "R"]) {
            prop_assert!(states.iter().zip(column(name)).all(|(a, b)| (a - b).abs() < 1e-3), "{name}: {written}");
        }
        let courses = ask(&problem, &[], Pursue { prices: Vec::new(), plans: vec![plan], accounting: Accounting::default() });
        prop_assert!((courses.unwrap()[0].outcomes().totals[0].1 - column("high")[5]).abs() < 1e-4, "{written}");
    }
}

/// SciPy's, with τ rising in a straight line from 0.4 to 3, and the cost discounted to 2025 at 3% a year.
#[test]
fn a_plan_has_the_outcomes_that_scipy_gives() {
    let (prices, accounting) = (
        vec![(parameter("hiv-cascade", "tau"), 1.0)],
        Accounting { over: Some((2025.0, 2040.0)), ..Accounting::default() },
    );
    let course =
        ask("hiv-cascade", &[], Pursue { prices, plans: vec![straight(0.4, 3.0)], accounting }).unwrap().remove(0);
    let (outcomes, half_way) = (course.outcomes(), &course.so_far[KNOTS / 2]);
    assert_close(outcomes.infections, 106754.0989, 1e-7);
    assert_close(outcomes.deaths.unwrap(), 74326.585, 1e-7);
    assert_close(outcomes.cost.unwrap(), 817515144.1, 1e-7);
    assert_close(half_way.cost.unwrap(), 463887602.8, 1e-7);
    assert_close(course.infected[KNOTS - 1], 422111.2588, 1e-7);
}

#[test]
fn a_steady_plan_has_the_outcomes_of_the_same_run_with_its_campaigns_priced() {
    let accounting = open("model=measles&costs=move-S-V:2,time-I:500&over=2026.5:2034").unwrap().0.options.accounting();
    assert!(accounting.over.is_some() && accounting.prices.as_ref().is_some_and(|prices| prices.len() == 2));
    let expected = ask("measles", &[("v", 0.65)], Reckon(accounting.clone())).unwrap();
    let prices = vec![(parameter("measles", "v"), 1.0)];
    let courses = ask("measles", &[], Pursue { prices, plans: vec![straight(0.65, 0.65)], accounting }).unwrap();
    let found = courses[0].outcomes();
    assert_close(found.infections, expected.infections, 1e-5);
    assert_close(found.deaths.unwrap(), expected.deaths.unwrap(), 1e-5);
    assert_close(found.cost.unwrap(), expected.cost.unwrap(), 1e-5);
}

fn baselines_with(line: &str) -> Response<Baselines> {
    let text = format!("{SIR}param u = 0 in 0 .. 1; I -> R : u*I; control u; minimize I + u^2; total days : I\n{line}");
    ask(&text, &[], Baselines(Vec::new()))
}

#[test]
fn what_would_move_with_the_plan_is_refused_with_its_place() {
    for (line, cause) in [
        ("when I > 50 set beta = 0.1", "switch on line 4, because it depends on I."),
        ("when days > 50 move S -> R : 10", "switch on line 4, because it depends on days."),
        ("S -> R : if(u > 0.5, 0.1, 0)*S", "switch on line 4, because it depends on the control u."),
        ("minimize steps(I, 0: 0, 50: 9)", "switch on line 4, because it depends on I."),
        ("at 5 move S -> R : if(I > 2, 10, 0)", "switch on line 4, because it depends on I."),
        ("S -> R : 0.01*floor(I)", "`mod` is taken of something that depends on I."),
        ("at 5 store beta = 1/S", "event on line 4 gives a parameter a value that depends on S."),
        ("at 5 move S -> R : days", "event on line 4 reads the total days."),
        ("at 5 store gamma = 1; at 5 move S -> R : gamma; at 5 store gamma = 2", "line 4 reads γ between two changes"),
    ] {
        let said = baselines_with(line).unwrap_err().words();
        assert!(said.contains(cause), "{line}: {said}");
    }
}

#[test]
fn a_rule_that_meets_a_control_is_remarked_on() {
    let (plain, control, place) = (baselines_with("").unwrap(), ParameterId(2), Place::Line(4));
    let overruled = baselines_with("from 5 to 20 reach u = 1").unwrap();
    assert_eq!((plain.remarks, overruled.remarks), (vec![], vec![PlanRemark::Overruled { control, place }]));
    assert_close(overruled.none.cost, plain.none.cost, 1e-7);
    let remarks = |line| baselines_with(line).unwrap().remarks;
    assert_eq!(remarks("from 5 set beta = beta*(1 - u)"), [PlanRemark::ReadsSlider { control, place }]);
    assert_eq!(remarks("at 5 move S -> R : u*S"), [PlanRemark::ActsAtInstants { control, place }]);
}
