//! Writing a model, bringing one in, and taking it elsewhere.

use std::ops::Range;
use std::sync::Arc;

use super::Math;
use crate::Error;
use crate::error::{Ends, Fix, PasteDoubt};
use crate::scenario::TimeUnit;

messages! {
    /// What is wrong with a text.
    pub struct Lint(pub String);

    /// Its span and those of its fixes are in UTF-16 units, as JavaScript counts.
    pub struct Problem { pub span: Range<usize>, pub line: usize, pub cause: Error, pub is_error: bool, pub fixes: Vec<Fix> }

    /// A model for a bare list of equations, with the user's changes to the last proposal.
    #[derive(Default)]
    pub struct Propose {
        pub text: String,
        pub infected: Option<Vec<String>>,
        /// Expressions to put in place of those that were read or guessed.
        pub edits: Vec<(Slot, String)>,
        pub until: Option<f64>,
        pub unit: Option<TimeUnit>,
        /// The flows that are not what they were taken for.
        pub flipped: Vec<WrittenFlow>,
    }

    pub struct WrittenFlow { pub ends: Ends, pub rate: String }

    /// Each with its name.
    pub enum Slot { Equation(String), Start(String), Value(String) }

    pub struct Item { pub slot: Slot, pub text: String, pub is_guess: bool }

    pub struct Proposal {
        /// With the definitions.
        pub equations: Vec<Math>,
        /// Each with whether it is infected.
        pub classes: Vec<(String, bool)>,
        pub items: Vec<Item>,
        /// The end of the span and its unit, unless the text has a `time` line.
        pub time: Option<(f64, Option<TimeUnit>)>,
        pub left_out: Vec<String>,
        pub doubts: Vec<PasteDoubt>,
        pub r0: Option<f64>,
        /// Each flow into an infected class, and whether it is a new infection.
        pub infections: Vec<(WrittenFlow, bool)>,
        pub text: String,
    }

    /// The model's text, changed.
    #[derive(Copy)]
    pub enum Rewrite { AsFlows, WithValues }

    /// The `period` line that a model lacks, if its rates repeat.
    pub struct FindPeriod;

    /// With the model's text once it has that line.
    pub struct PeriodOffer { pub line: String, pub text: String }

    /// What a file holds. Its name counts only where its contents leave that open.
    pub struct Identify { pub name: String, pub bytes: Arc<[u8]> }

    /// Each with its text, in whatever encoding that was saved.
    pub enum Contents { Table, Model(String), Sbml(String), Lesson(String), Scenarios(String), Backup(String) }

    /// With no `infected`, those that the file itself marks.
    pub struct ImportSbml { pub xml: Arc<str>, pub infected: Option<Vec<String>> }

    pub struct Imported {
        pub text: String,
        /// The id and the description of each class, and whether it is infected.
        pub species: Vec<(String, String, bool)>,
        /// The ids that cannot be names in a model, each with its name there.
        pub renamed: Vec<(String, String)>,
    }

    pub struct Export { pub to: Target, pub points: usize }

    #[derive(Copy)]
    pub enum Target { Python, R, Matlab, Latex, Sbml }

    /// A QR code of a link.
    pub struct Encode(pub String);
    /// The dark modules as an SVG path, in a square of `size`.
    pub struct QrCode { pub size: usize, pub path: String }
}

/// Whether a file's text is XML, and so meant as SBML.
pub fn is_xml(text: &str) -> bool {
    text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}').starts_with('<')
}
