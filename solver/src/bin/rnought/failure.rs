//! Why the command ends without its result.

use std::io;

use rnought_api::Error;
use rnought_api::error::{CommandError, Diagnostic, PasteDoubt};
use rnought_words::Words;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    Answer(Error),
    Command(CommandError),
    Doubt(PasteDoubt),
    /// The errors of a model, and its text.
    Model(Vec<Diagnostic>, String),
    /// How near a target one can get.
    Unmet(String),
    Output(io::Error),
}

impl Failure {
    pub fn answer(error: impl Into<Error>) -> Self {
        Self::Answer(error.into())
    }

    /// The reader has seen enough, as with `| head`.
    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }

    pub fn messages(&self) -> Vec<String> {
        match self {
            Self::Answer(error) => vec![error.words()],
            Self::Command(error) => vec![error.words()],
            Self::Doubt(doubt) => vec![doubt.words()],
            Self::Model(errors, text) => errors.iter().map(|error| with_excerpt(error, text)).collect(),
            Self::Unmet(sentence) => vec![sentence.clone()],
            Self::Output(error) => vec![error.to_string()],
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Answer(error)
    }
}

impl From<CommandError> for Failure {
    fn from(error: CommandError) -> Self {
        Self::Command(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

fn with_excerpt(error: &Diagnostic, text: &str) -> String {
    let line = text.trim_start_matches('\u{feff}').lines().nth(error.line - 1);
    match line.filter(|line| !line.is_empty() && line.len() < 160 && !line.contains(char::is_control)) {
        Some(line) => format!("{}\n    {line}\n    {:>2$}", error.words(), "^", error.column),
        None => error.words(),
    }
}
