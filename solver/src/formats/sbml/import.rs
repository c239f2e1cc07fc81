//! Turns an SBML model into `.epi` text. What that cannot say is refused by name.

use std::collections::HashSet;

use roxmltree::Node;

use super::symbols::Symbols;
use super::xml::{self, attribute, child, elements, hint, is_set, list, number};
use crate::formats::subject::one_line;
use crate::language::rewrite::renamed;
use crate::language::syntax::Expr;
use crate::protocol::Imported;
use crate::symbolic::Notation;
use crate::text::number::exact;
use crate::{Model, limits};

pub(super) fn refuse<T>(what: String) -> Result<T, String> {
    Err(format!("The file has {what}, which Rnought cannot represent."))
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", one_line(text).replace('\\', "\\\\").replace('"', "\\\""))
}

pub(super) fn description(node: Node) -> String {
    let name = attribute(node, "name");
    if name.is_empty() || name == attribute(node, "id") { String::new() } else { format!(" {}", quoted(name)) }
}

pub fn import(xml: &str, infected: Option<&[String]>) -> Result<Imported, String> {
    if xml.len() > limits::DATA_BYTES {
        return Err("The file is larger than the limit of 20 MB.".into());
    }
    let document = xml::parse(xml)?;
    let model = child(document.root_element(), "model")
        .filter(|_| xml::name(document.root_element()) == "sbml")
        .ok_or("The file is XML, but has no SBML model in it.")?;
    check_features(model)?;
    let own = hint(model);
    let origin = own.and_then(|own| number(own, "start")).unwrap_or(0.0);
    let mut writer =
        Writer { symbols: Symbols::new(model, origin), model, lines: Vec::new(), species: Vec::new(), group: "" };
    let title = [attribute(model, "name"), attribute(model, "id")].into_iter().find(|title| !title.is_empty());
    writer.lines.extend(title.map(|title| format!("title {}", quoted(title))));
    let span = own.and_then(|own| {
        Some(format!("time {} .. {} {}", exact(origin), exact(number(own, "end")?), quoted(attribute(own, "unit"))))
    });
    writer.lines.push(span.unwrap_or("time 0 .. 100   # SBML does not say how long to run".into()));
    for kind in ["Species", "Compartments", "Parameters"] {
        writer.lines.push(String::new());
        list(model, kind).into_iter().try_for_each(|node| writer.declare(node, infected))?;
    }
    if let Some(unknown) =
        infected.unwrap_or_default().iter().find(|id| writer.species.iter().all(|species| species.0 != **id))
    {
        return Err(format!("The file has no species `{unknown}` that can be infected."));
    }
    writer.lines.push(String::new());
    let used: HashSet<&str> = model
        .descendants()
        .filter(|node| xml::name(*node) == "ci")
        .filter_map(|node| node.text())
        .map(str::trim)
        .collect();
    list(model, "Reactions")
        .into_iter()
        .try_for_each(|reaction| writer.reaction(reaction, used.contains(attribute(reaction, "id"))))?;
    writer.events()?;
    let rename = |id: &str| writer.symbols.nodes.contains_key(id).then(|| writer.symbols.name(id));
    let statements = own.into_iter().flat_map(elements).filter_map(|statement| statement.text());
    writer.lines.extend(statements.map(|statement| renamed(statement, rename)));
    writer.lines.dedup_by(|a, b| a.is_empty() && b.is_empty());
    let text = writer.lines.join("\n") + "\n";
    Model::parse(&text)
        .map_err(|error| format!("The file does not make a model. {}", error.diagnostics()[0].message()))?;
    let renamed = writer
        .symbols
        .nodes
        .keys()
        .map(|id| (id.to_string(), writer.symbols.name(id)))
        .filter(|(id, name)| id != name)
        .collect();
    Ok(Imported { text, species: writer.species, renamed })
}

fn check_features(model: Node) -> Result<(), String> {
    let root = model.document().root_element();
    if !matches!(attribute(root, "level"), "2" | "3") {
        return Err("Only SBML of Level 2 or 3 can be read.".into());
    }
    if let Some(package) = root.attributes().find(|own| own.name() == "required" && own.value() == "true") {
        return refuse(format!(
            "the SBML package `{}`",
            package.namespace().and_then(|space| root.lookup_prefix(space)).unwrap_or("")
        ));
    }
    let known = ["Species", "Parameters", "Reactions"].map(|kind| list(model, kind).len());
    if known[0] > 2 * limits::CLASSES || known[1].max(known[2]) > 20 * limits::PARAMETERS {
        return Err("The model has more than the limit of 200 classes or 1,000 parameters.".into());
    }
    for node in model.descendants().filter(|node| node.tag_name().namespace() == model.tag_name().namespace()) {
        let id = attribute(node, "id");
        match xml::name(node) {
            "algebraicRule" => return refuse("an algebraic rule (`algebraicRule`)".into()),
            "constraint" => return refuse("a `constraint`".into()),
            "delay" => return refuse("an event with a `delay`".into()),
            "reaction" if is_set(node, "fast") => return refuse(format!("a `fast` reaction, `{id}`")),
            _ if node.has_attribute("conversionFactor") => return refuse(format!("a `conversionFactor` on `{id}`")),
            _ => {}
        }
    }
    Ok(())
}

pub(super) struct Writer<'d, 'i> {
    pub symbols: Symbols<'d, 'i>,
    pub model: Node<'d, 'i>,
    pub lines: Vec<String>,
    pub species: Vec<(String, String, bool)>,
    group: &'d str,
}

impl<'d, 'i> Writer<'d, 'i> {
    pub(super) fn declare(&mut self, node: Node<'d, 'i>, infected: Option<&[String]>) -> Result<(), String> {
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
                return refuse(format!(
                    "a concentration, `{id}`, that is set in a compartment whose size changes, `{compartment}`"
                ));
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
