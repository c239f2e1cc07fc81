//! The solver's tests, as one binary so that it links once.

mod chance;
mod cli;
mod common;
mod control;
mod editing;
mod equations;
mod equilibria;
mod explore;
mod fit;
mod language;
mod lessons;
mod links;
mod papers;
mod properties;
mod reference;
mod reproduction;
mod sbml;
mod sensitivity;
mod structure;
mod tables;
mod trajectories;
