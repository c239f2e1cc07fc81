//! What every way of evaluating a graph can do. `operator_tests.rs` holds each to the same table.

pub trait Evaluator {
    /// What stands in for a number.
    type Value: Copy;

    /// What depends on these alone is worked out now.
    fn set_parameters(&mut self, parameters: &[Self::Value]);

    /// Inputs that `state` does not reach stay as they were. Anything in it past the inputs is ignored.
    fn run(&mut self, time: Self::Value, state: &[Self::Value]);

    /// The roots, as of the last run.
    fn outputs(&self) -> impl ExactSizeIterator<Item = Self::Value>;
}
