//! A graph in which equal subexpressions are one node.
//!
//! Operands always precede their node, so every pass is a loop and no input can overflow the stack.

use std::collections::HashMap;

use super::{Binary, Unary};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u32);

impl Id {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node {
    /// The bits of an `f64`, which can be hashed.
    Constant(u64),
    Input(usize),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
}

#[derive(Debug, Clone)]
pub struct Graph {
    nodes: Vec<Node>,
    known: HashMap<Node, Id>,
    /// Whether each node depends on one of the first `varying_inputs`.
    varies: Vec<bool>,
    varying_inputs: usize,
}

impl Graph {
    /// The first `varying_inputs` change at every evaluation; the rest (parameters) seldom do.
    pub fn new(varying_inputs: usize) -> Self {
        let mut graph = Self { nodes: Vec::new(), known: HashMap::new(), varies: Vec::new(), varying_inputs };
        graph.constant(0.0);
        graph.constant(1.0);
        graph
    }

    #[expect(clippy::len_without_is_empty, reason = "it always holds 0 and 1")]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn varying_inputs(&self) -> usize {
        self.varying_inputs
    }

    pub fn node(&self, id: Id) -> Node {
        self.nodes[id.index()]
    }

    pub fn varies(&self, id: Id) -> bool {
        self.varies[id.index()]
    }

    pub fn value(&self, id: Id) -> Option<f64> {
        match self.node(id) {
            Node::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub fn constant(&mut self, value: f64) -> Id {
        // Adding zero turns −0 into 0.
        self.intern(Node::Constant((value + 0.0).to_bits()))
    }

    pub fn input(&mut self, index: usize) -> Id {
        self.intern(Node::Input(index))
    }

    pub fn unary(&mut self, op: Unary, a: Id) -> Id {
        match (op, self.node(a)) {
            (_, Node::Constant(bits)) => self.constant(op.apply(f64::from_bits(bits))),
            (Unary::Negate, Node::Unary(Unary::Negate, inner)) => inner,
            _ => self.intern(Node::Unary(op, a)),
        }
    }

    pub fn binary(&mut self, op: Binary, a: Id, b: Id) -> Id {
        use Binary::*;
        match (op, a, b) {
            (Multiply | Divide | Gate, Id::ZERO, _) | (Multiply | Gate, _, Id::ZERO) => Id::ZERO,
            (Add, Id::ZERO, x) | (Add | Subtract, x, Id::ZERO) => x,
            (Multiply | Gate, Id::ONE, x) | (Multiply | Divide | Power, x, Id::ONE) => x,
            (Subtract, Id::ZERO, x) => self.unary(Unary::Negate, x),
            (Subtract, x, y) if x == y => Id::ZERO,
            (Power, _, Id::ZERO) => Id::ONE,
            _ => match (self.value(a), self.value(b)) {
                (Some(a), Some(b)) => self.constant(op.apply(a, b)),
                (_, Some(2.0)) if op == Power => self.multiply(a, a),
                _ if matches!(op, Add | Multiply) => self.intern(Node::Binary(op, a.min(b), a.max(b))),
                _ => self.intern(Node::Binary(op, a, b)),
            },
        }
    }

    pub fn add(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Add, a, b)
    }

    pub fn subtract(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Subtract, a, b)
    }

