//! The screens. Each turns answers into words and charts.

mod explore;
mod header;
mod r0_chart;
mod shell;
mod sidebar;
mod thresholds;
mod verdict;

pub use shell::App;
