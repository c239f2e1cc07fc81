//! The kinds of intervention, and what one becomes when its kind is changed.

use leptos::prelude::*;
use rnought_api::description::{ClassInfo, Description};
use rnought_api::name::parts;
use rnought_api::number::rounded;
use rnought_api::scenario::{Change, NewValue};

use super::adding::{changed_name, helpful, part_of_span};
use super::reach;
use crate::state::Workspace;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Sudden,
    Gradual,
    Campaign,
    Reactive,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Sudden, Self::Gradual, Self::Campaign, Self::Reactive];

    pub fn of(change: &Change) -> Self {
        match change {
            Change::Sudden { .. } => Self::Sudden,
            Change::Gradual { .. } => Self::Gradual,
            Change::Campaign { .. } => Self::Campaign,
            Change::Reactive { .. } => Self::Reactive,
        }
    }

    pub fn label(self) -> &'static str {
        ["a sudden change", "a gradual change", "a repeated campaign", "a measure that follows the cases"]
            [self as usize]
    }

    /// One of this kind, with what it can keep of the `old`.
    pub fn from(self, old: &Change, workspace: Workspace) -> Option<Change> {
        let (model, [from, to]) = (workspace.model(), old.times());
        let from = from.unwrap_or(model.span.0 + part_of_span(workspace, 0.1));
        let value = old.value().cloned().or_else(|| Some(helpful(workspace, workspace.focus.get()?)));
        Some(match self {
            Self::Sudden => Change::Sudden { value: value?, from, to: None },
            Self::Gradual => {
                Change::Gradual { value: value?, from, to: to.unwrap_or(from + part_of_span(workspace, 0.2)) }
            }
            Self::Campaign => {
                let (source, target) = campaign_ends(&model);
                let (source, target) = reach::campaign(&model, &source, target.as_deref(), None);
                Change::Campaign { source, target, share: 0.2, interval: part_of_span(workspace, 0.1), first: from }
            }
            Self::Reactive => {
                let halved = |parameter| NewValue {
                    parameter: changed_name(workspace, parameter, true),
                    amount: 0.5,
                    scales: true,
                };
                let watched = Some(infected(&model)).filter(|names| !names.is_empty());
                let watched = watched.unwrap_or_else(|| vec![model.gathered_classes()[0].0.name.clone()]);
                let (on, off) = levels(workspace, &watched);
                Change::Reactive { value: model.transmission.map(halved).or(value)?, watched, on, off }
            }
        })
    }
}

/// Vaccination if two classes are healthy. Otherwise cases are treated, or isolated.
fn campaign_ends(model: &Description) -> (String, Option<String>) {
    if let [first, .., last] = &names(model, |class| class.holds_people && !class.infected)[..] {
        return (first.clone(), Some(last.clone()));
    }
    let source = infected(model).into_iter().next().unwrap_or_else(|| model.gathered_classes()[0].0.name.clone());
    let treated = names(model, |class| {
        let description = class.quantity.description.to_lowercase();
        parts(&class.quantity.name).0 != source
            && ["treated", "on treatment"].iter().any(|start| description.starts_with(start))
    });
    (source, treated.into_iter().next())
}

fn names(model: &Description, wanted: impl Fn(&ClassInfo) -> bool) -> Vec<String> {
    let declared = model.gathered_classes().into_iter().filter(|(_, elements)| wanted(&model.classes[elements.start]));
    declared.map(|(quantity, _)| quantity.name.clone()).collect()
}

pub fn infected(model: &Description) -> Vec<String> {
    names(model, |class| class.holds_people && class.infected)
}

/// Levels to start from, which the sum of the `watched` passes in the present run.
pub fn levels(workspace: Workspace, watched: &[String]) -> (f64, f64) {
    let peak = workspace.exploration.answer().and_then(|answer| {
        let (model, paths) = (workspace.model(), answer.paths.as_ref().ok()?);
        let series: Vec<&[f64]> =
            watched.iter().filter_map(|name| Some(paths.series(model.series_named(name)?))).collect();
        (0..paths.times.len()).map(|row| series.iter().filter_map(|values| values.get(row)).sum()).reduce(f64::max)
    });
    let on = rounded(0.3 * peak.filter(|peak| peak.is_normal() && *peak > 0.0).unwrap_or(1.0), 1);
    (on, 0.5 * on)
}
