//! No way of running a model steps over a term in time.

use std::f64::consts::PI;

use rnought_api::protocol::*;
use rnought_api::scenario::{Clock, Datum, Loss, Series};
use rnought_api::{ClassId, ParameterId, SeriesId};

use crate::common::*;

/// Half a day in ten years, each with its area.
const PULSES: [(&str, f64); 8] = [
    ("max(0, 1 - abs(t - day)/0.25)", 0.25),
    ("exp(-((t - day)/0.25)^2)", 0.25 * 1.772_453_850_905_516),
    ("1/(1 + ((t - day)/0.25)^4)", 0.25 * PI / std::f64::consts::SQRT_2),
    ("max(0, (t - day)*(day + 0.5 - t))*48", 1.0),
    ("(1/(1 + exp(-200*(t - day))) - 1/(1 + exp(-200*(t - day - 0.5))))", 0.5),
    ("0.5*((t - day)/abs(t - day) - (t - day - 0.5)/abs(t - day - 0.5))", 0.5),
    ("max(0, min(1, 1e7*(t - day)))*max(0, min(1, 1e7*(day + 0.5 - t)))", 0.5 - 1e-7),
    ("max(0, 1 - abs(t - day)/1e-5)*1e5", 1.0),
];

fn campaign(pulse: &str) -> String {
    format!(
        "time 0 .. 3650; state S = 1000; state V = 0; param k = 1 in 0 .. 3; param day = 1234.56 in 0 .. 3650
        let pulse = {pulse}; S -> V : k*pulse*S\n"
    )
}

#[test]
fn the_reported_pulses_have_their_effect() {
    assert_close(value_at(&sample("pulse-campaign"), "S", 365.0), 1000.0 * (-0.6f64).exp(), 1e-7);
    assert_close(value_at(&sample("pulse"), "R", 365.0), 945.5, 1e-4);
}

#[test]
fn a_single_run_meets_every_shape_of_pulse_stiff_or_not() {
    for (pulse, area) in PULSES {
        for more in ["", "state A = 1; state B = 1; A -> B : 1e6*A; B -> A : 2e6*B"] {
            assert_close(value_at(&(campaign(pulse) + more), "S", 3650.0), 1000.0 * (-area).exp(), 2e-6);
        }
    }
}

#[test]
fn so_it_does_where_the_classes_move_the_pulse() {
    // The pulse is met at t = 1000, and passes at half the usual speed.
    let text = campaign("exp(-((t - X - 500)/0.25)^2)") + "state X = 0; -> X : 0.5";
    assert_close(value_at(&text, "S", 3650.0), 1000.0 * (-0.5 * PI.sqrt()).exp(), 1e-6);
}

#[test]
fn a_small_pulse_is_met_beside_a_large_one() {
    let text = campaign("4*exp(-((t - 500)/100)^2)/100 + 0.01*exp(-((t - 3000)/0.25)^2)");
    assert_close(value_at(&text, "S", 3650.0), 1000.0 * (-4.0025 * PI.sqrt()).exp(), 1e-6);
}

#[test]
fn many_runs_each_meet_their_own_pulse() {
    for (pulse, area) in PULSES {
        let design =
            Design { ranges: vec![(ParameterId(1), 100.0, 3500.0)], samples: 20, seed: 1, ..Design::default() };
        let drawn =
            ask(&campaign(pulse), &[], Draw { design, rows: 0..20, series: series(&campaign(pulse), "S"), points: 2 })
                .unwrap();
        drawn.into_iter().for_each(|run| assert_close(run.path.unwrap()[1], 1000.0 * (-area).exp(), 1e-3));
    }
}

#[test]
fn random_runs_meet_a_pulse() {
    for (pulse, area) in PULSES {
        let text = campaign(pulse).replace("1000", "1000000") + "noise S -> V : 1e-9*S";
        for method in [Method::Noise(None), Method::Individuals { leaps: true }] {
            let question = Ensemble {
                method,
                population: None,
                seed: 1,
                runs: 0..2,
                points: 2,
                series: vec![Tracked::Series(SeriesId::Class(ClassId(0)))],
            };
            assert_close(ask(&text, &[], question).unwrap().runs[0][1], 1e6 * (-area).exp(), 0.015);
        }
    }
}

#[test]
fn a_plan_is_costed_across_a_pulse() {
    for (pulse, area) in PULSES {
        let text = campaign(pulse) + "control k; minimize_final S";
        let plan = vec![vec![2.0; KNOTS]];
        assert_close(
            ask(&text, &[], Assess { prices: vec![], plan }).unwrap().cost,
            1000.0 * (-2.0 * area).exp(),
            1e-5,
        );
    }
}

#[test]
fn a_fit_finds_the_strength_of_a_pulse() {
    let (text, area) = (campaign(PULSES[1].0), PULSES[1].1);
    let point = |time: f64| Datum { time, value: Some(1000.0 * (-1.7 * area).exp()), ..Datum::default() };
    let points = [2000.0, 3000.0, 3650.0].map(point).into();
    let data = [Series { target: "S".into(), unit: 1.0, points, ..Series::default() }];
    let clock = Clock::new(&ask(&text, &[], Describe).unwrap(), &data, None, None);
    let evidence = Evidence { clock, data: data.into(), loss: Loss::Plain, held_back: 0 };
    assert_close(ask(&text, &[], FitFrom { evidence, free: vec!["k".into()], start: 0 }).unwrap().values[0], 1.7, 1e-5);
}
