//! What the page asks and the solver answers. Both ends are always built together, so it has no versions.

mod description;
mod explore;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::scenario::{Source, Values};
pub use description::*;
pub use explore::*;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Request {
    pub model: Source,
    pub values: Values,
    pub question: AnyQuestion,
}

/// The answer to a question, or why there is none, in words for the user.
pub type Response<Q> = Result<<Q as Question>::Answer, String>;

pub trait Question: Into<AnyQuestion> + Clone + PartialEq {
    type Answer: Serialize + DeserializeOwned;
}

impl Request {
    pub fn to_bytes(&self) -> Vec<u8> {
        postcard::to_allocvec(self).unwrap_or_default()
    }
}

pub fn read_response<Q: Question>(bytes: &[u8]) -> Response<Q> {
    postcard::from_bytes(bytes)
        .unwrap_or_else(|_| Err("The solver’s answer could not be read. Reload the page.".into()))
}

/// Pairs each question with the type of its answer.
macro_rules! questions {
    ($($question:ident => $answer:ty,)*) => {
        #[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
        pub enum AnyQuestion { $($question($question),)* }

        $(
            impl Question for $question {
                type Answer = $answer;
            }

            impl From<$question> for AnyQuestion {
                fn from(question: $question) -> Self {
                    Self::$question(question)
                }
            }
        )*

        #[cfg(feature = "numerics")]
        impl AnyQuestion {
            pub(crate) fn answer(self, context: &crate::answer::Context) -> Vec<u8> {
                match self { $(Self::$question(question) => context.encoded(question),)* }
            }
        }
    };
}

questions! {
    Describe => Description,
    Explore => Exploration,
    Curves => Vec<Curve>,
}
