//! Tables of data, and fits to them.

use std::sync::Arc;

use crate::Error;
use crate::calendar::When;
use crate::error::TableNote;
use crate::scenario::{Clock, Loss, Series};

/// A fit descends from so many places.
pub const FIT_STARTS: usize = 12;

messages! {
    pub struct ReadTable { pub bytes: Arc<[u8]>, pub reading: Reading }

    /// The user's choices, where a table leaves any.
    #[derive(Default)]
    pub struct Reading { pub place: Option<String>, pub decimal_comma: Option<bool>, pub day_first: Option<bool> }

    #[derive(Default)]
    pub struct Sheet {
        pub places: Vec<String>,
        /// The one that was read. With several places and none chosen, nothing is.
        pub place: Option<String>,
        /// With no target yet.
        pub series: Vec<Series>,
        /// How it was read.
        pub notes: Vec<TableNote>,
        /// What must be answered before it can be.
        pub doubt: Option<Doubt>,
    }

    /// Each with a cell that can be read in two ways.
    pub enum Doubt { DecimalMark(String), DayOrder(String) }

    /// What a model is measured against.
    pub struct Evidence { pub data: Arc<[Series]>, pub clock: Clock, pub loss: Loss }

    /// Lines data up with a model's time. It takes a calendar, which the first view does without.
    pub struct Align { pub data: Arc<[Series]>, pub clock: Clock }

    pub struct Aligned {
        /// For each series, [`Clock::periods`].
        pub periods: Vec<Vec<(f64, f64)>>,
        pub start: When,
    }

    pub struct Compare(pub Evidence);

    pub struct Misfit {
        /// The root of the mean square of the residuals, as the loss counts them.
        pub typical: f64,
        pub sum_of_squares: f64,
        /// For each series and each point that is used: its time in the data, and the data less the model.
        pub residuals: Vec<Vec<(f64, f64)>>,
        /// Points before the model starts or, on logs, not above zero.
        pub left_out: usize,
    }

    /// One descent over the `free` parameters and starts. The first is from their present values.
    pub struct FitFrom { pub evidence: Evidence, pub free: Vec<String>, pub start: usize }
    pub struct Attempt { pub values: Vec<f64>, pub sum_of_squares: f64, pub converged: bool }

    /// What the best of some attempts says.
    pub struct Appraise { pub evidence: Evidence, pub free: Vec<String>, pub attempts: Vec<Result<Attempt, Error>> }

    pub struct Fit {
        pub estimates: Vec<Estimate>,
        pub r0: Option<Estimate>,
        /// Groups that the data cannot tell apart. One on its own has no effect on the series.
        pub confounded: Vec<Vec<String>>,
        pub misfit: Misfit,
        /// For each series, the model over its times, in the model's time and the data's unit.
        pub curves: Vec<Vec<(f64, f64)>>,
        pub converged: bool,
        /// How many attempts ended about as well as the best.
        pub agreeing: usize,
    }

    pub struct Estimate {
        pub name: String,
        pub value: f64,
        /// Of 95%, unless the data leave it open.
        pub interval: Option<(f64, f64)>,
        pub on_bound: bool,
    }
}
