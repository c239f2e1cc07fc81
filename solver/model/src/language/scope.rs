//! Resolves names.

use std::collections::{HashMap, HashSet};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rnought_api::error::{Declared, Mistake, NameKind, Place, Role};
use rnought_api::name::canonical;
use rnought_api::{ClassId, ParameterId, limits};
use rnought_expr::{Graph, Id};

use super::diagnostic::{Fault, Report};
use crate::flow::Flow;
use crate::parts::{Inputs, Parts};
use crate::rules::Branch;
use crate::syntax::{Arrow, Declaration, Expr, Name, Span};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Meaning {
    Class(ClassId),
    Parameter(ParameterId),
    Definition(usize),
    Total(usize),
}

pub struct Scope<'s, 't> {
    pub graph: Graph,
    pub report: Report<'t>,
    inputs: Inputs,
    declared: HashMap<String, (Meaning, &'s Name)>,
    /// Names on lines that could not be read: they may well have been declared there.
    spared: HashSet<String>,
    definitions: Vec<Id>,
    /// The definitions, each after those that it uses.
    pub order: Vec<usize>,
    /// Those of the rules, by their slots.
    pub formulas: Vec<Id>,
    pub branches: Vec<Branch>,
    /// The first byte of each line, and how many of the lines are the author's.
    lines: (Vec<usize>, usize),
}

impl<'s, 't> Scope<'s, 't> {
    /// The text is its author's up to the byte `own`.
    pub fn new(inputs: Inputs, report: Report<'t>, own: usize) -> Self {
        let (graph, starts) = (Graph::new(inputs.varying()), report.line_starts());
        let own_lines = starts.partition_point(|start| *start <= own);
        Self {
            formulas: Vec::new(),
            branches: Vec::new(),
            lines: (starts, own_lines),
            graph,
            report,
            inputs,
            declared: HashMap::new(),
            spared: HashSet::new(),
            definitions: Vec::new(),
            order: Vec::new(),
        }
    }

    pub fn spare(&mut self, name: &Name) {
        self.spared.insert(canonical(&name.text));
    }

    pub fn declare(&mut self, name: &'s Name, meaning: Meaning) {
        let key = canonical(&name.text);
        if key == "t" {
            self.report.error(&name.span, Mistake::DeclaresTime);
        } else if let Some((_, first)) = self.declared.get(&key) {
            if !self.report.is_full() {
                let (first_line, _) = self.report.position(first.span.start);
                self.report.error(&name.span, Mistake::DeclaredTwice { name: name.text.clone(), first_line });
            }
        } else {
            self.declared.insert(key, (meaning, name));
        }
    }

    pub fn place(&self, span: &Span) -> Place {
        let (starts, own) = &self.lines;
        let line = starts.partition_point(|start| *start <= span.start);
        if line > *own { Place::Added(line - own) } else { Place::Line(line) }
    }

    pub fn meaning(&self, name: &str) -> Option<Meaning> {
        self.declared.get(&canonical(name)).map(|(meaning, _)| *meaning)
    }

    pub fn class(&mut self, name: &Name) -> Option<ClassId> {
        let class = |meaning| if let Meaning::Class(index) = meaning { Some(index) } else { None };
        self.resolve(name, class, NameKind::Class)
    }

    pub fn parameter(&mut self, name: &Name) -> Option<ParameterId> {
        let parameter = |meaning| if let Meaning::Parameter(index) = meaning { Some(index) } else { None };
        self.resolve(name, parameter, NameKind::Parameter)
    }

    fn resolve<T>(&mut self, name: &Name, pick: fn(Meaning) -> Option<T>, kind: NameKind) -> Option<T> {
        let found = self.meaning(&name.text).and_then(pick);
        if found.is_none() && !self.is_excused(&name.text, &name.span) {
            let near = self.near(&name.text, |meaning| pick(meaning).is_some());
            self.missing(&name.text, &name.span, kind, near);
        }
        found
    }

