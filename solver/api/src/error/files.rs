//! What is wrong with a link, or with one of our own files.

messages! {
    /// What was left out of a link. A text is the part at fault.
    pub enum Notice {
        TooLong,
        TrailingPunctuation(String),
        UnreadablePart(String),
        UnreadableValue(String),
        LaterVersion,
        NoSuchModel(String),
        NoSuchView(String),
        PackedModel(Unpacking),
        PackedData(Unpacking),
        OpeningModelInstead,
        NoModelNamed,
        UnknownName(Names, String),
        UnknownValue(String),
        NegativeStart(String),
        SpanEndsEarly(f64),
        /// This and the next have the series' label.
        DataMatchedAgain(String),
        DataUnmatched(String),
    }

    /// The names of a model's that an option can hold.
    #[derive(Copy)]
    pub enum Names {
        Parameters,
        Classes,
        /// Parameters, classes and the time span.
        Sliders,
        /// Each that has a `SeriesId`.
        Series,
        /// Those, and R(t).
        Lines,
    }

    #[derive(Copy)]
    pub enum Unpacking { Damaged, TooLong }

    #[derive(Copy)]
    pub enum Container { Zip, Office, Pdf, RichText, Gzip }

    pub enum FileError {
        NotPlainText(Container),
        LaterVersion,
        /// With the heading that it should have.
        WrongHeading(String),
        LessonTooLong,
        LessonLine { line: usize, text: String },
        TooManySteps,
        NoSteps,
        NoSuchLesson(String),
        PackedLesson(Unpacking),
        NotALink { line: usize, text: String },
        TooManyScenarios,
        DamagedBackup { line: usize },
        /// This and the rest have the file's name.
        TooLarge(String),
        ModelTooLong(String),
        Unreadable(String),
        NotKnown(String),
        NotSavedWork(String),
    }
}
