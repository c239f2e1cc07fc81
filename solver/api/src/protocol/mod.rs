//! What the page asks and the solver answers. Both ends are always built together, so it has no versions.

/// Pairs each question with the type of its answer.
macro_rules! questions {
    (core: $is_core:literal, $($question:ident => $answer:ty,)*) => {
        $(impl $crate::protocol::Question for $question {
            type Answer = $answer;
            const NAME: &str = stringify!($question);
            const IS_CORE: bool = $is_core;
        })*
    };
    (standalone, $($question:ident => $answer:ty,)*) => {
        questions! { core: false, $($question => $answer,)* }
        $(impl $crate::protocol::Standalone for $question {})*
    };
}

mod analysis;
mod chance;
mod chapter;
mod control;
mod data;
mod diagram;
mod diseases;
mod editing;
mod equilibria;
mod events;
mod explore;
mod groups;
mod inference;
mod outcomes;
mod papers;
mod regime;
mod report;
mod sensitivity;
mod split;
mod structure;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Error;
use crate::description::Description;
use crate::error::WorkerError;
use crate::scenario::{Source, Values};

pub use analysis::*;
pub use chance::*;
pub use chapter::*;
pub use control::*;
pub use data::*;
pub use diagram::*;
pub use diseases::*;
pub use editing::*;
pub use equilibria::*;
pub use events::*;
pub use explore::*;
pub use groups::*;
pub use inference::*;
pub use outcomes::*;
pub use papers::*;
pub use regime::*;
pub use report::*;
pub use sensitivity::*;
pub use split::*;
pub use structure::*;

/// The answer to a question, or why there is none.
pub type Response<Q> = Result<<Q as Question>::Answer, Error>;

pub trait Question: Serialize + DeserializeOwned + Clone + PartialEq + Send + Sync + 'static {
    type Answer: Serialize + DeserializeOwned + Send + Sync;
    const NAME: &str;
    /// Whether the small worker, which is all that the first view downloads, can answer it.
    const IS_CORE: bool;

    fn request(&self, model: &Source, values: &Values) -> Vec<u8> {
        envelope(Self::NAME, Some((model.text(), values)), encoded(self))
    }

    fn encode_answer(answer: &Self::Answer) -> Vec<u8> {
        encoded(&(ANSWERED, answer))
    }

    fn response(bytes: &[u8]) -> Response<Self> {
        postcard::from_bytes(answer_in(bytes)?).map_err(|_| WorkerError::UnreadableAnswer.into())
    }
}

/// A question that is about no model.
pub trait Standalone: Question {
    fn request_alone(&self) -> Vec<u8> {
        envelope(Self::NAME, None, encoded(self))
    }
}

/// The first byte of a response.
const ANSWERED: u8 = 0;
const REFUSED: u8 = 1;

/// A request as a worker gets it.
pub struct Request<'r> {
    pub name: &'r str,
    /// The model's text, so that no worker need carry the catalogue.
    pub case: Option<(&'r str, Values)>,
    question: &'r [u8],
}

impl<'r> Request<'r> {
    pub fn read(bytes: &'r [u8]) -> Result<Self, Error> {
        let ((name, case), question) = postcard::take_from_bytes(bytes).map_err(|_| WorkerError::UnreadableRequest)?;
        Ok(Self { name, case, question })
    }

    pub fn question<Q: Question>(&self) -> Result<Q, WorkerError> {
        postcard::from_bytes(self.question).map_err(|_| WorkerError::UnreadableRequest)
    }
}

/// The response that stands in place of any answer.
pub fn refusal(error: &Error) -> Vec<u8> {
    encoded(&(REFUSED, error))
}

/// Whether the small worker has passed a question on.
pub fn is_passed_on(response: &[u8]) -> bool {
    response == refusal(&WorkerError::NeedsWhole.into())
}

fn answer_in(response: &[u8]) -> Result<&[u8], Error> {
    match response {
        [ANSWERED, answer @ ..] => Ok(answer),
        [REFUSED, error @ ..] if let Ok(error) = postcard::from_bytes(error) => Err(error),
        _ => Err(WorkerError::UnreadableAnswer.into()),
    }
}

fn encoded(message: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(message).unwrap_or_default()
}

fn envelope(name: &str, case: Option<(&str, &Values)>, question: Vec<u8>) -> Vec<u8> {
    [encoded(&(name, case)), question].concat()
}

questions! {
    core: true,
    Describe => Description,
    Explore => Exploration,
    Curves => Vec<Curve>,
}

questions! {
    core: false,
    Foresee => Prospect,
    Meet => Met,
    LongRun => SteadyStates,
    Equilibria => SteadyStates,
    PhasePlane => Vec<Vec<(f64, f64)>>,
    Bifurcate => Bifurcation,
    Sensitivity => Indices,
    Draw => Vec<Drawn>,
    Itemise => Vec<Countable>,
    Reckon => Outcomes,
    Contrast => Vec<Option<[Outcomes; 2]>>,
    Elasticities => Vec<f64>,
    Gauge => Vec<f64>,
    Map => Vec<Cell>,
    Joint => Option<Vec<f64>>,
    FairPrices => Vec<f64>,
    Baselines => BaselinePlans,
    Optimize => Optimum,
    Assess => Assessment,
    Trace => Assessment,
    Pursue => Vec<Pursuit>,
    Ensemble => Runs,
    Smooth => Vec<(f64, f64)>,
    Lyapunov => Exponent,
    Adjoints => Optimality,
    Analyse => Analysis,
    Formulas => ClosedForms,
    Structure => Mathematics,
    Traffic => Vec<Moment>,
    DrawDiagram => Diagram,
    PrintDiagram => PrintedDiagram,
    FirstStep => Vec<ByHand>,
    NextGeneration => Steps,
    Evaluate => Vec<Result<f64, Error>>,
    Rewrite => String,
    FindPeriod => Option<PeriodOffer>,
    Export => String,
    Compare => Misfit,
    FitFrom => Attempt,
    Appraise => Fit,
    Probe => Profile,
    Walk => Chains,
    Summarise => Posterior,
    Straddle => Vec<DrawnCurve>,
    Simulate => Columns,
    Report => Reproduction,
}

questions! {
    standalone,
    Correlate => Vec<Correlation>,
    Papers => Vec<rnought_catalog::Paper>,
    Check => Vec<Checked>,
    Lint => Vec<Problem>,
    Propose => Option<Proposal>,
    Identify => Contents,
    ImportSbml => Imported,
    Encode => QrCode,
    ReadTable => Sheet,
    Align => Aligned,
}
