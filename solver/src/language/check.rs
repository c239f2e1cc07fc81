//! Turns statements into a [`Model`], or finds all that is wrong with them.

use super::diagnostic::{ModelError, Report};
use super::equations;
use super::scope::{Meaning, Scope};
use super::syntax::{Arrow, Declaration, Expr, Statement};
use crate::expr::Id;
use crate::model::{Class, Compiled, Definition, Flow, Inputs, Intervention, Model, Parameter, Parts};
use crate::text::number::{rounded, significant};
use crate::{Setup, limits};

pub fn check(statements: &[Statement], mut report: Report) -> Result<Model, ModelError> {
    let (mut classes, mut parameters, mut definitions) = (Vec::new(), Vec::new(), Vec::new());
    let mut names = Vec::new();
    for statement in statements {
        let (list, declaration, meaning): (&mut Vec<&Declaration>, _, fn(usize) -> Meaning) = match statement {
            Statement::Class { declaration, .. } => (&mut classes, declaration, Meaning::Class),
            Statement::Parameter { declaration, .. } => (&mut parameters, declaration, Meaning::Parameter),
            Statement::Definition { declaration, .. } => (&mut definitions, declaration, Meaning::Definition),
            _ => continue,
        };
        names.push((&declaration.name, meaning(list.len())));
        list.push(declaration);
    }
    for (list, limit, kind) in [(&classes, limits::CLASSES, "classes"), (&parameters, limits::PARAMETERS, "parameters")]
    {
        if let Some(excess) = list.get(limit) {
            report.error(&excess.name.span, format!("The model has more than the limit of {limit} {kind}."));
            return Err(report.into_error());
        }
    }
    if classes.is_empty() && !report.has_errors() {
        report.error(&(0..0), "The model has no classes. Declare one, as in `state S = 1000`.");
    }

    let mut scope = Scope::new(Inputs::new(classes.len()), report);
    names.into_iter().for_each(|(name, meaning)| scope.declare(name, meaning));
    for statement in statements {
        if let Statement::Broken(names) = statement {
            names.iter().for_each(|name| scope.spare(name));
        }
    }
    let defined = scope.define(&definitions);
    let mut checker = Checker { scope, parts: Parts::default(), group: String::new() };
    // Declarations go first, since a line may use a name that is declared below it.
    statements.iter().for_each(|statement| checker.declaration(statement, &defined));
    statements.iter().for_each(|statement| checker.behaviour(statement));
    checker.parts.definition_order = std::mem::take(&mut checker.scope.order);
    let inferred = checker.inferred_flows(statements);
    inferred.iter().for_each(|flow| checker.behaviour(flow));
    checker.parts.inferred_flows = inferred.len();
    let Checker { scope: Scope { graph, mut report, .. }, parts, .. } = checker;
    if report.has_errors() {
        return Err(report.into_error());
    }

    let Some(compiled) = Compiled::new(parts, graph) else {
        report.error(
            &(0..0),
            "The model is too large: with its derivatives it passes the limit of a million operations.",
        );
        return Err(report.into_error());
    };
    let setup = Setup::new(&compiled);
    for (class, start) in setup.starts().into_iter().enumerate() {
        if let Err(error) = setup.check_start(class, start) {
            report.error(&classes[class].value.span, error.to_string());
        }
    }
    if report.has_errors() {
        return Err(report.into_error());
    }
    super::warn::warn(&compiled, &[statements, &inferred].concat(), &mut report);
    Ok(Model { compiled, warnings: report.into_warnings() })
}

struct Checker<'s, 't> {
    scope: Scope<'s, 't>,
    parts: Parts,
    group: String,
}

impl Checker<'_, '_> {
    fn declaration(&mut self, statement: &Statement, defined: &[Id]) {
        match statement {
            Statement::Title(title) => self.parts.title = title.clone(),
            Statement::Group(group) => self.group = group.clone(),
            Statement::Time { start, end, unit } => {
                self.parts.unit = unit.clone();
                self.parts.span = self.interval(start, end, "The time span").unwrap_or(self.parts.span);
            }
            Statement::Class { declaration: Declaration { name, value, description }, infected } => {
                self.parts.classes.push(Class {
                    name: name.text.clone(),
                    description: description.clone(),
                    infected: *infected,
                    start: self.scope.lower_fixed(value, "A starting value"),
                    written: value.clone(),
                    disease_free: None,
                });
            }
            Statement::Parameter { declaration: Declaration { name, value, description }, range } => {
                let value = self.scope.number(value, "A parameter's value").unwrap_or(1.0);
                let range = range.as_ref().and_then(|(low, high)| self.interval(low, high, "The range"));
                self.parts.parameters.push(Parameter {
                    name: name.text.clone(),
                    description: description.clone(),
                    group: self.group.clone(),
                    value,
                    range: range.unwrap_or_else(|| guessed_range(value)),
                });
            }
            Statement::Definition { declaration: Declaration { name, description, value }, output } => {
                self.parts.definitions.push(Definition {
                    name: name.text.clone(),
                    description: description.clone(),
                    output: *output,
                    written: value.clone(),
                    value: defined[self.parts.definitions.len()],
                });
            }
            _ => {}
        }
    }

