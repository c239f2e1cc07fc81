use std::process::Command;

use serde_json::Value;

use crate::common::*;

pub struct Finished {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn rnought(arguments: &[&str]) -> Finished {
    let output = Command::new(env!("CARGO_BIN_EXE_rnought")).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Finished { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

pub fn json(arguments: &[&str]) -> Value {
    let finished = rnought(arguments);
    assert_eq!(finished.status, 0, "{}", finished.stderr);
    serde_json::from_str(&finished.stdout).unwrap()
}

pub fn file(name: &str, contents: impl AsRef<[u8]>) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, contents).unwrap();
    path
}

#[test]
fn run_prints_time_classes_and_outputs() {
    let finished = rnought(&["run", "treatment-immigrants", "--until", "10", "S=49000", "--points", "3", "k₁=0,5"]);
    let lines: Vec<&str> = finished.stdout.lines().collect();
    assert_eq!(lines[..2], ["t,S,I1,I2,Sp,A,prevalence", "0,49000,800,200,0,0,0.02"]);
    assert!(lines.len() == 4 && lines[3].starts_with("10,"));
}

#[test]
fn a_link_gives_its_numbers() {
    let report = json(&["report", "https://example.org/rnought/#v=1&model=treatment-immigrants&set=k1:0.6"]);
    assert_close(report["r0"].as_f64().unwrap(), 0.903 / 1.096 + 0.3 * 0.703 / (1.096 * 0.24), 1e-12);
}

#[test]
fn what_does_not_exist_is_null() {
    let report = json(&["report", "treatment-immigrants", "p2=0.8"]);
    assert_eq!(report["r0"], Value::Null);
    assert_close(report["growth_rate"].as_f64().unwrap(), 0.7935, 1e-4);
}

#[test]
fn errors_exit_with_1_and_usage_with_2() {
    let broken = file("broken.epi", SIR.replace("gamma*I", "gama*I"));
    for (arguments, status, words) in [
        (vec!["run", &broken], 1, "Did you mean `gamma`?"),
        (vec!["run", "nothing"], 1, "built-in models are"),
        (vec!["run", "si", "bta=1"], 1, "Did you mean `beta`?"),
        (vec!["run", "si", "S=-1"], 1, "cannot be negative"),
        (vec!["run", "si", "--until", "0"], 1, "time span is empty"),
        (vec!["run", "si", "--points", "1"], 1, "from 2 to"),
        (vec!["run", "#v=1&model=si&set=c:"], 1, "could not be read"),
        (vec!["run", "si", "S=1,000"], 2, "two ways"),
        (vec!["run"], 2, "MODEL"),
    ] {
        let finished = rnought(&arguments);
        assert_eq!((finished.status, finished.stdout.as_str()), (status, ""), "{arguments:?}");
        assert!(finished.stderr.contains(words), "{}", finished.stderr);
    }
}

#[test]
fn a_run_that_stops_prints_what_it_has_and_fails() {
    let finished = rnought(&["run", &file("blow-up.epi", "state X = 1; -> X : X^2"), "--until", "2", "--points", "6"]);
    assert_eq!((finished.status, finished.stdout.lines().count()), (1, 4));
    assert!(finished.stderr.contains("X grows without bound"));
}

#[test]
fn any_usual_encoding_reads_the_same() {
    let text = format!("title \"Café\"\r\n{}", SIR.replace('*', "×"));
    let utf16 =
        |bytes: fn(u16) -> [u8; 2], mark: &str| (mark.to_owned() + &text).encode_utf16().flat_map(bytes).collect();
    let files: [Vec<u8>; 5] = [
        format!("\u{feff}{text}").into(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        text.chars().map(|c| c as u8).collect(),
    ];
    for bytes in files {
        assert_close(json(&["report", &file("encoded.epi", bytes)])["r0"].as_f64().unwrap(), 3.0, 1e-12);
    }
}
