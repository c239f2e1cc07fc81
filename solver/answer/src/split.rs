//! Splitting a model into groups.

use std::collections::HashMap;

use rnought_api::error::SplitError;
use rnought_api::name::{canonical, element, parts};
use rnought_api::protocol::{MayDiffer, Mixing, ReadGroups, Response, Split, SplitCheck, SplitModel};
use rnought_formats::read_groups;
use rnought_model::{Model, Setup, split};
use rnought_numerics::{analysis, simulate};

use crate::context::{Context, Solve, SolveAlone};
use crate::handler::{Handler, about, alone};

pub const HANDLERS: &[Handler] = &[about::<Split>(), about::<MayDiffer>(), alone::<ReadGroups>()];

/// The equations are written once for all the groups, so a few groups try them as well as many.
const GROUPS_CHECKED: usize = 3;
/// The steps between them are a prime number, so that few fall on the moment of an event.
const TIMES_CHECKED: usize = 24;
/// Of R₀, and of a series' largest value. The two runs take different steps, and an epidemic magnifies that.
const R0_TOLERANCE: f64 = 1e-6;
const RUN_TOLERANCE: f64 = 1e-4;

impl Solve for Split {
    fn solve(self, context: &Context) -> Response<Self> {
        context.as_written(|context| Ok(written_and_checked(context, &self)?))
    }
}

fn written_and_checked(context: &Context, plan: &Split) -> Result<SplitModel, SplitError> {
    let split::Written { text, doubts } = split::write(context.text, context.values, &context.setup, plan)?;
    let model = parsed(&text)?;
    let r0_before = analysis::r0(&context.setup);
    Ok(SplitModel {
        classes: model.compiled.classes.len(),
        r0_after: analysis::r0(&model.setup()),
        check: check(context, plan, r0_before.as_ref().ok().copied())?,
        imbalance: split::imbalance(plan),
        r0_before,
        text,
        doubts,
    })
}

fn parsed(text: &str) -> Result<Model, SplitError> {
    Model::parse(text).map_err(|mut errors| SplitError::NotAModel(errors.remove(0).mistake))
}

/// Whether groups that are alike, and mix at random, add up to the model as it is.
fn check(context: &Context, plan: &Split, r0: Option<f64>) -> Result<SplitCheck, SplitError> {
    let groups = plan.groups.iter().take(GROUPS_CHECKED).cloned().collect();
    let alike = Split { title: plan.title.clone(), groups, mixing: Mixing::Random, differing: Vec::new() };
    let model = parsed(&split::write(context.text, context.values, &context.setup, &alike)?.text)?;
    let keeps = |old: f64| analysis::r0(&model.setup()).is_ok_and(|new| (new - old).abs() <= R0_TOLERANCE * old);
    if r0.is_some_and(|old| !keeps(old)) {
        return Ok(SplitCheck::R0Differs);
    }
    let Some((old, new)) = columns(&context.setup).zip(columns(&model.setup())) else { return Ok(SplitCheck::NotRun) };

    // A series is either as it was, or has the new group as its last index.
    let mut sums: HashMap<String, Vec<f64>> =
        old.iter().map(|(name, _)| (canonical(name), vec![0.0; TIMES_CHECKED])).collect();
    for (name, values) in &new {
        let without_group = match parts(name) {
            _ if sums.contains_key(&canonical(name)) => name.clone(),
            (stem, indices) if indices.len() > 1 => element(stem, &indices[..indices.len() - 1]),
            (stem, _) => stem.into(),
        };
        sums.get_mut(&canonical(&without_group))
            .into_iter()
            .flatten()
            .zip(values)
            .for_each(|(sum, value)| *sum += value);
    }
    let differs = |(name, values): &(String, Vec<f64>)| {
        let largest =
            values.iter().filter(|value| value.is_finite()).fold(0.0, |most: f64, value| most.max(value.abs()));
        let agrees = |(old, new): (&f64, &f64)| !old.is_finite() || (old - new).abs() <= RUN_TOLERANCE * largest;
        !values.iter().zip(&sums[&canonical(name)]).all(agrees)
    };
    Ok(old.into_iter().find(differs).map_or(SplitCheck::Agrees, |(name, _)| SplitCheck::RunDiffers(name)))
}

fn columns(setup: &Setup) -> Option<Vec<(String, Vec<f64>)>> {
    let run = simulate::run_evenly(setup, TIMES_CHECKED).ok()?;
    run.stopped.is_none().then(|| run.columns(setup.model))
}

impl Solve for MayDiffer {
    fn solve(self, Context { text, values, setup, .. }: &Context) -> Response<Self> {
        Ok(split::parameters(text, values, setup))
    }
}

impl SolveAlone for ReadGroups {
    fn solve(self) -> Response<Self> {
        Ok(read_groups(&self)?)
    }
}
