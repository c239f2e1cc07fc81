//! Small parts that several views use.

mod card;
mod chart_view;
mod choices;
mod download;
mod number_box;
mod slider;
mod symbol;

pub use card::{Card, ChartCard};
pub use chart_view::{ChartView, Display};
pub use choices::{Flag, ParameterSelect, Toggle};
pub use number_box::NumberBox;
pub use slider::Slider;
pub use symbol::{Labelled, Symbol};
