//! What the whole solver needs of a browser.

pub mod linker;
