//! Finds a squared way from one box to another, by an A* search of a lattice (Hart, Nilsson and Raphael, 1968).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rnought_api::protocol::Diagram;

use super::geometry::{Point, Rect, Segment, are_within, direction, distance, distance_to, moved};

const STEP: f64 = Diagram::STEP;
/// Around the boxes, for ways that go outside them all.
const MARGIN: f64 = 20.0 * STEP;
/// Right, down, left and up. The even ones are level.
const WAYS: [Point; 4] = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)];
/// So many steps at each end are square to the box.
const LEAD: f64 = 3.0;

const LENGTH: u32 = 10;
const BEND: u32 = 60;
const NEAR: u32 = 8;
const CROSSING: u32 = 200;
const COVERING: u32 = 1500;
const WALL: u32 = u32::MAX;

pub struct Router {
    corner: Point,
    columns: usize,
    /// What it costs to reach each point by a level step, and by an upright one.
    tolls: Vec<[u32; 2]>,
    lines: Vec<Segment>,
    labels: Vec<Rect>,
    /// How many more states all searches together may visit.
    effort: usize,
}

impl Router {
    pub fn new(boxes: &[Rect]) -> Self {
        let area = boxes.iter().fold(boxes[0], |area, own| area.union(*own)).grown(MARGIN);
        let [columns, rows] = [area.size().0, area.size().1].map(|length| (length / STEP) as usize + 1);
        let tolls = vec![[0; 2]; columns * rows];
        let (lines, labels) = (Vec::new(), Vec::new());
        let mut router = Self { corner: (area.left, area.top), columns, tolls, lines, labels, effort: 3_000_000 };
        for own in boxes {
            router.charge(own.grown(2.5 * STEP), |_| [NEAR; 2]);
            router.charge(own.grown(1.5 * STEP), |_| [WALL; 2]);
        }
        router
    }

    pub fn avoid_label(&mut self, label: Rect) {
        self.labels.push(label);
        self.charge(label.grown(5.0), |_| [COVERING; 2]);
    }

    pub fn avoid_line(&mut self, line: Segment) {
        self.lines.push(line);
        let (x, y) = direction(line);
        let runs_along = [x.abs() > 0.95, y.abs() > 0.95];
        self.charge(Rect::between(line).grown(2.0 * STEP), |point| {
            let gap = distance_to(point, line);
            runs_along.map(|is_along| match is_along {
                true if gap < 0.9 * STEP => COVERING,
                true if gap < 1.9 * STEP => 2 * NEAR,
                false if gap < 0.9 * STEP => CROSSING,
                _ => 0,
            })
        });
    }

    fn charge(&mut self, area: Rect, toll: impl Fn(Point) -> [u32; 2]) {
        let span =
            |low: f64, high: f64, count: usize| (low / STEP).ceil() as usize..count.min((high / STEP + 1.0) as usize);
        for row in span(area.top - self.corner.1, area.bottom - self.corner.1, self.tolls.len() / self.columns) {
            for column in span(area.left - self.corner.0, area.right - self.corner.0, self.columns) {
                let place = row * self.columns + column;
                let (own, more) = (self.tolls[place], toll(self.point(place)));
                self.tolls[place] = [0, 1].map(|axis| own[axis].saturating_add(more[axis]));
            }
        }
    }

    fn point(&self, place: usize) -> Point {
        (self.corner.0 + STEP * (place % self.columns) as f64, self.corner.1 + STEP * (place / self.columns) as f64)
    }

    fn place(&self, (x, y): Point) -> usize {
        ((y - self.corner.1) / STEP).round() as usize * self.columns + ((x - self.corner.0) / STEP).round() as usize
    }

