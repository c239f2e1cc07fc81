//! Builds the static site in `dist/`.
//!
//! All but the page, its manifest, its service worker and the manual goes into one folder named after its contents.
//! So a browser may cache it for ever, and a new page can never meet an old worker.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::shell::{Run, command, files};
use crate::{manual, tools};

pub const SITE: &str = "dist";
const MANUAL: &str = "manual";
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
        split_page()?;
        shrink()?;
    }
    let styles: Result<Vec<_>, _> = files(Path::new("style"))?.iter().map(fs::read_to_string).collect();
    fs::write(stage.join("style.css"), styles?.join("\n"))?;

    let mut hasher = DefaultHasher::new();
    for file in files(stage)?.into_iter().chain(files(Path::new("docs"))?) {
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
    manual::write(&site.join(MANUAL), &format!("../{build}/style.css"))?;
    kept.extend(
        files(&site.join(MANUAL))?
            .iter()
            .filter_map(|page| Some(format!("\"{MANUAL}/{}\"", page.file_name()?.display()))),
    );
    // Without it, GitHub Pages leaves out files whose names start with an underscore.
    fs::write(site.join(".nojekyll"), "")?;
    let bytes = |name: &str| fs::metadata(stage.join(format!("rnought-{name}_bg.wasm"))).map(|file| file.len());
    let (first, whole) = ((bytes("app")? + bytes("core")?).to_string(), bytes("full")?.to_string());
    for name in AT_ROOT {
        let text = fs::read_to_string(stage.join(name))?.replace("\"BUILD/", &format!("\"{build}/"));
        let text = text.replace("FIRST_BYTES", &first).replace("WHOLE_BYTES", &whole);
        fs::write(site.join(name), text.replace("\"FILES\"", &kept.join(", ")))?;
    }
    eprintln!("The site is in {SITE}/.");
    Ok(())
}

/// Cuts what the first view does not need out of the page, in place of the whole that Trunk has made.
fn split_page() -> Result<()> {
    tools::wasm_split()?;
    let target = std::env::var_os("CARGO_TARGET_DIR").map_or("target".into(), PathBuf::from);
    command("wasm-split-cli --out-name rnought-app")
        .arg(target.join("wasm32-unknown-unknown/page/rnought_app.wasm"))
        .arg(STAGE)
        .run()?;
    let (main, loader) = (format!("{STAGE}/rnought-app.wasm"), Path::new(STAGE).join("__wasm_split.js"));
    command(&format!(
        "wasm-bindgen --target web --no-typescript --no-demangle --keep-lld-exports --out-dir {STAGE} {main}"
    ))
    .run()?;
    fs::remove_file(main)?;
    // Streaming fails on a server that does not know the media type of WebAssembly.
    let patient = "WebAssembly.instantiate(await (await src).arrayBuffer(), imports)";
    Ok(fs::write(
        &loader,
        fs::read_to_string(&loader)?.replace("WebAssembly.instantiateStreaming(src, imports)", patient),
    )?)
}

fn shrink() -> Result<()> {
    if !tools::wasm_opt() {
        eprintln!("There is no wasm-opt, so the site will be a little larger.");
        return Ok(());
    }
    for file in
        files(Path::new(STAGE))?.iter().filter(|file| file.extension().is_some_and(|extension| extension == "wasm"))
    {
        let level = if file.ends_with("rnought-core_bg.wasm") || file.ends_with("rnought-full_bg.wasm") {
            "-O2"
        } else {
            "-Oz"
        };
        command(&format!("wasm-opt {level} {WASM_FEATURES} --strip-debug")).arg(file).arg("-o").arg(file).run()?;
    }
    Ok(())
}
