//! Each kind of statement as a template, and then as its copies.

use rnought_api::groups::Kind;

use super::copy::{Copier, decided};
use super::template::{Resolver, Target, Template};
use crate::syntax::{Arrow, Declaration, Expr, Name, Statement, Timing, Trigger};

/// A statement with its letters resolved.
pub struct Line<'s> {
    written: &'s Statement,
    /// Those that say when a rule acts. Each combination of them is a rule of its own.
    outer: Vec<usize>,
    timing: Vec<Template<'s>>,
    items: Vec<Item<'s>>,
}

/// One declaration, change, flow or name in a statement.
struct Item<'s> {
    letters: Vec<usize>,
    targets: Vec<Target<'s>>,
    values: Vec<Template<'s>>,
}

impl<'s> Line<'s> {
    pub fn new(written: &'s Statement, resolver: &mut Resolver) -> Self {
        let timing = match written {
            Statement::Set(timing, ..) => timing.parts(),
            Statement::Move(trigger, ..) | Statement::Store(trigger, ..) => trigger.parts(),
            _ => Vec::new(),
        };
        resolver.bound.clear();
        timing.iter().for_each(|part| resolver.bind_letters_of(part));
        let outer = resolver.bound.clone();
        let timing = timing.into_iter().map(|part| resolver.template(part)).collect();
        let mut item = |names: Vec<&'s Name>, values: Vec<&'s Expr>| {
            resolver.bound = outer.clone();
            item(written, resolver, names, values, outer.len())
        };
        let items = match written {
            Statement::Parameter { declaration: Declaration { name, value, .. }, range } => {
                vec![item(vec![name], [value].into_iter().chain(range.iter().flat_map(|(a, b)| [a, b])).collect())]
            }
            Statement::Class { declaration: Declaration { name, value, .. }, .. }
            | Statement::Definition { declaration: Declaration { name, value, .. }, .. }
            | Statement::Total(Declaration { name, value, .. })
            | Statement::DiseaseFree(Declaration { name, value, .. })
            | Statement::Equation { class: name, value, .. } => vec![item(vec![name], vec![value])],
            Statement::Flow(arrow) | Statement::Noise(arrow) | Statement::Move(_, arrow, _) => {
                vec![item(arrow.from.iter().chain(&arrow.to).collect(), vec![&arrow.rate])]
            }
            Statement::Set(_, changes, _) | Statement::Store(_, changes, _) => {
                changes.iter().map(|change| item(vec![&change.name], vec![&change.value])).collect()
            }
            Statement::Levers(names) | Statement::Controls(names) | Statement::Disease { classes: names, .. } => {
                names.iter().map(|name| item(vec![name], Vec::new())).collect()
            }
            Statement::Cost { value, .. } | Statement::Period(value) => vec![item(Vec::new(), vec![value])],
            Statement::Time { start, end, .. } => vec![item(Vec::new(), vec![start, end])],
            _ => vec![item(Vec::new(), Vec::new())],
        };
        Self { written, outer, timing, items }
    }

    /// How many flows, equations and changes it stands for.
    pub fn copies(&self, resolver: &Resolver) -> f64 {
        let each: f64 = self.items.iter().map(|item| resolver.copies(&item.letters)).sum();
        if self.written.declaration().is_some() { 0.0 } else { each * resolver.copies(&self.outer) }
    }

    pub fn write_out(&self, copier: &mut Copier) -> Vec<Statement> {
        let mut statements = Vec::new();
        copier.for_each(&self.outer, &mut |copier| {
            let timing: Vec<Expr> = self.timing.iter().map(|part| copier.expr(part)).collect();
            if timing.first().is_some_and(|first| first.is_condition() && decided(first) == Some(false)) {
                return;
            }
            let mut copies: Vec<(Vec<Name>, Vec<Expr>)> = Vec::new();
            for Item { letters, targets, values } in &self.items {
                copier.for_each(letters, &mut |copier| {
                    let names: Option<Vec<Name>> = targets.iter().map(|target| copier.name(target)).collect();
                    let is_idle = |names: &Vec<Name>| matches!(&names[..], [a, b] if a.text == b.text);
                    if let Some(names) = names.filter(|names| !is_idle(names) || self.is_always_idle()) {
                        let values = values.iter().map(|value| copier.expr(value)).collect::<Vec<_>>().into_iter();
                        let is_change = matches!(self.written, Statement::Set(..) | Statement::Store(..));
                        let unscaled =
                            |value: Expr| if is_change { copier.unscaled(&targets[0], value) } else { value };
                        copies.push((names, values.map(unscaled).collect()));
                    }
                });
            }
            statements.extend(self.statements(timing, copies));
        });
        if self.moves_forward() {
            statements.reverse();
        }
        statements
    }

    /// Whether a flow's two ends are written alike. That is an error, but `S[p] -> S[q]` only leaves out p = q.
    fn is_always_idle(&self) -> bool {
        match &self.items[0].targets[..] {
            [Target::Element(from, _), Target::Element(to, _)] => {
                from.slots.iter().zip(&to.slots).all(|(a, b)| (a.letter, a.step) == (b.letter, b.step))
            }
            _ => true,
        }
    }

