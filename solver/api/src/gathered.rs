//! A model with groups as the page lists it: each family once, and its elements only if they are few.

use std::ops::Range;

use crate::description::{Description, Quantity};
use crate::groups::{Family, Kind, MOST_LINES};
use crate::name::parts;
use crate::{ClassId, OutputId, ParameterId, SeriesId};

/// A list to pick from has the elements of a family only up to so many.
const MOST_OFFERED: usize = 24;
/// Of a model with more declared classes than this, only the first few are drawn.
const MOST_CHARTED: usize = 200;

/// The first so many of a model's declared classes are drawn over time.
pub fn charted(declared: usize) -> usize {
    if declared > MOST_CHARTED { MOST_LINES } else { declared }
}

impl Description {
    /// The parameters with no indices, and the scale of each that has them, in the order of the text.
    pub fn leading_parameters(&self) -> Vec<ParameterId> {
        self.parameters_up_to(0)
    }

    /// The same, each followed by its elements if they are few.
    pub fn offered_parameters(&self) -> Vec<ParameterId> {
        self.parameters_up_to(MOST_OFFERED)
    }

    fn parameters_up_to(&self, most: usize) -> Vec<ParameterId> {
        let scales = self.groups.of_kind(Kind::Parameter).filter(|family| family.whole.is_some()).count();
        let declared = self.groups.gathered(&[Kind::Parameter], self.parameters.len() - scales);
        let listed = |(family, own): (Option<&Family>, Range<usize>)| {
            let whole = family.and_then(|family| family.whole);
            whole.into_iter().chain(own.clone().filter(move |_| whole.is_none() || own.len() <= most))
        };
        declared.into_iter().flat_map(listed).map(ParameterId).collect()
    }

    /// The classes as they were declared, each with the places of its elements.
    pub fn gathered_classes(&self) -> Vec<(&Quantity, Range<usize>)> {
        let declared = self.groups.gathered(&[Kind::Class], self.classes.len()).into_iter();
        declared.map(|(family, own)| (family.map_or(&self.classes[own.start].quantity, |f| &f.quantity), own)).collect()
    }

    /// The classes whose starts a list offers.
    pub fn offered_starts(&self) -> impl Iterator<Item = ClassId> {
        self.gathered_classes()
            .into_iter()
            .map(|(_, own)| own)
            .filter(|own| own.len() <= MOST_OFFERED)
            .flatten()
            .map(ClassId)
    }

    /// The declared classes, and then the outputs and totals. One with groups is its sum.
    pub fn leading_series(&self) -> Vec<SeriesId> {
        self.series_up_to(0)
    }

    /// The same, each followed by its elements if they are few.
    pub fn offered_series(&self) -> Vec<SeriesId> {
        self.series_up_to(MOST_OFFERED)
    }

    fn series_up_to(&self, most: usize) -> Vec<SeriesId> {
        let mut listed = Vec::new();
        let mut list = |family: Option<&Family>, own: Range<usize>, series: fn(usize) -> SeriesId| {
            let whole = family.and_then(|family| family.whole);
            listed.extend(whole.map(|whole| SeriesId::Output(OutputId(whole))));
            listed.extend(own.clone().filter(|_| whole.is_none() || own.len() <= most).map(series));
        };
        for (family, own) in self.groups.gathered(&[Kind::Class], self.classes.len()) {
            list(family, own, |place| SeriesId::Class(ClassId(place)));
        }
        for (family, own) in self.groups.gathered(&[Kind::Output, Kind::Total], self.outputs.len()) {
            if self.summed_by(OutputId(own.start)).is_none() {
                list(family, own, |place| SeriesId::Output(OutputId(place)));
            }
        }
        listed
    }

    /// The family that an output adds up.
    pub fn summed_by(&self, output: OutputId) -> Option<&Family> {
        self.groups.families.iter().find(|family| family.kind != Kind::Parameter && family.whole == Some(output.0))
    }

    /// The place among the families of the one that a parameter scales.
    pub fn scaled_by(&self, parameter: ParameterId) -> Option<usize> {
        let scales = |family: &Family| family.kind == Kind::Parameter && family.whole == Some(parameter.0);
        self.groups.families.iter().position(scales)
    }

    /// The class of this name or, if it names several elements, the first of their family.
    pub fn first_class(&self, name: &str) -> Option<ClassId> {
        let family = || self.groups.family_named(parts(name).0).filter(|family| family.kind == Kind::Class);
        self.class(name).or_else(|| Some(ClassId(family()?.elements.start)))
    }

    /// `None` for one that every model has.
    pub fn series_quantity(&self, series: SeriesId) -> Option<&Quantity> {
        match series {
            SeriesId::Class(class) => Some(&self.classes[class].quantity),
            SeriesId::Output(output) => Some(&self.outputs[output]),
            _ => None,
        }
    }
}
