//! Knows a file by what it holds.

use rnought_api::error::{FileError, TableError};
use rnought_api::limits;
use rnought_api::protocol::{Contents, Identify, Propose, Reading, Response, is_xml};
use rnought_api::scenario::{BACKUP_HEADING, COLLECTION_HEADING, LESSON_HEADING};
use rnought_formats::{decode, is_workbook, read_table};
use rnought_model::{has_statements, paste};

use crate::SolveAlone;

/// Enough of a table to know it by.
const SAMPLE_BYTES: usize = 200_000;

impl SolveAlone for Identify {
    fn solve(self) -> Response<Self> {
        if is_workbook(&self.bytes) {
            return Ok(Contents::Table);
        }
        let text = decode(&self.bytes)?;
        let opening = text.trim_start().chars().take(20).collect::<String>().to_lowercase();
        let extension = self.name.rsplit('.').next().unwrap_or("").to_lowercase();
        let has_equations =
            || matches!(paste::propose(&Propose { text: text.clone(), ..Propose::default() }), Ok(Some(_)));
        let is_table = || {
            let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
            read_table(sample.as_bytes(), &Reading::default()).err() != Some(TableError::NotFound)
        };
        Ok(match extension.as_str() {
            _ if is_xml(&text) => Contents::Sbml(text),
            _ if opening.starts_with(LESSON_HEADING) => Contents::Lesson(text),
            _ if opening.starts_with(COLLECTION_HEADING) => Contents::Scenarios(text),
            _ if opening.starts_with(BACKUP_HEADING) => Contents::Backup(text),
            _ if text.len() <= limits::TEXT_BYTES && (has_statements(&text) || has_equations()) => {
                Contents::Model(text)
            }
            "epi" if text.len() > limits::TEXT_BYTES => return Err(FileError::ModelTooLong(self.name).into()),
            "epi" | "tex" => Contents::Model(text),
            "csv" | "tsv" | "tab" => Contents::Table,
            _ if is_table() => Contents::Table,
            _ => return Err(FileError::NotKnown(self.name).into()),
        })
    }
}
