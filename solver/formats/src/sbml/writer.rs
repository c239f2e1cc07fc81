//! The lines of the model so far, and those that declare an SBML element.

use std::collections::{HashMap, HashSet};

use rnought_api::error::{Feature, SbmlError};
use rnought_api::number::exact;
use rnought_model::symbolic::Notation;
use rnought_model::syntax::Expr;
use roxmltree::Node;

use super::reader::{RATE_OF, size};
use super::symbols::Symbols;
use super::xml::{self, attribute, hint, is_set, located, number};
use crate::build::{choose, is_on};
use crate::subject::one_line;

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", one_line(text).replace('\\', "\\\\").replace('"', "\\\""))
}

pub(super) fn description(node: Node) -> String {
    let name = attribute(node, "name");
    if name.is_empty() || name == attribute(node, "id") { String::new() } else { format!(" {}", quoted(name)) }
}

pub(super) struct Writer<'d, 'i> {
    pub symbols: Symbols<'d, 'i>,
    pub model: Node<'d, 'i>,
    pub lines: Vec<String>,
    pub species: Vec<(String, String, bool)>,
    group: &'d str,
    /// What each `let` and `output` stands for, by its name.
    pub lets: HashMap<String, Expr>,
    /// The terms of each class's rate of change, by its id.
    pub slopes: HashMap<&'d str, Vec<(bool, Expr)>>,
    /// The parameters in which events keep what they must remember. Each starts at 0.
    pub memory: Vec<String>,
    /// Which lines each element gave.
    sources: Vec<(std::ops::Range<usize>, Node<'d, 'i>)>,
}

impl<'d, 'i> Writer<'d, 'i> {
    pub(super) fn new(model: Node<'d, 'i>, origin: f64) -> Self {
        Self {
            symbols: Symbols::new(model, origin),
            model,
            lines: Vec::new(),
            species: Vec::new(),
            group: "",
            lets: HashMap::new(),
            slopes: HashMap::new(),
            memory: Vec::new(),
            sources: Vec::new(),
        }
    }

    /// Writes the lines of one element, so that a fault in them can be traced to it.
    pub(super) fn write(
        &mut self,
        node: Node<'d, 'i>,
        work: impl FnOnce(&mut Self) -> Result<(), SbmlError>,
    ) -> Result<(), SbmlError> {
        let first = self.lines.len();
        work(self).map_err(|error| located(node, error))?;
        self.sources.push((first..self.lines.len(), node));
        Ok(())
    }

    /// The element that gave a line, counted from 1.
    pub(super) fn source_of(&self, line: usize) -> Option<Node<'d, 'i>> {
        self.sources.iter().find(|(lines, _)| lines.contains(&line.saturating_sub(1))).map(|(_, node)| *node)
    }

    pub(super) fn blank_line(&mut self) {
        if self.lines.last().is_some_and(|last| !last.is_empty()) {
            self.lines.push(String::new());
        }
    }

    fn define(&mut self, name: String, value: Expr) {
        self.lines.push(format!("let {name} = {}", Notation::epi(&value)));
        self.lets.insert(name, value);
    }

    /// Defines the rates of change that have been read.
    pub(super) fn define_rates(&mut self) -> Result<(), SbmlError> {
        for id in self.symbols.differentiated.take() {
            let rate = Expr::sum(self.slopes.remove(id).unwrap_or_default());
            self.symbols.reader.spend(size(&rate))?;
            self.define(self.symbols.name(&format!("{RATE_OF}{id}")), rate);
        }
        Ok(())
    }

    /// Every name that an expression reads, itself or through a `let`.
    pub(super) fn reads<'e>(&'e self, expr: &'e Expr) -> HashSet<&'e str> {
        let (mut found, mut waiting) = (HashSet::new(), vec![expr]);
        while let Some(expr) = waiting.pop() {
            let new = expr.names().into_iter().filter(|(name, _)| found.insert(*name));
            waiting.extend(new.filter_map(|(name, _)| self.lets.get(name)));
        }
        found
    }

    pub(super) fn declare(&mut self, node: Node<'d, 'i>, infected: Option<&[String]>) -> Result<(), SbmlError> {
        let (symbols, id, own) = (&self.symbols, attribute(node, "id"), hint(node));
        let (name, is_species) = (symbols.name(id), xml::name(node) == "species");
        let line = |keyword: &str, value: &Expr, range: &str| {
            format!("{keyword} {name} = {}{range}{}", Notation::epi(value), description(node))
        };
        let starts_empty = number(node, "value") == Some(0.0) && !symbols.initials.contains_key(id);
        let is_total = own.is_some_and(|own| is_set(own, "total")) && starts_empty && !symbols.stored.contains(id);
        if let Some(rule) = symbols.assigned.get(id) {
            let is_output = is_species || own.is_some_and(|own| is_set(own, "output"));
            let value = symbols.ruled(node, *rule).map_err(|error| located(*rule, error))?;
            self.lines.push(line(if is_output { "output" } else { "let" }, &value, ""));
            self.lets.insert(name, value);
        } else if let Some(rule) = symbols.rates.get(id).filter(|_| is_total) {
            self.lines.push(format!(
                "total {name} : {}{}",
                Notation::epi(&symbols.ruled(node, *rule)?),
                description(node)
            ));
        } else if is_species || symbols.rates.contains_key(id) {
            let is_infected = infected.map_or(own.is_some_and(|own| is_set(own, "infected")), |infected| {
                infected.iter().any(|other| other == id)
            });
            self.species.push((id.into(), attribute(node, "name").into(), is_infected));
            self.lines.push(line(if is_infected { "infected" } else { "state" }, &symbols.start(id, 0)?, ""));
            let is_driven = symbols.rates.contains_key(id) || is_set(node, "constant");
            let changes =
                |size: &&str| symbols.has_rule(size) || (is_set(node, "constant") && symbols.stored.contains(size));
            if let Some(compartment) = symbols.volume(node).filter(|size| is_driven && changes(size)) {
                let (id, compartment) = (id.into(), compartment.into());
                return Err(SbmlError::Unsupported(Feature::ChangingCompartment { id, compartment }));
            }
            if let Some(rule) = symbols.rates.get(id) {
                let rate = symbols.ruled(node, *rule).map_err(|error| located(*rule, error))?;
                self.lines.push(format!("{name}' = {}", Notation::epi(&rate)));
                self.slopes.insert(id, vec![(false, rate)]);
            }
        } else if symbols.plain_number(id).is_none() {
            let value = symbols.start(id, 0)?;
            if let Some(group) = own.map(|own| attribute(own, "group")).filter(|group| *group != self.group) {
                self.group = group;
                self.lines.push(format!("group {}", quoted(group)));
            }
            let range = own
                .and_then(|own| Some(format!(" in {} .. {}", exact(number(own, "low")?), exact(number(own, "high")?))));
            self.lines.push(if value.names().is_empty() {
                line("param", &value, &range.unwrap_or_default())
            } else {
                line("let", &value, "")
            });
            if let Some([now, stored, is_stored]) = symbols.memory(id) {
                self.define(now, choose(is_on(&is_stored), Expr::name(&stored), Expr::name(&name)));
                self.memory.extend([stored, is_stored]);
            }
        }
        Ok(())
    }
}
