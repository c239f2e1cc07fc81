use rnought_answer::{ask, open};
use rnought_api::protocol::{Evaluate, FirstStep, Meet};
use rnought_api::scenario::{Aim, Lesson, Scenario, Step, pieces, read_collection, write_collection};
use rnought_catalog as catalog;
use rnought_words::Words;
use rnought_words::glossary::LANGUAGE;

use crate::common::{assert_close, model, source, values};

#[test]
fn every_step_opens_whole_with_its_numbers_and_an_unmet_goal() {
    for entry in &catalog::catalog().lessons {
        let lesson = Lesson::read(&entry.text).unwrap();
        assert_eq!(Scenario::from_link(&lesson.opening(None).to_link()).0.lesson(), Some(Ok(lesson.clone())));
        for step in &lesson.steps {
            let (scenario, notices) = open(&step.link).unwrap();
            assert_eq!(notices, []);
            assert_eq!(open(&step.before).unwrap().1, []);
            assert_eq!(step.answers().iter().filter(|answer| answer.1).count(), usize::from(!step.ask.is_empty()));
            let values = |texts: Vec<String>| {
                ask(&scenario.model, &scenario.values, Evaluate(texts))
                    .unwrap()
                    .into_iter()
                    .map(Result::unwrap)
                    .collect::<Vec<f64>>()
            };
            let numbers =
                values(pieces(&step.text).into_iter().skip(1).step_by(2).map(|text| text.replace('%', "")).collect());
            assert!(numbers.iter().all(|number| number.is_finite()), "{}: {numbers:?}", step.text);
            assert!(
                step.read_goal().map(|goal| values(goal.sides.into())).is_none_or(|sides| sides[0] > sides[1]),
                "{}",
                step.goal
            );
        }
    }
}

#[test]
fn files_of_every_format_version_open_whole() {
    for line_end in ["\n", "\r\n", "\r"] {
        let lesson =
            Lesson::read(&format!("\u{feff}{}", include_str!("lesson-v1.txt").replace('\n', line_end))).unwrap();
        assert_eq!(lesson.to_text(), include_str!("lesson-v1.txt"));
        let links = read_collection(&include_str!("scenarios-v1.txt").replace('\n', line_end)).unwrap();
        assert_eq!(write_collection(&links), include_str!("scenarios-v1.txt"));
    }
}

#[test]
fn a_file_that_cannot_be_read_says_why() {
    assert!(Lesson::read("rnought lesson 2").unwrap_err().words().contains("later version"));
    assert!(Lesson::read("rnought lesson 1\n\ntxt: hello").unwrap_err().words().starts_with("Line 3"));
    assert!(read_collection("rnought scenarios 1\nhello").unwrap_err().words().starts_with("Line 2"));
}

#[test]
fn a_goal_reads_as_people_type_it() {
    let goal = |text: &str| Step { goal: text.into(), ..Step::default() }.read_goal().unwrap();
    assert_eq!(goal("peak_I1 < 10,000").sides, ["peak_I1", "10000"]);
    assert_eq!(goal("5% ≥ final_prevalence").sides, ["final_prevalence", "0.05"]);
    assert!(goal("r0 ≤ 1").is_met(1.0, 1.0) && !goal("r0 < 1").is_met(1.0, 1.0));
}

#[test]
fn the_first_lessons_numbers_are_those_worked_by_hand() {
    let day = ask(&source("sir"), &values(&[("S", 900.0), ("I", 100.0)]), FirstStep).unwrap();
    day.iter().zip([873.0, 117.0, 10.0]).for_each(|(class, after)| assert_close(class.after, after, 1e-12));
    let herd =
        ask(&source("vaccination"), &values(&[("p", 0.5)]), Evaluate(vec!["r0".into(), "threshold_p".into()])).unwrap();
    herd.into_iter().zip([1.5, 2.0 / 3.0]).for_each(|(found, expected)| assert_close(found.unwrap(), expected, 1e-8));
}

/// The figures are SciPy's, from the model written out by hand.
#[test]
fn the_cascade_lessons_plan_meets_its_target_and_gains_what_scipy_says() {
    let steps = Lesson::read(&catalog::lesson("cascade").unwrap().text).unwrap().steps;
    let [target, plan, compared] = [3, 4, 5].map(|step| steps[step].scenario());
    let number = |scenario: &Scenario, text: &str| {
        ask(&scenario.model, &scenario.values, Evaluate(vec![text.into()])).unwrap().remove(0).unwrap()
    };
    let gradual = target.options.target.clone().unwrap();
    let needed = |aim| ask(&target.model, &target.values, Meet(aim)).unwrap().parameter;
    assert_close(needed(gradual.clone()), 3.204887234, 1e-6);
    assert!(needed(Aim { from: None, ..gradual }) < 3.0);
    assert!((0.95..0.9505).contains(&number(&plan, "final_coverage")));
    assert_close(number(&compared, "averted_infections"), 246942.456, 1e-6);
    assert_close(number(&compared, "averted_deaths"), 132380.261, 1e-6);
    assert_close(number(&compared, "extra_cost"), 59393285.2, 1e-6);
}

#[test]
fn the_languages_card_is_a_model() {
    assert_eq!(model(&LANGUAGE.map(|line| line.0).join("\n")).classes(), ["S", "I"]);
}
