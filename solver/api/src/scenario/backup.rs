//! All that is kept in a browser, as a file: a heading, and then a line for each item.

use super::after_heading;
use super::packing::{pack, unpack};
use crate::error::FileError;

pub const BACKUP_HEADING: &str = "rnought backup";
const MOST_ITEMS: usize = 2000;

#[derive(Debug, Default, PartialEq)]
pub struct Backup {
    /// Their links.
    pub scenarios: Vec<String>,
    /// Each one's key, the fingerprint of the last text that worked, and its own text.
    pub drafts: Vec<(String, String, String)>,
    pub lesson: Option<String>,
}

impl Backup {
    pub fn to_text(&self) -> String {
        let scenarios = self.scenarios.iter().map(|link| format!("scenario {link}\n"));
        let drafts = self.drafts.iter().map(|(key, base, text)| format!("draft {key} {base} {}\n", pack(text)));
        let lesson = self.lesson.iter().map(|text| format!("lesson {}\n", pack(text)));
        format!("{BACKUP_HEADING} 1\n") + &scenarios.chain(drafts).chain(lesson).collect::<String>()
    }

    pub fn read(text: &str) -> Result<Self, FileError> {
        let (mut backup, lines) = (Self::default(), after_heading(text, BACKUP_HEADING)?);
        if lines.len() > MOST_ITEMS {
            return Err(FileError::TooManyScenarios);
        }
        for (line, text) in lines {
            let unpacked = |packed: &str| unpack(packed).map_err(|_| FileError::DamagedBackup { line });
            match text.split_whitespace().collect::<Vec<_>>()[..] {
                ["scenario", link] => backup.scenarios.push(link.into()),
                ["draft", key, base, packed] => backup.drafts.push((key.into(), base.into(), unpacked(packed)?)),
                ["lesson", packed] => backup.lesson = Some(unpacked(packed)?),
                _ => return Err(FileError::DamagedBackup { line }),
            }
        }
        Ok(backup)
    }
}
