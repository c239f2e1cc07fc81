//! A table of numbers that are not negative, shaded by their size: with its numbers, or as a heat map.

use std::ops::Range;

use leptos::prelude::*;
use rnought_words::number::significant;

use super::{Copyable, Select};

/// The style sheet has a colour for each.
const SHADES: usize = 8;
/// Of a heat map: its side, the height of a line of text and the width of a letter.
const SIDE: f64 = 240.0;
const LINE: f64 = 14.0;
const LETTER: f64 = 6.4;
const LONGEST_LABEL: usize = 14;

pub struct Heat {
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    /// Row by row.
    pub values: Vec<f64>,
    highest: f64,
}

/// From 0, for none, up to the last for the highest. It goes by the root, so that small values still show.
pub fn shade(value: f64, highest: f64) -> usize {
    (((value.abs() / highest).sqrt() * SHADES as f64 - 1e-9).ceil() as usize).min(SHADES)
}

impl Heat {
    pub fn new(rows: Vec<String>, columns: Vec<String>, values: Vec<f64>) -> Self {
        let highest = values.iter().fold(f64::MIN_POSITIVE, |highest, value| value.abs().max(highest));
        Self { rows, columns, values, highest }
    }

    pub fn highest(&self) -> f64 {
        self.highest
    }

    /// Some rows and columns. `cell` is given the place of each value.
    pub fn table(
        &self,
        corner: &str,
        rows: Range<usize>,
        columns: Range<usize>,
        cell: impl Fn(usize) -> AnyView,
    ) -> AnyView {
        let shade = |place: usize| Signal::stored(shade(self.values[place], self.highest));
        self.live_table(corner, rows, columns, |place| (shade(place), cell(place)))
    }

    /// The same, where `cell` gives the shade too, since that may change.
    pub fn live_table(
        &self,
        corner: &str,
        rows: Range<usize>,
        columns: Range<usize>,
        cell: impl Fn(usize) -> (Signal<usize>, AnyView),
    ) -> AnyView {
        let cell = |place: usize| {
            let (shade, contents) = cell(place);
            view! { <td class=move || format!("shade-{}", shade.get())>{contents}</td> }
        };
        let row = |row: usize| {
            let cells = columns.clone().map(|column| cell(row * self.columns.len() + column)).collect_view();
            view! { <tr><th scope="row">{self.rows[row].clone()}</th>{cells}</tr> }
        };
        let headings =
            self.columns[columns.clone()].iter().map(|heading| view! { <th scope="col">{heading.clone()}</th> });
        let (corner, headings, rows) = (corner.to_owned(), headings.collect_view(), rows.map(row).collect_view());
        let label = corner.clone();
        view! {
            <div class="scroller" tabindex="0" role="group" aria-label=label>
                <Copyable class="shaded">
                    <thead><tr><th scope="col">{corner}</th>{headings}</tr></thead>
                    <tbody>{rows}</tbody>
                </Copyable>
            </div>
        }
        .into_any()
    }

    pub fn map(&self, down: &str, across: &str) -> AnyView {
        let (width, height) = (SIDE / self.columns.len() as f64, SIDE / self.rows.len() as f64);
        // One path for each shade keeps a large table light.
        let mut paths = vec![String::new(); SHADES + 1];
        for (row, values) in self.values.chunks(self.columns.len()).enumerate() {
            let (shades, mut column): (Vec<usize>, _) =
                (values.iter().map(|value| shade(*value, self.highest)).collect(), 0);
            for run in shades.chunk_by(|a, b| a == b) {
                paths[run[0]] += &format!("M{column},{row}h{0}v1h-{0}z", run.len());
                column += run.len();
            }
        }
        let path = |(shade, path): (usize, String)| view! { <path class=format!("shade-{shade}") d=path /> };
        let ([left, top], [rows, columns]) =
            ([&self.rows, &self.columns].map(|own| room(own)), [&self.rows, &self.columns].map(|own| spaced(own)));
        let row = |(place, label): (usize, String)| view! { <text class="row" x="-4" y=(place as f64 + 0.5) * height>{label}</text> };
        let column = |(place, label): (usize, String)| {
            view! { <text transform=format!("translate({},-4) rotate(-90)", (place as f64 + 0.5) * width)>{label}</text> }
        };
        let step = SIDE / SHADES as f64;
        let key = |shade: usize| {
            let (y, value) = (SIDE - shade as f64 * step, self.highest * (shade as f64 / SHADES as f64).powi(2));
            view! { <rect class=format!("shade-{shade}") x=SIDE + 10.0 y=y width="12" height=step /><text x=SIDE + 26.0 y=y>{significant(value, 2)}</text> }
        };
        let reading = format!("Rows: {down}. Columns: {across}.");
        let top_place = self.values.iter().position(|value| value.abs() == self.highest).unwrap_or(0);
        let summary = format!(
            "A heat map. {reading} The highest value is {}, in row {} and column {}.",
            significant(self.highest, 3),
            self.rows[top_place / self.columns.len()],
            self.columns[top_place % self.columns.len()]
        );
        view! {
            <figure class="heat-map">
                <svg role="img" aria-label=summary viewBox=format!("{} {} {} {}", -left, -top, left + SIDE + 80.0, top + SIDE + 2.0)>
                    <g transform=format!("scale({width},{height})")>{paths.into_iter().enumerate().map(path).collect_view()}</g>
                    <rect class="edge" width=SIDE height=SIDE />
                    {rows.into_iter().map(row).collect_view()}
                    {columns.into_iter().map(column).collect_view()}
                    {(1..=SHADES).map(key).collect_view()}
                </svg>
                <figcaption class="note">{reading}</figcaption>
            </figure>
        }
        .into_any()
    }
}

/// For the labels along one side.
fn room(labels: &[String]) -> f64 {
    8.0 + LETTER * labels.iter().map(|label| label.chars().count().min(LONGEST_LABEL)).max().unwrap_or(0) as f64
}

/// As many as fit along one side, each with its place.
fn spaced(labels: &[String]) -> Vec<(usize, String)> {
    let short = |label: &String| match label.chars().count() > LONGEST_LABEL {
        true => label.chars().take(LONGEST_LABEL - 1).chain(['…']).collect(),
        false => label.clone(),
    };
    labels.iter().map(short).enumerate().step_by((labels.len() as f64 * LINE / SIDE).ceil() as usize).collect()
}

/// Picks which stretch of a long list is shown. With a short one it is not there.
#[component]
pub fn Pages(label: &'static str, labels: Vec<String>, size: usize, page: RwSignal<Range<usize>>) -> impl IntoView {
    let count = labels.len();
    let choice =
        |(first, own): (usize, &[String])| (first.to_string(), format!("{} to {}", own[0], own[own.len() - 1]));
    let choices = (0..).step_by(size).zip(labels.chunks(size)).map(choice).collect();
    let set = move |first: String| {
        first.parse().into_iter().for_each(|first: usize| page.set(first..count.min(first + size)))
    };
    (count > size).then(|| view! { <Select label choices chosen=move || page.get().start.to_string() set /> })
}
