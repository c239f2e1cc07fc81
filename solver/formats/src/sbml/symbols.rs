//! What each id of an SBML model stands for, now and at the start. A species' class is always its amount.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};

use rnought_api::error::SbmlError;
use rnought_api::name::canonical;
use rnought_model::syntax::{Expr, Form};
use roxmltree::Node;

use super::reader::{RATE_OF, Reader, TIME_NAME, product, size};
use super::xml::{self, attribute, is_set, list, number};

/// Ids that would be misread in a model's text.
const RESERVED: [&str; 14] =
    ["t", "noise", "in", "to", "set", "and", "or", "not", "until", "from", "reach", "move", "store", "then"];
/// Of initial values that are given by other initial values.
const LONGEST_CHAIN: usize = 40;

pub struct Symbols<'d, 'i> {
    pub reader: Reader<'d, 'i>,
    /// The compartments, species and parameters, and the reactions and species references that have an id.
    pub nodes: HashMap<&'d str, Node<'d, 'i>>,
    pub assigned: HashMap<&'d str, Node<'d, 'i>>,
    pub rates: HashMap<&'d str, Node<'d, 'i>>,
    pub initials: HashMap<&'d str, Node<'d, 'i>>,
    /// What events assign to.
    pub stored: HashSet<&'d str>,
    /// Those of the `stored` that are not classes, and whose values at the start must be kept beside the present ones.
    kept: HashSet<&'d str>,
    /// The ids whose rates of change have been read.
    pub differentiated: RefCell<BTreeSet<&'d str>>,
    /// The model's time when SBML's is 0.
    pub origin: f64,
    names: RefCell<(HashMap<String, String>, HashSet<String>)>,
}

impl<'d, 'i> Symbols<'d, 'i> {
    pub fn new(model: Node<'d, 'i>, origin: f64) -> Self {
        let reactions = list(model, "Reactions");
        let references =
            reactions.iter().flat_map(|reaction| [list(*reaction, "Reactants"), list(*reaction, "Products")]).flatten();
        let all: Vec<Node> = ["Species", "Parameters", "Compartments"]
            .iter()
            .flat_map(|kind| list(model, kind))
            .chain(reactions.iter().copied())
            .chain(references)
            .filter(|node| node.has_attribute("id"))
            .collect();
        let rules = |kind: &str| {
            list(model, "Rules")
                .into_iter()
                .filter(|rule| xml::name(*rule) == kind)
                .map(|rule| (attribute(rule, "variable"), rule))
                .collect()
        };
        let changes = list(model, "Events").into_iter().flat_map(|event| list(event, "EventAssignments"));
        let mut symbols = Self {
            stored: changes.map(|change| attribute(change, "variable")).collect(),
            kept: HashSet::new(),
            differentiated: RefCell::default(),
            reader: Reader::new(model),
            nodes: all.iter().map(|node| (attribute(*node, "id"), *node)).collect(),
            assigned: rules("assignmentRule"),
            rates: rules("rateRule"),
            initials: list(model, "InitialAssignments")
                .into_iter()
                .map(|node| (attribute(node, "symbol"), node))
                .collect(),
            origin,
            names: RefCell::new((HashMap::new(), RESERVED.map(String::from).into())),
        };
        all.iter().for_each(|node| _ = symbols.name(attribute(*node, "id")));
        symbols.kept = symbols.find_kept();
        symbols
    }

