//! Plans against a baseline.
