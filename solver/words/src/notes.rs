//! The command's notes, where they are shorter than the page's or the page has none.

use rnought_api::error::AnalysisError;
use rnought_api::protocol::{Fit, Optimum};

use crate::error::Words;
use crate::phrases::some_of;

pub const NOT_SEARCHED: &str =
    "The model has too many parameters for its size, so some were not searched: their thresholds and poles are null.";
pub const UNKNOWN_STABILITY: &str =
    "The eigenvalues of an endemic equilibrium were not found, so its stability is not known.";
pub const NO_GROWTH_RATE: &str = "Thresholds and poles can be found only where a parameter’s range has a growth rate.";

pub const COUNTING_OPTIONS: &str =
    "--as cumulative-infections, --period, --gaps and --per change how the counts are read.";

pub fn sheet_read(name: &str, all: &[String]) -> String {
    format!("The sheet “{name}” was read. --sheet picks from {}.", some_of(all))
}

pub fn unit_taken(label: &str, unit: f64) -> String {
    format!("From its heading, 1 in “{label}” was taken to be {unit} in the model. --unit says otherwise.")
}

pub fn unit_offered(label: &str, unit: f64) -> String {
    format!("Is “{label}” in the model’s own unit? It was taken to be. If the model counts people, give --unit {unit}.")
}

pub fn taken_for_infections(label: &str) -> String {
    format!("“{label}” was taken to count new infections. --as says otherwise.")
}

pub fn undefined_r0(meaning: &str) -> String {
    format!("R₀ is undefined. {meaning}")
}

pub fn no_indices(reason: &AnalysisError) -> String {
    format!("No sensitivity indices were found. {}", reason.words())
}

pub fn not_converged(optimum: &Optimum) -> String {
    format!(
        "The search has not converged after {} iterations. Another plan may save up to about {:.3e}.",
        optimum.iterations(),
        optimum.gap
    )
}

pub fn unmatched_columns(columns: &[String]) -> String {
    format!("Not named after a class or an output, and so left out: {}.", some_of(columns))
}

pub fn of_fit(fit: &Fit) -> Vec<String> {
    let confounded = fit.confounded.iter().map(|group| match &group[..] {
        [only] => format!("The data say nothing about {only}."),
        _ => format!("The data cannot tell {} apart.", group.join(", ")),
    });
    let on_bound = fit.estimates.iter().filter(|estimate| estimate.on_bound);
    let on_bound = on_bound.map(|estimate| format!("{} sits on a bound of its range.", estimate.name));
    let left_out = (fit.misfit.left_out > 0).then(|| {
        format!(
            "{} points were left out: they lie before the model starts, are not above zero on logs, or are bounds that a count cannot use.",
            fit.misfit.left_out
        )
    });
    confounded
        .chain(on_bound)
        .chain(left_out)
        .chain(crate::inference::doubts(fit))
        .chain((!fit.converged).then(|| "The search ran out of steps before it settled.".into()))
        .collect()
}

pub fn taken_for_positives(label: &str) -> String {
    format!(
        "“{label}” is taken for the positives among those tested, and matched to the share infected. --as can change that."
    )
}
