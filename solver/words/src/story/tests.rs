use rnought_api::description::{ClassInfo, Quantity};
use rnought_api::error::{Ends, NoR0, Stop, StopCause};

use super::*;

fn model() -> Description {
    let quantity = Quantity { name: "I".into(), description: String::new() };
    let class = ClassInfo {
        quantity,
        infected: true,
        holds_people: true,
        start: 1.0,
        follows_parameters: false,
        range: (0.0, 9.0),
    };
    Description {
        span: (0.0, 100.0),
        unit: "days".into(),
        classes: vec![class],
        has_transmission: true,
        ..Description::default()
    }
}

/// Among 1,000 people, the infected go from 1 to 300 at day 40, and back to 2.
fn outbreak(regime: Regime, r0: Result<f64, NoR0>) -> Exploration {
    let level = |time, infected: f64| Level { time, infected, share: infected / 1000.0, population: 1000.0 };
    let (start, peak, end) = (level(0.0, 1.0), level(40.0, 300.0), level(100.0, 2.0));
    let course = Some(Course { shape: Shape::Peaks, start, peak, trough: start, end, infections: 940.0 });
    Exploration {
        verdict: Verdict {
            regime,
            r_at_start: r0.clone().ok(),
            r0,
            doubling_time: 3.47,
            immune: None,
            basis: Basis::Steady,
        },

        starts: vec![1.0],
        paths: Ok(Paths { times: vec![0.0, 100.0], course, ..Paths::default() }),
        curve: None,
    }
}

#[test]
fn the_run_comes_first_and_then_what_r0_means() {
    let Story { headline, run, meaning, notes } = Story::of(&model(), &outbreak(Regime::TakesHold, Ok(3.0)), None);
    assert_eq!(headline, "Infection rises, then falls.");
    assert_eq!(
        run,
        "The number infected rises from 1 to a peak of 300 (30% of the population) at day 40, and is 2 (0.2%) at day 100. \
         New infections add up to 940, or 94% of the population."
    );
    assert_eq!((&*meaning, notes.len()), ("R₀ is above 1, so a few cases would spread, doubling every 3.5 days.", 0));
}

#[test]
fn each_regime_has_its_own_sentence() {
    let arrivals = NoR0::InfectedFlow(Ends { from: None, to: Some("I1".into()) });
    for (regime, r0, expected) in [
        (Regime::DiesOut, Ok(0.5), "would die out, halving every 3.5 days."),
        (Regime::Balanced, Ok(1.0), "would neither grow nor fade."),
        (Regime::PastPole, Err(NoR0::PastPole), "even with no transmission, so R₀ is undefined"),
        (Regime::NoVerdict, Err(arrivals), "The flow into I₁ runs even when nobody is infected"),
    ] {
        let meaning = Story::of(&model(), &outbreak(regime, r0), None).meaning;
        assert!(meaning.contains(expected), "{meaning}");
    }
}

#[test]
fn a_rise_under_an_r0_below_1_is_owned_up_to() {
    let notes = Story::of(&model(), &outbreak(Regime::DiesOut, Ok(0.5)), None).notes;
    assert_eq!(notes, ["Yet in this run the number rises at first."]);
}

#[test]
fn a_run_that_stopped_gets_no_account_and_no_pace() {
    let mut exploration = outbreak(Regime::TakesHold, Ok(3.0));
    exploration.paths.as_mut().unwrap().stopped = Some(Stop { time: 12.5, cause: StopCause::OutOfSteps(200_000) });
    let Story { headline, run, meaning, .. } = Story::of(&model(), &exploration, None);
    assert_eq!((headline, &*meaning), ("The run is not complete.", "R₀ is above 1, so a few cases would spread."));
    assert!(run.starts_with("The run stopped at t = 12.5 after 200,000 steps"), "{run}");
}
