//! The linters, the tests and the benchmark.

use std::process::Command;
use std::thread;

use anyhow::Result;

use crate::circles;
use crate::programs::Profile;
use crate::shell::{Run, command};
use crate::site;
use crate::tools;

pub fn test() -> Result<()> {
    tools::node_packages()?;
    tools::for_building()?;
    tools::linters()?;
    tools::for_chapters()?;
    let (chromium, firefox) = (tools::chromium()?, tools::firefox()?);
    // Linking and shrinking the site keep only one core busy.
    thread::scope(|scope| {
        let site = scope.spawn(|| site::build(Profile::Release));
        check_code()?;
        site.join().expect("building does not panic")
    })?;
    command("npx playwright test").env("CHROMIUM", chromium).env("FIREFOX", firefox).run()
}

/// The linters and the Rust tests.
fn check_code() -> Result<()> {
    circles::check()?;
    for line in [
        "cargo fmt --all --check",
        "cargo clippy --locked --workspace --all-targets --all-features -- -D warnings",
        "cargo clippy --locked --target wasm32-unknown-unknown -p rnought-app -- -D warnings",
        "cargo clippy --locked --target wasm32-unknown-unknown -p rnought-worker -- -D warnings",
        "npx eslint --max-warnings 0 .",
        "npx tsc -p .",
        "cargo test --locked --workspace --exclude rnought-app --exclude rnought-worker --features cli",
        "cargo test --locked -p rnought-app",
    ] {
        command(line).run()?;
    }
    Ok(())
}

/// Runs the exports with the tools that they are for, and holds random models against SciPy.
pub fn exports() -> Result<()> {
    let python = tools::for_exports()?;
    command("cargo build --locked -p rnought-solver --features cli --bins --examples").run()?;
    Command::new(&python)
        .args(["-m", "ruff", "check", "--no-cache", "tests/exports", "tests/families", "tests/bench"])
        .run()?;
    Command::new(&python).args(["-B", "tests/families/check.py"]).run()?;
    Command::new(&python).args(["-B", "tests/families/seasons.py"]).run()?;
    Command::new(&python).args(["-B", "tests/families/groups.py"]).run()?;
    Command::new(&python).args(["-B", "tests/families/formulas.py"]).run()?;
    Command::new(&python).arg("tests/exports/imports.py").run()?;
    Command::new(python).arg("tests/exports/check.py").run()
}

pub fn bench() -> Result<()> {
    tools::node_packages()?;
    let chromium = tools::chromium()?;
    let python = tools::for_exports()?;
    site::build(Profile::Release)?;
    command("cargo test --locked -p rnought-solver --features cli --test solver -- --ignored counts::").run()?;
    command("node tests/bench/main.js").env("CHROMIUM", chromium).env("PYTHON", python).run()
}
