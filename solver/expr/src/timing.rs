//! Where the terms in time act, so that no step can pass over one.
//!
//! A stepper sees a rate only at the times that it tries. So a span is halved until interval arithmetic shows that no
//! term in time can hide anything in any piece, and the pieces are then joined while every term keeps within half of
//! its whole range. A step that ends at each *stop* between them meets every pulse, however short, and every corner.

use super::interval::Interval;
use super::ranges::{RangeMachine, RangeTape};
use super::{Binary, Evaluator, Graph, Id, Node, Unary};

/// In a piece that is not halved again, a term covers at most this share of its whole range.
const HIDDEN: f64 = 0.25;
/// Between two stops, its values at the ends of the pieces cover at most this share.
const SEEN: f64 = 0.5;
/// A term that moves by less than this share of its size is constant but for rounding.
const ROUNDING: f64 = 1e-12;
/// No piece is shorter than this share of the times at the ends of the span.
const SHORTEST: f64 = 1e-12;
const MOST_PIECES: usize = 200_000;
/// Operations on intervals, for one span.
const MOST_WORK: usize = 20_000_000;

/// The part of a graph that leads from time to some rates.
#[derive(Debug)]
pub struct TimeTerms {
    /// Its outputs are the terms.
    tape: RangeTape,
    roles: Vec<Role>,
    /// Whether the classes can move a term along the time axis, as in `exp(-(t - I)^2)`.
    pub follows_state: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Role {
    /// It is not linear in what moves, so it can make a pulse of its own.
    Curved,
    /// 0 or 1, by the side of a corner of `abs`, `min` or `max`.
    Corner,
    /// A whole rate, in which two slow terms may add up to a pulse.
    Rate,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Timetable {
    /// Ascending, and inside the span.
    pub stops: Vec<f64>,
    /// The least time that a term spends on one side of the middle of its range.
    pub shortest_pulse: f64,
    /// False if the terms change too often for every pulse to be found.
    pub is_complete: bool,
}

impl Default for Timetable {
    fn default() -> Self {
        Self { stops: Vec::new(), shortest_pulse: f64::INFINITY, is_complete: true }
    }
}

impl Timetable {
    /// Adds that of a later span.
    pub fn append(&mut self, later: &Self) {
        self.stops.extend(&later.stops);
        self.shortest_pulse = self.shortest_pulse.min(later.shortest_pulse);
        self.is_complete &= later.is_complete;
    }
}

impl TimeTerms {
    /// `None` if nothing can make a pulse of time, which is input 0. Nor may a step pass over a pulse in one of the `guards`.
    pub fn new(whole: &Graph, rates: &[Id], guards: &[Id]) -> Option<Self> {
        let is_timed = whole.dependence(|input| input == 0);
        let timed = |roots: &[Id]| roots.iter().copied().filter(|root| is_timed[root.index()]).collect::<Vec<Id>>();
        let (rates, guards) = (timed(rates), timed(guards));
        rates.first().or(guards.first())?;
        let mut graph = Graph::new(whole.varying_inputs());
        let [rates, guards] = [rates, guards].map(|roots| graph.import(whole, &roots, |input| input));
        let is_timed = graph.dependence(|input| input == 0);
        let has_state = graph.dependence(|input| (1..whole.varying_inputs()).contains(&input));
        let (mut terms, mut follows_state) = (Vec::new(), false);
        let mut has_curve = vec![false; graph.len()];
        for id in graph.below(&[&rates[..], &guards].concat()).into_iter().filter(|id| is_timed[id.index()]) {
            let node = graph.node(id);
            let is_over_curve = match node {
                Node::Unary(_, a) => has_curve[a.index()],
                Node::Binary(_, a, b) => has_curve[a.index()] || has_curve[b.index()],
                Node::Constant(_) | Node::Input(_) => false,
            };
            let is_curved = match node {
                // Over a straight line it cannot jump there and back, so the end of any step shows it.
                _ if graph.jumps(id) => is_over_curve && !has_state[id.index()],
                Node::Unary(Unary::Negate, _) | Node::Binary(Binary::Add | Binary::Subtract | Binary::Gate, ..) => {
                    false
                }
                Node::Binary(Binary::Multiply, a, b) => is_timed[a.index()] && is_timed[b.index()],
                Node::Binary(Binary::Divide, _, b) => is_timed[b.index()],
                Node::Unary(..) | Node::Binary(..) => true,
                Node::Constant(_) | Node::Input(_) => false,
            };
            has_curve[id.index()] = is_curved || is_over_curve;
            if is_curved {
                terms.push((id, Role::Curved));
                let only_scales = matches!(node, Node::Binary(Binary::Multiply | Binary::Divide, ..));
                follows_state |= has_state[id.index()] && !only_scales;
            }
            match node {
                Node::Unary(Unary::Abs, a) => terms.push((graph.binary(Binary::Less, a, Id::ZERO), Role::Corner)),
                Node::Binary(Binary::Min | Binary::Max, a, b) if !has_state[id.index()] => {
                    terms.push((graph.binary(Binary::Less, a, b), Role::Corner));
                }
                _ => {}
            }
        }
        terms.extend(rates.into_iter().map(|rate| (rate, Role::Rate)));
        terms.first()?;
        let (terms, roles): (Vec<Id>, Vec<Role>) = terms.into_iter().unzip();
        Some(Self { tape: RangeTape::new(graph, terms), roles, follows_state })
    }

    /// With the classes held at `state`.
    pub fn timetable(&self, (start, end): (f64, f64), state: &[f64], parameters: &[f64]) -> Timetable {
        let mut survey = Survey::new(self, state, parameters);
        let shortest = SHORTEST * start.abs().max(end.abs());
        let most_pieces = MOST_PIECES.min(MOST_WORK / (2 * self.tape.cost()));
        survey.sample(start);
        survey.sample(end);
        let mut open = vec![(start, end)];
        while !open.is_empty() && survey.times.len() + open.len() <= most_pieces {
            open.retain(|&(from, to)| to - from > shortest && survey.may_hide(from, to));
            let halves = |&(from, to): &(f64, f64)| {
                let middle = 0.5 * (from + to);
                survey.sample(middle);
                [(from, middle), (middle, to)]
            };
            open = open.iter().flat_map(halves).collect();
        }
        Timetable { is_complete: open.is_empty(), ..survey.joined(4.0 * shortest) }
    }
}

/// The terms' values at the times that have been tried.
struct Survey<'t> {
    of: &'t TimeTerms,
    machine: RangeMachine<'t>,
    times: Vec<f64>,
    /// For each time, each term.
    values: Vec<f64>,
    /// The finite values that each term has taken.
    whole: Vec<Interval>,
}

impl<'t> Survey<'t> {
    fn new(of: &'t TimeTerms, state: &[f64], parameters: &[f64]) -> Self {
        let points = |values: &[f64]| values.iter().copied().map(Interval::point).collect::<Vec<_>>();
        let mut machine = of.tape.machine(&points(parameters));
        machine.run(Interval::EMPTY, &points(state));
        Self { of, machine, times: Vec::new(), values: Vec::new(), whole: vec![Interval::EMPTY; of.roles.len()] }
    }

