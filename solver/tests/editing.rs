use rnought_answer::{ask as ask_with, open};
use rnought_api::protocol::{Lint, Rewrite, Simulate};
use rnought_words::fix_label;

use crate::common::*;

#[test]
fn each_offered_fix_mends_the_text() {
    for (broken, label) in [
        (SIR.replace("gamma*I", "gama*I"), "Change to gamma"),
        (SIR.replace("gamma*I", "gamma I"), "Change to gamma*I"),
        (SIR.replace("gamma*I", "gamma*(I +\n  q*I)"), "Declare as a parameter"),
        (format!("title \"😀\"\n{SIR}I -> Dead : I"), "Declare as a class"),
    ] {
        let problems = ask_alone(Lint(broken.clone())).unwrap();
        let fix = problems[0].fixes.iter().find(|fix| fix_label(fix) == label).expect(label);
        let mut units: Vec<u16> = broken.encode_utf16().collect();
        units.splice(fix.span.clone(), fix.text.encode_utf16());
        assert_eq!(ask_alone(Lint(String::from_utf16(&units).unwrap())).unwrap(), [], "{label}");
    }
}

#[test]
fn an_added_intervention_acts_as_a_written_one_and_can_be_written_back() {
    let (scenario, notices) =
        open("model=sir&set=gamma:0.11,I:3&until=90&change=beta:x0.5:20:40,gamma:0.2:60").unwrap();
    assert_eq!((notices.len(), &open(&scenario.to_link()).unwrap().0), (0, &scenario));
    let written = ask_with(&scenario.model, &scenario.values, Rewrite::WithValues).unwrap();
    assert!(
        written.contains("param gamma = 0.11 in")
            && written.ends_with("from 20 to 40 set beta = 0.5*beta\nfrom 60 set gamma = 0.2\n")
    );
    assert_eq!(
        ask_with(&scenario.model, &scenario.values, Simulate(10)).unwrap().columns,
        ask(&written, &[], Simulate(10)).unwrap().columns
    );
}

#[test]
fn the_templates_have_their_textbook_r0() {
    let templates = &rnought_catalog::catalog().templates;
    let expected = [3.0, 0.5 / 0.15 * (2.0 + 0.1) / 3.0, (0.04 * 0.06 * 5.0 / (0.05 * 0.1_f64)).sqrt()];
    templates
        .iter()
        .zip(expected)
        .for_each(|(template, r0)| assert_close(model(&template.text).setup().r0().unwrap(), r0, 1e-9));
}
