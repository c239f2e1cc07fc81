//! Fits a scenario to its model, once that has been read.

use std::collections::BTreeMap;

use super::form::{Form, List};
use super::{Counted, EFFECTIVE_R, Scenario, Series, TIME_SPAN, Values};
use crate::SeriesId;
use crate::description::Description;
use crate::error::{Names, Notice};
use crate::groups::Kind;
use crate::name::canonical;

impl Scenario {
    /// Data, deaths and prices follow a class, an output or a total whose name has been changed in the text.
    pub fn follow_renaming(&mut self, old: &Description, new: &Description) {
        let renamed = |own: &String| {
            let is_gone = new.series_named(own).is_none() && old.series().count() == new.series().count();
            let pair = old.series().zip(new.series()).find(|(old, _)| is_gone && old.name == *own);
            let name = pair.map(|(_, new)| &new.name).filter(|name| old.series_named(name).is_none());
            name.unwrap_or(own).clone()
        };
        self.data =
            self.data.iter().map(|series| Series { target: renamed(&series.target), ..series.clone() }).collect();
        let priced = self.options.costs.iter_mut().flatten().map(|price| &mut price.of);
        for name in self.options.deaths.iter_mut().flatten().chain(priced).flat_map(Counted::names) {
            *name = renamed(name);
        }
    }

    /// Gives every name the model's own spelling, and drops what the model has no place for, with a notice.
    pub fn conform(&mut self, model: &Description) -> Vec<Notice> {
        let mut notices = self.values.conform(model);
        notices.extend(self.basis.conform(model));
        for pin in &mut self.pins {
            notices.extend(pin.values.conform(model));
        }
        let mut respell = |kind: Names, names: &[&str]| respelt(names, kind, model, &mut notices);
        for pin in &mut self.pins {
            List(Some(Names::Classes)).conform(&mut pin.only, &mut respell);
        }
        self.options.conform(&mut respell);
        // Data are never dropped. With nothing to measure, they wait to be matched.
        let matched = |series: &Series| {
            let own = respelt(&[&series.target], Names::Lines, model, &mut Vec::new()).remove(0);
            let target = own.unwrap_or_else(|| {
                let likely = series.likely_target(model);
                notices.push(if likely.is_some() { Notice::DataMatchedAgain } else { Notice::DataUnmatched }(
                    series.label.clone(),
                ));
                likely.unwrap_or(&series.target).into()
            });
            Series { target, ..series.clone() }
        };
        self.data = self.data.iter().map(matched).collect();
        notices
    }
}

/// Each name in the model's own spelling. It is `None` if the model lacks it, and where it comes again.
fn respelt(names: &[&str], kind: Names, model: &Description, notices: &mut Vec<Notice>) -> Vec<Option<String>> {
    if names.is_empty() {
        return Vec::new();
    }
    let parameters = model.parameters.iter().map(|parameter| parameter.quantity.name.as_str());
    let classes = model.classes.iter().map(|class| class.quantity.name.as_str());
    let series = model.series().map(|series| series.name.as_str()).chain(SeriesId::DERIVED.map(|(name, _)| name));
    let known: Vec<&str> = match kind {
        Names::Parameters => parameters.collect(),
        Names::Sliders => parameters.chain(classes).chain([TIME_SPAN]).collect(),
        Names::Classes => classes.chain(model.groups.of_kind(Kind::Class).map(|family| family.name())).collect(),
        Names::Series => series.collect(),
        Names::Lines => series.chain([EFFECTIVE_R]).collect(),
    };
    let keys: Vec<String> = known.iter().map(|name| canonical(name)).collect();
    let mut unused: Vec<Option<&str>> = known.into_iter().map(Some).collect();
    let respell = |name: &&str| {
        let wanted = canonical(name);
        let Some(place) = keys.iter().position(|key| *key == wanted) else {
            notices.push(Notice::UnknownName(kind, name.to_string()));
            return None;
        };
        unused[place].take().map(String::from)
    };
    names.iter().take(keys.len() + 1).map(respell).collect()
}

impl Values {
    fn conform(&mut self, model: &Description) -> Vec<Notice> {
        let mut notices = Vec::new();
        let set = std::mem::take(&mut self.set);
        let parameters = model.parameters.iter().map(|parameter| (&parameter.quantity.name, false));
        let names = parameters.chain(model.classes.iter().map(|class| (&class.quantity.name, true)));
        let known: BTreeMap<String, (&String, bool)> =
            names.filter(|_| !set.is_empty()).map(|own| (canonical(own.0), own)).collect();
        for (name, value) in set {
            let own: Vec<&String> = match known.get(&canonical(&name)) {
                Some((_, true)) if value < 0.0 => {
                    notices.push(Notice::NegativeStart(name));
                    continue;
                }
                Some((own, _)) => vec![own],
                None => {
                    let elements = model.groups.elements(Kind::Parameter, &name).into_iter();
                    elements.map(|element| &model.parameters[element].quantity.name).collect()
                }
            };
            notices.extend(own.is_empty().then_some(Notice::UnknownValue(name)));
            self.set.retain(|(earlier, _)| !own.contains(&earlier));
            self.set.extend(own.into_iter().map(|own| (own.clone(), value)));
        }
        self.changes.retain_mut(|change| {
            change.names().into_iter().all(|(kind, name)| {
                let slice = match kind {
                    Names::Parameters => model.groups.respelt(Kind::Parameter, name),
                    Names::Classes => model.groups.respelt(Kind::Class, name),
                    _ => None,
                };
                slice.or_else(|| respelt(&[name], kind, model, &mut notices).remove(0)).map(|own| *name = own).is_some()
            })
        });
        if let Some(until) = self.until.take_if(|until| *until <= model.span.0) {
            notices.push(Notice::SpanEndsEarly(until));
        }
        notices
    }
}
