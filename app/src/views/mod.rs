//! The screens. Each turns answers into words and charts.

mod chance;
mod control;
mod equilibria;
mod explore;
mod header;
mod r0_chart;
mod sensitivity;
mod shell;
mod sidebar;
mod thresholds;
mod verdict;

pub use shell::App;
