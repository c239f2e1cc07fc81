//! Finds the infections that spread apart from each other: the independent blocks of F·V⁻¹.
//!
//! It reads which entries of F and V the text has, and not their values, so the answer holds wherever the sliders are.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Bfs, EdgeRef, Reversed, Walker};
use rnought_api::ClassId;
use rnought_model::Compiled;

/// The carriers of each, in the order of the first class that is its alone. One disease gives one.
pub fn separate_infections(model: &Compiled) -> Vec<Vec<ClassId>> {
    let links = links(model);
    let blocks = kosaraju_scc(&links);
    let mut block_of = vec![0; model.classes.len()];
    blocks.iter().enumerate().for_each(|(place, block)| block.iter().for_each(|node| block_of[node.index()] = place));
    let mut sustains = vec![false; blocks.len()];
    for link in links.edge_references().filter(|link| *link.weight()) {
        let block = block_of[link.source().index()];
        sustains[block] |= block == block_of[link.target().index()];
    }
    // A block that feeds another, as those with both diseases can, is no disease of its own.
    let stands_alone = |&block: &usize| {
        let mut reached = Bfs::new(&links, blocks[block][0]).iter(&links).map(|node| block_of[node.index()]);
        reached.all(|other| other == block || !sustains[other])
    };
    let roots = (0..blocks.len()).filter(|&block| sustains[block]).filter(stands_alone);
    let mut roots: Vec<NodeIndex> = roots.filter_map(|block| blocks[block].iter().copied().min()).collect();
    roots.sort_unstable();
    roots.into_iter().map(|root| carriers(model, &links, root)).collect()
}

/// From each infected class to each that it fills when cases are few, and whether that is by new infections.
fn links(model: &Compiled) -> DiGraph<(), bool> {
    let mut links = DiGraph::new();
    model.classes.iter().for_each(|_| _ = links.add_node(()));
    for partial in &model.disease_free.by_infected {
        let flow = &model.flows[partial.flow];
        if let Some(to) = flow.to.filter(|&to| model.classes[to].infected) {
            links.add_edge(NodeIndex::new(partial.class.0), NodeIndex::new(to.0), flow.new_infection);
        }
    }
    links
}

/// The classes that lead to an infection of the root's block, and the later stages that only those fill.
fn carriers(model: &Compiled, links: &DiGraph<(), bool>, root: NodeIndex) -> Vec<ClassId> {
    let mut carries = vec![false; model.classes.len()];
    Bfs::new(Reversed(links), root).iter(Reversed(links)).for_each(|node| carries[node.index()] = true);
    for node in Bfs::new(links, root).iter(links) {
        let mut sources = links.neighbors_directed(node, petgraph::Incoming);
        carries[node.index()] |= sources.all(|source| source == node || carries[source.index()]);
    }
    model.class_ids().filter(|&class| carries[class]).collect()
}
