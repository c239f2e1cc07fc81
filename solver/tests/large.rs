//! Models of up to 2,000 classes.
