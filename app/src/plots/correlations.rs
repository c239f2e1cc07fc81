//! How closely an outcome goes with each parameter that was drawn.

use rnought_api::ParameterId;
use rnought_api::description::Description;
use rnought_api::protocol::Correlation;

use crate::chart::{Bar, Chart};

pub fn correlations_chart(
    model: &Description,
    title: String,
    summary: String,
    found: &[(ParameterId, Correlation)],
) -> Chart {
    let bar = |&(parameter, Correlation { value, low, high }): &(ParameterId, Correlation)| {
        (rnought_words::label(&model.parameters[parameter].quantity), Bar { value, interval: Some((low, high)) })
    };
    Chart::ranking(title, summary, "Partial rank correlation", found.iter().map(bar).collect())
        .with_footnote("The lines on the bars are 95% intervals.")
}
