//! Asking a question once.

use std::collections::VecDeque;
use std::ops::Range;

use rnought_api::Error;
use rnought_api::protocol::{Question, Response, Standalone};
use rnought_api::scenario::{Scenario, Source, Values};

use super::pool::{self, Priority};

/// A model with values, to ask questions about.
#[derive(Debug, Clone, PartialEq)]
pub struct Case {
    pub model: Source,
    pub values: Values,
}

impl From<&Scenario> for Case {
    fn from(scenario: &Scenario) -> Self {
        Self { model: scenario.model.clone(), values: scenario.values.clone() }
    }
}

impl Case {
    pub fn of(model: Source) -> Self {
        Self { model, values: Values::default() }
    }

    /// The question is sent at once. Dropping the future withdraws it if no worker has taken it yet.
    pub fn ask<Q: Question>(&self, question: Q) -> impl Future<Output = Response<Q>> + use<Q> {
        self.ask_with(Priority::Prompt, question)
    }

    pub fn ask_with<Q: Question>(&self, priority: Priority, question: Q) -> impl Future<Output = Response<Q>> + use<Q> {
        let reply = pool::send(priority, Q::IS_CORE, question.request(&self.model, &self.values));
        async { Q::response(&reply.await?) }
    }

    /// Shares `count` pieces of work among the workers, `size` at a time. `take` gets the answers in order, each
    /// with the share that is done, until it says to stop. Says whether it got to the end.
    pub async fn share_out<Q: Question>(
        &self,
        count: usize,
        size: usize,
        question: impl Fn(Range<usize>) -> Q,
        mut take: impl FnMut(Q::Answer, f64) -> bool,
    ) -> Result<bool, Error> {
        let mut pieces = (0..count)
            .step_by(size)
            .map(|first| first..count.min(first + size))
            .map(|rows| (rows.end, self.ask_with(Priority::Bulk, question(rows))));
        let mut asked: VecDeque<_> = pieces.by_ref().take(pool::shared_workers() + 1).collect();
        while let Some((done, answer)) = asked.pop_front() {
            if !take(answer.await?, done as f64 / count as f64) {
                return Ok(false);
            }
            asked.extend(pieces.next());
        }
        Ok(true)
    }
}

/// The same for a question about no model.
pub fn ask_alone<Q: Standalone>(question: Q) -> impl Future<Output = Response<Q>> + use<Q> {
    let reply = pool::send(Priority::Prompt, Q::IS_CORE, question.request_alone());
    async { Q::response(&reply.await?) }
}
