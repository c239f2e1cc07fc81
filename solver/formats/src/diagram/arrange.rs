//! Gives each class a cell of a grid, by simulated annealing (as Davidson and Harel, 1996, place nodes).
//!
//! It looks for short arrows that run to the right or down, cross no other and pass no box, in the shape of a page.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::links::Link;

/// A column and a row.
pub type Cell = (i32, i32);

const CROSSING: f64 = 6.0;
const BLOCKED: f64 = 5.0;
/// Roughly, how many pairs of arrows the whole search may compare.
const EFFORT: usize = 6_000_000;

/// All the arrows between two classes. It points as the first does.
struct Edge {
    from: usize,
    to: usize,
    /// How much it matters which way it runs.
    weight: f64,
}

struct Search {
    edges: Vec<Edge>,
    /// The edges at each class.
    touching: Vec<Vec<usize>>,
    columns: i32,
    rows: i32,
    /// Of a column, as a multiple of the usual.
    pitch: f64,
}

/// What each try found, with its cost. The cheapest comes first.
pub fn arrange(classes: usize, links: &[Link], box_width: f64) -> Vec<(f64, Vec<Cell>)> {
    let search = Search::new(classes, links, box_width);
    let (edges, mut random) = (search.edges.len(), Xoshiro256PlusPlus::seed_from_u64(0));
    let moves = EFFORT / ((2 * edges / classes + 1) * (classes + edges));
    let each = (60 * classes * classes).min(moves / 2);
    let snakes: Vec<Vec<Cell>> = (1..=search.columns).rev().map(|columns| search.snake(columns)).collect();
    let start = snakes.into_iter().min_by(|a, b| search.cost(a).total_cmp(&search.cost(b))).unwrap_or_default();
    // The first try only polishes the snake, which a long chain would not find its way back to.
    let heat = |attempt: usize| if attempt == 0 { 0.3 } else { 3.0 };
    let tries =
        (0..(moves / each).min(16)).map(|attempt| search.anneal(start.clone(), each, heat(attempt), &mut random));
    let mut found: Vec<(f64, Vec<Cell>)> = tries.map(|cells| (search.cost(&cells), cells)).collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found.dedup_by(|a, b| a.1 == b.1);
    found
}

impl Search {
    fn new(classes: usize, links: &[Link], box_width: f64) -> Self {
        let mut edges: Vec<Edge> = Vec::new();
        for (link, (from, to)) in links.iter().filter_map(|link| Some((link, link.ends()?))) {
            if edges.iter().all(|edge| (edge.from, edge.to) != (from, to) && (edge.from, edge.to) != (to, from)) {
                // An arrow back to a class that was declared earlier is most often a return.
                let weight = if link.new_infection {
                    3.0
                } else if from < to {
                    1.0
                } else {
                    0.3
                };
                edges.push(Edge { from, to, weight });
            }
        }
        let at = |class: usize| {
            (0..edges.len()).filter(|&edge| edges[edge].from == class || edges[edge].to == class).collect()
        };
        let columns = if classes > 24 { 6 } else { 5 };
        let rows = (classes as i32).min(3 * classes as i32 / (2 * columns) + 3);
        Self { touching: (0..classes).map(at).collect(), edges, columns, rows, pitch: (box_width + 72.0) / 184.0 }
    }

    /// The classes in the order of a walk along the arrows, back and forth across the page.
    fn snake(&self, columns: i32) -> Vec<Cell> {
        let classes = self.touching.len();
        let (mut cells, mut waiting, mut count) = (vec![None; classes], (0..classes).rev().collect::<Vec<_>>(), 0);
        while let Some(class) = waiting.pop() {
            if cells[class].is_none() {
                let (row, along) = (count / columns, count % columns);
                cells[class] = Some((if row % 2 == 0 { along } else { columns - 1 - along }, row));
                count += 1;
                waiting.extend(self.touching[class].iter().rev().map(|&edge| self.edges[edge].to));
            }
        }
        cells.into_iter().flatten().collect()
    }

