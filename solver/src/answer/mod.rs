//! Answers questions. The workers and the command line are thin shells around this.

mod chance;
mod control;
mod course;
mod data;
mod describe;
mod editing;
mod equilibria;
mod explore;
mod measure;
mod papers;
mod paths;
mod remarks;
mod sensitivity;
mod sharing;
mod structure;

use std::cell::RefCell;

use crate::protocol::{self, Describe, Question, Response};
use crate::scenario::{Scenario, Source, Values};
use crate::text::words;
use crate::{Model, Setup, ValueError};

pub struct Context<'m> {
    text: &'m str,
    values: &'m Values,
    model: &'m Model,
    setup: Setup<'m>,
}

pub trait Solve: Question {
    fn solve(self, context: &Context) -> Response<Self>;
}

impl Context<'_> {
    pub(crate) fn encoded<Q: Solve>(&self, question: &[u8]) -> Option<Vec<u8>> {
        postcard::to_allocvec(&postcard::from_bytes::<Q>(question).ok()?.solve(self)).ok()
    }
}

pub fn ask<Q: Solve>(model: &Source, values: &Values, question: Q) -> Response<Q> {
    with_context(model, values, |context| question.solve(context))?
}

/// The encoded response to an encoded request, of those that the first view makes.
pub fn answer_core(request: &[u8]) -> Vec<u8> {
    answer(request, protocol::answer_core)
}

pub fn answer_any(request: &[u8]) -> Vec<u8> {
    answer(request, |name, question, context| {
        protocol::answer_core(name, question, context).or_else(|| protocol::answer_rest(name, question, context))
    })
}

fn answer(request: &[u8], dispatch: fn(&str, &[u8], &Context) -> Option<Vec<u8>>) -> Vec<u8> {
    let unreadable = || "The request could not be read. Reload the page.".to_owned();
    let answer = postcard::take_from_bytes::<(&str, Source, Values)>(request).map_err(|_| unreadable()).and_then(
        |((name, model, values), question)| {
            with_context(&model, &values, |context| dispatch(name, question, context))?.ok_or_else(unreadable)
        },
    );
    answer.unwrap_or_else(|error| postcard::to_allocvec(&Err::<(), _>(error)).unwrap_or_default())
}

/// Keeps the last model compiled, so that a slider's move only changes its inputs.
fn with_context<T>(source: &Source, values: &Values, work: impl FnOnce(&Context) -> T) -> Result<T, String> {
    thread_local! {
        static LAST: RefCell<Option<(Source, Result<Model, String>)>> = RefCell::default();
    }
    let known = LAST.take().filter(|(last, _)| last == source);
    let (source, model) = known.unwrap_or_else(|| (source.clone(), Model::parse(source.text()).map_err(words)));
    let result = model.as_ref().map_err(String::clone).and_then(|model| {
        Ok(work(&Context { text: source.text(), values, model, setup: setup_with(model, values).map_err(words)? }))
    });
    LAST.set(Some((source, model)));
    result
}

pub fn setup_with<'m>(model: &'m Model, values: &Values) -> Result<Setup<'m>, ValueError> {
    let mut setup = model.setup();
    values.set.iter().try_for_each(|(name, value)| setup.set(name, *value))?;
    values.until.map(|until| setup.set_until(until)).transpose()?;
    for change in &values.changes {
        setup.changes.push((setup.parameter(&change.parameter)?, change.clone()));
    }
    Ok(setup)
}

/// Reads a link as the page does: the scenario, fitted to its model, and what was left out.
pub fn open(link: &str) -> Result<(Scenario, Vec<String>), String> {
    let (mut scenario, mut notices) = Scenario::from_link(link);
    let description = ask(&scenario.model, &Values::default(), Describe)?;
    notices.extend(scenario.conform(&description));
    Ok((scenario, notices))
}
