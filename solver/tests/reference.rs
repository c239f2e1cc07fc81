//! The built-in models against `expected/`, which SymPy and SciPy computed with no code in common.

use rnought_api::protocol::Describe;
use rnought_api::scenario::read_pairs;
use rnought_catalog::catalog;
use rnought_solver::Model;
use serde_json::Value;

use crate::cli::json;

pub fn expected() -> Vec<(String, Value)> {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/expected")).unwrap();
    let read = |path: std::path::PathBuf| {
        (
            path.file_stem().unwrap().to_str().unwrap().to_owned(),
            serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap(),
        )
    };
    let all: Vec<_> = files.map(|file| read(file.unwrap().path())).collect();
    assert_eq!(all.len(), 12);
    all
}

fn assert_agrees(actual: &Value, expected: &Value, relative: f64, absolute: f64, path: &str) {
    match (actual, expected) {
        (Value::Number(a), Value::Number(e)) => {
            let (a, e) = (a.as_f64().unwrap(), e.as_f64().unwrap());
            assert!((a - e).abs() <= relative * e.abs() + absolute, "{path}: {a} against {e}");
        }
        (Value::Array(a), Value::Array(e)) if a.len() == e.len() => {
            a.iter().zip(e).for_each(|(a, e)| assert_agrees(a, e, relative, absolute, path));
        }
        (Value::Object(a), Value::Object(e)) if a.len() == e.len() => {
            e.iter().for_each(|(key, e)| assert_agrees(&a[key], e, relative, absolute, &format!("{path}.{key}")));
        }
        _ => assert_eq!(actual, expected, "{path}"),
    }
}

use crate::common::{source, values};

#[test]
fn reports_agree_with_the_reference() {
    for (name, expected) in expected() {
        let report = json(&["report", &name]);
        let agrees = |key: &str, relative, absolute| {
            assert_agrees(&report[key], &expected[key], relative, absolute, &format!("{name}.{key}"))
        };
        for key in ["r0", "growth_rate", "disease_free", "thresholds", "poles"] {
            agrees(key, 1e-8, 0.0);
        }
        agrees("sensitivity", 1e-6, 1e-9);
        agrees("endemic", 1e-6, 0.0);
        let columns = expected["trajectory"].as_object().unwrap().iter().filter(|(key, _)| *key != "t");
        let population: f64 = columns.map(|(_, values)| values[0].as_f64().unwrap()).sum();
        agrees("trajectory", 1e-6, 1e-9 * population);
    }
}

#[test]
fn the_catalogue_names_only_what_its_models_have() {
    for entry in &catalog().models {
        let model = Model::built_in(&entry.name).unwrap();
        assert_eq!(model.warnings(), [], "{}", entry.name);
        assert_eq!(entry.citation.is_none(), entry.title.ends_with("(illustrative)"), "{}", entry.name);
        let described = rnought_answer::ask_with_wholes(&source(&entry.name), &values(&[]), Describe).unwrap();
        assert!(described.parameter(&entry.featured).is_some());
        let presets = entry.presets.iter().flat_map(|preset| read_pairs(&preset.set).0).map(|(name, _)| name);
        for name in presets.chain(entry.chosen.iter().cloned()) {
            model.setup().set(&name, 1.0).unwrap();
        }
    }
}

/// Links hold only what differs from a model's own values, so these may never change.
#[test]
fn equations_and_values_are_frozen() {
    let essence = |text: &str| {
        let lines = text.lines().filter(|line| !["title", "group", "lever"].iter().any(|word| line.starts_with(word)));
        let bare =
            lines.map(|line| line.split(['"', '#']).next().unwrap().split(" in ").next().unwrap().replace(' ', ""));
        let mut lines: Vec<String> = bare.filter(|line| !line.is_empty()).collect();
        lines.sort();
        lines.join(";")
    };
    let frozen = include_str!("frozen-models.txt");
    for entry in &catalog().models {
        let line = format!("{} {}", entry.name, essence(&entry.text));
        assert!(frozen.lines().any(|frozen| frozen == line), "not in frozen-models.txt:\n{line}");
    }
    assert_eq!(frozen.lines().count(), catalog().models.len());
}
