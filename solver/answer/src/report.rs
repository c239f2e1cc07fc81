//! What only the command asks.

use rnought_api::limits;
use rnought_api::protocol::{Columns, Report, Reproduction, Response, Simulate};
use rnought_numerics::analysis::{Scan, disease_free, growth_rate, r0};
use rnought_numerics::simulate;

use crate::context::{Context, Solve};
use crate::events::events;

/// Past so many classes, the parameters that are searched times the flows and derivatives are held to `MOST_WORK`.
const ALL_SEARCHED_UP_TO: usize = 200;
const MOST_WORK: usize = 500_000;
const FEWEST_SEARCHED: usize = 30;

impl Solve for Simulate {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let run = simulate::run_evenly(setup, self.0)?;
        Ok(Columns {
            columns: run.columns(setup.model),
            events: events(setup, &run),
            times: run.times,
            stopped: run.stopped,
        })
    }
}

impl Solve for Report {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let model = setup.model;
        let (mut thresholds, mut poles) = (vec![None; model.parameters.len()], vec![None; model.parameters.len()]);
        let most = if model.classes.len() <= ALL_SEARCHED_UP_TO {
            limits::PARAMETERS
        } else {
            MOST_WORK / model.extent().max(1)
        };
        for parameter in model.foremost_parameters(most.max(FEWEST_SEARCHED)) {
            let scan = Scan::thorough(setup, parameter);
            (thresholds[parameter], poles[parameter]) = (Some(scan.thresholds), Some(scan.poles));
        }
        Ok(Reproduction {
            r0: r0(setup),
            growth_rate: growth_rate(setup),
            disease_free: disease_free(setup),
            thresholds,
            poles,
        })
    }
}
