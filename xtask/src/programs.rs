//! Compiles the page, the two solvers and the writer of chapters to WebAssembly, each with the script that loads it.

use std::path::{Path, PathBuf};
use std::{env, fs, thread};

use anyhow::Result;

use crate::shell::{Run, command, files};
use crate::tools;

const WASM: &str = "wasm32-unknown-unknown";
const BINDGEN: &str = "wasm-bindgen --target web --no-typescript";
const WASM_FEATURES: &str = "--enable-simd --enable-bulk-memory --enable-reference-types --enable-multivalue \
    --enable-sign-ext --enable-nontrapping-float-to-int --enable-mutable-globals";

#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    Quick,
    Release,
}

pub fn write(profile: Profile, stage: &Path) -> Result<()> {
    tools::for_building()?;
    let (page, solvers) = match profile {
        Profile::Quick => (compile("rnought-app", "dev")?, compile("rnought-worker", "dev")?),
        Profile::Release => (compile("rnought-app", "page")?, compile("rnought-worker", "release")?),
    };
    let page = page.join("rnought_app.wasm");
    thread::scope(|scope| {
        let whole = scope.spawn(|| bind(&solvers.join("rnought-full.wasm"), "rnought-full", stage));
        bind(&solvers.join("rnought-core.wasm"), "rnought-core", stage)?;
        bind(&solvers.join("rnought-writer.wasm"), "rnought-writer", stage)?;
        match profile {
            Profile::Quick => bind(&page, "rnought-app", stage)?,
            Profile::Release => split(&page, stage)?,
        }
        whole.join().expect("binding does not panic")
    })?;
    if profile == Profile::Release { shrink(stage) } else { Ok(()) }
}

/// Gives the folder that holds the result.
fn compile(package: &str, profile: &str) -> Result<PathBuf> {
    command(&format!("cargo build --locked --target {WASM} --package {package} --profile {profile}")).run()?;
    let target = env::var_os("CARGO_TARGET_DIR").map_or("target".into(), PathBuf::from);
    Ok(target.join(WASM).join(if profile == "dev" { "debug" } else { profile }))
}

/// The result is kept beside the program, and made again only when that is newer.
fn bind(program: &Path, name: &str, stage: &Path) -> Result<()> {
    let (kept, made) = (program.with_file_name("bound"), [format!("{name}.js"), format!("{name}_bg.wasm")]);
    let modified = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
    if made.iter().any(|file| modified(&kept.join(file)) <= modified(program)) {
        command(&format!("{BINDGEN} --out-name {name} --out-dir")).arg(&kept).arg(program).run()?;
    }
    for file in made {
        fs::copy(kept.join(&file), stage.join(&file))?;
    }
    Ok(())
}

/// Cuts what the first view does not need out of the page.
fn split(page: &Path, stage: &Path) -> Result<()> {
    tools::wasm_split()?;
    command("wasm-split-cli --out-name rnought-app").arg(page).arg(stage).run()?;
    let (main, loader) = (stage.join("rnought-app.wasm"), stage.join("__wasm_split.js"));
    command(&format!("{BINDGEN} --no-demangle --keep-lld-exports --out-dir")).arg(stage).arg(&main).run()?;
    fs::remove_file(main)?;
    // Streaming fails on a server that does not know the media type of WebAssembly.
    let patient = "WebAssembly.instantiate(await (await src).arrayBuffer(), imports)";
    let script = fs::read_to_string(&loader)?.replace("WebAssembly.instantiateStreaming(src, imports)", patient);
    Ok(fs::write(&loader, script)?)
}

fn shrink(stage: &Path) -> Result<()> {
    if !tools::wasm_opt() {
        eprintln!("There is no wasm-opt, so the site will be a little larger.");
        return Ok(());
    }
    for file in files(stage)?.iter().filter(|file| file.extension().is_some_and(|extension| extension == "wasm")) {
        let is_solver = file.ends_with("rnought-core_bg.wasm") || file.ends_with("rnought-full_bg.wasm");
        let level = if is_solver { "-O2" } else { "-Oz" };
        command(&format!("wasm-opt {level} {WASM_FEATURES} --strip-debug")).arg(file).arg("-o").arg(file).run()?;
    }
    Ok(())
}
