//! The quick ways give what the thorough ones give.

use rnought_answer::{answer_any, answer_core};
use rnought_api::ClassId;
use rnought_api::protocol::{Explore, Question, is_passed_on};
use rnought_model::Model;
use rnought_numerics::simulate::run_many;

use crate::common::*;

/// Each run has its switches at times of its own, and between them X falls exponentially.
#[test]
fn many_runs_follow_their_own_interventions_on_the_lanes() {
    let text = "time 0 .. 10; state X = 100; param k = 0.1; param a = 2; X -> : k*X; from a to a + 3 set k = 1";
    let model = Model::parse(text).unwrap();
    let setup = model.setup();
    let sets: Vec<Vec<f64>> =
        (0..37).map(|run| vec![0.1 + 0.01 * f64::from(run), 0.25 * f64::from(run) - 1.0]).collect();
    let times = setup.times(21);
    let runs: Vec<_> = run_many(&setup, &sets, &times, 1e-9).map(Result::unwrap).collect();
    for (run, set) in runs.iter().zip(&sets) {
        // Only a run that is made alone counts its evaluations.
        assert_eq!((run.evaluations, run.times.len()), (0, 21));
        for (row, (&time, x)) in times.iter().zip(run.class(ClassId(0))).enumerate() {
            let within = (time.min(set[1] + 3.0) - set[1].max(0.0)).max(0.0);
            assert_close(x, 100.0 * (-within - set[0] * (time - within)).exp(), 1e-7);
            let stretch = &run.stretches[run.stretch_of[row]];
            assert!((stretch.start..=stretch.end).contains(&time));
        }
    }
    let alone = run_many(&setup, &sets[5..6], &times, 1e-9).next().unwrap().unwrap();
    assert_eq!(alone.class(ClassId(0)), runs[5].class(ClassId(0)));
}

#[test]
fn the_small_solver_answers_as_the_whole_one_or_passes_the_question_on() {
    let request = |model: &str| Explore::default().request(&source(model), &values(&[]));
    for name in built_in_names() {
        let (small, whole) = (answer_core(&request(name)), answer_any(&request(name)));
        let is_periodic = Explore::response(&whole).unwrap().verdict.basis.is_cycle();
        assert!(if is_periodic { is_passed_on(&small) } else { small == whole }, "{name}");
    }
    let stiff = request(&sample("stiff10"));
    assert!(is_passed_on(&answer_core(&stiff)));
    assert_eq!(Explore::response(&answer_any(&stiff)).unwrap().paths.unwrap().stopped, None);
}
