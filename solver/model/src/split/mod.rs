//! Splits a model into groups, by writing its text again with indices.
