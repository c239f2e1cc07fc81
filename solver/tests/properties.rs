use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use rnought_answer::open;
use rnought_api::ParameterId;
use rnought_api::protocol::{Describe, Explore, Export, ImportSbml, LongRun, Propose, Reading, Rewrite, Target};
use rnought_catalog as catalog;
use rnought_formats::read_table;
use rnought_solver::Model;
use rnought_words::{Story, Words};

use crate::common::*;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Asks what the page would. The run must reach its end or say why not, and the words must have no hole in them.
fn ask_everything(text: &str) {
    match rnought_answer::ask(
        &source(text),
        &values(&[]),
        Explore { curve: Some(ParameterId(0)), other_bookkeeping: true, effective_r: true, ..Explore::default() },
    ) {
        Ok(exploration) => {
            let description = ask(text, &[], Describe).unwrap();
            let Story { headline, run, meaning, notes } =
                Story::of(&description, &exploration, ask(text, &[], LongRun).ok().as_ref());
            let told = format!("{headline} {run} {meaning} {}", notes.join(" "));
            assert!(run.len() + meaning.len() > 0 && !told.contains("undefined") && !told.contains("NaN"), "{told}");
            assert!(!exploration.verdict.r0.is_ok_and(|r0| !r0.is_finite()));
            if let Ok(paths) = exploration.paths {
                assert_eq!(paths.times.last() == Some(&description.span.1), paths.stopped.is_none(), "{told}");
                assert!(paths.stopped.is_none() || paths.course.is_none());
                assert!(paths.classes.iter().flatten().all(|value| value.is_finite()));
            }
        }
        Err(error) => assert!(error.words().starts_with("line "), "{error:?}"),
    }
}

fn expression() -> impl Strategy<Value = String> {
    let leaf =
        select(&["S", "I", "J", "a", "b", "t", "0", "1", "0.5", "1e9", "1e-9", "1e300"][..]).prop_map(String::from);
    leaf.prop_recursive(4, 12, 2, |inner| {
        prop_oneof![
            3 => (inner.clone(), select(&["+", "-", "*", "*", "/", "^"][..]), inner.clone()).prop_map(|(a, op, b)| format!("({a}{op}{b})")),
            1 => (select(&["sqrt(", "exp(", "ln(", "abs(", "sin(", "-(", "min(a,", "max(0,"][..]), inner).prop_map(|(f, a)| format!("{f}{a})")),
        ]
    })
}

pub fn wild_model() -> impl Strategy<Value = String> {
    let arrow = select(&["S => I", "I -> J", "J -> S", "-> S", "S ->", "I ->", "-> J", "J ->"][..]);
    prop::collection::vec((arrow, expression()), 1..6).prop_map(|flows| {
        let flows: String = flows.iter().map(|(arrow, rate)| format!("{arrow} : {rate}\n")).collect();
        format!(
            "time 0 .. 5; state S = 9; infected I = 1; infected J = 0; param a = 2 in -1 .. 3; param b = 0\n{flows}"
        )
    })
}

const TABLES: [&str; 4] = [
    "Country,1990,1990_lower,1991\nA,1,0,2\nB,\"1,200 [<9–2 000]\",3,<4",
    "year;month;n\n2020;Jan;1,5\n2020;2;2 ± 1",
    "date\tn\tlower\n3/1/20 10:30\t5\t4\n2020-W11\t6\t5\n2020Q2\t7\t6",
    "1990 5\n1991/92 6\n1993 7%",
];
const EQUATIONS: [&str; 2] = [
    r"\frac{dS_h}{dt} &= -\beta S_hI/N + e^{-t} \\ \dot I &= (1-p)\beta S_h I/N - \gamma I^2",
    "S' = -βSI + mu(N - S); I' = βSI - 0.5I; S(0) = 9",
];

fn mutated(text: &str, edits: &[(Index, usize, String)]) -> String {
    let mut letters: Vec<char> = text.chars().collect();
    for (at, cut, insert) in edits {
        let at = at.index(letters.len() + 1);
        letters.splice(at..letters.len().min(at + cut), insert.chars());
    }
    letters.into_iter().collect()
}

