//! What the page, its workers and the command refuse for themselves.

use super::{Diagnostic, Notice};

messages! {
    #[derive(Copy)]
    pub enum WorkerError { NotStarted, Crashed, Overran { seconds: u32 }, UnreadableRequest, UnreadableAnswer, NeedsWhole, NoWriter, NotWritten }

    /// Why a chart or a card has nothing to show.
    pub enum PageError {
        NoParameters,
        NeedsTwoParameters,
        NeedsTwoClasses,
        NothingShown,
        EmptyRange,
        NoEigenvalues,
        TooLargeToDraw,
        NoR0Along { parameter: String, but_now: bool },
        R0StaysPut(String),
        NoExponentAlong(String),
        NoDiagramPicture,
        NotDrawn,
        NoRunStarted,
        NoRunFinished,
        RunsStoppedEarlier,
        NotMixed,
        NothingToSample,
        NothingToCompare,
        NoSampleHasR0,
        /// None of the samples can be drawn as a bar: so many are past a pole.
        OnlyPastPole(usize),
        AlreadyDiesOut,
        NothingToAimFor,
        NoJointChange,
        Cancelled,
        TooManyNumbers,
        LinkTooLongForQr,
        SeriesTooLong,
        TooManySeries,
        NoTarget,
        NoRise,
    }

    /// Why a field does not take what was typed.
    pub enum FieldError {
        NotANumber(String),
        OutOfBounds { low: f64, high: f64 },
        NotWhole { low: f64, high: f64 },
        NegativeStart,
        NegativePrice,
        EmptySpan,
        PriorOutOfOrder,
        EmptyIntervention,
        NoGap,
        NotPositive,
        SameClass,
    }

    /// What the page could not do.
    pub enum PageNotice {
        ModelUnreadable,
        ModelWarning(Diagnostic),

        EditorNotLoaded,
        StorageFull,
        LessonNotRestored,
        NotCopied(String),
        NoPicture,
        TooManyPins,
        TooManySteps,
    }

    pub enum CommandError {
        UnknownModel { argument: String, built_in: Vec<String> },
        FileTooLong { path: String, is_model: bool },
        FileUnreadable { path: String, cause: String },
        InfectedWithoutSbml,
        AmbiguousNumber(String),
        NotANumber(String),
        NotAPair,
        NotALoss,
        NotAPrior,
        /// With the table's columns.
        NoTested(Vec<String>),
        NothingReported,
        NeedsOneTable,
        NeedsPopulation,
        BadSpread,
        PlannedTwice(String),
        NegativePrice(String),
        UnknownParameter(String),
        UnknownSeries(String),
        DecimalMark(String),
        DayOrder(String),
        NoYear(String),
        NoTimeUnit,
        NotAYear(String),
        NoSuchColumn { wanted: String, known: Vec<String> },
        SeveralPlaces(Vec<String>),
        SeveralSeries(Vec<String>),
        NoColumnMatches(Vec<String>),
        BadUnitOrLength,
        /// A script must not go on with numbers that the link did not mean.
        Link(Vec<Notice>),
    }
}
