//! Prints as JSON what the page's first view is told about a model, so that `tests/families` can check that too.

use rnought_answer::ask;
use rnought_api::ParameterId;
use rnought_api::protocol::{Explore, LongRun};
use rnought_api::scenario::{Source, Values};
use rnought_words::Words;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("usage: page MODEL.epi")?;
    let model = Source::Text(std::fs::read_to_string(path)?.into());
    let exploration = ask(&model, &Values::default(), Explore { curve: Some(ParameterId(0)), ..Explore::default() })
        .map_err(|error| error.words())?;
    let steady = ask(&model, &Values::default(), LongRun).map_err(|error| error.words())?;
    println!("{}", serde_json::to_string(&(exploration, steady))?);
    Ok(())
}
