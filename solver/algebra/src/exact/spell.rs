//! From a rational function to the expression that a person would write.

use rnought_api::number::rounded;
use rnought_expr::Binary;
use rnought_model::syntax::{Expr, Form, Function, Relation};

use super::budget;
use super::poly::{Monomial, Poly, Var};
use super::ratio::Ratio;
use super::sign::Sign;
use super::symbols::{Label, Meaning, Operation, Symbols};

const FOR_A_BRACKET: usize = 20_000;

/// Each with whether it is subtracted.
type Terms = Vec<(bool, Expr)>;

pub struct Spelling<'a> {
    pub symbols: &'a Symbols,
    /// The name of a named variable. `None` writes out what it stands for.
    pub name: &'a dyn Fn(Var) -> Option<Expr>,
    /// A name for a sum that stands within a product, if it is too long to stay there.
    pub shorten: &'a dyn Fn(&Poly, &Expr) -> Option<Expr>,
    /// Of the first so many variables, to choose which way round a difference is written.
    pub usual: &'a [f64],
}

impl Spelling<'_> {
    /// Those that are added come first.
    pub fn sum(&self, terms: &[Ratio]) -> Expr {
        let mut terms: Terms = terms.iter().flat_map(|term| self.terms(term)).collect();
        if terms.first().is_some_and(|(minus, _)| *minus) {
            terms.sort_by_key(|(minus, _)| *minus);
        }
        Expr::sum(terms)
    }

    pub fn one(&self, ratio: &Ratio) -> Expr {
        self.sum(std::slice::from_ref(ratio))
    }

    fn terms(&self, ratio: &Ratio) -> Terms {
        let is_negative = ratio.coefficient < 0.0;
        let whole = match &ratio.factors[..] {
            _ if ratio.is_zero() => return Vec::new(),
            [(only, 1)] if ratio.coefficient.abs() == 1.0 => only,
            _ => return vec![self.product(ratio)],
        };
        match whole.as_var().map(|var| self.var(var)) {
            Some(Expr { form: Form::Sum(terms), .. }) if !is_negative => terms,
            Some(expr) => vec![(is_negative, expr)],
            None if is_negative && !whole.has_both_signs() => vec![(true, Expr::sum(self.collected(whole)))],
            None => self.collected(&whole.scaled(ratio.coefficient)),
        }
    }

    fn var(&self, var: Var) -> Expr {
        match &self.symbols.get(var).meaning {
            Meaning::Given(name) => (self.name)(var).unwrap_or_else(|| Expr::name(name)),
            Meaning::Named { terms, .. } => (self.name)(var).unwrap_or_else(|| self.sum(terms)),
            Meaning::Call(operation, parts) => call(*operation, parts.iter().map(|part| self.one(part)).collect()),
        }
    }

    /// A number, parameters, brackets of them, and then what varies.
    fn product(&self, ratio: &Ratio) -> (bool, Expr) {
        let mut coefficient = ratio.coefficient;
        let mut factors: Vec<(Poly, i32)> =
            ratio.factors.iter().map(|(own, power)| ((**own).clone(), *power)).collect();
        let can_turn = |(factor, power): &&mut (Poly, i32)| power % 2 != 0 && factor.has_both_signs();
        let is_usually_negative = |factor: &Poly| {
            let is_known = factor.vars().last().is_some_and(|last| last.0 < self.usual.len());
            let value = if is_known { factor.value(self.usual) } else { f64::NAN };
            value < 0.0 || (value.is_nan() && self.symbols.sign(&Ratio::factor(factor.clone())) == Sign::Negative)
        };
        for (factor, _) in
            factors.iter_mut().filter(can_turn).filter(|(own, power)| *power < 0 && is_usually_negative(own))
        {
            (*factor, coefficient) = (factor.scaled(-1.0), -coefficient);
        }
        if let Some((factor, _)) =
            factors.iter_mut().filter(can_turn).find(|(_, power)| *power > 0 && coefficient < 0.0)
        {
            (*factor, coefficient) = (factor.scaled(-1.0), -coefficient);
        }
        let mut written: Vec<_> = factors.iter().map(|(factor, power)| (self.place(factor), *power, factor)).collect();
        written.sort_by_key(|(place, power, _)| (*power < 0, *place));
        let stands_alone = |power: i32| factors.iter().filter(|(_, own)| own.signum() == power.signum()).count() == 1;
        let mut parts: Vec<(bool, Expr)> = Vec::new();
        for (_, power, factor) in written {
            let base = factor.as_var().map(|var| self.var(var)).unwrap_or_else(|| {
                let sum = Expr::sum(self.collected(factor));
                (self.shorten)(factor, &sum).unwrap_or(sum)
            });
            match (base.form, power.abs()) {
                // Its own divisors would make a fraction within a fraction.
                (Form::Product(inner), 1) if !stands_alone(power) || factor.as_var().is_some() => {
                    parts.extend(inner.into_iter().map(|(divides, part)| (divides != (power < 0), part)));
                }
                (form, 1) => parts.push((power < 0, form.into())),
                (form, times) => {
                    let raised = Form::Power(Expr::from(form).into(), Expr::number(f64::from(times)).into());
                    parts.push((power < 0, raised.into()));
                }
            }
        }
        let (size, reciprocal) = (rounded(coefficient.abs(), 14), rounded(1.0 / coefficient.abs(), 14));
        if size < 1.0 && reciprocal.fract() == 0.0 && reciprocal < 10.0 && !parts.is_empty() {
            parts.insert(0, (true, Expr::number(reciprocal)));
        } else if size != 1.0 {
            parts.insert(0, (false, Expr::number(size)));
        }
        parts.sort_by_key(|(divides, _)| *divides);
        if parts.first().is_none_or(|(divides, _)| *divides) {
            parts.insert(0, (false, Expr::number(1.0)));
        }
        (coefficient < 0.0, Expr::product(parts))
    }

    fn place(&self, factor: &Poly) -> (bool, bool, Option<Var>) {
        let is_bracket = |var: Var| {
            matches!(self.symbols.get(var).meaning, Meaning::Named { label: Label::Bracket, .. } | Meaning::Call(..))
        };
        let varies = self.symbols.varies(factor);
        let is_given = |var: Var| matches!(self.symbols.get(var).meaning, Meaning::Given(_));
        let is_later =
            if varies { factor.as_var().is_some_and(is_given) } else { factor.as_var().is_none_or(is_bracket) };
        (varies, is_later, factor.vars().first().copied())
    }

    /// The terms that share a variable are gathered, and factored. Classes are gathered before parameters.
    fn collected(&self, sum: &Poly) -> Terms {
        let (mut rest, mut groups) = (self.without_idle_brackets(sum), Vec::new());
        while !rest.is_zero() {
            let count = |var: Var| rest.terms().filter(|(monomial, _)| monomial.power(var) > 0).count();
            let shared = rest.vars().into_iter().rev().filter(|&var| count(var) > 1);
            let best = shared.max_by_key(|&var| (self.symbols.get(var).varies, count(var)));
            let first = rest.terms().next().map(|(monomial, _)| monomial.clone());
            let belongs =
                |monomial: &Monomial| best.map_or(Some(monomial) == first.as_ref(), |var| monomial.power(var) > 0);
            let group: Poly = rest.terms().filter(|(own, _)| belongs(own)).map(|(own, by)| (own.clone(), by)).collect();
            rest = rest.plus(&group, -1.0);
            let vars = group.vars();
            let first_class = vars.iter().copied().find(|&var| self.symbols.get(var).varies);
            groups.push(((first_class, vars.first().copied()), self.group(&group)));
        }
        groups.sort_by_key(|(place, (minus, _))| (*minus, *place));
        groups.into_iter().map(|(_, term)| term).collect()
    }

    /// A bracket that is only added needs no brackets.
    fn without_idle_brackets(&self, sum: &Poly) -> Poly {
        sum.terms().fold(Poly::default(), |open, (monomial, by)| match &monomial.0[..] {
            &[var]
                if let Meaning::Named { label: Label::Bracket, terms, .. } = &self.symbols.get(var).meaning
                    && let [Ratio { coefficient: 1.0, factors }] = &terms[..]
                    && let ([(inner, 1)], true) = (&factors[..], by > 0.0)
                    && inner.terms().all(|(own, _)| !own.0.is_empty()) =>
            {
                open.plus(&self.without_idle_brackets(inner), by)
            }
            _ => open.plus(&Poly::term(monomial.clone(), by), 1.0),
        })
    }

    fn group(&self, group: &Poly) -> (bool, Expr) {
        let factored = budget::within(FOR_A_BRACKET, || self.symbols.simplest(&group.into()));
        if factored.is_finite() {
            return self.product(&factored);
        }
        let (common, rest) = group.common();
        let by_common = |product: Ratio, var: Var| &product * &var.into();
        let rest = if rest.len() > 1 { Ratio::factor(rest) } else { rest.value(&[]).into() };
        self.product(&budget::within(FOR_A_BRACKET, || common.0.into_iter().fold(rest, by_common)))
    }
}

