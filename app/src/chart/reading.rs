//! The values under the pointer. They are computed points, never read off the line between two.

use rnought_words::number::{percent, significant};

use super::{Chart, Frame, Ink, Layer, Line, Point, Stroke};

#[derive(Debug, Clone, PartialEq)]
pub struct Reading {
    /// Across the chart, in pixels.
    pub x: f64,
    pub heading: String,
    pub rows: Vec<(Ink, String, String)>,
}

/// Where a pointer is, while it is pressed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pick {
    pub at: Point,
    pub panel: usize,
    /// Whether the press has just begun.
    pub first: bool,
}

const MOST_ROWS: usize = 14;

impl Frame {
    /// The values at a pointer, rounded to what it can pick out.
    pub fn pick(&self, pixel: Point, first: bool) -> Option<Pick> {
        let distance = |panel: &usize| (self.plots[*panel].shares(pixel).1 - 0.5).abs();
        let panel = (0..self.plots.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let (plot, (x, y)) = (self.plots[panel], self.plots[panel].shares(pixel));
        Some(Pick { at: (plot.x.snapped(x), plot.y.snapped(y)), panel, first })
    }

    fn read_field(&self, chart: &Chart, pixel: Point) -> Option<Reading> {
        let (plot, panel) = (self.plots.first()?, chart.panels.first()?);
        let shares = Some(plot.shares(pixel)).filter(|(x, y)| (0.0..=1.0).contains(x) && (0.0..=1.0).contains(y))?;
        let (at, heading) = panel.layers.iter().find_map(|layer| match layer {
            Layer::Field(field) => {
                let (at, value) = field.nearest(shares);
                let value = if field.percent && value.is_finite() { percent(value, 3) } else { significant(value, 4) };
                Some((at, format!("{}: {value}", field.name)))
            }
            Layer::Regions(regions) => Some((shares, regions.kinds[regions.kind_at(shares)].0.clone())),
            _ => None,
        })?;
        let rows = [(&chart.x.title, plot.x, at.0), (&panel.y.title, plot.y, at.1)]
            .map(|(title, scale, share)| (Ink::Muted, title.clone(), scale.label(scale.value(share), 4)));
        Some(Reading { x: plot.at_shares(at).0, heading, rows: rows.into() })
    }

    pub fn read(&self, chart: &Chart, pixel: Point) -> Option<Reading> {
        if chart.is_plane {
            return self.read_field(chart, pixel);
        }
        let first = self.plots.first()?;
        let share = Some(first.shares(pixel).0).filter(|share| (-0.02..=1.02).contains(share))?;
        let named = || {
            let lines = chart
                .panels
                .iter()
                .zip(&self.plots)
                .flat_map(|(panel, plot)| panel.lines().map(move |line| (line, plot)));
            lines.filter(|(line, _)| !line.name.is_empty())
        };
        // Of the points within a few pixels, the one with the roundest value.
        let distance = |point: &Point| (first.x.share(point.0) - share).abs() * first.rect.width();
        let cost = |point: &Point| distance(point) + 0.7 * significant(point.0, 8).len() as f64;
        let points = &named().min_by_key(|(line, _)| line.stroke == Stroke::Dots)?.0.points;
        let nearest = points.iter().map(distance).fold(f64::INFINITY, f64::min);
        let x = points
            .iter()
            .filter(|point| distance(point) <= nearest + 3.0)
            .min_by(|a, b| cost(a).total_cmp(&cost(b)))?
            .0;
        let value = |line: &Line| line.points.iter().rfind(|point| point.0 == x).map(|point| point.1);
        let rows =
            named().filter_map(|(line, plot)| Some((line.ink, line.name.clone(), plot.y.label(value(line)?, 4))));
        Some(Reading {
            x: first.pixel((x, 0.0)).0,
            heading: format!("{}: {}", chart.x.title, first.x.label(x, 5)),
            rows: rows.take(MOST_ROWS).collect(),
        })
    }
}
