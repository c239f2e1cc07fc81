//! Sums of products, in which brackets stay closed unless they are asked to open.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use rnought_api::name::canonical;
use rnought_api::number::rounded;

use crate::syntax::Function;

/// Past this many names and numbers an expression is too long to read, and work on it stops.
const LARGEST: usize = 600;
/// The terms of four brackets of two.
const MOST_GROUPED: usize = 16;

#[derive(Debug, Clone, Default)]
pub struct Sum(pub Vec<Term>);

#[derive(Debug, Clone)]
pub struct Term {
    pub coefficient: f64,
    /// Each with its exponent, which is not zero.
    pub factors: Vec<(Factor, i32)>,
}

#[derive(Debug, Clone)]
pub struct Factor {
    /// The same for factors that differ only in the order of their parts.
    pub key: u64,
    /// Whether it has a class or time in it.
    pub varies: bool,
    size: usize,
    pub shape: Rc<Shape>,
}

#[derive(Debug)]
pub enum Shape {
    Name(String),
    Bracket(Sum),
    Power(Sum, Sum),
    Call(Function, Vec<Sum>),
}

fn hashed(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Factor {
    pub fn name(name: &str, varies: bool) -> Self {
        Self { key: hashed(canonical(name)), varies, size: 1, shape: Rc::new(Shape::Name(name.into())) }
    }

    pub fn of(shape: Shape) -> Self {
        let (tag, parts): (_, Vec<&Sum>) = match &shape {
            Shape::Name(name) => return Self::name(name, false),
            Shape::Bracket(sum) => ("(", vec![sum]),
            Shape::Power(base, exponent) => ("^", vec![base, exponent]),
            Shape::Call(function, arguments) => (function.name(), arguments.iter().collect()),
        };
        let key = hashed((tag, parts.iter().map(|part| part.key()).collect::<Vec<_>>()));
        let (varies, size) = (
            parts.iter().any(|part| part.varies()),
            parts.iter().fold(1, |size, part| part.size().saturating_add(size)),
        );
        Self { key, varies, size, shape: Rc::new(shape) }
    }
}

impl From<Factor> for Sum {
    fn from(factor: Factor) -> Self {
        Self(vec![Term { coefficient: 1.0, factors: vec![(factor, 1)] }])
    }
}

impl From<Term> for Sum {
    fn from(term: Term) -> Self {
        Self(if term.coefficient == 0.0 { Vec::new() } else { vec![term] })
    }
}

impl Term {
    pub fn number(coefficient: f64) -> Self {
        Self { coefficient, factors: Vec::new() }
    }

    /// Of the factors that pass `keep`, whatever their order.
    pub fn key_of(&self, keep: impl Fn(&Factor) -> bool) -> u64 {
        self.factors
            .iter()
            .filter(|(factor, _)| keep(factor))
            .fold(0, |key, (factor, power)| key.wrapping_add(hashed((factor.key, power))))
    }

    pub fn key(&self) -> u64 {
        self.key_of(|_| true)
    }

    pub fn exponent(&self, factor: &Factor) -> i32 {
        self.factors.iter().find(|(own, _)| own.key == factor.key).map_or(0, |(_, power)| *power)
    }

    /// This times a whole power of another.
    pub fn times(mut self, other: &Self, power: i32) -> Self {
        self.coefficient = if power == -1 {
            self.coefficient / other.coefficient
        } else {
            self.coefficient * other.coefficient.powi(power)
        };
        for (factor, exponent) in &other.factors {
            match self.factors.iter_mut().find(|(own, _)| own.key == factor.key) {
                Some((_, own)) => *own = own.saturating_add(exponent.saturating_mul(power)),
                None => self.factors.push((factor.clone(), exponent.saturating_mul(power))),
            }
        }
        self.factors.retain(|(_, exponent)| *exponent != 0);
        self
    }
}

impl Sum {
    pub fn number(value: f64) -> Self {
        Term::number(value).into()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn varies(&self) -> bool {
        self.0.iter().flat_map(|term| &term.factors).any(|(factor, _)| factor.varies)
    }

    pub fn size(&self) -> usize {
        self.0
            .iter()
            .flat_map(|term| &term.factors)
            .fold(self.0.len(), |size, (factor, _)| size.saturating_add(factor.size))
    }

    pub fn is_large(&self) -> bool {
        self.size() > LARGEST
    }

    fn key(&self) -> u64 {
        self.0
            .iter()
            .fold(0, |key, term| key.wrapping_add(hashed((term.key(), rounded(term.coefficient, 13).to_bits()))))
    }

    /// This plus a multiple of another, with like terms gathered.
    pub fn plus(mut self, other: &Self, multiple: f64) -> Self {
        for term in &other.0 {
            let (key, more) = (term.key(), multiple * term.coefficient);
            match self.0.iter_mut().find(|own| own.key() == key) {
                Some(own) if (own.coefficient + more).abs() <= 1e-14 * more.abs() => own.coefficient = 0.0,
                Some(own) => own.coefficient += more,
                None => self.0.push(Term { coefficient: more, factors: term.factors.clone() }),
            }
        }
        self.0.retain(|term| term.coefficient != 0.0);
        self
    }

    /// The factors that every term has.
    pub fn common(&self) -> Term {
        let shared = |(factor, power): &(Factor, i32)| {
            let least = self.0.iter().map(|term| term.exponent(factor).saturating_mul(power.signum())).min()?;
            (least > 0).then(|| (factor.clone(), least * power.signum()))
        };
        Term {
            coefficient: 1.0,
            factors: self.0.iter().take(1).flat_map(|term| &term.factors).filter_map(shared).collect(),
        }
    }

    /// As one product: the common factors, and a bracket that starts with a positive term.
    pub fn factored(&self) -> Term {
        if self.0.len() < 2 {
            return self.0.first().cloned().unwrap_or(Term::number(0.0));
        }
        let sign = if self.0.iter().all(|term| term.coefficient < 0.0) { -1.0 } else { 1.0 };
        let mut common = Term { coefficient: sign, ..self.common() };
        let mut rest: Vec<Term> = self.0.iter().map(|term| term.clone().times(&common, -1)).collect();
        tiny_sort::stable::sort_by_key(&mut rest, |term| term.coefficient < 0.0);
        common.factors.push((Factor::of(Shape::Bracket(Self(rest))), 1));
        Term::number(1.0).times(&common, 1)
    }

    /// The same, with a bracket for each factor of two terms, as in (1 − p)·(1 − u).
    pub fn factored_by_grouping(&self) -> Term {
        let by = |(factor, _): &(Factor, i32)| {
            let (with, without) = self.0.iter().cloned().partition::<Vec<_>, _>(|term| term.exponent(factor) > 0);
            (with.len() == without.len() && with.len() > 1).then_some(())?;
            let (with, without) = (Self(with), Self(without));
            let times =
                |sum: &Self, by: &Term, power| Self(sum.0.iter().map(|own| own.clone().times(by, power)).collect());
            let mut ratios = without.0.iter().map(|term| with.0[0].clone().times(term, -1));
            let ratio = ratios.find(|ratio| with.clone().plus(&times(&without, ratio, 1), -1.0).is_zero())?;
            let common = without.common();
            let pair = Self(vec![common.clone(), common.clone().times(&ratio, 1)]);
            Some(pair.factored().times(&times(&without, &common, -1).factored_by_grouping(), 1))
        };
        let factors = self.0.iter().filter(|_| self.0.len() <= MOST_GROUPED).flat_map(|term| &term.factors);
        factors.into_iter().find_map(by).unwrap_or_else(|| self.factored())
    }

    /// This times a whole power of another, with no bracket opened.
    pub fn times(&self, other: &Self, power: i32) -> Self {
        if self.is_zero() {
            return Self::default();
        }
        Self::from(self.factored().times(&other.factored(), power)).unwrapped()
    }

    /// A bracket that stands alone needs no brackets.
    fn unwrapped(self) -> Self {
        match &self.0[..] {
            [Term { coefficient, factors }] if coefficient.abs() == 1.0 => match &factors[..] {
                [(Factor { shape, .. }, 1)] if let Shape::Bracket(inner) = &**shape => {
                    Self::default().plus(inner, *coefficient)
                }
                _ => self,
            },
            _ => self,
        }
    }

    /// With every bracket multiplied out, but for those that divide or would make it too long.
    pub fn expanded(&self) -> Self {
        self.expanded_where(|_| true)
    }

    /// The same, for the brackets whose contents pass a test.
    pub fn expanded_where(&self, opens: impl Fn(&Self) -> bool + Copy) -> Self {
        self.0.iter().fold(Self::default(), |sum, term| {
            let mut product = Self::number(term.coefficient);
            for (factor, power) in &term.factors {
                let (inner, times) = match &*factor.shape {
                    Shape::Bracket(inner)
                        if (1..=3).contains(power) && product.0.len() <= LARGEST / 10 && opens(inner) =>
                    {
                        (inner.expanded_where(opens), *power)
                    }
                    _ => (Self(vec![Term { coefficient: 1.0, factors: vec![(factor.clone(), *power)] }]), 1),
                };
                if product.0.len().saturating_mul(inner.0.len().saturating_pow(times as u32)) > LARGEST {
                    return sum.plus(&term.clone().into(), 1.0);
                }
                for _ in 0..times {
                    let by = |piece: &Term| Self(inner.0.iter().map(|other| piece.clone().times(other, 1)).collect());
                    product = product.0.iter().fold(Self::default(), |sum, piece| sum.plus(&by(piece), 1.0));
                }
            }
            sum.plus(&product, 1.0)
        })
    }

    /// The shorter of this and its expansion, with terms such as a/(a + b) + b/(a + b) put together.
    pub fn simplified(&self) -> Self {
        [self.clone(), self.expanded()]
            .map(Self::cancelled)
            .into_iter()
            .min_by_key(|sum| sum.size() + sum.0.len())
            .unwrap_or_default()
    }

    fn cancelled(mut self) -> Self {
        let shorter = |sum: &Self| {
            let divisors = sum.0.iter().flat_map(|term| {
                term.factors.iter().filter(|(_, power)| *power < 0).map(move |(factor, _)| (term, factor))
            });
            divisors.into_iter().find_map(|(term, factor)| {
                let Shape::Bracket(inner) = &*factor.shape else { return None };
                let multiple = term.clone().times(&inner.0[0], -1);
                let pieces = Self(inner.0.iter().map(|piece| multiple.clone().times(piece, 1)).collect());
                let whole = Self::from(multiple).times(&factor.clone().into(), 1);
                Some(sum.clone().plus(&pieces, -1.0).plus(&whole, 1.0)).filter(|new| new.0.len() < sum.0.len())
            })
        };
        while let Some(next) = shorter(&self) {
            self = next;
        }
        self
    }
}
