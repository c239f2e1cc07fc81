//! The R₀ of one disease. The usual questions are put to the model in which it is alone.

use rnought_api::protocol::{
    Curves, DiseaseDraw, DiseaseIndices, DiseaseJoint, DiseaseMap, DiseaseReport, DiseaseStraddle, EachCurve, EachR0,
    Of, Regime, Response,
};
use rnought_api::scenario::Outcome;
use rnought_numerics::analysis::parameter_sets;
use rnought_numerics::diseases::spread;

use super::kept::derived;
use crate::context::{Context, Solve};
use crate::sensitivity::of_r0;

fn ask<Q: Solve>(Of { disease, question }: Of<Q>, context: &Context) -> Response<Q> {
    let Some(disease) = disease else { return question.solve(context) };
    let derived = derived(context);
    question.solve(&Context { setup: derived.alone(&context.setup, disease)?, ..*context })
}

impl Solve for EachR0 {
    fn solve(self, context @ Context { setup, .. }: &Context) -> Response<Self> {
        let derived = derived(context);
        (0..setup.model.diseases.len()).map(|disease| Ok(spread(&derived.alone(setup, disease)?))).collect()
    }
}

impl Solve for EachCurve {
    fn solve(self, context: &Context) -> Response<Self> {
        let mut curves = vec![Vec::new(); self.0.len()];
        for disease in 0..context.setup.model.diseases.len() {
            let found = ask(Of { disease: Some(disease), question: Curves(self.0.clone()) }, context)?;
            curves.iter_mut().zip(found).for_each(|(of_parameter, curve)| of_parameter.push(curve));
        }
        Ok(curves)
    }
}

impl Solve for DiseaseIndices {
    fn solve(self, context: &Context) -> Response<Self> {
        Ok(of_r0(&derived(context).alone(&context.setup, self.0)?)?)
    }
}

impl Solve for DiseaseMap {
    fn solve(self, context: &Context) -> Response<Self> {
        if self.disease.is_none() || self.question.outcome == Outcome::R0 {
            return ask(self, context);
        }
        // The outcome is that of the whole run, and the line drawn over it is the disease's threshold.
        let (mut threshold, whole) = (self.clone(), self.question.solve(context)?);
        threshold.question.outcome = Outcome::R0;
        let mut cells = ask(threshold, context)?;
        cells.iter_mut().zip(whole).for_each(|(cell, whole)| cell.outcome = whole.outcome);
        Ok(cells)
    }
}

impl Solve for DiseaseDraw {
    fn solve(self, context @ Context { setup, .. }: &Context) -> Response<Self> {
        let Some(disease) = self.disease else { return self.question.solve(context) };
        let (derived, sets) =
            (derived(context), parameter_sets(setup, &self.question.design, self.question.rows.clone()));
        let mut samples = self.question.solve(context)?;
        for (sample, values) in samples.iter_mut().zip(sets) {
            // A sample may have starts of its own.
            let (varied, alone) = (setup.varied(&values), derived.alone(setup, disease)?);
            let starts = setup.model.disease_free.returned(&varied.starts());
            let found = spread(&alone.varied(&[varied.parameters, starts].concat()));
            sample.regime = found.regime;
            sample.r0 = found.number.unwrap_or(if found.regime == Regime::PastPole { f64::INFINITY } else { f64::NAN });
        }
        Ok(samples)
    }
}

impl Solve for DiseaseJoint {
    fn solve(self, context: &Context) -> Response<Self> {
        ask(self, context)
    }
}

impl Solve for DiseaseStraddle {
    fn solve(self, context: &Context) -> Response<Self> {
        ask(self, context)
    }
}

impl Solve for DiseaseReport {
    fn solve(self, context: &Context) -> Response<Self> {
        ask(self, context)
    }
}
