//! The mathematics of a model, for reading.

use nalgebra::DMatrix;
use rnought_algebra::r0_formula;
use rnought_api::ClassId;
use rnought_api::protocol::{
    ByHand, FirstStep, Math, Mathematics, Moment, NextGeneration, Response, Steps, Structure, Traffic,
};
use rnought_model::folded::{self, Folded};
use rnought_model::symbolic::{Notation, definition, rate_of_change};
use rnought_model::syntax::{Expr, Form};
use rnought_model::{Class, Compiled, Flow};
use rnought_numerics::analysis::{Linearizer, check_steady, r0_parts};
use rnought_numerics::simulate::{self, Dynamics};

use crate::analysis::in_symbols;
use crate::context::{Context, Solve};

impl Solve for Structure {
    fn solve(self, context: &Context) -> Response<Self> {
        Ok(Mathematics { equations: equations(context.setup.model), formula: in_symbols(context, r0_formula)? })
    }
}

pub fn equations(model: &Compiled) -> Vec<Math> {
    sets(model).into_iter().chain(slopes(model)).chain(definitions(model)).collect()
}

/// None where nothing is indexed by them.
pub fn sets(model: &Compiled) -> Vec<Math> {
    if model.groups.is_empty() { Vec::new() } else { model.groups.sets.iter().map(Notation::set).collect() }
}

pub fn slopes(model: &Compiled) -> Vec<Math> {
    if !model.groups.is_empty() {
        let slopes = folded::slopes(model, with_white_noise);
        return slopes.iter().map(|(class, value)| rate_of_change(class, value)).collect();
    }
    let white = |(index, noise): (usize, &Flow)| Flow {
        written: with_white_noise(index, model.noises.len(), &noise.written),
        ..noise.clone()
    };
    let flows: Vec<Flow> = model.flows.iter().cloned().chain(model.noises.iter().enumerate().map(white)).collect();
    let slope = |(class, info): (ClassId, &Class)| {
        let is_noisy = model.noises.iter().flat_map(Flow::ends).any(|end| end.0 == class);
        let value = info.equation.clone().filter(|_| !is_noisy).unwrap_or_else(|| Flow::balance(&flows, class));
        rate_of_change(&info.name, &value)
    };
    ClassId::enumerate(&model.classes).map(slope).collect()
}

pub fn definitions(model: &Compiled) -> Vec<Math> {
    match model.groups.is_empty() {
        true => model.definitions.iter().map(|defined| definition(&defined.name, &defined.written)).collect(),
        false => folded::definitions(model).map(|(name, value)| definition(&name, value)).collect(),
    }
}

/// The Wiener process of one of so many noises is written as white noise, dW/dt.
fn with_white_noise(index: usize, noises: usize, rate: &Expr) -> Expr {
    let process = Expr::name(&if noises == 1 { "xi".into() } else { format!("xi{}", index + 1) });
    let mut factors =
        if let Form::Product(factors) = &rate.form { factors.clone() } else { vec![(false, rate.clone())] };
    factors.push((false, process));
    Expr::product(factors)
}

impl Solve for Traffic {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let (run, folded) = (simulate::run_evenly(setup, self.0)?, Folded::new(setup.model));
        let mut dynamics = Dynamics::new(setup.model, &setup.parameters);
        let moment = |(row, &time): (usize, &f64)| {
            run.switch_at(row).inspect(|parameters| dynamics.set_parameters(parameters));
            moment(&folded, time, run.classes(row), dynamics.rates(time, run.classes(row)))
        };
        Ok(run.times.iter().enumerate().map(moment).collect())
    }
}

/// A transfer has no rate, and so no place among the flows.
fn moment(folded: &Folded, time: f64, classes: &[f64], rates: &[f64]) -> Moment {
    let flows = folded.strands.iter().filter(|strand| strand.routes[0] < rates.len());
    Moment {
        time,
        classes: folded.classes.iter().map(|class| classes[class.elements.clone()].iter().sum()).collect(),
        flows: flows.map(|strand| strand.routes.iter().map(|&flow| rates[flow]).sum()).collect(),
    }
}

impl Solve for FirstStep {
    fn solve(self, context: &Context) -> Response<Self> {
        let Moment { classes, flows, .. } = Traffic(2).solve(context)?.swap_remove(0);
        let mut steps: Vec<ByHand> =
            classes.into_iter().map(|start| ByHand { start, arrive: 0.0, leave: 0.0, after: 0.0 }).collect();
        for (strand, rate) in Folded::new(context.setup.model).strands.iter().zip(flows) {
            strand.to.filter(|_| strand.from != strand.to).inspect(|&class| steps[class].arrive += rate);
            strand.from.filter(|_| strand.from != strand.to).inspect(|&class| steps[class].leave += rate);
        }
        steps.iter_mut().for_each(|step| step.after = step.start + step.arrive - step.leave);
        Ok(steps)
    }
}

impl Solve for NextGeneration {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        check_steady(setup.model)?;
        let near = Linearizer::new(setup).at(&setup.parameters)?;
        near.check_matrices()?;
        let product = near.r0().ok().and_then(|_| near.v.clone().lu().try_inverse()).map(|stays| &near.f * stays);
        let rows = |matrix: &DMatrix<f64>| matrix.row_iter().map(|row| row.iter().copied().collect()).collect();
        Ok(Steps {
            matrices: [&near.f, &near.v].into_iter().chain(&product).map(rows).collect(),
            parts: r0_parts(&near),
            disease_free: near.state,
            infected: near.infected,
        })
    }
}
