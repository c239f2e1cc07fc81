//! Turns an SBML model into `.epi` text. What that cannot say is refused by name.

use std::collections::HashSet;

use rnought_api::error::{Feature, SbmlError};
use rnought_api::limits;
use rnought_api::number::exact;
use rnought_api::protocol::Imported;
use rnought_api::scenario::{Named, TimeUnit};
use rnought_model::Model;
use rnought_model::rewrite::renamed;
use roxmltree::Node;

use super::restore::restored;
use super::writer::{Writer, quoted};
use super::xml::{self, attribute, child, elements, hint, is_set, list, located, number};

pub fn import(xml: &str, infected: Option<&[String]>) -> Result<Imported, SbmlError> {
    let mut imported = read(xml, infected);
    if let Err(SbmlError::At { line, .. }) = &mut imported {
        *line += xml::margin(xml).matches('\n').count();
    }
    imported
}

fn read(xml: &str, infected: Option<&[String]>) -> Result<Imported, SbmlError> {
    if xml.len() > limits::DATA_BYTES {
        return Err(SbmlError::TooLarge);
    }
    let document = xml::parse(xml)?;
    let model = child(document.root_element(), "model")
        .filter(|_| xml::name(document.root_element()) == "sbml")
        .ok_or(SbmlError::NoModel)?;
    check_features(model)?;
    if let Some(imported) = restored(model, infected) {
        return Ok(imported);
    }
    let own = hint(model);
    let origin = own.and_then(|own| number(own, "start")).unwrap_or(0.0);
    let mut writer = Writer::new(model, origin);
    let title = [attribute(model, "name"), attribute(model, "id")].into_iter().find(|title| !title.is_empty());
    writer.lines.extend(title.map(|title| format!("title {}", quoted(title))));
    let span = own.and_then(|own| {
        Some(format!("time {} .. {} {}", exact(origin), exact(number(own, "end")?), quoted(attribute(own, "unit"))))
    });
    let unit = time_unit(model).map(|unit| format!(" {}", quoted(unit))).unwrap_or_default();
    writer.lines.push(span.unwrap_or(format!("time 0 .. 100{unit}   # SBML does not say how long to run")));
    for kind in ["Species", "Compartments", "Parameters"] {
        writer.blank_line();
        list(model, kind)
            .into_iter()
            .try_for_each(|node| writer.write(node, |writer| writer.declare(node, infected)))?;
    }
    if let Some(unknown) =
        infected.unwrap_or_default().iter().find(|id| writer.species.iter().all(|species| species.0 != **id))
    {
        return Err(SbmlError::UnknownSpecies(unknown.clone()));
    }
    writer.blank_line();
    let used: HashSet<&str> = model
        .descendants()
        .filter(|node| xml::name(*node) == "ci")
        .filter_map(|node| node.text())
        .map(str::trim)
        .collect();
    list(model, "Reactions").into_iter().try_for_each(|reaction| {
        writer.write(reaction, |writer| writer.reaction(reaction, used.contains(attribute(reaction, "id"))))
    })?;
    writer.events()?;
    let rename = |id: &str| writer.symbols.nodes.contains_key(id).then(|| writer.symbols.name(id));
    let statements = own.into_iter().flat_map(elements).filter(|own| xml::name(*own) == "statement");
    let statements = statements.filter_map(|statement| statement.text());
    writer.lines.extend(statements.map(|statement| renamed(statement, rename)));
    let text = writer.lines.join("\n") + "\n";
    if let Some(fault) = Model::parse(&text).err().into_iter().flatten().next() {
        let source = writer.source_of(fault.line);
        return Err(source.into_iter().fold(SbmlError::NotAModel(fault.mistake), |error, node| located(node, error)));
    }
    let renamed = writer
        .symbols
        .nodes
        .keys()
        .map(|id| (id.to_string(), writer.symbols.name(id)))
        .filter(|(id, name)| id != name)
        .collect();
    Ok(Imported { text, species: writer.species, renamed })
}

/// Level 3 names it in `timeUnits`, and level 2 redefines the unit called `time`.
fn time_unit(model: Node) -> Option<&'static str> {
    let id = Some(attribute(model, "timeUnits")).filter(|id| !id.is_empty()).unwrap_or("time");
    let Some(definition) = list(model, "UnitDefinitions").into_iter().find(|own| attribute(*own, "id") == id) else {
        return (id == "second").then_some("seconds");
    };
    let [unit] = list(definition, "Units")[..] else { return None };
    let is_time = attribute(unit, "kind") == "second" && number(unit, "exponent").unwrap_or(1.0) == 1.0;
    let seconds = number(unit, "multiplier").unwrap_or(1.0) * 10f64.powf(number(unit, "scale").unwrap_or(0.0));
    let mut known = TimeUnit::ALL
        .iter()
        .map(|unit| (unit.name(), 86_400.0 * unit.days()))
        .chain([("minutes", 60.0), ("seconds", 1.0)]);
    // A month may be 30 days, and a year 365.
    known.find(|(_, length)| is_time && (seconds / length - 1.0).abs() < 0.02).map(|(name, _)| name)
}

fn check_features(model: Node) -> Result<(), SbmlError> {
    let root = model.document().root_element();
    if !matches!(attribute(root, "level"), "2" | "3") {
        return Err(SbmlError::Level);
    }
    if let Some(package) = root.attributes().find(|own| own.name() == "required" && own.value() == "true") {
        let prefix = package.namespace().and_then(|space| root.lookup_prefix(space)).unwrap_or("");
        return Err(SbmlError::Unsupported(Feature::Package(prefix.into())));
    }
    let known = ["Species", "Parameters", "Reactions"].map(|kind| list(model, kind).len());
    if known[0] > 2 * limits::CLASSES || known[1].max(known[2]) > 20 * limits::PARAMETERS {
        return Err(SbmlError::TooManyParts);
    }
    if list(model, "Events").len() > limits::PARAMETERS {
        return Err(SbmlError::TooLong);
    }
    for node in model.descendants().filter(|node| node.tag_name().namespace() == model.tag_name().namespace()) {
        let id = attribute(node, "id");
        let feature = match xml::name(node) {
            "algebraicRule" => Feature::AlgebraicRule,
            "constraint" => Feature::Constraint,
            "reaction" if is_set(node, "fast") => Feature::FastReaction(id.into()),
            _ if node.has_attribute("conversionFactor") => Feature::ConversionFactor(id.into()),
            _ => continue,
        };
        return Err(located(node, SbmlError::Unsupported(feature)));
    }
    Ok(())
}
