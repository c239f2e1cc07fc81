//! From text to a compiled model.

use rnought_api::ClassId;
use rnought_api::error::{Diagnostic, Mistake};

use crate::compiled::Compiled;
use crate::language::{self, Checked, Wholes};
use crate::setup::Setup;
use crate::warn::warn;

/// A model that has been read, checked and compiled.
#[derive(Debug)]
pub struct Model {
    pub compiled: Compiled,
    pub warnings: Vec<Diagnostic>,
}

impl Model {
    /// Gives every error, in the order of the text.
    pub fn parse(text: &str) -> Result<Self, Vec<Diagnostic>> {
        Self::with(text, &[], Wholes::None)
    }

    /// With further statements after its own, such as those of a scenario's changes.
    pub fn with(own: &str, added: &[String], wholes: Wholes) -> Result<Self, Vec<Diagnostic>> {
        // The space keeps a last carriage return from joining the line feed.
        let text = added.iter().fold(own.to_owned(), |text, line| text + " \n" + line);
        let Checked { parts, graph, statements, mut report } = language::read(&text, own.len(), wholes)?;
        let Some(compiled) = Compiled::new(parts, graph) else {
            report.error(&(0..0), Mistake::TooManyOperations);
            return Err(report.into_errors());
        };
        let setup = Setup::new(&compiled);
        for (class, start) in ClassId::enumerate(setup.starts()) {
            if let Err(error) = setup.check_start(class, start) {
                report.error(&compiled.classes[class].written.span, Mistake::BadStart(error));
            }
        }
        if report.has_errors() {
            return Err(report.into_errors());
        }
        warn(&setup, &statements, &mut report);
        Ok(Self { compiled, warnings: report.into_warnings() })
    }

    /// With its own values.
    pub fn setup(&self) -> Setup<'_> {
        Setup::new(&self.compiled)
    }
}
