//! The analysis in symbols.

use rnought_algebra::{MOST_CLASSES, closed_forms, findings, optimality};
use rnought_api::Error;
use rnought_api::protocol::{Adjoints, Analyse, Analysis, Formulas, Response};
use rnought_model::Setup;

use crate::context::{Context, Solve};

/// Formulas have no scales of the page's in them. A model that is too large is not compiled again to be told so.
pub fn in_symbols<T>(context: &Context, work: fn(&Setup) -> T) -> Result<T, Error> {
    if context.setup.model.classes.len() > MOST_CLASSES {
        return Ok(work(&context.setup));
    }
    context.as_written(|plain| Ok(work(&plain.setup)))
}

impl Solve for Analyse {
    fn solve(self, context: &Context) -> Response<Self> {
        let prices = self.0.or_else(|| context.setup.model.states_control_problem().then(Vec::new));
        Ok(Analysis {
            findings: in_symbols(context, findings)?,
            control: prices.map(|prices| optimality(&context.setup, &prices)),
        })
    }
}

impl Solve for Adjoints {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        optimality(setup, &self.0)
    }
}

impl Solve for Formulas {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        Ok(closed_forms(setup))
    }
}
