//! R₀, or an outcome, over two parameters.

use leptos::prelude::*;
use rnought_api::description::Description;
use rnought_api::error::PageError;
use rnought_api::number::rounded;
use rnought_api::protocol::{Cell, Map, Of};
use rnought_api::scenario::{Outcome, keys};
use rnought_api::tally::{quantile, sorted};
use rnought_words::diseases;
use rnought_words::number::{percent, significant};

use super::persistence::PersistenceCard;
use super::plane::{Axes, Plane, plane_chart};
use crate::chart::{Chart, Field, Ink, Layer, Line, Point, zero_contour};
use crate::jobs::{Case, Reporter, Resource};
use crate::state::Workspace;
use crate::widgets::Choice;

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

/// With several diseases and none chosen, who persists stands in for R₀.
const CONTEST_OUTCOMES: [(Outcome, &str); 4] = [(Outcome::R0, "Who persists"), OUTCOMES[1], OUTCOMES[2], OUTCOMES[3]];

struct Grid {
    axes: Axes,
    subject: Subject,
    size: usize,
    cells: Vec<Cell>,
}

/// What gives the colours, and the disease whose R₀ is meant.
type Subject = (Outcome, Option<usize>);

#[component]
pub fn MapCard(disease: Memo<Option<usize>>) -> impl IntoView {
    let workspace = Workspace::get();
    let (plane, outcome) = (Plane::new(workspace), workspace.store.option(keys::COLOUR));
    let is_cycle =
        Memo::new(move |_| workspace.exploration.answer().is_some_and(|answer| answer.verdict.basis.is_cycle()));
    let is_contest =
        Memo::new(move |_| workspace.model().diseases.len() > 1 && disease.get().is_none() && !is_cycle.get());
    let shows_contest = Memo::new(move |_| is_contest.get() && outcome.get() == Outcome::R0);
    let options = move || {
        let colours = move || {
            let choices = if is_contest.get() { &CONTEST_OUTCOMES } else { &OUTCOMES };
            view! { <Choice key=keys::COLOUR label="Colour by" choices /> }
        };
        view! { <div class="options">{plane.selects()}{colours}</div> }
    };
    let subject = Memo::new(move |_| (outcome.get(), disease.get()));
    move || match shows_contest.get() {
        true => view! { <PersistenceCard plane>{options()}</PersistenceCard> }.into_any(),
        false => view! { <FieldCard plane subject is_cycle>{options()}</FieldCard> }.into_any(),
    }
}

#[component]
fn FieldCard(plane: Plane, subject: Memo<Subject>, is_cycle: Memo<bool>, children: Children) -> impl IntoView {
    let workspace = Workspace::get();
    let job = Resource::new(
        move || Some((plane.input()?, subject.get(), is_cycle.get())),
        async |((case, axes), subject, is_cycle): ((Case, Option<Axes>), Subject, bool), reporter: Reporter<Grid>| {
            let (axes, (outcome, disease)) = (axes.ok_or(PageError::NeedsTwoParameters)?, subject);
            let sizes = if is_cycle { CYCLE_SIZES } else { SIZES };
            for size in sizes {
                let mut cells = Vec::new();
                let take = |rows: Vec<Cell>, share| {
                    cells.extend(rows);
                    size == sizes[0] || reporter.advance(share)
                };
                let piece = if is_cycle { 1 } else { 256 / size };
                let question = |rows| Of { disease, question: Map { axes, outcome, size, rows } };
                let whole = case.share_out(size, piece, question, take).await?;
                if !(whole && reporter.show(Grid { axes, subject, size, cells }, 0.0)) {
                    break;
                }
            }
            Ok(())
        },
    );
    let map = Memo::new(move |_| job.result().map(|grid| (chart(&workspace.model(), &grid), grid.axes)));
    plane.card("Map of two parameters", map, job.progress, children)
}

fn chart(model: &Description, Grid { axes, subject: (outcome, disease), size, cells }: &Grid) -> Chart {
    let column = |read: fn(&Cell) -> f64| cells.iter().map(read).collect::<Vec<f64>>();
    let (values, growth, margin) =
        (column(|cell| cell.outcome), column(|cell| cell.growth), column(|cell| cell.margin));
    let [(_, across), (_, up)] = axes;
    let contour = |values: &[f64]| -> Vec<Point> {
        zero_contour(*size, values)
            .into_iter()
            .map(|(x, y)| (across.0 + x * (across.1 - across.0), up.0 + y * (up.1 - up.0)))
            .collect()
    };
    let (threshold, pole, r0) = (contour(&growth), contour(&margin), diseases::r0_of(model, *disease));
    let name = if *outcome == Outcome::R0 { r0.clone() } else { OUTCOMES[*outcome as usize].1.into() };
    let mask = if *outcome == Outcome::R0 { margin } else { vec![1.0; cells.len()] };
    let missing = values.iter().filter(|value| value.is_nan()).count();
    // One row of them, along an edge, is too thin to see.
    let (has_gaps, has_stripes) = (missing > 0, missing > values.len().isqrt());
    let mut layers = vec![Layer::Field(Field {
        name: name.clone(),
        size: *size,
        percent: *outcome == Outcome::FinalPrevalence,
        bands: bands(*outcome, &values),
        values,
        mask,
    })];
    for (points, ink, label) in [(pole, Ink::Danger, "pole".into()), (threshold, Ink::Text, format!("{r0} = 1"))] {
        let middle = points.get(points.len() / 6 * 3).map(|&at| Layer::Note { at, ink: Ink::Text, label });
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
    let summary = format!(
        "{} die out in {} of this map.{gaps} Drag the dot to change both values.",
        diseases::few_cases(model, *disease),
        percent(ending, 2)
    );
    let footnote = match (has_stripes, outcome) {
        (false, _) => "",
        (true, Outcome::R0) => "In the striped region R₀ is undefined.",
        _ => "In the striped region the run could not be finished.",
    };
    plane_chart(model, *axes, &name, summary, layers).with_footnote(footnote)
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
