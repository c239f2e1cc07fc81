//! Finds the model that the arguments name, and its values.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use rnought_solver::internal::protocol::{ImportSbml, Response, is_xml};
use rnought_solver::internal::scenario::{Source, Values};
use rnought_solver::internal::{Solve, ask, catalog, decode, limits, open, setup_with, typed};
use rnought_solver::{Diagnostic, Model, Setup};

use crate::Outcome;

#[derive(clap::Args)]
pub struct ModelArguments {
    /// A built-in model's name, an .epi or SBML file, or a link
    pub model: String,
    /// Parameters and starting values to set
    #[arg(value_name = "NAME=VALUE", value_parser = pair)]
    pub values: Vec<(String, f64)>,
    /// The species of an SBML file that are infected
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub infected: Option<Vec<String>>,
}

pub struct Loaded {
    pub source: Source,
    pub model: Model,
    pub values: Values,
    /// The ids of an SBML file that are not their names in the model.
    renamed: Vec<(String, String)>,
}

impl Loaded {
    pub fn id<'n>(&'n self, name: &'n str) -> &'n str {
        self.renamed.iter().find(|(_, own)| own == name).map_or(name, |(id, _)| id)
    }

    pub fn ask<Q: Solve>(&self, question: Q) -> Response<Q> {
        ask(&self.source, &self.values, question)
    }
    pub fn setup(&self) -> Outcome<Setup<'_>> {
        Ok(setup_with(&self.model, &self.values)?)
    }
}

impl ModelArguments {
    pub fn load(&self) -> Outcome<Loaded> {
        let ((mut source, mut values), mut renamed) = (locate(&self.model)?, Vec::new());
        if is_xml(source.text()) {
            let imported = ask(
                &Source::default(),
                &Values::default(),
                ImportSbml { xml: source.text().into(), infected: self.infected.clone() },
            )?;
            (source, renamed) = (Source::Text(imported.text.into()), imported.renamed);
        } else if self.infected.is_some() {
            return Err("--infected is for SBML files. Other models say themselves which classes are infected.".into());
        }
        for (id, value) in &self.values {
            values.put(renamed.iter().find(|(own, _)| own == id).map_or(id, |(_, name)| name), Some(*value));
        }
        let text = source.text();
        let model = Model::parse(text).map_err(|error| {
            let errors: Vec<String> = error.diagnostics().iter().map(|error| with_excerpt(error, text)).collect();
            errors.join("\nerror: ")
        })?;
        model.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
        Ok(Loaded { source, model, values, renamed })
    }
}

fn locate(argument: &str) -> Outcome<(Source, Values)> {
    if let Some(model) = catalog::model(argument) {
        return Ok((Source::BuiltIn(model.name.clone()), Values::default()));
    }
    let path = Path::new(argument);
    if path.exists() {
        let text = decode(&read(path, limits::DATA_BYTES, "256 KB for a model, and 20 MB for SBML")?)?;
        return Ok((Source::Text(text.into()), Values::default()));
    }
    if ["#", "model=", "source="].iter().any(|sign| argument.contains(sign)) {
        let (scenario, notices) = open(argument)?;
        // A script must not go on with numbers that the link did not mean.
        return if notices.is_empty() { Ok((scenario.model, scenario.values)) } else { Err(notices.join(" ").into()) };
    }
    let names: Vec<&str> = catalog::catalog().models.iter().map(|model| model.name.as_str()).collect();
    Err(format!(
        "`{argument}` is not a file, a link or a built-in model. The built-in models are {}.",
        names.join(", ")
    )
    .into())
}

/// The bytes of a file, without reading on past `most`.
pub fn read(path: &Path, most: usize, limit: &str) -> Outcome<Vec<u8>> {
    let too_long = || format!("{} is longer than the limit of {limit}.", path.display()).into();
    if path.metadata().is_ok_and(|file| file.len() > most as u64) {
        return Err(too_long());
    }
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(most as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("{} cannot be read: {error}", path.display()))?;
    if bytes.len() > most { Err(too_long()) } else { Ok(bytes) }
}

fn with_excerpt(error: &Diagnostic, text: &str) -> String {
    let line = text.trim_start_matches('\u{feff}').lines().nth(error.line() - 1);
    match line.filter(|line| !line.is_empty() && line.len() < 160 && !line.contains(char::is_control)) {
        Some(line) => format!("{error}\n    {line}\n    {:>1$}", "^", error.column()),
        None => error.to_string(),
    }
}

pub fn number(text: &str) -> Result<f64, String> {
    match typed::read(text) {
        Some(typed) if typed.ambiguous => {
            Err(format!("`{text}` can be read in two ways: leave out the comma, or use a point"))
        }
        Some(typed) => Ok(typed.value),
        None => Err(format!("`{text}` is not a finite number")),
    }
}

pub fn pair(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.split_once('=').ok_or("a value is set as in beta=0.3")?;
    Ok((name.trim().to_owned(), number(value)?))
}
