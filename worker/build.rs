//! `linker.rs` adds to the table of functions, whose size is otherwise fixed.

fn main() {
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|architecture| architecture == "wasm32") {
        println!("cargo::rustc-link-arg-bin=rnought-full=--growable-table");
    }
}
