//! Charts and layers that several views build in the same way.

use rnought_api::number::rounded;
use rnought_api::tally::{Tally, quantile};

use super::{Axis, Bar, Chart, Extent, Ink, Layer, Line, Panel, Point, Rows};

const BINS: f64 = 30.0;

impl Chart {
    /// With one panel.
    pub fn new(title: impl Into<String>, summary: String, x: Axis, y: Axis, layers: Vec<Layer>) -> Self {
        Self { title: title.into(), summary, x, panels: vec![Panel { y, layers }], ..Self::default() }
    }

    /// A bar for each parameter, the longest first.
    pub fn ranking(title: impl Into<String>, summary: String, measure: &str, mut bars: Vec<(String, Bar)>) -> Self {
        bars.sort_by(|a, b| b.1.value.abs().total_cmp(&a.1.value.abs()));
        bars.truncate(Bar::MOST);
        let (names, bars): (Vec<String>, Vec<Bar>) = bars.into_iter().unzip();
        let reach = bars
            .iter()
            .map(|bar| bar.interval.map_or(bar.value.abs(), |(low, high)| high.max(-low)))
            .fold(0.0, f64::max);
        let y = Axis { names, ..Axis::between("", (0.5 - bars.len() as f64, 0.5)).measuring("Parameter") };
        Self::new(
            title,
            summary,
            Axis { extent: Extent::Around(-reach, reach), ..Axis::titled(measure) },
            y,
            vec![Layer::Ranking(bars)],
        )
    }

    /// The share of `total` runs in each of some round bins. `marks` go on top.
    pub fn histogram(
        title: impl Into<String>,
        summary: String,
        measure: String,
        sorted: &[f64],
        total: usize,
        marks: Vec<Layer>,
    ) -> Self {
        // A few far values, as beside a pole, must not squeeze the rest into one bin.
        let [low, first, third, high] = [0.0, 0.05, 0.95, 1.0].map(|share| quantile(sorted, share));
        let high = if third > first { high.min(third + 2.0 * (third - first)) } else { high };
        let rough = Some((high - low) / BINS)
            .filter(|width| *width > 1e-12 * high.abs())
            .unwrap_or(0.01 * high.abs().max(1e-9));
        let decade = 10f64.powf(rough.log10().floor());
        let width =
            [1.0, 2.0, 5.0].map(|n| n * decade).into_iter().find(|width| *width >= rough).unwrap_or(10.0 * decade);
        let width = if sorted.iter().all(|value| value.fract() == 0.0) { width.max(1.0) } else { width };
        let bin = |value: &f64| (value / width + 1e-9).floor();
        let shown = &sorted[..sorted.partition_point(|value| *value <= high)];
        let bins = shown
            .chunk_by(|a, b| bin(a) == bin(b))
            .map(|values| (rounded(bin(&values[0]) * width, 12), values.len() as f64 / total as f64));
        let layers = [
            vec![Layer::Bins { name: "Share of runs from here to the next".into(), width, points: bins.collect() }],
            marks,
        ]
        .concat();
        let x = Axis { extent: Extent::Around(bin(&low) * width, high + width), ..Axis::titled(measure) };
        Self::new(title, summary, x, Axis { percent: true, ..Axis::titled("Share of runs") }, layers)
    }

    /// With its lines drawn only up to a horizontal value, on the axes that they have in full.
    pub fn up_to(mut self, end: f64) -> Self {
        for panel in &mut self.panels {
            let heights = panel
                .points()
                .into_iter()
                .map(|point| point.1)
                .chain([0.0])
                .filter(|y| y.is_finite() && (!panel.y.log || *y > 0.0));
            let (low, high) =
                heights.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), y| (low.min(y), high.max(y)));
            panel.y.extent = Extent::Around(low, high);
            for layer in &mut panel.layers {
                if let Layer::Line(line) = layer {
                    line.points.retain(|point| point.0 <= end);
                }
            }
        }
        self
    }

    pub fn with_rows(self, rows: Rows) -> Self {
        Self { rows, ..self }
    }

    pub fn with_footnote(self, footnote: impl Into<String>) -> Self {
        Self { footnote: footnote.into(), ..self }
    }

    pub fn plane(self) -> Self {
        Self { is_plane: true, ..self }
    }
}

pub fn zipped(times: &[f64], values: &[f64]) -> Vec<Point> {
    times.iter().copied().zip(values.iter().copied()).collect()
}

/// The bands that hold 95% and 50% of the runs at each time, and their median.
pub fn fan(times: &[f64], tally: &Tally, ink: Ink) -> [Layer; 3] {
    let [lowest, low, median, high, highest] = tally.quantiles([0.025, 0.25, 0.5, 0.75, 0.975]);
    let band = |name: &str, low: &[f64], high: &[f64]| Layer::Band {
        name: name.into(),
        ink,
        points: (0..times.len()).map(|row| (times[row], low[row], high[row])).collect(),
    };
    [
        band("95% of runs", &lowest, &highest),
        band("50% of runs", &low, &high),
        Line::new("Median", ink, zipped(times, &median)).labelled().into(),
    ]
}