fn edits() -> impl Strategy<Value = Vec<(Index, usize, String)>> {
    prop::collection::vec((any::<Index>(), 0..6usize, r#"[-+*/^()=>:,.#"&%;\n 0-9eSIβ₁²]{0,3}|\PC"#), 1..4)
}

/// A built-in model with each parameter anywhere in its range.
pub fn random_values() -> impl Strategy<Value = (&'static str, Vec<(String, f64)>)> {
    (select(built_in_names().collect::<Vec<_>>()), prop::collection::vec(0.0..1.0f64, 32)).prop_map(|(name, shares)| {
        let description = rnought_answer::ask(&source(name), &values(&[]), Describe).unwrap();
        let pairs = description.parameters.into_iter().zip(shares);
        (name, pairs.map(|(p, share)| (p.quantity.name, p.range.0 + share * share * (p.range.1 - p.range.0))).collect())
    })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_text_panics(text in r"\PC{0,60}") {
        ask_everything(&text);
    }

    #[test]
    fn no_damaged_model_panics(model in any::<Index>(), edits in edits()) {
        ask_everything(&mutated(&model.get(&catalog::catalog().models).text, &edits));
    }

    #[test]
    fn no_damaged_link_panics(link in any::<Index>(), edits in edits()) {
        let links: Vec<&str> = include_str!("links-v1.txt").lines().skip(1).collect();
        if let Ok((scenario, _)) = open(&mutated(links[link.index(links.len())], &edits)) {
            prop_assert_eq!(open(&scenario.to_link()).unwrap(), (scenario.clone(), vec![]));
            let answer = rnought_answer::ask(&scenario.model, &scenario.values, Explore::default());
            prop_assert!(answer.is_ok());
        }
    }

    #[test]
    fn no_damaged_table_panics(table in select(&TABLES[..]), edits in edits(), again in edits()) {
        let reading = Reading { place: Some("B".into()).filter(|_| table.contains("B,")), ..Reading::default() };
        for series in read_table(mutated(&mutated(table, &edits), &again).as_bytes(), &reading).unwrap_or_default().series {
            prop_assert!(series.points.is_sorted_by(|a, b| a.time < b.time) && series.points.iter().all(|point| point.time.is_finite()));
        }
    }

    #[test]
    fn what_is_proposed_for_damaged_equations_is_a_model(text in select(&EQUATIONS[..]), edits in edits()) {
        if let Ok(Some(proposal)) = ask_alone(Propose { text: mutated(text, &edits), ..Propose::default() }) {
            model(&ask(&proposal.text, &[], Rewrite::AsFlows).unwrap());
        }
    }

    #[test]
    fn what_is_imported_from_damaged_sbml_is_a_model(edits in edits()) {
        let xml = mutated(&ask("sir", &[], Export { to: Target::Sbml, points: 2 }).unwrap(), &edits);
        if let Ok(imported) = ask_alone(ImportSbml { xml: xml.into(), infected: None }) {
            model(&imported.text);
        }
    }

    #[test]
    fn r0_passes_one_exactly_when_the_growth_rate_is_positive((name, set) in random_values()) {
        let model = Model::built_in(name).unwrap();
        let mut setup = model.setup();
        set.iter().for_each(|(name, value)| setup.set(name, *value).unwrap());
        prop_assume!(setup.r0().is_ok());
        prop_assert_eq!(setup.r0().unwrap() > 1.0, setup.growth_rate().unwrap() > 0.0);
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn equations_keep_their_slopes_as_flows(a in expression(), b in expression(), c in expression()) {
        // One short step, away from t = 0, where a power of t has no derivative.
        let head = "time 2.3 .. 2.3000001; state S = 0.9; infected I = 0.7; infected J = 0.4; param a = 0.6; param b = 1.3\n";
        // Huge rates would drown the others in rounding.
        let [a, b, c] = [a, b, c].map(|rate| rate.replace("1e300", "3").replace("1e9", "2").replace("1e-9", "0.1"));
        let [equations, flows] = [format!("S' = -{a} + {c}; I' = {a} - {b}; J' = {b} - {c}*a"), format!("S -> I : {a}; I -> J : {b}; -> S : {c}; J -> : {c}*a")];

        let [inferred, written] = [equations, flows].map(|body| model(&format!("{head}{body}")).setup().simulate(2).unwrap());
        // Terms that cancel are dropped from equations, and with them a rate that has no value.
        prop_assume!(written.stopped().is_none());
        prop_assert_eq!(inferred.stopped(), None);
        for (name, values) in written.columns() {
            let change = values[1] - values[0];
            prop_assert!((inferred.column(name).unwrap()[1] - values[1]).abs() <= 1e-4 * change.abs() + 1e-12);
        }
    }

    #[test]
    fn no_equations_panic_or_hang(text in wild_model()) {
        ask_everything(&text);
    }
}
