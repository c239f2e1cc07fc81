//! Whom an intervention reaches: everyone, or one group.

use rnought_api::ParameterId;
use rnought_api::description::{Description, Quantity};
use rnought_api::groups::{Family, Group};
use rnought_api::name::{parts, shown};
use rnought_words::groups::{group_label, set_label};
use rnought_words::label;

use crate::widgets::Choices;

fn family<'m>(model: &'m Description, name: &str) -> Option<&'m Family> {
    model.groups.family_named(parts(name).0)
}

/// A parameter in all its groups, if it has any, whichever of its names is given.
pub fn everyone(model: &Description, parameter: &str) -> String {
    family(model, parameter).map_or(parameter.into(), |family| family.pattern(&model.groups, None))
}

/// Each parameter as it was declared.
pub fn parameters(model: &Description) -> Choices {
    let choice = |parameter: ParameterId| {
        let Quantity { name, description } = &model.parameters[parameter].quantity;
        (everyone(model, name), label(&Quantity { name: parts(name).0.into(), description: description.clone() }))
    };
    model.leading_parameters().into_iter().map(choice).collect()
}

/// The name for everyone and for each group, with `present` too if that is neither. Empty if the name has no groups.
pub fn choices(model: &Description, present: &str) -> Choices {
    let Some(family) = family(model, present) else { return Vec::new() };
    let groups = &model.groups;
    let one = |group: Group| {
        let set = &groups.sets[group.set];
        let (heading, own) = (set_label(set), group_label(set, Some(group.place)));
        (family.pattern(groups, Some(group)), if own.starts_with(&heading) { own } else { format!("{heading}: {own}") })
    };
    let sets = (0..groups.sets.len()).filter(|&set| family.letter_of(set).is_some());
    let mut choices: Choices = [(family.pattern(groups, None), "all groups".into())]
        .into_iter()
        .chain(sets.flat_map(|set| groups.members(set)).map(one))
        .collect();
    choices.extend(choices.iter().all(|choice| choice.0 != present).then(|| (present.into(), shown(present))));
    choices
}

/// The ends of a campaign between two declared classes, for all groups or for those that `reached` names.
pub fn campaign(
    model: &Description,
    source: &str,
    target: Option<&str>,
    reached: Option<&str>,
) -> (String, Option<String>) {
    let groups = &model.groups;
    let source = match (family(model, source), reached) {
        (Some(own), Some(reached)) if family(model, reached) == Some(own) => reached.into(),
        (Some(own), _) => {
            let named = reached.and_then(|reached| groups.slice(reached)).and_then(|(other, places)| {
                places
                    .iter()
                    .zip(&other.letters)
                    .find_map(|(place, letter)| Some(Group { set: letter.1, place: (*place)? }))
            });
            own.pattern(groups, named)
        }
        (None, _) => source.to_owned(),
    };
    let target =
        target.map(|target| family(model, target).map_or(target.into(), |own| groups.counterpart(&source, own)));
    (source, target)
}
