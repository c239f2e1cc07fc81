//! How well a model fits data, and how far its estimates can be trusted.

use rnought_api::protocol::{Evidence, FIT_STARTS, Fit, Misfit};
use rnought_api::scenario::Loss;

use crate::inference::{doubts, value_name};
use crate::listed;
use crate::number::{percent, significant};

pub fn misfit(misfit: &Misfit, evidence: &Evidence) -> String {
    let (data, squares) = (&evidence.data, evidence.least_squares());
    let loss = squares.unwrap_or(Loss::Plain);
    let typical = match loss {
        Loss::Plain | Loss::Balanced if data.len() > 1 => String::new(),
        Loss::Balanced => format!("{} of the series’ usual size", percent(misfit.typical, 2)),
        Loss::Weighted => format!("{} times a point’s own spread", significant(misfit.typical, 3)),
        Loss::Log if misfit.typical < 0.5 => percent(misfit.typical.exp_m1(), 2),
        Loss::Log => format!("a factor of {}", significant(misfit.typical.exp(), 3)),
        _ => format!("{}, in the data’s own unit", significant(misfit.typical, 3)),
    };
    let left_out = match misfit.left_out {
        0 => String::new(),
        count => format!(
            " Points left out, as before the model starts{}: {count}.",
            match squares {
                Some(Loss::Log) => " or not above zero",
                Some(_) => "",
                None => " or of a kind that their errors cannot use",
            }
        ),
    };
    let left_out = left_out
        + if data.iter().any(|series| series.reported.is_some()) {
            " That is in reported cases. Beside the model, the dots are divided by the share reported, to stand for all cases."
        } else {
            ""
        };
    if data.len() == 1 {
        return format!("The model typically misses a point by {typical} (root mean square).{left_out}");
    }
    let each = data
        .iter()
        .zip(&misfit.of_each)
        .filter_map(|(series, typical)| Some(format!("“{}” by {}", series.label, significant((*typical)?, 3))));
    let together = match loss {
        _ if squares.is_none() => String::new(),
        Loss::Plain => " The series are not weighed, so the one with the largest numbers counts most.".into(),
        Loss::Balanced => String::new(),
        _ => format!(" Over all points, it misses by {typical}."),
    };
    format!("The model typically misses {} (root mean square, each in its own unit).{together}{left_out}", listed(each))
}

pub fn fit_warnings(fit: &Fit) -> Vec<String> {
    let confounded = fit.confounded.iter().map(|group| match &group[..] {
        [only] => format!("The data say nothing about {}.", value_name(only)),
        _ => format!(
            "The data cannot tell {} apart: other values of them fit about as well. Fix one from another source.",
            listed(group.iter().map(|name| value_name(name)))
        ),
    });
    let on_bounds = fit.estimates.iter().filter(|estimate| estimate.on_bound);
    let on_bounds = on_bounds.map(|estimate| {
        format!(
            "The estimate of {} sits on a bound of its range: the best value may lie beyond, and the intervals are only rough.",
            value_name(&estimate.name)
        )
    });
    confounded
        .chain(on_bounds)
        .chain(doubts(fit))
        .chain((!fit.converged).then(|| "The search ran out of steps before it settled.".into()))
        .collect()
}

pub fn fit_summary(fit: &Fit, evidence: &Evidence) -> String {
    format!(
        "{} {} of {FIT_STARTS} starts led to this fit. The intervals hold if the model and its other values are right, and the errors independent.",
        misfit(&fit.misfit, evidence),
        fit.agreeing
    )
}