    fn behaviour(&mut self, statement: &Statement) {
        let Self { scope, parts, .. } = self;
        match statement {
            Statement::Levers(names) => parts.levers.extend(names.iter().filter_map(|name| scope.parameter(name))),
            Statement::Controls(names) => {
                for control in names.iter().filter_map(|name| scope.parameter(name)) {
                    if !parts.controls.contains(&control) {
                        parts.controls.push(control);
                    }
                }
            }
            Statement::Flow(arrow) => {
                let flow = flow(scope, parts, arrow);
                parts.flows.push(flow);
            }
            Statement::Noise(arrow) => {
                let noise = flow(scope, parts, arrow);
                parts.noises.push(noise);
            }
            Statement::DiseaseFree(Declaration { name, value, .. }) => {
                let value = scope.lower_fixed(value, "A disease-free value");
                match scope.class(name).map(|class| &mut parts.classes[class]) {
                    Some(class) if !class.infected => class.disease_free = Some(value),
                    Some(_) if value != Id::ZERO => {
                        scope
                            .report
                            .error(&name.span, format!("`{}` is infected, so it is 0 without the disease.", name.text));
                    }
                    _ => {}
                }
            }
            Statement::Intervention { from, to, changes } => {
                let role = "An intervention";
                let (start, end) = (scope.lower_fixed(from, role), to.as_ref().map(|to| scope.lower_fixed(to, role)));
                let times = scope.graph.value(start).zip(end.and_then(|end| scope.graph.value(end)));
                if times.is_some_and(|(start, end)| start >= end) {
                    scope.report.error(&from.span, "The intervention is empty: it must end after it starts.");
                }
                let end = end.unwrap_or_else(|| scope.graph.constant(f64::INFINITY));
                for Declaration { name, value, .. } in changes {
                    let value = scope.lower_fixed(value, role);
                    let change = scope.parameter(name).map(|parameter| Intervention { start, end, parameter, value });
                    parts.interventions.extend(change);
                }
            }
            Statement::Cost { value, at_end } => {
                let value = scope.lower(value);
                let cost = if *at_end { &mut parts.final_cost } else { &mut parts.running_cost };
                *cost = Some(cost.map_or(value, |earlier| scope.graph.add(earlier, value)));
            }
            _ => {}
        }
    }

    /// The flows that the equations stand for.
    fn inferred_flows(&mut self, statements: &[Statement]) -> Vec<Statement> {
        let Self { scope, parts, .. } = self;
        let mut found: Vec<equations::Equation> = Vec::new();
        for statement in statements {
            let Statement::Equation { class: name, value, .. } = statement else { continue };
            scope.lower(value);
            let Some(class) = scope.class(name) else { continue };
            if found.iter().any(|earlier| earlier.class == class) {
                scope.report.error(&name.span, format!("`{}` has two equations.", name.text));
            } else if parts.flows.iter().flat_map(Flow::ends).any(|end| end.0 == class) {
                scope.report.error(
                    &name.span,
                    format!("`{}` has both an equation and flows. Give it one or the other.", name.text),
                );
            } else {
                found.push(equations::Equation { class, name, value });
            }
        }
        if found.is_empty() || scope.report.has_errors() {
            return Vec::new();
        }
        let arrows = equations::flows(parts, &found).map_err(|fault| scope.report.add(fault));
        arrows.unwrap_or_default().into_iter().map(Statement::Flow).collect()
    }

    fn interval(&mut self, low: &Expr, high: &Expr, role: &str) -> Option<(f64, f64)> {
        let ends = (self.scope.number(low, role), self.scope.number(high, role));
        let (start, end) = ends.0.zip(ends.1)?;
        let fault = match end - start {
            ..=0.0 => "is empty: its end must be greater than its start",
            f64::INFINITY => "is too wide",
            _ => return Some((start, end)),
        };
        let message = format!("{role} {} .. {} {fault}.", significant(start, 6), significant(end, 6));
        self.scope.report.error(&(low.span.start..high.span.end), message);
        None
    }
}

fn flow(scope: &mut Scope, parts: &Parts, arrow: &Arrow) -> Flow {
    let from = arrow.from.as_ref().and_then(|name| scope.class(name));
    let to = arrow.to.as_ref().and_then(|name| scope.class(name));
    if from.is_some() && from == to {
        scope.report.error(&arrow.span, "A flow cannot end in the class where it starts.");
    } else if arrow.new_infection && (arrow.to.is_none() || to.is_some_and(|to| !parts.classes[to].infected)) {
        let message = "A new infection (`=>`) must end in a class declared with `infected`. For other flows use `->`.";
        scope.report.error(&arrow.span, message);
    }
    Flow { from, to, new_infection: arrow.new_infection, rate: scope.lower(&arrow.rate), written: arrow.rate.clone() }
}

/// From zero to a round number of about three times the value.
fn guessed_range(value: f64) -> (f64, f64) {
    let reach = if value == 0.0 { 1.0 } else { rounded(3.0 * value.abs().min(1e300), 1) };
    (if value < 0.0 { -reach } else { 0.0 }, reach)
}
