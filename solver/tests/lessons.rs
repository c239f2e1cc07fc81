use rnought_answer::{ask, open};
use rnought_api::protocol::Evaluate;
use rnought_api::scenario::{Lesson, Scenario, pieces, read_collection, write_collection};
use rnought_catalog as catalog;
use rnought_words::Words;

#[test]
fn every_step_opens_whole_with_its_numbers_and_an_unmet_goal() {
    for entry in &catalog::catalog().lessons {
        let lesson = Lesson::read(&entry.text).unwrap();
        assert_eq!(Scenario::from_link(&lesson.opening(None).to_link()).0.lesson(), Some(Ok(lesson.clone())));
        for step in &lesson.steps {
            let (scenario, notices) = open(&step.link).unwrap();
            assert_eq!(notices, []);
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
                step.goal_sides().map(|sides| values(sides.into())).is_none_or(|sides| sides[0] > sides[1]),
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