    fn anneal(&self, mut cells: Vec<Cell>, moves: usize, heat: f64, random: &mut Xoshiro256PlusPlus) -> Vec<Cell> {
        let mut below = |count: usize| (random.next_u32() as usize) % count;
        let (mut cost, mut best, mut least) = (0.0, cells.clone(), 0.0);
        for step in 0..moves {
            let class = below(cells.len());
            // Mostly next to a neighbour, where a class is likely to belong.
            let target = match &self.touching[class][..] {
                edges if !edges.is_empty() && below(4) > 0 => {
                    let edge = &self.edges[edges[below(edges.len())]];
                    let (column, row) = cells[edge.from + edge.to - class];
                    (column + below(3) as i32 - 1, row + below(3) as i32 - 1)
                }
                _ => (below(self.columns as usize + 2) as i32 - 1, below(self.rows as usize + 2) as i32 - 1),
            };
            let (origin, other) = (cells[class], cells.iter().position(|cell| *cell == target));
            let mut change = -self.outline(&cells);
            for (class, cell) in [(class, target)].into_iter().chain(other.map(|other| (other, origin))) {
                change -= self.around(&cells, class);
                cells[class] = cell;
                change += self.around(&cells, class);
            }
            change += self.outline(&cells);
            let left = 1.0 - step as f64 / moves as f64;
            if change <= heat * (0.03 + left * left) * (below(1000) as f64 / 600.0).powi(3) {
                cost += change;
                to_corner(&mut cells);
                if cost < least - 1e-9 {
                    (least, best) = (cost, cells.clone());
                }
            } else {
                other.inspect(|&other| cells[other] = target);
                cells[class] = origin;
            }
        }
        best
    }

    fn cost(&self, cells: &[Cell]) -> f64 {
        self.outline(cells) + self.edges.iter().map(|edge| self.of_edge(cells, edge, 0.5)).sum::<f64>()
    }

    /// All of the edges' cost that changes when one class moves.
    fn around(&self, cells: &[Cell], class: usize) -> f64 {
        let mut cost = 0.0;
        for edge in &self.edges {
            if edge.from == class || edge.to == class {
                cost += self.of_edge(cells, edge, 1.0);
            } else if is_in_the_way(cells[class], cells[edge.from], cells[edge.to]) {
                cost += BLOCKED;
            }
        }
        cost
    }

    /// With a share of the cost of each of its crossings.
    fn of_edge(&self, cells: &[Cell], edge: &Edge, share: f64) -> f64 {
        let (from, to) = (cells[edge.from], cells[edge.to]);
        let (across, down) = (to.0 - from.0, to.1 - from.1);
        let steps = across.abs().max(down.abs());
        let slant = match (across.abs(), down.abs()) {
            (0, _) | (_, 0) => 0.0,
            (1, 1) => 1.2,
            _ => 2.2,
        };
        let way = match (across.signum(), down.signum()) {
            (1, _) => 0.0,
            (0, 1) => 0.3,
            (0, _) => 0.7,
            _ => 0.7,
        };
        let mut cost = 1.5 * f64::from(steps - 1) + slant + edge.weight * way;
        if steps > 1 {
            cost += BLOCKED * cells.iter().filter(|&&cell| is_in_the_way(cell, from, to)).count() as f64;
        }
        for other in &self.edges {
            let (a, b) = (cells[other.from], cells[other.to]);
            if side(from, to, a) * side(from, to, b) < 0 && side(a, b, from) * side(a, b, to) < 0 {
                cost += share * CROSSING;
            }
        }
        cost
    }

    /// The cost of the whole's shape. The first class belongs at the top left.
    fn outline(&self, cells: &[Cell]) -> f64 {
        let (mut low, mut high) = (cells[0], cells[0]);
        for &(column, row) in cells {
            (low, high) = ((low.0.min(column), low.1.min(row)), (high.0.max(column), high.1.max(row)));
        }
        let (columns, rows) = (high.0 - low.0 + 1, high.1 - low.1 + 1);
        let beyond = f64::from((columns - self.columns).max(0) + (rows - self.rows).max(0));
        let (width, height) = (self.pitch * f64::from(columns), f64::from(rows));
        let first = 0.8 * f64::from(cells[0].0 - low.0) + 0.1 * f64::from(cells[0].1 - low.1);
        0.1 * width * width + 0.2 * height * height + 0.1 * width * height + first + 100.0 * beyond
    }
}

fn side(from: Cell, to: Cell, cell: Cell) -> i32 {
    (to.0 - from.0) * (cell.1 - from.1) - (to.1 - from.1) * (cell.0 - from.0)
}

/// Whether a straight arrow would touch the box in a cell.
fn is_in_the_way(cell: Cell, from: Cell, to: Cell) -> bool {
    let is_between = (cell.0 - from.0) * (cell.0 - to.0) <= 0 && (cell.1 - from.1) * (cell.1 - to.1) <= 0;
    // A box takes about 0.6 of its cell's width and 0.5 of its height.
    let reach = 6 * (to.1 - from.1).abs() + 5 * (to.0 - from.0).abs();
    is_between && cell != from && cell != to && 20 * side(from, to, cell).abs() < reach
}

fn to_corner(cells: &mut [Cell]) {
    let low = cells.iter().fold((i32::MAX, i32::MAX), |low, cell| (low.0.min(cell.0), low.1.min(cell.1)));
    cells.iter_mut().for_each(|cell| *cell = (cell.0 - low.0, cell.1 - low.1));
}
