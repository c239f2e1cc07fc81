use rnought_answer::{Solve, SolveAlone};
use rnought_api::protocol::{Describe, Exploration, Explore, Response};
use rnought_api::scenario::{Source, Values};
use rnought_api::{ParameterId, SeriesId};
use rnought_catalog as catalog;
use rnought_solver::{Model, Trajectory};

pub const SIR: &str = "state S = 999; infected I = 1; state R = 0; param beta = 0.3; param gamma = 0.1
    S => I : beta*S*I/N; I -> R : gamma*I; let N = S + I + R\n";

pub fn model(text: &str) -> Model {
    Model::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

pub fn sample_path(name: &str) -> String {
    format!("{}/tests/models/{name}.epi", env!("CARGO_MANIFEST_DIR"))
}

/// The text of a model in `tests/models`.
pub fn sample(name: &str) -> String {
    std::fs::read_to_string(sample_path(name)).unwrap()
}

pub fn built_in_names() -> impl Iterator<Item = &'static str> {
    catalog::catalog().models.iter().map(|model| model.name.as_str())
}

pub fn simulate(text: &str, until: f64, points: usize) -> Trajectory {
    let model = model(text);
    let mut setup = model.setup();
    setup.set_until(until).unwrap();
    setup.simulate(points).unwrap()
}

pub fn value_at(text: &str, name: &str, time: f64) -> f64 {
    let trajectory = simulate(text, time, 2);
    assert_eq!(trajectory.stopped(), None);
    trajectory.column(name).unwrap()[1]
}

/// A built-in model by its name, or else a model's text.
pub fn source(model: &str) -> Source {
    if catalog::model(model).is_some() { Source::BuiltIn(model.into()) } else { Source::Text(model.into()) }
}

pub fn values(set: &[(&str, f64)]) -> Values {
    Values { set: set.iter().map(|(name, value)| (name.to_string(), *value)).collect(), ..Values::default() }
}

pub fn ask<Q: Solve>(model: &str, set: &[(&str, f64)], question: Q) -> Response<Q> {
    rnought_answer::ask(&source(model), &values(set), question)
}

pub fn ask_alone<Q: SolveAlone>(question: Q) -> Response<Q> {
    question.solve()
}

pub fn parameter(of: &str, name: &str) -> ParameterId {
    ParameterId(model(source(of).text()).parameters().iter().position(|known| *known == name).unwrap())
}

pub fn explore(model: &str, set: &[(&str, f64)]) -> Exploration {
    ask(
        model,
        set,
        Explore { curve: Some(ParameterId(0)), other_bookkeeping: true, effective_r: true, ..Explore::default() },
    )
    .unwrap()
}

#[track_caller]
pub fn assert_close(actual: f64, expected: f64, relative: f64) {
    assert!((actual - expected).abs() <= relative * expected.abs(), "{actual} is not within {relative} of {expected}");
}

pub fn series(of: &str, name: &str) -> SeriesId {
    ask(of, &[], Describe).unwrap().series_named(name).unwrap()
}
