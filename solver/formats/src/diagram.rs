//! Lays out a flow diagram from top to bottom, in layers (Sugiyama, Tagawa and Toda, 1981).
//!
//! Classes stand in the even layers. An arrow has a stop in every layer that it passes, and its label takes up room
//! at one of them, so that labels and boxes never overlap. Arrivals come from the left and removals go to the right.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rnought_api::name::shown;
use rnought_api::protocol::{Arrow, ClassBox, Diagram};
use rnought_model::Compiled;
use rnought_model::folded::{Folded, Strand};
use rnought_model::symbolic::Notation;
use rnought_model::syntax::{Form, Name};

const MOST_CLASSES: usize = 40;
const MOST_LINKS: usize = 120;
const LONGEST_LABEL: usize = 40;
/// Of a letter, and of a line of text.
const LETTER: f64 = 6.9;
const LINE: f64 = 17.0;
const BOX_HEIGHT: f64 = 46.0;
const SIDE_ARROW: f64 = 34.0;
const GAP: f64 = 16.0;

/// The flows of one kind between the same two ends.
struct Link {
    /// Nodes. The first so many are the classes.
    ends: [Option<usize>; 2],
    new_infection: bool,
    flows: Vec<usize>,
    label: Vec<String>,
    /// Its nodes from top to bottom, if it joins two classes, and the one that has its label.
    route: Vec<usize>,
    labelled: usize,
}

#[derive(Clone, Default)]
struct Node {
    layer: usize,
    /// How far it reaches to the left and to the right.
    reach: [f64; 2],
    height: f64,
    neighbours: Vec<usize>,
    x: f64,
    y: f64,
}

impl Link {
    fn label_size(&self) -> (f64, f64) {
        (
            LETTER * self.label.iter().map(|line| line.chars().count()).max().unwrap_or(0) as f64 + 8.0,
            LINE * self.label.len() as f64,
        )
    }
}

fn cut(text: String, most: usize) -> String {
    if text.chars().count() > most { text.chars().take(most - 1).chain(['…']).collect() } else { text }
}

pub fn diagram(model: &Compiled) -> Option<Diagram> {
    let folded = Some(Folded::new(model)).filter(|folded| folded.classes.len() <= MOST_CLASSES)?;
    let mut links = Some(links(model, &folded)).filter(|links| links.len() <= MOST_LINKS)?;
    let names: Vec<[String; 2]> = folded
        .classes
        .iter()
        .map(|class| [shown(&class.pattern), class.description.into()].map(|text| cut(text, 26)))
        .collect();
    let width = |[name, description]: &[String; 2]| {
        (6.1 * description.chars().count() as f64).max(9.0 * name.chars().count() as f64 + 72.0) + 16.0
    };
    let widths: Vec<f64> = names.iter().map(width).collect();
    let mut nodes = nodes(&ranks(folded.classes.len(), &links), &widths, &mut links);
    let mut layers: Vec<Vec<usize>> = vec![Vec::new(); nodes.iter().map(|node| node.layer + 1).max()?];
    (0..nodes.len()).for_each(|node| layers[nodes[node].layer].push(node));
    untangle(&nodes, &mut layers);
    let size = place(&mut nodes, &layers);
    let class_box = |(class, [name, description]): (usize, [String; 2])| ClassBox {
        centre: (nodes[class].x, nodes[class].y),
        size: (widths[class], BOX_HEIGHT),
        name,
        description,
    };
    Some(Diagram {
        size,
        boxes: names.into_iter().enumerate().map(class_box).collect(),
        arrows: links.iter().map(|link| arrow(link, &links, &nodes, &widths)).collect(),
        within: folded
            .strands
            .iter()
            .filter(|strand| strand.from == strand.to)
            .map(|own| within(&folded, own))
            .collect(),
    })
}

/// A flow between the groups of one class.
fn within(folded: &Folded, strand: &Strand) -> String {
    let end = |end: &Option<Name>| {
        end.as_ref().map(|name| Notation::Plain.write(&Form::Element(name.text.clone(), name.indices.clone()).into()))
    };
    match strand.arrow.and_then(|arrow| Some((end(&arrow.from)?, end(&arrow.to)?, Notation::Plain.write(&arrow.rate))))
    {
        Some((from, to, rate)) => format!("{from} → {to} : {rate}"),
        None => format!("{0} → {0}", shown(strand.from.map_or("", |class| folded.classes[class].name))),
    }
}

fn links(model: &Compiled, folded: &Folded) -> Vec<Link> {
    let mut links: Vec<Link> = Vec::new();
    for (index, flow) in folded.strands.iter().enumerate().filter(|(_, strand)| strand.from != strand.to) {
        let (ends, new_infection) = ([flow.from, flow.to], flow.new_infection);
        // Each side of a box has room for one arrow, so arrivals of both kinds share theirs.
        let known = links
            .iter()
            .position(|link| link.ends == ends && (link.new_infection == new_infection || flow.from.is_none()));
        let link = known.unwrap_or(links.len());
        if link == links.len() {
            links.push(Link {
                ends,
                new_infection,
                flows: Vec::new(),
                label: Vec::new(),
                route: Vec::new(),
                labelled: 0,
            });
        }
        let link = &mut links[link];
        link.new_infection |= new_infection;
        link.flows.push(index);
        let written = flow.rate.as_ref().map_or("…".into(), |rate| Notation::Plain.write(rate));
        // What an event moves is a number of people, and no rate.
        let written = if flow.routes[0] < model.flows.len() { written } else { format!("{written} at once") };
        match link.label.len() {
            0 => link.label.push(cut(written, LONGEST_LABEL)),
            1..3 => link.label.push(cut(format!("+ {written}"), LONGEST_LABEL)),
            _ => link.label[2] = "+ …".into(),
        }
    }
    links
}