    /// The places just outside a box where a way can start, each with the way out and its cost.
    fn doors(&self, own: Rect) -> Vec<(usize, usize, u32)> {
        let mut doors = Vec::new();
        for (way, out) in WAYS.into_iter().enumerate() {
            let sideways = (-out.1, out.0);
            let most = (own.reach(sideways) / STEP) as i32 - 1;
            for offset in -most..=most {
                let edge = moved(own.exit(own.centre(), out), sideways, STEP * f64::from(offset));
                let lead = [edge, moved(edge, out, LEAD * STEP)];
                let covers = self.lines.iter().filter(|&&line| are_within(lead, line, 0.9 * STEP)).count()
                    + self.labels.iter().filter(|label| label.grown(3.0).is_cut_by(lead)).count();
                let is_near = self.lines.iter().any(|&line| are_within(lead, line, 1.9 * STEP));
                let cost = 2 * COVERING * covers as u32 + BEND * u32::from(is_near) + 12 * offset.unsigned_abs();
                let place = self.place(lead[1]);
                doors.extend((self.tolls[place][0] != WALL).then_some((place, way, cost)));
            }
        }
        doors
    }

    /// The corners of the cheapest way. `None` if a box is walled in, or the effort is spent.
    pub fn route(&mut self, from: Rect, to: Rect) -> Option<Vec<Point>> {
        self.effort = self.effort.checked_sub(1)?;
        // A state is a place, times 4, and the way that is faced there.
        let (mut costs, mut before) = (vec![WALL; 4 * self.tolls.len()], vec![usize::MAX; 4 * self.tolls.len()]);
        let goal = to.grown(LEAD * STEP);
        let remaining = |router: &Self, state: usize| {
            let (x, y) = router.point(state / 4);
            let gap = (goal.left - x).max(x - goal.right).max(0.0) + (goal.top - y).max(y - goal.bottom).max(0.0);
            LENGTH * (gap / STEP) as u32
        };
        let mut open = BinaryHeap::new();
        for (place, way, cost) in self.doors(from) {
            costs[4 * place + way] = cost;
            open.push(Reverse((cost + remaining(self, 4 * place), 4 * place + way)));
        }
        let (ends, mut best) = (self.doors(to), None::<(u32, usize)>);
        while let Some(Reverse((hope, state))) = open.pop() {
            let (cost, place, way, left) = (costs[state], state / 4, state % 4, remaining(self, state));
            self.effort = self.effort.checked_sub(1)?;
            if best.is_some_and(|(least, _)| least <= hope) {
                break;
            } else if hope > cost + left {
                continue;
            }
            let end = (left == 0).then(|| ends.iter().find(|end| (end.0, end.1) == (place, (way + 2) % 4))).flatten();
            best = best.into_iter().chain(end.map(|end| (cost + end.2, state))).min();
            // A corner on another line would read as a junction.
            let turn = BEND + self.tolls[place][0].max(self.tolls[place][1]);
            let ahead = self.ahead(place, way).map(|next| (4 * next + way, LENGTH + self.tolls[next][way % 2]));
            for (next, toll) in [1, 3].map(|by| (4 * place + (way + by) % 4, turn)).into_iter().chain(ahead) {
                if cost + toll < costs[next] {
                    (costs[next], before[next]) = (cost + toll, state);
                    open.push(Reverse((cost + toll + remaining(self, next), next)));
                }
            }
        }
        let mut states: Vec<usize> =
            std::iter::successors(Some(best?.1), |&state| Some(before[state]).filter(|&own| own != usize::MAX))
                .collect();
        states.reverse();
        let edge = |state: usize, steps: f64| moved(self.point(state / 4), WAYS[state % 4], steps * STEP);
        let corners = states.array_windows().filter(|[a, b]| a / 4 == b / 4).map(|[own, _]| self.point(own / 4));
        let mut path: Vec<Point> =
            [edge(states[0], -LEAD)].into_iter().chain(corners).chain([edge(best?.1, LEAD)]).collect();
        path.dedup_by(|a, b| distance(*a, *b) < 1.0);
        Some(path)
    }

    fn ahead(&self, place: usize, way: usize) -> Option<usize> {
        let next = match way {
            0 => Some(place + 1).filter(|next| !next.is_multiple_of(self.columns)),
            1 => Some(place + self.columns),
            2 => (!place.is_multiple_of(self.columns)).then(|| place - 1),
            _ => place.checked_sub(self.columns),
        };
        next.filter(|&next| self.tolls.get(next).is_some_and(|tolls| tolls[0] != WALL))
    }
}