fn call(operation: Operation, mut arguments: Vec<Expr>) -> Expr {
    let function = match operation {
        Operation::OfOne(op) => Function::OfOne(op),
        Operation::OfTwo(Binary::Power) => {
            return Form::Power(arguments.remove(0).into(), arguments.remove(0).into()).into();
        }
        Operation::OfTwo(op @ (Binary::Less | Binary::AtMost)) => {
            let relation = if op == Binary::Less { Relation::Less } else { Relation::AtMost };
            arguments =
                vec![Form::Call(Function::Compare(relation), arguments).into(), Expr::number(1.0), Expr::number(0.0)];
            Function::If
        }
        Operation::OfTwo(op) => Function::OfSeveral(op),
    };
    // The largest of three is one call.
    if let (Function::OfSeveral(_), Form::Call(inner, parts)) = (function, &arguments[0].form)
        && *inner == function
    {
        arguments.splice(..1, parts.clone());
    }
    Form::Call(function, arguments).into()
}

#[cfg(test)]
mod tests {
    use rnought_numerics::random::Random;

    use super::*;

    /// With its value, worked out apart.
    fn random_ratio(random: &mut Random, leaves: &[(Ratio, f64)], depth: usize) -> (Ratio, f64) {
        if depth == 0 {
            return leaves[random.below(leaves.len())].clone();
        }
        let [(a, x), (b, y)] = [(); 2].map(|()| random_ratio(random, leaves, depth - 1));
        match random.below(6) {
            0 => (&a - &b, x - y),
            1 if y.abs() > 1e-3 => (&a / &b, x / y),
            2 | 3 => (&a * &b, x * y),
            _ => (&a + &b, x + y),
        }
    }

