//! Likelihoods for counts, their profiles, the posterior and its forecast.

use rnought_api::error::FitError;
use rnought_api::protocol::*;
use rnought_api::scenario::{Clock, Datum, Loss, Series};
use rnought_api::{Error, ParameterId};
use rnought_numerics::fit::{Likelihood, Objective};
use rnought_numerics::random::Random;
use serde_json::Value;

use crate::cli::{file, json, rnought};
use crate::common::*;

fn fit_outbreak(more: &[&str]) -> Value {
    let (model, data) = (sample_path("outbreak"), sample_path("outbreak").replace(".epi", ".csv"));
    json(&[&["fit", &model, &data, "--free", "beta,seen"], more].concat())
}

#[track_caller]
fn check(actual: &Value, expected: &[f64], within: f64) {
    let actual = actual.as_array().cloned().unwrap_or(vec![actual.clone()]);
    assert_eq!(actual.len(), expected.len());
    actual
        .iter()
        .zip(expected)
        .for_each(|(actual, expected)| assert_close(actual.as_f64().unwrap(), *expected, within));
}

fn counts(target: &str, loss: Loss, step: f64, values: impl IntoIterator<Item = f64>) -> Series {
    let point = |(row, value)| Datum { time: step * row as f64, value: Some(value), ..Datum::default() };
    let points = values.into_iter().enumerate().map(point).collect();
    Series { label: target.into(), target: target.into(), unit: 1.0, loss: Some(loss), points, ..Series::default() }
}

fn inquiry(model: &str, data: Vec<Series>, free: &[&str]) -> Inquiry {
    let clock = Clock::new(&ask(model, &[], Describe).unwrap(), &data, None, None);
    let evidence = Evidence { data: data.into(), clock, loss: Loss::Plain, held_back: 0 };
    Inquiry {
        evidence,
        free: free.iter().map(|name| name.to_string()).collect(),
        priors: Vec::new(),
        seed: 1,
        draws: 2048,
    }
}

fn attempts(model: &str, Inquiry { evidence, free, .. }: &Inquiry, starts: usize) -> Vec<Result<Attempt, Error>> {
    (0..starts)
        .map(|start| ask(model, &[], FitFrom { evidence: evidence.clone(), free: free.clone(), start }))
        .collect()
}

fn fit(model: &str, inquiry: &Inquiry, starts: usize) -> Result<Fit, Error> {
    let attempts = attempts(model, inquiry, starts);
    ask(model, &[], Appraise { evidence: inquiry.evidence.clone(), free: inquiry.free.clone(), attempts })
}

fn profile(model: &str, Inquiry { evidence, free, .. }: &Inquiry, fit: &Fit, which: usize) -> Profile {
    ask(model, &[], Probe { evidence: evidence.clone(), free: free.clone(), fits: fit.all(), which }).unwrap()
}

fn posterior(model: &str, inquiry: &Inquiry, starts: usize, rounds: usize) -> Posterior {
    let attempts: Vec<Attempt> = attempts(model, inquiry, starts).into_iter().flatten().collect();
    let group = |group| {
        let mut chains = Chains { group, ..Chains::default() };
        while chains.share < 1.0 {
            chains =
                ask(model, &[], Walk { inquiry: inquiry.clone(), attempts: attempts.clone(), chains, rounds }).unwrap();
        }
        chains
    };
    ask(model, &[], Summarise { inquiry: inquiry.clone(), groups: (0..GROUPS).map(group).collect() }).unwrap()
}

