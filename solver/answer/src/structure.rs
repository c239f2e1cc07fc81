//! The mathematics of a model, for reading.

use nalgebra::DMatrix;
use rnought_api::ClassId;
use rnought_api::error::ControlError;
use rnought_api::protocol::{
    Adjoints, ByHand, FirstStep, Math, Mathematics, Moment, NextGeneration, Response, Steps, Structure, Traffic,
};
use rnought_expr::{Id, Node};
use rnought_formats::diagram;
use rnought_model::symbolic::{Factor, Notation, Sum, equation};
use rnought_model::syntax::{Expr, Form};
use rnought_model::{Class, Compiled, Flow, Setup};
use rnought_numerics::analysis::{Linearizer, check_steady, r0_formula, r0_parts};
use rnought_numerics::control::Problem;
use rnought_numerics::simulate::{self, Dynamics};

use crate::context::{Context, Solve};

impl Solve for Structure {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let (formula, starred) = formula(setup);
        Ok(Mathematics { equations: equations(setup.model), diagram: diagram(setup.model), formula, starred })
    }
}

fn definition(name: &str, value: &Expr, starred: &[&str]) -> Math {
    equation(Notation::both(|notation| notation.name(name)), value, starred)
}

pub fn formula(setup: &Setup) -> (Vec<Math>, bool) {
    let Some(formula) = r0_formula(setup) else { return Default::default() };
    let starred: Vec<&str> = formula.classes.iter().map(|&class| setup.model.classes[class].name.as_str()).collect();
    let definitions = formula.definitions.iter().map(|(name, value)| (name.as_str(), value));
    (
        [("R0", &formula.r0)]
            .into_iter()
            .chain(definitions)
            .map(|(name, value)| definition(name, value, &starred))
            .collect(),
        !starred.is_empty(),
    )
}

pub fn equations(model: &Compiled) -> Vec<Math> {
    // Each noise's Wiener process is written as white noise, dW/dt.
    let white = |(index, noise): (usize, &Flow)| {
        let process = Expr::name(&if model.noises.len() == 1 { "xi".into() } else { format!("xi{}", index + 1) });
        let mut factors = if let Form::Product(factors) = &noise.written.form {
            factors.clone()
        } else {
            vec![(false, noise.written.clone())]
        };
        factors.push((false, process));
        Flow { written: Expr::product(factors), ..noise.clone() }
    };
    let flows: Vec<Flow> = model.flows.iter().cloned().chain(model.noises.iter().enumerate().map(white)).collect();
    let slope = |(class, info): (ClassId, &Class)| {
        equation(
            Notation::both(|notation| notation.derivative(&info.name, "t", false)),
            &Flow::balance(&flows, class),
            &[],
        )
    };
    let definitions = model.definitions.iter().map(|defined| definition(&defined.name, &defined.written, &[]));
    ClassId::enumerate(&model.classes).map(slope).chain(definitions).collect()
}

impl Solve for Traffic {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let run = simulate::run_evenly(setup, self.0)?;
        let mut dynamics = Dynamics::new(setup.model, &setup.parameters);
        let moment = |(row, &time): (usize, &f64)| {
            run.switch_at(row).inspect(|parameters| dynamics.set_parameters(parameters));
            Moment { time, classes: run.classes(row).to_vec(), flows: dynamics.rates(time, run.classes(row)).to_vec() }
        };
        Ok(run.times.iter().enumerate().map(moment).collect())
    }
}

impl Solve for FirstStep {
    fn solve(self, context: &Context) -> Response<Self> {
        let Moment { classes, flows, .. } = Traffic(2).solve(context)?.swap_remove(0);
        let total = |is_own: &dyn Fn(&Flow) -> bool| {
            context
                .setup
                .model
                .flows
                .iter()
                .zip(&flows)
                .filter(|(flow, _)| is_own(flow))
                .map(|(_, rate)| rate)
                .sum::<f64>()
        };
        let by_hand = |(class, start): (ClassId, f64)| {
            let (arrive, leave) = (total(&|flow| flow.to == Some(class)), total(&|flow| flow.from == Some(class)));
            ByHand { start, arrive, leave, after: start + arrive - leave }
        };
        Ok(ClassId::enumerate(classes).map(by_hand).collect())
    }
}

impl Solve for NextGeneration {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        check_steady(setup.model)?;
        let near = Linearizer::new(setup).at(&setup.parameters)?;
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

impl Solve for Adjoints {
    fn solve(self, Context { setup, .. }: &Context) -> Response<Self> {
        let (model, mut problem) = (setup.model, Problem::new(setup, &self.0)?);
        let letter = ["lambda", "psi", "zeta", "omega"]
            .into_iter()
            .find(|name| model.parameter_named(name).is_none())
            .unwrap_or("a");
        let classes = model.classes.iter().map(|class| class.name.clone());
        let adjoints: Vec<String> = classes.clone().map(|name| format!("{letter}_{name}")).collect();
        let controls: Vec<String> =
            problem.efforts.iter().map(|effort| model.parameters[effort.parameter].name.clone()).collect();
        let names: Vec<String> = ["t".into()]
            .into_iter()
            .chain(classes)
            .chain(controls.clone())
            .chain(adjoints.clone())
            .chain(model.parameters.iter().map(|p| p.name.clone()))
            .collect();
        let defined = problem.import(&model.definitions.iter().map(|definition| definition.value).collect::<Vec<_>>());
        let by_flow = problem.gradient_by_flow();
        let sums = |roots: &[Id]| {
            Sum::of_graph(&problem.graph, roots, |id, node| match node {
                Node::Input(input) => Some(
                    Factor::name(&names[input], problem.graph.varies(id) && !controls.contains(&names[input])).into(),
                ),
                Node::Constant(_) => None,
                _ => Some(
                    Factor::name(
                        &model.definitions[defined.iter().position(|known| *known == id)?].name,
                        problem.graph.varies(id),
                    )
                    .into(),
                ),
            })
            .ok_or(ControlError::TooLongToShow)
        };
        let mut equations = vec![definition("L", &sums(&[problem.running_cost])?[0].to_expr(&[]), &[])];
        let (gradient, ends) = (sums(&by_flow)?, sums(&problem.final_gradient)?);
        for (adjoint, derivative) in adjoints.iter().zip(&gradient) {
            equations.push(equation(
                Notation::both(|notation| notation.derivative(adjoint, "t", false)),
                &Sum::default().plus(derivative, -1.0).to_expr(&[]),
                &[],
            ));
        }
        for (control, derivative) in controls.iter().zip(&gradient[adjoints.len()..]) {
            equations.push(equation(
                Notation::both(|notation| notation.derivative("H", control, true)),
                &derivative.to_expr(&[]),
                &[],
            ));
        }
        for (adjoint, end) in adjoints.iter().zip(ends).filter(|(_, end)| !end.is_zero()) {
            let [mathml, latex] = Notation::both(|notation| notation.name(adjoint));
            equations.push(equation(
                [format!("{mathml}<mtext>&#160;at the end</mtext>"), format!("{latex}(T)")],
                &end.to_expr(&[]),
                &[],
            ));
        }
        Ok(equations)
    }
}
