//! Finds the infections that spread apart from each other: the independent blocks of F·V⁻¹.
//!
//! It reads which entries of F and V the text has, and not their values, so the answer holds wherever the sliders are.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Bfs, EdgeRef, Reversed, Walker};
use rnought_api::{ClassId, ParameterId};
use rnought_expr::{Graph, Id, Node};
use rnought_model::Compiled;

/// Its nodes are the classes, and then those of an expression graph. An edge says whether it is a new infection.
type Links = DiGraph<(), bool>;

/// The carriers of each, in the order of the first class that is its alone. One disease gives one.
pub fn separate_infections(model: &Compiled) -> Vec<Vec<ClassId>> {
    let links = links(model);
    let roots = roots(&links);
    let classes = |nodes: &mut dyn Iterator<Item = NodeIndex>| {
        let mut is_among = vec![false; links.node_count()];
        nodes.for_each(|node| is_among[node.index()] = true);
        is_among
    };
    let later: Vec<Vec<bool>> = roots.iter().map(|&root| classes(&mut Bfs::new(&links, root).iter(&links))).collect();
    // The classes that lead to the infection, and the later stages that it alone leads to.
    let carriers = |(&root, own): (&NodeIndex, &Vec<bool>)| {
        let leads = classes(&mut Bfs::new(Reversed(&links), root).iter(Reversed(&links)));
        let is_own_stage = |class: ClassId| own[class] && later.iter().filter(|other| other[class]).count() == 1;
        model.class_ids().filter(|&class| leads[class] || is_own_stage(class)).collect()
    };
    roots.iter().zip(&later).map(carriers).collect()
}

/// The first class of each block whose infections lead back to it.
fn roots(links: &Links) -> Vec<NodeIndex> {
    let blocks = kosaraju_scc(links);
    let mut block_of = vec![0; links.node_count()];
    blocks.iter().enumerate().for_each(|(place, block)| block.iter().for_each(|node| block_of[node.index()] = place));
    let mut sustains = vec![false; blocks.len()];
    for link in links.edge_references().filter(|link| *link.weight()) {
        let block = block_of[link.source().index()];
        sustains[block] |= block == block_of[link.target().index()];
    }
    // A block that feeds another, as those with both diseases can, is no disease of its own.
    let stands_alone = |&block: &usize| {
        let mut reached = Bfs::new(links, blocks[block][0]).iter(links).map(|node| block_of[node.index()]);
        reached.all(|other| other == block || !sustains[other])
    };
    let own = (0..blocks.len()).filter(|&block| sustains[block]).filter(stands_alone);
    let mut roots: Vec<NodeIndex> = own.filter_map(|block| blocks[block].iter().copied().min()).collect();
    roots.sort_unstable();
    roots
}

/// A way from each infected class to each that it fills when cases are few. It leads through the expressions for the rates,
/// so a force of infection that many flows share is there only once.
fn links(model: &Compiled) -> Links {
    let (mut graph, classes) = (model.graph.clone(), model.classes.len());
    // A few cases in each class are inputs, after the parameters.
    let first = model.inputs().parameter(ParameterId(model.parameters.len()));
    let rates = linear_rates(&mut graph, model, first);
    let (moves, node) = (graph.dependence(|input| input >= first), |id: Id| NodeIndex::new(classes + id.index()));
    let mut links = Links::new();
    (0..classes + graph.len()).for_each(|_| _ = links.add_node(()));
    for id in graph.below(&rates).into_iter().filter(|id| moves[id.index()]) {
        let sources = match graph.node(id) {
            Node::Input(input) => vec![NodeIndex::new(input - first)],
            Node::Unary(_, a) => vec![node(a)],
            Node::Binary(_, a, b) => vec![node(a), node(b)],
            Node::Constant(_) => Vec::new(),
        };
        sources.into_iter().for_each(|source| _ = links.add_edge(source, node(id), false));
    }
    for (flow, rate) in model.flows.iter().zip(rates) {
        if let Some(to) = flow.to.filter(|&to| model.classes[to].infected) {
            links.add_edge(node(rate), NodeIndex::new(to.0), flow.new_infection);
        }
    }
    links
}

/// Each flow's rate to first order in a few cases, which are the inputs from `first` on.
fn linear_rates(graph: &mut Graph, model: &Compiled, first: usize) -> Vec<Id> {
    let infected = |input| model.inputs().as_class(input).filter(|&class| model.classes[class].infected);
    let cases: Vec<Id> = model.class_ids().map(|class| graph.input(first + class.0)).collect();
    let rates: Vec<Id> = model.flows.iter().map(|flow| flow.rate).collect();
    let slopes = graph.along(&rates, |input| infected(input).map_or(Id::ZERO, |class| cases[class]));
    let slopes = model.with_few_infected(graph, &rates, slopes);
    graph.substitute(&slopes, |input| infected(input).map(|_| Id::ZERO))
}
