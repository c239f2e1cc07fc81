//! What is wrong with a link, or with one of our own files.

use rnought_api::error::*;
use rnought_api::limits;
use rnought_api::scenario::MOST_STEPS;

use super::Words;
use crate::number::significant;
use crate::phrases::{quoted, size};

impl Words for Notice {
    fn words(&self) -> String {
        match self {
            Self::TooLong => {
                format!("The link is longer than the limit of {} KB, so it was not read.", limits::LINK_BYTES / 1024)
            }
            Self::TrailingPunctuation(end) => {
                format!("The link ends in {}, which was left out. It may have been cut short.", quoted(end))
            }
            Self::UnreadablePart(part) => format!("The link’s {} could not be read, and was left out.", quoted(part)),
            Self::UnreadableValue(item) => format!("The value {} could not be read, and was left out.", quoted(item)),
            Self::LaterVersion => {
                "The link comes from a later version of Rnought, so parts of it may be missing here.".into()
            }
            Self::NoSuchModel(name) => format!("There is no model called {}.", quoted(name)),
            Self::NoSuchView(name) => format!("There is no view called {}.", quoted(name)),
            Self::PackedModel(Unpacking::Damaged) => "The model in the link is damaged or was cut short.".into(),
            Self::PackedModel(Unpacking::TooLong) => {
                format!("The model in the link is longer than the limit of {}.", size(limits::TEXT_BYTES))
            }
            Self::PackedData(Unpacking::Damaged) => "The data in the link are damaged or were cut short.".into(),
            Self::PackedData(Unpacking::TooLong) => {
                format!("The data in the link are longer than the limit of {}.", size(limits::TEXT_BYTES))
            }
            Self::OpeningModelInstead => "The opening model is shown instead, with its own values.".into(),
            Self::NoModelNamed => {
                "The link names no model, so the opening one is shown. It may have been cut short.".into()
            }
            Self::UnknownName(Names::Parameters, name) => {
                format!("The model has no parameter {}, so it is not shown.", quoted(name))
            }
            Self::UnknownName(Names::Classes, name) => {
                format!("The model has no class {}, so it is not shown.", quoted(name))
            }
            Self::UnknownName(Names::Sliders, name) => {
                format!("The model has no slider {}, so it is not shown.", quoted(name))
            }
            Self::UnknownName(Names::Series | Names::Lines, name) => {
                format!("The model has no series {}, so it is not shown.", quoted(name))
            }
            Self::UnknownValue(name) => {
                format!("The model has no parameter or class {}, so its value was left out.", quoted(name))
            }
            Self::NegativeStart(class) => {
                format!("{} cannot start below zero, so its value was left out.", quoted(class))
            }
            Self::DataMatchedAgain(label) => format!(
                "The data {} were matched to this model by their heading. Check that in the Data tab.",
                quoted(label)
            ),
            Self::DataUnmatched(label) => format!(
                "The data {} are kept, but match nothing in this model. Match them in the Data tab.",
                quoted(label)
            ),
            Self::SpanEndsEarly(end) => format!(
                "The time span cannot end at {}, before it starts, so the model’s own is used.",
                significant(*end, 6)
            ),
        }
    }
}

impl Words for Container {
    fn words(&self) -> String {
        match self {
            Self::Zip => "The file is a workbook, a document or a zip archive, not plain text.".into(),
            Self::Office => "The file is a workbook or a document, not plain text.".into(),
            Self::Pdf => "The file is a PDF, not plain text.".into(),
            Self::RichText => "The file is rich text, not plain text.".into(),
            Self::Gzip => "The file is compressed, not plain text.".into(),
        }
    }
}

impl Words for FileError {
    fn words(&self) -> String {
        match self {
            Self::NotPlainText(container) => {
                format!("{} Unpack it, or save a table as CSV and a model as plain text.", container.words())
            }
            Self::LaterVersion => {
                "The file comes from a later version of Rnought. Reload the page to update it.".into()
            }
            Self::WrongHeading(heading) => format!("The file should start with the line “{heading} 1”."),
            Self::LessonTooLong => format!("The lesson is longer than the limit of {}.", size(limits::TEXT_BYTES)),
            Self::LessonLine { line, text } => format!(
                "Line {line} of the lesson, {}, should start with title:, about: or step:, or after a step with ask:, choice:, before:, text: or goal:.",
                quoted(text)
            ),
            Self::TooManySteps => format!("The lesson has more than the limit of {MOST_STEPS} steps."),
            Self::NoSteps => "The lesson has no steps.".into(),
            Self::NoSuchLesson(name) => format!("There is no lesson called {}.", quoted(name)),
            Self::PackedLesson(Unpacking::Damaged) => "The lesson in the link is damaged or was cut short.".into(),
            Self::PackedLesson(Unpacking::TooLong) => {
                format!("The lesson in the link is longer than the limit of {}.", size(limits::TEXT_BYTES))
            }
            Self::NotALink { line, text } => {
                format!("Line {line} of the file, {}, is not a link to a scenario.", quoted(text))
            }
            Self::TooManyScenarios => "The file has more than the limit of 1,000 scenarios.".into(),
            Self::TooLarge(name) => format!("{name} is larger than the limit of {}.", size(limits::DATA_BYTES)),
            Self::ModelTooLong(name) => {
                format!("{name} is longer than the limit of {} for a model. ", size(limits::TEXT_BYTES))
            }
            Self::DamagedBackup { line } => format!("Line {line} of the backup is damaged, so nothing was restored."),
            Self::NotKnown(name) => {
                format!("No model, table, lesson or saved scenario was found in {name}. Nothing has changed.")
            }
            Self::NotSavedWork(name) => format!(
                "{name} is not a backup or a file of scenarios. Nothing has changed. For other files, use “Open a file…” under More."
            ),
            Self::Unreadable(name) => format!("{name} could not be read."),
        }
    }
}
