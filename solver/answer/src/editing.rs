//! Writing a model, and bringing one in.

use std::ops::Range;

use rnought_api::error::{Diagnostic, Fix};
use rnought_api::protocol::{Decode, ImportSbml, Lint, Problem, Propose, Response, Rewrite};
use rnought_formats::{decode, import_sbml};
use rnought_model::{Model, paste, rewrite};

use crate::SolveAlone;
use crate::context::{Context, Solve};

impl SolveAlone for Lint {
    fn solve(self) -> Response<Self> {
        let units = |span: &Range<usize>| {
            let [start, end] = [span.start, span.end].map(|byte| self.0[..byte].encode_utf16().count());
            start..end
        };
        let problems = |found: &[Diagnostic], is_error| {
            let problem = |found: &Diagnostic| Problem {
                span: units(&found.span),
                line: found.line,
                cause: found.mistake.clone().into(),
                is_error,
                fixes: found.fixes.iter().map(|fix| Fix { span: units(&fix.span), ..fix.clone() }).collect(),
            };
            found.iter().map(problem).collect()
        };
        Ok(Model::parse(&self.0)
            .map_or_else(|errors| problems(&errors, true), |model| problems(&model.warnings, false)))
    }
}

impl SolveAlone for Propose {
    fn solve(self) -> Response<Self> {
        Ok(paste::propose(&self)?)
    }
}

impl Solve for Rewrite {
    fn solve(self, Context { text, values, setup, .. }: &Context) -> Response<Self> {
        let model = setup.model;
        Ok(match self {
            Self::AsFlows => rewrite::as_flows(text, model, model.inferred()),
            Self::WithValues => rewrite::with_values(text, values),
        })
    }
}

impl SolveAlone for Decode {
    fn solve(self) -> Response<Self> {
        Ok(decode(&self.0)?)
    }
}

impl SolveAlone for ImportSbml {
    fn solve(self) -> Response<Self> {
        Ok(import_sbml(&self.xml, self.infected.as_deref())?)
    }
}
