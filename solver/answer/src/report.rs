//! What only the command asks.

use rnought_api::protocol::{Columns, Report, Reproduction, Response, Simulate};
use rnought_numerics::analysis::{Scan, disease_free, growth_rate, r0};
use rnought_numerics::simulate;

use crate::context::{Context, Solve};
use crate::events::events;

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
        let scans = setup.model.parameter_ids().map(|parameter| Scan::thorough(setup, parameter));
        let (thresholds, poles) = scans.map(|scan| (scan.thresholds, scan.poles)).unzip();
        Ok(Reproduction {
            r0: r0(setup),
            growth_rate: growth_rate(setup),
            disease_free: disease_free(setup),
            thresholds,
            poles,
        })
    }
}
