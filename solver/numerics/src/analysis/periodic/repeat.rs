//! Whether the rates repeat, read off their formulas.
//!
//! Samples would miss a short pulse, or a change that comes late. So each node of the graph is given what a shift in
//! time by one period does to it, from time itself upwards.

use std::f64::consts::{PI, SQRT_2};

use rnought_api::{ParameterId, limits};
use rnought_expr::{Binary, Id, Node, Unary};
use rnought_model::{Compiled, Inputs};

/// Two lengths this close are the same.
pub const ROUNDING: f64 = 1e-9;
/// A wave's phase may be out by this share, so that 3.1416 does for π.
const ROUGH_PI: f64 = 1e-5;
/// Of `floor` and `mod` within one another.
const MOST_LAYERS: usize = 4;

/// The least common multiple of lengths that are positive.
pub fn common_multiple(lengths: &[f64]) -> Option<f64> {
    let longest = lengths.iter().copied().reduce(f64::max)?;
    let fits = |whole: &f64| lengths.iter().all(|length| whole_number(whole / length, ROUNDING).is_some());
    (1..=limits::REPEATS).map(|repeats| repeats as f64 * longest).find(fits)
}

fn whole_number(value: f64, tolerance: f64) -> Option<f64> {
    Some(value.round()).filter(|whole| (value - whole).abs() <= (tolerance * whole.abs()).min(1e-3))
}

/// What becomes of a value one period later.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Shift {
    /// A straight line in time, with its value at the start. If it does not rise, it is a constant.
    Line {
        start: f64,
        rise: f64,
    },
    /// It is larger by this much.
    Rises(f64),
    ChangesSign,
    Other,
}

use Shift::{ChangesSign, Line, Other, Rises};

const REPEATS: Shift = Rises(0.0);

impl Shift {
    fn constant(start: f64) -> Self {
        Line { start, rise: 0.0 }
    }

    fn rise(self) -> Option<f64> {
        if let Line { rise, .. } | Rises(rise) = self { Some(rise) } else { None }
    }

    fn value(self) -> Option<f64> {
        if let Line { start, rise: 0.0 } = self { Some(start) } else { None }
    }

    fn repeats(self) -> bool {
        self.rise() == Some(0.0)
    }

    fn times(self, factor: f64) -> Self {
        match self {
            _ if factor == 0.0 => Self::constant(0.0),
            Line { start, rise: 0.0 } => Self::constant(factor * start),
            Line { start, rise } => Line { start: factor * start, rise: factor * rise },
            Rises(rise) if rise != 0.0 => Rises(factor * rise),
            _ => self,
        }
    }

    fn plus(self, other: Self) -> Self {
        let sum = |(a, b): (f64, f64)| if (a + b).abs() <= ROUNDING * a.abs() { 0.0 } else { a + b };
        match (self, other, self.rise().zip(other.rise()).map(sum)) {
            (Line { start: a, .. }, Line { start: b, .. }, Some(rise)) => Line { start: a + b, rise },
            (_, _, Some(rise)) => Rises(rise),
            (ChangesSign, ChangesSign, _) => ChangesSign,
            _ => Other,
        }
    }

    fn unary(self, op: Unary) -> Self {
        if let Some(value) = self.value() {
            return Self::constant(op.apply(value));
        }
        match (op, self, self.rise()) {
            (Unary::Negate, ..) => self.times(-1.0),
            (_, _, Some(0.0)) | (Unary::Abs | Unary::Cos, ChangesSign, _) => REPEATS,
            (Unary::Sin | Unary::Tanh, ChangesSign, _) => ChangesSign,
            (Unary::Floor, _, Some(rise)) => whole_number(rise, ROUNDING).map_or(Other, Rises),
            (Unary::Sin | Unary::Cos, _, Some(rise)) => match whole_number(rise / PI, ROUGH_PI) {
                Some(half_turns) if half_turns % 2.0 == 0.0 => REPEATS,
                Some(_) => ChangesSign,
                None => Other,
            },
            _ => Other,
        }
    }

