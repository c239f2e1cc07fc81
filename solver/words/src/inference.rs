//! What a likelihood assumes, and what profiles, a posterior and a forecast say.

use rnought_api::name::shown;
use rnought_api::protocol::{
    DEVIATION, DISPERSION, DISPERSIONS, DrawnCurve, Fit, Forecast, Likelihood, MIXED, Posterior, Profile,
    SHARE_REPORTED,
};
use rnought_api::scenario::{Loss, Series};
use rnought_api::tally::{quantile, sorted};

use crate::listed;
use crate::number::{percent, significant};
use crate::phrases::count;

/// Two values trade off if their draws have a rank correlation past this.
const TRADE_OFF: f64 = 0.7;

/// A fitted value or a scatter, as it stands in a sentence.
pub fn value_name(name: &str) -> String {
    let names = [
        (SHARE_REPORTED, "the share reported"),
        (DISPERSION, "the dispersion k"),
        (DEVIATION, "the size of the errors"),
    ];
    match names.into_iter().find_map(|(start, words)| Some((words, name.strip_prefix(start)?))) {
        Some((words, "")) => words.into(),
        Some((words, number)) => format!("{words} of series {}", &number[1..]),
        None => shown(name),
    }
}

/// The same, on its own.
pub fn value_label(name: &str) -> String {
    let words = value_name(name);
    words.strip_prefix("the ").map_or(words.clone(), crate::capitalised)
}

pub fn assumption(series: &Series, loss: Loss) -> String {
    let assumed = match loss {
        Loss::NegativeBinomial => {
            "are counts that scatter more than chance alone would make them, as reports usually do (negative binomial). The fit finds how much more"
        }
        Loss::Poisson => {
            "are counts that scatter by chance alone (Poisson). Real reports often scatter more, and the intervals are then too narrow"
        }
        Loss::Binomial => {
            "are the positives in a random sample of those tested (binomial), with a test that makes no mistakes"
        }
        Loss::Plain | Loss::Balanced => "all have errors of about one size (least squares)",
        Loss::Weighted => {
            "have errors in proportion to each point’s range or, without one, its square root (least squares)"
        }
        Loss::Log => "all have errors of about the same percentage (least squares of logarithms)",
    };
    format!("This assumes that the values of “{}” {assumed}.", series.label)
}

pub fn likelihood_summary(likelihood: &Likelihood) -> String {
    let dispersion = |k: &f64| match *k {
        k if k >= DISPERSIONS.1 => " The counts scatter no more than chance alone would make them.".into(),
        k if k <= DISPERSIONS.0 => " The dispersion k sits on its lower bound.".into(),
        k => format!(
            " The dispersion k is {}: large counts are typically {} off.",
            significant(k, 3),
            percent(k.powf(-0.5), 2)
        ),
    };
    let dispersions: String = likelihood.dispersions.iter().flatten().map(dispersion).collect();
    format!("The log-likelihood is {}, and the AIC is {}.{dispersions}", tenths(likelihood.log), tenths(likelihood.aic))
}

pub fn tenths(value: f64) -> String {
    significant((10.0 * value).round() / 10.0, 12)
}

/// What makes a fit less sure than its intervals look.
pub fn doubts(fit: &Fit) -> Vec<String> {
    let rival = |values: &Vec<f64>| {
        let named = fit.estimates.iter().zip(values);
        let named =
            named.map(|(estimate, value)| format!("{} = {}", value_name(&estimate.name), significant(*value, 3)));
        format!("Another fit is about as good: {}. The data do not choose between them.", listed(named))
    };
    let excess = fit.likelihood.excess.map(|ratio| {
        format!(
            "The counts lie {} times as far from the model as chance alone would put them, so the intervals are too narrow. For cases, allow extra scatter (negative binomial). The model may also be wrong.",
            significant(ratio.sqrt(), 2)
        )
    });
    fit.rivals.iter().take(3).map(rival).chain(excess).chain(fractional(&fit.likelihood)).collect()
}

