//! Groups, and which of them drive an epidemic.

use rnought_api::groups::Strata;
use rnought_api::protocol::{Alone, Driver, Drivers};

use crate::number::{percent, significant};

pub const ADDED_UP: &str = "A class with groups is drawn as their sum.";
pub const SHARES: &str = "The shares are for the start of an outbreak, before any intervention. “Effect on R₀” is the group’s part of R₀’s sensitivity: at 80%, preventing 1% of its new infections lowers R₀ by 0.8%.";
pub const TYPE_NUMBER: &str = "T is the type reproduction number: the cases in a group that one of its own causes, directly or through other groups. Preventing the share 1 − 1/T of its new infections brings R₀ to 1.";
pub const MATRIX: &str = "Each cell is the new cases in the row’s group that one typical case in the column’s group causes. R₀ is the largest eigenvalue of this matrix. A case counts for the group in which it was infected.";
pub const SEVERAL_POPULATIONS: &str =
    "The model has more than one population, such as people and mosquitoes. The infections of all of them count here.";
pub const OF_LEADING_DISEASE: &str = "This is for the disease with the highest R₀.";
pub const INDICES: &str = "Each equation stands for one in every group. A condition in brackets counts 1 where it holds, and 0 elsewhere. A name without its indices is the sum over its groups.";

/// `Sex`, or `the set g`.
pub fn set_label(set: &Strata) -> String {
    if set.label.is_empty() { format!("Set {}", set.key()) } else { set.label.clone() }
}

/// A group that is only a number or a letter needs its set beside it: `Stage 1`.
pub fn group_label(set: &Strata, group: Option<usize>) -> String {
    match group.map(|group| &set.groups[group]) {
        None => "no group".into(),
        Some(name) if name.chars().count() > 1 && name.parse::<f64>().is_err() => name.clone(),
        Some(name) => format!("{} {name}", if set.label.is_empty() { "Group" } else { &set.label }),
    }
}

/// Near its ends a share must not read as none, or as all.
pub fn share(value: f64) -> String {
    match value {
        _ if !value.is_finite() => "not known".into(),
        ..1e-9 => "0%".into(),
        ..0.001 => "under 0.1%".into(),
        0.995..0.999_5 => percent(value, 3),
        0.999_5..0.999_999_999 => "over 99.9%".into(),
        _ => percent(value, 2),
    }
}

/// Rounded up, so that it is enough.
fn at_least(needed: f64) -> String {
    let step = if needed > 0.99 { 1e-4 } else { 1e-3 };
    percent((needed / step).ceil() * step, 4)
}

/// For a table: whether acting on one group alone could end the epidemic.
pub fn alone(r0: f64, alone: Option<Alone>) -> String {
    match alone.map(|alone| (alone.needed(), alone.r0_without)) {
        None => "not worked out".into(),
        Some(_) if r0 <= 1.0 => "not needed".into(),
        Some((Some(needed), _)) => format!("yes: prevent {}", at_least(needed)),
        Some((None, without)) => format!("no: R₀ stays {}", significant(without, if without < 1.01 { 5 } else { 3 })),
    }
}

pub fn headline(set: &Strata, Drivers { r0, groups, .. }: &Drivers) -> String {
    let name = |driver: &Driver| format!("“{}”", group_label(set, driver.group));
    let Some(first) = groups.iter().max_by(|a, b| a.transmission.total_cmp(&b.transmission)) else {
        return String::new();
    };
    let is_even = groups.iter().all(|other| first.transmission - other.transmission < 1e-6);
    let who = match (is_even, first.people > 0.0) {
        (true, _) => "Every group causes the same share of the new infections.".into(),
        (_, true) => format!(
            "The group {} has {} of the people, and causes {} of the new infections at first.",
            name(first),
            share(first.people),
            share(first.transmission)
        ),
        _ => format!("The group {} causes {} of the new infections at first.", name(first), share(first.transmission)),
    };
    // Where several could, the one that reaches the fewest people.
    let able = groups.iter().filter_map(|driver| Some((driver, driver.alone?.needed()?)));
    let reached = |(driver, needed): &(&Driver, f64)| needed * if driver.people.is_nan() { 1.0 } else { driver.people };
    let best = able.min_by(|a, b| reached(a).total_cmp(&reached(b)));
    let action = match best {
        _ if *r0 <= 1.0 => "R₀ is not above 1, so a few cases would not spread.".into(),
        Some((driver, needed)) => {
            format!(
                "Preventing {} of the new infections in {} alone would bring R₀ below 1.",
                at_least(needed),
                name(driver)
            )
        }
        None if groups.iter().any(|driver| driver.alone.is_none()) => {
            "There are too many groups to work out what acting on each alone would do.".into()
        }
        None => "Acting on one group alone cannot bring R₀ below 1.".into(),
    };
    format!("{who} {action}")
}