    fn binary(self, op: Binary, other: Self) -> Self {
        use Binary::*;
        match (op, self.value(), other.value()) {
            (_, Some(a), Some(b)) => Self::constant(op.apply(a, b)),
            (Add, ..) => self.plus(other),
            (Subtract, ..) => self.plus(other.times(-1.0)),
            (Multiply, Some(factor), _) | (Divide, Some(factor @ 0.0), _) => other.times(factor),
            (Multiply, _, Some(factor)) => self.times(factor),
            (Divide, _, Some(divisor)) => self.times(1.0 / divisor),
            (Gate, Some(condition), _) => other.times(f64::from(condition != 0.0)),
            (Less | AtMost, ..) => match self.plus(other.times(-1.0)) {
                difference if difference.repeats() => REPEATS,
                // The two sides crossed before the start, and only move apart.
                Line { start, rise } if start * rise >= 0.0 => Self::constant(f64::from(rise < 0.0)),
                _ => Other,
            },
            (Power, _, Some(power)) if self == ChangesSign && power % 2.0 == 0.0 => REPEATS,
            _ if self.repeats() && other.repeats() => REPEATS,
            (Multiply | Divide, ..) if [self, other].iter().all(|side| *side == ChangesSign || side.repeats()) => {
                if self == other {
                    REPEATS
                } else {
                    ChangesSign
                }
            }
            _ => Other,
        }
    }
}

/// Some formulas of a model, with the values of its parameters. The classes are taken to repeat.
pub struct Formulas<'a> {
    pub model: &'a Compiled,
    pub roots: &'a [Id],
    pub parameters: &'a [f64],
    /// The parameters that events change. They are taken to repeat, too.
    pub stored: &'a [ParameterId],
}

impl Formulas<'_> {
    /// The place of the first that is not seen to repeat with this period.
    pub fn first_not_repeating(&self, period: f64) -> Option<usize> {
        let shifts = self.shifts(period, |_| {});
        self.roots.iter().position(|root| !shifts[root.index()].repeats())
    }

    /// A period of them all, from the waves and the `floor`s in them.
    pub fn period(&self) -> Option<f64> {
        // Nothing repeats with the first that is tried, and so each wave says how long it needs.
        let (mut period, mut needed) = (1e-3 * SQRT_2 * (self.model.span.1 - self.model.span.0), Vec::new());
        for _ in 0..MOST_LAYERS {
            self.shifts(period, |length| needed.push(length));
            period = common_multiple(&needed)?;
        }
        [0.5 * period, period].into_iter().find(|&period| self.first_not_repeating(period).is_none())
    }

    /// For each node. `needs` is told the period of each wave and `floor` that does not fit this one.
    fn shifts(&self, period: f64, mut needs: impl FnMut(f64)) -> Vec<Shift> {
        let (graph, inputs) = (&self.model.graph, self.model.inputs());
        let nodes = graph.below(self.roots);
        let mut shifts = vec![Other; nodes.last().map_or(0, |last| last.index() + 1)];
        for id in nodes {
            shifts[id.index()] = match graph.node(id) {
                Node::Constant(bits) => Shift::constant(f64::from_bits(bits)),
                Node::Input(Inputs::TIME) => Line { start: self.model.span.0, rise: period },
                Node::Input(input) if inputs.is_total(input) => Other,
                Node::Input(input) => match inputs.as_parameter(input).filter(|own| !self.stored.contains(own)) {
                    Some(parameter) => Shift::constant(self.parameters[parameter]),
                    None => REPEATS,
                },
                Node::Binary(op, a, b) => shifts[a.index()].binary(op, shifts[b.index()]),
                Node::Unary(op, a) => {
                    let (argument, shift) = (shifts[a.index()], shifts[a.index()].unary(op));
                    match (op, argument.rise().filter(|_| shift.rise().is_none())) {
                        (Unary::Sin | Unary::Cos, Some(rise)) => needs(2.0 * PI * period / rise.abs()),
                        (Unary::Floor, Some(rise)) => needs(period / rise.abs()),
                        _ => {}
                    }
                    shift
                }
            };
        }
        shifts
    }
}
