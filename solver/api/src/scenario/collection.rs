//! Saved scenarios as a file: a heading, and then a link on each line.

use super::after_heading;
use crate::error::FileError;

pub const COLLECTION_HEADING: &str = "rnought scenarios";
const MOST_LINKS: usize = 1000;

pub fn write_collection(links: &[String]) -> String {
    links.iter().fold(format!("{COLLECTION_HEADING} 1\n"), |text, link| format!("{text}#{link}\n"))
}

/// The links are kept as they are, so that one from a later version loses nothing here.
pub fn read_collection(text: &str) -> Result<Vec<String>, FileError> {
    let link = |(number, line): (usize, &str)| match line.split_once("#v=") {
        Some((_, rest)) => Ok(format!("v={rest}")),
        None => Err(FileError::NotALink { line: number, text: line.into() }),
    };
    let lines = after_heading(text, COLLECTION_HEADING)?;
    if lines.len() > MOST_LINKS {
        return Err(FileError::TooManyScenarios);
    }
    lines.into_iter().map(link).collect()
}
