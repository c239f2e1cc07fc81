use rnought_api::error::ChanceError;
use rnought_api::protocol::*;
use rnought_api::tally::Tally;
use rnought_api::{ClassId, SeriesId};
use rnought_words::{Words, rounded_starts};

use crate::cli::{file, json, rnought};
use crate::common::*;

fn runs(model: &str, method: Method, runs: std::ops::Range<usize>, series: Vec<Tracked>) -> Runs {
    ask(model, &[], Ensemble { method, population: None, seed: 5, runs, points: 3, series }).unwrap()
}

fn first_two_classes() -> Vec<Tracked> {
    ClassId::first(2).map(|class| Tracked::Series(SeriesId::Class(class))).collect()
}

/// The mean and the standard deviation at the end.
fn moments(model: &str, method: Method, count: usize, name: &str) -> (f64, f64) {
    moments_of(model, method, count, Tracked::Series(series(model, name)))
}

fn moments_of(model: &str, method: Method, count: usize, tracked: Tracked) -> (f64, f64) {
    let mut tally = Tally::default();
    runs(model, method, 0..count, vec![tracked]).runs.iter().for_each(|run| tally.add(run));
    (tally.mean[2], tally.standard_deviation()[2])
}

/// Within four standard errors of a near-normal distribution's mean and standard deviation.
#[track_caller]
fn assert_moments((mean, sd): (f64, f64), (exact_mean, exact_sd): (f64, f64), count: usize) {
    let error = 4.0 * exact_sd / (count as f64).sqrt();
    assert!(
        (mean - exact_mean).abs() < error && (sd - exact_sd).abs() < error / 2f64.sqrt(),
        "{mean} ± {sd} against {exact_mean} ± {exact_sd}"
    );
}

#[test]
fn an_ornstein_uhlenbeck_process_has_its_mean_and_variance() {
    let text = "time 0 .. 2; state X = 50; -> X : 100; X -> : X; noise -> X : 3";
    let exact = (100.0 - 50.0 * (-2f64).exp(), (4.5 * (1.0 - (-4f64).exp())).sqrt());
    assert_moments(moments(text, Method::Noise(None), 4000, "X"), exact, 4000);
}

#[test]
fn noise_that_grows_with_time_has_the_variance_of_itos_isometry() {
    let text = "time 0 .. 3; state X = 50; -> X : t; noise -> X : t";
    assert_moments(moments(text, Method::Noise(None), 2000, "X"), (54.5, 3.0), 2000);
}

#[test]
fn a_noise_that_is_not_finite_stops_every_run() {
    for noise in ["A -> B : 1/C", "A -> B : sqrt(C - 1)", "A -> : 1/C"] {
        let text = format!("state A = 3; state B = 1; state C = 0; noise {noise}");
        let batch = runs(&text, Method::Noise(Some(2)), 0..16, vec![Tracked::Series(series(&text, "A"))]);
        assert!(batch.stopped.unwrap().words().contains("not a finite number"), "{noise}");
        assert!(batch.runs.iter().all(|run| run[1].is_nan()), "{noise}");
    }
}

#[test]
fn immigration_and_death_is_poisson_with_and_without_leaps() {
    for (arrivals, leaps) in [(20.0, false), (20.0, true), (50_000.0, true)] {
        let text = format!("time 0 .. 2; state X = 0; -> X : {arrivals}; X -> : X");
        let mean = arrivals * (1.0 - (-2f64).exp());
        assert_moments(moments(&text, Method::Individuals { leaps }, 1000, "X"), (mean, mean.sqrt()), 1000);
    }
}

#[test]
fn leaping_agrees_with_the_exact_method() {
    let text = format!("{} time 0 .. 20", SIR.replace("999", "19500").replace("I = 1;", "I = 500;"));
    let [exact, leaping] = [false, true].map(|leaps| moments(&text, Method::Individuals { leaps }, 300, "I"));
    // Both are estimates, which doubles the variance.
    assert_moments(leaping, exact, 150);
}

#[test]
fn an_outbreak_from_one_case_dies_out_early_in_one_of_r0_runs() {
    let (share, _) =
        moments_of(&format!("{SIR} time 0 .. 40"), Method::Individuals { leaps: true }, 3000, Tracked::DiedOut);
    assert!((share - 1.0 / 3.0).abs() < 4.0 * (2.0f64 / 9.0 / 3000.0).sqrt(), "{share}");
}

#[test]
fn noise_keeps_the_sum_and_nobody_goes_negative() {
    for run in runs("state A = 3; state B = 1; noise A -> B : 5", Method::Noise(None), 0..50, first_two_classes()).runs
    {
        assert!(run.iter().all(|x| *x >= 0.0) && (run[2] + run[5] - 4.0).abs() < 1e-9 && run[2] != 3.0);
    }
}

