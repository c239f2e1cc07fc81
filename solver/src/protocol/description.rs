//! What the page needs to know of a model to lay out its controls.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Describe;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Description {
    pub title: String,
    pub span: (f64, f64),
    /// Of time, such as "years". May be empty.
    pub unit: String,
    pub classes: Vec<ClassInfo>,
    pub parameters: Vec<ParameterInfo>,
    pub outputs: Vec<Quantity>,
    pub warnings: Vec<String>,
}

impl Description {
    /// The classes, then the outputs.
    pub fn series(&self) -> impl Iterator<Item = &Quantity> {
        self.classes.iter().map(|class| &class.quantity).chain(&self.outputs)
    }

    pub fn parameter(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.quantity.name == name)
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Quantity {
    pub name: String,
    pub description: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ClassInfo {
    pub quantity: Quantity,
    pub infected: bool,
    /// With the model's own parameters.
    pub start: f64,
    /// Whether the start is worked out from parameters.
    pub follows_parameters: bool,
    /// A slider's range for the start.
    pub range: (f64, f64),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ParameterInfo {
    pub quantity: Quantity,
    pub group: String,
    pub value: f64,
    pub range: (f64, f64),
    pub lever: bool,
    pub moves_r0: bool,
}
