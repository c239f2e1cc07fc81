//! Factors a polynomial.
//!
//! A factor that lacks a variable divides the coefficient of each of its powers, and those are smaller polynomials. If the
//! variable is linear, what is then left is irreducible. Rates mostly are linear, so this mostly finds every factor.

use super::budget::spend;
use super::poly::Poly;

/// A number, and factors that are variables or sums. They may repeat.
pub fn factors(poly: &Poly) -> (f64, Vec<Poly>) {
    if !poly.is_finite() || !spend(poly.len()) {
        return (f64::NAN, Vec::new());
    }
    let (common, mut rest) = poly.common();
    let mut found: Vec<Poly> = common.0.into_iter().map(Poly::from).collect();
    while rest.len() > 1 {
        let before = found.len();
        for candidate in candidates(&rest) {
            while let Some(quotient) = rest.over(&candidate) {
                rest = quotient;
                found.push(candidate.clone());
            }
        }
        if found.len() == before {
            let number = content(&rest);
            found.push(rest.scaled(1.0 / number));
            return (number, found);
        }
    }
    (rest.terms().next().map_or(0.0, |(_, coefficient)| coefficient), found)
}

/// Sums that may divide it.
fn candidates(poly: &Poly) -> Vec<Poly> {
    let vars = poly.vars();
    if !spend(poly.len() * vars.len() / 4) {
        return Vec::new();
    }
    let mut choices: Vec<(usize, Poly)> = Vec::new();
    for &var in &vars {
        let coefficients = poly.by_powers(var);
        let degree = coefficients.len() - 1;
        let shortest = coefficients.into_iter().filter(|own| !own.is_zero()).min_by_key(Poly::len).unwrap_or_default();
        if degree == 1 && shortest.len() == 1 {
            return Vec::new();
        }
        choices.push((degree, shortest));
    }
    choices.sort_by_key(|(degree, shortest)| (*degree, shortest.len()));
    let sums = |part: &Poly| factors(part).1.into_iter().filter(|factor| factor.len() > 1);
    match choices.first() {
        Some((1, shortest)) => sums(shortest).collect(),
        // A repeated factor divides the derivative too.
        _ => {
            let slope = vars.first().map(|&var| poly.derivative(var));
            choices.iter().take(2).map(|(_, shortest)| shortest).chain(&slope).flat_map(sums).collect()
        }
    }
}

/// The number that a person would take outside the bracket.
fn content(poly: &Poly) -> f64 {
    let least = poly.terms().map(|(_, coefficient)| coefficient.abs()).fold(f64::INFINITY, f64::min);
    let is_same = poly.terms().all(|(_, coefficient)| coefficient.abs() <= least * (1.0 + 1e-12));
    let is_whole = least > 1.0 && poly.terms().all(|(_, coefficient)| coefficient % least == 0.0);
    let sign = if poly.terms().all(|(_, coefficient)| coefficient < 0.0) { -1.0 } else { 1.0 };
    if is_same || is_whole { sign * least } else { sign }
}

#[cfg(test)]
mod tests {
    use rnought_numerics::random::Random;

    use super::super::poly::Var;
    use super::*;

    #[test]
    fn a_product_of_random_sums_comes_apart_again() {
        let mut random = Random::new(19, 0);
        for _ in 0..200 {
            let count = 1 + random.below(4);
            // Each has a variable of its own, so that none is a multiple of another.
            let mut sum = |own: usize| {
                let shared = Poly::from(Var(random.below(3))).times(&Var(random.below(3)).into());
                Poly::from(Var(3 + own)).plus(&shared, [0.3, -2.0, 1.0][random.below(3)])
            };
            let product = (0..count).fold(Poly::number(1.5), |product, own| product.times(&sum(own)));
            let (number, found) = factors(&product);
            assert_eq!(found.len(), count);
            let again = found.iter().fold(Poly::number(number), |again, factor| again.times(factor));
            assert!(again.plus(&product, -1.0).is_zero());
        }
    }
}
