//! R₀ against one parameter, and its threshold, over the draws of a posterior.

use leptos::prelude::*;
use rnought_api::error::PageError;
use rnought_api::number::evenly;
use rnought_api::protocol::{Design, DrawnCurve, Of, Straddle};
use rnought_api::scenario::keys;
use rnought_api::tally::{Tally, sorted};
use rnought_api::{Error, ParameterId};
use rnought_words as words;

use crate::chart::{Axis, Chart, Extent, Ink, Layer, Line, zipped};
use crate::jobs::{Case, Reporter, Resource};
use crate::state::Workspace;
use crate::widgets::{ChartCard, ParameterSelect};

const DRAWS: usize = 400;
const DRAWS_AT_ONCE: usize = 20;
const POINTS: usize = 41;

#[derive(Clone)]
struct Drawn {
    parameter: ParameterId,
    range: (f64, f64),
    curves: Vec<DrawnCurve>,
}

#[component]
pub fn DrawnThresholds(disease: Memo<Option<usize>>) -> impl IntoView {
    let workspace = Workspace::get();
    let input = move || {
        let parameter = workspace.focus.get().filter(|_| !workspace.moving.get())?;
        Some((
            workspace.case()?,
            workspace.design_when_known(&[])?,
            (parameter, workspace.reach(parameter)),
            disease.get(),
        ))
    };
    let job = Resource::new(
        input,
        async |(case, design, (parameter, range), disease): (Case, Result<Design, Error>, _, Option<usize>),
               reporter: Reporter<Drawn>| {
            let (design, mut drawn) = (design?, Drawn { parameter, range, curves: Vec::new() });
            let question =
                |rows| Of { disease, question: Straddle { design: design.clone(), rows, parameter, points: POINTS } };
            let take = |curves: Vec<DrawnCurve>, share| {
                drawn.curves.extend(curves);
                reporter.show_sometimes(&drawn, share)
            };
            case.share_out(design.samples.min(DRAWS), DRAWS_AT_ONCE, question, take).await.map(drop)
        },
    );
    let chart = Memo::new(move |_| {
        let (drawn, model, mut tally) = (job.result()?, workspace.model(), Tally::default());
        drawn.curves.iter().for_each(|curve| tally.add(&curve.r0));
        let ([low, median, high], values) = (tally.quantiles([0.025, 0.5, 0.975]), evenly(drawn.range, POINTS));
        let finite = sorted(median.iter().copied());
        let top = finite.last().ok_or(PageError::NoSampleHasR0)?.min(3.0 * finite[finite.len() / 2].max(1.0)).max(1.2);
        let layers = vec![
            Layer::Band {
                name: "95% of draws".into(),
                ink: Ink::Series(0),
                points: (0..POINTS).map(|row| (values[row], low[row], high[row])).collect(),
            },
            Layer::Level { at: 1.0, label: "R₀ = 1".into() },
            Line::new("Median R₀", Ink::Series(0), zipped(&values, &median)).into(),
        ];
        let quantity = &model.parameters[drawn.parameter].quantity;
        let (x, y) = (
            Axis::between(words::axis_title(quantity), drawn.range),
            Axis { extent: Extent::Around(0.0, top), ..Axis::titled(words::diseases::r0_of(&model, disease.get())) },
        );
        Ok(Chart::new(
            "The threshold, given the data",
            words::inference::drawn_thresholds(&quantity.name, &drawn.curves),
            x,
            y,
            layers,
        ))
    });
    view! {
        <ChartCard title="The threshold, given the data" id="drawn-threshold" chart progress=job.progress summarised=true>
            <div class="options"><ParameterSelect key=keys::X label="Against" chosen=workspace.focus /></div>
        </ChartCard>
    }
}
