//! Packs the catalogue into one binary blob, so that the page needs no TOML reader.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

#[path = "src/catalog/schema.rs"]
mod schema;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=catalog");
    let mut catalog: schema::Catalog = toml::from_str(&fs::read_to_string("catalog/models.toml")?)?;
    for model in &mut catalog.models {
        model.text = fs::read_to_string(format!("catalog/models/{}.epi", model.name))?;
        let title = model.text.lines().find_map(|line| line.strip_prefix("title ")).ok_or("a model has no title")?;
        model.title = title.trim_matches('"').to_owned();
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("catalog.bin"), postcard::to_allocvec(&catalog)?)?)
}
