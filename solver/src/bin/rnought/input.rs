//! Finds the model that the arguments name, and its values.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use rnought_answer::{Solve, SolveAlone, ask, ask_with_wholes, open};
use rnought_api::error::CommandError;
use rnought_api::name::split_list;
use rnought_api::protocol::{ImportSbml, Response, is_xml};
use rnought_api::scenario::{Accounting, Named, Source, Values};
use rnought_api::{calendar, limits, typed};
use rnought_catalog as catalog;
use rnought_formats::decode;
use rnought_model::Model;
use rnought_words::Words;

use crate::Failure;
use crate::failure::Outcome;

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

    pub values: Values,
    /// How a link counts deaths and costs. `None` if the model is not from a link.
    pub accounting: Option<Accounting>,
    /// The ids of an SBML file that are not their names in the model.
    renamed: Vec<(String, String)>,
    has_wholes: bool,
}

impl Loaded {
    pub fn id<'n>(&'n self, name: &'n str) -> &'n str {
        self.renamed.iter().find(|(_, own)| own == name).map_or(name, |(id, _)| id)
    }

    /// The other way.
    pub fn name<'n>(&'n self, id: &'n str) -> &'n str {
        self.renamed.iter().find(|(own, _)| own == id).map_or(id, |(_, name)| name)
    }

    pub fn ask<Q: Solve>(&self, question: Q) -> Response<Q> {
        (if self.has_wholes { ask_with_wholes } else { ask })(&self.source, &self.values, question)
    }

    /// For a command that takes names, but lists none: a class with groups may then stand for its sum.
    pub fn with_wholes(self) -> Self {
        Self { has_wholes: true, ..self }
    }
}

impl ModelArguments {
    pub fn load(&self) -> Outcome<Loaded> {
        let ((mut source, mut values, accounting), mut renamed) = (locate(&self.model)?, Vec::new());
        if is_xml(source.text()) {
            let imported = ImportSbml { xml: source.text().into(), infected: self.infected.clone() }.solve()?;
            (source, renamed) = (Source::Text(imported.text.into()), imported.renamed);
        } else if self.infected.is_some() {
            return Err(CommandError::InfectedWithoutSbml.into());
        }
        for (id, value) in &self.values {
            values.put(renamed.iter().find(|(own, _)| own == id).map_or(id, |(_, name)| name), Some(*value));
        }
        let text = source.text();
        let model = Model::parse(text).map_err(|errors| Failure::Model(errors, text.into()))?;
        model.warnings.iter().for_each(|warning| eprintln!("warning: {}", warning.words()));
        Ok(Loaded { source, values, accounting, renamed, has_wholes: false })
    }
}

fn locate(argument: &str) -> Outcome<(Source, Values, Option<Accounting>)> {
    if let Some(model) = catalog::model(argument) {
        return Ok((Source::BuiltIn(model.name.clone()), Values::default(), None));
    }
    let path = Path::new(argument);
    if path.exists() {
        let text = decode(&read(path, Contents::Model)?).map_err(Failure::answer)?;
        return Ok((Source::Text(text.into()), Values::default(), None));
    }
    if ["#", "model=", "source="].iter().any(|sign| argument.contains(sign)) {
        let (scenario, notices) = open(argument)?;

        return if notices.is_empty() {
            Ok((scenario.model, scenario.values, Some(scenario.options.accounting())))
        } else {
            Err(CommandError::Link(notices).into())
        };
    }
    let built_in = catalog::catalog().models.iter().map(|model| model.name.clone()).collect();
    Err(CommandError::UnknownModel { argument: argument.into(), built_in }.into())
}

#[derive(PartialEq)]
pub enum Contents {
    Model,
    Table,
}

/// The bytes of a file, without reading on past the limit.
pub fn read(path: &Path, contents: Contents) -> Outcome<Vec<u8>> {
    let (most, name) = (limits::DATA_BYTES, || path.display().to_string());
    let too_long = || CommandError::FileTooLong { path: name(), is_model: contents == Contents::Model }.into();
    if path.metadata().is_ok_and(|file| file.len() > most as u64) {
        return Err(too_long());
    }
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(most as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| CommandError::FileUnreadable { path: name(), cause: error.to_string() })?;
    if bytes.len() > most { Err(too_long()) } else { Ok(bytes) }
}

/// This and [`pair`] give clap the words that it prints.
pub fn number(text: &str) -> Result<f64, String> {
    match typed::read(text) {
        Some(typed) if typed.ambiguous => Err(CommandError::AmbiguousNumber(text.into()).words()),
        Some(typed) => Ok(typed.value),
        None => Err(CommandError::NotANumber(text.into()).words()),
    }
}

pub fn year(text: &str) -> Result<f64, String> {
    calendar::iso_date(text).or(number(text).ok()).ok_or_else(|| CommandError::NotAYear(text.into()).words())
}

pub fn one_of<T: Named>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::ALL.iter().map(|choice| choice.name())).map(|name| T::named(&name).unwrap_or_default())
}

pub fn pair(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.rsplit_once('=').ok_or_else(|| CommandError::NotAPair.words())?;
    Ok((name.trim().to_owned(), number(value)?))
}

/// One argument's items. A comma inside an element's brackets does not end one.
#[derive(Clone)]
pub struct Items<T>(pub Vec<T>);

pub fn names(text: &str) -> Result<Items<String>, String> {
    Ok(Items(split_list(text, ',').map(|name| name.trim().to_owned()).collect()))
}

pub fn pairs(text: &str) -> Result<Items<(String, f64)>, String> {
    split_list(text, ',').map(pair).collect::<Result<_, _>>().map(Items)
}

/// Those of an option that may be given more than once.
pub fn all<T: Clone>(lists: &[Items<T>]) -> Vec<T> {
    lists.iter().flat_map(|list| list.0.clone()).collect()
}
