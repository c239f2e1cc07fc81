//! The screens. Each turns answers into words and charts.

mod chance;
mod control;
mod data;
mod editor;
mod equilibria;
mod explore;
mod handout;
mod header;
mod later;
mod lessons;
mod model;
mod papers;
mod present;
mod r0_chart;
mod saved;
mod sensitivity;
mod share;
mod shell;
mod sidebar;
mod thresholds;
mod verdict;

pub use shell::App;
