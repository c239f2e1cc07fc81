//! Runs other programs, saying which.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub fn root() -> PathBuf {
    // Cargo sets this at run time too, which stays right if the checkout moves.
    let own = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into());
    Path::new(&own).parent().expect("xtask is inside the workspace").to_owned()
}

/// Where missing tools are installed: outside the checkout, so that every clone shares them.
pub fn cache() -> PathBuf {
    let variable = |name| env::var_os(name).map(PathBuf::from);
    variable("RNOUGHT_TOOLS").unwrap_or_else(|| {
        let caches = variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA"));
        caches.or_else(|| Some(env::home_dir()?.join(".cache"))).unwrap_or_else(env::temp_dir).join("rnought")
    })
}

fn search_path() -> Vec<PathBuf> {
    let own = [cache().join("bin"), cache().join("node_modules/.bin")];
    own.into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap_or_default())).collect()
}

pub fn find(program: &str) -> Option<PathBuf> {
    let endings: &[&str] = if cfg!(windows) { &[".exe", ".cmd"] } else { &[""] };
    let in_folder = |folder: PathBuf| endings.iter().map(move |ending| folder.join(format!("{program}{ending}")));
    search_path().into_iter().flat_map(in_folder).find(|path| path.is_file())
}

/// A command from words with spaces between, which sees the installed tools.
pub fn command(line: &str) -> Command {
    let mut words = line.split_whitespace();
    let program = words.next().unwrap_or_default();
    let mut command = Command::new(find(program).unwrap_or_else(|| program.into()));
    command.args(words).env("PATH", env::join_paths(search_path()).unwrap_or_default());
    command
}

pub trait Run {
    fn run(&mut self) -> Result<()>;
    /// What it prints, if it succeeds.
    fn read(&mut self) -> Option<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let program = Path::new(self.get_program()).file_stem().unwrap_or_default();
        let line = [program].into_iter().chain(self.get_args()).collect::<Vec<_>>().join(" ".as_ref());
        eprintln!("$ {}", line.display());
        let status = self.status().with_context(|| format!("could not start `{}`", line.display()))?;
        ensure!(status.success(), "`{}` failed", line.display());
        Ok(())
    }

    fn read(&mut self) -> Option<String> {
        let output = self.output().ok().filter(|output| output.status.success())?;
        Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }
}

/// Every file below a folder, in the order of their paths.
pub fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        found.extend(if path.is_dir() { files(&path)? } else { vec![path] });
    }
    found.sort();
    Ok(found)
}