    pub fn multiply(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Multiply, a, b)
    }

    pub fn divide(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Divide, a, b)
    }

    /// `then` where the `condition` is 1, and `otherwise` where it is 0.
    pub fn choose(&mut self, condition: Id, then: Id, otherwise: Id) -> Id {
        let opposite = self.subtract(Id::ONE, condition);
        let (then, otherwise) =
            (self.binary(Binary::Gate, condition, then), self.binary(Binary::Gate, opposite, otherwise));
        self.add(then, otherwise)
    }

    /// Whether a node can jump while its operands move smoothly.
    pub fn jumps(&self, id: Id) -> bool {
        matches!(self.node(id), Node::Unary(Unary::Floor, _) | Node::Binary(Binary::Less | Binary::AtMost, ..))
    }

    pub fn sum(&mut self, terms: impl IntoIterator<Item = Id>) -> Id {
        terms.into_iter().fold(Id::ZERO, |sum, term| self.add(sum, term))
    }

    /// Gains minus losses, with `a·x − b·x` gathered into `(a − b)·x`, whose bracket is hoisted.
    pub fn net(&mut self, gains: &[Id], losses: &[Id]) -> Id {
        let mut factors: Vec<(Id, Id)> = Vec::new();
        let mut places = HashMap::new();
        for (terms, op) in [(gains, Binary::Add), (losses, Binary::Subtract)] {
            for &term in terms {
                let (coefficient, rest) = self.split_coefficient(term);
                let place = *places.entry(rest).or_insert_with(|| {
                    factors.push((Id::ZERO, rest));
                    factors.len() - 1
                });
                factors[place].0 = self.binary(op, factors[place].0, coefficient);
            }
        }
        factors.into_iter().fold(Id::ZERO, |sum, (coefficient, rest)| {
            let term = self.multiply(coefficient, rest);
            self.add(sum, term)
        })
    }

    fn split_coefficient(&self, term: Id) -> (Id, Id) {
        match self.node(term) {
            Node::Binary(Binary::Multiply, a, b) if self.varies(a) != self.varies(b) => {
                if self.varies(a) {
                    (b, a)
                } else {
                    (a, b)
                }
            }
            _ => (Id::ONE, term),
        }
    }

    /// The nodes that `roots` depend on, themselves included, operands first.
    pub fn below(&self, roots: &[Id]) -> Vec<Id> {
        let mut needed = vec![false; roots.iter().max().map_or(0, |last| last.index() + 1)];
        for root in roots {
            needed[root.index()] = true;
        }
        for index in (0..needed.len()).rev() {
            match self.nodes[index] {
                Node::Unary(_, a) if needed[index] => needed[a.index()] = true,
                Node::Binary(_, a, b) if needed[index] => (needed[a.index()], needed[b.index()]) = (true, true),
                _ => {}
            }
        }
        (0..needed.len()).filter(|&index| needed[index]).map(|index| Id(index as u32)).collect()
    }

    /// The inputs that `roots` depend on.
    pub fn inputs_of(&self, roots: &[Id]) -> Vec<usize> {
        let input = |id| if let Node::Input(index) = self.node(id) { Some(index) } else { None };
        self.below(roots).into_iter().filter_map(input).collect()
    }

    /// For each node, whether it depends on an input that `matters`.
    pub fn dependence(&self, matters: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut depends = Vec::with_capacity(self.len());
        for node in &self.nodes {
            depends.push(match *node {
                Node::Constant(_) => false,
                Node::Input(index) => matters(index),
                Node::Unary(_, a) => depends[a.index()],
                Node::Binary(_, a, b) => depends[a.index()] || depends[b.index()],
            });
        }
        depends
    }

    /// `roots` again, with the inputs for which `replacement` gives a node replaced by it.
    pub fn substitute(&mut self, roots: &[Id], replacement: impl Fn(usize) -> Option<Id>) -> Vec<Id> {
        let nodes = self.below(roots).into_iter().map(|id| (id, self.node(id))).collect();
        self.rebuild(nodes, roots, |graph, index| replacement(index).unwrap_or_else(|| graph.input(index)))
    }

    /// Copies `roots` from another graph, whose inputs stand here where `place` says.
    pub fn import(&mut self, other: &Self, roots: &[Id], place: impl Fn(usize) -> usize) -> Vec<Id> {
        let nodes = other.below(roots).into_iter().map(|id| (id, other.node(id))).collect();
        self.rebuild(nodes, roots, |graph, index| graph.input(place(index)))
    }

    /// `root` again, with a trace added to each divisor that varies. So 0/0 is zero in it, and spoils no derivative.
    pub fn with_safe_quotients(&mut self, root: Id) -> Id {
        let trace = self.constant(1e-150);
        self.rewrite(&[root], |graph, original, copy| match (graph.node(original), graph.node(copy)) {
            (Node::Binary(Binary::Divide, _, divisor), Node::Binary(Binary::Divide, a, b)) if graph.varies(divisor) => {
                let divisor = graph.add(b, trace);
                graph.divide(a, divisor)
            }
            _ => copy,
        })[0]
    }

    /// `roots` again, from the inputs up. `change` is given each node and its copy over the changed operands, and says
    /// what stands for it.
    pub fn rewrite(&mut self, roots: &[Id], mut change: impl FnMut(&mut Self, Id, Id) -> Id) -> Vec<Id> {
        let mut image = vec![Id::ZERO; self.len()];
        for id in self.below(roots) {
            let copy = match self.node(id) {
                Node::Constant(_) | Node::Input(_) => id,
                Node::Unary(op, a) => self.unary(op, image[a.index()]),
                Node::Binary(op, a, b) => self.binary(op, image[a.index()], image[b.index()]),
            };
            image[id.index()] = change(self, id, copy);
        }
        roots.iter().map(|root| image[root.index()]).collect()
    }

    fn rebuild(&mut self, nodes: Vec<(Id, Node)>, roots: &[Id], input: impl Fn(&mut Self, usize) -> Id) -> Vec<Id> {
        let mut image = vec![Id::ZERO; nodes.last().map_or(0, |(id, _)| id.index() + 1)];
        for (id, node) in nodes {
            image[id.index()] = match node {
                Node::Constant(_) => self.intern(node),
                Node::Input(index) => input(self, index),
                Node::Unary(op, a) => self.unary(op, image[a.index()]),
                Node::Binary(op, a, b) => self.binary(op, image[a.index()], image[b.index()]),
            };
        }
        roots.iter().map(|root| image[root.index()]).collect()
    }

    fn intern(&mut self, node: Node) -> Id {
        *self.known.entry(node).or_insert_with(|| {
            self.varies.push(match node {
                Node::Constant(_) => false,
                Node::Input(index) => index < self.varying_inputs,
                Node::Unary(_, a) => self.varies[a.index()],
                Node::Binary(_, a, b) => self.varies[a.index()] || self.varies[b.index()],
            });
            self.nodes.push(node);
            Id(self.nodes.len() as u32 - 1)
        })
    }
}
