//! The solver's tests, as one binary so that it links once.

mod cli;
mod common;
mod explore;
mod language;
mod links;
mod properties;
mod reference;
mod reproduction;
mod trajectories;