    fn is_excused(&self, name: &str, span: &Span) -> bool {
        self.report.is_done_with(span) || self.spared.contains(&canonical(name))
    }

    /// Reports a name that is not of its `kind`, with the `nearest` text that was probably meant.
    fn missing(&mut self, name: &str, span: &Span, kind: NameKind, nearest: Option<String>) {
        let mut fault =
            Fault::new(span.clone(), Mistake::Undeclared { name: name.into(), kind, nearest: nearest.clone() });
        if let Some(nearest) = nearest {
            fault = fault.replacing(span.clone(), &nearest);
        }
        let declarations = match kind {
            _ if self.meaning(name).is_some() => Vec::new(),
            NameKind::Class => vec![
                (Declared::Class, format!("state {name} = 0")),
                (Declared::InfectedClass, format!("infected {name} = 0")),
            ],
            NameKind::Parameter | NameKind::Any => vec![(Declared::Parameter, format!("param {name} = 0.1"))],
        };
        for (declared, line) in declarations {
            fault = fault.declaring(self.report.statement_start(span.start), declared, line);
        }
        self.report.add(fault);
    }

    fn near(&self, name: &str, fits: impl Fn(Meaning) -> bool) -> Option<String> {
        let mut names: Vec<&Name> =
            self.declared.values().filter(|(meaning, _)| fits(*meaning)).map(|(_, name)| *name).collect();
        tiny_sort::stable::sort_by_key(&mut names, |name| name.span.start);
        nearest(name, names.iter().map(|name| name.text.as_str())).map(String::from)
    }

    /// `βSI` as `β*S*I`, if it is declared names run together.
    fn as_product(&self, mut run: &str) -> Option<String> {
        let mut factors = Vec::new();
        while !run.is_empty() && run.len() < LONGEST_COMPARED {
            let end = (1..=run.len()).rfind(|&end| run.get(..end).is_some_and(|head| self.meaning(head).is_some()))?;
            factors.push(&run[..end]);
            run = &run[end..];
        }
        (factors.len() > 1).then(|| factors.join("*"))
    }

    /// Lowers every `let` and `output`, each after those that it uses.
    pub fn define(&mut self, definitions: &[&Declaration]) -> Vec<Id> {
        let mut uses = DiGraph::<(), ()>::new();
        definitions.iter().for_each(|_| _ = uses.add_node(()));
        for (user, definition) in definitions.iter().enumerate() {
            for (name, _) in definition.value.names() {
                if let Some(Meaning::Definition(used)) = self.meaning(name) {
                    uses.add_edge(NodeIndex::new(user), NodeIndex::new(used), ());
                }
            }
        }
        self.definitions = vec![Id::ONE; definitions.len()];
        let mut depths = vec![0; definitions.len()];
        for mut group in kosaraju_scc(&uses) {
            tiny_sort::stable::sort(&mut group);
            let (node, Declaration { name, value, .. }) = (group[0], definitions[group[0].index()]);
            if group.len() > 1 || uses.contains_edge(node, node) {
                let names = group.iter().take(8).map(|node| definitions[node.index()].name.text.clone());
                self.report.error(&name.span, Mistake::Cycle(names.collect()));
                continue;
            }
            depths[node.index()] = 1 + uses.neighbors(node).map(|used| depths[used.index()]).max().unwrap_or(0);
            if depths[node.index()] == limits::NESTING + 1 {
                self.report.error(&name.span, Mistake::LetsNestedTooDeep);
            }
            self.definitions[node.index()] = self.lower(value);
            self.order.push(node.index());
        }
        self.definitions.clone()
    }

    /// An expression over parameters alone. `role` says what it is, for the error.
    pub fn lower_fixed(&mut self, expr: &Expr, role: Role) -> Id {
        let id = self.lower(expr);
        if let Some((name, span)) = self.first_name(expr, |graph, id| graph.varies(id)) {
            self.report.error(span, Mistake::Varies { role, name: name.into() });
            return Id::ONE;
        }
        id
    }

