//! From an encoded request to its encoded response.

use rnought_api::Error;
use rnought_api::error::WorkerError;
use rnought_api::protocol::*;

use crate::context::{Context, Solve, SolveAlone, Solver, with_context};
use crate::first::SolveFirst;

/// A question's name, and what takes its bytes to those of its response.
type Handler = (&'static str, fn(&Request, Solver) -> Result<Vec<u8>, Error>);

/// All that the first view asks. The small worker links only these.
const CORE: [Handler; 3] = [small::<Describe>(), small::<Explore>(), small::<Curves>()];

const ALL: &[Handler] = &[
    about::<Describe>(),
    about::<Explore>(),
    about::<Curves>(),
    about::<Foresee>(),
    about::<Meet>(),
    about::<LongRun>(),
    about::<Equilibria>(),
    about::<PhasePlane>(),
    about::<Bifurcate>(),
    about::<Sensitivity>(),
    about::<Draw>(),
    about::<Itemise>(),
    about::<Reckon>(),
    about::<Contrast>(),
    about::<Elasticities>(),
    about::<Gauge>(),
    about::<Map>(),
    about::<Joint>(),
    about::<FairPrices>(),
    about::<Baselines>(),
    about::<Optimize>(),
    about::<Assess>(),
    about::<Trace>(),
    about::<Pursue>(),
    about::<Ensemble>(),
    about::<Smooth>(),
    about::<Lyapunov>(),
    about::<Adjoints>(),
    about::<Structure>(),
    about::<Traffic>(),
    about::<FirstStep>(),
    about::<NextGeneration>(),
    about::<Evaluate>(),
    about::<Rewrite>(),
    about::<FindPeriod>(),
    about::<Export>(),
    about::<Compare>(),
    about::<FitFrom>(),
    about::<Appraise>(),
    about::<Probe>(),
    about::<Walk>(),
    about::<Summarise>(),
    about::<Straddle>(),
    alone::<Correlate>(),
    alone::<Papers>(),
    alone::<Check>(),
    alone::<Lint>(),
    alone::<Propose>(),
    alone::<Identify>(),
    alone::<ImportSbml>(),
    alone::<Encode>(),
    alone::<ReadTable>(),
    alone::<Align>(),
];

pub fn answer_core(request: &[u8]) -> Vec<u8> {
    answer(request, Solver::SMALL, &CORE)
}

pub fn answer_any(request: &[u8]) -> Vec<u8> {
    answer(request, Solver::whole(), ALL)
}

fn answer(request: &[u8], solver: Solver, handlers: &[Handler]) -> Vec<u8> {
    let response = Request::read(request).and_then(|request| {
        let handler = handlers.iter().find(|(name, _)| *name == request.name).ok_or(WorkerError::UnreadableRequest)?;
        handler.1(&request, solver)
    });
    response.unwrap_or_else(|error| refusal(&error))
}

const fn about<Q: Solve>() -> Handler {
    (Q::NAME, |request, solver| in_context(request, solver, Q::solve))
}

const fn small<Q: SolveFirst>() -> Handler {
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

const fn alone<Q: SolveAlone>() -> Handler {
    (Q::NAME, |request, _| Ok(Q::encode_answer(&request.question::<Q>()?.solve()?)))
}
