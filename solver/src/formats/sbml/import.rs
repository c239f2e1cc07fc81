//! Turns an SBML model into `.epi` text. What that cannot say is refused by name.

use std::collections::{HashMap, HashSet};

use roxmltree::Node;

use super::mathml::{TIME_NAME, product};
use super::symbols::Symbols;
use super::xml::{self, attribute, child, elements, hint, is_set, list, number};
use crate::formats::subject::one_line;
use crate::language::syntax::{Expr, Form};
use crate::protocol::Imported;
use crate::symbolic::Notation;
use crate::text::number::{exact, rounded};
use crate::{Model, limits};

fn refuse<T>(what: String) -> Result<T, String> {
    Err(format!("The file has {what}, which Rnought cannot represent."))
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", one_line(text).replace('\\', "\\\\").replace('"', "\\\""))
}

fn description(node: Node) -> String {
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
    writer.lines.extend(own.into_iter().flat_map(elements).filter_map(|statement| statement.text()).map(String::from));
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

struct Writer<'d, 'i> {
    symbols: Symbols<'d, 'i>,
    model: Node<'d, 'i>,
    lines: Vec<String>,
    species: Vec<(String, String, bool)>,
    group: &'d str,
}

impl<'d, 'i> Writer<'d, 'i> {
    fn declare(&mut self, node: Node<'d, 'i>, infected: Option<&[String]>) -> Result<(), String> {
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

    fn is_infected(&self, id: &str) -> bool {
        self.species.iter().any(|species| species.0 == id && species.2)
    }

    /// Its rate, in the model's names, with its own parameters declared.
    fn rate(&mut self, reaction: Node<'d, 'i>) -> Result<Expr, String> {
        let id = attribute(reaction, "id");
        let law =
            child(reaction, "kineticLaw").ok_or_else(|| format!("The reaction `{id}` has no rate (`kineticLaw`)."))?;
        let mut locals = Vec::new();
        for local in [list(law, "Parameters"), list(law, "LocalParameters")].concat() {
            let (own, name) = (attribute(local, "id"), self.symbols.name(&format!("{} {id}", attribute(local, "id"))));
            let value = number(local, "value")
                .ok_or_else(|| format!("The parameter `{own}` of the reaction `{id}` has no value."))?;
            self.lines.push(format!("param {name} = {}{}", exact(value), description(local)));
            locals.push((own, name));
        }
        self.symbols.present(&self.symbols.reader.math_in(law)?, &locals)
    }

    fn reaction(&mut self, reaction: Node<'d, 'i>, is_used: bool) -> Result<(), String> {
        let mut rate = self.rate(reaction)?;
        let infection_rate = rate.names().iter().map(|(name, _)| name.to_string()).collect::<Vec<_>>();
        // The net change of each species, where its stoichiometry is a number, and otherwise a flow of its own.
        let (mut net, mut flows) = (Vec::<(&str, f64)>::new(), Vec::new());
        for (kind, sign) in [("Reactants", -1.0), ("Products", 1.0)] {
            for reference in list(reaction, kind) {
                let (id, own) = (attribute(reference, "species"), attribute(reference, "id"));
                let species = self
                    .symbols
                    .nodes
                    .get(id)
                    .ok_or_else(|| format!("The file uses `{id}`, but does not define it."))?;
                let ends = if sign < 0.0 { (Some(id), None) } else { (None, Some(id)) };
                let (is_fixed, is_ruled) = (
                    is_set(*species, "boundaryCondition") || is_set(*species, "constant"),
                    !own.is_empty() && self.symbols.plain_number(own).is_none(),
                );
                if is_ruled {
                    self.declare(reference, None)?;
                }
                match (child(reference, "stoichiometryMath"), net.iter_mut().find(|known| known.0 == id)) {
                    _ if is_fixed => {}
                    (Some(math), _) => {
                        flows.push((ends, self.symbols.present(&self.symbols.reader.math_in(math)?, &[])?))
                    }
                    _ if is_ruled => flows.push((ends, self.symbols.symbol(own))),
                    (_, Some(known)) => known.1 += sign * number(reference, "stoichiometry").unwrap_or(1.0),
                    (_, None) => net.push((id, sign * number(reference, "stoichiometry").unwrap_or(1.0))),
                }
            }
        }
        for (loss, gain) in
            (0..net.len()).flat_map(|loss| (0..net.len()).map(move |gain| (loss, gain))).collect::<Vec<_>>()
        {
            let amount = (-net[loss].1).min(net[gain].1);
            if amount > 0.0 {
                (net[loss].1, net[gain].1) = (rounded(net[loss].1 + amount, 14), rounded(net[gain].1 - amount, 14));
                flows.push(((Some(net[loss].0), Some(net[gain].0)), Expr::number(amount)));
            }
        }
        flows.extend(net.iter().filter(|left| left.1 != 0.0).map(|&(id, left)| {
            (if left < 0.0 { (Some(id), None) } else { (None, Some(id)) }, Expr::number(left.abs()))
        }));
        if is_used {
            let name = self.symbols.name(attribute(reaction, "id"));
            self.lines.push(format!("let {name} = {}", Notation::epi(&rate)));
            rate = Expr::name(&name);
        }
        let has_kind = |infected: bool| {
            self.species
                .iter()
                .any(|species| species.2 == infected && infection_rate.contains(&self.symbols.name(&species.0)))
        };
        let (is_contact, marked) =
            (has_kind(true) && has_kind(false), hint(reaction).map(|own| is_set(own, "newInfection")));
        for ((from, to), amount) in flows {
            let infects = to.is_some_and(|to| self.is_infected(to))
                && marked
                    .filter(|_| self.marks_agree())
                    .unwrap_or(from.map_or(is_contact, |from| !self.is_infected(from)));
            let [from, to] = [from, to].map(|end| end.map(|id| self.symbols.name(id)).unwrap_or_default());
            let rate =
                if amount.form == Form::Number(1.0) { rate.clone() } else { product(vec![amount, rate.clone()]) };
            self.symbols.reader.spend(super::mathml::size(&rate))?;
            self.lines.push(format!("{from} {} {to} : {}", if infects { "=>" } else { "->" }, Notation::epi(&rate)));
        }
        Ok(())
    }

    /// Whether the infected are those that the file itself marks, so that its marks of new infections hold too.
    fn marks_agree(&self) -> bool {
        self.species.iter().all(|(id, _, infected)| {
            self.symbols.nodes.get(id.as_str()).and_then(|node| hint(*node)).is_some_and(|own| is_set(own, "infected"))
                == *infected
        })
    }

    /// Events that set parameters at fixed times are interventions.
    fn events(&mut self) -> Result<(), String> {
        let (symbols, events) = (&self.symbols, list(self.model, "Events"));
        let mut changed: HashMap<&str, usize> = HashMap::new();
        events
            .iter()
            .flat_map(|event| list(*event, "EventAssignments"))
            .for_each(|change| *changed.entry(attribute(change, "variable")).or_default() += 1);
        let mut lines = Vec::new();
        for event in &events {
            let refusal = |fault: &str| {
                format!(
                    "The file has an `event` {} that {fault}, which Rnought cannot represent. Only events that set parameters at fixed times can be read.",
                    quoted(attribute(*event, "id"))
                )
            };
            let trigger = child(*event, "trigger");
            let parts: Vec<Node> = trigger
                .and_then(|trigger| child(child(trigger, "math")?, "apply"))
                .into_iter()
                .flat_map(elements)
                .collect();
            let read = |node: Node| symbols.reader.read(node, &HashMap::new(), 0);
            let (clock, moment, is_strict) = match parts[..] {
                [operator, left, right] if matches!(xml::name(operator), "geq" | "gt") => {
                    (read(left)?, read(right)?, xml::name(operator) == "gt")
                }
                [operator, left, right] if matches!(xml::name(operator), "leq" | "lt") => {
                    (read(right)?, read(left)?, xml::name(operator) == "lt")
                }
                _ => return Err(refusal("depends on more than time")),
            };
            let is_fixed = clock.form == Form::Name(TIME_NAME.into())
                && moment.names().iter().all(|(id, _)| !changed.contains_key(id));
            let time = symbols
                .constant(&moment, 0)
                .filter(|_| is_fixed)
                .ok_or_else(|| refusal("depends on more than time"))?;
            // A trigger that is true from the start fires only if it says that it was false before.
            let fires = time > 0.0
                || (time == 0.0 && is_strict)
                || trigger.is_some_and(|trigger| attribute(trigger, "initialValue") == "false");
            for change in list(*event, "EventAssignments") {
                let (id, value) = (attribute(change, "variable"), symbols.reader.math_in(change)?);
                if symbols.nodes.get(id).is_none_or(|node| xml::name(*node) != "parameter") || symbols.has_rule(id) {
                    return Err(refusal(&format!("sets `{id}`")));
                }
                let is_base = |used: &str| {
                    changed.get(used).is_none_or(|&times| used == id && times == 1)
                        && symbols.constant(&Expr::name(used), 0).is_some()
                };
                if !value.names().iter().all(|(used, _)| is_base(used)) {
                    return Err(refusal(&format!("sets `{id}` from a value that changes")));
                }
                let line = format!(
                    "from {} set {} = {}",
                    exact(symbols.origin + time),
                    symbols.name(id),
                    Notation::epi(&symbols.present(&value, &[])?)
                );
                lines.push((time, if fires { line } else { format!("# This event never fires: {line}") }));
            }
        }
        let follows_change = |(id, source): (&&str, &Node)| {
            symbols.nodes.get(id).is_some_and(|node| xml::name(*node) != "species")
                && source.descendants().filter_map(|node| node.text()).any(|used| changed.contains_key(used.trim()))
        };
        if let Some((id, _)) = symbols.initials.iter().find(|entry| follows_change(*entry)) {
            return refuse(format!("an `event` that changes what the initial value of `{id}` is worked out from"));
        }
        lines.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.lines.extend(lines.into_iter().map(|(_, line)| line));
        Ok(())
    }
}
