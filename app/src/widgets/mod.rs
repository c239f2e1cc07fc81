//! Small parts that several views use.

mod card;
mod chart_view;
mod choices;
mod download;
mod grid;
mod number_box;
mod progress;
mod slider;
mod symbol;

pub use card::{Card, ChartCard, Disclosure};
pub use chart_view::{ChartView, Display};
pub use choices::{
    Button, Choice, Flag, NumberField, NumberOption, ParameterSelect, Select, SeriesSelect, Toggle, choices,
};
pub use grid::{caption, cells, grid, or_reason};
pub use number_box::NumberBox;
pub use progress::JobBar;
pub use slider::Slider;
pub use symbol::{Labelled, Symbol};
