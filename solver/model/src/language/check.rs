//! Turns statements into parts and their graph, or finds all that is wrong with them.

use rnought_api::error::{Diagnostic, Mistake, Role};
use rnought_api::name::same;
use rnought_api::number::rounded;
use rnought_api::{ClassId, ParameterId, limits};
use rnought_expr::{Graph, Id};

use super::diagnostic::Report;
use super::equations;
use super::rule_check::rule;
use super::scope::{Meaning, Scope};
use crate::flow::Flow;
use crate::parts::{Class, Definition, Disease, Inputs, Parameter, Parts};
use crate::syntax::{Declaration, Expr, Name, Statement};

pub struct Checked<'t> {
    pub parts: Parts,
    pub graph: Graph,
    /// Those of the text, and then the flows that its equations stand for.
    pub statements: Vec<Statement>,
    /// It has no errors yet.
    pub report: Report<'t>,
}

pub fn check(mut statements: Vec<Statement>, mut report: Report, own: usize) -> Result<Checked, Vec<Diagnostic>> {
    let (mut classes, mut parameters, mut definitions) = (Vec::new(), Vec::new(), Vec::new());
    let (mut totals, mut names) = (Vec::new(), Vec::new());
    for statement in &statements {
        let (list, declaration, meaning): (&mut Vec<&Declaration>, _, fn(usize) -> Meaning) = match statement {
            Statement::Class { declaration, .. } => (&mut classes, declaration, |place| Meaning::Class(ClassId(place))),
            Statement::Parameter { declaration, .. } => {
                (&mut parameters, declaration, |place| Meaning::Parameter(ParameterId(place)))
            }
            Statement::Definition { declaration, .. } => (&mut definitions, declaration, Meaning::Definition),
            Statement::Total(declaration) => (&mut totals, declaration, Meaning::Total),
            _ => continue,
        };
        names.push((&declaration.name, meaning(list.len())));
        list.push(declaration);
    }
    // With groups, the parameters were counted before they were written out.
    for (excess, mistake) in [
        (classes.get(limits::CLASSES), Mistake::TooManyClasses),
        (totals.get(limits::TOTALS), Mistake::TooManyTotals),
        (parameters.get(limits::PARAMETERS).filter(|_| !report.has_copies), Mistake::TooManyParameters),
    ] {
        if let Some(excess) = excess {
            report.error(&excess.name.span, mistake);
            return Err(report.into_errors());
        }
    }
    if classes.is_empty() && !report.has_errors() {
        report.error(&(0..0), Mistake::NoClasses);
    }

    let mut scope = Scope::new(Inputs::new(classes.len(), totals.len()), report, own);
    names.into_iter().for_each(|(name, meaning)| scope.declare(name, meaning));
    for statement in &statements {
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
    let inferred = checker.inferred_flows(&statements);
    inferred.iter().for_each(|flow| checker.behaviour(flow));
    checker.parts.inferred_flows = inferred.len();
    let Checker { scope: Scope { graph, report, formulas, branches, .. }, parts, .. } = checker;
    let parts = Parts { formulas, branches, ..parts };
    if report.has_errors() {
        return Err(report.into_errors());
    }

    statements.extend(inferred);
    Ok(Checked { parts, graph, statements, report })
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
                self.parts.span = self.interval(start, end, Role::TimeSpan).unwrap_or(self.parts.span);
            }
            Statement::Class { declaration: Declaration { name, value, description }, infected } => {
                self.parts.classes.push(Class {
                    name: name.text.clone(),
                    description: description.clone(),
                    infected: *infected,
                    start: self.scope.lower_fixed(value, Role::Start),
                    written: value.clone(),
                    disease_free: None,
                    equation: None,
                });
            }
            Statement::Parameter { declaration: Declaration { name, value, description }, range } => {
                let value = self.scope.number(value, Role::Parameter).unwrap_or(1.0);
                let range = range.as_ref().and_then(|(low, high)| self.interval(low, high, Role::Range));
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
            Statement::Flow(arrow) | Statement::Noise(arrow) => {
                let rate = scope.lower_rate(&arrow.rate);
                let flow = scope.flow(parts, arrow, rate);
                if matches!(statement, Statement::Flow(_)) { &mut parts.flows } else { &mut parts.noises }.push(flow);
            }
            Statement::DiseaseFree(Declaration { name, value, .. }) => {
                let value = scope.lower_fixed(value, Role::DiseaseFree);
                match scope.class(name).map(|class| &mut parts.classes[class]) {
                    Some(class) if !class.infected => class.disease_free = Some(value),
                    Some(_) if value != Id::ZERO => {
                        scope.report.error(&name.span, Mistake::InfectedWithoutDisease(name.text.clone()));
                    }
                    _ => {}
                }
            }
            Statement::Total(Declaration { name, value, description }) => parts.totals.push(Definition {
                name: name.text.clone(),
                description: description.clone(),
                output: true,
                value: scope.lower_rate(value),
                written: value.clone(),
            }),
            Statement::Disease { name, classes, description } => self.disease(name, classes, description),
            Statement::Period(length) => {
                if parts.period.replace(scope.duration(length, Role::Period)).is_some() {
                    scope.report.error(&length.span, Mistake::TwoPeriods);
                }
            }
            Statement::Cost { value, at_end } => {
                let value = scope.lower_rate(value);
                let cost = if *at_end { &mut parts.final_cost } else { &mut parts.running_cost };
                *cost = Some(cost.map_or(value, |earlier| scope.graph.add(earlier, value)));
            }
            _ => {
                let rule = rule(scope, parts, statement);
                parts.rules.extend(rule);
            }
        }
    }

    fn disease(&mut self, name: &Name, carriers: &[Name], description: &str) {
        let Self { scope, parts, .. } = self;
        if parts.diseases.iter().any(|earlier| same(&earlier.name, &name.text)) {
            scope.report.error(&name.span, Mistake::TwoDiseases(name.text.clone()));
        } else if parts.diseases.len() == limits::DISEASES {
            scope.report.error(&name.span, Mistake::TooManyDiseases);
        }
        let mut carries = vec![false; parts.classes.len()];
        for carrier in carriers {
            match scope.class(carrier) {
                Some(class) if parts.classes[class].infected => carries[class] = true,
                Some(_) => scope.report.error(&carrier.span, Mistake::UninfectedCarrier(carrier.text.clone())),
                None => {}
            }
        }
        let classes = parts.class_ids().filter(|&class| carries[class]).collect();
        parts.diseases.push(Disease { name: name.text.clone(), description: description.into(), classes });
    }

    /// The flows that the equations stand for.
    fn inferred_flows(&mut self, statements: &[Statement]) -> Vec<Statement> {
        let Self { scope, parts, .. } = self;
        let mut found: Vec<equations::Equation> = Vec::new();
        for statement in statements {
            let Statement::Equation { class: name, value, .. } = statement else { continue };
            scope.lower_rate(value);
            let Some(class) = scope.class(name) else { continue };
            if found.iter().any(|earlier| earlier.class == class) {
                scope.report.error(&name.span, Mistake::TwoEquations(name.text.clone()));
            } else if parts.flows.iter().flat_map(Flow::ends).any(|end| end.0 == class) {
                scope.report.error(&name.span, Mistake::EquationAndFlows(name.text.clone()));
            } else {
                parts.classes[class].equation = Some(value.clone());
                found.push(equations::Equation { class, name, value });
            }
        }
        if found.is_empty() || scope.report.has_errors() {
            return Vec::new();
        }
        let arrows = equations::flows(parts, &found).map_err(|fault| scope.report.add(fault));
        arrows.unwrap_or_default().into_iter().map(Statement::Flow).collect()
    }

    fn interval(&mut self, low: &Expr, high: &Expr, role: Role) -> Option<(f64, f64)> {
        let ends = (self.scope.number(low, role), self.scope.number(high, role));
        let (start, end) = ends.0.zip(ends.1)?;
        let mistake = match end - start {
            ..=0.0 => Mistake::EmptyInterval { role, start, end },
            f64::INFINITY => Mistake::WideInterval { role, start, end },
            _ => return Some((start, end)),
        };
        self.scope.report.error(&(low.span.start..high.span.end), mistake);
        None
    }
}

/// From zero to a round number of about three times the value.
fn guessed_range(value: f64) -> (f64, f64) {
    let reach = if value == 0.0 { 1.0 } else { rounded(3.0 * value.abs().min(1e300), 1) };
    (if value < 0.0 { -reach } else { 0.0 }, reach)
}
