//! Errors and notes, each as whole sentences.

mod analysis;
mod diseases;
mod files;
mod front;
mod groups;
mod language;
mod outcomes;
mod sbml;
mod split;
mod table;
mod values;

pub use language::fix_label;

use rnought_api::Error;

pub trait Words {
    fn words(&self) -> String;
}

impl Words for Error {
    fn words(&self) -> String {
        match self {
            Self::Model(errors) => errors.iter().map(Words::words).collect::<Vec<_>>().join("\n"),
            Self::Mistake(error) => error.words(),
            Self::Paste(error) => error.words(),
            Self::Value(error) => error.words(),
            Self::NoR0(error) => error.words(),
            Self::Stop(error) => error.words(),
            Self::Analysis(error) => error.words(),
            Self::Outcome(error) => error.words(),
            Self::Disease(error) => error.words(),
            Self::Split(error) => error.words(),
            Self::Group(error) => error.words(),
            Self::Chance(error) => error.words(),
            Self::Control(error) => error.words(),
            Self::Fit(error) => error.words(),
            Self::Table(error) => error.words(),
            Self::Sbml(error) => error.words(),
            Self::File(error) => error.words(),
            Self::Link(error) => error.words(),
            Self::Worker(error) => error.words(),
            Self::Page(error) => error.words(),
        }
    }
}
