//! Polynomials in several variables, multiplied out.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use super::budget::spend;

/// Coefficients come from a model's decimals, so what cancels to this share is zero: 0.1 + 0.2 − 0.3.
const CANCELLED: f64 = 1e-12;
/// The budget counts terms, and takes each to be short.
const HIGHEST_DEGREE: usize = 40;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Var(pub usize);

/// Its variables in order, each as often as its power.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Monomial(pub Vec<Var>);

/// By degree first. Multiplying keeps this order, as long division needs.
impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0.len(), &self.0).cmp(&(other.0.len(), &other.0))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Monomial {
    pub fn times(&self, other: &Self) -> Self {
        let mut all = [&self.0[..], &other.0[..]].concat();
        all.sort_unstable();
        Self(all)
    }

    pub fn over(&self, other: &Self) -> Option<Self> {
        let mut wanted = other.0.iter().peekable();
        let rest = self.0.iter().filter(|var| wanted.next_if_eq(var).is_none()).copied().collect();
        wanted.peek().is_none().then_some(Self(rest))
    }

    pub fn power(&self, var: Var) -> usize {
        self.0.iter().filter(|own| **own == var).count()
    }

    fn shared(&self, other: &Self) -> Self {
        let mut rest = other.0.clone();
        let mut takes = |var: &Var| rest.iter().position(|own| own == var).map(|place| rest.remove(place)).is_some();
        Self(self.0.iter().copied().filter(|var| takes(var)).collect())
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Poly(BTreeMap<Monomial, f64>);

impl FromIterator<(Monomial, f64)> for Poly {
    fn from_iter<I: IntoIterator<Item = (Monomial, f64)>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(monomial, coefficient)| sum.add_term(monomial, coefficient));
        sum
    }
}

impl From<Var> for Poly {
    fn from(var: Var) -> Self {
        Self::term(Monomial(vec![var]), 1.0)
    }
}

impl Poly {
    pub fn term(monomial: Monomial, coefficient: f64) -> Self {
        [(monomial, coefficient)].into_iter().collect()
    }

    pub fn number(value: f64) -> Self {
        Self::term(Monomial::default(), value)
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&Monomial, f64)> + ExactSizeIterator + Clone {
        self.0.iter().map(|(monomial, coefficient)| (monomial, *coefficient))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    fn degree(&self) -> usize {
        self.0.last_key_value().map_or(0, |(monomial, _)| monomial.0.len())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_finite(&self) -> bool {
        self.0.values().all(|coefficient| coefficient.is_finite())
    }

    pub fn as_var(&self) -> Option<Var> {
        match (self.len(), self.terms().next()) {
            (1, Some((Monomial(vars), 1.0))) if vars.len() == 1 => Some(vars[0]),
            _ => None,
        }
    }

    pub fn vars(&self) -> BTreeSet<Var> {
        self.0.keys().flat_map(|monomial| monomial.0.iter().copied()).collect()
    }

    pub fn has_both_signs(&self) -> bool {
        self.0.values().any(|coefficient| *coefficient > 0.0) && self.0.values().any(|coefficient| *coefficient < 0.0)
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: f64) {
        let sum = self.0.remove(&monomial).unwrap_or(0.0) + coefficient;
        if !sum.is_finite() || sum.abs() > CANCELLED * coefficient.abs() {
            self.0.insert(monomial, sum);
        }
    }

    pub fn plus(mut self, other: &Self, multiple: f64) -> Self {
        other.terms().for_each(|(monomial, coefficient)| self.add_term(monomial.clone(), multiple * coefficient));
        self
    }

    pub fn scaled(&self, multiple: f64) -> Self {
        Self::default().plus(self, multiple)
    }

    pub fn times(&self, other: &Self) -> Self {
        if self.degree() + other.degree() > HIGHEST_DEGREE || !spend(self.len() * other.len()) {
            return Self::number(f64::NAN);
        }
        self.terms().flat_map(|(a, x)| other.terms().map(move |(b, y)| (a.times(b), x * y))).collect()
    }

    pub fn times_power(&self, other: &Self, power: usize) -> Self {
        (0..power).fold(self.clone(), |product, _| product.times(other))
    }

    /// The quotient, if there is no remainder.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        let ((lead, by), (least, _)) = (divisor.terms().next_back()?, divisor.terms().next()?);
        self.terms().next()?.0.over(least)?;
        let (mut rest, mut quotient) = (self.clone(), Self::default());
        while let Some((top, &coefficient)) = rest.0.last_key_value() {
            let (step, multiple) = (top.over(lead).filter(|_| spend(divisor.len()))?, coefficient / by);
            if !multiple.is_finite() {
                return None;
            }
            divisor.terms().for_each(|(monomial, own)| rest.add_term(monomial.times(&step), -multiple * own));
            quotient.add_term(step, multiple);
        }
        Some(quotient)
    }

    /// The number by which `other` must be multiplied to give this.
    pub fn multiple_of(&self, other: &Self) -> Option<f64> {
        if self.len() != other.len() {
            return None;
        }
        let multiple = self.terms().next()?.1 / other.terms().next()?.1;
        let is_alike = |((a, x), (b, y)): ((&Monomial, f64), (&Monomial, f64))| {
            a == b && (x - multiple * y).abs() <= CANCELLED * x.abs()
        };
        self.terms().zip(other.terms()).all(is_alike).then_some(multiple)
    }

    /// What divides every term, and what is left.
    pub fn common(&self) -> (Monomial, Self) {
        let common = self.0.keys().cloned().reduce(|common, monomial| common.shared(&monomial)).unwrap_or_default();
        let rest = self.terms().filter_map(|(monomial, coefficient)| Some((monomial.over(&common)?, coefficient)));
        let rest = rest.collect();
        (common, rest)
    }

    /// The coefficient of each power of `var`, from the constant up.
    pub fn by_powers(&self, var: Var) -> Vec<Self> {
        let mut coefficients = vec![Self::default()];
        for (monomial, coefficient) in self.terms() {
            let power = monomial.power(var);
            coefficients.resize(coefficients.len().max(power + 1), Self::default());
            let rest = monomial.0.iter().copied().filter(|own| *own != var).collect();
            coefficients[power].add_term(Monomial(rest), coefficient);
        }
        coefficients
    }

    pub fn derivative(&self, var: Var) -> Self {
        let lowered = |(monomial, coefficient): (&Monomial, f64)| {
            Some((monomial.over(&Monomial(vec![var]))?, coefficient * monomial.power(var) as f64))
        };
        self.terms().filter_map(lowered).collect()
    }

    pub fn value(&self, values: &[f64]) -> f64 {
        self.term_values(values).sum()
    }

    /// Whether its value is zero but for rounding.
    pub fn cancels(&self, values: &[f64]) -> bool {
        self.value(values).abs() <= 1e-7 * self.term_values(values).map(f64::abs).sum::<f64>()
    }

    fn term_values(&self, values: &[f64]) -> impl Iterator<Item = f64> {
        self.terms().map(|(monomial, own)| monomial.0.iter().fold(own, |term, var| term * values[var.0]))
    }
}
