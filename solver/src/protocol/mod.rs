//! What the page asks and the solver answers. Both ends are always built together, so it has no versions.

/// Gives each type what it needs to travel.
macro_rules! messages {
    ($($item:item)*) => { $(#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)] $item)* };
}

mod chance;
mod control;
mod data;
mod description;
mod editing;
mod equilibria;
mod explore;
mod papers;
mod sensitivity;
mod structure;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::scenario::{Source, Values};
pub use chance::*;
pub use control::*;
pub use data::*;
pub use description::*;
pub use editing::*;
pub use equilibria::*;
pub use explore::*;
pub use papers::*;
pub use sensitivity::*;
pub use structure::*;

/// The answer to a question, or why there is none, in words for the user.
pub type Response<Q> = Result<<Q as Question>::Answer, String>;

pub trait Question: Serialize + DeserializeOwned + Clone + PartialEq + Send + Sync + 'static {
    type Answer: Serialize + DeserializeOwned + Send + Sync;
    const NAME: &str;
    /// Whether the small worker, which is all that the first view downloads, can answer it.
    const IS_CORE: bool;

    fn request(&self, model: &Source, values: &Values) -> Vec<u8> {
        let question = postcard::to_allocvec(self).unwrap_or_default();
        envelope(Self::NAME, model, values, question)
    }

    fn response(bytes: &[u8]) -> Response<Self> {
        postcard::from_bytes(bytes)
            .unwrap_or_else(|_| Err("The solver’s answer could not be read. Reload the page.".into()))
    }
}

fn envelope(name: &str, model: &Source, values: &Values, question: Vec<u8>) -> Vec<u8> {
    [postcard::to_allocvec(&(name, model, values)).unwrap_or_default(), question].concat()
}

/// Pairs each question with the type of its answer, and makes a function that answers any of a group.
macro_rules! questions {
    ($group:ident, $is_core:literal: $($question:ident => $answer:ty,)*) => {
        $(impl Question for $question {
            type Answer = $answer;
            const NAME: &str = stringify!($question);
            const IS_CORE: bool = $is_core;
        })*

        #[cfg(feature = "numerics")]
        pub(crate) fn $group(name: &str, question: &[u8], context: &crate::answer::Context) -> Option<Vec<u8>> {
            match name {
                $(stringify!($question) => context.encoded::<$question>(question),)*
                _ => None,
            }
        }
    };
}

questions! {
    answer_core, true:
    Describe => Description,
    Explore => Exploration,
    Curves => Vec<Curve>,
    Foresee => Prospect,
}

questions! {
    answer_rest, false:
    Equilibria => SteadyStates,
    PhasePlane => Vec<Vec<(f64, f64)>>,
    Bifurcate => Bifurcation,
    Sensitivity => Indices,
    Draw => Vec<Drawn>,
    Correlate => Vec<Correlation>,
    Map => Vec<Cell>,
    Joint => Option<Vec<f64>>,
    FairPrices => Vec<f64>,
    Baselines => Yardsticks,
    Optimize => Optimum,
    Assess => Assessment,
    Ensemble => Runs,
    Smooth => Vec<(f64, f64)>,
    Lyapunov => Exponent,
    Adjoints => Vec<Math>,
    Structure => Mathematics,
    Traffic => Vec<Moment>,
    NextGeneration => Steps,
    Evaluate => Vec<Result<f64, String>>,
    Papers => Vec<crate::catalog::Paper>,
    Check => Vec<Checked>,
    Lint => Vec<Problem>,
    Propose => Option<Proposal>,
    Rewrite => String,
    Decode => String,
    ImportSbml => Imported,
    Export => String,
    Encode => QrCode,
    ReadTable => Sheet,
    Compare => Misfit,
    FitFrom => Attempt,
    Appraise => Fit,
}
