//! Writing a model, and bringing one in.

use std::ops::Range;

use super::{Context, Solve};
use crate::language::{decode, paste, rewrite};
use crate::protocol::{Decode, Fix, ImportSbml, Lint, Problem, Propose, Response, Rewrite};
use crate::{Diagnostic, Model, formats};

impl Solve for Lint {
    fn solve(self, _: &Context) -> Response<Self> {
        let units = |span: &Range<usize>| {
            let [start, end] = [span.start, span.end].map(|byte| self.0[..byte].encode_utf16().count());
            start..end
        };
        let problems = |found: &[Diagnostic], is_error| {
            let problem = |found: &Diagnostic| Problem {
                span: units(&found.span),
                line: found.line(),
                message: found.message().into(),
                is_error,
                fixes: found.fixes.iter().map(|fix| Fix { span: units(&fix.span), ..fix.clone() }).collect(),
            };
            found.iter().map(problem).collect()
        };
        Ok(Model::parse(&self.0)
            .map_or_else(|error| problems(error.diagnostics(), true), |model| problems(model.warnings(), false)))
    }
}

impl Solve for Propose {
    fn solve(self, _: &Context) -> Response<Self> {
        paste::propose(&self)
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

impl Solve for Decode {
    fn solve(self, _: &Context) -> Response<Self> {
        decode(&self.0)
    }
}

impl Solve for ImportSbml {
    fn solve(self, _: &Context) -> Response<Self> {
        formats::import_sbml(&self.xml, self.infected.as_deref())
    }
}