    #[test]
    fn arithmetic_signs_and_spelling_agree_with_numbers() {
        let (mut random, mut proved) = (Random::new(19, 1), 0);
        for _ in 0..400 {
            let (symbols, names) = (Symbols::default(), ["a", "b", "q", "X"]);
            let [a, b, q, _] = names.map(|name| Poly::from(symbols.given(name, true, name == "X")));
            symbols.assume(Label::Bracket, vec![(&Poly::number(1.0).plus(&q, -1.0)).into()]);
            symbols.assume(Label::EXIT, vec![(&a.plus(&b, 1.0)).into()]);
            let given = names.map(|_| 0.05 + 0.9 * random.uniform());
            let usual = symbols.values(|var| given[var.0]);
            let mut leaves: Vec<_> = usual.iter().enumerate().map(|(var, value)| (Var(var).into(), *value)).collect();
            leaves.extend([1.0, 0.5].map(|number| (number.into(), number)));
            let (ratio, value) = random_ratio(&mut random, &leaves, 3);
            let spelling = Spelling { symbols: &symbols, name: &|_| None, shorten: &|_, _| None, usual: &usual };
            let written = spelling.one(&symbols.simplest(&ratio));
            let read = written.evaluate(&mut |name| given[names.iter().position(|own| *own == name).unwrap()]);
            assert!((read - value).abs() < 1e-8 * (1.0 + value.abs()), "{read} against {value}");
            match symbols.sign(&ratio) {
                Sign::Unknown => continue,
                Sign::Zero => assert!(value.abs() < 1e-9),
                sign => assert_eq!(value > 0.0, sign == Sign::Positive),
            }
            proved += 1;
        }
        assert!(proved > 150);
    }
}
