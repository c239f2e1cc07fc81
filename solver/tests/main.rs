//! The solver's tests, as one binary so that it links once.

mod chance;
mod cli;
mod common;
mod control;
mod equilibria;
mod explore;
mod language;
mod links;
mod papers;
mod properties;
mod reference;
mod reproduction;
mod sensitivity;
mod structure;
mod trajectories;
