//! Splitting a model into groups.
