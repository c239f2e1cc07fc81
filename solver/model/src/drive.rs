//! The equations as a run follows them, from one event or switch to the next.
//!
//! Two things differ from the model's own graph. A parameter that changes gradually is a line in time. And whatever
//! jumps, such as a comparison, is *held*: it is an input, which changes only where the run has located the jump. So a
//! step never meets a rate that is not smooth. Both take further inputs, which follow the parameters.

use std::borrow::Cow;
use std::collections::HashSet;
use std::f64::consts::PI;

use rnought_api::ParameterId;
use rnought_expr::{Binary, Graph, Id, Node, Tape, TimeTerms, Unary};

use crate::parts::{Inputs, Parts};
use crate::rules::{Branch, Effect};
use crate::schedule::Stretch;
use crate::syntax::Timing;

#[derive(Debug)]
pub struct Drive {
    /// The parameters that a `reach` line moves.
    pub ramped: Vec<ParameterId>,
    /// What is held, as it would be if it were not, and then the points at which parts of that turn round.
    pub jumps: Vec<Id>,
    /// The model's slopes and then its noises, with the ramps in them and nothing held.
    pub ramped_rates: Vec<Id>,
    /// The model's slopes, with the ramps in them and the jumps held.
    pub slope_tape: Tape,
    /// The value of each jump, and then for each a measure that is zero where it jumps. Nothing is held in it.
    pub jump_tape: Tape,
    /// The formulas by their slots, and then the conditions of `branches`. Nothing is held in it.
    pub formula_tape: Tape,
    /// Those that a flow or a noise depends on, each once.
    pub branches: Vec<Branch>,
    /// Those of the flows, the totals, the noise, the running cost and the conditions.
    pub time_terms: Option<TimeTerms>,
}

impl Drive {
    /// `slope_tape` is that of `slopes`.
    pub fn new(graph: &mut Graph, parts: &Parts, slopes: &[Id], slope_tape: &Tape) -> Self {
        let ramped = ramped(parts);
        let with_ramps = |graph: &mut Graph, roots: &[Id]| with_ramps(graph, parts, &ramped, roots);
        let noises: Vec<Id> = parts.noises.iter().map(|noise| noise.rate).collect();
        let flows: Vec<Id> = parts.flows.iter().map(|flow| flow.rate).chain(noises.iter().copied()).collect();
        let mut in_flows: HashSet<Id> =
            if parts.branches.is_empty() { HashSet::new() } else { graph.below(&flows).into_iter().collect() };
        let branches: Vec<Branch> =
            parts.branches.iter().copied().filter(|branch| in_flows.remove(&branch.condition)).collect();

        let rates: Vec<Id> =
            flows.into_iter().chain(parts.totals.iter().map(|total| total.value)).chain(parts.running_cost).collect();
        let conditions: Vec<Id> =
            parts.rules.iter().flat_map(|rule| rule.conditions()).map(|part| part.value).collect();
        let roots = with_ramps(graph, &[slopes, &rates, &conditions].concat());
        let first_held = parts.inputs().parameter(ParameterId(parts.parameters.len())) + 1 + ramped.len();
        let (mut jumps, mut guards) = (Vec::new(), Vec::new());
        let held = graph.rewrite(&roots, |graph, original, copy| {
            if !graph.jumps(original) || !graph.varies(copy) {
                return copy;
            }
            jumps.push(original);
            guards.push(copy);
            graph.input(first_held + jumps.len() - 1)
        });
        jumps.extend(turning_points(graph, &jumps));
        let margins: Vec<Id> = jumps.iter().map(|&jump| margin(graph, jump)).collect();
        let formulas: Vec<Id> =
            parts.formulas.iter().copied().chain(branches.iter().map(|branch| branch.condition)).collect();
        let formulas = with_ramps(graph, &formulas);
        let (held_slopes, held_rates) = (&held[..slopes.len()], &held[slopes.len()..][..rates.len()]);
        Self {
            ramped_rates: with_ramps(graph, &[slopes, &noises].concat()),
            slope_tape: if held_slopes == slopes { slope_tape.clone() } else { Tape::new(graph, held_slopes) },
            jump_tape: Tape::new(graph, &[&jumps[..], &margins].concat()),
            formula_tape: Tape::new(graph, &formulas),
            time_terms: TimeTerms::new(graph, held_rates, &guards),
            ramped,
            jumps,
            branches,
        }
    }

