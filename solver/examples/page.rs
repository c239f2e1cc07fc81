//! Prints as JSON what the page's first view is told about a model, so that `tests/families` can check that too.

use rnought_solver::internal::ask;
use rnought_solver::internal::protocol::Explore;
use rnought_solver::internal::scenario::{Source, Values};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("usage: page MODEL.epi")?;
    let model = Source::Text(std::fs::read_to_string(path)?.into());
    let exploration = ask(&model, &Values::default(), Explore { curve: Some(0), ..Explore::default() })?;
    println!("{}", serde_json::to_string(&exploration)?);
    Ok(())
}
