//! From an encoded request to its encoded response.

use rnought_api::error::WorkerError;
use rnought_api::protocol::*;

use crate::context::Solver;
use crate::handler::{Handler, about, alone, small};
use crate::{diseases, split};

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
    about::<Analyse>(),
    about::<Structure>(),
    about::<Traffic>(),
    about::<DrawDiagram>(),
    about::<PrintDiagram>(),
    about::<FirstStep>(),
    about::<NextGeneration>(),
    about::<Evaluate>(),
    about::<Rewrite>(),
    about::<FindPeriod>(),
    about::<Export>(),
    about::<Formulate>(),
    about::<Compare>(),
    about::<FitFrom>(),
    about::<Appraise>(),
    about::<Probe>(),
    about::<Walk>(),
    about::<Summarise>(),
    about::<Straddle>(),
    about::<ByGroup>(),
    about::<WhoDrives>(),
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
    answer(request, Solver::SMALL, &[&CORE])
}

pub fn answer_any(request: &[u8]) -> Vec<u8> {
    answer(request, Solver::whole(), &[ALL, diseases::HANDLERS, split::HANDLERS])
}

fn answer(request: &[u8], solver: Solver, handlers: &[&[Handler]]) -> Vec<u8> {
    let response = Request::read(request).and_then(|request| {
        let mut handlers = handlers.iter().copied().flatten();
        let handler = handlers.find(|(name, _)| *name == request.name).ok_or(WorkerError::UnreadableRequest)?;
        handler.1(&request, solver)
    });
    response.unwrap_or_else(|error| refusal(&error))
}
