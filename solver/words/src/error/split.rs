//! Splitting a model into groups.

use rnought_api::error::SplitError;

use super::Words;

impl Words for SplitError {
    fn words(&self) -> String {
        match *self {}
    }
}
