//! What is legal in a model but probably a slip.

use std::collections::HashSet;

use super::diagnostic::Report;
use super::syntax::{Expr, Statement};
use crate::Setup;
use crate::model::Compiled;
use crate::simulate::Dynamics;
use crate::text::name::canonical;

pub fn warn(model: &Compiled, statements: &[Statement], report: &mut Report) {
    let used: HashSet<String> =
        statements.iter().flat_map(expressions).flat_map(Expr::names).map(|(name, _)| canonical(name)).collect();
    for statement in statements {
        if let Statement::Parameter { declaration, .. } = statement
            && !used.contains(&canonical(&declaration.name.text))
        {
            report.warn(&declaration.name.span, format!("The parameter `{}` is never used.", declaration.name.text));
        }
    }

    let arrows = statements.iter().filter_map(|s| if let Statement::Flow(arrow) = s { Some(arrow) } else { None });
    for (arrow, leaks) in arrows.zip(leaking_flows(model)) {
        if let Some(source) = arrow.from.as_ref().filter(|_| leaks) {
            let message = format!("This flow goes on when `{0}` is empty, so `{0}` can turn negative.", source.text);
            report.warn(&arrow.rate.span, message);
        }
    }
}

fn expressions(statement: &Statement) -> Vec<&Expr> {
    match statement {
        Statement::Class { declaration, .. }
        | Statement::Definition { declaration, .. }
        | Statement::DiseaseFree(declaration) => vec![&declaration.value],
        Statement::Flow(arrow) | Statement::Noise(arrow) => vec![&arrow.rate],
        Statement::Intervention { from, to, changes } => {
            changes.iter().map(|change| &change.value).chain([from]).chain(to).collect()
        }
        Statement::Cost { value, .. } | Statement::Equation { value, .. } => vec![value],
        _ => Vec::new(),
    }
}

/// For each flow, whether it runs with its source empty and somebody in every other class.
fn leaking_flows(model: &Compiled) -> Vec<bool> {
    let setup = Setup::new(model);
    let mut dynamics = Dynamics::new(model, &setup.parameters);
    let mut leaks = vec![false; model.flows.len()];
    for source in 0..model.classes.len() {
        let state: Vec<f64> = (0..model.classes.len()).map(|class| f64::from(class != source)).collect();
        let rates = dynamics.rates(model.span.0, &state);
        for ((flow, rate), leak) in model.flows.iter().zip(rates).zip(&mut leaks) {
            *leak |= flow.from == Some(source) && *rate > 0.0;
        }
    }
    leaks
}
