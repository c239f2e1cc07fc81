//! Finds import circles. Cargo allows none between crates, and this allows none between the modules of one.
//!
//! A folder's `mod.rs` and the files in it count as one module towards their neighbours, and may use each other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::shell::files;

const ITEMS: [&str; 6] = ["struct", "enum", "trait", "type", "const", "fn"];

type Module = Vec<String>;
/// The code of each module, without its comments and its tests.
type Crate = BTreeMap<Module, String>;

pub fn check() -> Result<()> {
    let mut roots = vec!["app/src".into(), "solver/src".into(), "xtask/src".into()];
    for entry in fs::read_dir("solver")? {
        roots.extend(Some(entry?.path().join("src")).filter(|root| root.exists()));
    }
    roots.push("solver/src/bin/rnought".into());
    let mut circles = String::new();
    for root in roots {
        for import in in_circles(&read(&root)?) {
            circles += &format!("\n{}: {import}", root.display());
        }
    }
    ensure!(circles.is_empty(), "these imports make circles:{circles}");
    Ok(())
}

fn read(root: &Path) -> Result<Crate> {
    let mut modules = Crate::new();
    for file in files(root)? {
        let path = file.strip_prefix(root)?.with_extension("");
        let mut module: Module = path.iter().map(|part| part.to_string_lossy().into()).collect();
        module.pop_if(|name| ["lib", "main", "mod"].contains(&name.as_str()));
        let text = fs::read_to_string(file)?;
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap_or_default();
        let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
        if !module.iter().any(|name| name == "bin" || name.ends_with("tests")) {
            modules.insert(module, lines.collect::<Vec<_>>().join("\n"));
        }
    }
    Ok(modules)
}

/// The imports that are left once all that lead nowhere, or come from nowhere, are taken away.
fn in_circles(modules: &Crate) -> Vec<String> {
    let mut imports = BTreeSet::new();
    for (user, code) in modules {
        for path in paths(code).iter().filter(|path| ["crate", "super"].contains(&path[0].as_str())) {
            let used = resolve(modules, user.clone(), path);
            let shared = user.iter().zip(&used).take_while(|(a, b)| a == b).count();
            if shared < user.len().min(used.len()) {
                imports.insert((user[..=shared].join("::"), used[..=shared].join("::")));
            }
        }
    }
    loop {
        let all = imports.clone();
        imports.retain(|(user, used)| {
            all.iter().any(|other| other.0 == *used) && all.iter().any(|other| other.1 == *user)
        });
        if imports == all {
            return imports.iter().map(|(user, used)| format!("{user} uses {used}")).collect();
        }
    }
}

/// Every path in some code, with its braces multiplied out.
fn paths(code: &str) -> Vec<Vec<String>> {
    let spaced = code.replace("::", " \0 ").replace('{', " { ").replace('}', " } ").replace('*', " * ");
    let words = spaced.split(|c: char| !(c.is_alphanumeric() || "_{}*\0".contains(c))).filter(|word| !word.is_empty());
    let (mut found, mut path, mut stems, mut joined) = (Vec::new(), Vec::new(), Vec::<Vec<String>>::new(), false);
    for word in words {
        if word != "\0" && !joined {
            found.extend(Some(std::mem::take(&mut path)).filter(|path| path.len() > 1));
        }
        match word {
            "\0" => {}
            "{" => stems.push(std::mem::take(&mut path)),
            "}" => _ = stems.pop(),
            _ if joined => path.push(word.into()),
            _ => path = [stems.last().cloned().unwrap_or_default(), vec![word.into()]].concat(),
        }
        joined = word == "\0";
    }
    found.into_iter().chain((path.len() > 1).then_some(path)).collect()
}

/// The module that defines what a path names, through any `pub use` on the way.
fn resolve(modules: &Crate, mut module: Module, path: &[String]) -> Module {
    for name in path {
        let child = [module.clone(), vec![name.clone()]].concat();
        match name.as_str() {
            "crate" => module.clear(),
            "super" => _ = module.pop(),
            _ if modules.contains_key(&child) => module = child,
            _ => return defining(modules, module, name),
        }
    }
    module
}

fn defining(modules: &Crate, module: Module, name: &str) -> Module {
    let declares = |code: &str| {
        let code = code.replace("async fn", "fn");
        let words: Vec<&str> = code.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
        words.array_windows().any(|[public, kind, own]| *public == "pub" && ITEMS.contains(kind) && *own == name)
    };
    let mut inside = modules.iter().filter(|(other, _)| other.starts_with(&module));
    inside
        .find(|(_, code)| code.lines().any(|line| is_top_level(line) && declares(line)))
        .map_or(module.clone(), |(other, _)| other.clone())
}

/// Types may stand one level in, inside a macro.
fn is_top_level(line: &str) -> bool {
    !line.starts_with(' ') || line.contains("pub struct") || line.contains("pub enum")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn circles(modules: &[(&str, &str)]) -> Vec<String> {
        let module = |path: &str| path.split('/').filter(|name| !name.is_empty()).map(String::from).collect();
        in_circles(&modules.iter().map(|(path, code)| (module(path), code.to_string())).collect())
    }

    #[test]
    fn a_circle_is_found_through_braces_and_reexports() {
        let open = [("", "pub use b::B;"), ("a", "use crate::{c::{self, C}, B};"), ("b", "pub struct B;"), ("c", "")];
        assert_eq!(circles(&open), [""; 0]);
        let closed = [&open[..], &[("b/inner", "fn f() { crate::a::g(); }")]].concat();
        assert_eq!(circles(&closed), ["a uses b", "b uses a"]);
    }
}
