//! Packs the catalogue into binary blobs, so that the page needs no TOML reader.

use std::collections::HashMap;
use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

#[path = "src/schema.rs"]
mod schema;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=.");
    let mut catalog: schema::Catalog = toml::from_str(&fs::read_to_string("models.toml")?)?;
    for model in &mut catalog.models {
        model.text = fs::read_to_string(format!("models/{}.epi", model.name))?;
        let title = model.text.lines().find_map(|line| line.strip_prefix("title ")).ok_or("a model has no title")?;
        model.title = title.trim_matches('"').to_owned();
    }
    for lesson in &mut catalog.lessons {
        lesson.text = fs::read_to_string(format!("lessons/{}.txt", lesson.name))?;
    }
    for template in &mut catalog.templates {
        template.text = fs::read_to_string(&template.file)?;
    }
    catalog.example = fs::read_to_string("example.csv")?;
    let mut papers: HashMap<String, Vec<schema::Paper>> = toml::from_str(&fs::read_to_string("papers.toml")?)?;
    let papers = papers.remove("papers").ok_or("there are no papers")?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("papers.bin"), postcard::to_allocvec(&papers)?)?;
    Ok(fs::write(out.join("catalog.bin"), postcard::to_allocvec(&catalog)?)?)
}
