//! Answers the page's questions. The worker is a thin shell around [`Session`].

mod describe;
mod explore;
mod paths;

use crate::protocol::{Describe, Question, Request, Response};
use crate::scenario::{Scenario, Source, Values};
use crate::{Model, Setup, ValueError};

pub struct Context<'m> {
    model: &'m Model,
    setup: Setup<'m>,
}

pub trait Solve: Question {
    fn solve(self, context: &Context) -> Response<Self>;
}

impl Context<'_> {
    pub(crate) fn encoded<Q: Solve>(&self, question: Q) -> Vec<u8> {
        postcard::to_allocvec(&question.solve(self)).unwrap_or_default()
    }
}

/// An error as the user reads it.
fn words(error: impl std::error::Error) -> String {
    error.to_string()
}

/// Keeps the last model compiled, so that a slider's move only changes its inputs.
#[derive(Default)]
pub struct Session {
    last: Option<(Source, Result<Model, String>)>,
}

impl Session {
    pub fn ask<Q: Solve>(&mut self, model: &Source, values: &Values, question: Q) -> Response<Q> {
        question.solve(&self.context(model, values)?)
    }

    /// The encoded [`Response`] to an encoded [`Request`].
    pub fn answer(&mut self, request: &[u8]) -> Vec<u8> {
        let answer = postcard::from_bytes::<Request>(request)
            .map_err(|_| "The request could not be read. Reload the page.".to_owned())
            .and_then(|request| Ok(request.question.answer(&self.context(&request.model, &request.values)?)));
        answer.unwrap_or_else(|error| postcard::to_allocvec(&Err::<(), _>(error)).unwrap_or_default())
    }

    fn context(&mut self, source: &Source, values: &Values) -> Result<Context<'_>, String> {
        self.last.take_if(|(last, _)| last != source);
        let read = || (source.clone(), Model::parse(source.text()).map_err(words));
        let model = self.last.get_or_insert_with(read).1.as_ref().map_err(String::clone)?;
        Ok(Context { model, setup: setup_with(model, values).map_err(words)? })
    }
}

pub fn setup_with<'m>(model: &'m Model, values: &Values) -> Result<Setup<'m>, ValueError> {
    let mut setup = model.setup();
    values.set.iter().try_for_each(|(name, value)| setup.set(name, *value))?;
    values.until.map(|until| setup.set_until(until)).transpose()?;
    Ok(setup)
}

/// Reads a link as the page does: the scenario, fitted to its model, and what was left out.
pub fn open(link: &str) -> Result<(Scenario, Vec<String>), String> {
    let (mut scenario, mut notices) = Scenario::from_link(link);
    let description = Session::default().ask(&scenario.model, &Values::default(), Describe)?;
    notices.extend(scenario.conform(&description));
    Ok((scenario, notices))
}
