//! Rational functions, kept as products of their factors.

use std::collections::BTreeSet;
use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::rc::Rc;

use super::budget::spend;
use super::factor::factors;
use super::poly::{Poly, Var};

const HIGHEST_POWER: i32 = 64;

/// A coefficient of NaN stands for what is undefined, or was too much work.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Ratio {
    pub coefficient: f64,
    /// Variables and sums, none a multiple of another, each with a power that is not zero.
    pub factors: Vec<(Rc<Poly>, i32)>,
}

impl From<f64> for Ratio {
    fn from(value: f64) -> Self {
        Self { coefficient: if value.is_finite() { value } else { f64::NAN }, factors: Vec::new() }
    }
}

impl From<Var> for Ratio {
    fn from(var: Var) -> Self {
        Self::factor(var.into())
    }
}

impl From<&Poly> for Ratio {
    fn from(poly: &Poly) -> Self {
        let (number, found) = factors(poly);
        found.into_iter().fold(number.into(), |product: Self, factor| product.with(&Rc::new(factor), 1))
    }
}

impl Ratio {
    /// Of what is known to be one factor.
    pub fn factor(poly: Poly) -> Self {
        Self { coefficient: 1.0, factors: vec![(Rc::new(poly), 1)] }
    }

    pub fn is_zero(&self) -> bool {
        self.coefficient == 0.0
    }

    pub fn is_finite(&self) -> bool {
        self.coefficient.is_finite()
    }

    pub fn as_number(&self) -> Option<f64> {
        self.factors.is_empty().then_some(self.coefficient)
    }

    pub fn as_var(&self) -> Option<Var> {
        match &self.factors[..] {
            [(only, 1)] if self.coefficient == 1.0 => only.as_var(),
            _ => None,
        }
    }

    pub fn vars(&self) -> BTreeSet<Var> {
        self.factors.iter().flat_map(|(factor, _)| factor.vars()).collect()
    }

    fn with(mut self, factor: &Rc<Poly>, power: i32) -> Self {
        if self.is_zero() || !self.is_finite() || power == 0 {
            return self;
        }
        let known = self.factors.iter_mut().find_map(|(own, so_far)| Some((factor.multiple_of(own)?, so_far)));
        match known {
            Some((multiple, so_far)) => {
                *so_far = so_far.saturating_add(power);
                self.coefficient *= multiple.powi(power);
            }
            None => self.factors.push((factor.clone(), power)),
        }
        self.factors.retain(|(_, power)| *power != 0);
        self
    }

    fn times(&self, other: &Self, power: i32) -> Self {
        let coefficient = match power {
            -1 => self.coefficient / other.coefficient,
            _ => self.coefficient * other.coefficient.powi(power),
        };
        if coefficient == 0.0 || !coefficient.is_finite() {
            return coefficient.into();
        }
        if !spend(self.factors.len() * other.factors.len() / 4) && !other.factors.is_empty() {
            return f64::NAN.into();
        }
        if other.factors.iter().any(|(_, own)| own.saturating_mul(power).saturating_abs() > HIGHEST_POWER) {
            return f64::NAN.into();
        }
        let scaled = Self { coefficient, factors: self.factors.clone() };
        other.factors.iter().fold(scaled, |product, (factor, own)| product.with(factor, own.saturating_mul(power)))
    }

    pub fn pow(&self, power: i32) -> Self {
        Self::from(1.0).times(self, power)
    }

    pub fn scaled(&self, multiple: f64) -> Self {
        self.times(&multiple.into(), 1)
    }

    /// The product of some of its factors, without its coefficient.
    pub fn part(&self, keep: impl Fn(&Poly, i32) -> bool) -> Self {
        let factors = self.factors.iter().filter(|(factor, power)| keep(factor, *power)).cloned().collect();
        Self { coefficient: 1.0, factors }
    }

    /// With what `new` gives for each factor.
    pub fn mapped(&self, mut new: impl FnMut(&Poly) -> Option<Self>) -> Self {
        self.factors.iter().fold(self.coefficient.into(), |product: Self, (factor, power)| match new(factor) {
            Some(value) => product.times(&value, *power),
            None => product.with(factor, *power),
        })
    }

    /// Multiplied out, with its coefficient.
    pub fn numerator(&self) -> Poly {
        let above = self.factors.iter().filter(|(_, power)| *power > 0);
        above.fold(Poly::number(self.coefficient), |product, (factor, power)| {
            product.times_power(factor, *power as usize)
        })
    }

    /// `None` if something divides it.
    pub fn as_poly(&self) -> Option<Poly> {
        (self.is_finite() && self.factors.iter().all(|(_, power)| *power > 0)).then(|| self.numerator())
    }

    /// The coefficient of each power of `var`, from the constant up. `None` if it stands in a divisor.
    pub fn by_powers(&self, var: Var) -> Option<Vec<Self>> {
        let inside = self.part(|factor, _| factor.vars().contains(&var));
        let outside = self / &inside;
        Some(inside.as_poly()?.by_powers(var).iter().map(|coefficient| &outside * &coefficient.into()).collect())
    }

    fn power_of(&self, factor: &Poly) -> i32 {
        self.factors.iter().find(|(own, _)| own.multiple_of(factor).is_some()).map_or(0, |(_, power)| *power)
    }

    pub fn value(&self, values: &[f64]) -> f64 {
        self.factors
            .iter()
            .fold(self.coefficient, |product, (factor, power)| product * factor.value(values).powi(*power))
    }
}

/// Over the least common denominator, with only what the terms do not share multiplied out.
impl Sum for Ratio {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        let mut terms: Vec<Self> = terms.filter(|term| !term.is_zero()).collect();
        if terms.len() < 2 {
            return terms.pop().unwrap_or_default();
        }
        // A factor that the first term lacks is common only if it divides.
        let shared = terms
            .iter()
            .enumerate()
            .flat_map(|(place, term)| term.factors.iter().filter(move |(_, power)| place == 0 || *power < 0));
        let (mut common, all) = (Self::from(1.0), terms.iter().map(|term| term.factors.len()).sum::<usize>());
        for (factor, _) in shared {
            if !spend(1 + all / 4) {
                return f64::NAN.into();
            } else if common.power_of(factor) == 0 {
                common = common.with(factor, terms.iter().map(|term| term.power_of(factor)).min().unwrap_or(0));
            }
        }
        let mut rest = terms.iter().fold(Poly::default(), |sum, term| sum.plus(&(term / &common).numerator(), 1.0));
        for (divisor, power) in common.factors.clone().iter().filter(|(factor, _)| factor.len() > 1) {
            for _ in *power..0 {
                let Some(quotient) = rest.over(divisor) else { break };
                (rest, common) = (quotient, common.with(divisor, 1));
            }
        }
        &common * &Self::from(&rest)
    }
}

impl Add for &Ratio {
    type Output = Ratio;

    fn add(self, other: Self) -> Ratio {
        [self.clone(), other.clone()].into_iter().sum()
    }
}

impl Sub for &Ratio {
    type Output = Ratio;

    fn sub(self, other: Self) -> Ratio {
        [self.clone(), other.scaled(-1.0)].into_iter().sum()
    }
}

impl Mul for &Ratio {
    type Output = Ratio;

    fn mul(self, other: Self) -> Ratio {
        self.times(other, 1)
    }
}

impl Div for &Ratio {
    type Output = Ratio;

    fn div(self, other: Self) -> Ratio {
        self.times(other, -1)
    }
}

impl Neg for &Ratio {
    type Output = Ratio;

    fn neg(self) -> Ratio {
        self.scaled(-1.0)
    }
}