fn fractional(likelihood: &Likelihood) -> Option<String> {
    (likelihood.fractional > 0).then(|| {
        format!(
            "Counts that are not whole numbers: {}. They are used as they are. If they are averages or rates, the intervals do not hold: use the counts themselves, or least squares.",
            count(likelihood.fractional)
        )
    })
}

pub fn interval(low: f64, high: f64) -> String {
    // A narrow interval must not read as one number.
    let digits = (4..10).find(|&digits| significant(low, digits) != significant(high, digits)).unwrap_or(4);
    format!("{} to {}", significant(low, digits), significant(high, digits))
}

/// For a table.
pub fn profile_interval(profile: &Profile) -> String {
    let (low, high) = profile.interval;
    match profile.is_open {
        [false, false] => interval(low, high),
        [true, false] => format!("below {}", significant(high, 4)),
        [false, true] => format!("above {}", significant(low, 4)),
        [true, true] => "not fixed by the data".into(),
    }
}

pub fn profile_summary(profile: &Profile) -> String {
    let (name, (low, high)) = (value_name(&profile.name), profile.interval);
    let [low, high] = [low, high].map(|end| significant(end, 4));
    let finding = match profile.is_open {
        [false, false] => format!("The data allow {name} from {}.", interval(profile.interval.0, profile.interval.1)),
        [true, false] => format!(
            "The data put {name} below {high}. They give it no lower limit: the profile stays low all the way to the end of its range, at {low}."
        ),
        [false, true] => format!(
            "The data put {name} above {low}. They give it no upper limit: the profile stays low all the way to the end of its range, at {high}."
        ),
        [true, true] => format!(
            "The profile of {name} is flat: every value in its range, from {low} to {high}, fits the data about as well."
        ),
    };
    let better = if profile.finds_better {
        " The profile came upon a better fit than the one shown, so this is only rough."
    } else {
        ""
    };
    format!("{finding}{better}")
}

pub fn mixing(posterior: &Posterior) -> String {
    let rhat = posterior.margins.iter().map(|margin| margin.rhat).fold(1.0, f64::max);
    let effective = posterior.margins.iter().map(|margin| margin.effective).fold(f64::INFINITY, f64::min);
    let (are_few, draws) = (effective <= MIXED.1, count(posterior.draws.len()));
    let (written, effective) = (format!("{:.3}", rhat.min(99.0)), significant(effective.floor(), 2));
    if posterior.has_mixed {
        return format!(
            "The chains agree: R̂ is at most {written}, and the {draws} draws are worth at least {effective} independent ones."
        );
    }
    let apart = (rhat >= MIXED.0).then(|| format!(" R̂ is up to {written} and must be below {}.", MIXED.0));
    let few = are_few.then(|| {
        format!(
            " The {draws} draws are worth as few as {effective} independent ones, and more than {} are needed.",
            MIXED.1
        )
    });
    let reasons: String = apart.into_iter().chain(few).collect();
    format!(
        "The chains have not mixed, so no interval is given.{reasons} Take more draws, give a prior, or fit fewer values."
    )
}

pub fn warnings(posterior: &Posterior) -> Vec<String> {
    let fitted = || posterior.margins[..posterior.fitted].iter().filter(|_| posterior.has_mixed);
    let vague = listed(fitted().filter(|margin| margin.follows_prior).map(|margin| value_name(&margin.name)));
    let vague = (!vague.is_empty())
        .then(|| format!("The data say little about {vague}: what is shown comes mostly from the range or the prior."));
    let cut_off = fitted().filter(|margin| margin.is_cut_off && !margin.follows_prior).map(|margin| {
        format!(
            "The draws of {} reach the end of its range, so that range shapes the result.",
            value_name(&margin.name)
        )
    });
    let at_odds = fitted().filter(|margin| margin.fights_prior).map(|margin| {
        format!(
            "The data disagree with the prior for {}. The draws lie between the two, and may agree with neither. Check the prior and the model.",
            value_name(&margin.name)
        )
    });
    at_odds.chain(vague).chain(cut_off).collect()
}

