//! R₀, or an outcome, over two parameters.

use leptos::prelude::*;
use rnought_api::ParameterId;
use rnought_api::description::Description;
use rnought_api::error::PageError;
use rnought_api::name::shown;
use rnought_api::number::rounded;
use rnought_api::protocol::{Cell, Map};
use rnought_api::scenario::{Outcome, keys};
use rnought_api::tally::{quantile, sorted};
use rnought_words as words;
use rnought_words::number::{percent, significant};

use crate::chart::{Axis, Chart, Field, Ink, Layer, Line, Pick, Point, zero_contour};
use crate::jobs::{Case, Reporter, Resource};
use crate::lists;
use crate::state::{Control, Gesture, Workspace};
use crate::widgets::{ChartCard, Choice, Select};

/// The grid is drawn at each of these sizes in turn.
const SIZES: [usize; 2] = [16, 81];
/// R₀ over a cycle costs far more, so it gets a coarser grid, a row at a time.
const CYCLE_SIZES: [usize; 2] = [11, 41];
const OUTCOMES: [(Outcome, &str); 4] = [
    (Outcome::R0, "R₀"),
    (Outcome::Peak, "Most infected at once"),
    (Outcome::FinalPrevalence, "Final prevalence"),
    (Outcome::TotalInfections, "Total infections"),
];

type Axes = [(ParameterId, (f64, f64)); 2];

struct Grid {
    axes: Axes,
    outcome: Outcome,
    size: usize,
    cells: Vec<Cell>,
}

#[component]
pub fn MapCard() -> impl IntoView {
    let workspace = Workspace::get();
    let (store, x) = (workspace.store, workspace.focus);
    let y = store.watch(move |scenario| {
        let model = workspace.model();
        let others = || model.parameter_ids().filter(|&other| Some(other) != x.get());
        let named = scenario
            .options
            .y
            .as_deref()
            .and_then(|name| others().find(|&other| workspace.parameter_name(other) == name));
        named.or_else(|| {
            let is_lever = |other: ParameterId| workspace.levers.read().contains(&other);
            others().min_by_key(|&other| {
                (!model.parameters[other].moves_r0, !is_lever(other), !model.drives_infection(other))
            })
        })
    });
    let is_cycle =
        Memo::new(move |_| workspace.exploration.answer().is_some_and(|answer| answer.verdict.basis.is_cycle()));
    let input = move || {
        let (mut case, axes) =
            (workspace.case()?, [x.get(), y.get()].map(|axis| Some((axis?, workspace.reach(axis?)))));
        // The map does not depend on where the present point is.
        axes.iter().flatten().for_each(|axis| case.values.put(&workspace.parameter_name(axis.0), None));
        let outcome = store.with(|scenario| scenario.options.colour);
        Some((case, axes, outcome, is_cycle.get()))
    };
    let job = Resource::new(
        input,
        async |(case, [x, y], outcome, is_cycle): (Case, [Option<_>; 2], Outcome, bool), reporter: Reporter<Grid>| {
            let axes: Axes = x.zip(y).ok_or(PageError::NeedsTwoParameters)?.into();
            let sizes = if is_cycle { CYCLE_SIZES } else { SIZES };
            for size in sizes {
                let mut cells = Vec::new();
                let take = |rows: Vec<Cell>, share| {
                    cells.extend(rows);
                    size == sizes[0] || reporter.advance(share)
                };
                let piece = if is_cycle { 1 } else { 256 / size };
                let whole = case.share_out(size, piece, |rows| Map { axes, outcome, size, rows }, take).await?;
                if !(whole && reporter.show(Grid { axes, outcome, size, cells }, 0.0)) {
                    break;
                }
            }
            Ok(())
        },
    );
    // Its contours are not traced again when only the dot moves.
    let map = Memo::new(move |_| job.result().map(|grid| (chart(&workspace.model(), &grid), grid.axes)));
    let chart = Memo::new(move |_| {
        let (mut chart, axes) = map.get()?;
        let at = axes.map(|axis| workspace.value(Control::Parameter(axis.0))).into();
        chart.panels[0].layers.push(Layer::Mark { at, ink: Ink::Text, filled: true, label: "now".into() });
        Ok(chart)
    });
    let drag = Callback::new(move |Pick { at, .. }| {
        let Ok(grid) = job.result() else { return };
        store.adjust(Gesture::Drag, "map", |scenario| {
            workspace.put(scenario, Control::Parameter(grid.axes[1].0), Some(at.1));
            workspace.put(scenario, Control::Parameter(grid.axes[0].0), Some(at.0));
        });
    });
    let axis = move |label: &'static str, place: usize| {
        let names = move || [x, y].map(|axis| axis.get().map(|parameter| workspace.parameter_name(parameter)));
        let set = move |name: String| {
            let mut names = names();
            // The other axis's parameter changes places with this one's.
            if names[1 - place].as_ref() == Some(&name) {
                names.reverse();
            }
            names[place] = Some(name);
            store.edit(|scenario| [scenario.options.x, scenario.options.y] = names);
        };
        let choices = lists::quantities(workspace.model().parameters.iter().map(|parameter| &parameter.quantity));
        view! { <Select label choices chosen=move || names()[place].clone().unwrap_or_default() set /> }
    };
    view! {
        <ChartCard title="Map of two parameters" id="map" chart drag progress=job.progress summarised=true>
            <div class="options">
                {[axis("Across", 0), axis("Up", 1)]}
                <Choice key=keys::COLOUR label="Colour by" choices=&OUTCOMES />
            </div>
        </ChartCard>
    }
}

