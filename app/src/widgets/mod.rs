//! Small parts that several views use.

mod card;
mod chart_view;
mod choices;
mod download;
mod grid;
mod math;
mod number_box;
mod player;
mod progress;
mod sight;
mod slider;
mod symbol;
mod text;

pub use card::{Card, ChartCard, Disclosure};
pub use chart_view::{ChartView, Display};
pub use choices::{
    Button, Choice, Flag, NumberField, NumberOption, ParameterSelect, ScenarioLink, Select, SeriesSelect, Toggle,
    choices,
};
pub use grid::{caption, cells, grid, or_reason};
pub use math::equations;
pub use number_box::NumberBox;
pub use player::Player;
pub use progress::JobBar;
pub use sight::in_sight;
pub use slider::Slider;
pub use symbol::{Labelled, Symbol};
pub use text::{CopyButton, TextField};