    /// What its tapes take in place of the parameters: those, the start of the stretch, the slopes, and what is held.
    pub fn inputs<'s>(&self, stretch: &'s Stretch) -> Cow<'s, [f64]> {
        if self.ramped.is_empty() && self.jumps.is_empty() {
            return Cow::from(&stretch.parameters);
        }
        let slope =
            |parameter: &ParameterId| stretch.ramps.iter().find(|ramp| ramp.0 == *parameter).map_or(0.0, |ramp| ramp.1);
        let held = (0..self.jumps.len()).map(|jump| stretch.held.get(jump).copied().unwrap_or(0.0));
        stretch
            .parameters
            .iter()
            .copied()
            .chain([stretch.start])
            .chain(self.ramped.iter().map(slope))
            .chain(held)
            .collect()
    }
}

fn ramped(parts: &Parts) -> Vec<ParameterId> {
    let mut is_ramped = vec![false; parts.parameters.len()];
    for rule in &parts.rules {
        if let Effect::Set(Timing::Gradual { .. }, values) = &rule.effect {
            values.iter().for_each(|(parameter, _)| is_ramped[*parameter] = true);
        }
    }
    parts.parameter_ids().filter(|&parameter| is_ramped[parameter]).collect()
}

/// `roots` with p + slope·(t − start of the stretch) in place of each of the `ramped`, over [`Drive::inputs`].
pub fn with_ramps(graph: &mut Graph, parts: &Parts, ramped: &[ParameterId], roots: &[Id]) -> Vec<Id> {
    if ramped.is_empty() {
        return roots.to_vec();
    }
    let inputs = parts.inputs();
    let first = inputs.parameter(ParameterId(parts.parameters.len()));
    let (time, start) = (graph.input(Inputs::TIME), graph.input(first));
    let elapsed = graph.subtract(time, start);
    let line = |(place, &parameter): (usize, &ParameterId)| {
        let (value, slope) = (graph.input(inputs.parameter(parameter)), graph.input(first + 1 + place));
        graph.dot(&[(Id::ONE, value), (slope, elapsed)])
    };
    let lines: Vec<Id> = ramped.iter().enumerate().map(line).collect();
    graph.substitute(roots, |input| Some(lines[ramped.binary_search(&inputs.as_parameter(input)?).ok()?]))
}

/// A condition such as |X − 5| < 0.1 can come and go within a step, while X moves one way. So the run also stops where
/// a part of a condition turns round. Terms in time alone have their own stops.
fn turning_points(graph: &mut Graph, jumps: &[Id]) -> Vec<Id> {
    let has_state = graph.dependence(|input| (1..graph.varying_inputs()).contains(&input));
    let (half_turn, quarter) = (graph.constant(PI), graph.constant(0.5));
    let mut turns = Vec::new();
    for id in graph.below(jumps).into_iter().filter(|id| has_state[id.index()]) {
        turns.push(match graph.node(id) {
            Node::Unary(Unary::Abs, a) => graph.binary(Binary::Less, a, Id::ZERO),
            Node::Binary(Binary::Multiply, a, b) if a == b => graph.binary(Binary::Less, a, Id::ZERO),
            Node::Binary(Binary::Power, a, b) if graph.value(b).is_some_and(|power| power % 2.0 == 0.0) => {
                graph.binary(Binary::Less, a, Id::ZERO)
            }
            Node::Binary(Binary::Min | Binary::Max, a, b) => graph.binary(Binary::Less, a, b),
            Node::Unary(wave @ (Unary::Sin | Unary::Cos), a) => {
                let halves = graph.divide(a, half_turn);
                let halves = graph.add(halves, if wave == Unary::Sin { quarter } else { Id::ZERO });
                graph.unary(Unary::Floor, halves)
            }
            _ => continue,
        });
    }
    turns
}

fn margin(graph: &mut Graph, jump: Id) -> Id {
    match graph.node(jump) {
        Node::Binary(_, a, b) => graph.subtract(a, b),
        // For a floor, how far its argument is from the nearer whole number.
        Node::Unary(_, a) => {
            let above = graph.subtract(a, jump);
            let below = graph.subtract(Id::ONE, above);
            graph.binary(Binary::Min, above, below)
        }
        Node::Constant(_) | Node::Input(_) => Id::ONE,
    }
}
