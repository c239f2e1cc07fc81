//! Tables of data, and fits to them.

use rnought_api::error::Analysis;
use rnought_api::protocol::{Align, Aligned, Appraise, Compare, FitFrom, Probe, ReadTable, Response, Summarise, Walk};
use rnought_api::{calendar, limits};
use rnought_formats::read_table;
use rnought_numerics::fit::{self, Objective};

use crate::SolveAlone;
use crate::context::{Context, Solve};

impl SolveAlone for ReadTable {
    fn solve(self) -> Response<Self> {
        let mut sheet = read_table(&self.bytes, &self.reading)?;
        // One point past the limit is enough for the page to say that a series is too long.
        sheet.series.iter_mut().for_each(|series| series.points.truncate(limits::SERIES_POINTS + 1));
        Ok(sheet)
    }
}

impl Solve for Compare {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        Objective::new(setup, &self.0, &[])?.misfit(&[])
    }
}

impl Solve for FitFrom {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        fit::descend(&Objective::new(setup, &self.evidence, &self.free)?, self.start)
    }
}

impl Solve for Appraise {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        // A start may lie where the model cannot be run, and the others make up for it.
        let found: Vec<_> = self.attempts.iter().flatten().cloned().collect();
        match self.attempts.first() {
            Some(Err(reason)) if found.is_empty() => Err(reason.clone()),
            _ => fit::appraise(&Objective::new(setup, &self.evidence, &self.free)?, &found),
        }
    }
}

impl Solve for Probe {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        fit::profile(&Objective::new(setup, &self.evidence, &self.free)?, &self.fits, self.which)
    }
}

impl Solve for Walk {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        Analysis::Posterior.check(setup.model.classes.len())?;
        let objective = Objective::new(setup, &self.inquiry.evidence, &self.inquiry.free)?;
        fit::walk(&objective, &self.inquiry, &self.attempts, self.chains, self.rounds)
    }
}

impl Solve for Summarise {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        Analysis::Posterior.check(setup.model.classes.len())?;
        fit::posterior(&Objective::new(setup, &self.inquiry.evidence, &self.inquiry.free)?, &self.inquiry, &self.groups)
    }
}

impl SolveAlone for Align {
    fn solve(self) -> Response<Self> {
        let periods = self.data.iter().map(|series| self.clock.periods(series)).collect();
        Ok(Aligned { periods, start: calendar::when(self.clock.year) })
    }
}
