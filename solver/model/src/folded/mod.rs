//! A model once, with its indices: each class as it was declared, and each flow as it was written.

mod equations;

use std::collections::HashMap;
use std::ops::Range;

use rnought_api::error::Ends;
use rnought_api::groups::Kind;

use crate::parts::Parts;
use crate::syntax::{Arrow, Expr, Statement};
pub use equations::{definitions, slopes};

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
    /// `None` if it was worked out from equations with indices.
    pub rate: Option<&'m Expr>,
    /// As it was written, in a model with groups.
    pub arrow: Option<&'m Arrow>,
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
                strands.push(Strand { from, to, new_infection: flow.new_infection, routes: Vec::new(), rate, arrow });
            }
            strands[place].routes.push(route);
        }
        Self { classes, strands }
    }

    pub fn ends_of(&self, strand: &Strand) -> Ends {
        let [from, to] = [strand.from, strand.to].map(|end| end.map(|class| self.classes[class].name.into()));
        Ends { from, to }
    }
}