    /// An initial assignment becomes a `let`. No event can store in that, nor may it follow what an event stores.
    fn find_kept(&self) -> HashSet<&'d str> {
        let stored: HashMap<String, &str> = self
            .stored
            .iter()
            .filter(|id| self.nodes.contains_key(*id) && !self.is_class(id))
            .map(|id| (self.name(id), *id))
            .collect();
        let mut kept = HashSet::new();
        for &id in self.initials.keys().filter(|id| !stored.is_empty() && !self.is_class(id)) {
            // A fault in it is reported where it is declared.
            let Ok(start) = self.start(id, 0) else { continue };
            for (name, _) in start.names() {
                kept.extend(stored.get(name));
                kept.extend(self.stored.get(id));
            }
        }
        kept
    }

    pub fn is_class(&self, id: &str) -> bool {
        self.rates.contains_key(id) || self.nodes.get(id).is_some_and(|node| xml::name(*node) == "species")
    }

    /// For an id whose start is kept, the names of its present value, of what was last stored, and of whether anything was.
    pub fn memory(&self, id: &str) -> Option<[String; 3]> {
        self.kept.contains(id).then(|| ["now", "stored", "is stored"].map(|word| self.name(&format!("{id} {word} "))))
    }

    /// The name of an id in the model's text.
    pub fn name(&self, id: &str) -> String {
        let (known, taken) = &mut *self.names.borrow_mut();
        let fresh = || {
            let plain = id.trim_end().replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            let plain = if plain.starts_with(|c: char| !c.is_ascii_digit()) { plain } else { format!("x{plain}") };
            let suffixed = [plain.clone(), format!("{plain}_")]
                .into_iter()
                .chain((taken.len()..).map(|count| format!("{plain}_x{count}")));
            suffixed.into_iter().find(|name| taken.insert(canonical(name))).unwrap_or_default()
        };
        known.entry(id.into()).or_insert_with(fresh).clone()
    }

    fn node(&self, id: &str) -> Result<Node<'d, 'i>, SbmlError> {
        self.nodes.get(id).copied().ok_or_else(|| SbmlError::Undefined(id.into()))
    }

    pub fn has_rule(&self, id: &str) -> bool {
        self.assigned.contains_key(id) || self.rates.contains_key(id)
    }

    /// Whether an id is a compartment of size 1, or a stoichiometry, that is simply written as its number.
    pub fn plain_number(&self, id: &str) -> Option<f64> {
        let is_plain = !self.has_rule(id) && !self.initials.contains_key(id) && !self.stored.contains(id);
        let node = self.nodes.get(id).filter(|_| is_plain)?;
        match xml::name(*node) {
            "compartment" => Some(1.0).filter(|one| number(*node, "size").is_none_or(|size| size == *one)),
            "speciesReference" => Some(number(*node, "stoichiometry").unwrap_or(1.0)),
            _ => None,
        }
    }

    /// The compartment of a species that stands for a concentration.
    pub fn volume(&self, node: Node<'d, 'i>) -> Option<&'d str> {
        let compartment = attribute(node, "compartment");
        let has_size = self
            .nodes
            .get(compartment)
            .is_some_and(|compartment| number(*compartment, "spatialDimensions") != Some(0.0));
        (xml::name(node) == "species" && !is_set(node, "hasOnlySubstanceUnits") && has_size).then_some(compartment)
    }

    fn replaced(&self, expr: &Expr, meaning: impl Fn(&str) -> Result<Expr, SbmlError>) -> Result<Expr, SbmlError> {
        let mut meanings = HashMap::new();
        for (id, _) in expr.names() {
            if !meanings.contains_key(id) {
                meanings.insert(id, meaning(id)?);
            }
            self.reader.spend(size(&meanings[id]))?;
        }
        let expr = expr.renamed(&|id| meanings.get(id).cloned());
        Ok(if matches!(expr.form, Form::Product(_)) { expr.times(false, Expr::number(1.0)) } else { expr })
    }

    /// In the model's names. `locals` are the ids of a rate law's own parameters, with their names.
    pub fn present(&self, expr: &Expr, locals: &[(&str, String)]) -> Result<Expr, SbmlError> {
        self.replaced(expr, |id| match locals.iter().find(|local| local.0 == id) {
            Some((_, name)) => Ok(Expr::name(name)),
            None if id == TIME_NAME => Ok(Expr::sum(
                [(false, Expr::name("t"))]
                    .into_iter()
                    .chain((self.origin != 0.0).then(|| (true, Expr::number(self.origin))))
                    .collect(),
            )),
            None if let Some(id) = id.strip_prefix(RATE_OF) => self.rate_of(id),
            None => Ok(match self.volume(self.node(id)?) {
                Some(volume) => self.symbol(id).times(true, self.symbol(volume)),
                None => self.symbol(id),
            }),
        })
    }

    fn rate_of(&self, id: &str) -> Result<Expr, SbmlError> {
        let node = self.node(id)?;
        let volume = self.volume(node);
        if self.assigned.contains_key(id)
            || xml::name(node) == "reaction"
            || volume.is_some_and(|size| self.has_rule(size))
        {
            return Err(SbmlError::UnknownMath("rateOf".into()));
        }
        self.differentiated.borrow_mut().insert(attribute(node, "id"));
        let rate = Expr::name(&self.name(&format!("{RATE_OF}{id}")));
        Ok(rate.times(true, volume.map_or(Expr::number(1.0), |volume| self.symbol(volume))))
    }

    /// An id's present value.
    pub fn symbol(&self, id: &str) -> Expr {
        self.memory(id).map_or_else(|| self.declared(id), |[now, ..]| Expr::name(&now))
    }

    fn declared(&self, id: &str) -> Expr {
        self.plain_number(id).map_or_else(|| Expr::name(&self.name(id)), Expr::number)
    }

    /// A rule's mathematics, as an amount if it is for a concentration.
    pub fn ruled(&self, node: Node<'d, 'i>, rule: Node) -> Result<Expr, SbmlError> {
        let value = self.present(&self.reader.math_in(rule)?, &[])?;
        Ok(product([value].into_iter().chain(self.volume(node).map(|volume| self.symbol(volume))).collect()))
    }

    /// What an id's own name in the model is at the start, over parameters alone.
    pub fn start(&self, id: &str, depth: usize) -> Result<Expr, SbmlError> {
        if depth > LONGEST_CHAIN {
            return Err(SbmlError::CircularStart(id.into()));
        }
        let node = self.node(id)?;
        let size = |compartment: &str| self.at_start(&Expr::name(compartment), depth + 1);
        if let Some(source) = self.initials.get(id).or(self.assigned.get(id)) {
            let value = self.at_start(&self.reader.math_in(*source)?, depth + 1)?;
            return Ok(product([Ok(value)].into_iter().chain(self.volume(node).map(size)).collect::<Result<_, _>>()?));
        }
        match (
            ["initialAmount", "value", "size", "stoichiometry"].into_iter().find_map(|key| number(node, key)),
            number(node, "initialConcentration"),
        ) {
            (Some(value), _) => Ok(Expr::number(value)),
            (_, Some(concentration)) => {
                Ok(Expr::number(concentration).times(false, size(attribute(node, "compartment"))?))
            }
            _ => Err(SbmlError::NoStart { element: xml::name(node).into(), id: id.into() }),
        }
    }

    pub fn at_start(&self, expr: &Expr, depth: usize) -> Result<Expr, SbmlError> {
        self.replaced(expr, |id| {
            if id == TIME_NAME {
                return Ok(Expr::number(0.0));
            }
            if id.starts_with(RATE_OF) {
                return Err(SbmlError::UnknownMath("rateOf".into()));
            }
            let node = self.node(id)?;
            let own = if self.has_rule(id) || matches!(xml::name(node), "species" | "reaction") {
                self.start(id, depth + 1)?
            } else {
                self.declared(id)
            };
            self.volume(node)
                .map_or(Ok(own.clone()), |volume| Ok(own.times(true, self.at_start(&Expr::name(volume), depth + 1)?)))
        })
    }

    /// The number that an expression over constants comes to.
    pub fn constant(&self, expr: &Expr, depth: usize) -> Option<f64> {
        let value_of = |id: &str| match (self.initials.get(id), self.nodes.get(id)) {
            _ if depth > LONGEST_CHAIN || self.has_rule(id) || self.is_class(id) || self.stored.contains(id) => None,
            (Some(source), _) => self.constant(&self.reader.math_in(*source).ok()?, depth + 1),
            (_, node) => number(*node?, "value"),
        };
        Some(expr.evaluate(&mut |id| value_of(id).unwrap_or(f64::NAN))).filter(|value| value.is_finite())
    }
}
