//! A scenario as the exports need it: with its values worked out, and names that the target allows.

use std::collections::{HashMap, HashSet};

use rnought_api::error::BadValue;
use rnought_api::name::{canonical, is_scale};
use rnought_api::number::rounded;
use rnought_api::{ClassId, limits};
use rnought_expr::Unary;
use rnought_model::symbolic::Notation;
use rnought_model::syntax::{Expr, Form, Function, Timing};
use rnought_model::{Compiled, Definition, Effect, Flow, Setup, Stretch};

/// A name, its value and its description.
pub type Entry<'s> = (&'s str, f64, &'s str);

/// Pieces between stops share a longest step, so long as that makes no more than so many steps for each.
const STEPS_FOR_A_PIECE: f64 = 8.0;

pub struct Subject<'s> {
    pub setup: &'s Setup<'s>,
    pub model: &'s Compiled,
    pub starts: Vec<f64>,
    /// Those of the interventions in a plain model. Any other has one, and its export follows the rules itself.
    pub stretches: Vec<Stretch>,
    is_plain: bool,
    pub points: usize,
    /// The times that no step may pass, because a term in time acts there.
    stops: Vec<f64>,
}

impl<'s> Subject<'s> {
    pub fn new(
        setup: &'s Setup<'s>,
        points: usize,
        stretches: Vec<Stretch>,
        mut stops: Vec<f64>,
    ) -> Result<Self, BadValue> {
        if !(2..=limits::POINTS).contains(&points) {
            return Err(BadValue::Points);
        }
        let is_plain = is_plain(setup.model);
        stops.sort_by(f64::total_cmp);
        stops.dedup();
        Ok(Self {
            is_plain,
            setup,
            model: setup.model,
            starts: setup.checked_starts_at(&setup.parameters)?,
            stretches: if is_plain { stretches } else { vec![Stretch::whole(setup.span, &setup.parameters)] },
            points,
            stops,
        })
    }

    /// Whether it has no totals, nothing that jumps, and no rules but `from … set`.
    pub fn is_plain(&self) -> bool {
        self.is_plain
    }

    /// Whether SBML cannot say it as its text does.
    pub fn needs_its_text(&self) -> bool {
        !self.is_plain || !self.model.groups.is_empty()
    }

    pub fn title(&self) -> String {
        one_line(if self.model.title.is_empty() { "A compartmental model" } else { &self.model.title })
    }

    pub fn parameters(&self) -> impl Iterator<Item = Entry<'_>> {
        self.model
            .parameters
            .iter()
            .zip(&self.setup.parameters)
            .map(|(own, value)| (&*own.name, *value, &*own.description))
    }

    /// Each with its start.
    pub fn classes(&self) -> impl Iterator<Item = Entry<'_>> {
        self.model.classes.iter().zip(&self.starts).map(|(own, start)| (&*own.name, *start, &*own.description))
    }

    /// Each after those that it uses.
    pub fn definitions(&self) -> impl DoubleEndedIterator<Item = &Definition> {
        self.model.definition_order.iter().map(|&index| &self.model.definitions[index])
    }

    /// The stretches, cut where a term in time acts, each with a longest step that cannot pass over a pulse.
    pub fn paced_stretches(&self) -> Vec<(Stretch, f64)> {
        let mut paced = Vec::<(Stretch, f64)>::new();
        for stretch in &self.stretches {
            let inside = self.stops.iter().copied().filter(|stop| stretch.start < *stop && *stop < stretch.end);
            let (mut start, mut pieces) = (stretch.start, 0.0);
            for end in inside.chain([stretch.end]) {
                pieces += 1.0;
                let joins = |(last, longest): &&mut (Stretch, f64)| {
                    start > stretch.start && end - last.start <= STEPS_FOR_A_PIECE * pieces * longest.min(end - start)
                };
                match paced.last_mut().filter(joins) {
                    Some((last, longest)) => (last.end, *longest) = (end, longest.min(end - start)),
                    None => {
                        paced.push((Stretch { start, end, ..stretch.clone() }, end - start));
                        pieces = 1.0;
                    }
                }
                start = end;
            }
        }
        paced.into_iter().map(|(stretch, longest)| (stretch, rounded(longest, 2))).collect()
    }

    /// For each flow, the place of its source, counted from 1. It is 0 for one that comes from outside.
    pub fn sources(&self) -> String {
        let place = |flow: &Flow| flow.from.map_or(0, |class| class.0 + 1).to_string();
        self.model.flows.iter().map(place).collect::<Vec<_>>().join(", ")
    }

    /// The parameters of a stretch that differ from some others.
    pub fn changes(&self, stretch: &Stretch, from: &[f64]) -> Vec<(&str, f64)> {
        let changed = (0..from.len()).filter(|&index| stretch.parameters[index] != from[index]);
        changed.map(|index| (self.model.parameters[index].name.as_str(), stretch.parameters[index])).collect()
    }

    /// The first line of the CSV. No name has a double quote or a backslash in it.
    fn headings(&self, quote: &str) -> String {
        let classes = self.model.classes.iter().map(|class| &class.name);
        let names = classes.chain(self.model.reported().map(|output| &output.name));
        let heading =
            |name: &String| if name.contains(',') { format!(",{quote}{name}{quote}") } else { format!(",{name}") };
        names.map(heading).fold("t".into(), |line, heading| line + &heading)
    }

    /// That line, inside a string of Python's or R's.
    pub fn header(&self) -> String {
        self.headings("\\\"")
    }

    /// The same, inside a format of MATLAB's.
    pub fn matlab_header(&self) -> String {
        self.headings("\"").replace('\'', "''").replace('%', "%%")
    }

    /// The rate of change of a class, over `flow(index)`.
    pub fn balance(&self, class: ClassId, flow: impl Fn(usize) -> String) -> String {
        let terms = self.model.flows.iter().enumerate().filter_map(|(index, own)| {
            Some((own.ends().find(|end| end.0 == class)?.1 < 0.0, Expr::name(&flow(index))))
        });
        Notation::epi(&Expr::sum(terms.collect()))
    }

    /// Far below any class, since one that falls almost to nothing may rise again.
    pub fn absolute_tolerance(&self) -> String {
        let least = self.starts.iter().copied().filter(|start| *start > 0.0).reduce(f64::min).unwrap_or(1.0);
        format!("1e{}", (least.log10().floor() - 14.0).max(-300.0))
    }

    pub fn declared(&self) -> impl Iterator<Item = &str> {
        let definitions = self.model.definitions.iter().chain(&self.model.totals).map(|own| &*own.name);
        self.classes().chain(self.parameters()).map(|(name, ..)| name).chain(definitions)
    }

    pub fn names(&self, reserved: &str) -> Names {
        let mut names = Names::new(reserved);
        self.declared().for_each(|name| names.add(name));
        names
    }
}