    /// An expression that the equations are made of. The totals have no part in those.
    pub fn lower_rate(&mut self, expr: &Expr) -> Id {
        let (id, inputs) = (self.lower(expr), self.inputs);
        let reads_total =
            |graph: &Graph, id: Id| graph.inputs_of(&[id]).into_iter().any(|input| inputs.is_total(input));
        if inputs.has_totals()
            && reads_total(&self.graph, id)
            && let Some((name, span)) = self.first_name(expr, reads_total)
        {
            self.report.error(span, Mistake::ReadsTotal(name.into()));
        }
        id
    }

    pub fn flow(&mut self, parts: &Parts, arrow: &Arrow, rate: Id) -> Flow {
        let from = arrow.from.as_ref().and_then(|name| self.class(name));
        let to = arrow.to.as_ref().and_then(|name| self.class(name));
        if from.is_some() && from == to {
            self.report.error(&arrow.span, Mistake::FlowToItself);
        } else if arrow.new_infection && (arrow.to.is_none() || to.is_some_and(|to| !parts.classes[to].infected)) {
            self.report.error(&arrow.span, Mistake::InfectionIntoUninfected);
        }
        Flow { from, to, new_infection: arrow.new_infection, rate, written: arrow.rate.clone() }
    }

    /// An expression that works out to a finite number.
    pub fn number(&mut self, expr: &Expr, role: Role) -> Option<f64> {
        let id = self.lower(expr);
        if let Some((name, span)) = self.first_name(expr, |graph, id| graph.value(id).is_none()) {
            self.report.error(span, Mistake::NotPlainNumber { role, name: name.into() });
            return None;
        }
        let value = self.graph.value(id).filter(|value| value.is_finite());
        if value.is_none() {
            self.report.error(&expr.span, Mistake::NotFinite(role));
        }
        value
    }

    fn first_name<'e>(&mut self, expr: &'e Expr, test: impl Fn(&Graph, Id) -> bool) -> Option<(&'e str, &'e Span)> {
        expr.names().into_iter().find(|(name, _)| self.node(name).is_some_and(|id| test(&self.graph, id)))
    }

    pub(super) fn node(&mut self, name: &str) -> Option<Id> {
        Some(match self.meaning(name) {
            Some(Meaning::Class(index)) => self.graph.input(self.inputs.class(index)),
            Some(Meaning::Parameter(index)) => self.graph.input(self.inputs.parameter(index)),
            Some(Meaning::Definition(index)) => self.definitions[index],
            Some(Meaning::Total(index)) => self.graph.input(self.inputs.total(index)),
            None if name == "t" => self.graph.input(Inputs::TIME),
            None if canonical(name) == "pi" => self.graph.constant(std::f64::consts::PI),
            None => return None,
        })
    }

    pub(super) fn unknown(&mut self, name: &str, span: &Span) -> Id {
        if !self.is_excused(name, span) {
            let near = self.as_product(name).or_else(|| self.near(name, |_| true));
            self.missing(name, span, NameKind::Any, near);
        }
        Id::ONE
    }
}

/// Comparing names takes time in the square of their length.
const LONGEST_COMPARED: usize = 64;

/// The candidate that `name` is most likely a slip for.
pub fn nearest<'c>(name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let folded = |name: &str| canonical(name).to_lowercase();
    let name = Some(folded(name)).filter(|name| name.len() < LONGEST_COMPARED)?;
    let allowed = (name.chars().count() + 1) / 3;
    let candidates = candidates.into_iter().filter(|candidate| candidate.len() < LONGEST_COMPARED);
    let distances = candidates.map(|candidate| (strsim::osa_distance(&name, &folded(candidate)), candidate));
    distances.filter(|(distance, _)| *distance <= allowed).min_by_key(|(distance, _)| *distance).map(|(_, near)| near)
}
