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
            Self::Event(id, fault) => format!(
                "The file has an `event` \"{id}\" that {}, which Rnought cannot represent. Only events that set parameters at fixed times can be read.",
                fault.words()
            ),
        }
    }
}

impl Words for Feature {
    fn words(&self) -> String {
        match self {
            Self::Package(name) => format!("the SBML package `{name}`"),
            Self::AlgebraicRule => "an algebraic rule (`algebraicRule`)".into(),
            Self::Constraint => "a `constraint`".into(),
            Self::Delay => "an event with a `delay`".into(),
            Self::FastReaction(id) => format!("a `fast` reaction, `{id}`"),
            Self::ConversionFactor(id) => format!("a `conversionFactor` on `{id}`"),
            Self::ChangingCompartment { id, compartment } => {
                format!("a concentration, `{id}`, that is set in a compartment whose size changes, `{compartment}`")
            }
            Self::EventChangesStart(id) => {
                format!("an `event` that changes what the initial value of `{id}` is worked out from")
            }
        }
    }
}

impl Words for EventFault {
    fn words(&self) -> String {
        match self {
            Self::NotOnlyTime => "depends on more than time".into(),
            Self::Sets(id) => format!("sets `{id}`"),
            Self::SetsFromChanging(id) => format!("sets `{id}` from a value that changes"),
        }
    }
}
