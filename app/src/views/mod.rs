//! The tabs, the pages and the panes. Each turns answers into words and charts, and none names another.

pub mod chance;
pub mod chapter;
pub mod control;
pub mod data;
pub mod editor;
pub mod elements;
pub mod equilibria;
pub mod explore;
pub mod help;
pub mod lessons;
pub mod model;
pub mod opening;
pub mod papers;
pub mod present;
pub mod saved;
pub mod sensitivity;
pub mod share;
pub mod thresholds;
