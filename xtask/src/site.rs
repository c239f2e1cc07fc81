//! Builds the static site in `dist/`.
//!
//! All but the page, its manifest and its service worker goes into one folder named after its contents.
//! So a browser may cache it for ever, and a new page can never meet an old worker.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::shell::{Run, command};
use crate::tools;

pub const SITE: &str = "dist";
const STAGE: &str = "target/trunk";
/// These keep their addresses from build to build.
const AT_ROOT: [&str; 3] = ["index.html", "manifest.webmanifest", "sw.js"];
const WASM_FEATURES: &str = "--enable-simd --enable-bulk-memory --enable-reference-types --enable-multivalue \
    --enable-sign-ext --enable-nontrapping-float-to-int --enable-mutable-globals";

#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    Quick,
    Release,
}

pub fn build(profile: Profile) -> Result<()> {
    tools::for_building()?;
    let release = if profile == Profile::Release { "--release" } else { "" };
    command(&format!("trunk build --skip-version-check {release}")).env_remove("NO_COLOR").run()?;
    let stage = Path::new(STAGE);
    if profile == Profile::Release {
        shrink()?;
    }
    let styles: Result<Vec<_>, _> = files(Path::new("style"))?.iter().map(fs::read_to_string).collect();
    fs::write(stage.join("style.css"), styles?.join("\n"))?;

    let mut hasher = DefaultHasher::new();
    for file in files(stage)? {
        fs::read(file)?.hash(&mut hasher);
    }
    let build = format!("build-{:012x}", hasher.finish() >> 16);

    let site = Path::new(SITE);
    if site.exists() {
        fs::remove_dir_all(site)?;
    }
    let mut kept = vec!["\"manifest.webmanifest\"".to_owned()];
    for file in files(stage)?.iter().filter(|file| !AT_ROOT.iter().any(|name| file.ends_with(name))) {
        let path = Path::new(&build).join(file.strip_prefix(stage)?);
        site.join(&path).parent().map(fs::create_dir_all).transpose()?;
        fs::copy(file, site.join(&path))?;
        kept.push(format!("\"{}\"", path.display()).replace('\\', "/"));
    }
    for name in AT_ROOT {
        let text = fs::read_to_string(stage.join(name))?.replace("\"BUILD/", &format!("\"{build}/"));
        fs::write(site.join(name), text.replace("\"FILES\"", &kept.join(", ")))?;
    }
    eprintln!("The site is in {SITE}/.");
    Ok(())
}

fn shrink() -> Result<()> {
    if !tools::wasm_opt() {
        eprintln!("There is no wasm-opt, so the site will be a little larger.");
        return Ok(());
    }
    for (file, level) in
        [("rnought-app_bg.wasm", "-Oz"), ("rnought-core_bg.wasm", "-O2"), ("rnought-full_bg.wasm", "-O2")]
    {
        command(&format!("wasm-opt {level} {WASM_FEATURES} --strip-debug {STAGE}/{file} -o {STAGE}/{file}")).run()?;
    }
    Ok(())
}

/// Every file below a folder, in the order of their paths.
fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        found.extend(if path.is_dir() { files(&path)? } else { vec![path] });
    }
    found.sort();
    Ok(found)
}
