//! Where things stand in a state: the classes, and then the totals that accumulate beside them.

use std::ops::Range;

/// A total over time. It starts at zero.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Accumulator {
    NewInfections,
    /// One of the model's `total` lines.
    Total(usize),
    /// This and the rest are kept only for a plan.
    Exits,
    Cost,
    /// The part of the cost that would not be there with the controls at rest.
    EffortCost,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Layout {
    classes: usize,
    totals: usize,
    has_costs: bool,
}

const COSTS: [Accumulator; 3] = [Accumulator::Exits, Accumulator::Cost, Accumulator::EffortCost];

impl Layout {
    /// For a run, which counts the new infections and the model's totals.
    pub fn new(classes: usize, totals: usize) -> Self {
        Self { classes, totals, has_costs: false }
    }

    /// For a plan, which has every accumulator.
    pub fn with_costs(self) -> Self {
        Self { has_costs: true, ..self }
    }

    pub fn width(self) -> usize {
        self.classes + 1 + self.totals + if self.has_costs { COSTS.len() } else { 0 }
    }

    #[inline]
    pub fn place(self, accumulator: Accumulator) -> usize {
        let costs = self.totals().end;
        match accumulator {
            Accumulator::NewInfections => self.classes,
            Accumulator::Total(total) => self.totals().start + total,
            Accumulator::Exits => costs,
            Accumulator::Cost => costs + 1,
            Accumulator::EffortCost => costs + 2,
        }
    }

    /// The places of the model's totals.
    #[inline]
    pub fn totals(self) -> Range<usize> {
        self.classes + 1..self.classes + 1 + self.totals
    }

    #[inline]
    pub fn classes<T>(self, state: &[T]) -> &[T] {
        &state[..self.classes]
    }

    /// The state in which nothing has accumulated yet.
    pub fn start(self, mut classes: Vec<f64>) -> Vec<f64> {
        classes.resize(self.width(), 0.0);
        classes
    }

    /// A state's worth of anything, from that for the classes and that for each accumulator.
    pub fn arrange<T>(self, mut classes: Vec<T>, accumulated: impl FnMut(Accumulator) -> T) -> Vec<T> {
        let all = [Accumulator::NewInfections].into_iter().chain((0..self.totals).map(Accumulator::Total));
        classes.extend(all.chain(COSTS.into_iter().filter(|_| self.has_costs)).map(accumulated));
        classes
    }
}
