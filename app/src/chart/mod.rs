//! A chart is plain data. One renderer draws it to canvas or SVG, and the same data gives its table.

mod axis;
mod brush;
mod canvas;
mod clip;
mod diseases;
mod draw;
mod field;
mod key;
mod labels;
mod layers;
mod pen;
mod picture;
mod print;
mod reading;
mod regions;
mod shapes;
mod styles;
mod table;
mod theme;
mod thin;

use rnought_api::description::Description;

pub use brush::Look;
pub use canvas::draw_on_canvas;
pub use diseases::r0_top;
pub use draw::Frame;
pub use field::{Field, zero_contour};
pub use picture::Picture;
pub use print::{PIXELS_PER_MM, Print, with_density};
pub use reading::{Pick, Reading};
pub use regions::{Regions, refined};
pub use shapes::{fan, zipped};
pub use table::Table;
pub use theme::{Ink, Theme};

pub type Point = (f64, f64);

/// Panels stacked over one horizontal axis.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Chart {
    pub title: String,
    /// What it shows, in words.
    pub summary: String,
    pub x: Axis,
    pub panels: Vec<Panel>,
    /// Whether its lines wander over a plane, instead of having one height for each horizontal value.
    pub is_plane: bool,
    pub rows: Rows,
    /// What its unnamed marks mean. In a file, this stands below it.
    pub footnote: String,
}

