//! What a question is answered from.

use std::cell::RefCell;

use rnought_api::Error;
use rnought_api::error::Diagnostic;
use rnought_api::protocol::{Question, Response, Standalone};
use rnought_api::scenario::{Source, Values};
use rnought_model::{Model, Setup};
use rnought_numerics::simulate::Options;

pub struct Context<'m> {
    pub(crate) text: &'m str,
    pub(crate) values: &'m Values,
    pub(crate) model: &'m Model,
    pub(crate) setup: Setup<'m>,
    pub(crate) solver: Solver,
}

/// The first view downloads only a small solver, which passes on a run that it cannot finish.
#[derive(Clone, Copy)]
pub struct Solver {
    pub is_whole: bool,
    pub options: Options,
}

impl Solver {
    pub const SMALL: Self = Self { is_whole: false, options: Options::LIGHT };

    pub fn whole() -> Self {
        Self { is_whole: true, options: Options::default() }
    }
}

/// A question about a model with values.
pub trait Solve: Question {
    fn solve(self, context: &Context) -> Response<Self>;
}

/// A question about no model. Answering it leaves the compiled one in place.
pub trait SolveAlone: Standalone {
    fn solve(self) -> Response<Self>;
}

type Parsed = Result<Model, Vec<Diagnostic>>;

thread_local! {
    /// Kept, so that a slider's move only changes the model's inputs.
    static LAST_COMPILED: RefCell<Option<(String, Parsed)>> = RefCell::default();
}

pub fn ask<Q: Solve>(model: &Source, values: &Values, question: Q) -> Response<Q> {
    with_context(Solver::whole(), model.text(), values, |context| question.solve(context))
}

pub fn with_context<T>(
    solver: Solver,
    text: &str,
    values: &Values,
    work: impl FnOnce(&Context) -> Result<T, Error>,
) -> Result<T, Error> {
    let known = LAST_COMPILED.take().filter(|(last, _)| last == text);
    let (source, model) = known.unwrap_or_else(|| (text.into(), Model::parse(text)));
    let result = match &model {
        Ok(model) => match Setup::with(&model.compiled, values) {
            Ok(setup) => work(&Context { text, values, model, setup, solver }),
            Err(error) => Err(error.into()),
        },
        Err(errors) => Err(errors.clone().into()),
    };
    LAST_COMPILED.set(Some((source, model)));
    result
}

/// For work on other models, after which the one that was compiled before is still at hand.
pub fn aside<T>(work: impl FnOnce() -> T) -> T {
    let kept = LAST_COMPILED.take();
    let result = work();
    LAST_COMPILED.set(kept);
    result
}

#[cfg(test)]
mod tests {
    use rnought_api::protocol::{Check, Describe, Lint};

    use super::*;

    #[test]
    fn a_question_about_no_model_leaves_the_compiled_one() {
        let own = Source::Text("state S = 1".into());
        ask(&own, &Values::default(), Describe).unwrap();
        let claims = Check(rnought_catalog::papers()[0].claims[..1].to_vec());
        let lint = Lint("state X = 2".into());
        assert!(Check::response(&crate::answer_any(&claims.request_alone())).is_ok());
        assert_eq!(Lint::response(&crate::answer_any(&lint.request_alone())), Ok(Vec::new()));
        assert_eq!(LAST_COMPILED.take().unwrap().0, own.text());
    }
}
