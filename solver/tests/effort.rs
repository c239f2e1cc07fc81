//! How many times a run evaluates its equations. A slowdown shows here without a stopwatch.

use rnought_model::Model;
use rnought_numerics::simulate::run_evenly;

use crate::common::*;

/// The last digit of a power or an exponential differs between machines, and can move a few steps.
const PLAY: f64 = 0.03;

#[test]
fn runs_take_the_recorded_number_of_evaluations() {
    let logistic = "time 0 .. 20; state X = 1; -> X : X*(1 - X/1000)";
    let pulse = "time 0 .. 3650; state S = 1000; S -> : S*exp(-((t - 1234)/0.2)^2)";
    let recorded = [
        ("logistic", logistic.to_owned(), 891),
        ("pulse", pulse.to_owned(), 848),
        ("sir", source("sir").text().to_owned(), 1431),
        ("treatment-immigrants", source("treatment-immigrants").text().to_owned(), 2085),
        ("ethiopia", source("ethiopia").text().to_owned(), 2253),
        ("stiff10", sample("stiff10"), 1867),
    ];
    let moved = recorded.into_iter().filter_map(|(name, text, recorded): (_, _, usize)| {
        let model = Model::parse(&text).unwrap();
        let run = run_evenly(&model.setup(), 101).unwrap();
        assert_eq!(run.stopped, None, "{name}");
        (run.evaluations.abs_diff(recorded) as f64 > PLAY * recorded as f64).then_some((name, run.evaluations))
    });
    assert_eq!(moved.collect::<Vec<_>>(), [], "if the change is meant, record these counts");
}
