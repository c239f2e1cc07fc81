//! Why an outcome has no value.

use rnought_api::error::OutcomeError;

use super::Words;
use crate::number::coordinate;

impl Words for OutcomeError {
    fn words(&self) -> String {
        match self {
            Self::OutsideSpan((start, end)) => format!(
                "The times to count over lie outside the time span, which is from {} to {}. Choose others.",
                coordinate(*start, 6),
                coordinate(*end, 6)
            ),
            Self::NoDeaths => "Nothing counts as a death yet. Choose what does under “Deaths and prices”.".into(),
            Self::NoPrices => "Nothing has a price yet. Give one under “Deaths and prices”.".into(),
            Self::IsZero => "This outcome is zero, so it has no change in percent.".into(),
            Self::Undefined => {
                "This outcome has no value at these parameters, or very near them. The run may have stopped early."
                    .into()
            }
        }
    }
}