pub fn pair(posterior: &Posterior, (first, second, correlation): (usize, usize, f64)) -> String {
    let [first, second] = [first, second].map(|place| value_name(&posterior.margins[place].name));
    let finding = match correlation {
        _ if correlation <= -TRADE_OFF => {
            format!("The data tie {first} to {second}: more of one fits as well if there is less of the other")
        }
        TRADE_OFF.. => {
            format!("The data tie {first} to {second}: more of one fits as well if there is more of the other too")
        }
        -0.3..0.3 => format!("The draws show little trade-off between {first} and {second}"),
        _ => format!("The draws show some trade-off between {first} and {second}"),
    };
    format!("{finding} (correlation {}). Each dot is one draw.", significant((1e3 * correlation).trunc() / 1e3, 3))
}

/// `None` if no draw has an R₀.
pub fn r0(posterior: &Posterior) -> Option<String> {
    let (points, below) = posterior.r0_summary()?;
    let [low, median, high] = points.map(|r0| if r0.is_finite() { significant(r0, 3) } else { "no limit".into() });
    let chance = match below {
        0.0 => "None of the draws has it below 1".into(),
        1.0 => "Every draw has it below 1".into(),
        _ => format!("The chance that it is below 1 is {}", percent(below, if below > 0.99 { 4 } else { 2 })),
    };
    let undefined = posterior.r0.iter().filter(|r0| r0.is_nan()).count();
    let undefined = if undefined > 0 {
        format!(" Draws with no R₀, which are left out: {}.", count(undefined))
    } else {
        String::new()
    };
    Some(format!("R₀ is about {median}, and very probably from {low} to {high}. {chance}.{undefined}"))
}

/// Empty if no point was held back.
pub fn held_back(forecasts: &[Forecast]) -> String {
    let held: usize = forecasts.iter().map(|own| own.held_back.len()).sum();
    let caught: usize = forecasts.iter().map(Forecast::caught).sum();
    let doubt = if 4 * caught < 3 * held && held > 3 { " That is too few: this forecast was too sure." } else { "" };
    if held == 0 {
        String::new()
    } else {
        format!("Points held back from the fit: {held}. The band for reported values holds {caught} of them.{doubt}")
    }
}

pub fn forecast_summary(forecasts: &[Forecast]) -> String {
    let test = Some(held_back(forecasts)).filter(|test| !test.is_empty());
    let test = test.map(|test| format!(" {test} They are drawn as rings.")).unwrap_or_default();
    let failed = forecasts.iter().map(|own| own.failed).fold(0.0, f64::max);
    let failed = if failed > 0.0 {
        format!(" {} of the draws could not be run so far, and are left out.", percent(failed, 2))
    } else {
        String::new()
    };
    format!(
        "The narrow band holds 95% of the model’s curves. The wide one holds 95% of the values that would be reported, with their scatter. Both hold only if the model is right and nothing else changes.{test}{failed}"
    )
}

pub fn drawn_thresholds(parameter: &str, curves: &[DrawnCurve]) -> String {
    let (name, found) = (shown(parameter), sorted(curves.iter().filter_map(|curve| curve.threshold)));
    let band = "The band holds 95% of the draws. It uses the fitted values, and the charts below use the sliders.";
    if found.is_empty() {
        return format!("No draw was found to have a threshold within the range of {name}. {band}");
    }
    let [low, median, high] = [0.025, 0.5, 0.975].map(|share| quantile(&found, share));
    let place = match high - low {
        width if width <= 1e-9 * median.abs() => {
            format!("is {}. The values that were fitted do not move it", significant(median, 4))
        }
        _ => format!("is about {}, and very probably from {}", significant(median, 4), interval(low, high)),
    };
    match 1.0 - found.len() as f64 / curves.len() as f64 {
        0.0 => format!("The threshold of {name} {place}. {band}"),
        none => format!(
            "In {} of the draws, no threshold was found within the range of {name}. In the others it {place}. {band}",
            percent(none, 2)
        ),
    }
}
