//! Writing a model, and bringing one in.

use rnought_numerics::analysis;
use std::ops::Range;

use rnought_api::error::{Diagnostic, Fix, PasteDoubt};
use rnought_api::protocol::{FindPeriod, ImportSbml, Lint, PeriodOffer, Problem, Propose, Response, Rewrite};
use rnought_api::scenario::Values;
use rnought_formats::import_sbml;
use rnought_model::folded::Folded;
use rnought_model::{Model, paste, rewrite};

use crate::SolveAlone;
use crate::context::{Context, Solve, Solver, with_context};

/// Outside this, a slip in the units or in the equations is likelier than such a disease.
const USUAL_R0: Range<f64> = 0.05..50.0;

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
        let Some(mut proposal) = paste::propose(&self)? else { return Ok(None) };
        let r0 = analysis::r0(&Model::parse(&proposal.text)?.setup());
        proposal.r0 = r0.as_ref().ok().copied();
        proposal.doubts.extend(match r0 {
            Ok(0.0) => Some(PasteDoubt::ZeroR0),
            Ok(r0) => (!USUAL_R0.contains(&r0)).then_some(PasteDoubt::OddR0(r0)),
            Err(reason) => Some(PasteDoubt::NoR0(reason)),
        });
        Ok(Some(proposal))
    }
}

impl Solve for Rewrite {
    fn solve(self, context: &Context) -> Response<Self> {
        match self {
            // A scale is no part of the text.
            Self::AsFlows => with_context(Solver::as_written(), context.text, &Values::default(), |plain| {
                Ok(rewrite::as_flows(plain.text, &Folded::new(plain.setup.model).inferred_lines(plain.setup.model)))
            }),
            Self::WithValues => Ok(rewrite::with_values(context.text, context.values)),
        }
    }
}

impl Solve for FindPeriod {
    fn solve(self, Context { text, setup, .. }: &Context) -> Response<Self> {
        let offer = |period: String| {
            let line = format!("period {period}");
            PeriodOffer { text: format!("{}\n{line}\n", text.trim_end()), line }
        };
        Ok(analysis::missing_period(setup).map(offer))
    }
}

impl SolveAlone for ImportSbml {
    fn solve(self) -> Response<Self> {
        Ok(import_sbml(&self.xml, self.infected.as_deref())?)
    }
}
