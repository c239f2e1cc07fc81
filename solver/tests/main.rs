//! The solver's tests, as one binary so that it links once.

mod chance;
mod cli;
mod common;
mod control;
mod editing;
mod effort;
mod equations;
mod equilibria;
mod explore;
mod fit;
mod groups;
mod language;
mod lessons;
mod links;
mod papers;
mod properties;
mod pulses;
mod reference;
mod released;
mod reproduction;
mod sbml;
mod sensitivity;
mod stories;
mod structure;
mod tables;
mod trajectories;