fn chart(model: &Description, Grid { axes, outcome, size, cells }: &Grid) -> Chart {
    let column = |read: fn(&Cell) -> f64| cells.iter().map(read).collect::<Vec<f64>>();
    let (values, growth, margin) =
        (column(|cell| cell.outcome), column(|cell| cell.growth), column(|cell| cell.margin));
    let [(x, across), (y, up)] = axes.map(|(parameter, range)| (&model.parameters[parameter].quantity, range));
    let contour = |values: &[f64]| -> Vec<Point> {
        zero_contour(*size, values)
            .into_iter()
            .map(|(x, y)| (across.0 + x * (across.1 - across.0), up.0 + y * (up.1 - up.0)))
            .collect()
    };
    let (threshold, pole, name) = (contour(&growth), contour(&margin), OUTCOMES[*outcome as usize].1);
    let mask = if *outcome == Outcome::R0 { margin } else { vec![1.0; cells.len()] };
    let has_gaps = values.iter().any(|value| value.is_nan());
    let mut layers = vec![Layer::Field(Field {
        name: name.into(),
        size: *size,
        percent: *outcome == Outcome::FinalPrevalence,
        bands: bands(*outcome, &values),
        values,
        mask,
    })];
    for (points, ink, label) in [(pole, Ink::Danger, "pole"), (threshold, Ink::Text, "R₀ = 1")] {
        let middle =
            points.get(points.len() / 6 * 3).map(|&at| Layer::Note { at, ink: Ink::Text, label: label.into() });
        layers.push(Line::new("", ink, points).into());
        layers.extend(middle);
    }
    let ending = growth.iter().filter(|growth| **growth < 0.0).count() as f64 / cells.len() as f64;
    let gaps = match (has_gaps, outcome) {
        (false, _) => "",
        (true, Outcome::R0) => {
            " In the grey region R₀ is undefined. Beyond the line marked “pole”, infection grows even with no transmission."
        }
        _ => " In the grey region the run could not be finished.",
    };
    let summary =
        format!("A few cases die out in {} of this map.{gaps} Drag the dot to change both values.", percent(ending, 2));
    let title = format!("{name} over {} and {}", shown(&x.name), shown(&y.name));
    Chart::new(title, summary, Axis::between(words::label(x), across), Axis::between(words::label(y), up), layers)
        .plane()
}

fn bands(outcome: Outcome, values: &[f64]) -> Vec<(f64, String, Ink)> {
    if outcome == Outcome::R0 {
        let bands =
            [(0.0, -75), (0.5, -50), (0.75, -28), (1.0, 14), (1.5, 26), (2.0, 38), (3.0, 50), (5.0, 62), (10.0, 74)];
        return bands.map(|(from, shade)| (from, significant(from, 3), Ink::Shade(shade))).into();
    }
    // Each band covers about as much of the map, so a corner where the outcome runs away takes only one.
    let values = sorted(values.iter().copied());
    let edges = |digits: usize| {
        let edge = |band: i8| {
            Some(quantile(&values, f64::from(band) / 8.0))
                .filter(|edge| *edge > 1e-6)
                .map_or(0.0, |edge| rounded(edge, digits))
        };
        let mut edges: Vec<f64> = (0..8).map(edge).collect();
        edges.dedup();
        edges
    };
    let edges = Some(edges(2)).filter(|edges| edges.len() > 3).unwrap_or_else(|| edges(4));
    let label = |from| if outcome == Outcome::FinalPrevalence { percent(from, 4) } else { significant(from, 4) };
    let shade = |band: usize| Ink::Shade(4 + (70 * band / edges.len().max(2).saturating_sub(1)) as i8);
    edges.iter().enumerate().map(|(band, &from)| (from, label(from), shade(band))).collect()
}
