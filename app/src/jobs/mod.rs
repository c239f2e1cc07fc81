//! Everything is computed on workers, so no model can freeze the page.

mod pool;
mod query;

use rnought_solver::internal::protocol::{Question, Request, Response, read_response};
use rnought_solver::internal::scenario::{Source, Values};

pub use pool::{Lane, start};
pub use query::{Activity, Query, follow};

/// Dropping the future withdraws the question if no worker has taken it yet.
pub async fn ask<Q: Question>(lane: Lane, model: Source, values: Values, question: Q) -> Response<Q> {
    read_response::<Q>(&pool::send(lane, Request { model, values, question: question.into() }.to_bytes()).await?)
}
