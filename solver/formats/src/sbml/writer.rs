//! The lines of the model so far, and those that declare an SBML element.

use rnought_api::error::{Feature, SbmlError};
use rnought_api::number::exact;
use rnought_model::symbolic::Notation;
use rnought_model::syntax::Expr;
use roxmltree::Node;

use super::symbols::Symbols;
use super::xml::{self, attribute, hint, is_set, number};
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
    pub group: &'d str,
}

impl<'d, 'i> Writer<'d, 'i> {
    pub(super) fn declare(&mut self, node: Node<'d, 'i>, infected: Option<&[String]>) -> Result<(), SbmlError> {
        let (symbols, id, own) = (&self.symbols, attribute(node, "id"), hint(node));
        let (name, is_species) = (symbols.name(id), xml::name(node) == "species");
        let line = |keyword: &str, value: &Expr, range: &str| {
            format!("{keyword} {name} = {}{range}{}", Notation::epi(value), description(node))
        };
        if let Some(rule) = symbols.assigned.get(id) {
            let is_output = is_species || own.is_some_and(|own| is_set(own, "output"));
            self.lines.push(line(if is_output { "output" } else { "let" }, &symbols.ruled(node, *rule)?, ""));
        } else if is_species || symbols.rates.contains_key(id) {
            let is_infected = infected.map_or(own.is_some_and(|own| is_set(own, "infected")), |infected| {
                infected.iter().any(|other| other == id)
            });
            self.species.push((id.into(), attribute(node, "name").into(), is_infected));
            self.lines.push(line(if is_infected { "infected" } else { "state" }, &symbols.start(id, 0)?, ""));
            let is_driven = symbols.rates.contains_key(id) || is_set(node, "constant");
            if let Some(compartment) =
                symbols.volume(node).filter(|compartment| is_driven && symbols.has_rule(compartment))
            {
                let (id, compartment) = (id.into(), compartment.into());
                return Err(SbmlError::Unsupported(Feature::ChangingCompartment { id, compartment }));
            }
            if let Some(rule) = symbols.rates.get(id) {
                self.lines.push(format!("{name}' = {}", Notation::epi(&symbols.ruled(node, *rule)?)));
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
        }
        Ok(())
    }
}
