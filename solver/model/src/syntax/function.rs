//! The functions and the comparisons of the language.

use rnought_expr::{Binary, Unary};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Function {
    OfOne(Unary),
    OfSeveral(Binary),
    Ceil,
    /// The remainder, with the sign of the divisor.
    Mod,
    /// Of a condition and two values.
    If,
    /// These two take the argument, and then each knot followed by its value.
    Steps,
    Ramp,
    /// These four make conditions, and are written as operators. `And` and `Or` take two or more.
    Compare(Relation),
    And,
    Or,
    Not,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Relation {
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

impl Relation {
    pub fn sign(self) -> &'static str {
        ["<", "<=", ">", ">=", "==", "!="][self as usize]
    }

    pub fn holds(self, a: f64, b: f64) -> bool {
        [a < b, a <= b, a > b, a >= b, a == b, a != b][self as usize]
    }
}

impl Function {
    /// Those that are written with a name and brackets.
    pub const ALL: [(&str, Self); 16] = [
        ("sqrt", Self::OfOne(Unary::Sqrt)),
        ("exp", Self::OfOne(Unary::Exp)),
        ("ln", Self::OfOne(Unary::Ln)),
        ("log", Self::OfOne(Unary::Ln)),
        ("abs", Self::OfOne(Unary::Abs)),
        ("sin", Self::OfOne(Unary::Sin)),
        ("cos", Self::OfOne(Unary::Cos)),
        ("tanh", Self::OfOne(Unary::Tanh)),
        ("floor", Self::OfOne(Unary::Floor)),
        ("ceil", Self::Ceil),
        ("mod", Self::Mod),
        ("min", Self::OfSeveral(Binary::Min)),
        ("max", Self::OfSeveral(Binary::Max)),
        ("if", Self::If),
        ("steps", Self::Steps),
        ("ramp", Self::Ramp),
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Compare(relation) => relation.sign(),
            Self::And => "and",
            Self::Or => "or",
            Self::Not => "not",
            _ => Self::ALL.iter().find(|(_, function)| *function == self).map_or("", |(name, _)| name),
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|(known, _)| *known == name).map(|(_, function)| *function)
    }

    pub fn makes_condition(self) -> bool {
        matches!(self, Self::Compare(_) | Self::And | Self::Or | Self::Not)
    }

    /// A condition is 1 where it holds, and otherwise 0.
    pub(super) fn apply(self, values: &[f64]) -> f64 {
        let (x, knots) = (values[0], values[1..].as_chunks::<2>().0);
        match self {
            Self::OfOne(op) => op.apply(x),
            Self::OfSeveral(op) => values[1..].iter().fold(x, |a, &b| op.apply(a, b)),
            Self::Ceil => x.ceil(),
            Self::Mod => x - values[1] * (x / values[1]).floor(),
            Self::If => values[if x == 0.0 { 2 } else { 1 }],
            Self::Steps | Self::Ramp => match knots.iter().rposition(|[knot, _]| *knot <= x).map(|last| &knots[last..])
            {
                Some([[from, old], [to, new], ..]) if self == Self::Ramp => {
                    old + (new - old) / (to - from) * (x - from)
                }
                later => later.unwrap_or(knots)[0][1],
            },
            Self::Compare(relation) => f64::from(relation.holds(x, values[1])),
            Self::And => f64::from(!values.contains(&0.0)),
            Self::Or => f64::from(values.contains(&1.0)),
            Self::Not => 1.0 - x,
        }
    }
}
