//! Uses the tools on PATH and installs those that are missing. Nothing here needs GitHub.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::shell::{Run, cache, command, find};

const WASM_SPLIT: &str = "0.2.4";
const BINARYEN: &str = "123.0.0";

pub fn for_building() -> Result<()> {
    let library = command("rustc --print target-libdir --target wasm32-unknown-unknown").read();
    if !library.is_some_and(|folder| Path::new(&folder).exists()) {
        command("rustup target add wasm32-unknown-unknown").run()?;
    }
    let version = locked_version("wasm-bindgen")?;
    // With these unoptimised, it takes most of a minute over the page.
    let optimised = ["walrus", "wasmparser", "wasm-encoder", "wasm-bindgen-cli-support", "rustc-demangle"]
        .map(|package| format!("--config profile.dev.package.{package}.opt-level=3"))
        .join(" ");
    let install = format!(
        "{optimised} --config profile.dev.debug-assertions=false --bin wasm-bindgen wasm-bindgen-cli@{version}"
    );
    cargo_tool("wasm-bindgen", &version, &install)
}

fn cargo_tool(program: &str, version: &str, install: &str) -> Result<()> {
    let found = command(&format!("{program} --version")).read().unwrap_or_default();
    if found.split_whitespace().any(|word| word == version) {
        return Ok(());
    }
    install_crate(program, version, install)
}

/// It cannot say its version, so a note beside it does.
pub fn wasm_split() -> Result<()> {
    let note = cache().join(format!("wasm-split-cli-{WASM_SPLIT}"));
    if !note.exists() {
        install_crate(
            "wasm-split-cli",
            WASM_SPLIT,
            &format!("--features build-binary wasm_split_cli_support@{WASM_SPLIT}"),
        )?;
        fs::write(note, "")?;
    }
    Ok(())
}

fn install_crate(program: &str, version: &str, install: &str) -> Result<()> {
    eprintln!("Installing {program} {version} into {}. It takes a few minutes, once.", cache().display());
    let options = "--force --debug --no-default-features --config profile.dev.debug=false";
    command(&format!("cargo install {options} {install} --root")).arg(cache()).run()
}

fn locked_version(package: &str) -> Result<String> {
    let lock = fs::read_to_string("Cargo.lock")?;
    let entry = lock.lines().skip_while(|line| *line != format!("name = \"{package}\"")).nth(1);
    Ok(entry.and_then(|line| line.split('"').nth(1)).context("Cargo.lock lacks a package")?.to_owned())
}

/// Whether `wasm-opt` is to be had. The site works without it, and is about 15% larger.
pub fn wasm_opt() -> bool {
    let version = || command("wasm-opt --version").read()?.split_whitespace().nth(2)?.parse::<u32>().ok();
    // Older ones cannot read what Rust now writes.
    let usable = || version().is_some_and(|version| version >= 116);
    usable()
        || (command(&format!("npm install --no-audit --no-fund binaryen@{BINARYEN} --prefix"))
            .arg(cache())
            .run()
            .is_ok()
            && usable())
}

pub fn linters() -> Result<()> {
    for (tool, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if command(&format!("cargo {tool} --version")).read().is_none() {
            command(&format!("rustup component add {component}")).run()?;
        }
    }
    Ok(())
}

pub fn node_packages() -> Result<()> {
    ensure!(find("npm").is_some(), "the tests need Node.js 20 or later, with npm: see https://nodejs.org");
    let modified = |path| fs::metadata(path).and_then(|file| file.modified()).ok();
    if modified("node_modules/.package-lock.json") < modified("package-lock.json") {
        command("npm ci --no-audit --no-fund").run()?;
    }
    Ok(())
}

pub fn chromium() -> Result<PathBuf> {
    let installed = || {
        let on_path = ["chromium", "chromium-browser", "google-chrome"].into_iter().find_map(find);
        env::var_os("CHROMIUM").map(PathBuf::from).or(on_path).or_else(|| {
            let path = command("node -p require('@playwright/test').chromium.executablePath()").read()?;
            Some(PathBuf::from(path)).filter(|path| path.exists())
        })
    };
    if installed().is_none() && command("npx playwright install --with-deps --no-shell chromium").run().is_err() {
        eprintln!("The download failed, so Chromium comes from the system's packages.");
        system_packages("chromium")?;
    }
    installed().context("no Chromium was found: install one, or set CHROMIUM to its path")
}

pub fn firefox() -> Result<PathBuf> {
    let installed = || {
        env::var_os("FIREFOX").map(PathBuf::from).or_else(|| {
            ["firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox"].into_iter().find_map(find)
        })
    };
    if installed().is_none() {
        system_packages("firefox-esr")?;
    }
    installed().context("no Firefox was found: install one, or set FIREFOX to its path")
}

/// TeX and LibreOffice, in which the browser tests open what the page writes.
pub fn for_chapters() -> Result<()> {
    let probes = ["kpsewhich booktabs.sty", "kpsewhich tikz.sty", "pdftotext -v", "unzip -v", "lowriter --version"];
    if find("lomath").is_none() || probes.iter().any(|probe| command(probe).read().is_none()) {
        system_packages(
            "texlive-latex-base texlive-latex-recommended texlive-pictures libreoffice-writer libreoffice-math \
             fonts-liberation poppler-utils unzip",
        )?;
    }
    Ok(())
}

/// R, Octave and TeX from the system's packages, and a Python of our own, whose path this gives.
pub fn for_exports() -> Result<PathBuf> {
    let probes = [
        "Rscript -e library(deSolve)",
        "octave-cli --version",
        "kpsewhich longtable.sty",
        "python3 -m ensurepip --version",
    ];
    if probes.iter().any(|probe| command(probe).read().is_none()) {
        system_packages("r-base-core r-cran-desolve octave texlive-latex-base python3-venv")?;
    }
    let python = cache().join("python/bin/python");
    if Command::new(&python).args(["-c", "import scipy, sympy, libsbml, roadrunner, ruff, emcee"]).read().is_none() {
        command("python3 -m venv").arg(cache().join("python")).run()?;
        Command::new(&python)
            .args([
                "-m",
                "pip",
                "install",
                "--quiet",
                "scipy",
                "sympy",
                "python-libsbml",
                "libroadrunner",
                "ruff==0.17.8",
                "emcee",
            ])
            .run()?;
    }
    Ok(python)
}

fn system_packages(packages: &str) -> Result<()> {
    ensure!(find("apt-get").is_some(), "please install these with your system's package manager: {packages}");
    let sudo = if command("id -u").read().as_deref() == Some("0") { "" } else { "sudo" };
    command(&format!("{sudo} apt-get update")).run()?;
    let install = format!("{sudo} apt-get install --yes --no-install-recommends {packages}");
    command(&install).env("DEBIAN_FRONTEND", "noninteractive").run()
}