/// The values are SciPy's, and the posterior's are from a grid.
#[test]
fn the_outbreak_has_its_reference_values() {
    let poisson = fit_outbreak(&["--loss", "poisson"]);
    check(&poisson["parameters"]["beta"], &[0.423841933], 1e-6);
    check(&poisson["parameters"]["seen"], &[0.168361806], 1e-6);
    check(&poisson["log_likelihood"], &[-283.230379], 1e-8);
    assert!(poisson["dispersion"].is_null() && fit_outbreak(&[])["aic"].is_null());

    let fit = fit_outbreak(&["--loss", "negbin", "--profile", "--sample", "8000", "--seed", "1"]);
    check(&fit["parameters"]["beta"], &[0.423290821], 1e-6);
    check(&fit["parameters"]["seen"], &[0.181975461], 1e-5);
    check(&fit["dispersion"], &[10.77155], 1e-5);
    check(&fit["log_likelihood"], &[-104.750281], 1e-8);
    check(&fit["aic"], &[215.50056], 1e-7);
    check(&fit["profiles"]["beta"], &[0.41487412, 0.43185352], 1e-6);
    // The error of a 2.5% point is about 2.7 standard deviations over the root of the effective draws.
    for (name, points) in [("beta", [0.414305, 0.423400, 0.432689]), ("seen", [0.155923, 0.183902, 0.219408])] {
        let error = 4.0 * 2.7 * (points[2] - points[0]) / 3.92 / fit["ess"][name].as_f64().unwrap().sqrt();
        check(&fit["posterior"][name], &points, error / points[1]);
        assert!(fit["rhat"][name].as_f64().unwrap() < 1.01 && fit["ess"][name].as_f64().unwrap() > 3000.0);
    }
    let beta = fit["posterior"]["beta"].as_array().unwrap();
    check(&fit["r0_posterior"], &beta.iter().map(|beta| 5.0 * beta.as_f64().unwrap()).collect::<Vec<_>>(), 2e-3);
}

#[test]
fn a_share_reported_is_fitted_as_a_parameter_would_be() {
    let (model, data) = (sample_path("outbreak"), sample_path("outbreak").replace(".epi", ".csv"));
    let fit = json(&["fit", &model, &data, "seen=1", "--free", "beta,share-reported", "--loss", "negbin"]);
    check(&fit["parameters"]["share-reported"], &[0.181975461], 1e-5);
    check(&fit["aic"], &[215.50056], 1e-7);
}

#[test]
fn gradients_agree_with_differences_across_settings_that_move() {
    let text = "time 0 .. 60; state S = N - seed; infected I = seed; state R = 0; param N = 5000; param seed = 4
        param beta = 0.4; param gamma = 0.1; param day = 22; param cut = 0.5
        S => I : beta*(1 + 0.2*cos(t))*S*I/N; I -> R : gamma*I; total gone : gamma*I; output ill = cut*I/N
        from day set beta = cut*beta; from day + 5 to 2*day reach gamma = gamma/cut";
    let data =
        [("gone", Loss::NegativeBinomial), ("new-infections", Loss::Poisson), ("ill", Loss::Log), ("R", Loss::Plain)];
    let mut data =
        data.map(|(target, loss)| counts(target, loss, 7.0, (1..8).map(|row| f64::from(row * row)))).to_vec();
    data[0].reported = Some(0.4);
    data[0].points[2] = Datum { time: 14.0, upper: Some(20.0), ..Datum::default() };
    let Inquiry { evidence, free, .. } = inquiry(text, data, &["beta", "seed", "day", "cut", "gamma", "R"]);
    let model = rnought_model::Model::parse(text).unwrap();
    let setup = model.setup();
    let objective = Objective::new(&setup, &evidence, &free).unwrap();
    let (likelihood, values) = (Likelihood::new(&objective).unwrap(), [0.4, 4.0, 22.0, 0.5, 0.1, 3.0, 0.4]);
    let exact = objective.predict_with_slopes(&values, objective.tangents().as_ref()).unwrap().1;
    let differenced = objective.predict_with_slopes(&values, None).unwrap().1;
    assert!(exact != differenced && (&exact - &differenced).norm() < 1e-6 * exact.norm());
    for (place, slope) in likelihood.around(&values).unwrap().gradient.iter().enumerate() {
        let cost = |factor: f64| {
            let mut moved = values;
            moved[place] *= factor;
            likelihood.cost(&moved).unwrap()
        };
        assert_close(*slope, (cost(1.0 + 1e-4) - cost(1.0 - 1e-4)) / (2e-4 * values[place]), 1e-4);
    }
}

const STEADY: &str =
    "state X = 1; param rate = 2 in 0 .. 50; param p = 0.5 in 0 .. 1; total cases : rate; output share = p";

/// With a flat prior, 0 + 3 + 1 + 0 cases in four periods give a gamma distribution of shape 5 and rate 4.
#[test]
fn a_steady_rate_has_its_gamma_posterior_however_the_work_is_shared() {
    let asked = Inquiry {
        draws: 16_384,
        ..inquiry(STEADY, vec![counts("cases", Loss::Poisson, 1.0, [0.0, 3.0, 1.0, 0.0])], &["rate"])
    };
    assert_close(fit(STEADY, &asked, 3).unwrap().estimates[0].value, 1.0, 1e-6);
    let found = posterior(STEADY, &asked, 3, 1000);
    check(&found.margins[0].points.unwrap().to_vec().into(), &[0.405872, 1.167727, 2.560397], 0.04);
    // What is observed next is negative binomial, with 5 and 0.8: its 97.5% point is 4.
    assert_eq!(found.forecasts[0].observed.last().unwrap(), &[0.0, 1.0, 4.0]);
    assert_eq!(found.draws, posterior(STEADY, &asked, 3, 7).draws);
    assert_ne!(found.draws, posterior(STEADY, &Inquiry { seed: 2, ..asked }, 3, 1000).draws);
}

