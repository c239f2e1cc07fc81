//! Proves a sign, for all positive values of the variables.
//!
//! The only proof is that a sum, once it is multiplied out, has terms of one sign. So a sign that is unknown may still hold.

use super::budget;
use super::poly::{Monomial, Poly, Var};
use super::ratio::Ratio;
use super::symbols::{Meaning, Opens, Symbol, Symbols};

const FOR_A_FACTOR: usize = 25_000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Sign {
    Zero,
    Positive,
    Negative,
    Unknown,
}

impl Sign {
    fn of(number: f64) -> Self {
        match number {
            0.0 => Self::Zero,
            _ if number > 0.0 => Self::Positive,
            _ if number < 0.0 => Self::Negative,
            _ => Self::Unknown,
        }
    }

    pub fn is_at_least_zero(self) -> bool {
        matches!(self, Self::Zero | Self::Positive)
    }

    pub fn is_never_zero(self) -> bool {
        matches!(self, Self::Positive | Self::Negative)
    }

    fn as_number(self) -> f64 {
        [0.0, 1.0, -1.0, f64::NAN][self as usize]
    }
}

/// b = P − Q, where b is assumed positive, P is a number or a variable, and the terms of Q are positive.
struct Difference {
    var: Var,
    plus: (Monomial, f64),
    minus: Poly,
}

impl Difference {
    fn of(var: Var, symbol: &Symbol) -> Option<Self> {
        let (Meaning::Named { value, .. }, true) = (&symbol.meaning, symbol.is_assumed) else { return None };
        let sum = value.as_poly()?;
        let [(plus, by)] = sum.terms().filter(|(_, coefficient)| *coefficient > 0.0).collect::<Vec<_>>()[..] else {
            return None;
        };
        let minus = Poly::term(plus.clone(), by).plus(&sum, -1.0);
        (plus.0.len() <= 1).then(|| Self { var, plus: (plus.clone(), by), minus })
    }

    /// The same value, with P written as b + Q. So 1 − q·x − q·(1 − x) shows that it is b.
    fn opened(&self, poly: &Poly) -> Poly {
        let (Monomial(plus), by) = &self.plus;
        let whole = self.minus.clone().plus(&self.var.into(), 1.0).scaled(1.0 / by);
        let pieces: Vec<(Poly, usize)> = match plus[..] {
            [var] => poly.by_powers(var).into_iter().zip(0..).collect(),
            // (b + Q)/P is 1, and makes all terms of one degree in b and Q.
            _ => {
                let times = |monomial: &Monomial, part: &Monomial| {
                    std::iter::successors(monomial.over(part), |rest| rest.over(part)).take(monomial.0.len()).count()
                };
                let degree = |monomial: &Monomial| whole.terms().map(|(part, _)| times(monomial, part)).sum::<usize>();
                let highest = poly.terms().map(|(monomial, _)| degree(monomial)).max().unwrap_or(0);
                poly.terms().map(|(own, by)| (Poly::term(own.clone(), by), highest - degree(own))).collect()
            }
        };
        pieces.iter().fold(Poly::default(), |sum, (piece, power)| sum.plus(&piece.times_power(&whole, *power), 1.0))
    }
}

impl Symbols {
    pub fn sign(&self, ratio: &Ratio) -> Sign {
        product_sign(ratio, |factor| budget::capped(FOR_A_FACTOR, || self.sign_of_factor(factor)))
    }

    fn sign_of_factor(&self, factor: &Poly) -> Sign {
        let is_kept = |var: Var, symbol: &Symbol| Difference::of(var, symbol).is_some();
        let stages: [Opens; 5] = [
            &|_, _| false,
            &|_, symbol| !symbol.is_positive,
            &|_, symbol| !symbol.is_assumed,
            &|var, symbol| !is_kept(var, symbol),
            &|_, _| true,
        ];
        let (whole, mut last) = (Ratio::factor(factor.clone()), None);
        for opens in stages {
            let open = self.unfolded(&whole, opens);
            if last.as_ref() != Some(&open)
                && let sign = product_sign(&open, |factor| self.plain_sign(factor))
                && sign != Sign::Unknown
            {
                return sign;
            }
            last = Some(open);
        }
        Sign::Unknown
    }

    fn plain_sign(&self, poly: &Poly) -> Sign {
        let of_terms = |poly: &Poly| {
            let is_plain = poly.is_finite() && !poly.has_both_signs();
            match is_plain && poly.vars().into_iter().all(|var| self.get(var).is_positive) {
                true => Sign::of(poly.terms().map(|(_, coefficient)| coefficient).sum()),
                false => Sign::Unknown,
            }
        };
        let mut poly = poly.clone();
        for (var, symbol) in self.all().into_iter().rev() {
            if of_terms(&poly) != Sign::Unknown {
                break;
            }
            if let Some(difference) = Difference::of(var, &symbol).filter(|_| !symbol.reads.is_disjoint(&poly.vars())) {
                poly = difference.opened(&poly);
            }
        }
        of_terms(&poly)
    }
}

fn product_sign(ratio: &Ratio, of_factor: impl Fn(&Poly) -> Sign) -> Sign {
    let mut sign = Sign::of(ratio.coefficient).as_number();
    for (factor, power) in &ratio.factors {
        match of_factor(factor) {
            Sign::Zero if *power > 0 => return Sign::Zero,
            Sign::Zero => return Sign::Unknown,
            own => sign *= own.as_number().powi(power.abs() % 2 + 2),
        }
    }
    Sign::of(sign)
}
