//! Holds the writers of a document: for Word, and as a LaTeX project.
//!
//! It must not know how anything is solved, nor what the document says.

mod archive;
mod formula;
mod latex;
mod measure;
mod word;

use rnought_api::Error;
use rnought_api::document::Document;
use rnought_api::error::WorkerError;
use rnought_api::protocol::{ChapterFormat, Question, Request, WriteChapter, refusal};

pub fn write(document: &Document, format: ChapterFormat) -> Result<Vec<u8>, Error> {
    let files = match format {
        ChapterFormat::Word => word::files(document),
        ChapterFormat::Latex => latex::files(document),
    };
    Ok(archive::zipped(&files).ok_or(WorkerError::NotWritten)?)
}

/// From an encoded [`WriteChapter`] to its encoded response.
pub fn answer(request: &[u8]) -> Vec<u8> {
    let file = Request::read(request).and_then(|request| {
        let WriteChapter { chapter, format } = request.question()?;
        write(&rnought_words::chapter::document(&chapter), format)
    });
    file.map_or_else(|error| refusal(&error), |file| WriteChapter::encode_answer(&file))
}
