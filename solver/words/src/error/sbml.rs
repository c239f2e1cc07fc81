//! Why an SBML file cannot be read.

use rnought_api::error::*;
use rnought_api::limits;

use super::Words;
use crate::phrases::{count, size};

impl Words for SbmlError {
    fn words(&self) -> String {
        match self {
            Self::TooLarge => format!("The file is larger than the limit of {}.", size(limits::DATA_BYTES)),
            Self::TooLong => {
                format!("Written out, the model is longer than the limit of {}.", size(limits::TEXT_BYTES))
            }
            Self::TooManyParts => format!(
                "The model has more than the limit of {} classes or {} parameters.",
                limits::CLASSES,
                count(limits::PARAMETERS)
            ),
            Self::NestedTooDeep => format!("The file is nested past the limit of {}.", limits::NESTING),
            Self::MathTooDeep => format!("The mathematics is nested past the limit of {}.", limits::NESTING),
            Self::NotXml(cause) => format!("The file is not well-formed XML: {cause}."),
            Self::NoModel => "The file is XML, but has no SBML model in it.".into(),
            Self::Level => "Only SBML of Level 2 or 3 can be read.".into(),
            Self::NotAModel(mistake) => format!("The file does not make a model. {}", mistake.words()),
            Self::UnknownSpecies(id) => format!("The file has no species `{id}` that can be infected."),
            Self::Undefined(id) => format!("The file uses `{id}`, but does not define it."),
            Self::NoMath(element) => format!("A `{element}` has no mathematics in it."),
            Self::NotANumber(text) => format!("“{text}” is not a finite number."),
            Self::UnknownFunction { name, arguments } => {
                format!("The function `{name}` is not defined with {arguments} arguments.")
            }
            Self::UnknownMath(name) => format!("The file’s mathematics uses `{name}`, which Rnought cannot represent."),
            Self::NoRate(reaction) => format!("The reaction `{reaction}` has no rate (`kineticLaw`)."),
            Self::NoLocalValue { parameter, reaction } => {
                format!("The parameter `{parameter}` of the reaction `{reaction}` has no value.")
            }
            Self::NoStart { element, id } => format!("The {element} `{id}` has no initial value that Rnought can use."),
            Self::CircularStart(id) => {
                format!("The initial value of `{id}` depends on itself, or on too long a chain of others.")
            }
            Self::Unsupported(feature) => format!("The file has {}, which Rnought cannot represent.", feature.words()),
            Self::At { line, element, id, cause } => {
                let id = id.as_ref().map(|id| format!(" `{id}`")).unwrap_or_default();
                format!("{} See line {line}, in the {element}{id}.", cause.words())
            }
        }
    }
}

impl Words for Feature {
    fn words(&self) -> String {
        match self {
            Self::Package(name) => format!("the SBML package `{name}`"),
            Self::AlgebraicRule => "an algebraic rule (`algebraicRule`)".into(),
            Self::Constraint => "a `constraint`".into(),
            Self::Delay => "an event with a `delay` other than zero".into(),
            Self::FastReaction(id) => format!("a `fast` reaction, `{id}`"),
            Self::ConversionFactor(id) => format!("a `conversionFactor` on `{id}`"),
            Self::ChangingCompartment { id, compartment } => {
                format!("a concentration, `{id}`, that is set in a compartment whose size changes, `{compartment}`")
            }
            Self::ChangingPriority => "an event whose `priority` changes during the run".into(),
            Self::EventSets(id) => format!("an event that sets `{id}`, though a rule or a rate gives its value"),
            Self::EventSetsBoth { id, compartment } => {
                format!(
                    "an event that sets both a concentration, `{id}`, and the size of its compartment, `{compartment}`"
                )
            }
        }
    }
}
