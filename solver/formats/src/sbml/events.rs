//! Events that set parameters at fixed times, as interventions.

use std::collections::HashMap;

use rnought_api::error::{EventFault, Feature, SbmlError};
use rnought_api::number::exact;
use rnought_model::symbolic::Notation;
use rnought_model::syntax::{Expr, Form};
use roxmltree::Node;

use super::mathml::TIME_NAME;
use super::writer::Writer;
use super::xml::{self, attribute, child, elements, list};

impl Writer<'_, '_> {
    pub(super) fn events(&mut self) -> Result<(), SbmlError> {
        let (symbols, events) = (&self.symbols, list(self.model, "Events"));
        let mut changed: HashMap<&str, usize> = HashMap::new();
        events
            .iter()
            .flat_map(|event| list(*event, "EventAssignments"))
            .for_each(|change| *changed.entry(attribute(change, "variable")).or_default() += 1);
        let mut lines = Vec::new();
        for event in &events {
            let refusal = |fault: EventFault| SbmlError::Event(attribute(*event, "id").into(), fault);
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
                _ => return Err(refusal(EventFault::NotOnlyTime)),
            };
            let is_fixed = clock.form == Form::Name(TIME_NAME.into())
                && moment.names().iter().all(|(id, _)| !changed.contains_key(id));
            let time =
                symbols.constant(&moment, 0).filter(|_| is_fixed).ok_or_else(|| refusal(EventFault::NotOnlyTime))?;
            // A trigger that is true from the start fires only if it says that it was false before.
            let fires = time > 0.0
                || (time == 0.0 && is_strict)
                || trigger.is_some_and(|trigger| attribute(trigger, "initialValue") == "false");
            for change in list(*event, "EventAssignments") {
                let (id, value) = (attribute(change, "variable"), symbols.reader.math_in(change)?);
                if symbols.nodes.get(id).is_none_or(|node| xml::name(*node) != "parameter") || symbols.has_rule(id) {
                    return Err(refusal(EventFault::Sets(id.into())));
                }
                let is_base = |used: &str| {
                    changed.get(used).is_none_or(|&times| used == id && times == 1)
                        && symbols.constant(&Expr::name(used), 0).is_some()
                };
                if !value.names().iter().all(|(used, _)| is_base(used)) {
                    return Err(refusal(EventFault::SetsFromChanging(id.into())));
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
            return Err(SbmlError::Unsupported(Feature::EventChangesStart(id.to_string())));
        }
        lines.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.lines.extend(lines.into_iter().map(|(_, line)| line));
        Ok(())
    }
}