/// The length of the longest path to each class. An arrow that would close a cycle is left to point up.
fn ranks(classes: usize, links: &[Link]) -> Vec<usize> {
    let mut edges: Vec<(usize, usize)> = links.iter().filter_map(|link| link.ends[0].zip(link.ends[1])).collect();
    edges.sort_by_key(|(from, to)| from > to);
    let mut reaches: Vec<Vec<bool>> = (0..classes).map(|from| (0..classes).map(|to| from == to).collect()).collect();
    edges.retain(|&(from, to)| {
        let (is_forward, onward) = (!reaches[to][from], reaches[to].clone());
        reaches
            .iter_mut()
            .filter(|row| is_forward && row[from])
            .flat_map(|row| row.iter_mut().zip(&onward))
            .for_each(|(own, more)| *own |= more);
        is_forward
    });
    let mut ranks = vec![0; classes];
    (0..classes).for_each(|_| edges.iter().for_each(|&(from, to)| ranks[to] = ranks[to].max(ranks[from] + 1)));
    ranks
}

fn nodes(ranks: &[usize], widths: &[f64], links: &mut [Link]) -> Vec<Node> {
    let class = |(rank, width): (&usize, &f64)| Node {
        layer: 2 * rank,
        reach: [width / 2.0; 2],
        height: BOX_HEIGHT,
        ..Node::default()
    };
    let mut nodes: Vec<Node> = ranks.iter().zip(widths).map(class).collect();
    for link in links {
        let (width, height) = link.label_size();
        let [Some(from), Some(to)] = link.ends else {
            let (side, class) = (usize::from(link.ends[1].is_none()), link.ends[0].or(link.ends[1]).unwrap_or(0));
            nodes[class].reach[side] += SIDE_ARROW + width;
            continue;
        };
        let (top, bottom) = if ranks[from] < ranks[to] { (from, to) } else { (to, from) };
        link.route.push(top);
        for layer in 2 * ranks[top] + 1..2 * ranks[bottom] {
            link.route.push(nodes.len());
            nodes.push(Node { layer, reach: [2.0; 2], ..Node::default() });
        }
        link.route.push(bottom);
        // Boxes stand on the even layers, so the label takes the odd one that is nearest the middle.
        let middle = link.route.len() / 2;
        link.labelled = link.route[if middle % 2 == 1 { middle } else { middle - 1 }];
        (nodes[link.labelled].reach, nodes[link.labelled].height) = ([width / 2.0; 2], height);
        for &[upper, lower] in link.route.array_windows() {
            nodes[upper].neighbours.push(lower);
            nodes[lower].neighbours.push(upper);
        }
    }
    nodes
}

