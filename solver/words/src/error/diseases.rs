//! Two or more diseases in one model.

use rnought_api::error::DiseaseError;

use super::Words;

impl Words for DiseaseError {
    fn words(&self) -> String {
        match self {
            Self::OthersTooLarge => "The model is too large to search for where the other diseases settle, so the invasion number is not known.".into(),
            Self::NoSuchDisease => "The model has no such disease.".into(),
            Self::TooManyOperations => "The model is too large to be taken apart into its diseases.".into(),
            Self::NoOthers => "The model has no other disease.".into(),
            Self::OthersDieOut => "Without it, no other disease was found to persist, so there is nothing to invade.".into(),
            Self::OthersDoNotSettle => "Without it, no stable level was found for the others. They may keep oscillating, or end after one outbreak.".into(),
            Self::OthersFollowCycle => "Invasion numbers need a state of rest, and a model with seasons or repeated campaigns follows a cycle instead. Each disease still has its own R₀.".into(),
            Self::TooManyClasses(most) => format!("Each point here needs a search for equilibria, which is done for models of up to {most} classes. Choose one disease to see its R₀."),
        }
    }
}