fn is_plain(model: &Compiled) -> bool {
    let mut is_smooth = true;
    let starts = model.classes.iter().map(|class| &class.written);
    let definitions = model.definitions.iter().map(|definition| &definition.written);
    for written in starts.chain(definitions).chain(model.flows.iter().map(|flow| &flow.written)) {
        written.walk(&mut |expr| {
            if let Form::Call(function, _) = expr.form {
                is_smooth &= matches!(function, Function::OfOne(_) | Function::OfSeveral(_))
                    && function != Function::OfOne(Unary::Floor);
            }
        });
    }
    let are_settings = model.rules.iter().all(|rule| matches!(rule.effect, Effect::Set(Timing::Between { .. }, _)));
    is_smooth && are_settings && model.totals.is_empty() && model.has_fixed_schedule()
}

/// Text that cannot leave the comment that it stands in.
pub fn one_line(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ")
}

/// A comment after code, if there is anything to say.
pub fn remark(sign: char, text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("  {sign} {}", one_line(text)) }
}

/// An identifier in ASCII for each of a model's names.
pub struct Names {
    taken: HashSet<String>,
    known: HashMap<String, String>,
}

impl Names {
    fn new(reserved: &str) -> Self {
        Self { taken: reserved.split_whitespace().map(String::from).collect(), known: HashMap::new() }
    }

    pub fn add(&mut self, name: &str) {
        if self.get(name).is_some() {
            return;
        }
        let plain = if name.is_ascii() { name.to_owned() } else { canonical(name) };
        // An element such as `I[women,15-24]` becomes `I_women_15_24`.
        let plain = plain.trim_end_matches(']').replace(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric(), "_");
        let plain = if is_scale(name) { format!("{}_scale", plain.trim_end_matches('_')) } else { plain };
        let plain: String = plain
            .chars()
            .flat_map(|c| if c.is_ascii() { vec![c] } else { format!("u{:x}", u32::from(c)).chars().collect() })
            .take(50)
            .collect();
        let identifier = self.fresh(&if plain.starts_with('_') { format!("x{plain}") } else { plain });
        self.known.insert(canonical(name), identifier);
    }

    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut identifier = wanted.to_owned();
        while !self.taken.insert(identifier.clone()) {
            // Long names that were cut short may be alike in their hundreds.
            identifier = if identifier.len() == wanted.len() + 3 && identifier.ends_with("___") {
                format!("{wanted}_{}", self.taken.len())
            } else {
                identifier + "_"
            };
        }
        identifier
    }

    /// `None` for time and π.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.known.get(&canonical(name)).map(String::as_str)
    }

    /// With this spelling of π.
    pub fn of<'n>(&'n self, name: &str, pi: &'n str) -> &'n str {
        self.get(name).unwrap_or(if name == "t" { "t" } else { pi })
    }
}
