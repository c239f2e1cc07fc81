//! Substitution and derivatives.

use std::collections::BTreeMap;

use rnought_expr::{Binary, Unary};

use super::budget::spend;
use super::poly::{Poly, Var};
use super::ratio::Ratio;
use super::symbols::{Meaning, Opens, Operation, Symbols};

impl Symbols {
    /// With what `new` gives for a variable, in the arguments of functions too. A name that it passes over stays.
    pub fn substituted(&self, ratio: &Ratio, new: &dyn Fn(Var) -> Option<Ratio>) -> Ratio {
        self.substituted_with(ratio, new, &mut BTreeMap::new())
    }

    fn substituted_with(
        &self,
        ratio: &Ratio,
        new: &dyn Fn(Var) -> Option<Ratio>,
        known: &mut BTreeMap<Var, Option<Ratio>>,
    ) -> Ratio {
        if !spend(ratio.factors.iter().map(|(factor, _)| factor.len()).sum()) {
            return f64::NAN.into();
        }
        for var in ratio.vars() {
            if known.contains_key(&var) {
                continue;
            }
            let value = new(var).or_else(|| {
                let Meaning::Call(operation, old) = &self.get(var).meaning else { return None };
                let arguments: Vec<Ratio> = old.iter().map(|part| self.substituted_with(part, new, known)).collect();
                (arguments != *old).then(|| self.apply(*operation, arguments))
            });
            known.insert(var, value);
        }
        ratio.mapped(|factor| {
            let changed: Vec<(Var, &Ratio)> =
                factor.vars().into_iter().filter_map(|var| Some((var, known[&var].as_ref()?))).collect();
            (!changed.is_empty()).then(|| with_values(factor, &changed).into_iter().sum())
        })
    }

    pub fn with(&self, ratio: &Ratio, var: Var, value: &Ratio) -> Ratio {
        self.substituted(ratio, &|own| (own == var).then(|| value.clone()))
    }

    /// With the names that pass a test replaced by what they stand for, and so on within that.
    pub fn unfolded(&self, ratio: &Ratio, opens: Opens) -> Ratio {
        self.substituted(ratio, &|var| {
            let symbol = self.get(var);
            let Meaning::Named { value, .. } = &symbol.meaning else { return None };
            opens(var, &symbol).then(|| self.unfolded(value, opens))
        })
    }

    /// Whether it is zero whatever the values.
    pub fn vanishes(&self, ratio: &Ratio) -> bool {
        // Most sums are seen not to be at any one point, which saves writing them out.
        let point = self.values(|var| 0.2 + (0.618_033_988_75 * var.0 as f64).fract());
        let may_vanish = |sum: &Poly| sum.value(&point).is_nan() || sum.cancels(&point);
        let sums = ratio.part(|factor, power| power > 0 && factor.len() > 1 && may_vanish(factor));
        ratio.is_zero() || (ratio.is_finite() && self.unfolded(&sums, &|_, _| true).is_zero())
    }

    pub fn derivative(&self, ratio: &Ratio, by: Var) -> Ratio {
        if !ratio.is_finite() || !spend(1) {
            return f64::NAN.into();
        }
        self.relative_slopes(ratio, by).iter().map(|share| ratio * share).sum()
    }

    /// The derivative of its logarithm, as a term for each factor that has one.
    pub fn relative_slopes(&self, ratio: &Ratio, by: Var) -> Vec<Ratio> {
        let of = |factor: &Poly| -> Ratio {
            let moving = factor.vars().into_iter().filter(|&var| self.get(var).reads.contains(&by));
            moving.map(|var| &Ratio::from(&factor.derivative(var)) * &self.slope(var, by)).sum()
        };
        let shares = ratio
            .factors
            .iter()
            .map(|(factor, power)| (&of(factor) / &Ratio::factor((**factor).clone())).scaled(f64::from(*power)));
        shares.filter(|share| !share.is_zero()).collect()
    }

    fn slope(&self, var: Var, by: Var) -> Ratio {
        let (symbol, own, one) = (self.get(var), Ratio::from(var), Ratio::from(1.0));
        let (operation, parts) = match &symbol.meaning {
            _ if var == by => return one,
            Meaning::Given(_) => return Ratio::default(),
            Meaning::Named { terms, .. } => return terms.iter().map(|term| self.derivative(term, by)).sum(),
            Meaning::Call(operation, parts) => (*operation, parts),
        };
        let (a, b) = (&parts[0], &parts[parts.len() - 1]);
        let call = |op: Unary| self.apply(Operation::OfOne(op), vec![a.clone()]);
        let is_less = || self.apply(Operation::OfTwo(Binary::Less), parts.clone());
        // By each argument.
        let partial = |place: usize| match (operation, place) {
            (Operation::OfOne(Unary::Sqrt), _) => &own.scaled(0.5) / a,
            (Operation::OfOne(Unary::Exp), _) => own.clone(),
            (Operation::OfOne(Unary::Ln), _) => a.pow(-1),
            (Operation::OfOne(Unary::Abs), _) => &own / a,
            (Operation::OfOne(Unary::Sin), _) => call(Unary::Cos),
            (Operation::OfOne(Unary::Cos), _) => -&call(Unary::Sin),
            (Operation::OfOne(Unary::Tanh), _) => &one - &own.pow(2),
            (Operation::OfTwo(Binary::Power), 0) => &(b * &own) / a,
            (Operation::OfTwo(Binary::Power), _) => &own * &call(Unary::Ln),
            (Operation::OfTwo(Binary::Min), 0) | (Operation::OfTwo(Binary::Max), 1) => is_less(),
            (Operation::OfTwo(Binary::Min | Binary::Max), _) => &one - &is_less(),
            _ => Ratio::default(),
        };
        let slopes = parts.iter().map(|part| self.derivative(part, by)).enumerate();
        slopes.filter(|(_, slope)| !slope.is_zero()).map(|(place, slope)| &slope * &partial(place)).sum()
    }
}

/// A term for each product of powers of the `changed` variables, so that what is left is not multiplied out again.
fn with_values(poly: &Poly, changed: &[(Var, &Ratio)]) -> Vec<Ratio> {
    let Some(((var, value), rest)) = changed.split_first() else { return vec![poly.into()] };
    let by_powers = poly.by_powers(*var);
    let present = (0..).zip(&by_powers).filter(|(power, own)| !own.is_zero() && (*power == 0 || !value.is_zero()));
    let terms =
        |(power, own): (i32, &Poly)| with_values(own, rest).into_iter().map(move |term| &term * &value.pow(power));
    present.flat_map(terms).collect()
}
