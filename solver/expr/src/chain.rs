//! The derivatives of many roots by many inputs, in a size that is in line with the graph's.
//!
//! Where n rates read one sum of n inputs there are n² derivatives. So the sum is kept as a variable of its own: each
//! rate has one derivative by it, and it has one by each input. The chain rule gives the rest when they are needed.

use super::{Binary, Graph, Id, Node};

/// A node with more derivatives than this is kept, unless it is only added to something.
const LONGEST_ROW: usize = 32;
/// So is one that is read so often that keeping it saves more derivatives than this.
const LEAST_SAVED: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Variable {
    Input(usize),
    /// By its place in [`Chain::of_kept`].
    Kept(usize),
}

/// The derivatives that are not always zero, by ascending variable.
type Row = Vec<(Variable, Id)>;

#[derive(Debug)]
pub struct Chain {
    pub of_roots: Vec<Row>,
    /// Each depends only on inputs, and on those before it.
    pub of_kept: Vec<Row>,
}

impl Graph {
    /// In one pass from the inputs up, by those for which `is_variable` holds.
    pub fn chain(&mut self, roots: &[Id], is_variable: impl Fn(usize) -> bool) -> Chain {
        let nodes = self.below(roots);
        let (mut readers, mut is_only_added) = (vec![0usize; self.len()], vec![true; self.len()]);
        for &id in &nodes {
            let (operands, adds) = match self.node(id) {
                Node::Unary(_, a) => ([Some(a), None], false),
                Node::Binary(op, a, b) => ([Some(a), Some(b)], matches!(op, Binary::Add | Binary::Subtract)),
                Node::Constant(_) | Node::Input(_) => continue,
            };
            for operand in operands.into_iter().flatten() {
                readers[operand.index()] += 1;
                is_only_added[operand.index()] &= adds;
            }
        }
        roots.iter().for_each(|root| readers[root.index()] += 1);

        let (mut rows, mut of_kept) = (vec![Row::new(); self.len()], Vec::new());
        for id in nodes {
            let (own_readers, is_only_added) = (readers[id.index()], is_only_added[id.index()]);
            // The last reader takes the row itself, so a long sum is never copied.
            let mut read = |operand: Id| {
                readers[operand.index()] -= 1;
                let row = &mut rows[operand.index()];
                if readers[operand.index()] == 0 { std::mem::take(row) } else { row.clone() }
            };
            let mut row = match self.node(id) {
                Node::Input(input) if is_variable(input) => vec![(Variable::Input(input), Id::ONE)],
                Node::Constant(_) | Node::Input(_) => continue,
                Node::Unary(op, a) => {
                    read(a).into_iter().map(|(by, da)| (by, self.unary_slope(id, op, a, da))).collect()
                }
                Node::Binary(op, a, b) => self.binary_row(id, op, [a, b], [read(a), read(b)]),
            };
            if own_readers > 1 || !is_only_added {
                row = self.gathered(row);
                let saved = row.len().saturating_sub(1) * (own_readers - 1);
                if saved > LEAST_SAVED || row.len() > LONGEST_ROW {
                    of_kept.push(std::mem::replace(&mut row, vec![(Variable::Kept(of_kept.len()), Id::ONE)]));
                }
            }
            rows[id.index()] = row;
        }
        Chain { of_roots: roots.iter().map(|root| self.gathered(rows[root.index()].clone())).collect(), of_kept }
    }

    /// The rows of a sum are only put together, and may name a variable twice. Any other's must be gathered.
    fn binary_row(&mut self, value: Id, op: Binary, operands: [Id; 2], [left, mut right]: [Row; 2]) -> Row {
        if matches!(op, Binary::Add | Binary::Subtract) {
            if op == Binary::Subtract {
                right.iter_mut().for_each(|(_, slope)| *slope = self.subtract(Id::ZERO, *slope));
            }
            let (mut longer, shorter) = if left.len() < right.len() { (right, left) } else { (left, right) };
            longer.extend(shorter);
            return longer;
        }
        let (mut left, mut right, mut row) = (left.into_iter().peekable(), right.into_iter().peekable(), Row::new());
        while let Some(by) = [left.peek(), right.peek()].into_iter().flatten().map(|entry| entry.0).min() {
            let slopes =
                [&mut left, &mut right].map(|side| side.next_if(|entry| entry.0 == by).map_or(Id::ZERO, |own| own.1));
            row.push((by, self.binary_slope(value, op, operands, slopes)));
        }
        row
    }

    /// With each variable once, in order.
    fn gathered(&mut self, mut row: Row) -> Row {
        tiny_sort::stable::sort_by_key(&mut row, |entry| entry.0);
        row.dedup_by(|later, earlier| {
            let is_same = later.0 == earlier.0;
            if is_same {
                earlier.1 = self.add(earlier.1, later.1);
            }
            is_same
        });
        row.retain(|entry| entry.1 != Id::ZERO);
        row
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Evaluator, Tape, Unary};

    /// Each of `count` inputs times a function of two sums over them all.
    fn rates(count: usize) -> (Graph, Vec<Id>) {
        let mut graph = Graph::new(1 + count);
        let inputs: Vec<Id> = (1..=count).map(|input| graph.input(input)).collect();
        let squares: Vec<Id> = inputs.iter().step_by(2).map(|&x| graph.multiply(x, x)).collect();
        let (all, some) = (graph.sum(inputs.clone()), graph.sum(squares));
        let rest = graph.subtract(all, some);
        let root = graph.unary(Unary::Sqrt, all);
        let force = graph.divide(rest, root);
        let rates = inputs.iter().map(|&x| graph.multiply(x, force)).collect();
        (graph, rates)
    }

    #[test]
    fn the_chain_rule_gives_the_plain_derivatives() {
        let (mut graph, rates) = rates(50);
        let chain = graph.chain(&rates, |_| true);
        assert!(!chain.of_kept.is_empty());
        let state: Vec<f64> = (0..50).map(|place| 0.1 + 0.01 * f64::from(place)).collect();
        for input in 1..=50 {
            let plain = graph.derivatives(&rates, input);
            let mut kept: Vec<Id> = Vec::new();
            let mut follow = |row: &Row, kept: &[Id]| {
                let term = |&(by, slope): &(Variable, Id)| match by {
                    Variable::Input(own) => (slope, if own == input { Id::ONE } else { Id::ZERO }),
                    Variable::Kept(place) => (slope, kept[place]),
                };
                graph.dot(&row.iter().map(term).collect::<Vec<_>>())
            };
            chain.of_kept.iter().for_each(|row| kept.push(follow(row, &kept)));
            let chained: Vec<Id> = chain.of_roots.iter().map(|row| follow(row, &kept)).collect();
            let tape = Tape::new(&graph, &[plain, chained].concat());
            let mut machine = tape.machine(&[]);
            machine.run(0.0, &state);
            assert!((0..50).all(|rate| (machine.output(rate) - machine.output(50 + rate)).abs() < 1e-13));
        }
    }

    #[test]
    fn a_sum_that_every_rate_reads_keeps_the_derivatives_few() {
        let (mut graph, rates) = rates(2000);
        let chain = graph.chain(&rates, |_| true);
        assert!(chain.of_roots.iter().chain(&chain.of_kept).map(Vec::len).sum::<usize>() < 5 * 2000);
        assert!(graph.len() < 10 * 2000);
    }
}
