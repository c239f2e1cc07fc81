//! Why an SBML file cannot be read. A text on its own is the id, or the element, at fault.

use super::Mistake;

messages! {
    pub enum SbmlError {
        TooLarge,
        TooLong,
        TooManyParts,
        NestedTooDeep,
        MathTooDeep,
        /// With what the XML parser says.
        NotXml(String),
        NoModel,
        Level,
        NotAModel(Mistake),
        UnknownSpecies(String),
        Undefined(String),
        NoMath(String),
        NotANumber(String),
        UnknownFunction { name: String, arguments: usize },
        UnknownMath(String),
        NoRate(String),
        NoLocalValue { parameter: String, reaction: String },
        NoStart { element: String, id: String },
        CircularStart(String),
        Unsupported(Feature),
        /// The line of the file, and the element there with its id.
        At { line: usize, element: String, id: Option<String>, cause: Box<SbmlError> },
    }

    pub enum Feature {
        Package(String),
        AlgebraicRule,
        Constraint,
        Delay,
        FastReaction(String),
        ConversionFactor(String),
        ChangingCompartment { id: String, compartment: String },
        ChangingPriority,
        /// An event assigns to this id, which is not free to take a value.
        EventSets(String),
        EventSetsBoth { id: String, compartment: String },
    }
}
