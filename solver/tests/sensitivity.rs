use rnought_answer::bench::Bench;
use rnought_api::ParameterId;
use rnought_api::error::OutcomeError;
use rnought_api::protocol::*;
use rnought_api::scenario::{Accounting, Measure, Outcome};

use crate::common::*;

#[test]
fn endemic_indices_match_the_closed_form() {
    // In `si` the prevalence is 1 − (μ + d)/(cβ) = 0.6.
    let indices = ask("si", &[], Sensitivity).unwrap().prevalence.unwrap();
    for (name, exact) in [("c", 0.4 / 0.6), ("d", -0.1 / 0.3 / 0.6), ("Lambda", 0.0)] {
        assert_close(indices[parameter("si", name)], exact, 1e-9);
    }
}

#[test]
fn an_index_follows_the_size_of_a_closed_population() {
    let text = "param N0 = 500; param b = 0.001; state S = N0 - 5; infected I = 5; S => I : b*S*I; I -> S : 0.1*I";
    ask(text, &[], Sensitivity).unwrap().r0.unwrap().into_iter().for_each(|index| assert_close(index, 1.0, 1e-9));
}

#[test]
fn the_lane_kernel_agrees_with_diffsol_on_random_parameters() {
    let stiff = format!("{SIR} infected E = 1; param k = 1e6; E -> I : k*E");
    for name in [built_in_names().collect(), vec![stiff.as_str()]].concat() {
        let values: Vec<f64> = ask(name, &[], Describe).unwrap().parameters.iter().map(|p| p.value).collect();
        let sets: Vec<f64> =
            (0..21 * values.len()).map(|i| values[i % values.len()] * (1.0 + 0.3 * ((i * i) as f64).sin())).collect();
        let bench = Bench::new(source(name).text()).unwrap();
        let [lanes, alone] = [true, false].map(|lanes| bench.solve(&sets, 14, 1e-10, lanes));
        assert!(lanes.len() == alone.len() && lanes.len() >= 42);
        // Ten years of an illness that lasts a week are too many steps for a lane, at so fine a tolerance.
        assert_eq!(lanes == alone, name == stiff || name == "measles", "only a stiff model goes to diffsol: {name}");
        lanes
            .iter()
            .zip(alone)
            .for_each(|(a, b)| assert!((a - b).abs() <= 1e-6 * b.abs() + 1e-200, "{name}: {a} against {b}"));
    }
}

#[test]
fn samples_past_a_pole_are_counted_and_batches_do_not_matter() {
    let design = Design {
        ranges: vec![(parameter("treatment-immigrants", "p2"), 0.34, 0.54)],
        samples: 40,
        seed: 7,
        ..Design::default()
    };
    let draw = |rows| {
        ask(
            "treatment-immigrants",
            &[],
            Draw { design: design.clone(), rows, series: series("treatment-immigrants", "I1"), points: 3 },
        )
        .unwrap()
    };
    let all = draw(0..40);
    assert_eq!(all.iter().filter(|sample| sample.regime == Regime::PastPole).count(), 20);
    assert_eq!(all, [draw(0..7), draw(7..40)].concat());
}

#[test]
fn the_joint_change_is_the_nearest_point_of_the_threshold() {
    // R₀ = 2.5·x·y for relative sizes x and y, so both fall by the same share.
    let values = ask("si", &[], Joint(ParameterId::first(2).collect())).unwrap().unwrap();
    assert_close(values[0], 3.0 / 2.5f64.sqrt(), 2e-3);
    assert_close(values[1], 0.1 / 2.5f64.sqrt(), 2e-3);
    assert!(values[0] * values[1] < 0.12);
    let levers = |names: &[&str]| Joint(names.iter().map(|name| parameter("treatment-immigrants", name)).collect());
    assert_eq!(ask("treatment-immigrants", &[], levers(&["k2", "beta2"])), Ok(None));
    assert!(ask("treatment-immigrants", &[], levers(&["k2", "beta1"])).unwrap().is_some());
}

