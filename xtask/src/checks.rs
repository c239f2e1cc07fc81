//! The linters, the tests and the benchmark.

use anyhow::Result;

use crate::shell::{Run, command};
use crate::site::{self, Profile};
use crate::tools;

pub fn test() -> Result<()> {
    tools::node_packages()?;
    tools::for_building()?;
    tools::linters()?;
    let chromium = tools::chromium()?;
    for line in [
        "cargo fmt --all --check",
        "cargo clippy --locked --workspace --all-targets --all-features -- -D warnings",
        "cargo clippy --locked --target wasm32-unknown-unknown -p rnought-app -- -D warnings",
        "cargo clippy --locked --target wasm32-unknown-unknown -p rnought-worker -- -D warnings",
        "npx eslint --max-warnings 0 .",
        "npx tsc -p .",
        "cargo test --locked -p rnought-solver --features cli",
        "cargo test --locked -p rnought-app",
    ] {
        command(line).run()?;
    }
    site::build(Profile::Release)?;
    command("npx playwright test").env("CHROMIUM", chromium).run()
}

pub fn bench() -> Result<()> {
    tools::node_packages()?;
    let chromium = tools::chromium()?;
    site::build(Profile::Release)?;
    command("node tests/bench/main.js").env("CHROMIUM", chromium).run()
}
