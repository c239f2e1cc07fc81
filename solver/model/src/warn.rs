//! What is legal in a model but probably a slip.

use std::collections::HashSet;

use rnought_api::error::Mistake;
use rnought_api::name::canonical;
use rnought_expr::{Binary, Evaluator, Graph, Id, Node};

use crate::language::Report;
use crate::rules::Rule;
use crate::setup::Setup;
use crate::syntax::{Expr, Form, Function, Relation, Statement};

pub fn warn(setup: &Setup, statements: &[Statement], report: &mut Report) {
    let used: HashSet<String> = statements
        .iter()
        .flat_map(Statement::expressions)
        .flat_map(Expr::names)
        .map(|(name, _)| canonical(name))
        .collect();
    for statement in statements {
        if let Statement::Parameter { declaration, .. } = statement
            && !used.contains(&canonical(&declaration.name.text))
        {
            report.warn(&declaration.name.span, Mistake::UnusedParameter(declaration.name.text.clone()));
        }
    }

    let is_class = |side: &Expr| matches!(&side.form, Form::Name(name) if setup.model.class_named(name).is_some());
    for condition in setup.model.rules.iter().flat_map(Rule::conditions) {
        condition.written.walk(&mut |part| match &part.form {
            Form::Call(Function::Compare(Relation::Equal), sides) if sides.iter().any(is_class) => {
                report.warn(&part.span, Mistake::FleetingEquality);
            }
            _ => {}
        });
    }

    let arrows = statements.iter().filter_map(|s| if let Statement::Flow(arrow) = s { Some(arrow) } else { None });
    for (arrow, leaks) in arrows.zip(leaking_flows(setup)) {
        if let Some(source) = arrow.from.as_ref().filter(|_| leaks) {
            report.warn(&arrow.rate.span, Mistake::LeakingFlow(source.text.clone()));
        }
    }
}

/// For each flow, whether it runs with its source empty and somebody in every other class.
fn leaking_flows(setup: &Setup) -> Vec<bool> {
    let model = setup.model;
    let mut rates = model.rate_tape.machine(&setup.parameters);
    let mut leaks = vec![false; model.flows.len()];
    // Each class that is tried costs all the rates, and most need not be.
    let mut may_leak = vec![false; model.classes.len()];
    for flow in &model.flows {
        flow.from
            .inspect(|&source| may_leak[source] |= !has_factor(&model.graph, flow.rate, model.inputs().class(source)));
    }
    for source in model.class_ids().filter(|&class| may_leak[class]) {
        let state: Vec<f64> = model.class_ids().map(|class| f64::from(class != source)).collect();
        rates.run(model.span.0, &state);
        for ((flow, rate), leak) in model.flows.iter().zip(rates.outputs()).zip(&mut leaks) {
            *leak |= flow.from == Some(source) && rate > 0.0;
        }
    }
    leaks
}

/// Whether an input is seen to be a factor of a product, within a few steps.
fn has_factor(graph: &Graph, product: Id, input: usize) -> bool {
    const MOST_STEPS: usize = 32;
    let mut factors = vec![product];
    for _ in 0..MOST_STEPS {
        match factors.pop().map(|factor| graph.node(factor)) {
            Some(Node::Input(own)) if own == input => return true,
            Some(Node::Binary(Binary::Multiply, a, b)) => factors.extend([a, b]),
            Some(Node::Binary(Binary::Divide, a, _)) => factors.push(a),
            _ => {}
        }
    }
    false
}
