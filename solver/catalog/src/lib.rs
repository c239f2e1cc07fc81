//! Holds the built-in models, templates, lessons and papers, which are the files beside this folder.
//!
//! It must not know how any of them is read or solved.

mod schema;

use std::sync::LazyLock;

pub use schema::*;

pub fn catalog() -> &'static Catalog {
    static CATALOG: LazyLock<Catalog> = LazyLock::new(|| {
        postcard::from_bytes(include_bytes!(concat!(env!("OUT_DIR"), "/catalog.bin")))
            .expect("the build script wrote it")
    });
    &CATALOG
}

pub fn model(name: &str) -> Option<&'static BuiltIn> {
    catalog().models.iter().find(|model| model.name.eq_ignore_ascii_case(name))
}

pub fn lesson(name: &str) -> Option<&'static BuiltInLesson> {
    catalog().lessons.iter().find(|lesson| lesson.name == name)
}

/// They are packed apart, so that only a program that shows them carries them.
pub fn papers() -> Vec<Paper> {
    postcard::from_bytes(include_bytes!(concat!(env!("OUT_DIR"), "/papers.bin"))).expect("the build script wrote it")
}
