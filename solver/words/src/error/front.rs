//! What the page, its workers and the command refuse for themselves.

use rnought_api::error::*;
use rnought_api::limits;
use rnought_api::name::shown;
use rnought_api::scenario::{MOST_PINS, MOST_STEPS};

use super::Words;
use crate::number::{coordinate, significant};
use crate::phrases::{count, size, some_of};

impl Words for WorkerError {
    fn words(&self) -> String {
        match self {
            Self::NotStarted | Self::NeedsWhole => "The part of Rnought that computes this could not be started. Check the connection, and reload the page.".into(),
            Self::Crashed => {
                "The solver stopped, or could not be loaded. Change a value to try again, or reload the page.".into()
            }
            Self::Overran { seconds } => format!(
                "This took more than {seconds} seconds and was stopped. The model may be too large for this device."
            ),
            Self::NoWriter => "The part of Rnought that writes documents could not be loaded. Check the connection, and try again.".into(),
            Self::NotWritten => "The file could not be written. It may be too large for this device: try fewer parts.".into(),
            Self::UnreadableRequest => "The request could not be read. Reload the page.".into(),
            Self::UnreadableAnswer => "The answer could not be read. Reload the page.".into(),
        }
    }
}

impl Words for PageError {
    fn words(&self) -> String {
        match self {
            Self::NoParameters => "This model has no parameters.".into(),
            Self::NeedsTwoParameters => "A map needs a model with two parameters.".into(),
            Self::NeedsTwoClasses => "A phase plane needs two classes.".into(),
            Self::NothingShown => "Nothing is shown. Tick a series below.".into(),
            Self::EmptyRange => "The range is empty.".into(),
            Self::NoEigenvalues => "There are no eigenvalues to show.".into(),
            Self::TooLargeToDraw => "This model has too many classes or flows to draw.".into(),
            Self::NoR0Along { parameter, but_now: false } => {
                format!("No value of {} was found at which R₀ is defined.", shown(parameter))
            }
            Self::NoR0Along { parameter, but_now: true } => {
                format!("No other value of {} was found at which R₀ is defined.", shown(parameter))
            }
            Self::R0StaysPut(parameter) => {
                format!("R₀ does not change with {}, so nothing can be drawn against it. Choose another parameter.", shown(parameter))
            }
            Self::NoExponentAlong(parameter) => format!("No exponent was found for any value of {}.", shown(parameter)),
            Self::NoDiagramPicture => "This browser could not make the picture. Save the diagram as SVG instead.".into(),
            Self::NotDrawn => "This browser could not draw a picture of its size.".into(),
            Self::NoRunStarted => "No run could be started.".into(),
            Self::NoRunFinished => "No run could be finished.".into(),
            Self::RunsStoppedEarlier => "Some runs stopped before this time.".into(),
            Self::NothingToCompare => "This model counts no infections, deaths, costs or totals to compare.".into(),
            Self::NotMixed => "The chains of the posterior have not mixed, so their draws are not used. “Take more draws” in the Data tab may help.".into(),
            Self::NothingToSample => "No parameter has a range to sample from.".into(),
            Self::NoSampleHasR0 => "No sample has an R₀. The words above the tabs say why.".into(),
            Self::OnlyPastPole(samples) => format!(
                "No sample has an R₀ to draw: in {}, infection grows even with no transmission.",
                count(*samples)
            ),
            Self::AlreadyDiesOut => "A few cases die out already, so nothing needs to change.".into(),
            Self::NothingToAimFor => "With no R₀, there is nothing to aim for.".into(),
            Self::NoJointChange => {
                "No change of these levers within their ranges was found to end it. Tick more of them.".into()
            }
            Self::Cancelled => "This was cancelled. Press “Start again” to finish it.".into(),
            Self::TooManyNumbers => "There are too many numbers.".into(),
            Self::LinkTooLongForQr => {
                "This link is too long for a QR code that a phone could read. Post the link itself on the course page."
                    .into()
            }
            Self::SeriesTooLong => format!(
                "This series has more than the limit of {} points, which is what a link can carry. `rnought fit` takes longer ones.",
                count(limits::SERIES_POINTS)
            ),
            Self::NoTarget => {
                "What does this series measure? Its heading does not say which part of the model it is.".into()
            }
            Self::NoRise => "Totals so far need at least two values.".into(),
            Self::TooManySeries => format!("A scenario can hold up to {} series. Remove one first.", limits::SERIES),
        }
    }
}

impl Words for FieldError {
    fn words(&self) -> String {
        match self {
            Self::NotANumber(text) => format!("“{text}” is not a number."),
            Self::OutOfBounds { low, high } => {
                format!("It must be from {} to {}.", coordinate(*low, 6), coordinate(*high, 6))
            }
            Self::NotWhole { low, high } => {
                format!("It must be a whole number from {} to {}.", significant(*low, 3), significant(*high, 3))
            }
            Self::NegativeStart => "A class cannot start below zero.".into(),
            Self::NegativePrice => "A price cannot be negative.".into(),
            Self::EmptySpan => "The time span must end after it starts.".into(),
            Self::PriorOutOfOrder => "The likely value must lie between the two ends.".into(),
            Self::NoGap => {
                "It must end at a lower level than it starts, or it would go on and off without pause.".into()
            }
            Self::NotPositive => "It must be greater than 0.".into(),
            Self::SameClass => "Choose two different classes.".into(),
            Self::EmptyIntervention => "It must end after it starts.".into(),
        }
    }
}

