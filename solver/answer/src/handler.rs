//! What answers one kind of encoded question.

use rnought_api::Error;
use rnought_api::error::WorkerError;
use rnought_api::protocol::{Question, Request, Response};

use crate::context::{Context, Solve, SolveAlone, Solver, with_context};
use crate::first::SolveFirst;

/// A question's name, and what takes its bytes to those of its response.
pub type Handler = (&'static str, fn(&Request, Solver) -> Result<Vec<u8>, Error>);

pub const fn about<Q: Solve>() -> Handler {
    (Q::NAME, |request, solver| in_context(request, solver, Q::solve))
}

pub const fn small<Q: SolveFirst>() -> Handler {
    (Q::NAME, |request, solver| in_context(request, solver, Q::solve_small))
}

fn in_context<Q: Question>(
    request: &Request,
    solver: Solver,
    solve: fn(Q, &Context) -> Response<Q>,
) -> Result<Vec<u8>, Error> {
    let question: Q = request.question()?;
    let (model, values) = request.case.as_ref().ok_or(WorkerError::UnreadableRequest)?;
    with_context(solver, model, values, |context: &Context| Ok(Q::encode_answer(&solve(question, context)?)))
}

pub const fn alone<Q: SolveAlone>() -> Handler {
    (Q::NAME, |request, _| Ok(Q::encode_answer(&request.question::<Q>()?.solve()?)))
}
