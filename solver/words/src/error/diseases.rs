//! Two or more diseases in one model.

use rnought_api::error::DiseaseError;

use super::Words;

impl Words for DiseaseError {
    fn words(&self) -> String {
        match *self {}
    }
}
