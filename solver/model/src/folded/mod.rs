//! A model once, with its indices: each class as it was declared, and each flow as it was written.

mod equations;
mod lettered;

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use petgraph::unionfind::UnionFind;
use rnought_api::ClassId;
use rnought_api::error::Ends;
use rnought_api::groups::Kind;
use rnought_api::name::written;

use crate::parts::Parts;
use crate::symbolic::Notation;
use crate::syntax::{Arrow, Expr, Statement};
pub use equations::{definitions, slopes};
use lettered::{Lettered, lettered};

/// A class as it was declared.
pub struct Declared<'m> {
    pub name: &'m str,
    /// With its letters, if it has any.
    pub pattern: String,
    pub description: &'m str,
    pub elements: Range<usize>,
}

/// The copies of one flow, or of one transfer. Its ends are declared classes.
pub struct Strand<'m> {
    pub from: Option<usize>,
    pub to: Option<usize>,
    pub new_infection: bool,
    /// Their places among [`Parts::routes`].
    pub routes: Vec<usize>,
    /// `None` if it was worked out from equations, and differs in form from group to group.
    pub rate: Option<Cow<'m, Expr>>,
    /// As it was written, in a model with groups.
    pub arrow: Option<&'m Arrow>,
}

impl Strand<'_> {
    fn lettered(&self, model: &Parts) -> Option<Lettered> {
        lettered(model, &self.routes.iter().filter_map(|&flow| model.flows.get(flow)).collect::<Vec<_>>())
    }
}

pub struct Folded<'m> {
    pub classes: Vec<Declared<'m>>,
    /// The flows, and then the transfers.
    pub strands: Vec<Strand<'m>>,
}

impl<'m> Folded<'m> {
    pub fn new(model: &'m Parts) -> Self {
        let (mut classes, mut declared_as) = (Vec::new(), Vec::new());
        for (family, elements) in model.groups.gathered(&[Kind::Class], model.classes.len()) {
            let first = &model.classes[elements.start];
            let name = family.map_or(&*first.name, |family| family.name());
            let pattern = family.map_or(name.into(), |family| family.pattern(&model.groups, None));
            declared_as.resize(elements.end, classes.len());
            classes.push(Declared { name, pattern, description: &first.description, elements });
        }
        let arrow = |statement: &'m Statement| match statement {
            Statement::Flow(arrow) | Statement::Move(_, arrow, _) => Some(arrow),
            _ => None,
        };
        let arrows: Vec<&Arrow> = model.indexed.iter().filter_map(arrow).collect();
        let (mut strands, mut places) = (Vec::<Strand>::new(), HashMap::new());
        for (route, flow) in model.routes().enumerate() {
            let [from, to] = [flow.from, flow.to].map(|end| end.map(|class| declared_as[class]));
            // A copy's rate stands where the rate that it was made from does.
            let at = flow.written.span.start;
            let arrow = arrows.get(arrows.partition_point(|arrow| arrow.rate.span.end <= at)).copied();
            let arrow = arrow.filter(|arrow| arrow.rate.span.contains(&at));
            let is_plain = model.groups.is_empty();
            let origin = if is_plain { Some(route) } else { arrow.map(|arrow| arrow.span.start) };
            let place = *places.entry((from, to, flow.new_infection, origin)).or_insert(strands.len());
            if place == strands.len() {
                let rate = if is_plain { Some(&flow.written) } else { arrow.map(|arrow| &arrow.rate) };
                let rate = rate.map(Cow::Borrowed);
                strands.push(Strand { from, to, new_infection: flow.new_infection, routes: Vec::new(), rate, arrow });
            }
            strands[place].routes.push(route);
        }
        for strand in strands.iter_mut().filter(|strand| strand.rate.is_none()) {
            strand.rate = strand.lettered(model).map(|flow| Cow::Owned(flow.rate));
        }
        Self { classes, strands }
    }

    /// Whether flows join all the declared classes that hold `people`. Hosts and vectors are two populations.
    pub fn is_one_population(&self, people: &[ClassId]) -> bool {
        let holds_people = |class: usize| people.binary_search(&ClassId(self.classes[class].elements.start)).is_ok();
        let mut joined = UnionFind::new(self.classes.len());
        for (from, to) in self.strands.iter().filter_map(|strand| strand.from.zip(strand.to)) {
            if holds_people(from) && holds_people(to) {
                joined.union(from, to);
            }
        }
        let mut roots = (0..self.classes.len()).filter(|&class| holds_people(class)).map(|class| joined.find(class));
        roots.next().is_none_or(|first| roots.all(|root| root == first))
    }

    /// The flows that were worked out from equations, as lines of a model. They have letters where they can.
    pub fn inferred_lines(&self, model: &Parts) -> Vec<String> {
        let inferred = model.flows.len() - model.inferred_flows..model.flows.len();
        let lines = |strand: &Strand| match strand.lettered(model).filter(|_| !model.groups.is_empty()) {
            Some(Lettered { ends, rate }) => {
                let [from, to] = ends.map(|end| written(&end.unwrap_or_default()));
                vec![format!(
                    "{from} {} {to} : {}",
                    if strand.new_infection { "=>" } else { "->" },
                    Notation::epi(&rate)
                )]
            }
            None => strand.routes.iter().map(|&flow| model.flow_line(&model.flows[flow])).collect(),
        };
        self.strands.iter().filter(|strand| inferred.contains(&strand.routes[0])).flat_map(lines).collect()
    }

    pub fn ends_of(&self, strand: &Strand) -> Ends {
        let [from, to] = [strand.from, strand.to].map(|end| end.map(|class| self.classes[class].name.into()));
        Ends { from, to }
    }
}
