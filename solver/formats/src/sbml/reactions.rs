//! Reactions as flows.

use rnought_api::error::SbmlError;
use rnought_api::number::{exact, rounded};
use rnought_model::symbolic::Notation;
use rnought_model::syntax::{Expr, Form};
use roxmltree::Node;

use super::reader::{product, unless_empty};
use super::writer::{Writer, description};
use super::xml::{attribute, child, hint, is_set, list, number};

impl<'d, 'i> Writer<'d, 'i> {
    fn is_infected(&self, id: &str) -> bool {
        self.species.iter().any(|species| species.0 == id && species.2)
    }

    /// Its rate, in the model's names, with its own parameters declared.
    fn rate(&mut self, reaction: Node<'d, 'i>) -> Result<Expr, SbmlError> {
        let id = attribute(reaction, "id");
        let law = child(reaction, "kineticLaw").ok_or_else(|| SbmlError::NoRate(id.into()))?;
        let mut locals = Vec::new();
        for local in [list(law, "Parameters"), list(law, "LocalParameters")].concat() {
            let (own, name) = (attribute(local, "id"), self.symbols.name(&format!("{} {id}", attribute(local, "id"))));
            let value = number(local, "value")
                .ok_or_else(|| SbmlError::NoLocalValue { parameter: own.into(), reaction: id.into() })?;
            self.lines.push(format!("param {name} = {}{}", exact(value), description(local)));
            locals.push((own, name));
        }
        // Our own export spells out the rule that 0/0 out of an empty class is zero.
        let guarded = child(law, "math").and_then(unless_empty).filter(|(source, _)| {
            hint(reaction).is_some()
                && list(reaction, "Reactants").iter().any(|own| attribute(*own, "species") == *source)
        });
        let rate = match guarded {
            Some((_, rate)) => self.symbols.reader.number(rate)?,
            None => self.symbols.reader.math_in(law)?,
        };
        self.symbols.present(&rate, &locals)
    }

    pub(super) fn reaction(&mut self, reaction: Node<'d, 'i>, is_used: bool) -> Result<(), SbmlError> {
        let mut rate = self.rate(reaction)?;
        let infection_rate = rate.names().iter().map(|(name, _)| name.to_string()).collect::<Vec<_>>();
        // The net change of each species, where its stoichiometry is a number, and otherwise a flow of its own.
        let (mut net, mut flows) = (Vec::<(&str, f64)>::new(), Vec::new());
        for (kind, sign) in [("Reactants", -1.0), ("Products", 1.0)] {
            for reference in list(reaction, kind) {
                let (id, own) = (attribute(reference, "species"), attribute(reference, "id"));
                let species = self.symbols.nodes.get(id).ok_or_else(|| SbmlError::Undefined(id.into()))?;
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
            self.lets.insert(name.clone(), rate);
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
            let rate =
                if amount.form == Form::Number(1.0) { rate.clone() } else { product(vec![amount, rate.clone()]) };
            self.symbols.reader.spend(super::reader::size(&rate))?;
            for (is_loss, id) in [(true, from), (false, to)] {
                id.into_iter().for_each(|id| self.slopes.entry(id).or_default().push((is_loss, rate.clone())));
            }
            let [from, to] = [from, to].map(|end| end.map(|id| self.symbols.name(id)).unwrap_or_default());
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
}
