//! A checked model: its parts, its expression graph and the tapes compiled from it.

mod compiled;
mod parts;
mod population;

pub(crate) use compiled::{Compiled, Partial};
pub(crate) use parts::{Class, Definition, Flow, Inputs, Intervention, Parameter, Parts};

use crate::language::{self, Diagnostic, ModelError};
use crate::{Setup, catalog};

/// A model that has been read and checked. It never changes; values are set on a [`Setup`].
#[derive(Debug)]
pub struct Model {
    pub(crate) compiled: Compiled,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Model {
    /// Reads `.epi` text.
    pub fn parse(text: &str) -> Result<Self, ModelError> {
        language::read(text)
    }

    /// A model of the catalogue, by a name such as `treatment-immigrants`.
    pub fn built_in(name: &str) -> Option<Self> {
        Self::parse(&catalog::model(name)?.text).ok()
    }

    /// What is legal in the text but probably a slip.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The names of the classes, in the order of the text.
    pub fn classes(&self) -> Vec<&str> {
        self.compiled.classes.iter().map(|class| class.name.as_str()).collect()
    }

    /// The names of the parameters, in the order of the text.
    pub fn parameters(&self) -> Vec<&str> {
        self.compiled.parameters.iter().map(|parameter| parameter.name.as_str()).collect()
    }

    /// The model with its own values, ready to be changed, simulated and analysed.
    pub fn setup(&self) -> Setup<'_> {
        Setup::new(&self.compiled)
    }
}
