//! Each disease of a model on its own, and beside the others.