impl Words for PageNotice {
    fn words(&self) -> String {
        match self {
            Self::ModelUnreadable => "The model could not be read, so the opening one is shown instead.".into(),
            Self::ModelWarning(warning) => format!("In the model, {}", warning.words()),
            Self::EditorNotLoaded => "The editor could not be loaded. Check the connection and reload the page.".into(),
            Self::StorageFull => "This browser’s storage is full or blocked, so your latest work lasts only until this page closes. Save it as a file to keep it.".into(),
            Self::NoPicture => "This browser could not make so large a picture. Try the SVG drawing.".into(),
            Self::NotCopied(text) => format!("This browser would not copy it. Here it is: {text}"),
            Self::LessonNotRestored => "You are building another lesson here, so the backup’s lesson was saved as a file.".into(),
            Self::TooManyPins => format!("{MOST_PINS} runs can be pinned at most. Remove one under “Runs compared”, in Explore."),
            Self::TooManySteps => format!("A lesson can have up to {MOST_STEPS} steps."),
        }
    }
}

impl Words for CommandError {
    fn words(&self) -> String {
        match self {
            Self::UnknownModel { argument, built_in } => format!(
                "`{argument}` is not a file, a link or a built-in model. The built-in models are {}.",
                built_in.join(", ")
            ),
            Self::FileTooLong { path, is_model: true } => format!(
                "{path} is longer than the limit of {} for a model, and {} for SBML.",
                size(limits::TEXT_BYTES),
                size(limits::DATA_BYTES)
            ),
            Self::FileTooLong { path, is_model: false } => {
                format!("{path} is longer than the limit of {}.", size(limits::DATA_BYTES))
            }
            Self::FileUnreadable { path, cause } => format!("{path} cannot be read: {cause}"),
            Self::InfectedWithoutSbml => {
                "--infected is for SBML files. Other models say themselves which classes are infected.".into()
            }
            Self::AmbiguousNumber(text) => {
                format!("`{text}` can be read in two ways: leave out the comma, or use a point")
            }
            Self::NotANumber(text) => format!("`{text}` is not a finite number"),
            Self::NotAPair => "a value is set as in beta=0.3".into(),
            Self::BadSpread => "a spread is in percent, from 0 to 100".into(),
            Self::PlannedTwice(name) => format!(
                "--plan gives `{name}` twice, but all of its values make one plan. To compare several plans, run the command once for each, or pin them on the page."
            ),
            Self::NotALoss => "Write a series and its loss, as in cases=negbin.".into(),
            Self::NotAPrior => "Write a value and its 95% interval, as in beta=0.4:0.3:0.5.".into(),
            Self::NoTested(columns) => {
                format!("The binomial needs the number tested. Name its column with --tested. The table has {}.", some_of(columns))
            }
            Self::NothingReported => "A share reported needs a series of new infections, or of a total.".into(),
            Self::NeedsOneTable => "a fit needs exactly one table of data".into(),
            Self::NeedsPopulation => {
                "The classes must count individuals. Say how many they stand for, at least 1, with --population.".into()
            }
            Self::NegativePrice(name) => format!("The price of `{name}` cannot be negative."),
            Self::UnknownParameter(name) => format!("The model has no parameter `{name}`."),
            Self::UnknownSeries(name) => format!("The model has no class or output `{name}`."),
            Self::DecimalMark(cell) => {
                format!("“{cell}” can be read in two ways. Give --decimal point or --decimal comma.")
            }
            Self::DayOrder(cell) => format!("“{cell}” can be read in two ways. Give --first day or --first month."),
            Self::NoYear(cell) => format!("“{cell}” has no year. Give the table’s first with --first-year, or --times years if the number is one."),
            Self::NoTimeUnit => "What does the model’s time count? The data are finer than years, and the model has no unit that is known. Give --model-unit, or end its time line with a unit such as \"days\".".into(),
            Self::NotAYear(text) => format!("`{text}` is not a year, or a date such as 2021-03-01"),
            Self::NoSuchColumn { wanted, known } => {
                format!("The table has no column “{wanted}”. It has {}.", some_of(known))
            }
            Self::SeveralPlaces(places) => {
                format!("The table has several places or groups. Pick one with --place: {}.", some_of(places))
            }
            Self::SeveralSeries(series) => {
                format!("The table has several series. Pick one with --column: {}.", some_of(series))
            }
            Self::NoColumnMatches(columns) => format!(
                "No column is named after a class or an output: the table has {}. Say what a series measures with --as.",
                some_of(columns)
            ),
            Self::BadUnitOrLength => format!(
                "The unit must be above zero, and a series can have up to the limit of {} points.",
                count(limits::POINTS)
            ),
            Self::Link(notices) => notices.iter().map(Words::words).collect::<Vec<_>>().join(" "),
        }
    }
}
