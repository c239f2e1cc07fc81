//! One number that comes of a run, for sensitivity to be of.

use super::form::{Form, Respell};
use crate::SeriesId;
use crate::error::Names;

messages! {
    /// The first three are over the years that count.
    pub enum Measure {
        Infections,
        Deaths,
        Cost,
        /// The most who are infected at once.
        Peak,
        /// A series at the end of the time span.
        End(String),
    }
}

/// No name in a model has a hyphen.
const NAMED: [(&str, Measure); 4] = [
    (SeriesId::NEW_INFECTIONS, Measure::Infections),
    ("all-deaths", Measure::Deaths),
    ("all-costs", Measure::Cost),
    ("peak-infected", Measure::Peak),
];

impl Measure {
    /// From its name in a link.
    pub fn named(name: &str) -> Self {
        NAMED.into_iter().find(|(own, _)| *own == name).map_or_else(|| Self::End(name.into()), |(_, measure)| measure)
    }

    pub fn name(&self) -> &str {
        match self {
            Self::End(series) => series,
            _ => NAMED.into_iter().find(|(_, own)| own == self).map_or("", |(name, _)| name),
        }
    }
}

#[derive(Clone, Copy)]
pub struct MeasureForm;

impl Form for MeasureForm {
    type Value = Option<Measure>;

    fn read(self, text: &str) -> Option<Self::Value> {
        (!text.is_empty()).then(|| Some(Measure::named(text)))
    }

    fn write(self, measure: &Self::Value) -> String {
        measure.as_ref().map_or("", Measure::name).into()
    }

    fn conform(self, measure: &mut Self::Value, respell: Respell) {
        if let Some(Measure::End(series)) = measure {
            *measure = respell(Names::Series, &[series]).remove(0).map(Measure::End);
        }
    }
}
