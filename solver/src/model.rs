//! A model as the library gives it out.

use crate::{Diagnostic, ModelError, Setup};

/// A model that has been read and checked. It never changes; values are set on a [`Setup`].
#[derive(Debug)]
pub struct Model {
    compiled: rnought_model::Compiled,
    warnings: Vec<Diagnostic>,
}

impl Model {
    /// Reads `.epi` text.
    pub fn parse(text: &str) -> Result<Self, ModelError> {
        let model = rnought_model::Model::parse(text).map_err(|errors| ModelError(Diagnostic::all(&errors)))?;
        Ok(Self { warnings: Diagnostic::all(&model.warnings), compiled: model.compiled })
    }

    /// A model of the catalogue, by a name such as `treatment-immigrants`.
    pub fn built_in(name: &str) -> Option<Self> {
        Self::parse(&rnought_catalog::model(name)?.text).ok()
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
        Setup(rnought_model::Setup::new(&self.compiled))
    }
}