/// 3 + 9 of 40 + 60 give a beta distribution with 13 and 89, and the profile of a binomial.
#[test]
fn a_survey_has_its_beta_posterior() {
    let (model, data) = (file("steady.epi", STEADY), file("survey.csv", "t,tested,share\n1,40,3\n2,0,0\n3,60,9\n"));
    let fit = json(&["fit", &model, &data, "--free", "p", "--loss", "binomial", "--profile", "--sample", "16000"]);
    check(&fit["parameters"]["p"], &[0.12], 1e-6);
    check(&fit["posterior"]["p"], &[0.07035, 0.125014, 0.198345], 0.03);
    for end in fit["profiles"]["p"].as_array().unwrap().iter().map(|end| end.as_f64().unwrap()) {
        assert_close(2.0 * (12.0 * (0.12 / end).ln() + 88.0 * (0.88 / (1.0 - end)).ln()), 3.841459, 1e-5);
    }
    let more = file("more.csv", "t,tested,share\n1,40,3\n2,5,6\n");
    assert!(
        rnought(&["fit", &model, &more, "--free", "p", "--loss", "binomial"])
            .stderr
            .contains("more are positive than were tested")
    );
}

#[test]
fn a_value_that_the_data_do_not_touch_keeps_its_prior_and_has_a_flat_profile() {
    let mut asked = inquiry(STEADY, vec![counts("cases", Loss::Poisson, 1.0, [2.0, 3.0, 1.0, 4.0])], &["rate", "p"]);
    assert_eq!(profile(STEADY, &asked, &fit(STEADY, &asked, 2).unwrap(), 1).is_open, [true; 2]);
    (asked.priors, asked.draws) = (vec![("p".into(), Prior { value: 0.2, low: 0.15, high: 0.4 })], 16_384);
    let margin = posterior(STEADY, &asked, 2, 1000).margins.remove(1);
    check(&margin.points.unwrap().to_vec().into(), &[0.15, 0.2, 0.4], 0.05);
    assert!(margin.follows_prior && !margin.fights_prior);
    asked.priors = vec![("rate".into(), Prior { value: 20.0, low: 16.0, high: 25.0 })];
    let margin = posterior(STEADY, &asked, 2, 1000).margins.remove(0);
    assert!(margin.fights_prior && !margin.follows_prior);
}

#[test]
fn awkward_counts_get_a_result_or_a_reason() {
    let of = |model: &str, values: &[f64]| {
        fit(model, &inquiry(model, vec![counts("cases", Loss::NegativeBinomial, 1.0, values.to_vec())], &["rate"]), 4)
    };
    assert!(of(STEADY, &[0.0; 5]).unwrap().estimates[0].value < 1e-6);
    assert_eq!(of(STEADY, &[2.0, 2.5, 3.0]).unwrap().likelihood.fractional, 1);
    assert_eq!(
        of(STEADY, &[2.0, -1.0, 3.0]),
        Err(FitError::NegativeCount { series: "cases".into(), time: 1.0 }.into())
    );
    let late = STEADY.replace(": rate", ": if(t < 1, 0, rate)");
    assert_eq!(
        of(&late, &[2.0, 1.0, 3.0]),
        Err(FitError::ExpectsNone { series: "cases".into(), time: 0.0, seen: 2.0 }.into())
    );
    assert_close(of(&late, &[0.0, 1.0, 3.0]).unwrap().estimates[0].value, 2.0, 1e-5);
    // A gap is no zero, and `<1` is one.
    let model = file("steady-gaps.epi", STEADY);
    for (table, mean) in [("t,cases\n0,4\n1,NA\n2,2\n3,3\n", 3.0), ("t,cases\n0,4\n1,<1\n2,2\n3,3\n", 2.25)] {
        check(
            &json(&["fit", &model, &file("gaps.csv", table), "--free", "rate", "--loss", "poisson"])["parameters"]["rate"],
            &[mean],
            1e-6,
        );
    }
}