#[test]
fn the_other_bookkeeping_has_no_pole_and_the_same_side_of_one() {
    for name in ["p2", "k1"] {
        let question = Explore {
            curve: Some(parameter("treatment-immigrants", name)),
            other_bookkeeping: true,
            ..Explore::default()
        };
        let curve = ask("treatment-immigrants", &[], question).unwrap().curve.unwrap();
        assert_eq!(curve.points.len(), curve.other_bookkeeping.len());
        for (usual, other) in curve.points.iter().zip(&curve.other_bookkeeping) {
            assert!(other.1.is_finite() && (usual.1 < 1.0) == (other.1 < 1.0));
        }
    }
}

#[test]
fn a_map_gives_the_final_size_of_each_epidemic() {
    let map = Map {
        axes: [(ParameterId(0), (0.3, 0.6)), (ParameterId(1), (0.1, 0.2))],
        outcome: Outcome::TotalInfections,
        size: 2,
        rows: 0..2,
    };
    let cells = ask(&format!("{SIR} time 0 .. 400"), &[], map).unwrap();
    [0, 3].into_iter().for_each(|cell| assert_close(cells[cell].outcome, 999.0 - 59.44777, 1e-5));
}

/// With S + I = 1 and I near 0 at first, the peak is 1 − (1 + ln R₀)/R₀, and the final size solves z = 1 − exp(−R₀·z).
#[test]
fn the_indices_of_the_peak_and_the_final_size_match_their_closed_forms() {
    let text = "time 0 .. 600; state S = 1; infected I = 1e-9; param beta = 0.3; param gamma = 0.1; param idle = 1
        S => I : beta*S*I; I -> : gamma*I";
    let indices =
        |name: &str| ask(text, &[], Elasticities { measure: Measure::named(name), accounting: Accounting::default() });
    let (r0, log) = (3.0, 3f64.ln());
    let size = (0..200).fold(1.0f64, |size, _| 1.0 - (-r0 * size).exp());
    let of_size = r0 * (1.0 - size) / (1.0 - r0 * (1.0 - size));
    for (name, expected) in
        [("peak-infected", log / (r0 - 1.0 - log)), ("new-infections", of_size), ("S", -of_size * size / (1.0 - size))]
    {
        let found = indices(name).unwrap();
        assert_close(found[0], expected, 1e-3);
        assert_close(found[1], -expected, 1e-3);
        assert_eq!(found[2], 0.0);
    }
    assert_eq!(indices("all-deaths"), Err(OutcomeError::NoDeaths.into()));
}

#[test]
fn any_outcome_can_be_sampled() {
    let text = "time 0 .. 2; infected I = 100; param d = 0.5; I -> : d*I; total deaths : d*I";
    let design = Design { ranges: vec![(parameter(text, "d"), 0.1, 0.9)], samples: 20, seed: 1, ..Design::default() };
    let gauge = |name: &str| {
        let gauge = Gauge {
            measure: Measure::named(name),
            accounting: Accounting::default(),
            design: design.clone(),
            rows: 0..20,
        };
        ask(text, &[], gauge).unwrap()
    };
    let rates = rnought_numerics::analysis::latin_hypercube(&design).remove(0);
    for ((left, dead), rate) in gauge("I").into_iter().zip(gauge("all-deaths")).zip(rates) {
        assert_close(left, 100.0 * (-2.0 * rate).exp(), 1e-7);
        assert_close(dead, -100.0 * (-2.0 * rate).exp_m1(), 1e-7);
    }
}

#[test]
fn an_outcome_that_jumps_has_no_index() {
    let text = "time 0 .. 10; state X = 1; param last = 10; param size = 3; at last move -> X : size";
    let measure = Measure::named("X");
    let found = ask(text, &[], Elasticities { measure, accounting: Accounting::default() }).unwrap();
    assert!(found[0].is_nan());
    assert_close(found[1], 0.75, 1e-9);
}
