//! The sensitivity indices of R₀ or of an outcome.

use rnought_api::ParameterId;
use rnought_api::description::{Description, Quantity};
use rnought_api::error::PageError;
use rnought_words as words;

use crate::chart::{Bar, Chart};
use crate::jobs::Loaded;

/// From an index for each parameter, those of the leading ones, the largest first.
pub fn ranked_indices(model: &Description, indices: &[f64]) -> Vec<(Quantity, f64)> {
    let named = |parameter: ParameterId| (model.parameters[parameter].quantity.clone(), indices[parameter.0]);
    let mut ranked: Vec<(Quantity, f64)> = model.leading_parameters().into_iter().map(named).collect();
    ranked.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    ranked
}

/// `subject` is what they are indices of, such as "R₀".
pub fn indices_chart(subject: &str, ranked: &[(Quantity, f64)]) -> Loaded<Chart> {
    let defined = || ranked.iter().filter(|index| !index.1.is_nan());
    let summary = words::sensitivity(defined().next().ok_or(PageError::NoParameters)?, subject);
    let bars = defined().map(|(quantity, value)| (words::label(quantity), Bar { value: *value, interval: None }));
    Ok(Chart::ranking(format!("Sensitivity of {subject}"), summary, "Sensitivity index", bars.collect()))
}
