//! Two or more diseases in one model.

messages! {
    pub enum DiseaseError {
        NoSuchDisease,
        /// No long run of the others came to rest, and there is no other search at this size.
        OthersTooLarge,
        /// With its derivatives, the model of one disease would pass the limit on operations.
        TooManyOperations,
        /// This and the next three say why a disease has no invasion number.
        NoOthers,
        /// A few cases of the others die out, and no level was found at which many would stay.
        OthersDieOut,
        OthersDoNotSettle,
        /// Seasons or campaigns keep the others moving.
        OthersFollowCycle,
        /// A map or a curve of invasion numbers is made for at most so many classes.
        TooManyClasses(usize),
    }
}