#[test]
fn a_run_does_not_depend_on_how_runs_are_shared_out() {
    for method in [Method::Noise(None), Method::Individuals { leaps: true }] {
        let some =
            |range| runs("treatment-noise", method, range, vec![Tracked::Series(series("treatment-noise", "I"))]).runs;
        assert_eq!(some(0..20), [some(0..3), some(3..20)].concat());
    }
}

#[test]
fn individuals_are_whole_and_a_rounded_start_is_noted() {
    let batch = runs(&SIR.replace("999", "99.5"), Method::Individuals { leaps: true }, 0..20, first_two_classes());
    assert!(batch.runs.iter().flatten().all(|count| count.fract() == 0.0 && *count >= 0.0));
    assert!(rounded_starts(&batch.rounded).unwrap().contains("S = 100"));
    assert!(rnought(&["ensemble", "staged-progression"]).stderr.contains("--population"));
    let result = json(&["ensemble", &file("sir.epi", SIR), "--runs", "20", "--points", "2"]);
    assert_eq!(
        [&result["mean"]["S"][0], &result["sd"]["S"][0], &result["quantiles"]["0.5"]["I"][0]],
        [999.0, 0.0, 1.0]
    );
}

#[test]
fn an_explosion_stops_with_its_cause() {
    assert!(
        runs(
            "state X = 5; -> X : X^2",
            Method::Individuals { leaps: true },
            0..1,
            vec![Tracked::Series(series("state X = 5; -> X : X^2", "X"))]
        )
        .stopped
        .is_some()
    );
}

/// The expected exponents are Monte Carlo estimates, to ±0.001 or their last digit.
#[test]
fn exponents_agree_with_an_independent_estimate() {
    let later = [("beta", 0.01013), ("b", 0.85), ("mu", 0.02), ("c", 0.03), ("k1", 0.08), ("k2", 0.09)];
    for (set, expected) in [
        (vec![("beta", 0.0099), ("mu", 0.098), ("sigma", 0.0)], -0.0432),
        (vec![("mu", 0.098), ("sigma", 0.0)], 0.0227),
        (vec![], 0.015),
        ([&later[..], &[("sigma", 0.06)]].concat(), -0.007),
        ([&later[..], &[("sigma", 0.08)]].concat(), -0.010),
        (vec![("sigma", 0.3)], -0.070),
    ] {
        let found = ask("treatment-noise", &set, Lyapunov { seed: 1, steps: 200_000 }).unwrap();
        assert!(
            (found.value - expected).abs() <= 0.001 + found.error && found.error < 0.002,
            "{found:?} against {expected}"
        );
    }
    let geometric = ask(&format!("{SIR} noise S -> I : 0.8*I"), &[], Lyapunov { seed: 1, steps: 100 }).unwrap();
    assert_close(geometric.value, 0.2 - 0.32, 1e-12);
}

/// What a seed draws is part of every link that has one.
#[test]
fn seeds_draw_what_they_drew() {
    let seasonal = file(
        "seasons.epi",
        "state S = 990; infected I = 10; S => I : 0.3*max(0, 1 + 1.5*sin(t))*S*I/1000; I -> S : 0.1*I",
    );
    for (model, class, mean) in [
        ("sir", "I", 20.75),
        ("treatment-immigrants", "I1", 1061.85),
        (&seasonal, "I", 588.2),
        ("treatment-noise", "S", 106.90251030092324),
    ] {
        let ensemble = json(&["ensemble", model, "--runs", "20", "--seed", "7", "--points", "3"]);
        assert_close(ensemble["mean"][class][1].as_f64().unwrap(), mean, 1e-9);
    }
}

#[test]
fn an_outbreak_took_off_though_a_later_one_would_be_far_larger() {
    let text = format!("time 0 .. 1500; {SIR} -> S : 100*max(0, min(1, t - 300))");
    let ensemble = Ensemble { runs: 0..1, ..Ensemble::usual(false, 1000.0) };
    let [alone, before_another] = [SIR, &text].map(|text| ask(text, &[], ensemble.clone()).unwrap().take_off);
    assert!((before_another - alone).abs() <= 2.0, "{alone} and {before_another}");
}

#[test]
fn new_infections_are_their_own_series() {
    let counted = vec![Tracked::Series(series(SIR, "new-infections")), Tracked::Series(series(SIR, "S"))];
    let batch = runs(SIR, Method::Individuals { leaps: true }, 0..20, counted.clone());
    assert!(batch.runs.iter().any(|run| run[2] > 500.0));
    assert!(batch.runs.iter().all(|run| run[2] + run[5] == 999.0));
    let noisy = Ensemble { series: counted, ..Ensemble::usual(true, 1e3) };
    assert_eq!(
        ask(&format!("{SIR} noise S -> I : 0.01*I"), &[], noisy),
        Err(ChanceError::NoiseCountsNoInfections.into())
    );
    assert_eq!(ask(SIR, &[], Describe).unwrap().series_named("no-such-series"), None);
}
