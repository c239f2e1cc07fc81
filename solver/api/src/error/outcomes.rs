//! Why an outcome has no value.

messages! {
    pub enum OutcomeError {
        /// The years that count are not within this, the time span.
        OutsideSpan((f64, f64)),
        NoDeaths,
        NoPrices,
        /// This and the next are why it has no sensitivity indices.
        IsZero,
        Undefined,
    }
}