#[test]
fn the_opening_model_shows_its_ridge() {
    let (link, data) = ("treatment-immigrants", file("example.csv", &rnought_catalog::catalog().example));
    let arguments =
        ["fit", link, &data, "--as", "share-infected", "--free", "beta1,beta2,sigma", "--profile", "--sample", "4000"];
    let fit = json(&arguments);
    // The model has only β₁ + σ and β₂ + σ, so σ can be anything from 0 to the second sum, and the others follow it.
    let best = |name: &str| fit["parameters"][name].as_f64().unwrap();
    let ridge = best("beta2") + best("sigma");
    for name in ["beta1", "beta2", "sigma"] {
        let width = |key: &str| {
            fit[key][name].as_array().map(|all| all[all.len() - 1].as_f64().unwrap() - all[0].as_f64().unwrap())
        };
        assert!(width("profiles").unwrap() > ridge && width("posterior").unwrap() > 0.9 * ridge, "{name}: {fit}");
    }
    assert!(ridge > 0.15 && fit["profiles"]["sigma"][0] == 0.0);
}

/// SciPy finds a second optimum at β = 0.407079 and γ = 0.193496, with a deviance of 0.827.
#[test]
fn a_rival_fit_is_named_and_lies_inside_the_intervals() {
    let model = file(
        "town.epi",
        "time 0 .. 100; state S = 49990; infected I = 10; state R = 0
        param beta = 0.5 in 0.05 .. 2; param gamma = 0.25 in 0.02 .. 1
        S => I : beta*S*I/50000; I -> R : gamma*I; output sero = R/50000",
    );
    let data = file("town.csv", "t,sero,tested\n10,0,300\n25,8,300\n35,64,300\n45,153,300\n60,228,300\n");
    let arguments = ["fit", &model, &data, "--free", "beta,gamma", "--loss", "binomial", "--profile"];
    assert!(rnought(&arguments).stderr.contains("Another fit is about as good: β = 0.407 and γ = 0.193"));
    let gamma = &json(&arguments)["profiles"]["gamma"];
    assert!(gamma[0].as_f64().unwrap() < 0.05 && (0.22..0.25).contains(&gamma[1].as_f64().unwrap()), "{gamma}");
}

/// 10, 40, 10 and 40 around 25 give Pearson's χ² = 36, with 3 degrees of freedom.
#[test]
fn counts_that_scatter_too_much_for_poisson_are_noticed() {
    let excess = |values: [f64; 4]| {
        fit(STEADY, &inquiry(STEADY, vec![counts("cases", Loss::Poisson, 1.0, values)], &["rate"]), 2)
            .unwrap()
            .likelihood
            .excess
    };
    assert_close(excess([10.0, 40.0, 10.0, 40.0]).unwrap(), 12.0, 1e-5);
    assert_eq!(excess([20.0, 30.0, 20.0, 30.0]), None);
}

#[test]
fn chains_in_two_places_give_no_interval() {
    let text = "state X = 1; param a = 3 in -5 .. 5; total cases : 1e4*a^2";
    let asked = inquiry(text, vec![counts("cases", Loss::Poisson, 1.0, [9e4; 4])], &["a"]);
    let walk = |group: usize| {
        let attempts = vec![Attempt { values: vec![if group < 2 { 3.0 } else { -3.0 }], cost: 0.0, converged: true }];
        let chains = Chains { group, ..Chains::default() };
        ask(text, &[], Walk { inquiry: asked.clone(), attempts, chains, rounds: 1000 }).unwrap()
    };
    let found = ask(text, &[], Summarise { inquiry: asked.clone(), groups: (0..GROUPS).map(walk).collect() }).unwrap();
    assert!(
        !found.has_mixed
            && found.margins[0].rhat > 1.2
            && found.margins[0].points.is_none()
            && found.forecasts.is_empty()
    );
}

