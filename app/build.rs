//! A release of the page is cut in two after it is linked: see `shell/parts.rs`. That takes the linker's relocations.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(split)");
    if std::env::var("OPT_LEVEL").as_deref() == Ok("z") {
        println!("cargo::rustc-cfg=split");
        println!("cargo::rustc-link-arg=--emit-relocs");
    }
}
