//! Tables of data, and fits to them.

use std::sync::Arc;

use crate::Error;
use crate::calendar::When;
use crate::error::TableNote;
use crate::scenario::{Clock, Counting, Loss, RowsAre, Series, TimeUnit, WeekSystem};
use crate::tally::sorted;

/// A fit descends from so many places.
pub const FIT_STARTS: usize = 12;
pub const SHARE_REPORTED: &str = "share-reported";
/// The names of a negative binomial's k, and of the size of a normal error.
pub const DISPERSION: &str = "dispersion-k";
pub const DEVIATION: &str = "error-size";
/// The k of a negative binomial lies between these.
pub const DISPERSIONS: (f64, f64) = (0.1, 10_000.0);

messages! {
    pub struct ReadTable { pub bytes: Arc<[u8]>, pub reading: Reading }

    /// The user's choices, where a table leaves any.
    #[derive(Default)]
    pub struct Reading {
        pub sheet: Option<String>,
        pub place: Option<String>,
        pub decimal_comma: Option<bool>,
        pub day_first: Option<bool>,
        /// By its heading.
        pub time_column: Option<String>,
        /// What plain numbers count, and whether `2020-05` is a month or a week.
        pub time_unit: Option<TimeUnit>,
        pub weeks: Option<WeekSystem>,
        /// For dates such as `10-Mar`.
        pub first_year: Option<i32>,
        pub rows: Option<RowsAre>,
    }

    /// How the times were read.
    #[derive(Default)]
    pub struct Timing {
        /// The heading of their column, unless they run across.
        pub column: Option<String>,
        pub headings: Vec<String>,
        pub form: TimeForm,
        /// `None` if there are no weeks in a calendar.
        pub weeks: Option<WeekSystem>,
        /// Whether the heading says that a date ends its period.
        pub ends: bool,
        pub rows: RowsAre,
    }

    #[derive(Copy, Default)]
    pub enum TimeForm {
        #[default]
        Dates,
        Years,
        /// With what they count, if that is known.
        Numbers(Option<TimeUnit>),
        /// A year with a month or a week, as in `2020-05`.
        YearAnd(TimeUnit),
    }

    #[derive(Default)]
    pub struct Sheet {
        /// Those of a workbook, and the one that was read.
        pub sheets: Vec<String>,
        pub sheet: Option<String>,
        pub timing: Timing,
        pub places: Vec<String>,
        /// The one that was read. With several places and none chosen, nothing is, unless the rows are cases.
        pub place: Option<String>,
        /// With no target yet.
        pub series: Vec<Series>,
        /// How it was read.
        pub notes: Vec<TableNote>,
        /// What must be answered before it can be.
        pub doubt: Option<Doubt>,
    }

    /// Each with a cell that can be read in two ways.
    pub enum Doubt { DecimalMark(String), DayOrder(String), NoYear(String) }

    /// What a model is measured against. The points at the last `held_back` times take no part in a fit.
    pub struct Evidence { pub data: Arc<[Series]>, pub clock: Clock, pub loss: Loss, pub held_back: usize }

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
        /// The same for each series, of the plain differences in its own unit.
        pub of_each: Vec<Option<f64>>,
        pub sum_of_squares: f64,
        /// For each series and each point that is used: its time in the data, and the data less the model.
        pub residuals: Vec<Vec<(f64, f64)>>,
        /// Points before the model starts or, on logs, not above zero.
        pub left_out: usize,
    }

    /// One descent over the `free` parameters and starts. The first is from their present values.
    pub struct FitFrom { pub evidence: Evidence, pub free: Vec<String>, pub start: usize }
    /// Its cost is the sum of squares or, unless the evidence is for least squares, −2 times the log-likelihood.
    pub struct Attempt { pub values: Vec<f64>, pub cost: f64, pub converged: bool }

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
        pub likelihood: Likelihood,
        pub converged: bool,
        /// How many attempts ended about as well as the best.
        pub agreeing: usize,
        /// The values of other fits that are about as good, with worse ones between.
        pub rivals: Vec<Vec<f64>>,
    }

    pub struct Likelihood {
        pub log: f64,
        pub aic: f64,
        /// For each series, the k of its negative binomial.
        pub dispersions: Vec<Option<f64>>,
        /// How many counts are not whole numbers.
        pub fractional: usize,
        /// The variance of Poisson and binomial series over what chance would give, if it is clearly more.
        pub excess: Option<f64>,
    }

    pub struct Estimate {
        pub name: String,
        pub value: f64,
        /// Of 95%, unless the data leave it open.
        pub interval: Option<(f64, f64)>,
        pub on_bound: bool,
    }
}

impl Fit {
    /// The best values, and then the rivals.
    pub fn all(&self) -> Vec<Vec<f64>> {
        [self.estimates.iter().map(|estimate| estimate.value).collect()]
            .into_iter()
            .chain(self.rivals.clone())
            .collect()
    }
}

impl Evidence {
    pub fn loss_of(&self, series: &Series) -> Loss {
        series.loss.unwrap_or(self.loss)
    }

    /// The one loss, if a fit is a plain sum of squares. Series with losses of their own each have their own scatter.
    pub fn least_squares(&self) -> Option<Loss> {
        let loss = match &self.data[..] {
            [only] => Some(self.loss_of(only)),
            all => all.iter().all(|series| series.loss.is_none()).then_some(self.loss),
        };
        loss.filter(|loss| !loss.is_for_counts())
    }

    /// The model's time from which points are held back.
    pub fn held_from(&self) -> f64 {
        let times = self.data.iter().flat_map(|series| self.clock.periods(series)).map(|period| period.0);
        let mut times = sorted(times);
        times.dedup();
        times.get(times.len().saturating_sub(self.held_back)).copied().unwrap_or(f64::INFINITY)
    }

    /// The name under which a series' share reported is fitted. No name in a model has a hyphen.
    pub fn reported_name(&self, series: usize) -> String {
        let has_others = self.data.iter().filter(|series| series.reported.is_some()).count() > 1;
        if has_others { format!("{SHARE_REPORTED}-{}", series + 1) } else { SHARE_REPORTED.into() }
    }
}

impl Sheet {
    pub fn needs_place(&self) -> bool {
        self.place.is_none() && !self.places.is_empty() && self.timing.rows == RowsAre::Values
    }

    /// The likeliest way in which one of its series counts, beside a model with this `unit`.
    pub fn counting(&self, series: &Series, unit: Option<TimeUnit>) -> Counting {
        // Week 1 is the first seven days. In the model's own unit, a count runs on from its time.
        let is_converted = series.time_unit.zip(unit).is_some_and(|(own, unit)| own != unit);
        let is_ordinal = is_converted && series.points.first().is_some_and(|first| first.time >= 1.0);
        let catches_up = !series.seems_to_widen() && series.seems_to_catch_up();
        Counting {
            cumulative: series.looks_cumulative(),
            ends: self.timing.ends || is_ordinal || catches_up,
            widens: series.seems_to_widen() || catches_up,
            daily: series.looks_daily(),
        }
    }
}
