//! Two or more diseases in one model.
