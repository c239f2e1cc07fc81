//! What the driver has done in one run.

use rnought_api::error::Place;
use rnought_model::{Compiled, Stretch};

#[derive(Debug, Clone, Default)]
pub struct History {
    pub stretches: Vec<Stretch>,
    pub entries: Vec<Entry>,
}

#[derive(Debug, Clone, Copy)]
pub struct Entry {
    pub time: f64,
    pub cause: Cause,
    /// How many were moved, or what was stored. Otherwise 1 where something starts and 0 where it ends.
    pub value: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cause {
    /// A setting or a transfer, among the model's rules.
    Rule(usize),
    /// A rule, and one of the values that it stores.
    Stored(usize, usize),
    /// Among the branches of the model's `Drive`.
    Branch(usize),
}

impl Entry {
    pub fn place(&self, model: &Compiled) -> Place {
        match self.cause {
            Cause::Rule(rule) | Cause::Stored(rule, _) => model.rules[rule].place,
            Cause::Branch(branch) => model.drive.branches[branch].place,
        }
    }
}

impl History {
    /// Of a run in which nothing happens.
    pub fn plain(span: (f64, f64), parameters: &[f64]) -> Self {
        Self { stretches: vec![Stretch::whole(span, parameters)], entries: Vec::new() }
    }

    pub(super) fn log(&mut self, time: f64, cause: Cause, value: f64) {
        self.entries.push(Entry { time, cause, value });
    }

    pub(super) fn open(&mut self, stretch: Stretch) {
        if let Some(last) = self.stretches.last_mut() {
            last.end = stretch.start;
        }
        self.stretches.push(stretch);
    }
}