/// Orders each layer by the mean place of its nodes' neighbours, up and down, and keeps the order with fewest crossings.
fn untangle(nodes: &[Node], layers: &mut Vec<Vec<usize>>) {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut uniform = || (random.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
    let (mut trial, mut fewest, mut places) = (layers.clone(), usize::MAX, vec![0.0; nodes.len()]);
    for sweep in 0..if nodes.len() < 150 { 240 } else { 6 } {
        let downwards = sweep % 2 == 0;
        for layer in (0..trial.len()).map(|step| if downwards { step } else { layers.len() - 1 - step }) {
            for &node in &trial[layer] {
                let known: Vec<f64> = nodes[node]
                    .neighbours
                    .iter()
                    .filter(|&&other| (nodes[other].layer < layer) == downwards)
                    .map(|&other| places[other])
                    .collect();
                let mean = if known.is_empty() { places[node] } else { known.iter().sum::<f64>() / known.len() as f64 };
                // A shake now and then gets it out of an order that is only locally best.
                places[node] = mean + if sweep % 6 == 4 { 3.0 * uniform() } else { 0.0 };
            }
            trial[layer].sort_by(|&a, &b| places[a].total_cmp(&places[b]));
            trial[layer].iter().enumerate().for_each(|(place, &node)| places[node] = place as f64);
        }
        let crossings = |layer: &Vec<usize>| {
            let below = |&node: &usize| {
                nodes[node]
                    .neighbours
                    .iter()
                    .filter(move |&&other| nodes[other].layer > nodes[node].layer)
                    .map(move |&other| (node, other))
            };
            let edges: Vec<(usize, usize)> = layer.iter().flat_map(below).collect();
            edges
                .iter()
                .map(|a| edges.iter().filter(|b| places[a.0] < places[b.0] && places[a.1] > places[b.1]).count())
                .sum::<usize>()
        };
        let count = trial.iter().map(crossings).sum();
        if count < fewest {
            (fewest, *layers) = (count, trial.clone());
        }
    }
}

/// Draws each node towards its neighbours, as far as the room that each needs allows. Gives the size of the whole.
fn place(nodes: &mut [Node], layers: &[Vec<usize>]) -> (f64, f64) {
    for layer in layers.iter().cycle().take(80 * layers.len()) {
        // Nodes that touch move as one block: the sum of where each would have it start, and their number.
        let (mut blocks, mut offsets, mut offset) = (Vec::<(f64, usize)>::new(), Vec::new(), 0.0);
        for node in layer.iter().map(|&node| &nodes[node]) {
            offset += node.reach[0];
            offsets.push(offset);
            let wanted =
                node.neighbours.iter().map(|&other| nodes[other].x).sum::<f64>() / node.neighbours.len().max(1) as f64;
            let mut block = (wanted - offset, 1);
            while let Some(last) = blocks.pop_if(|last| last.0 / last.1 as f64 > block.0 / block.1 as f64) {
                block = (block.0 + last.0, block.1 + last.1);
            }
            blocks.push(block);
            offset += node.reach[1] + GAP;
        }
        let starts = blocks.into_iter().flat_map(|(sum, count)| vec![sum / count as f64; count]);
        layer.iter().zip(starts).zip(offsets).for_each(|((&node, start), offset)| nodes[node].x = start + offset);
    }
    let left = nodes.iter().map(|node| node.x - node.reach[0]).fold(f64::INFINITY, f64::min) - 4.0;
    let mut top = 8.0;
    for layer in layers {
        let height = layer.iter().map(|&node| nodes[node].height).fold(LINE, f64::max);
        layer.iter().for_each(|&node| (nodes[node].x, nodes[node].y) = (nodes[node].x - left, top + height / 2.0));
        top += height + 1.7 * GAP;
    }
    (nodes.iter().map(|node| node.x + node.reach[1] + 4.0).fold(0.0, f64::max), top - GAP)
}

fn arrow(link: &Link, links: &[Link], nodes: &[Node], widths: &[f64]) -> Arrow {
    let label_size = link.label_size();
    let (path, label_at) = match link.ends {
        [Some(from), Some(_)] => {
            // The arrows on one side of a box are spread along it, in the order of where they lead.
            let port = |class: usize, next: usize| {
                let beside = links
                    .iter()
                    .flat_map(|link| link.route.array_windows())
                    .filter_map(|&[a, b]| if a == class { Some(b) } else { (b == class).then_some(a) });
                let beside: Vec<usize> = beside.filter(|&other| nodes[other].layer == nodes[next].layer).collect();
                let share = (beside.iter().filter(|&&other| nodes[other].x < nodes[next].x).count() as f64 + 0.5)
                    / beside.len() as f64;
                (
                    nodes[class].x + 0.9 * widths[class] * (share - 0.5),
                    nodes[class].y + (0.5 * BOX_HEIGHT).copysign(nodes[next].y - nodes[class].y),
                )
            };
            let route: Vec<usize> =
                if link.route[0] == from { link.route.clone() } else { link.route.iter().rev().copied().collect() };
            let (last, down) = (route.len() - 1, (nodes[route[1]].y - nodes[from].y).signum());
            let mut path = format!("M{:.1},{:.1}", port(from, route[1]).0, port(from, route[1]).1);
            let mut y = port(from, route[1]).1;
            for (place, &node) in route.iter().enumerate().skip(1) {
                let half =
                    if nodes[node].layer.is_multiple_of(2) { 0.5 * BOX_HEIGHT } else { 0.3 * nodes[node].height };
                let (x, arrival, leaving) = match port(node.min(widths.len() - 1), route[last - 1]) {
                    (x, edge) if place == last => (x, edge - down * 11.0, edge - down * 9.0),
                    _ => (nodes[node].x, nodes[node].y - down * half, nodes[node].y + down * half),
                };
                let bend = 0.55 * (arrival - y);
                let before = if place == 1 { port(from, route[1]).0 } else { nodes[route[place - 1]].x };
                path += &format!(
                    "C{before:.1},{:.1} {x:.1},{:.1} {x:.1},{arrival:.1}V{leaving:.1}",
                    y + bend,
                    arrival - bend
                );
                y = leaving;
            }
            (path, (nodes[link.labelled].x, nodes[link.labelled].y))
        }
        [from, to] => {
            let (class, side) = (from.or(to).unwrap_or(0), if from.is_some() { 1.0 } else { -1.0 });
            let (edge, y) = (nodes[class].x + side * 0.5 * widths[class], nodes[class].y);
            let start = edge.min(edge + side * SIDE_ARROW);
            (format!("M{start:.1},{y:.1}h{}", SIDE_ARROW - 9.0), (edge + side * (SIDE_ARROW + 0.5 * label_size.0), y))
        }
    };
    Arrow {
        path,
        flows: link.flows.clone(),
        new_infection: link.new_infection,
        label: link.label.clone(),
        label_at,
        label_size,
    }
}
