use crate::common::*;

#[test]
fn logistic_growth_matches_its_closed_form() {
    let trajectory = simulate("state X = 1; -> X : 0.3*X*(1 - X/500)", 50.0, 101);
    for (t, x) in trajectory.times().iter().zip(trajectory.column("X").unwrap()) {
        assert_close(*x, 500.0 / (1.0 + 499.0 * (-0.3 * t).exp()), 1e-7);
    }
}

#[test]
fn sir_reaches_its_final_size() {
    assert_close(value_at(SIR, "S", 400.0), 59.44777, 1e-7);
}

#[test]
fn no_step_jumps_over_a_short_intervention() {
    let text = "state S = 1000; param k = 0; S -> : k*S; from 50 to 50.05 set k = 10";
    assert_close(value_at(text, "S", 100.0), 1000.0 * (-0.5f64).exp(), 1e-8);
}

#[test]
fn interventions_use_base_values_and_the_later_line_wins() {
    let text = "state X = 0; param k = 1; param at = 2; -> X : k; from at set k = 10*k; from 3 to 4 set k = 100*k";
    assert_close(value_at(text, "X", 5.0), 2.0 + 10.0 + 100.0 + 10.0, 1e-10);
}

#[test]
fn a_class_that_empties_stays_at_zero() {
    let trajectory = simulate(&SIR.replace("beta*S*I/N", "0.02 * S^0.9 * I"), 50.0, 51);
    assert_close(trajectory.column("R").unwrap()[50], 992.7867, 1e-7);
    assert!(trajectory.column("S").unwrap()[5..].iter().all(|s| (0.0..1e-12).contains(s)));
}

#[test]
fn an_infected_class_can_empty_in_finite_time() {
    let trajectory = simulate("infected I = 4; state R = 0; I -> R : sqrt(I)", 10.0, 6);
    assert_close(trajectory.column("I").unwrap()[1], 1.0, 1e-7);
    assert_close(trajectory.column("R").unwrap()[5], 4.0, 1e-9);
}

#[test]
fn an_empty_group_leaves_the_other_alone() {
    let both = format!("{SIR} state S2 = 0; infected I2 = 0; S2 => I2 : beta*S2*I2/(S2 + I2); I2 -> : gamma*I2");
    assert_close(value_at(&both, "S", 400.0), 59.44777, 1e-7);
    assert_eq!(value_at(&both, "I2", 400.0), 0.0);
    assert_close(model(&both).setup().r0().unwrap(), 3.0, 1e-12);
}

#[test]
fn a_vanishingly_small_infection_returns_on_time() {
    let text = SIR.replace("999", "99").replace("0.3", "0.5")
        + "param mu = 1/25550; -> S : mu*N; S -> : mu*S; I -> : mu*I; R -> : mu*R";
    let trajectory = simulate(&text, 15000.0, 15001);
    let infected = &trajectory.column("I").unwrap()[200..];
    let trough = infected.iter().copied().fold(1.0, f64::min);
    let peak = (0..infected.len()).max_by(|&a, &b| infected[a].total_cmp(&infected[b])).unwrap();
    assert!((1e-112..1e-108).contains(&trough), "{trough}");
    assert_eq!(peak + 200, 11529);
    assert_close(infected[peak], 4.525, 1e-3);
}

#[test]
fn an_import_can_wake_a_vanishingly_small_infection() {
    for import in ["k; from 300 set k = 1", "k + max(0, t - 300)"] {
        let end = value_at(&format!("state S = 9; infected I = 1; param k = 0; I -> : I; -> I : {import}"), "I", 301.0);
        assert_close(end, if import.contains("max") { (-1f64).exp() } else { 1.0 - (-1f64).exp() }, 1e-6);
    }
}

#[test]
fn stiffness_needs_no_setting() {
    let text = "state S = 999; infected E = 0; infected I = 1; state R = 0
        S => E : 0.5*S*I/(S + E + I + R); E -> I : 1e6*E; I -> R : 0.1*I";
    assert_close(value_at(text, "S", 200.0), 6.969925, 2e-7);
}

#[test]
fn a_blow_up_gives_the_curve_so_far_and_says_why() {
    let trajectory = simulate("state X = 1; -> X : X^2", 2.0, 22);
    assert_eq!(trajectory.times().len(), 11);
    assert_close(trajectory.column("X").unwrap()[10], 21.0, 1e-6);
    assert_eq!(trajectory.stopped(), Some("The run stopped at t = 1: X grows without bound there."));
}

#[test]
fn an_undefined_rate_is_named() {
    let trajectory = simulate("state X = 1; -> X : sqrt(3 - t)", 10.0, 11);
    assert!(trajectory.stopped().unwrap().contains("t = 3: the rate of the flow into X is not a finite number"));
}

#[test]
fn a_run_keeps_the_last_row_that_has_a_value() {
    let trajectory = simulate("state S = 1000; S -> : 0.01*sqrt(1 - t/50)*S", 100.0, 101);
    assert_eq!(trajectory.times().last(), Some(&50.0));
    assert_close(trajectory.column("S").unwrap()[50], 1000.0 * (-1.0f64 / 3.0).exp(), 1e-7);
    // Here most of the flow is in the last rounding error of time.
    let trajectory = simulate("state S = 1000; S -> : 0.01*(50 - t)^(-0.99)*S", 100.0, 101);
    assert_eq!(trajectory.times().last(), Some(&49.0));
}

#[test]
fn the_budget_of_steps_ends_an_endless_run() {
    let trajectory = simulate("state X = 2; -> X : cos(1000*t)", 1e6, 11);
    assert!(trajectory.stopped().unwrap().contains("steps"));
}
