//! The screens. Each turns answers into words and charts.

mod chance;
mod control;
mod data; mod editor; mod equilibria; mod handout; mod lessons; mod present; mod saved; mod share;
mod explore;
mod header;
mod model;
mod papers;
mod r0_chart;
mod sensitivity;
mod shell;
mod sidebar;
mod thresholds;
mod verdict;

pub use shell::App;
