//! Where things stand in a state: the classes, and then the totals that accumulate beside them.

/// A total over time. It starts at zero.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Accumulator {
    NewInfections,
    /// This and the rest are kept only for a plan.
    Exits,
    Cost,
    /// The part of the cost that would not be there with the controls at rest.
    EffortCost,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Layout {
    classes: usize,
    accumulators: usize,
}

impl Layout {
    /// For a run, which counts the new infections.
    pub fn new(classes: usize) -> Self {
        Self { classes, accumulators: 1 }
    }

    /// For a plan, which has every accumulator.
    pub fn with_costs(self) -> Self {
        Self { accumulators: Accumulator::EffortCost as usize + 1, ..self }
    }

    pub fn width(self) -> usize {
        self.classes + self.accumulators
    }

    #[inline]
    pub fn place(self, accumulator: Accumulator) -> usize {
        debug_assert!((accumulator as usize) < self.accumulators);
        self.classes + accumulator as usize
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
        use Accumulator::*;
        classes.extend([NewInfections, Exits, Cost, EffortCost].into_iter().take(self.accumulators).map(accumulated));
        classes
    }
}
