//! The series that the run over time offers: each class and output as it was declared, with its groups added up.

use rnought_api::SeriesId;
use rnought_api::description::{Description, Quantity};
use rnought_api::gathered::charted;
use rnought_api::name::parts;

#[derive(PartialEq)]
pub struct Charted {
    pub classes: Vec<Class>,
    pub outputs: Vec<Quantity>,
    /// How many classes there was no room for.
    pub left_out: usize,
}

#[derive(PartialEq)]
pub struct Class {
    pub quantity: Quantity,
    pub series: SeriesId,
    pub is_infected: bool,
}

impl Charted {
    pub fn new(model: &Description) -> Self {
        let (declared, mut series) = (model.gathered_classes(), model.leading_series());
        let outputs = series.split_off(declared.len());
        let classes = declared.iter().zip(series).map(|((quantity, elements), series)| Class {
            quantity: (*quantity).clone(),
            series,
            is_infected: model.classes[elements.start].infected,
        });
        Self {
            classes: classes.take(charted(declared.len())).collect(),
            outputs: outputs.into_iter().filter_map(|output| model.series_quantity(output).cloned()).collect(),
            left_out: declared.len() - charted(declared.len()),
        }
    }

    /// The classes, and then the outputs. A series has the colour of its place here.
    pub fn all(&self) -> impl Iterator<Item = &Quantity> {
        self.classes.iter().map(|class| &class.quantity).chain(&self.outputs)
    }

    pub fn place(&self, name: &str) -> Option<usize> {
        self.all().position(|quantity| quantity.name == name)
    }
}

/// Whether an output's name says that it is a share. It is then drawn in percent, if it stays within 1.
pub fn is_named_share(name: &str) -> bool {
    ["prevalence", "coverage"].contains(&parts(name).0)
}
