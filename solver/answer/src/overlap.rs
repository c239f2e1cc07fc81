//! Which of a model's sums of money can be added up with nothing counted twice.

use std::collections::HashMap;

use rnought_expr::{Binary, Id, Node, Unary};
use rnought_model::{Compiled, Inputs};

/// What would multiply out to more factors than this is taken as one factor.
const MOST_FACTORS: usize = 256;

pub(crate) struct Candidate {
    /// Its rate is the sum of these.
    pub rates: Vec<Id>,
    /// Whether it is called the whole, as `cost` and `total_cost` are.
    pub is_whole: bool,
}

/// A number times some nodes.
#[derive(Clone)]
struct Product {
    number: f64,
    /// In order, each with whether it divides.
    factors: Vec<(usize, bool)>,
}

/// The places of those to count. A sum is preferred to its parts, and of two twins the first.
pub(crate) fn separate(model: &Compiled, candidates: &[Candidate]) -> Vec<usize> {
    let terms: Vec<_> = candidates.iter().map(|candidate| multiplied_out(model, &candidate.rates)).collect();
    let repeats = |part: usize, sum: usize| {
        let alike = |own: &Product| terms[sum].iter().any(|other| other.factors == own.factors);
        let is_shared = terms[part].iter().any(|own| terms[sum].iter().any(|other| other.is(own)));
        // 700*I holds 500*I only if its name says so.
        let is_said_to_hold = candidates[sum].is_whole && !candidates[part].is_whole && !terms[part].is_empty();
        is_shared || (is_said_to_hold && terms[part].iter().all(alike))
    };
    let mut order: Vec<usize> = (0..candidates.len()).collect();
    order.sort_by_key(|&place| std::cmp::Reverse((terms[place].len(), candidates[place].is_whole)));
    let mut kept = Vec::new();
    for place in order {
        if !kept.iter().any(|&sum| repeats(place, sum)) {
            kept.push(place);
        }
    }
    kept
}

/// Without any factor that discounts, so that a discounted twin has the same terms.
fn multiplied_out(model: &Compiled, rates: &[Id]) -> Vec<Product> {
    let graph = &model.graph;
    let has_time = graph.dependence(|input| input == Inputs::TIME);
    let number = |number: f64| vec![Product { number, factors: Vec::new() }];
    let factor = |id: Id, divides: bool| vec![Product { number: 1.0, factors: vec![(id.index(), divides)] }];
    let mut known: HashMap<Id, Vec<Product>> = HashMap::new();
    for id in graph.below(rates) {
        let terms = match graph.node(id) {
            Node::Constant(bits) => number(f64::from_bits(bits)),
            Node::Unary(Unary::Exp, exponent) | Node::Binary(Binary::Power, _, exponent)
                if has_time[exponent.index()] =>
            {
                number(1.0)
            }
            Node::Binary(Binary::Add, a, b) => [&known[&a][..], &known[&b]].concat(),
            Node::Binary(Binary::Subtract, a, b) => [known[&a].clone(), times(&known[&b], &number(-1.0))].concat(),
            Node::Binary(Binary::Multiply, a, b) => times(&known[&a], &known[&b]),
            Node::Binary(Binary::Divide, a, b) => match &known[&b][..] {
                [divisor] if divisor.factors.is_empty() => times(&known[&a], &number(1.0 / divisor.number)),
                _ => times(&known[&a], &factor(b, true)),
            },
            _ => factor(id, false),
        };
        let size: usize = terms.iter().map(|term| 1 + term.factors.len()).sum();
        known.insert(id, if size > MOST_FACTORS { factor(id, false) } else { terms });
    }
    rates.iter().flat_map(|rate| known[rate].clone()).collect()
}

fn times(a: &[Product], b: &[Product]) -> Vec<Product> {
    let both = |a: &Product, b: &Product| {
        let mut factors = [&a.factors[..], &b.factors].concat();
        factors.sort_unstable();
        Product { number: a.number * b.number, factors }
    };
    a.iter().flat_map(|a| b.iter().map(move |b| both(a, b))).collect()
}

impl Product {
    fn is(&self, other: &Self) -> bool {
        self.factors == other.factors && (self.number - other.number).abs() <= 1e-12 * self.number.abs()
    }
}
