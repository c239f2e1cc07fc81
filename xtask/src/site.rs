//! Builds the static site in `dist/`.
//!
//! All but the page, its manifest, its service worker and the manual goes into one folder named after its contents.
//! So a browser may cache it for ever, and a new page can never meet an old worker.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use anyhow::Result;

use crate::manual;
use crate::programs::{self, Profile};
use crate::shell::files;

pub const SITE: &str = "dist";
const MANUAL: &str = "manual";
const STAGE: &str = "target/stage";
/// These keep their addresses from build to build.
const AT_ROOT: [&str; 3] = ["index.html", "manifest.webmanifest", "sw.js"];

pub fn build(profile: Profile) -> Result<()> {
    let stage = Path::new(STAGE);
    empty(stage)?;
    programs::write(profile, stage)?;
    copy(Path::new("index.html"), &stage.join("index.html"))?;
    for file in files(Path::new("public"))? {
        copy(&file, &stage.join(file.strip_prefix("public")?))?;
    }
    let styles: Result<Vec<_>, _> = files(Path::new("style"))?.iter().map(fs::read_to_string).collect();
    fs::write(stage.join("style.css"), styles?.join("\n"))?;

    let mut hasher = DefaultHasher::new();
    for file in files(stage)?.into_iter().chain(files(Path::new("docs"))?) {
        fs::read(file)?.hash(&mut hasher);
    }
    let build = format!("build-{:012x}", hasher.finish() >> 16);

    let site = Path::new(SITE);
    empty(site)?;
    let mut kept = vec!["\"manifest.webmanifest\"".to_owned()];
    for file in files(stage)?.iter().filter(|file| !AT_ROOT.iter().any(|name| file.ends_with(name))) {
        let path = Path::new(&build).join(file.strip_prefix(stage)?);
        copy(file, &site.join(&path))?;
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

fn empty(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(fs::create_dir_all(folder)?)
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    to.parent().map(fs::create_dir_all).transpose()?;
    fs::copy(from, to)?;
    Ok(())
}
