//! New variables for sums and for functions, each with the sign that can be proved of it.

use rnought_expr::{Binary, Unary};

use super::poly::Var;
use super::ratio::Ratio;
use super::sign::Sign;
use super::symbols::{LARGEST, Label, Meaning, Operation, Symbol, Symbols};

impl Symbols {
    pub fn name(&self, label: Label, terms: Vec<Ratio>) -> Var {
        let value: Ratio = terms.iter().cloned().sum();
        let is_same = |symbol: &Symbol| match &symbol.meaning {
            Meaning::Named { label: own, value: other, .. } => {
                *own == Label::SHORT && (&value / other).as_number() == Some(1.0)
            }
            _ => false,
        };
        if let Some(known) = self.find(|symbol| label == Label::SHORT && is_same(symbol)) {
            return known;
        }
        let is_each_positive = !terms.is_empty() && terms.iter().all(|term| self.sign(term) == Sign::Positive);
        let is_positive = is_each_positive || self.sign(&value) == Sign::Positive;
        self.derived(Meaning::Named { label, terms, value }, is_positive, false)
    }

    /// A name for a sum that is positive, by assumption where that does not follow.
    pub fn assume(&self, label: Label, terms: Vec<Ratio>) -> Var {
        let value: Ratio = terms.iter().cloned().sum();
        let is_assumed = self.sign(&value) != Sign::Positive;
        self.derived(Meaning::Named { label, terms, value }, true, is_assumed)
    }

    /// Arithmetic is done. Any other operation is a variable of its own, unless its value is plain.
    pub fn apply(&self, operation: Operation, arguments: Vec<Ratio>) -> Ratio {
        use Binary::*;
        let (a, b) = (&arguments[0], &arguments[arguments.len() - 1]);
        let order = || self.sign(&(b - a));
        match (operation, a.as_number(), b.as_number()) {
            (Operation::OfTwo(Gate), Some(0.0), _) => return Ratio::default(),
            _ if !a.is_finite() || !b.is_finite() => return f64::NAN.into(),
            (Operation::OfOne(op), Some(a), _) => return op.apply(a).into(),
            (Operation::OfTwo(op), Some(a), Some(b)) => return op.apply(a, b).into(),
            (Operation::OfOne(Unary::Negate), ..) => return -a,
            (Operation::OfOne(Unary::Abs), ..) if self.sign(a) == Sign::Positive => return a.clone(),
            (Operation::OfTwo(Add), ..) => return a + b,
            (Operation::OfTwo(Subtract), ..) => return a - b,
            // A condition is 0 or 1.
            (Operation::OfTwo(Multiply | Gate), ..) => return a * b,
            (Operation::OfTwo(Divide), ..) => return a / b,
            (Operation::OfTwo(Power), _, Some(power)) if power.fract() == 0.0 && power.abs() < 10.0 => {
                return a.pow(power as i32);
            }
            (Operation::OfTwo(Power), Some(0.0), _) if self.sign(b) == Sign::Positive => return Ratio::default(),
            // It is 0, 1 or infinite, as the power's sign has it.
            (Operation::OfTwo(Power), Some(0.0), _) => return f64::NAN.into(),
            (Operation::OfTwo(op @ (Less | AtMost | Min | Max)), ..)
                if let sign @ (Sign::Positive | Sign::Negative) = order() =>
            {
                let (rises, [low, high]) =
                    (sign == Sign::Positive, if sign == Sign::Positive { [a, b] } else { [b, a] });
                return match op {
                    Min => low.clone(),
                    Max => high.clone(),
                    _ => f64::from(rises).into(),
                };
            }
            _ => {}
        }
        self.call(operation, arguments)
    }

    /// The variable for a function of these arguments.
    pub fn call(&self, operation: Operation, arguments: Vec<Ratio>) -> Ratio {
        use Binary::{Max, Min, Power};
        let (a, b) = (&arguments[0], &arguments[arguments.len() - 1]);
        if arguments.iter().map(|argument| self.size(argument)).sum::<usize>() > LARGEST {
            return f64::NAN.into();
        }
        let is_same = |symbol: &Symbol| match &symbol.meaning {
            Meaning::Call(own, parts) => {
                *own == operation
                    && parts.iter().zip(&arguments).all(|(a, b)| a == b || (a / b).as_number() == Some(1.0))
            }
            _ => false,
        };
        if let Some(known) = self.find(is_same) {
            return known.into();
        }
        let [a, b] = [a, b].map(|argument| self.sign(argument) == Sign::Positive);
        let is_positive = match operation {
            Operation::OfOne(Unary::Exp) => true,
            Operation::OfOne(Unary::Sqrt | Unary::Tanh) | Operation::OfTwo(Power) => a,
            Operation::OfTwo(Min) => a && b,
            Operation::OfTwo(Max) => a || b,
            _ => false,
        };
        self.derived(Meaning::Call(operation, arguments), is_positive, false).into()
    }
}