/// The horizontal values that a chart's table has. Each is a computed point, and none is read off a line.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Rows {
    /// Those of any line.
    #[default]
    All,
    /// Those that every line has, where each was also refined in places of its own.
    Shared,
    /// The round times of the axis, at which the solver reports every run.
    Round,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Panel {
    pub y: Axis,
    /// Drawn in this order. Text goes over them all.
    pub layers: Vec<Layer>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Axis {
    pub title: String,
    /// What the numbers are, if the title does not say. In a file it stands along the axis, and the title over the panel.
    pub measure: String,
    pub extent: Extent,
    pub log: bool,
    /// The values are shares, shown as percentages.
    pub percent: bool,
    /// Written at 0, −1, −2, … instead of numbers.
    pub names: Vec<String>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Extent {
    /// Round numbers that take in the data and zero.
    #[default]
    Data,
    /// Round numbers that take in these.
    Around(f64, f64),
    Exactly(f64, f64),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Layer {
    Line(Line),
    /// The area between a low and a high value.
    Band {
        name: String,
        ink: Ink,
        points: Vec<(f64, f64, f64)>,
    },
    /// An upright stroke from each low value to its high one.
    Whiskers {
        name: String,
        ink: Ink,
        points: Vec<(f64, f64, f64)>,
    },
    /// A histogram: the left edge and the height of each bin.
    Bins {
        name: String,
        width: f64,
        points: Vec<Point>,
    },
    /// A bar for each of the vertical axis's names.
    Ranking(Vec<Bar>),
    Field(Field),
    Regions(Regions),
    /// Text near a point.
    Note {
        at: Point,
        ink: Ink,
        label: String,
    },
    /// A stretch of the horizontal axis.
    Zone {
        from: f64,
        to: f64,
        ink: Ink,
        hatched: bool,
        label: String,
    },
    /// A dashed line across the panel at a height.
    Level {
        at: f64,
        label: String,
    },
    /// A dashed line up the panel.
    Upright {
        at: f64,
        ink: Ink,
        label: String,
    },
    /// A small triangle at the top of the panel for each, ascending.
    Ticks(Vec<f64>),
    Mark {
        at: Point,
        ink: Ink,
        filled: bool,
        label: String,
    },
}

#[derive(Debug, Clone, PartialEq)]
pub struct Line {
    /// For the table and the pointer. A line without one is in neither.
    pub name: String,
    /// Written at its end: the first word, and the rest where there is room.
    pub label: String,
    /// For a file's key, where its label would not do.
    pub key: String,
    /// What its stroke stands for, such as one run. A file's key has that once, in place of each line's name.
    pub kind: String,
    pub ink: Ink,
    pub stroke: Stroke,
    /// The line breaks at a NaN.
    pub points: Vec<Point>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Stroke {
    Solid,
    Dashed,
    /// Dashed, and behind the lines that it is compared with. The number picks its dashes.
    Faint(usize),
    /// One of many, in the background.
    Thin,
    /// The points alone.
    Dots,
    Rings,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bar {
    pub value: f64,
    pub interval: Option<(f64, f64)>,
}

impl Bar {
    pub const MOST: usize = 24;
}

impl From<Line> for Layer {
    fn from(line: Line) -> Self {
        Self::Line(line)
    }
}

impl Layer {
    /// Its data, as named lists of points.
    fn series(&self) -> Vec<(String, Vec<Point>)> {
        match self {
            Self::Line(Line { name, points, .. }) | Self::Bins { name, points, .. } => {
                vec![(name.clone(), points.clone())]
            }
            Self::Band { name, points, .. } | Self::Whiskers { name, points, .. } if !points.is_empty() => vec![
                (format!("{name}: from"), points.iter().map(|point| (point.0, point.1)).collect()),
                (format!("{name}: to"), points.iter().map(|point| (point.0, point.2)).collect()),
            ],
            _ => Vec::new(),
        }
    }
}

impl Chart {
    /// How much there is to see besides the axes. A line is counted only until it is clearly there.
    pub fn finite_points(&self) -> usize {
        let of = |layer: &Layer| match layer {
            Layer::Line(Line { points, .. }) | Layer::Bins { points, .. } => {
                points.iter().filter(|point| point.0.is_finite() && point.1.is_finite()).take(10).count()
            }
            Layer::Ranking(bars) => bars.iter().filter(|bar| bar.value.is_finite()).count(),
            Layer::Field(_) | Layer::Regions(_) | Layer::Zone { .. } => 2,
            _ => 0,
        };
        self.panels.iter().flat_map(|panel| &panel.layers).map(of).sum()
    }

    /// In sizes of its type.
    pub fn least_height(&self) -> f64 {
        self.panels
            .iter()
            .map(|panel| if panel.y.names.is_empty() { 11.0 } else { 5.0 + 1.7 * panel.y.names.len() as f64 })
            .sum()
    }
}

impl Axis {
    pub fn over_time(model: &Description, times: &[f64]) -> Self {
        Self::between(rnought_words::time_title(model), (times[0], times[times.len() - 1]))
    }
    pub fn titled(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub fn measuring(self, measure: impl Into<String>) -> Self {
        Self { measure: measure.into(), ..self }
    }

    pub fn between(title: impl Into<String>, (low, high): (f64, f64)) -> Self {
        Self { extent: Extent::Exactly(low, high), ..Self::titled(title) }
    }
}

impl Line {
    pub fn new(name: impl Into<String>, ink: Ink, points: Vec<Point>) -> Self {
        let (label, key, kind) = Default::default();
        Self { name: name.into(), label, key, kind, ink, stroke: Stroke::Solid, points }
    }

    pub fn labelled(self) -> Self {
        Self { label: self.name.clone(), ..self }
    }
}

impl Panel {
    pub fn lines(&self) -> impl Iterator<Item = &Line> {
        self.layers.iter().filter_map(|layer| if let Layer::Line(line) = layer { Some(line) } else { None })
    }

    /// The points that the axes must take in. A coordinate that does not matter is NaN.
    fn points(&self) -> Vec<Point> {
        let of = |layer: &Layer| match layer {
            Layer::Mark { at, .. } => vec![*at],
            Layer::Level { at, .. } => vec![(f64::NAN, *at)],
            // On its way up from zero a line passes through every small number, and a log axis must not follow it there.
            Layer::Line(Line { points, .. }) if self.y.log && points.first().is_some_and(|first| first.1 <= 0.0) => {
                let rise = points.array_windows().take_while(|[a, b]| a.1 <= b.1).count();
                points.iter().enumerate().map(|(index, &(x, y))| (x, if index < rise { f64::NAN } else { y })).collect()
            }
            _ => layer.series().into_iter().flat_map(|(_, points)| points).collect(),
        };
        self.layers.iter().flat_map(of).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_that_starts_at_zero_does_not_drag_a_log_axis_down() {
        let layers = vec![Line::new("", Ink::Text, vec![(0.0, 0.0), (1.0, 1e-8), (2.0, 50.0), (3.0, 20.0)]).into()];
        let points = Panel { y: Axis { log: true, ..Axis::default() }, layers }.points();
        assert_eq!(points.iter().map(|point| point.1).reduce(f64::min), Some(20.0));
    }
}
