//! Small parts that several views use.

mod card;
mod chart_view;
mod choices;
mod code_editor;
mod dialog;
mod download;
mod file_button;
mod grid;
mod keys;
mod math;
mod number_box;
mod player;
mod progress;
mod sight;
mod slider;
mod symbol;
mod text;

pub use card::{Card, ChartCard, Disclosure, Menu};
pub use chart_view::{ChartView, Display};
pub use choices::{
    Button, Choice, Choices, Flag, NumberField, NumberOption, ParameterSelect, ScenarioLink, Select, SeriesSelect,
    Ticks, Toggle, choices,
};
pub use code_editor::{CodeEditor, set_editor_loader};
pub use dialog::Dialog;
pub use download::save_text;
pub use file_button::FileButton;
pub use grid::{caption, cells, grid, or_reason};
pub use keys::on_key;
pub use math::equations;
pub use number_box::NumberBox;
pub use player::Player;
pub use progress::JobBar;
pub use sight::in_sight;
pub use slider::Slider;
pub use symbol::{Labelled, Symbol};
pub use text::{CopyButton, TextField, TextOption, copy};
