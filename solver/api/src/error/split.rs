//! Splitting a model into groups.

messages! {
    pub enum SplitError {}
}
