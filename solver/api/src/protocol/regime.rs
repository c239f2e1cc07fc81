//! What a few cases do, at one value and along a parameter.

messages! {
    /// What a few cases do in a disease-free population.
    #[derive(Copy)]
    pub enum Regime {
        DiesOut,
        /// They neither grow nor fade.
        Balanced,
        TakesHold,
        /// They grow even with no transmission.
        PastPole,
        NoVerdict,
    }

    #[derive(Copy)]
    pub struct Zone {
        pub from: f64,
        pub to: f64,
        pub regime: Regime,
    }
}

impl Regime {
    pub fn is_verdict(self) -> bool {
        self != Self::NoVerdict
    }
}
