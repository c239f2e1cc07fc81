//! A chart is plain data. One renderer draws it to canvas or SVG, and the same data gives its table.

mod axis;
mod canvas;
mod clip;
mod draw;
mod labels;
mod layers;
mod pen;
mod reading;
mod table;
mod theme;

pub use canvas::{draw_on_canvas, to_svg};
pub use draw::{Frame, Look};
pub use reading::Reading;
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
    pub extent: Extent,
    pub log: bool,
    /// The values are shares, shown as percentages.
    pub percent: bool,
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
    pub ink: Ink,
    pub stroke: Stroke,
    /// The line breaks at a NaN.
    pub points: Vec<Point>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Stroke {
    Solid,
    Dashed,
}

impl Axis {
    pub fn titled(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub fn between(title: impl Into<String>, (low, high): (f64, f64)) -> Self {
        Self { extent: Extent::Exactly(low, high), ..Self::titled(title) }
    }
}

impl Line {
    pub fn new(name: impl Into<String>, ink: Ink, points: Vec<Point>) -> Self {
        Self { name: name.into(), label: String::new(), ink, stroke: Stroke::Solid, points }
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
            Layer::Line(line) => line.points.clone(),
            Layer::Mark { at, .. } => vec![*at],
            Layer::Level { at, .. } => vec![(f64::NAN, *at)],
            Layer::Zone { .. } | Layer::Upright { .. } => Vec::new(),
        };
        self.layers.iter().flat_map(of).collect()
    }
}