#[test]
fn given_draws_keep_their_correlation_and_their_starts() {
    let text = "state S = 1000; infected I = 0; param b = 1e-3; param g = 1; S => I : b*S*I; I -> : g*I";
    let (b, g) = (ParameterId(0), ParameterId(1));
    let design = Design {
        ranges: vec![(b, 0.0, 1.0), (g, 0.0, 1.0)],
        samples: 3,
        given: vec![(b, vec![1e-3, 2e-3, 4e-3]), (g, vec![1.0, 2.0, 4.0])],
        starts: vec![(rnought_api::ClassId(0), vec![500.0, 2000.0, 3000.0])],
        ..Design::default()
    };
    let drawn =
        ask(text, &[], Draw { design: design.clone(), rows: 0..3, series: series(text, "S"), points: 2 }).unwrap();
    let curves = ask(text, &[], Straddle { design, rows: 0..3, parameter: g, points: 2 }).unwrap();
    for ((drawn, curve), (start, threshold)) in
        drawn.iter().zip(curves).zip([(500.0, Some(0.5)), (2000.0, None), (3000.0, None)])
    {
        assert_close(drawn.r0, start / 1000.0, 1e-12);
        assert_eq!(
            (drawn.path.as_ref().unwrap()[1], curve.threshold.map(|at| (at * 1e9).round() / 1e9)),
            (start, threshold)
        );
    }
}

/// How many of 200 simulated outbreaks have their true β within an interval, and likewise a count that was held back.
fn covered(intervals: impl Fn(&str, &Inquiry, f64) -> Vec<bool>) -> Vec<usize> {
    let (text, mut all) = (sample("outbreak"), Vec::new());
    for outbreak in 0..200 {
        let mut random = Random::new(17, outbreak);
        let (beta, seen) = (0.35 + 0.15 * random.uniform(), 0.1 + 0.4 * random.uniform());
        let totals = ask(&text, &[("beta", beta), ("seen", seen)], Simulate(21)).unwrap().columns.pop().unwrap().1;
        let count = |pair: &[f64]| {
            let mean = (pair[1] - pair[0]) * random.gamma(10.0);
            random.poisson(mean)
        };
        let data = counts("cases", Loss::NegativeBinomial, 7.0, totals.windows(2).map(count));
        let holds =
            intervals(&text, &Inquiry { seed: outbreak, ..inquiry(&text, vec![data], &["beta", "seen"]) }, beta);
        all.resize(holds.len(), 0);
        all.iter_mut().zip(holds).for_each(|(count, holds)| *count += usize::from(holds));
    }
    println!("covered, of 200: {all:?}");
    all
}

/// With a true share of 95%, a count lies outside these in about 1 run of 300.
const ABOUT_95_PERCENT: std::ops::RangeInclusive<usize> = 180..=198;

#[test]
fn profile_intervals_cover_the_truth() {
    let counts = covered(|text, asked, beta| {
        let (low, high) = profile(text, asked, &fit(text, asked, 1).unwrap(), 0).interval;
        vec![(low..=high).contains(&beta)]
    });
    assert!(ABOUT_95_PERCENT.contains(&counts[0]), "{counts:?}");
}

#[test]
#[ignore = "it takes minutes, and the benchmark runs it"]
fn posterior_and_forecast_intervals_cover_the_truth() {
    let counts = covered(|text, asked, beta| {
        let asked = Inquiry { evidence: Evidence { held_back: 8, ..asked.evidence.clone() }, ..asked.clone() };
        // As on the page, chains that have not mixed are given more draws.
        let drawn = |draws: usize| posterior(text, &Inquiry { draws, ..asked.clone() }, 1, 2000);
        let found = [2048, 8192, 32_768].into_iter().map(drawn).find(|found| found.has_mixed).unwrap();
        let ([low, _, high], forecast) = (found.margins[0].points.unwrap(), &found.forecasts[0]);
        let (row, count) = forecast.held_back[2];
        vec![(low..=high).contains(&beta), (forecast.observed[row][0]..=forecast.observed[row][2]).contains(&count)]
    });
    assert!(counts.iter().all(|count| ABOUT_95_PERCENT.contains(count)), "{counts:?}");
}

#[test]
fn a_posterior_travels_in_a_link() {
    let mut series = counts("new-infections", Loss::Binomial, 7.0, [0.5, 0.25]);
    (series.reported, series.points[1].tested) = (Some(0.3), Some(40.0));
    let link = "v=1&model=sir&view=data&hold=3&priors=beta:0.3:0.2:0.5&draws=4096&set=gamma:0.3&fit-until=90&fit-set=gamma:0.2&fit-change=beta:x0.5:9";
    let (mut scenario, notices) = rnought_answer::open(link).unwrap();
    assert_eq!((notices, scenario.to_link(), scenario.basis.get("gamma")), (Vec::new(), link.into(), Some(0.2)));
    scenario.data = [series].into();
    assert_eq!(rnought_answer::open(&scenario.to_link()).unwrap().0, scenario);
}
