//! What many flows of a large model read, such as a population or a force of infection, kept as variables.
//!
//! The flows' derivatives by the classes are then those of the [`Partial`]s, plus those that pass through the sums. A
//! sum may be any expression, though most are sums.

use rnought_api::ClassId;
use rnought_expr::{Graph, Id, Variable};

use crate::parts::{Partial, Parts};

/// The derivative of a flow or a sum, by a variable. The variables are the classes, and then the sums.
#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub of: usize,
    pub by: usize,
    pub value: Id,
}

/// Empty for a small model.
#[derive(Debug, Clone, Default)]
pub struct Sums {
    pub count: usize,
    /// Of flows, by sums.
    pub outer: Vec<Link>,
    /// Of sums, in order, by classes and by earlier sums.
    pub inner: Vec<Link>,
}

impl Sums {
    /// With the derivatives that pass through none of them.
    pub(crate) fn new(graph: &mut Graph, parts: &Parts, rates: &[Id]) -> (Vec<Partial>, Self) {
        let inputs = parts.inputs();
        let chain = graph.chain(rates, |input| inputs.as_class(input).is_some());
        let links = |rows: Vec<Vec<(Variable, Id)>>| {
            let link = |of: usize, (by, value)| match by {
                Variable::Input(input) => Link { of, by: input - inputs.class(ClassId(0)), value },
                Variable::Kept(sum) => Link { of, by: parts.classes.len() + sum, value },
            };
            let of_row = |(of, row): (usize, Vec<_>)| row.into_iter().map(move |entry| link(of, entry));
            rows.into_iter().enumerate().flat_map(of_row).collect::<Vec<Link>>()
        };
        let (count, inner, mut outer) = (chain.of_kept.len(), links(chain.of_kept), links(chain.of_roots));
        let direct = outer.extract_if(.., |link| link.by < parts.classes.len());
        let partials =
            direct.map(|link| Partial { flow: link.of, class: ClassId(link.by), value: link.value }).collect();
        (partials, Self { count, outer, inner }.leading_to(parts, |_| true))
    }

    pub fn links(&self) -> impl Iterator<Item = &Link> {
        self.outer.iter().chain(&self.inner)
    }

    /// What a tape gives for some derivatives: the `partials`, and then the links.
    pub fn values_after(&self, partials: &[Partial]) -> Vec<Id> {
        partials.iter().map(|partial| partial.value).chain(self.links().map(|link| link.value)).collect()
    }

    /// With another value for each of [`Self::links`].
    pub(crate) fn with_values(&self, values: &[Id]) -> Self {
        let mut sums = self.clone();
        sums.outer.iter_mut().chain(&mut sums.inner).zip(values).for_each(|(link, value)| link.value = *value);
        sums
    }

    /// Only the links on a way from a flow to a class that `counts`.
    pub(crate) fn leading_to(mut self, parts: &Parts, counts: impl Fn(ClassId) -> bool) -> Self {
        let classes = parts.classes.len();
        let mut moves: Vec<bool> = parts.class_ids().map(counts).chain(vec![false; self.count]).collect();
        for link in self.inner.iter().filter(|link| link.value != Id::ZERO) {
            moves[classes + link.of] |= moves[link.by];
        }
        for links in [&mut self.outer, &mut self.inner] {
            links.retain(|link| link.value != Id::ZERO && moves[link.by]);
        }
        let mut is_read = vec![false; moves.len()];
        self.outer.iter().for_each(|link| is_read[link.by] = true);
        self.inner.iter().rev().for_each(|link| is_read[link.by] |= is_read[classes + link.of]);
        self.inner.retain(|link| is_read[classes + link.of]);
        self
    }
}
