//! Small parts that several views use.

mod accounts;
mod bars;
mod button;
mod card;
mod chart_view;
mod choices;
mod code_editor;
mod copying;
mod dialog;
mod download;
mod family;
mod file_button;
mod grid;
mod heat;
mod keys;
mod later;
mod math;
mod menu;
mod number_box;
mod picker;
mod player;
mod progress;
mod prose;
mod raster;
mod sampling;
mod saving;
mod sight;
mod slider;
mod symbol;
mod terms;
mod text;

pub use accounts::{Accounts, AccountsEditor, AccountsNote, Years};
pub use bars::{PinButton, ShareButton, SlimBar, ViewButton, shared_link};
pub use button::Button;
pub use card::{Card, CardTabs, ChartCard, Disclosure, SaveMenu, centre_tab};
pub use chart_view::{ChartView, Display};
pub use choices::{
    Choice, Choices, Flag, NumberField, NumberOption, ParameterSelect, ScenarioLink, Select, SeriesSelect, Ticks,
    Toggle, UnitSelect, choices,
};
pub use code_editor::{CodeEditor, set_editor_loader};
pub use copying::Copying;
pub use dialog::Dialog;
pub use download::{file_name, save_file, save_text};
pub use family::{Starts, TableButton};
pub use file_button::{FileButton, bytes_of};
pub use grid::{Copyable, caption, cells, grid, or_reason, why_absent};
pub use heat::{Heat, Pages, shade};
pub use keys::{on_clicker, on_key};
pub use later::{Builder, Later, Part, provide_parts};
pub use math::{equations, typeset};
pub use menu::{LaterMenu, Menu, close_menus};
pub use number_box::NumberBox;
pub use picker::Picker;
pub use player::Player;
pub use progress::JobBar;
pub use prose::prose;
pub use raster::diagram_png;
pub use sampling::Sampling;
pub use saving::Saving;
pub use sight::in_sight;
pub use slider::Slider;
pub use symbol::{Labelled, Symbol};
pub use terms::{LanguageCard, Meaning, explained};
pub use text::{CopyButton, TextField, TextOption, copy};
