//! What a question is answered from.

use std::cell::RefCell;
use std::rc::Rc;

use rnought_api::Error;
use rnought_api::error::Diagnostic;
use rnought_api::protocol::{Question, Response, Standalone};
use rnought_api::scenario::{Change, MOST_PINS, Source, Values};
use rnought_model::{Model, Setup, Wholes};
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
    /// Whether a model with groups has a scale for each indexed parameter, and an output for each sum of elements.
    pub has_wholes: bool,
}

impl Solver {
    pub const SMALL: Self = Self { is_whole: false, options: Options::LIGHT, has_wholes: true };

    pub fn whole() -> Self {
        Self { is_whole: true, options: Options::default(), has_wholes: true }
    }

    /// For which a model with groups is the same as its written-out twin, unless its values name a scale.
    pub fn as_written() -> Self {
        Self { has_wholes: false, ..Self::whole() }
    }
}

impl Context<'_> {
    /// Does `work` on the model as it was written: with no sums that its text lacks, and no scale that is not in use.
    pub(crate) fn as_written<T>(&self, work: impl FnOnce(&Context) -> Result<T, Error>) -> Result<T, Error> {
        if self.setup.model.groups.is_empty() {
            return work(self);
        }
        with_context(Solver { has_wholes: false, ..self.solver }, self.text, self.values, work)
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

/// A model's text, with the statements that a scenario adds to it.
struct Known {
    text: String,
    added: Vec<String>,
    wholes: Wholes,
    model: Result<Model, Vec<Diagnostic>>,
}

/// Enough for the present run and every pin to differ in their interventions.
const MOST_KEPT: usize = MOST_PINS + 3;

thread_local! {
    /// Kept, so that a slider's move only changes a model's inputs. All have one text, and the latest is last.
    static LAST_COMPILED: RefCell<Vec<Rc<Known>>> = RefCell::default();
}

pub fn ask<Q: Solve>(model: &Source, values: &Values, question: Q) -> Response<Q> {
    with_context(Solver::as_written(), model.text(), values, |context| question.solve(context))
}

/// As the page asks: an indexed parameter has a scale, and a class, an output or a total with groups has its sum.
pub fn ask_with_wholes<Q: Solve>(model: &Source, values: &Values, question: Q) -> Response<Q> {
    with_context(Solver::whole(), model.text(), values, |context| question.solve(context))
}

fn compiled(text: &str, added: Vec<String>, wholes: Wholes) -> Rc<Known> {
    let mut kept = LAST_COMPILED.take();
    kept.retain(|known| known.text == text);
    let known = match kept.iter().position(|known| known.added == added && known.wholes == wholes) {
        Some(place) => kept.remove(place),
        None => Rc::new(Known { model: Model::with(text, &added, wholes), text: text.into(), added, wholes }),
    };
    kept.drain(..kept.len().saturating_sub(MOST_KEPT - 1));
    kept.push(known.clone());
    LAST_COMPILED.set(kept);
    known
}

pub fn with_context<T>(
    solver: Solver,
    text: &str,
    values: &Values,
    work: impl FnOnce(&Context) -> Result<T, Error>,
) -> Result<T, Error> {
    with_statements(solver, text, values, &[], work)
}

/// With `more` statements after the model's own and those of the scenario's changes.
pub fn with_statements<T>(
    solver: Solver,
    text: &str,
    values: &Values,
    more: &[String],
    work: impl FnOnce(&Context) -> Result<T, Error>,
) -> Result<T, Error> {
    let added: Vec<String> = values.changes.iter().map(Change::statement).chain(more.iter().cloned()).collect();
    let wholes = match (solver.has_wholes, values.names_scale()) {
        (true, _) => Wholes::All,
        (false, true) => Wholes::Scales,
        (false, false) => Wholes::None,
    };
    let known = compiled(text, added, wholes);
    let model = known.model.as_ref().map_err(|errors| match &compiled(text, Vec::new(), wholes).model {
        // The fault is in what was added, which has no line to point at.
        Ok(_) => Error::from(errors[0].mistake.clone()),
        Err(own) => own.clone().into(),
    })?;
    work(&Context { text, values, model, setup: Setup::with(&model.compiled, values)?, solver })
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
        assert_eq!(LAST_COMPILED.take()[0].text, own.text());
    }
}
