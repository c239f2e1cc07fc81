//! The range of an expression while its inputs cover ranges (Moore, 1966).
//!
//! A range may be wider than the true one, by less the narrower the inputs are. It leaves out values that are
//! undefined, and both its ends are NaN if all of them are.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::{Binary, Unary};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const EMPTY: Self = Self { low: f64::NAN, high: f64::NAN };
    const EVERYTHING: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    pub fn point(value: f64) -> Self {
        Self { low: value, high: value }
    }

    /// Widened to take in a value, unless that is NaN.
    pub fn with(self, value: f64) -> Self {
        Self { low: self.low.min(value), high: self.high.max(value) }
    }

    fn around(values: &[f64]) -> Self {
        values.iter().fold(Self::EMPTY, |range, &value| range.with(value))
    }

    pub fn width(self) -> f64 {
        if self.high > self.low { self.high - self.low } else { 0.0 }
    }

    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    fn not_negative(self) -> Self {
        if self.high >= 0.0 { Self { low: self.low.max(0.0), ..self } } else { Self::EMPTY }
    }

    pub fn unary(self, op: Unary) -> Self {
        let ends = |range: Self| Self::around(&[op.apply(range.low), op.apply(range.high)]);
        // The sine and the cosine reach 1 at `crest`, and again after every turn.
        let wave = |crest: f64| {
            let passes = |angle: f64| angle + TAU * ((self.low - angle) / TAU).ceil() <= self.high;
            let range = if passes(crest) { ends(self).with(1.0) } else { ends(self) };
            if passes(crest + PI) { range.with(-1.0) } else { range }
        };
        match op {
            Unary::Abs if self.contains(0.0) => ends(self).with(0.0),
            Unary::Negate | Unary::Exp | Unary::Abs | Unary::Tanh | Unary::Floor => ends(self),
            Unary::Sqrt | Unary::Ln => ends(self.not_negative()),
            Unary::Sin => wave(FRAC_PI_2),
            Unary::Cos => wave(0.0),
        }
    }

    pub fn binary(self, op: Binary, other: Self) -> Self {
        if op == Binary::Gate {
            return match (self.contains(0.0), self.width()) {
                (true, 0.0) => Self::point(0.0),
                (true, _) => other.with(0.0),
                (false, _) => other,
            };
        }
        if self.low.is_nan() || other.low.is_nan() {
            return Self::EMPTY;
        }
        let corners = |a: Self| {
            let pairs = [(a.low, other.low), (a.low, other.high), (a.high, other.low), (a.high, other.high)];
            Self::around(&pairs.map(|(a, b)| op.apply(a, b)))
        };
        let is_whole_power = other.low == other.high && other.low.fract() == 0.0;
        match op {
            Binary::Divide if other.low < 0.0 && other.high > 0.0 => Self::EVERYTHING,
            // The sign of a zero says from which side it is reached.
            Binary::Divide if other.low < 0.0 && other.high == 0.0 => {
                self.unary(Unary::Negate).binary(op, Self { low: 0.0, high: -other.low })
            }
            Binary::Power if !is_whole_power => corners(self.not_negative()),
            Binary::Power if other.low % 2.0 == 0.0 => corners(self.unary(Unary::Abs)),
            Binary::Power if other.low < 0.0 && self.contains(0.0) => Self::EVERYTHING,
            _ => corners(self),
        }
    }

    /// Tighter than a product, whose factors could differ in sign.
    pub fn squared(self) -> Self {
        let size = self.unary(Unary::Abs);
        size.binary(Binary::Multiply, size)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_holds_every_defined_value() {
        let ends = [-7.0, -2.0, -0.5, 0.0, 0.3, 2.0, 3.0, 9.0];
        let pairs = ends.iter().flat_map(|&low| ends.map(|high| Interval { low, high }));
        let ranges: Vec<Interval> = pairs.filter(|range| range.low <= range.high).collect();
        let inside =
            |range: Interval| (0..=16).map(move |i| (range.low + range.width() * f64::from(i) / 16.0).min(range.high));
        let holds = |range: Interval, value: f64| {
            let rounding = 1e-12 * (1.0 + value.abs());
            !value.is_finite() || (range.low - rounding <= value && value <= range.high + rounding)
        };
        for &a in &ranges {
            use {Binary::*, Unary::*};
            for op in [Negate, Sqrt, Exp, Ln, Abs, Sin, Cos, Tanh, Floor] {
                assert!(inside(a).all(|x| holds(a.unary(op), op.apply(x))), "{op:?} of {a:?}");
            }
            for (op, &b) in [Add, Subtract, Multiply, Divide, Power, Min, Max, Less, AtMost, Gate]
                .into_iter()
                .flat_map(|op| ranges.iter().map(move |b| (op, b)))
            {
                // A negative base has a value only at whole exponents, which a moving exponent just touches.
                if op != Power || a.low >= 0.0 || b.width() == 0.0 {
                    let all = inside(a).all(|x| inside(b).all(|y| holds(a.binary(op, b), op.apply(x, y))));
                    assert!(all, "{op:?} of {a:?} and {b:?}");
                }
            }
        }
    }
}
