//! Interventions, what happens in a run, and targets.

use rnought_api::SeriesId;
use rnought_api::description::Description;
use rnought_api::name::shown;
use rnought_api::number::exact;
use rnought_api::protocol::{Happening, Met};
use rnought_api::scenario::{Aim, Change, NewValue, Values};

use crate::number::{coordinate, percent, significant};
use crate::{Words, capitalised, duration, in_sentence, listed, one_unit};

fn new_value(value: &NewValue) -> String {
    format!("{} {} {}", shown(&value.parameter), if value.scales { '×' } else { '=' }, significant(value.amount, 4))
}

/// `k₁ × 2`.
pub fn intervention(change: &Change) -> String {
    match change {
        Change::Sudden { value, .. } | Change::Gradual { value, .. } | Change::Reactive { value, .. } => {
            new_value(value)
        }
        Change::Campaign { source, target, share, .. } => {
            let fate = target.as_ref().map_or("removed".into(), |target| format!("to {}", shown(target)));
            format!("{} of {} {fate}", percent(*share, 3), shown(source))
        }
    }
}

/// `k₁ × 2 from 10 to 20`, for each.
pub fn interventions(values: &Values) -> String {
    let time = |time: &f64| coordinate(*time, 4);
    listed(values.changes.iter().map(|change| {
        let when = match change {
            Change::Sudden { from, to: None, .. } => format!("from {}", time(from)),
            Change::Sudden { from, to: Some(to), .. } => format!("from {} to {}", time(from), time(to)),
            Change::Gradual { from, to, .. } => format!("gradually from {} to {}", time(from), time(to)),
            Change::Reactive { watched, on, off, .. } => {
                format!(
                    "from when {} passes {} until it is below {}",
                    sum(watched),
                    significant(*on, 4),
                    significant(*off, 4)
                )
            }
            Change::Campaign { interval, first, .. } => {
                format!("every {} from {}", significant(*interval, 4), time(first))
            }
        };
        format!("{} {when}", intervention(change))
    }))
}

/// For the name of a run.
pub(crate) fn change_in_brief(change: &Change) -> String {
    match change {
        Change::Sudden { value, from, .. } => {
            format!("{} changed at {}", shown(&value.parameter), coordinate(*from, 4))
        }
        Change::Gradual { value, to, .. } => format!("{} by {}", new_value(value), coordinate(*to, 4)),
        Change::Reactive { value, watched, .. } => format!("{} follows {}", shown(&value.parameter), sum(watched)),
        Change::Campaign { .. } => format!("campaigns of {}", intervention(change)),
    }
}

pub fn sum(names: &[String]) -> String {
    names.iter().map(|name| shown(name)).collect::<Vec<_>>().join(" + ")
}

/// For a table, so names are as they are typed, and numbers exact.
impl Words for Happening {
    fn words(&self) -> String {
        let each = |values: &[(String, f64)], verb: &str| {
            values.iter().map(|(name, value)| format!("{name} {verb} {}", exact(*value))).collect::<Vec<_>>().join("; ")
        };
        match self {
            Self::Sets(values) => format!("on: {}", each(values, "=")),
            Self::Unsets(names) => format!("off: {}", names.join("; ")),
            Self::HeadsFor(values) => each(values, "starts towards"),
            Self::Reaches(values) => each(values, "reaches"),
            Self::Moves(ends, amount) => {
                let [from, to] = [&ends.from, &ends.to].map(|end| end.as_deref().unwrap_or(""));
                format!("move {from} -> {to} : {}", exact(*amount)).replace("  ", " ")
            }
            Self::Stores(name, value) => format!("store {name} = {}", exact(*value)),
            Self::Holds(holds) => format!("condition becomes {holds}"),
        }
    }
}

/// What a search for a target found. With `as_share`, the series is given in percent.
pub fn target(model: &Description, aim: &Aim, met: &Met, as_share: bool) -> String {
    let series = match model.series_named(&aim.series) {
        Some(SeriesId::Class(class)) => in_sentence(&model.classes[class].quantity),
        Some(SeriesId::Output(output)) if model.summed_by(output).is_some() => {
            format!("the sum over all groups of {}", in_sentence(&model.outputs[output]))
        }
        Some(SeriesId::Output(output)) => in_sentence(&model.outputs[output]),
        Some(SeriesId::AllInfected) => "the number infected".into(),
        Some(SeriesId::ShareInfected) => "the share infected".into(),
        Some(SeriesId::NewInfections) => "the count of new infections".into(),
        None => shown(&aim.series),
    };
    let written =
        |value: f64, digits: usize| if as_share { percent(value, digits) } else { significant(value, digits) };
    // A near miss must not read as the target itself.
    let digits = (3..12).find(|&digits| written(met.reached, digits) != written(aim.value, digits)).unwrap_or(3);
    let (wanted, reached, at) = (written(aim.value, 8), written(met.reached, digits), exact_moment(model, aim.at));
    let (name, value) = (shown(&aim.parameter), significant(met.parameter, 4));
    let way = match aim.from {
        Some(from) => format!(
            "{name} moves steadily to {value} over the {} from {}",
            duration(model, aim.at - from),
            exact_moment(model, from)
        ),
        None => format!("{name} is {value}"),
    };
    let (low, high) = (significant(met.range.0, 4), significant(met.range.1, 4));
    let present = if written(met.present, 4) == written(aim.value, 4) {
        " The run on the chart meets it.".into()
    } else if met.present.is_finite() {
        format!(" As things stand, it is {} then.", written(met.present, 3))
    } else {
        String::new()
    };
    match (met.is_met, met.is_flat) {
        (true, true) => format!("{} is {wanted} in {at} whatever {name} is.", capitalised(&series)),
        (false, true) => format!(
            "{name} makes no difference to {series} in {at}: it is {reached} for every value tried, from {low} to {high}. Choose another parameter, or see whether an intervention overrides this one."
        ),
        (true, false) => {
            let others = if met.others > 0 { " Another value meets it too, further from the present one." } else { "" };
            format!("{} is {wanted} in {at} if {way}.{present}{others}", capitalised(&series))
        }
        (false, false) => format!(
            "No value of {name} from {low} to {high} was found that brings {series} to {wanted} in {at}. The nearest is {reached}, if {way}.{present}"
        ),
    }
}

/// A time that the user gave is not rounded.
fn exact_moment(model: &Description, time: f64) -> String {
    if model.unit.is_empty() { format!("t = {}", exact(time)) } else { format!("{} {}", one_unit(model), exact(time)) }
}