    /// Such a transfer starts from the last group, so that nobody takes two steps at one instant.
    fn moves_forward(&self) -> bool {
        let steps =
            |end: &Option<Name>| end.iter().flat_map(|name| &name.indices).map(|index| index.step).sum::<isize>();
        matches!(self.written, Statement::Move(_, arrow, _) if steps(&arrow.to) > steps(&arrow.from))
    }

    fn statements(&self, timing: Vec<Expr>, copies: Vec<(Vec<Name>, Vec<Expr>)>) -> Vec<Statement> {
        let in_turn = || {
            let mut parts = timing.iter();
            move |own: &Expr| parts.next().unwrap_or(own).clone()
        };
        let when = |timing: &Timing| timing.map(in_turn());
        let on = |trigger: &Trigger| trigger.map(in_turn());
        let change = |(mut names, mut values): (Vec<Name>, Vec<Expr>)| Declaration {
            name: names.remove(0),
            value: values.remove(0),
            description: String::new(),
        };
        let is_empty = copies.is_empty();
        let copies = copies.into_iter();
        let all = match self.written {
            // The changes of one line happen together.
            Statement::Set(timing, _, span) => Statement::Set(when(timing), copies.map(change).collect(), span.clone()),
            Statement::Store(trigger, _, span) => {
                Statement::Store(on(trigger), copies.map(change).collect(), span.clone())
            }
            Statement::Levers(_) => Statement::Levers(copies.flat_map(|copy| copy.0).collect()),
            Statement::Controls(_) => Statement::Controls(copies.flat_map(|copy| copy.0).collect()),
            Statement::Disease { name, description, .. } => {
                let classes = copies.flat_map(|copy| copy.0).collect();
                Statement::Disease { name: name.clone(), classes, description: description.clone() }
            }
            _ => return copies.map(|(names, values)| single(self.written, names, values, &on)).collect(),
        };
        if is_empty { Vec::new() } else { vec![all] }
    }
}

fn item<'s>(
    written: &Statement,
    resolver: &mut Resolver,
    names: Vec<&'s Name>,
    values: Vec<&'s Expr>,
    outer: usize,
) -> Item<'s> {
    let is_change = matches!(written, Statement::Set(..) | Statement::Store(..));
    let is_list = values.is_empty();
    let mut targets = Vec::new();
    for &name in &names {
        let family = resolver.catalogue.family(&name.text).map(|family| &resolver.catalogue.groups.families[family]);
        let is_parameter = family.is_some_and(|family| family.kind == Kind::Parameter);
        targets.push(resolver.target(name, is_list || (is_change && is_parameter)));
    }
    let letters = resolver.bound[outer..].to_vec();
    resolver.changed = match &targets[..] {
        [Target::Element(element, _)] if is_change => Some(element.clone()),
        _ => None,
    };
    resolver.changed.as_ref().map(|own| own.family).inspect(|&family| resolver.is_changed[family] = true);
    let indices = names.first().map_or(&[][..], |name| &name.indices);
    let values = values.into_iter().map(|value| resolver.value(value, indices, 0)).collect();
    resolver.changed = None;
    Item { letters, targets, values }
}

/// A statement like the one written, with other names and values.
fn single(
    written: &Statement,
    mut names: Vec<Name>,
    mut values: Vec<Expr>,
    on: &dyn Fn(&Trigger) -> Trigger,
) -> Statement {
    let mut name = || names.remove(0);
    let mut value = || values.remove(0);
    let mut declared =
        |own: &Declaration| Declaration { name: name(), value: value(), description: own.description.clone() };
    match written {
        Statement::Class { declaration, infected } => {
            Statement::Class { declaration: declared(declaration), infected: *infected }
        }
        Statement::Parameter { declaration, range } => Statement::Parameter {
            declaration: declared(declaration),
            range: range.as_ref().map(|_| (value(), value())),
        },
        Statement::Definition { declaration, output } => {
            Statement::Definition { declaration: declared(declaration), output: *output }
        }
        Statement::Total(declaration) => Statement::Total(declared(declaration)),
        Statement::DiseaseFree(declaration) => Statement::DiseaseFree(declared(declaration)),
        Statement::Equation { span, .. } => Statement::Equation { class: name(), value: value(), span: span.clone() },
        Statement::Flow(own) | Statement::Noise(own) | Statement::Move(_, own, _) => {
            let [from, to] = [&own.from, &own.to].map(|end| end.as_ref().map(|_| name()));
            let arrow = Arrow { from, to, new_infection: own.new_infection, rate: value(), span: own.span.clone() };
            match written {
                Statement::Move(trigger, _, span) => Statement::Move(on(trigger), arrow, span.clone()),
                Statement::Noise(_) => Statement::Noise(arrow),
                _ => Statement::Flow(arrow),
            }
        }
        Statement::Cost { at_end, .. } => Statement::Cost { value: value(), at_end: *at_end },
        Statement::Period(_) => Statement::Period(value()),
        Statement::Time { unit, .. } => Statement::Time { start: value(), end: value(), unit: unit.clone() },
        _ => written.clone(),
    }
}
