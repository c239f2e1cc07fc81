//! The built-in models and lessons, which are data in `catalog/`.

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