    fn sample(&mut self, time: f64) {
        self.machine.run(Interval::point(time), &[]);
        self.times.push(time);
        for (range, whole) in self.machine.outputs().zip(&mut self.whole) {
            let value = range.low;
            self.values.push(value);
            if value.is_finite() {
                *whole = whole.with(value);
            }
        }
    }

    fn allowance(&self, term: usize, share: f64) -> f64 {
        (share * self.whole[term].width()).max(ROUNDING * self.whole[term].magnitude())
    }

    fn may_hide(&mut self, from: f64, to: f64) -> bool {
        self.machine.run(Interval { low: from, high: to }, &[]);
        let mut terms = self.machine.outputs().zip(&self.of.roles).enumerate();
        terms.any(|(term, (range, role))| *role != Role::Rate && range.width() > self.allowance(term, HIDDEN))
    }

    /// No two stops are within `gap`.
    fn joined(&self, gap: f64) -> Timetable {
        let count = self.whole.len();
        let row = |place: usize| &self.values[place * count..][..count];
        let mut order: Vec<usize> = (0..self.times.len()).collect();
        tiny_sort::stable::sort_by(&mut order, |&a, &b| self.times[a].total_cmp(&self.times[b]));
        let (start, end) = (self.times[0], self.times[1]);

        let mut timetable = Timetable::default();
        let mut latest = row(0).to_vec();
        let mut seen: Vec<Interval> = latest.iter().copied().map(Interval::point).collect();
        let mut last_crossing = vec![f64::NEG_INFINITY; count];
        for &[before, place] in order.array_windows() {
            let (time, values) = (self.times[before], row(place));
            seen.iter_mut().zip(values).for_each(|(seen, &value)| *seen = seen.with(value));
            if (0..count).any(|term| seen[term].width() > self.allowance(term, SEEN)) {
                // A term such as (t − 5)/|t − 5| is undefined at one time, which no step must be made to land on.
                let is_hole = row(before).iter().zip(values).any(|(old, new)| old.is_nan() && !new.is_nan());
                if !is_hole && time - timetable.stops.last().unwrap_or(&start) > gap && end - time > gap {
                    timetable.stops.push(time);
                }
                (0..count).for_each(|term| seen[term] = Interval::point(latest[term]).with(values[term]));
            }
            for (term, &new) in values.iter().enumerate().filter(|(_, new)| !new.is_nan()) {
                let (old, whole) = (std::mem::replace(&mut latest[term], new), self.whole[term]);
                let middle = 0.5 * (whole.low + whole.high);
                let crosses = (old < middle) != (new < middle) && (new - old).abs() > self.allowance(term, 0.0);
                if crosses && self.of.roles[term] != Role::Corner {
                    let crossing = time + (self.times[place] - time) * (middle - old) / (new - old);
                    timetable.shortest_pulse = timetable.shortest_pulse.min(crossing - last_crossing[term]);
                    last_crossing[term] = crossing;
                }
            }
        }
        timetable
    }
}
